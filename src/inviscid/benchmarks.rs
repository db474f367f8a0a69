//! Timings of the blob sum and of whole steps, printed as `name<TAB>value<TAB>unit`.

use std::hint::black_box;
use std::time::Instant;

use pulp::Simd;
use serde::{Deserialize, Serialize};

use super::blobs::{Blob, Induce, induce_plainly};
use super::{Inviscid, Vector};
use crate::case::{InviscidSettings, Shedding};
use crate::model::{Course, Model, Towed};
use crate::motion::Motion;
use crate::parallel::{Team, with_world};

const DEFAULTS: InviscidSettings = InviscidSettings {
    delta: 0.1,
    dt: 0.005,
    stride: 0.0,
    plate_nodes: 100,
    shedding: Shedding::Both,
    summation_tolerance: 1e-6,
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

fn start(settings: &InviscidSettings, team: &Team) -> Towed<Inviscid> {
    let model = Inviscid::new(settings, heave().at(0.0), team.clone()).unwrap();
    Towed::new(model, heave(), settings.clock())
}

/// The heaving plate after `steps` steps on one rank.
fn heaving(steps: u64) -> Towed<Inviscid> {
    let mut model = start(&DEFAULTS, &Team::solo());
    (0..steps).for_each(|_| model.advance().unwrap());
    model
}

/// The sheets of the heaving plate when they have 4,000 points.
#[derive(Serialize, Deserialize)]
struct Wake {
    positions: Vec<Vector>,
    circulations: Vec<f64>,
    bound_density: Vec<[f64; 1]>,
}

impl Wake {
    fn grow() -> Self {
        let Inviscid { free, bound, .. } = heaving(GROWTH_STEPS).model;
        Self {
            positions: free.positions,
            circulations: free.circulations,
            bound_density: bound.density,
        }
    }

    /// A model with this wake `copies` times over, end to end. It stands in for a run that many
    /// times as long, which would take minutes.
    fn model(&self, copies: usize, summation_tolerance: f64, team: &Team) -> Towed<Inviscid> {
        let settings = InviscidSettings {
            summation_tolerance,
            ..DEFAULTS
        };
        let mut model = start(&settings, team);
        model.course = Course::after(GROWTH_STEPS, |step| {
            let time = step as f64 * settings.dt;
            (time, settings.dt, heave().at(time))
        });
        model.model.course = model.course;
        let time = model.course.time;
        let free = &mut model.free;
        free.positions.clear();
        free.circulations.clear();
        for copy in (0..copies).rev() {
            // The copies alternate in sign, so that their net circulation does not build up.
            let (shift, sign) = (copy as f64 * time, (-1f64).powi(copy as i32));
            free.positions
                .extend(self.positions.iter().map(|&[x, y]| [x + shift, y]));
            free.circulations
                .extend(self.circulations.iter().map(|c| sign * c));
        }
        free.add_up_totals();
        // Without past velocities, the points start again from Euler's method.
        free.velocities[0].clear();
        model.bound.density.clone_from(&self.bound_density);
        model.find_velocities_and_loads().unwrap();
        model
    }
}

/// Pairs a second in the direct sum: the plain loop, and each instruction set that is here.
pub fn kernel() {
    let blobs: Vec<Blob> = heaving(500).free.blobs().collect();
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
            let model = wake.model(copies, tolerance, &Team::solo());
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

/// A step at 4,000 points on all the ranks of the job, and the most that any rank sends in it.
pub fn ranks() {
    const STEPS: usize = 50;
    with_world(|team| {
        // The others sleep meanwhile, so traffic can be counted on far more ranks than cores.
        let wake = team.on_root(|| Ok(Wake::grow())).unwrap();
        for (method, tolerance) in [DIRECT, FAST] {
            let mut model = wake.model(1, tolerance, team);
            let (before, start) = (team.traffic(), Instant::now());
            (0..STEPS).for_each(|_| model.advance().unwrap());
            let (seconds, after) = (start.elapsed().as_secs_f64() / STEPS as f64, team.traffic());
            let sent = [after.messages - before.messages, after.bytes - before.bytes];
            let [messages, bytes] = team.max(sent.map(|count| count as f64 / STEPS as f64));
            let [seconds] = team.max([seconds]);
            if team.is_root() {
                report(method, 1e3 * seconds, "ms");
                report(&format!("{method}.messages"), messages, "per step");
                report(&format!("{method}.bytes"), bytes, "per step");
            }
        }
    });
}
