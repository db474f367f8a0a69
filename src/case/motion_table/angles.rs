//! A column of angles → β in radians, without the jumps that are not motion.
//!
//! An encoder wraps at a turn. A plate looks the same after half a turn, so a tracker may wrap
//! there, or take one edge for the other for a while. But a plate may also really flip.

use std::f64::consts::{FRAC_PI_6, PI, TAU};

use super::columns::{AngleUnit, Column};
use super::record::{Record, Rules, range};
use crate::import::table::list_lines;
use crate::motion::largest;

/// Each wrap, and the least jump that may be one.
const WRAPS: [(f64, f64); 2] = [(PI, 0.75 * PI), (TAU, PI)];

#[derive(Clone, Copy, PartialEq)]
pub enum Wrap {
    Automatic,
    Off,
    At(f64),
}

pub fn unwrap(record: &mut Record, wrap: Wrap, rules: Rules, warnings: &mut Vec<String>) {
    let Some((column, angles)) = record
        .columns
        .iter_mut()
        .find(|(c, _)| c.angle_unit().is_some())
    else {
        return;
    };
    for angle in angles.iter_mut() {
        if column.angle_unit() != Some(AngleUnit::Radians) {
            *angle = angle.to_radians();
        }
        if let Column::Alpha(_) = column {
            *angle = -*angle;
        }
    }
    match wrap {
        Wrap::Off => return,
        Wrap::At(wrap) => return remove_turns(angles, wrap),
        Wrap::Automatic => {}
    }

    let steps: Vec<_> = angles.windows(2).map(|pair| pair[1] - pair[0]).collect();
    let jumps: Vec<_> = (0..steps.len())
        .filter(|&i| steps[i].abs() > WRAPS[0].1)
        .collect();
    let (extent, are_few) = (range(angles) / 1.001, 2 * jumps.len() <= steps.len());
    let mut removed = vec![0.0; steps.len()];
    for &i in &jumps {
        let mut possible = WRAPS
            .into_iter()
            .filter(|&(_, least)| steps[i].abs() > least);
        let found = match rules {
            Rules::First => WRAPS
                .into_iter()
                .find(|&(wrap, _)| extent <= wrap)
                .filter(|&(_, least)| steps[i].abs() > least),
            Rules::Second => {
                possible.find(|&(wrap, _)| is_wrap(&steps, i, wrap, extent <= wrap, are_few))
            }
        };
        removed[i] = found.map_or(0.0, |(wrap, _)| steps[i] - within(steps[i], wrap));
    }
    let mut offset = 0.0;
    for (angle, removed) in angles[1..].iter_mut().zip(&removed) {
        offset += PI * (removed / PI).round();
        *angle -= offset;
    }

    let readings = [
        (None, "as a real turn between two rows"),
        (Some(0.0), "as a wrap at 360°, and removed"),
        (
            Some(1.0),
            "as a wrap at 180° or a swap of the edges, and removed",
        ),
    ];
    for (parity, reading) in readings {
        let read_so = |&&i: &&usize| {
            parity == (removed[i] != 0.0).then(|| (removed[i] / PI).round().abs() % 2.0)
        };
        let lines: Vec<_> = jumps
            .iter()
            .filter(read_so)
            .map(|&i| record.lines[i + 1])
            .collect();
        if !lines.is_empty() {
            warnings.push(format!(
                "{}: the jump in `{}` on {} is read {reading}; set motion.wrap to 360, 180 or off to say which it is",
                record.name,
                column.word(),
                list_lines(&lines)
            ));
        }
    }
}

/// Makes every step the shortest that whole `wrap`s allow.
pub fn remove_turns(angles: &mut [f64], wrap: f64) {
    for i in 1..angles.len() {
        angles[i] -= wrap * ((angles[i] - angles[i - 1]) / wrap).round();
    }
}

fn within(step: f64, wrap: f64) -> f64 {
    step - wrap * (step / wrap).round()
}

/// Whether step `i`, less whole `wrap`s, carries on the motion of the rows around it. If the angles
/// are not `confined` to one wrap, that motion must be slow and the jumps few.
fn is_wrap(steps: &[f64], i: usize, wrap: f64, confined: bool, are_few: bool) -> bool {
    let near = (i.saturating_sub(2)..steps.len().min(i + 3)).filter(|&j| j != i);
    let near: Vec<_> = near.map(|j| within(steps[j], wrap)).collect();
    let usual = near.iter().sum::<f64>() / near.len() as f64;
    let fastest = largest(&near);
    let left = within(steps[i], wrap);
    // Rows that were typed, such as 0, 0, 180, 180, are exact where measurements never are.
    let is_typed = fastest < 1e-12 && left.abs() < 1e-12;
    let is_in_keeping = (left - usual).abs() <= 2.0 * fastest + 5_f64.to_radians();
    is_in_keeping && !is_typed && (confined || (are_few && fastest < FRAC_PI_6))
}
