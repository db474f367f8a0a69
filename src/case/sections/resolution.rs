//! What each viscous resolution sets.

use crate::models::viscous::{Advection, Resolution, STRIDE_AT_64_CELLS, ViscousSettings};
use crate::motion::{Kinematics, Motion, Pace};

impl Resolution {
    /// The defaults for a plate of `plate_cells` cells that follows `motion` until `end_time`.
    pub fn settings(
        self,
        advection: Advection,
        reynolds: f64,
        plate_cells: usize,
        motion: &Motion,
        end_time: f64,
    ) -> ViscousSettings {
        let (study, cells) = (self == Self::Study, plate_cells as f64);
        let mut settings = ViscousSettings {
            reynolds,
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
        let stride = STRIDE_AT_64_CELLS * settings.stride_factor();
        let for_motion = standard_step(motion, end_time, stride) * 64.0 / cells;
        // In a creeping flow, viscosity sets the pace: with a longer step it reaches past the
        // squares round the tips that are solved exactly, and the iteration stalls.
        settings.dt = (settings.dt.min(for_motion)).min(2.0 * settings.diffusion_time());
        settings
    }
}

/// The longest step, on 64 plate cells, that follows `motion` closely.
///
/// It comes from a ladder of round rates, so that runs end on round times and slight differences
/// in a motion or its length seldom change it.
fn standard_step(motion: &Motion, end_time: f64, stride: f64) -> f64 {
    const RATES: [f64; 10] = [
        125.0, 160.0, 200.0, 250.0, 320.0, 400.0, 500.0, 640.0, 800.0, 1000.0,
    ];
    /// The error allowed in BDF2's acceleration, and so in the added-mass force.
    const ACCELERATION_ERROR: f64 = 1e-3;
    /// A kink in the velocity spoils the acceleration at any step; go only so far for its sake.
    const MOST_RUNGS_FOR_ACCELERATION: usize = 12;

    let times = || Pace::sample_times(end_time);
    let speed = times()
        .map(|time| motion.at(time).edge_speed())
        .fold(0.0, f64::max);
    let ladder = (0..6).flat_map(|decade| RATES.map(|rate| 1.0 / (rate * 10f64.powi(decade))));
    let short_enough = ladder
        .filter(|dt| speed * dt <= stride)
        .take(MOST_RUNGS_FOR_ACCELERATION);
    let mut step = stride / speed;
    for dt in short_enough {
        step = dt;
        let changes = times()
            .filter(|time| time + 3.0 * dt <= end_time)
            .map(|time| edge_changes(motion, time, dt));
        let [change, error] = changes.fold([0.0f64; 2], |most, next| {
            [most[0].max(next[0]), most[1].max(next[1])]
        });
        // The force also has a part that goes as the speed squared, which the step does not spoil.
        if error <= ACCELERATION_ERROR * (change + 0.1 * speed * speed * dt) {
            break;
        }
    }
    step
}

/// How much the edges' normal velocity changes over a step from `time`, and BDF2's error in that
/// change, which is a third of the third difference.
fn edge_changes(motion: &Motion, time: f64, dt: f64) -> [f64; 2] {
    let plates = [0.0, 1.0, 2.0, 3.0].map(|steps| motion.at(time + steps * dt));
    let at_edges = |weights: [f64; 4]| {
        let sum = |value: fn(&Kinematics) -> f64| {
            plates
                .iter()
                .zip(weights)
                .map(|(plate, weight)| weight * value(plate))
                .sum::<f64>()
        };
        sum(|plate| plate.body_velocity()[1]).abs()
            + 0.5 * sum(|plate| plate.angular_velocity).abs()
    };
    [
        at_edges([0.0, -1.0, 1.0, 0.0]),
        at_edges([-1.0, 3.0, -3.0, 1.0]) / 3.0,
    ]
}
