//! Doubts about whether the settings resolve the motion.
//!
//! They follow from the settings and the motion alone, so a checkpoint need not hold them.

use std::f64::consts::{FRAC_PI_2, TAU};

use super::edge::Edge;
use crate::case::InviscidSettings;
use crate::motion::Motion;

/// The fewest steps in a period of the motion. With these, a time derivative errs by 2%.
const FEWEST_STEPS_PER_PERIOD: f64 = 25.0;

/// The doubts about the first `steps` steps.
pub fn warnings(settings: &InviscidSettings, motion: &Motion, steps: u64) -> Vec<String> {
    let doubts = [
        long_travel(settings, motion, steps),
        abrupt_motion(settings.dt, motion, steps),
        coarse_plate(settings),
    ];
    doubts.into_iter().flatten().collect()
}

fn long_travel(settings: &InviscidSettings, motion: &Motion, steps: u64) -> Option<String> {
    let times = (0..=steps).map(|step| step as f64 * settings.dt);
    let (speed, time) = times
        .map(|time| (motion.at(time).edge_speed(), time))
        .reduce(|fastest, next| if next.0 > fastest.0 { next } else { fastest })?;
    let allowed = settings.longest_stride();
    (speed * settings.dt > 1.001 * allowed).then(|| {
        format!(
            "the inviscid step is too long for this motion: at t = {time:.4} an edge moves {:.3} \
             chords in one step, so the forces may be wrong; lower inviscid.dt to {:.1e} or less",
            speed * settings.dt,
            0.95 * allowed / speed,
        )
    })
}

/// For a sinusoid, the velocity's second difference is (ω dt)² times its amplitude.
fn abrupt_motion(dt: f64, motion: &Motion, steps: u64) -> Option<String> {
    // A shorter run from rest has yet to show how fast the plate will go.
    if (steps as f64) < FEWEST_STEPS_PER_PERIOD {
        return None;
    }
    let normal_velocities = |step: u64| {
        let plate = motion.at(step as f64 * dt);
        let [_, heave] = plate.body_velocity();
        let at_edges = Edge::BOTH.map(|edge| heave + plate.angular_velocity * edge.position()[0]);
        (at_edges, plate.edge_speed())
    };
    let (mut before, mut now) = (normal_velocities(0), normal_velocities(1));
    let (mut amplitude, mut speed, mut sharpest, mut time) = (0.0f64, 0.0f64, 0.0, 0.0);
    for step in 1..steps {
        let after = normal_velocities(step + 1);
        speed = speed.max(now.1);
        for edge in 0..2 {
            amplitude = amplitude.max(now.0[edge].abs());
            let bend = (before.0[edge] - 2.0 * now.0[edge] + after.0[edge]).abs();
            if bend > sharpest {
                (sharpest, time) = (bend, step as f64 * dt);
            }
        }
        (before, now) = (now, after);
    }
    // The floor keeps round-off from counting when the plate moves along itself.
    let allowed = (TAU / FEWEST_STEPS_PER_PERIOD).powi(2) * amplitude.max(1e-6 * speed);
    (sharpest > allowed).then(|| {
        format!(
            "the inviscid step is too long for this motion: near t = {time:.4} the plate's \
             velocity changes within a few steps, so the forces may be wrong; lower inviscid.dt \
             (now {dt}), or smooth the motion"
        )
    })
}

/// Sheet points within δ of the plate would feel its nodes one by one.
fn coarse_plate(settings: &InviscidSettings) -> Option<String> {
    let needed = (FRAC_PI_2 / settings.delta).ceil();
    ((settings.plate_nodes as f64) < needed).then(|| {
        format!(
            "the plate's nodes are further apart than inviscid.delta, so the forces may be noisy; \
             raise inviscid.plate_nodes to {needed} or more"
        )
    })
}
