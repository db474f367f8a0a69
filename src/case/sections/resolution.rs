//! What each viscous resolution sets.

use crate::geometry::{PlateState, Stations};
use crate::models::viscous::{Advection, Resolution, STRIDE_AT_64_CELLS, ViscousSettings};
use crate::motion::Pace;

impl Resolution {
    /// The defaults for plates at rest.
    pub fn defaults(
        self,
        advection: Advection,
        reynolds: f64,
        plate_cells: usize,
    ) -> ViscousSettings {
        let (study, cells) = (self == Self::Study, plate_cells as f64);
        let mut settings = ViscousSettings {
            reynolds,
            region: None,
            resolution: self,
            advection,
            wake: match (advection, self) {
                (Advection::Second, _) | (_, Self::Study) => 2.0,
                (_, Self::Fine) => 1.0,
                _ => 0.5,
            },
            plate_cells,
            dt: if study { 2e-4 * 128.0 / cells } else { 10.0 },
            stride: 0.0,
            domain: if study { 22.0 } else { 100.0 },
            sponge_radius: if study { 8.0 } else { 0.0 },
            filter: study,
            tolerance: 0.05,
            max_iterations: 8,
        };
        // In a creeping flow, viscosity sets the pace: with a longer step it reaches past the
        // squares round the tips that are solved exactly, and the iteration stalls.
        settings.dt = settings.dt.min(2.0 * settings.diffusion_time());
        settings
    }

    /// Those for one straight plate that follows `motion` until `end_time`.
    #[cfg(test)]
    pub fn settings(
        self,
        advection: Advection,
        reynolds: f64,
        plate_cells: usize,
        motion: &crate::motion::Motion,
        end_time: f64,
    ) -> ViscousSettings {
        let path =
            |time| PlateState::straight(crate::geometry::PlateGeometry::STRAIGHT, motion.at(time));
        (self.defaults(advection, reynolds, plate_cells)).following(path, end_time)
    }
}

impl ViscousSettings {
    /// With a step that is also short enough for a plate on this `path` until `end_time`.
    pub fn following(self, path: impl Fn(f64) -> PlateState, end_time: f64) -> Self {
        let step = standard_step(path, end_time, STRIDE_AT_64_CELLS * self.stride_factor());
        let dt = self.dt.min(step * 64.0 / self.plate_cells as f64);
        Self { dt, ..self }
    }
}

/// The longest step, on 64 plate cells, that follows a `path` closely.
///
/// It comes from a ladder of round rates, so that runs end on round times and slight differences
/// in a motion or its length seldom change it.
fn standard_step(path: impl Fn(f64) -> PlateState, end_time: f64, stride: f64) -> f64 {
    const RATES: [f64; 10] = [
        125.0, 160.0, 200.0, 250.0, 320.0, 400.0, 500.0, 640.0, 800.0, 1000.0,
    ];
    /// The error allowed in BDF2's acceleration, and so in the added-mass force.
    const ACCELERATION_ERROR: f64 = 1e-3;
    /// A kink in the velocity spoils the acceleration at any step; go only so far for its sake.
    const MOST_RUNGS_FOR_ACCELERATION: usize = 12;

    // A shape costs far more to find than a pose.
    let geometry = path(0.0).geometry;
    let (intervals, samples) = if geometry.modes() > 0 {
        (8, 400)
    } else {
        (1, usize::MAX)
    };
    let mut stations = Stations::even(geometry, intervals);
    let times = || Pace::sample_times(end_time).take(samples);
    let speed = times()
        .map(|time| stations.place(&path(time)).top_speed())
        .fold(0.0, f64::max);
    let ladder = (0..6).flat_map(|decade| RATES.map(|rate| 1.0 / (rate * 10f64.powi(decade))));
    let short_enough = ladder
        .filter(|dt| speed * dt <= stride)
        .take(MOST_RUNGS_FOR_ACCELERATION);
    let mut step = stride / speed;
    for dt in short_enough {
        step = dt;
        let sampled = times()
            .filter(|time| time + 3.0 * dt <= end_time)
            .map(|time| changes(&mut stations, |steps| path(time + steps * dt)));
        let [change, error] = sampled.fold([0.0f64; 2], |most, next| {
            [most[0].max(next[0]), most[1].max(next[1])]
        });
        // The force also has a part that goes as the speed squared, which the step does not spoil.
        if error <= ACCELERATION_ERROR * (change + 0.1 * speed * speed * dt) {
            break;
        }
    }
    step
}

/// The most that a station's normal velocity changes over a step, and BDF2's error in that change,
/// which is a third of the third difference. `after` gives the plate a number of steps on.
fn changes(stations: &mut Stations, after: impl Fn(f64) -> PlateState) -> [f64; 2] {
    const WEIGHTS: [[f64; 2]; 4] = [
        [0.0, -1.0 / 3.0],
        [-1.0, 1.0],
        [1.0, -1.0],
        [0.0, 1.0 / 3.0],
    ];
    let mut sums = vec![[0.0; 2]; stations.fractions.len()];
    for (steps, weights) in WEIGHTS.into_iter().enumerate() {
        stations.place(&after(steps as f64));
        let motions = stations.tangents.iter().zip(&stations.velocities);
        for (sum, ([cos, sin], [u, v])) in sums.iter_mut().zip(motions) {
            *sum = [0, 1].map(|k| sum[k] + weights[k] * (cos * v - sin * u));
        }
    }
    [0, 1].map(|k| sums.iter().fold(0.0, |most, sum| sum[k].abs().max(most)))
}
