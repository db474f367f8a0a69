//! Which part of the plane to show: the plate, and nearly all of the vorticity.

use super::field::{Field, Vorticity};
use super::scale::WEAKEST;
use crate::plot::draw::{Area, Interval, Point};

/// The share of the circulation that may lie beyond each side of the view.
const STRAY: f64 = 0.004;
const MARGIN: f64 = 0.5;
/// In chords. A larger view would leave the plate too small to see.
const LONGEST_SIDE: f64 = 14.0;
/// How near the plate's centre may come to the side of a view that follows it.
const CLEARANCE: f64 = 2.0;
const ASPECTS: Interval = Interval {
    low: 0.45,
    high: 3.2,
};

/// Where the plate and the vorticity of one snapshot are.
pub fn extent(field: &Field) -> Area {
    let mut amounts: Vec<(Point, f64)> = match &field.vorticity {
        Vorticity::Cells(cells) => (cells.inner_points())
            .filter(|(_, value, _)| value.abs() > 2.0 * WEAKEST)
            .map(|(at, value, area)| (field.plate.locate(at), value.abs() * area))
            .collect(),
        Vorticity::Sheets(sheets) => sheets
            .iter()
            .flatten()
            .map(|blob| (blob.position, blob.circulation.abs()))
            .collect(),
    };
    let plate = Area::around(&field.edges());
    let [x, y] = [0, 1].map(|axis| bulk(&mut amounts, axis));
    x.zip(y).map_or(plate, |(x, y)| plate.union(Area { x, y }))
}

/// The interval along `axis` that holds all but the stray amounts.
fn bulk(amounts: &mut [(Point, f64)], axis: usize) -> Option<Interval> {
    amounts.sort_unstable_by(|a, b| a.0[axis].total_cmp(&b.0[axis]));
    let total: f64 = amounts.iter().map(|(_, amount)| amount).sum();
    let quantile = |share: f64| {
        let mut sum = 0.0;
        let reached = amounts.iter().find(|(_, amount)| {
            sum += amount;
            sum > share * total
        });
        reached.map(|(at, _)| at[axis])
    };
    Some(Interval::new(quantile(STRAY)?, quantile(1.0 - STRAY)?))
}

/// Stands still until the plate nears the side of its view, and then follows it.
pub struct Camera {
    size: Point,
    /// The view's centre while it stands still.
    home: Point,
    /// The axes along which it cannot take in everything.
    follows: [bool; 2],
}

impl Camera {
    /// `extents` are in order of time, and there must be at least one.
    pub fn covering(extents: &[Area]) -> Self {
        let union = extents
            .iter()
            .fold(extents[0], |union, &extent| union.union(extent));
        let everything = union.widened(MARGIN);
        let size = everything.size().map(|side| side.min(LONGEST_SIDE));
        let home = |axis: usize| {
            let slack = 0.5 * (everything.size()[axis] - size[axis]);
            let centre = everything.centre()[axis];
            extents[0].centre()[axis]
                .max(centre - slack)
                .min(centre + slack)
        };
        Self {
            size: Area::new([0.0; 2], size).with_aspect(ASPECTS).size(),
            home: [0, 1].map(home),
            follows: everything.size().map(|side| side > LONGEST_SIDE),
        }
    }

    /// The view when the plate's centre is at `plate`.
    pub fn view(&self, plate: Point) -> Area {
        let [x, y] = [0, 1].map(|axis| {
            let leeway = match self.follows[axis] {
                true => 0.5 * self.size[axis] - CLEARANCE,
                false => f64::INFINITY,
            };
            let centre = self.home[axis]
                .max(plate[axis] - leeway)
                .min(plate[axis] + leeway);
            Interval::centred(centre, self.size[axis])
        });
        Area { x, y }
    }

    pub fn moves(&self) -> bool {
        self.follows.contains(&true)
    }

    pub fn is_tall(&self) -> bool {
        self.size[0] < 0.85 * self.size[1]
    }

    pub fn is_wide(&self) -> bool {
        self.size[0] > 2.0 * self.size[1]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_view_holds_a_short_wake_and_follows_the_plate_along_a_long_one() {
        let wake = |length: f64| {
            Camera::covering(&[1.0, length].map(|length| Area::new([-length, -1.0], [length, 2.0])))
        };
        let short = wake(5.0).view([-4.5, 0.0]);
        assert!(short.x.contains(-5.0) && short.x.contains(0.0));
        assert_eq!(short, wake(5.0).view([-0.5, 0.0]));
        assert!(wake(100.0).view([-5.0, 0.0]).x.contains(0.0));
        let long = wake(100.0).view([-99.5, 0.0]);
        assert!(long.x.contains(-100.0) && long.x.contains(-90.0) && !long.x.contains(-80.0));
    }
}
