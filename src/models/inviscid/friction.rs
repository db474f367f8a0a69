//! Skin friction, which a sheet lacks.

use super::InviscidSettings;
use super::bound::BoundSheet;

/// One side of a plate in a stream u feels this times u^1.5/√Re (Blasius 1908).
const BLASIUS: f64 = 0.664;

/// The force along the plate, if each piece of each side felt its share of Blasius's drag at the
/// speed that the fluid has there: the mean `slip` at the nodes, ± γ/2.
pub fn friction(settings: &InviscidSettings, bound: &BoundSheet, slip: &[f64]) -> f64 {
    if settings.friction == 0.0 {
        return 0.0;
    }
    let drag = |speed: f64| speed * speed.abs().sqrt();
    let on_interval = |(left, sine): (usize, &f64)| {
        let mean = 0.5 * (slip[left] + slip[left + 1]);
        let half_jump = 0.5 * (bound.density[left] + bound.density[left + 1]) / sine;
        let width = bound.nodes[left + 1][0] - bound.nodes[left][0];
        width * (drag(mean + half_jump) + drag(mean - half_jump))
    };
    let both_sides: f64 = bound.sines.iter().enumerate().map(on_interval).sum();
    settings.friction * BLASIUS * both_sides / settings.reynolds.sqrt()
}
