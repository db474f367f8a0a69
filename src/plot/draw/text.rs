//! Text as outlines, from fonts built into the program.

use std::sync::LazyLock;

use ab_glyph::{Font as _, FontRef, OutlineCurve};
use tiny_skia::{Path, PathBuilder};

use super::colour::{Colour, INK};

static UPRIGHT: LazyLock<FontRef> = LazyLock::new(|| built_in(dejavu::sans::regular()));
static SLANTED: LazyLock<FontRef> = LazyLock::new(|| built_in(dejavu::sans::oblique()));

/// Letters that stand for quantities, and so are slanted, where they are not part of a word.
const SYMBOLS: &str = "pstxyLUρω";
const UNITS_PER_EM: f64 = 2048.0;
/// Half the height of a capital, in ems.
const MIDLINE: f64 = 0.365;

fn built_in(bytes: &'static [u8]) -> FontRef<'static> {
    FontRef::try_from_slice(bytes).expect("the built-in fonts are sound")
}

/// How a line of text is set. It is placed by a point on its midline.
#[derive(Clone, Copy)]
pub struct Font {
    pub size: f64,
    pub colour: Colour,
    /// The share of the text that lies before the point.
    pub anchor: f64,
    /// Whether it reads from the bottom up.
    pub upwards: bool,
}

impl Font {
    pub const SMALL: Self = Self::sized(12.0);
    pub const NORMAL: Self = Self::sized(14.0);

    const fn sized(size: f64) -> Self {
        Self {
            size,
            colour: INK,
            anchor: 0.5,
            upwards: false,
        }
    }

    pub fn left(self) -> Self {
        Self {
            anchor: 0.0,
            ..self
        }
    }

    pub fn right(self) -> Self {
        Self {
            anchor: 1.0,
            ..self
        }
    }

    pub fn upwards(self) -> Self {
        Self {
            upwards: true,
            ..self
        }
    }

    pub fn coloured(self, colour: Colour) -> Self {
        Self { colour, ..self }
    }

    /// Made smaller, if need be, for `text` to fit in `room`.
    pub fn fitting(self, text: &str, room: f64) -> Self {
        let size = self.size * (room / self.width(text)).min(1.0);
        Self { size, ..self }
    }

    pub fn width(self, text: &str) -> f64 {
        let advances = faces(text).map(|(face, c)| face.h_advance_unscaled(face.glyph_id(c)));
        f64::from(advances.sum::<f32>()) * self.size / UNITS_PER_EM
    }

    /// The outline of `text` about the origin, in points; none if nothing in it shows.
    pub(super) fn outline(self, text: &str) -> Option<Path> {
        let scale = (self.size / UNITS_PER_EM) as f32;
        let baseline = (MIDLINE * self.size) as f32;
        let mut cursor = (-self.anchor * self.width(text)) as f32;
        let mut path = PathBuilder::new();
        for (face, character) in faces(text) {
            let glyph = face.glyph_id(character);
            let place = |p: &ab_glyph::Point| (cursor + scale * p.x, baseline - scale * p.y);
            for curve in face.outline(glyph).iter().flat_map(|glyph| &glyph.curves) {
                // As cubics, a line's controls lie on its ends, and a parabola's 2/3 of the way
                // from its ends to its own control.
                let towards = |end: &ab_glyph::Point, control: &ab_glyph::Point| {
                    ab_glyph::point(
                        (end.x + 2.0 * control.x) / 3.0,
                        (end.y + 2.0 * control.y) / 3.0,
                    )
                };
                let [a, b, c, d] = match curve {
                    OutlineCurve::Line(a, d) => [a, a, d, d].map(place),
                    OutlineCurve::Quad(a, b, d) => {
                        [a, &towards(a, b), &towards(d, b), d].map(place)
                    }
                    OutlineCurve::Cubic(a, b, c, d) => [a, b, c, d].map(place),
                };
                if path.last_point().map(|last| (last.x, last.y)) != Some(a) {
                    path.move_to(a.0, a.1);
                }
                path.cubic_to(b.0, b.1, c.0, c.1, d.0, d.1);
            }
            cursor += scale * face.h_advance_unscaled(glyph);
        }
        path.finish()
    }
}

/// Each character of `text` with the face that it is set in.
fn faces(text: &str) -> impl Iterator<Item = (&'static FontRef<'static>, char)> {
    let in_word = |c: char| c.is_ascii_alphanumeric() || "_.'".contains(c);
    text.char_indices().map(move |(at, c)| {
        let alone =
            !text[..at].ends_with(in_word) && !text[at + c.len_utf8()..].starts_with(in_word);
        let slanted = SYMBOLS.contains(c) && (alone || !c.is_ascii());
        (if slanted { &*SLANTED } else { &*UPRIGHT }, c)
    })
}
