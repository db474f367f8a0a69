//! Integrals over equal windows of time, counted from t = 0: cycles, or parts of a run without any.

use std::array::from_fn;

use super::sample::{LIFT, Sample, THRUST};
use crate::geometry::{Vector, dot, length, minus, resolve};
use crate::results::history::Trapezoid;

/// A window counts as whole within this share of its length, which covers an error in the period.
const SLACK: f64 = 1e-6;
/// A smaller displacement, in chords, may be a table's noise.
pub const LEAST_TRAVEL: f64 = 0.005;

/// Means over a window, or over several, for one plate or for all together.
///
/// "Along" and "across" refer to the mean path through the fluid.
#[derive(Clone, Copy, Debug, Default)]
pub struct Window {
    pub start: f64,
    pub end: f64,
    pub plates: usize,
    /// Of each of a sample's loads: the mean, the mean square, and the greatest size.
    pub loads: [f64; 5],
    pub squares: [f64; 5],
    pub peaks: [f64; 5],
    /// The mean of −F·U, from the parts along and across: the work done on the stream.
    pub work: Vector,
    /// The mean of |U|³.
    pub stream_cubed: f64,
    /// The mean velocities of the stream and of the pivot, along and across.
    pub stream: Vector,
    pub drift: Vector,
    /// Whether a pivot gets anywhere along the path, beyond a table's noise.
    pub travels: bool,
    /// Whether any of the plates is, as in a [`Sample`].
    pub is_towed_unevenly: bool,
    pub has_towed_mass: bool,
    /// The greatest mean speed of a plate's edges, beyond the drift of unrestrained coordinates.
    pub creep: f64,
    /// The height that is swept across the path, and half of each edge's travel across it.
    pub height: f64,
    pub amplitudes: [f64; 2],
}

impl Window {
    /// For the `plates` together, each of which has samples at the same times.
    fn of(plates: &[Vec<Sample>]) -> Self {
        let (first, last) = (&plates[0], plates[0].len() - 1);
        let (start, end) = (first[0].time, first[last].time);
        let rate = |plate: &[Sample], of: fn(&Sample) -> Vector| {
            minus(of(&plate[last]), of(&plate[0])).map(|change| change / (end - start))
        };
        let mean_rate = |of| -> Vector {
            from_fn(|i| plates.iter().map(|p| rate(p, of)[i]).sum::<f64>() / plates.len() as f64)
        };
        // A plate that is held, even by a spring, is on average at rest.
        let (stream, free_drift) = (rate(first, |s| s.carried), mean_rate(|s| s.unrestrained));
        let flow = minus(stream, free_drift);
        let path = match length(flow) * (end - start) > LEAST_TRAVEL {
            true => flow.map(|part| part / length(flow)),
            false => [1.0, 0.0],
        };

        let (mut loads, mut squares) = (Trapezoid::<5>::EMPTY, Trapezoid::<5>::EMPTY);
        let (mut products, mut peaks) = (Trapezoid::EMPTY, [0.0_f64; 5]);
        for (k, sample) in first.iter().enumerate() {
            let sum: [f64; 5] = from_fn(|i| plates.iter().map(|plate| plate[k].loads[i]).sum());
            let against = resolve([sum[THRUST], -sum[LIFT]], path);
            let [u, v] = resolve(sample.stream, path);
            loads.add(sample.time, sum);
            squares.add(sample.time, sum.map(|load| load * load));
            products.add(
                sample.time,
                [against[0] * u, against[1] * v, u.abs().powi(3)],
            );
            peaks = from_fn(|i| peaks[i].max(sum[i].abs()));
        }
        let mean = |integral: f64| integral / (end - start);
        let [along, across, stream_cubed] = products.integrals.map(mean);

        let range = |points: &[usize]| {
            let heights = plates.iter().flatten().flat_map(|sample| {
                let origin = free_drift.map(|part| part * sample.time);
                (points.iter()).map(move |&i| resolve(minus(sample.points[i], origin), path)[1])
            });
            heights.clone().fold(f64::MIN, f64::max) - heights.fold(f64::MAX, f64::min)
        };
        let least_drift = LEAST_TRAVEL * length(stream).max(1.0 / (end - start));
        let travels = |plate: &Vec<Sample>| dot(path, rate(plate, |s| s.pivot)).abs() > least_drift;
        Self {
            start,
            end,
            plates: plates.len(),
            loads: loads.integrals.map(mean),
            squares: squares.integrals.map(mean),
            peaks,
            work: [along, across],
            stream_cubed,
            stream: resolve(stream, path),
            drift: resolve(mean_rate(|s| s.pivot), path),
            travels: plates.iter().any(travels),
            is_towed_unevenly: plates.iter().any(|plate| plate[0].is_towed_unevenly),
            has_towed_mass: plates.iter().any(|plate| plate[0].has_towed_mass),
            creep: (plates.iter())
                .flat_map(|plate| [rate(plate, |s| s.points[0]), rate(plate, |s| s.points[1])])
                .fold(0.0, |most, edge| length(minus(edge, free_drift)).max(most)),
            height: range(&[0, 1, 2]),
            amplitudes: [0, 1].map(|edge| 0.5 * range(&[edge])),
        }
    }

