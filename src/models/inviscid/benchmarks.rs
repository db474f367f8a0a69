//! Timings of the blob sum and of whole steps, printed as `name<TAB>value<TAB>unit`.

use std::hint::black_box;
use std::time::Instant;

use ndarray::ArrayD;
use pulp::Simd;

use super::blobs::{Blob, Induce, induce_plainly};
use super::{Inviscid, Vector};
use crate::case::InviscidSettings;
use crate::models::{Memory, Model, PrescribedDriver, StepHistory, report_shares};
use crate::motion::Motion;
use crate::parallel::{Team, with_world};

const DEFAULTS: InviscidSettings = InviscidSettings {
    merge_tolerance: 0.0,
    ..InviscidSettings::STUDY
};
/// The two summations, each with the tolerance that selects it.
const DIRECT: (&str, f64) = ("direct", 0.0);
const FAST: (&str, f64) = ("fast", DEFAULTS.summation_tolerance);
/// The steps after which there are 4,000 points: ten periods of the heave.
const GROWTH_STEPS: u64 = 2000;

fn report(name: &str, value: f64, unit: &str) {
    println!("{name}\t{value:.4}\t{unit}");
}

/// The shortest of several timings, which is the one least disturbed.
fn best_seconds(repeats: usize, mut work: impl FnMut()) -> f64 {
    let time = |_| {
        let start = Instant::now();
        work();
        start.elapsed().as_secs_f64()
    };
    (0..repeats).map(time).fold(f64::INFINITY, f64::min)
}

fn heave() -> Motion {
    Motion::heave(0.2, 1.0)
}

fn start(settings: &InviscidSettings, team: &Team) -> PrescribedDriver<Inviscid> {
    let model = Inviscid::new(settings, heave().at(0.0), team.clone()).unwrap();
    PrescribedDriver::new(model, heave(), settings.clock())
}

/// The heaving plate after `steps` steps on one rank.
fn heaving(steps: u64) -> PrescribedDriver<Inviscid> {
    let mut model = start(&DEFAULTS, &Team::solo());
    (0..steps).for_each(|_| model.advance().unwrap());
    model
}

/// The saved state of the heaving plate when it has 4,000 points.
struct Wake {
    course: StepHistory,
    state: Memory,
}

impl Wake {
    fn grow() -> Self {
        let (model, mut state) = (heaving(GROWTH_STEPS), Memory::default());
        model.save(&mut state).unwrap();
        Self {
            course: model.course,
            state,
        }
    }

    /// Grown by one rank. The others sleep meanwhile, so there may be far more ranks than cores.
    fn shared(team: &Team) -> Self {
        let mut course = [StepHistory::starting(heave().at(0.0))];
        let flat = team.on_root(|| {
            let wake = Self::grow();
            course = [wake.course];
            let flatten = |(name, array): (String, ArrayD<f64>)| {
                (name, array.shape().to_vec(), Vec::from_iter(array))
            };
            Ok(Vec::from_iter(wake.state.0.into_iter().map(flatten)))
        });
        team.copy_from(0, &mut course);
        let shaped = |(name, shape, values)| (name, ArrayD::from_shape_vec(shape, values).unwrap());
        Self {
            course: course[0],
            state: Memory(flat.unwrap().into_iter().map(shaped).collect()),
        }
    }

    /// This wake `copies` times over, end to end. It stands in for a run that many times as long.
    fn repeated(&self, copies: usize) -> Self {
        let mut state = self.state.clone();
        let points = state.0["positions"].shape()[0];
        for (name, array) in &mut state.0 {
            let (rows, columns) = (array.shape()[0], array.len() / array.shape()[0]);
            if rows + 4 < points {
                continue;
            }
            let (mut shape, mut values) = (array.shape().to_vec(), Vec::new());
            shape[0] += (copies - 1) * points;
            for row in 0..shape[0] {
                let (copy, point) = (row / points, (row % points).min(rows - 1));
                let age = copies - 1 - copy;
                let first = values.len();
                values.extend(&array.as_slice().unwrap()[point * columns..][..columns]);
                match name.as_str() {
                    "positions" => values[first] += age as f64 * self.course.time,
                    "links" => values[first] += (copy * points) as f64,
                    // The copies alternate in sign, so that their net circulation does not build up.
                    "circulations" => values[first] *= (-1f64).powi(age as i32),
                    _ => {}
                }
            }
            *array = ArrayD::from_shape_vec(shape, values).unwrap();
        }
        Self { state, ..*self }
    }

    fn model(&self, summation_tolerance: f64, team: &Team) -> PrescribedDriver<Inviscid> {
        let settings = InviscidSettings {
            summation_tolerance,
            ..DEFAULTS
        };
        let mut model = start(&settings, team);
        model.course = self.course;
        model.model.restore(&self.course, &self.state).unwrap();
        model
    }
}

