//! A white sheet to draw on, measured in points from its top left corner.

use std::collections::BTreeSet;

use tiny_skia::{
    Color, ColorU8, FillRule, LineCap, LineJoin, Paint, Path, PathBuilder, Pixmap, PixmapPaint,
    Rect, Stroke, StrokeDash, Transform,
};

use super::colour::Colour;
use super::{Area, Font, Point};
use crate::error::{Context, Result};

/// Pixels to the point in still figures: over 300 dots an inch at the width of a page.
const PRINT_DENSITY: f64 = 2.0;
/// A figure taller than this has one pixel to the point, to bound its memory.
const TALL: f64 = 4000.0;
/// Coordinates are held within this, so that a wild value cannot overflow the rasteriser.
const FAR: f64 = 1e5;

#[derive(Clone, Copy)]
pub struct Pen {
    pub colour: Colour,
    pub width: f64,
    dashed: bool,
}

impl Pen {
    pub const fn new(colour: Colour, width: f64) -> Self {
        Self {
            colour,
            width,
            dashed: false,
        }
    }

    pub fn dashed(mut self) -> Self {
        self.dashed = true;
        self
    }
}

pub struct Canvas {
    pixels: Pixmap,
    /// Pixels to the point.
    density: f64,
}

impl Canvas {
    pub fn for_print(size: Point) -> Self {
        Self::new(size, if size[1] < TALL { PRINT_DENSITY } else { 1.0 })
    }

    pub fn for_screen(size: Point) -> Self {
        Self::new(size, 1.0)
    }

    fn new(size: Point, density: f64) -> Self {
        let [width, height] = size.map(|side| (side * density).round().max(1.0) as u32);
        let mut pixels = Pixmap::new(width, height).expect("figures have a bounded size");
        pixels.fill(Color::WHITE);
        Self { pixels, density }
    }

    /// A blank canvas to [`paste`](Canvas::paste) over `area`, which clips what is drawn on it.
    pub(super) fn inset(&self, area: Area) -> Self {
        Self::new(area.size(), self.density)
    }

    pub(super) fn paste(&mut self, inset: &Self, area: Area) {
        let [x, y] = [area.x.low, area.y.low].map(|edge| (edge * self.density).round() as i32);
        let (paint, unmoved) = (PixmapPaint::default(), Transform::identity());
        self.pixels
            .draw_pixmap(x, y, inset.pixels.as_ref(), &paint, unmoved, None);
    }

    /// Colours each pixel by its place, given as shares of the width and of the height.
    pub(super) fn shade(&mut self, colour_at: impl Fn(Point) -> Colour) {
        let [width, height] = self.pixel_size();
        for (j, row) in self.pixels.pixels_mut().chunks_mut(width).enumerate() {
            let down = (j as f64 + 0.5) / height as f64;
            for (i, pixel) in row.iter_mut().enumerate() {
                let [r, g, b] = colour_at([(i as f64 + 0.5) / width as f64, down]);
                *pixel = ColorU8::from_rgba(r, g, b, u8::MAX).premultiply();
            }
        }
    }

    pub fn line(&mut self, points: impl IntoIterator<Item = Point>, pen: Pen) {
        let mut path = PathBuilder::new();
        // A column is a pixel wide, or half the pen. All that lies beyond a side counts as one.
        let (low, high) = (-2.0 * pen.width, self.width() + 2.0 * pen.width);
        let step = (0.5 * pen.width).max(1.0 / self.density);
        let column = |x: f64| (x.clamp(low, high) / step).floor();
        for [x, y] in thinned(&Vec::from_iter(points), column).map(narrow) {
            if path.is_empty() {
                path.move_to(x, y);
            } else {
                path.line_to(x, y);
            }
        }
        let Some(path) = path.finish() else { return };
        let width = pen.width as f32;
        // A line too short or too long for dashes is drawn whole.
        let dashes = StrokeDash::new(vec![2.5 * width, 3.0 * width], 0.0).filter(|_| pen.dashed);
        let dashed = dashes.and_then(|dashes| path.dash(&dashes, self.density as f32));
        let path = dashed.unwrap_or(path);
        let stroke = Stroke {
            width,
            line_cap: LineCap::Round,
            line_join: LineJoin::Round,
            ..Stroke::default()
        };
        self.pixels
            .stroke_path(&path, &paint(pen.colour), &stroke, self.scaling(), None);
    }

