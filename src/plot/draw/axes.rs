//! A framed panel in which things are placed by the coordinates of the data.

use super::colour::{Colour, FAINT, INK};
use super::{Area, Canvas, Font, Pen, Point, Tick, ticks};

pub(super) const FRAME: Pen = Pen::new(INK, 1.0);
pub(super) const TICK_LENGTH: f64 = 4.0;

pub struct Axes {
    /// Where the panel lies on the page.
    frame: Area,
    /// The part of the data's plane that it shows.
    view: Area,
    inside: Canvas,
    /// The least distance between ticks along each axis.
    tick_spacing: Point,
}

impl Axes {
    pub fn new(page: &Canvas, frame: Area, view: Area) -> Self {
        let [width, height] = frame.size();
        let tick_spacing = [(width / 10.0).max(48.0), (height / 8.0).max(24.0)];
        Self {
            frame,
            view,
            inside: page.inset(frame),
            tick_spacing,
        }
    }

    /// The same step on both axes, for a picture that is true to shape.
    pub fn with_even_ticks(self) -> Self {
        Self {
            tick_spacing: [44.0; 2],
            ..self
        }
    }

    /// Faint lines at the ticks.
    pub fn with_grid(mut self) -> Self {
        let (Area { x, y }, [across, up]) = (self.view, self.ticks());
        let pen = Pen::new(FAINT, 0.75);
        across
            .iter()
            .for_each(|&(at, _)| self.line([[at, y.low], [at, y.high]], pen));
        up.iter()
            .for_each(|&(at, _)| self.line([[x.low, at], [x.high, at]], pen));
        self
    }

    /// Colours the whole panel, pixel by pixel.
    pub fn shade(&mut self, colour_at: impl Fn(Point) -> Colour) {
        let Area { x, y } = self.view;
        self.inside
            .shade(|[across, down]| colour_at([x.at(across), y.at(1.0 - down)]));
    }

    pub fn line(&mut self, points: impl IntoIterator<Item = Point>, pen: Pen) {
        let placed = Vec::from_iter(points.into_iter().map(|point| self.place(point)));
        self.inside.line(placed, pen);
    }

    pub fn dot(&mut self, centre: Point, radius: f64, colour: Colour) {
        self.inside.dot(self.place(centre), radius, colour);
    }

    /// Puts the panel on the page, with its frame, ticks and the axes' titles. An axis with no
    /// title has no numbers either, as when a neighbour shows them.
    pub fn finish(self, page: &mut Canvas, [x_title, y_title]: [Option<&str>; 2]) {
        let Area { x, y } = self.frame;
        page.paste(&self.inside, self.frame);
        page.outline(self.frame, FRAME);
        let [across, up] = self.ticks();
        for (value, label) in &across {
            let at = x.at(self.view.x.fraction(*value));
            page.line([[at, y.high], [at, y.high + TICK_LENGTH]], FRAME);
            if x_title.is_some() {
                page.text(label, [at, y.high + 14.0], Font::SMALL);
            }
        }
        for (value, label) in &up {
            let at = y.at(1.0 - self.view.y.fraction(*value));
            page.line([[x.low, at], [x.low - TICK_LENGTH, at]], FRAME);
            if y_title.is_some() {
                page.text(label, [x.low - 7.0, at], Font::SMALL.right());
            }
        }
        if let Some(title) = x_title {
            page.text(title, [x.at(0.5), y.high + 33.0], Font::NORMAL);
        }
        if let Some(title) = y_title {
            let at = [x.low - widest(&up).max(24.0) - 21.0, y.at(0.5)];
            page.text(
                title,
                at,
                Font::NORMAL.upwards().fitting(title, y.length() + 30.0),
            );
        }
    }

    fn ticks(&self) -> [Vec<Tick>; 2] {
        let [width, height] = self.frame.size();
        [
            ticks(self.view.x, width / self.tick_spacing[0]),
            ticks(self.view.y, height / self.tick_spacing[1]),
        ]
    }

    fn place(&self, [x, y]: Point) -> Point {
        let [width, height] = self.frame.size();
        [
            width * self.view.x.fraction(x),
            height * (1.0 - self.view.y.fraction(y)),
        ]
    }
}

/// The width of the longest label.
pub(super) fn widest(ticks: &[Tick]) -> f64 {
    let widths = ticks.iter().map(|tick| Font::SMALL.width(&tick.1));
    widths.fold(0.0, f64::max)
}
