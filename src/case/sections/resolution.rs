//! What each viscous resolution sets.

use crate::models::Clock;
use crate::motion::{Kinematics, Motion, Pace};

/// Chords that an edge may travel in a step, on 64 plate cells. With longer steps the pressure
/// iteration needs more passes, and nothing is gained.
const TRAVEL: f64 = 0.00401;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Resolution {
    Draft,
    Standard,
    Fine,
    /// The study's own grid, domain, sponge, filter and step.
    Study,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Advection {
    /// Central differences.
    Second,
    /// Upwind-biased differences over seven points.
    Fifth,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ViscousSettings {
    pub reynolds: f64,
    /// Beyond the defaults that it sets, it chooses the grid's stretching away from the plate.
    pub resolution: Resolution,
    /// Each scheme has the grading of cells that suits it.
    pub advection: Advection,
    /// An even number.
    pub plate_cells: usize,
    pub dt: f64,
    /// Steps shorten so that an edge covers no more than this in one; zero for steps of `dt`.
    pub stride: f64,
    /// How many chords from the plate stay evenly resolved.
    pub wake: f64,
    /// Side of the square domain, in chords.
    pub domain: f64,
    /// Where the sponge starts; zero for no sponge.
    pub sponge_radius: f64,
    pub filter: bool,
    /// The pressure iteration stops when its relative residual falls to this.
    pub tolerance: f64,
    pub max_iterations: usize,
}

impl Resolution {
    pub fn advection(self) -> Advection {
        match self {
            Self::Study => Advection::Second,
            _ => Advection::Fifth,
        }
    }

    pub fn plate_cells(self) -> usize {
        match self {
            Self::Draft => 32,
            Self::Standard => 64,
            Self::Fine | Self::Study => 128,
        }
    }

    /// The defaults for a plate of `plate_cells` cells that follows `motion` until `end_time`.
    pub fn settings(
        self,
        advection: Advection,
        reynolds: f64,
        plate_cells: usize,
        motion: &Motion,
        end_time: f64,
    ) -> ViscousSettings {
        let study = self == Self::Study;
        let travel = TRAVEL * caution(advection, reynolds);
        let for_motion = standard_step(motion, end_time, travel) * 64.0 / plate_cells as f64;
        let step = for_motion.min(diffusive_step(reynolds, plate_cells));
        ViscousSettings {
            reynolds,
            resolution: self,
            advection,
            wake: match (advection, self) {
                (Advection::Second, _) | (_, Self::Study) => 2.0,
                (_, Self::Fine) => 1.0,
                _ => 0.5,
            },
            plate_cells,
            dt: if study {
                step.min(2e-4 * 128.0 / plate_cells as f64)
            } else {
                step
            },
            stride: 0.0,
            domain: if study { 22.0 } else { 100.0 },
            sponge_radius: if study { 8.0 } else { 0.0 },
            filter: study,
            tolerance: 0.05,
            max_iterations: 8,
        }
    }
}

impl ViscousSettings {
    /// Just after an impulsive start the flow round a tip is far too fast for the full step. The
    /// first steps are therefore short, and lengthen as the tip vortices grow.
    pub fn clock(&self) -> Clock {
        // A quick rise to a tenth of the step, then a slow one. At the default step the slow one
        // lasts while the plate moves about a fifth of a chord, on any grid.
        let slow_growth = 0.64 / self.plate_cells as f64;
        Clock::opening(self.dt, |time| {
            f64::min(0.002 + 0.1 * time, 0.1 + slow_growth * time)
        })
    }

    /// How far an edge moves in a default step.
    pub fn usual_stride(&self) -> f64 {
        TRAVEL * 64.0 / self.plate_cells as f64
    }

    /// The furthest that an edge may move in a step without a warning.
    pub fn longest_stride(&self) -> f64 {
        0.05
    }

    /// The plate cells to advise, if these are too few for an edge that moves at `speed`. Shear
    /// layers are about 1/√Re chords thick, and the grid has to see them.
    pub fn cells_needed(&self, speed: f64) -> Option<f64> {
        let layers = (self.reynolds * speed).sqrt();
        ((self.plate_cells as f64) < 0.75 * layers).then(|| 2.0 * (0.5 * layers).ceil())
    }

    /// The step to suggest when this one has proved too long.
    pub fn safer_step(&self) -> f64 {
        f64::min(
            0.5 * self.dt,
            diffusive_step(self.reynolds, self.plate_cells),
        )
    }
}

/// The share of the usual stride that a default step takes. At high Reynolds numbers viscosity no
/// longer blunts the flow round the tips, and the iteration diverges as an edge reverses.
pub fn caution(advection: Advection, reynolds: f64) -> f64 {
    match advection {
        Advection::Fifth => (2500.0 / reynolds).clamp(0.4, 1.0),
        Advection::Second => 1.0,
    }
}

/// In a creeping flow, viscosity sets the pace: with a longer step it reaches past the squares
/// round the tips that are solved exactly, and the iteration stalls.
fn diffusive_step(reynolds: f64, plate_cells: usize) -> f64 {
    2.0 * reynolds / (plate_cells.max(32) as f64).powi(2)
}

/// The longest step, on 64 plate cells, that follows `motion` closely.
///
/// It comes from a ladder of round rates, so that runs end on round times and slight differences
/// in a motion or its length seldom change it.
fn standard_step(motion: &Motion, end_time: f64, travel: f64) -> f64 {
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
        .filter(|dt| speed * dt <= travel)
        .take(MOST_RUNGS_FOR_ACCELERATION);
    let mut step = travel / speed;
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
