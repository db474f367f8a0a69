//! The one layout of all line figures: equal panels in rows and columns, under a legend.

use super::draw::colour::{FAINT, GREY};
use super::draw::{Area, Axes, Canvas, Font, Interval, Pen, Point, legend};
use super::style::{self, ABOVE, BELOW, LEFT, PanelGrid, WIDTH};
use crate::case::ModelKind;

const RIGHT: f64 = 20.0;
/// Room between panels for an axis's numbers without its title.
const NUMBERS: Point = [52.0, 28.0];
const HEADING_LINE: f64 = 18.0;
/// More columns than this make the figure wider, and not the panels narrower.
const FITTED_COLUMNS: usize = 4;
/// The start of a run, which does not set a load's axis: this share of it, and at most this time.
const START_SHARE: f64 = 0.03;
const START_TIME: f64 = 0.2;
/// The axis grows by up to this share of its length to show more of the start.
const HEADROOM: f64 = 0.25;

pub struct Curve {
    /// For the legend, which shows the first curve of each name.
    pub name: String,
    pub pen: Pen,
    pub points: Vec<Point>,
}

impl Curve {
    pub fn of_model(model: ModelKind, points: impl IntoIterator<Item = Point>) -> Self {
        Self {
            name: model.name().into(),
            pen: style::pen(model),
            points: points.into_iter().collect(),
        }
    }
}

pub struct Panel {
    /// Lines above it. All but the first are in small print.
    pub heading: Vec<String>,
    /// Of the x and y axes.
    pub titles: [String; 2],
    pub view: Area,
    /// Each is drawn over those before it.
    pub curves: Vec<Curve>,
}

impl Panel {
    /// The y axis holds zero, and the values of the curves where their x is in `ruling`.
    pub fn new(titles: [String; 2], x: Interval, ruling: Interval, curves: Vec<Curve>) -> Self {
        let y = range(&curves, ruling).padded(0.05);
        Self {
            heading: Vec::new(),
            titles,
            view: Area { x, y },
            curves,
        }
    }

    /// The y axis holds every value but those of an impulsive start, which fall like 1/√t.
    pub fn against_time(title: String, time: Interval, curves: Vec<Curve>) -> Self {
        let start = time.low.max(START_TIME.min(START_SHARE * time.high));
        let later = range(&curves, Interval::new(start, time.high));
        let (all, most) = (
            range(&curves, time),
            later.widened(HEADROOM * later.length()),
        );
        let mut panel = Self::new([style::TIME.into(), title], time, time, curves);
        panel.view.y = Interval::new(all.low.max(most.low), all.high.min(most.high)).padded(0.05);
        panel
    }

    /// With a y axis that holds all the values, and need not hold zero.
    pub fn fitted(mut self) -> Self {
        let points = self.curves.iter().flat_map(|curve| &curve.points);
        self.view.y = Interval::around(points.map(|point| point[1])).padded(0.05);
        self
    }

    pub fn headed(mut self, line: &str) -> Self {
        self.heading.extend((!line.is_empty()).then(|| line.into()));
        self
    }

    fn draw(&self, page: &mut Canvas, frame: Area, has_title: [bool; 2]) {
        for (index, line) in self.heading.iter().enumerate() {
            let font = [Font::NORMAL, Font::SMALL.coloured(GREY)][index.min(1)];
            let rise = (self.heading.len() - index) as f64 * HEADING_LINE - 6.0;
            let font = font.fitting(line, frame.x.length() + RIGHT);
            page.text(line, [frame.x.at(0.5), frame.y.low - rise], font);
        }
        if self.curves.is_empty() {
            return page.outline(frame, Pen::new(FAINT, 1.0));
        }
        let mut axes = Axes::new(page, frame, self.view).with_grid();
        for curve in &self.curves {
            axes.line(curve.points.iter().copied(), curve.pen);
        }
        let title = |axis: usize| {
            Some(if has_title[axis] {
                &*self.titles[axis]
            } else {
                ""
            })
        };
        axes.finish(page, [0, 1].map(title));
    }
}

/// Zero, and the values of the curves where their x is in `ruling`.
fn range(curves: &[Curve], ruling: Interval) -> Interval {
    let points = curves.iter().flat_map(|curve| &curve.points);
    let inside = points.filter(|point| ruling.contains(point[0]));
    Interval::around(inside.map(|point| point[1]).chain([0.0]))
}

/// The panels row by row, if there are any. A title that all have in
/// common stands only at the side of the figure.
pub fn figure(panels: &[Panel], columns: usize) -> Option<Canvas> {
    let headings = panels.iter().map(|panel| panel.heading.len());
    let heading = headings.max()? as f64 * HEADING_LINE;
    let columns = columns.min(panels.len());
    let is_common = [0, 1].map(|i| panels.iter().all(|p| p.titles[i] == panels[0].titles[i]));
    let gap = [
        if is_common[1] { NUMBERS[0] } else { LEFT },
        if is_common[0] { NUMBERS[1] } else { BELOW } + heading + 8.0,
    ];
    let width = (WIDTH - LEFT - RIGHT + gap[0]) / columns.min(FITTED_COLUMNS) as f64 - gap[0];
    let grid = PanelGrid {
        origin: [LEFT, ABOVE + heading],
        size: [width, (0.65 * width).clamp(130.0, 220.0)].map(f64::round),
        gap,
        rows: panels.len().div_ceil(columns),
        columns,
    };
    let (mut page, mut keys) = (Canvas::for_print(grid.page_size(RIGHT)), Vec::new());
    for (index, panel) in panels.iter().enumerate() {
        let (row, column) = (index / columns, index % columns);
        let is_outer = [index + columns >= panels.len(), column == 0];
        let has_title = [0, 1].map(|axis| is_outer[axis] || !is_common[axis]);
        panel.draw(&mut page, grid.frame(row, column), has_title);
        for curve in &panel.curves {
            if keys.iter().all(|&(name, _)| name != curve.name) {
                keys.push((&*curve.name, curve.pen));
            }
        }
    }
    legend(&mut page, [LEFT, ABOVE / 2.0], WIDTH - LEFT, &keys);
    Some(page)
}