    pub fn outline(&mut self, Area { x, y }: Area, pen: Pen) {
        let (first, opposite) = ([x.low, y.low], [x.high, y.high]);
        self.line(
            [first, [x.high, y.low], opposite, [x.low, y.high], first],
            pen,
        );
    }

    pub fn rectangle(&mut self, Area { x, y }: Area, colour: Colour) {
        let rectangle = Rect::from_ltrb(x.low as f32, y.low as f32, x.high as f32, y.high as f32);
        self.fill(
            rectangle.map(PathBuilder::from_rect),
            colour,
            self.scaling(),
        );
    }

    pub fn dot(&mut self, centre: Point, radius: f64, colour: Colour) {
        let [x, y] = narrow(centre);
        self.fill(
            PathBuilder::from_circle(x, y, radius as f32),
            colour,
            self.scaling(),
        );
    }

    pub fn text(&mut self, text: &str, at: Point, font: Font) {
        let [x, y] = narrow(at);
        let turn = if font.upwards { -90.0 } else { 0.0 };
        let placing = self.scaling().pre_translate(x, y).pre_rotate(turn);
        self.fill(font.outline(text), font.colour, placing);
    }

    /// In points.
    pub fn width(&self) -> f64 {
        f64::from(self.pixels.width()) / self.density
    }

    pub fn png(&self) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        let mut encoder = png::Encoder::new(&mut bytes, self.pixels.width(), self.pixels.height());
        // The canvas is opaque, so its premultiplied colours are the plain ones.
        encoder.set_color(png::ColorType::Rgba);
        let encode = || {
            encoder.add_text_chunk("Software".into(), crate::storage::figures::MARK.into())?;
            let mut writer = encoder.write_header()?;
            writer.write_image_data(self.pixels.data())?;
            writer.finish()
        };
        encode().context(|| "encoding a PNG".into())?;
        Ok(bytes)
    }

    pub(super) fn pixel_size(&self) -> [usize; 2] {
        [self.pixels.width() as usize, self.pixels.height() as usize]
    }

    /// The pixels, row by row from the top.
    pub(super) fn colours(&self) -> impl Iterator<Item = Colour> + '_ {
        self.pixels
            .pixels()
            .iter()
            .map(|pixel| [pixel.red(), pixel.green(), pixel.blue()])
    }

    fn fill(&mut self, path: Option<Path>, colour: Colour, placing: Transform) {
        if let Some(path) = path {
            self.pixels
                .fill_path(&path, &paint(colour), FillRule::Winding, placing, None);
        }
    }

    fn scaling(&self) -> Transform {
        Transform::from_scale(self.density as f32, self.density as f32)
    }
}

/// Of each run of points in one `column`, the first, the lowest, the highest and the last. A line
/// through these looks like one through all of them.
pub(super) fn thinned(
    points: &[Point],
    column: impl Fn(f64) -> f64,
) -> impl Iterator<Item = Point> {
    let runs = points.chunk_by(move |a, b| column(a[0]) == column(b[0]));
    runs.flat_map(|run| {
        let by_height = |&a: &usize, &b: &usize| run[a][1].total_cmp(&run[b][1]);
        let extremes = [
            (0..run.len()).min_by(by_height),
            (0..run.len()).max_by(by_height),
        ];
        let kept = BTreeSet::from_iter(extremes.into_iter().flatten().chain([0, run.len() - 1]));
        kept.into_iter().map(|index| run[index])
    })
}

fn narrow(point: Point) -> [f32; 2] {
    point.map(|coordinate| coordinate.clamp(-FAR, FAR) as f32)
}

fn paint([r, g, b]: Colour) -> Paint<'static> {
    let mut paint = Paint::default();
    paint.set_color_rgba8(r, g, b, u8::MAX);
    paint
}