    /// A typical one of `windows`, of which there is at least one.
    pub fn mean(windows: &[Self]) -> Self {
        let mean = |part: &dyn Fn(&Self) -> f64| {
            windows.iter().map(part).sum::<f64>() / windows.len() as f64
        };
        Self {
            loads: from_fn(|i| mean(&|window| window.loads[i])),
            squares: from_fn(|i| mean(&|window| window.squares[i])),
            peaks: from_fn(|i| mean(&|window| window.peaks[i])),
            work: from_fn(|i| mean(&|window| window.work[i])),
            stream_cubed: mean(&|window| window.stream_cubed),
            stream: from_fn(|i| mean(&|window| window.stream[i])),
            drift: from_fn(|i| mean(&|window| window.drift[i])),
            height: mean(&|window| window.height),
            amplitudes: from_fn(|i| mean(&|window| window.amplitudes[i])),
            // A plate that only swings on its spring goes a different way in each window.
            travels: windows.iter().all(|window| window.travels),
            ..windows[0]
        }
    }

    pub fn length(&self) -> f64 {
        self.end - self.start
    }

    pub fn middle(&self) -> f64 {
        0.5 * (self.start + self.end)
    }

    /// The mean speed through the fluid.
    pub fn speed(&self) -> f64 {
        length(minus(self.drift, self.stream))
    }

    /// The root mean square of the force.
    pub fn force(&self) -> f64 {
        (self.squares[THRUST] + self.squares[LIFT]).sqrt()
    }

    /// The standard deviation of a load.
    pub fn deviation(&self, load: usize) -> f64 {
        (self.squares[load] - self.loads[load].powi(2))
            .max(0.0)
            .sqrt()
    }
}

/// Cuts the samples into windows as they go by, holding only those of the window under way.
pub struct Windows {
    length: f64,
    open: Vec<Vec<Sample>>,
    /// Each plate's whole windows; then, with several plates, those of all together.
    pub whole: Vec<Vec<Window>>,
}

impl Windows {
    pub fn new(length: f64, plates: usize) -> Self {
        Self {
            length,
            open: vec![Vec::new(); plates],
            whole: vec![Vec::new(); plates + usize::from(plates > 1)],
        }
    }

    /// The first `samples` are those of t = 0.
    pub fn add(&mut self, samples: &[Sample]) {
        loop {
            let end = (self.whole[0].len() + 1) as f64 * self.length;
            if samples[0].time < end - SLACK * self.length {
                break;
            }
            for (open, next) in self.open.iter_mut().zip(samples) {
                open.push(open[open.len() - 1].towards(next, end));
            }
            let groups = self.open.chunks(1).chain([&self.open[..]]);
            for (whole, plates) in self.whole.iter_mut().zip(groups) {
                whole.push(Window::of(plates));
            }
            for open in &mut self.open {
                open.drain(..open.len() - 1);
            }
        }
        for (open, sample) in self.open.iter_mut().zip(samples) {
            open.push(*sample);
        }
    }
}
