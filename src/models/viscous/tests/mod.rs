//! The attached grid against exact solutions and invariants, on one rank.

mod advection;
mod invariants;
mod orders;
mod parts;

use super::grid::Grid;
use super::{Advection, Attached, Resolution, ViscousSettings};
use crate::models::{Loads, Model, PrescribedDriver};
use crate::motion::{Kinematics, Motion};
use crate::parallel::Team;

pub fn settings(plate_cells: usize, domain: f64, dt: f64) -> ViscousSettings {
    let defaults =
        Resolution::Standard.settings(Advection::Fifth, 1000.0, plate_cells, &at_rest(), 1.0);
    ViscousSettings {
        domain,
        dt,
        ..defaults
    }
}

fn at_rest() -> Motion {
    Motion::new(|_| Kinematics::default())
}

/// Each of x, y and β is `rate`·t + `swing`·(1 − cos 4t).
fn wander(rate: [f64; 3], swing: [f64; 3]) -> Motion {
    Motion::new(move |t| {
        let value = |k: usize| rate[k] * t + swing[k] * (1.0 - (4.0 * t).cos());
        let slope = |k: usize| rate[k] + 4.0 * swing[k] * (4.0 * t).sin();
        Kinematics {
            position: [value(0), value(1)],
            angle: value(2),
            velocity: [slope(0), slope(1)],
            angular_velocity: slope(2),
        }
    })
}

fn start(settings: &ViscousSettings, motion: Motion) -> PrescribedDriver<Attached> {
    let flow = Attached::new(
        Grid::attached(settings),
        settings,
        motion.at(0.0),
        Team::solo(),
    );
    PrescribedDriver::new(flow, motion, settings.clock())
}

fn run_until(flow: &mut PrescribedDriver<Attached>, time: f64) -> Vec<Loads> {
    let steps = flow.course.step()..flow.clock.steps_until(time);
    steps
        .map(|_| flow.advance().map(|()| flow.loads()).unwrap())
        .collect()
}
