//! Decay at the wall. A vortex near a plate draws opposite vorticity from the boundary layer,
//! which cancels some of it. Here what it loses joins that plate's bound sheet at the nearest point.

use super::free::FreeSheets;
use super::outline::Outline;
use super::plate::SheetPlate;
use crate::geometry::Vector;

/// The rate falls to zero at this many of its chords from a plate,
const REACH: f64 = 0.45;
/// and over this many before each edge.
const TAPER: f64 = 0.1;

/// Work space: each plate that a vortex is near, the place along it, and the exposure to it.
#[derive(Default)]
pub struct WallDecay(Vec<(usize, f64, f64)>);

impl WallDecay {
    /// Lets the sheets decay for a time in which they would lose `exposure` of their circulation
    /// on a plate itself.
    pub fn apply(&mut self, exposure: f64, free: &mut FreeSheets, plates: &mut [SheetPlate]) {
        let points = free.positions.iter().zip(&mut free.circulations);
        for ((&[x, y], circulation), link) in points.zip(&mut free.links) {
            let [x0, y0] = free.positions[link.older];
            self.reduce(
                circulation,
                [0.5 * (x + x0), 0.5 * (y + y0)],
                exposure,
                plates,
            );
            self.reduce(&mut link.lump, [x, y], exposure, plates);
        }
    }

    /// Backward Euler, for all the walls at once so that their order does not matter.
    #[inline(always)]
    fn reduce(
        &mut self,
        circulation: &mut f64,
        at: Vector,
        exposure: f64,
        plates: &mut [SheetPlate],
    ) {
        let (before, mut total) = (*circulation, 0.0);
        if before == 0.0 {
            return;
        }
        for (index, plate) in plates.iter().enumerate() {
            if let Some((s, nearness)) = nearness(&plate.surface.outline, at) {
                self.0.push((index, s, exposure * nearness));
                total += exposure * nearness;
            }
        }
        while let Some((index, s, exposure)) = self.0.pop() {
            let (plate, loss) = (&mut plates[index], before * exposure / (1.0 + total));
            *circulation -= loss;
            plate.conditions.totals.absorbed += loss;
            plate.pressure.note_absorbed(loss, s, &plate.bound);
        }
    }
}

/// For a point within the limits of the decay: its place along the plate in chords, and a factor
/// that falls from 1 on the middle of the plate to 0 at those limits.
#[inline(always)]
fn nearness(outline: &Outline, point: Vector) -> Option<(f64, f64)> {
    let [s, d] = outline.coordinates_within(REACH * outline.chord, point)?;
    if d.abs() >= REACH * outline.chord || s.abs() >= 0.5 * outline.chord {
        return None;
    }
    let [s, d] = [s / outline.chord, d / outline.chord];
    let along = ((0.5 - s.abs()) / TAPER).min(1.0);
    (along > 0.0).then(|| (s, along * (1.0 - (d / REACH).powi(2)).powi(2)))
}
