//! What the figures have in common.

use super::draw::colour::{BLUE, ORANGE};
use super::draw::{Area, Pen, Point};
use crate::case::ModelKind;
use crate::results::columns;

/// A figure's width, in points.
pub const WIDTH: f64 = 960.0;
/// Room for an axis's numbers and title, to the left of a panel and below it.
pub const LEFT: f64 = 80.0;
pub const BELOW: f64 = 52.0;
/// Room for a legend or a title above a panel.
pub const ABOVE: f64 = 34.0;
/// Room for a colour bar and its labels, to the right of the panels.
pub const BAR: f64 = 104.0;

pub const TIME: &str = "time t";
pub const SHARE_OF_CYCLE: &str = "share of the cycle";

/// The title of an axis that shows a column of the results.
pub fn title(column: &str) -> String {
    columns::find(column).map_or(column.into(), |column| column.title())
}

/// Blue for viscous and orange for inviscid, as in the study.
pub fn pen(model: ModelKind) -> Pen {
    match model {
        ModelKind::Viscous => Pen::new(BLUE, 1.8),
        ModelKind::Inviscid => Pen::new(ORANGE, 1.5),
    }
}

/// Panels of one size in rows and columns.
#[derive(Clone, Copy)]
pub struct PanelGrid {
    /// The top left corner of the first.
    pub origin: Point,
    pub size: Point,
    pub gap: Point,
    pub rows: usize,
    pub columns: usize,
}

impl PanelGrid {
    pub fn frame(&self, row: usize, column: usize) -> Area {
        let along = |axis: usize, index: usize| {
            self.origin[axis] + index as f64 * (self.size[axis] + self.gap[axis])
        };
        Area::new([along(0, column), along(1, row)], self.size)
    }

    /// All of them together.
    pub fn extent(&self) -> Area {
        self.frame(0, 0)
            .union(self.frame(self.rows - 1, self.columns - 1))
    }

    /// A page that leaves `right` beside them and room for an axis below.
    pub fn page_size(&self, right: f64) -> Point {
        [self.extent().x.high + right, self.extent().y.high + BELOW]
    }

    /// Where their colour bar goes.
    pub fn bar(&self) -> Area {
        let extent = self.extent();
        let height = extent.y.length().min(440.0);
        Area::new(
            [
                extent.x.high + 20.0,
                (extent.y.at(0.5) - 0.5 * height).round(),
            ],
            [14.0, height],
        )
    }
}

/// `count` of the items, or all if there are fewer, evenly spread and ending with the last.
pub fn spread<T>(items: &[T], count: usize) -> Vec<&T> {
    let count = count.min(items.len());
    (1..=count)
        .map(|i| &items[i * items.len() / count - 1])
        .collect()
}

/// The first of each set of equal items, in order.
pub fn distinct<T: PartialEq>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut found = Vec::new();
    for item in items {
        if !found.contains(&item) {
            found.push(item);
        }
    }
    found
}
