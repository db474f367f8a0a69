//! `[output]` and `[checkpoint]`: what is written, which has no bearing on the flow.

use std::time::Duration;

use super::section::Section;
use crate::case::reader::Reader;
use crate::case::values::{self, Constants, Parsed, Spell};

pub const SECTION: Section = Section {
    inherited: &["probes"],
    ..Section::new("output", &["snapshots", "probes"])
};
pub const CHECKPOINT: Section = Section::new("checkpoint", &["interval", "wall_interval", "keep"]);

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct CheckpointSettings {
    /// Simulated time between checkpoints, if any is asked for.
    pub interval: Option<f64>,
    pub wall_interval: Duration,
    pub keep: usize,
}

pub fn snapshots(reader: &mut Reader) -> Option<usize> {
    reader.count("output.snapshots", 12, 0..=100_000)
}

pub fn probes(reader: &mut Reader) -> Option<Vec<[f64; 2]>> {
    reader.evaluate("output.probes", Some(Vec::new()), points)
}

/// Points as `(1, 0) (2, 0.5)`.
fn points(text: &str, constants: &Constants) -> Parsed<Vec<[f64; 2]>> {
    const MOST: usize = 1000;
    const FORM: &str = "expected points such as (1, 0) (2, 0.5)";
    let (mut points, mut depth, mut cuts) = (Vec::new(), 0, Vec::new());
    for (at, mark) in text
        .char_indices()
        .filter(|_| !text.eq_ignore_ascii_case("none"))
    {
        match (mark, depth) {
            ('(', 0) | (',' | ')', 1) => cuts.push(at),
            (_, 0) if !mark.is_whitespace() && mark != ',' => return Err(FORM.into()),
            _ => {}
        }
        depth += i32::from(mark == '(') - i32::from(mark == ')');
        if (mark, depth) == (')', 0) {
            let [open, comma, close] = std::mem::take(&mut cuts).try_into().map_err(|_| FORM)?;
            let number = |text| values::number(text, constants, &(-1e6..=1e6));
            points.push([
                number(&text[open + 1..comma])?,
                number(&text[comma + 1..close])?,
            ]);
        }
    }
    match (depth, points.len()) {
        (0, ..=MOST) => Ok(points),
        (0, _) => Err(format!("the limit is {MOST} points")),
        _ => Err(FORM.into()),
    }
}

impl Spell for Vec<[f64; 2]> {
    fn spell(&self) -> String {
        let points = self
            .iter()
            .map(|[x, y]| format!("({}, {})", x.spell(), y.spell()));
        points
            .reduce(|a, b| format!("{a} {b}"))
            .unwrap_or("none".into())
    }
}

pub fn checkpoint(reader: &mut Reader) -> Option<CheckpointSettings> {
    let interval = reader.number("checkpoint.interval", 0.0, 0.0..=1e9);
    let ten_minutes = Some(Duration::from_secs(600));
    let wall_interval = reader.read("checkpoint.wall_interval", ten_minutes, values::duration);
    let keep = reader.count("checkpoint.keep", 2, 1..=1_000_000);
    Some(CheckpointSettings {
        interval: Some(interval?).filter(|&interval| interval > 0.0),
        wall_interval: wall_interval?,
        keep: keep?,
    })
}