/// Pairs a second in the direct sum: the plain loop, and each instruction set that is here.
pub fn kernel() {
    let model = heaving(500);
    let blob = |(&position, &circulation)| Blob {
        position,
        circulation,
        core: DEFAULTS.delta.powi(2),
    };
    let blobs: Vec<_> = model
        .free
        .positions
        .iter()
        .zip(&model.strengths)
        .map(blob)
        .collect();
    let targets: Vec<Vector> = blobs.iter().map(|blob| blob.position).collect();
    let mut velocities = vec![[0.0; 2]; targets.len()];
    let mut rate = |sum: &dyn Fn(Induce<'_>)| {
        let seconds = best_seconds(200, || {
            sum(black_box(Induce {
                sources: &blobs,
                targets: &targets,
                velocities: &mut velocities,
            }));
        });
        1e-9 * (blobs.len() * targets.len()) as f64 / seconds
    };
    let plain = rate(&|sum| induce_plainly(sum.sources, sum.targets, sum.velocities));
    report("blob_sum.plain_loop", plain, "Gpairs/s");
    let mut compare = |name: &str, sum: &dyn Fn(Induce<'_>)| {
        let rate = rate(sum);
        report(&format!("blob_sum.{name}"), rate, "Gpairs/s");
        report(&format!("blob_sum.{name}.speedup"), rate / plain, "x");
    };
    compare("scalar", &|sum| pulp::Scalar.vectorize(sum));
    #[cfg(target_arch = "x86_64")]
    if let Some(simd) = pulp::x86::V3::try_new() {
        compare("avx2", &|sum| Simd::vectorize(simd, sum));
    }
    #[cfg(target_arch = "x86_64")]
    if let Some(simd) = pulp::x86::V4::try_new() {
        compare("avx512", &|sum| Simd::vectorize(simd, sum));
    }
    #[cfg(target_arch = "aarch64")]
    if let Some(simd) = pulp::aarch64::Neon::try_new() {
        compare("neon", &|sum| Simd::vectorize(simd, sum));
    }
}

/// Each stage's share of the time that `model` has spent since its profile read `before`.
fn report_stages(name: &str, model: &Inviscid, before: &[(&str, f64)]) {
    let spent = |(stage, seconds): (&'static str, f64)| {
        let earlier = before.iter().find(|(other, _)| *other == stage);
        (
            stage,
            seconds - earlier.map_or(0.0, |(_, seconds)| *seconds),
        )
    };
    let stages: Vec<_> = model.profile().seconds().map(spent).collect();
    let total: f64 = stages.iter().map(|(_, seconds)| seconds).sum();
    for (stage, seconds) in stages {
        report(
            &format!("{name}.{}", stage.replace(' ', "_")),
            100.0 * seconds / total,
            "%",
        );
    }
}

/// A short run, and whole steps at 4,000 and 40,000 points, direct and fast, with their stages.
pub fn steps() {
    const TURNS: usize = 9;
    report("short_run", best_seconds(3, || drop(heaving(600))), "s");
    report_stages("short_run", &heaving(600), &[]);

    let wake = Wake::grow();
    let mut trials =
        [(1, DIRECT), (1, FAST), (10, DIRECT), (10, FAST)].map(|(copies, (method, tolerance))| {
            let model = wake.repeated(copies).model(tolerance, &Team::solo());
            let before: Vec<_> = model.profile().seconds().collect();
            (format!("step.{}.{method}", 4000 * copies), model, before)
        });
    // They take turns, as a machine's speed drifts. The first step of a turn refills the cache.
    let mut turns = [[0.0; TURNS]; 4];
    for turn in 0..TURNS {
        for ((_, model, _), seconds) in trials.iter_mut().zip(&mut turns) {
            seconds[turn] = best_seconds(3, || model.advance().unwrap());
        }
    }
    let medians =
        turns.map(|mut seconds| *seconds.select_nth_unstable_by(TURNS / 2, f64::total_cmp).1);
    for ((name, model, before), seconds) in trials.iter().zip(medians) {
        report(name, 1e3 * seconds, "ms");
        report_stages(name, model, before);
    }
    let [_, few, direct, many] = medians;
    report("step.40000.speedup", direct / many, "x");
    report("step.40000.over_4000", many / few, "x");
}

/// A step at 4,000 points on all the ranks of the job: the best of several runs of whole rounds.
pub fn ranks() {
    const STEPS: usize = 48;
    with_world(|team| {
        let wake = Wake::shared(team);
        for (method, tolerance) in [DIRECT, FAST] {
            let time = |_| {
                let mut model = wake.model(tolerance, team);
                best_seconds(1, || (0..STEPS).for_each(|_| model.advance().unwrap()))
            };
            let [seconds] = team.max([(0..15).map(time).fold(f64::INFINITY, f64::min)]);
            if team.is_root() {
                report(method, 1e3 * seconds / STEPS as f64, "ms");
            }
        }
    });
}

/// How that step divides among the ranks.
pub fn shares(is_direct: bool) {
    let (_, tolerance) = if is_direct { DIRECT } else { FAST };
    with_world(|team| {
        let wake = Wake::shared(team);
        report_shares(team, |team| wake.model(tolerance, team));
    });
}
