//! Frames → a looping GIF. All frames share one palette, so that colours do not flicker.

use super::Canvas;
use super::colour::{self, Colour, INK, WHITE};
use crate::error::{Context, Result};

/// Colours are matched to the palette by this many bits of each channel.
const BITS: usize = 6;

pub struct Animation {
    palette: Vec<Colour>,
    /// The nearest entry of the palette, for each colour met so far.
    nearest: Vec<Option<u8>>,
    frames: Vec<gif::Frame<'static>>,
}

impl Animation {
    /// For frames drawn in ink over the colours that `map` gives from −1 to 1.
    pub fn new(map: impl Fn(f64) -> Colour) -> Self {
        let spread = |half: i32| (-half..=half).map(move |i| f64::from(i) / f64::from(half));
        let greys = spread(14).map(|position| colour::mix(WHITE, INK, 0.5 + 0.5 * position));
        let inked = |share| spread(14).map(move |position| (position, share));
        let tints = (spread(84)
            .map(|position| (position, 0.0))
            .chain(inked(0.25))
            .chain(inked(0.55)))
        .map(|(position, share)| colour::mix(map(position), INK, share));
        Self {
            palette: greys.chain(tints).collect(),
            nearest: vec![None; 1 << (3 * BITS)],
            frames: Vec::new(),
        }
    }

    pub fn push(&mut self, canvas: &Canvas, seconds: f64) {
        let [width, height] = canvas.pixel_size().map(|side| side as u16);
        let indices: Vec<u8> = canvas
            .colours()
            .map(|colour| self.index_of(colour))
            .collect();
        let mut frame = gif::Frame::from_indexed_pixels(width, height, indices, None);
        frame.delay = (100.0 * seconds).round() as u16;
        frame.make_lzw_pre_encoded();
        self.frames.push(frame);
    }

    pub fn gif(&self) -> Result<Vec<u8>> {
        let (width, height) = self
            .frames
            .first()
            .map_or((1, 1), |first| (first.width, first.height));
        let encode = || {
            let mut encoder =
                gif::Encoder::new(Vec::new(), width, height, self.palette.as_flattened())?;
            encoder.set_repeat(gif::Repeat::Infinite)?;
            self.frames
                .iter()
                .try_for_each(|frame| encoder.write_lzw_pre_encoded_frame(frame))?;
            encoder.into_inner()
        };
        encode().context(|| "encoding a GIF".into())
    }

    fn index_of(&mut self, colour: Colour) -> u8 {
        let key = colour
            .iter()
            .fold(0, |key, &c| key << BITS | usize::from(c) >> (8 - BITS));
        *self.nearest[key].get_or_insert_with(|| {
            let distance = |entry: Colour| -> u32 {
                (0..3)
                    .map(|i| u32::from(entry[i].abs_diff(colour[i])).pow(2))
                    .sum()
            };
            (0..=u8::MAX)
                .zip(&self.palette)
                .min_by_key(|(_, entry)| distance(**entry))
                .map_or(0, |best| best.0)
        })
    }
}
