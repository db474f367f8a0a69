//! `[output]` and `[checkpoint]`: what is written, which has no bearing on the flow.

use std::time::Duration;

use super::section::Section;
use crate::case::reader::Reader;
use crate::case::values;

pub const SECTION: Section = Section::new("output", &["snapshots"]);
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
