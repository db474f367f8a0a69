//! Tests of the inviscid model on one rank. `tests/cli/inviscid.rs` has those on several.

mod invariants;
mod kernels;
mod merging;
mod physics;
mod response;
mod state;
mod theory;

use super::{Coupling, Inviscid, InviscidSettings, Shedding};
use crate::geometry::PlateGeometry;
use crate::models::{Loads, Model, PrescribedDriver, StepHistory};
use crate::motion::{Kinematics, Motion};
use crate::parallel::Team;

pub fn defaults() -> InviscidSettings {
    InviscidSettings::STUDY
}

fn start(settings: &InviscidSettings, motion: Motion) -> PrescribedDriver<Inviscid> {
    let history = StepHistory::of_one(motion.at(0.0));
    let model = Inviscid::new(settings, vec!["first".into()], &history, Team::solo()).unwrap();
    PrescribedDriver::new(model, motion, settings.clock())
}

/// The loads after each of the next `steps` steps.
fn advance(model: &mut PrescribedDriver<Inviscid>, steps: u64) -> Vec<Loads> {
    let step = |_| {
        model.advance().unwrap();
        model.loads()
    };
    (0..steps).map(step).collect()
}

pub fn run(
    settings: &InviscidSettings,
    motion: Motion,
    end_time: f64,
) -> (Vec<Loads>, PrescribedDriver<Inviscid>) {
    let mut model = start(settings, motion);
    (
        advance(&mut model, (end_time / settings.dt).round() as u64),
        model,
    )
}

/// Steady translation at a fixed angle.
fn gliding(velocity: [f64; 2], angle: f64) -> Motion {
    Motion::new(move |time| Kinematics {
        position: velocity.map(|speed| speed * time),
        angle,
        velocity,
        angular_velocity: 0.0,
    })
}

/// The relative L1 difference of the normal forces.
fn difference(loads: &[Loads], reference: &[Loads]) -> f64 {
    let pairs = loads.iter().zip(reference);
    let gap: f64 = pairs.map(|(a, b)| (a.normal - b.normal).abs()).sum();
    gap / reference
        .iter()
        .map(|loads| loads.normal.abs())
        .sum::<f64>()
}

/// The largest second difference of the normal force, from step to step.
fn roughness(loads: &[Loads]) -> f64 {
    let bend = |three: &[Loads]| (three[0].normal - 2.0 * three[1].normal + three[2].normal).abs();
    loads.windows(3).map(bend).fold(0.0, f64::max)
}

#[track_caller]
fn assert_near(value: f64, expected: f64, tolerance: f64) {
    assert!(
        (value - expected).abs() <= tolerance,
        "{value} is not within {tolerance} of {expected}"
    );
}
