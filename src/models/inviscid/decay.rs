//! Decay at the wall. A vortex near the plate draws opposite vorticity from the boundary layer,
//! which cancels some of it. Here what it loses joins the bound sheet at the nearest point.

use super::Vector;
use super::free::FreeSheets;

/// The rate falls to zero at this many chords from the plate,
const REACH: f64 = 0.45;
/// and over this many before each edge.
const TAPER: f64 = 0.1;

/// Lets the sheets decay for a time in which they would lose `exposure` of their circulation on the
/// plate itself, and tells `absorb` of each loss and of where along the plate it goes.
pub fn decay(free: &mut FreeSheets, exposure: f64, mut absorb: impl FnMut(f64, f64)) {
    let mut reduce = |circulation: &mut f64, position: Vector| {
        if position[0].abs() < 0.5 && position[1].abs() < REACH && *circulation != 0.0 {
            let exposure = exposure * nearness(position);
            let loss = *circulation * exposure / (1.0 + exposure);
            *circulation -= loss;
            free.absorbed += loss;
            absorb(loss, position[0]);
        }
    };
    let points = free.positions.iter().zip(&mut free.circulations);
    for ((&[x, y], circulation), link) in points.zip(&mut free.links) {
        let [x0, y0] = free.positions[link.older];
        reduce(circulation, [0.5 * (x + x0), 0.5 * (y + y0)]);
        reduce(&mut link.lump, [x, y]);
    }
}

/// From 1 on the middle of the plate to 0 at the limits of the decay.
fn nearness([x, y]: Vector) -> f64 {
    ((0.5 - x.abs()) / TAPER).min(1.0) * (1.0 - (y / REACH).powi(2)).powi(2)
}
