//! A small drawing kit that knows nothing of plates: colours, text, axes and image formats.

mod animation;
mod axes;
mod canvas;
pub mod colour;
mod geometry;
mod legend;
#[cfg(test)]
mod tests;
mod text;
mod ticks;

pub use animation::Animation;
pub use axes::Axes;
pub use canvas::{Canvas, Pen};
pub use geometry::{Area, Interval, Point};
pub use legend::{colour_bar, legend};
pub use text::Font;
pub use ticks::{Tick, rounded, ticks};
