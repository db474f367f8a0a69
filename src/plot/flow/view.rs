//! Which part of the plane to show: the plates, and nearly all of the vorticity.

use super::field::{FlowField, Vorticity};
use super::scale::WEAKEST;
use crate::plot::draw::{Area, Interval, Point};

/// The share of the circulation that may lie beyond each side of the view.
const STRAY: f64 = 0.004;
const MARGIN: f64 = 0.5;
/// The longest wake that is shown, in chords. More would leave the plates too small to see.
const LONGEST_WAKE: f64 = 11.0;
/// How near a plate may come to the side of a view that follows it.
const CLEARANCE: f64 = 1.0;
const ASPECTS: Interval = Interval {
    low: 0.45,
    high: 3.2,
};

/// The area that the plates of one snapshot take up, and the area with its vorticity too.
pub fn extents(field: &FlowField) -> [Area; 2] {
    let mut amounts: Vec<(Point, f64)> = match &field.vorticity {
        Vorticity::Cells(cells, frame) => (cells.inner_points())
            .filter(|(_, value, _)| value.abs() > 2.0 * WEAKEST)
            .map(|(at, value, area)| (frame.locate(at), value.abs() * area))
            .collect(),
        Vorticity::Sheets(sheets) => sheets
            .iter()
            .flatten()
            .map(|blob| (blob.position, blob.circulation.abs()))
            .collect(),
    };
    let plates = field.around_plates();
    let [x, y] = [0, 1].map(|axis| bulk(&mut amounts, axis));
    [
        plates,
        x.zip(y)
            .map_or(plates, |(x, y)| plates.union(Area { x, y })),
    ]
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

/// Stands still until a plate nears the side of its view, and then follows the plates.
pub struct Camera {
    pub size: Point,
    /// The view's centre while it stands still.
    home: Point,
    /// The axes along which it cannot take in everything.
    follows: [bool; 2],
}

impl Camera {
    /// The [`extents`] are in order of time, and there must be at least one.
    pub fn covering(extents: &[[Area; 2]]) -> Self {
        let first = extents[0][1];
        let union = (extents.iter()).fold(first, |union, extent| union.union(extent[1]));
        let everything = union.widened(MARGIN);
        let size = [0, 1].map(|axis| {
            let plates = Interval::around(extents.iter().map(|extent| extent[0].size()[axis]));
            everything.size()[axis].min(plates.high + LONGEST_WAKE + 2.0 * CLEARANCE)
        });
        let slack = [0, 1].map(|axis| 0.5 * (everything.size()[axis] - size[axis]));
        Self {
            size: Area::new([0.0; 2], size).with_aspect(ASPECTS).size(),
            home: [0, 1].map(|i| near(first.centre()[i], everything.centre()[i], slack[i])),
            follows: slack.map(|slack| slack > 0.0),
        }
    }

    /// The view when the plates take up this area.
    pub fn view(&self, plates: Area) -> Area {
        let [x, y] = [0, 1].map(|axis| {
            let slack = match self.follows[axis] {
                true => 0.5 * (self.size[axis] - plates.size()[axis]) - CLEARANCE,
                false => f64::INFINITY,
            };
            let centre = near(self.home[axis], plates.centre()[axis], slack);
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

/// The nearest to `value` that is within `slack` of `centre`.
fn near(value: f64, centre: f64, slack: f64) -> f64 {
    value.max(centre - slack).min(centre + slack)
}
