//! Skin friction, which a sheet lacks.

use super::InviscidSettings;
use super::bound::BoundSheet;

/// One side of a plate of chord c in a stream u feels this times u^1.5 √(c/Re) (Blasius 1908).
const BLASIUS: f64 = 0.664;

/// The force along each interval, and its derivative with respect to the slip; nothing if there is
/// no friction. Each piece of each side feels its share of Blasius's drag at the speed that the
/// fluid has there: the mean `slip` at the nodes, ± γ/2.
pub fn friction(
    settings: &InviscidSettings,
    bound: &BoundSheet,
    slip: &[f64],
) -> impl Iterator<Item = [f64; 2]> {
    let scale = settings.friction * BLASIUS / (settings.reynolds * bound.chord).sqrt();
    let intervals = bound.sines.iter().take_while(move |_| scale > 0.0);
    intervals.enumerate().map(move |(left, sine)| {
        let mean = 0.5 * (slip[left] + slip[left + 1]);
        let density = 0.5 * (bound.density[left] + bound.density[left + 1]);
        let half_jump = density / (bound.chord * sine);
        let (a, b) = (mean + half_jump, mean - half_jump);
        let (root_a, root_b) = (a.abs().sqrt(), b.abs().sqrt());
        [a * root_a + b * root_b, 1.5 * (root_a + root_b)].map(|x| scale * bound.width(left) * x)
    })
}
