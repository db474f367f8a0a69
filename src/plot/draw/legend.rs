//! Keys to a figure's lines and colours.

use super::axes::{FRAME, TICK_LENGTH, widest};
use super::colour::Colour;
use super::{Area, Canvas, Font, Interval, Pen, Point, Tick};

/// A row of line samples and their names, from `start` rightwards, within `room`.
pub fn legend(page: &mut Canvas, start: Point, room: f64, entries: &[(&str, Pen)]) {
    const SAMPLE: f64 = 26.0;
    const GAP: f64 = 7.0;
    let names: String = entries.iter().map(|entry| entry.0).collect();
    let room = room - entries.len() as f64 * (SAMPLE + 4.0 * GAP);
    let font = Font::NORMAL.left().fitting(&names, room);
    let [mut x, y] = start;
    for &(name, pen) in entries {
        page.line([[x, y], [x + SAMPLE, y]], pen);
        page.text(name, [x + SAMPLE + GAP, y], font);
        x += SAMPLE + font.width(name) + 4.0 * GAP;
    }
}

/// An upright bar of the colours of `range`, with ticks and a title to its right.
pub fn colour_bar(
    page: &mut Canvas,
    bar: Area,
    title: &str,
    range: Interval,
    ticks: &[Tick],
    colour_of: impl Fn(f64) -> Colour,
) {
    let mut inside = page.inset(bar);
    inside.shade(|[_, down]| colour_of(range.at(1.0 - down)));
    page.paste(&inside, bar);
    page.outline(bar, FRAME);
    let edge = bar.x.high;
    for (value, label) in ticks {
        let y = bar.y.at(1.0 - range.fraction(*value));
        page.line([[edge, y], [edge + TICK_LENGTH, y]], FRAME);
        page.text(label, [edge + 7.0, y], Font::SMALL.left());
    }
    let at = [edge + widest(ticks) + 21.0, bar.y.at(0.5)];
    page.text(title, at, Font::NORMAL.upwards());
}
