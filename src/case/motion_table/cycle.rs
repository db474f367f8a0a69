//! Closes the table of one cycle, whether or not its last row repeats its first.
//!
//! What a coordinate changes by from end to end is either its gain, which each cycle then adds
//! again, or a mismatch, which is removed.

use std::f64::consts::PI;

use super::columns::Column;
use super::record::{Record, Rules, range};
use super::seam::{self, Seam};
use crate::case::values::rounded;
use crate::motion::noise;

/// The largest mismatch between a cycle's ends, as a part of a column's range.
const TOLERATED: f64 = 0.05;
/// A mismatch under this part of the widest movement is nothing, as in a coordinate that idles.
const NEGLIGIBLE: f64 = 2e-3;

pub struct Closure {
    pub period: f64,
    /// What was kept and what was removed.
    pub notes: Vec<String>,
    /// The columns whose velocity jumps where one cycle meets the next.
    pub kinked: Vec<Column>,
}

/// Makes the last row exactly one period after the first. `gaining` are the coordinates that the
/// user says gain, and `stale` is how out of date each column's last row may be.
pub fn close(
    record: &mut Record,
    gaining: Option<&[&str]>,
    stale: &[f64],
    rules: Rules,
    warnings: &mut Vec<String>,
) -> Result<Closure, String> {
    let Record { times, columns, .. } = record;
    let last = times.len() - 1;
    let is_extended = seam::lacks_last_row(times, columns, rules);
    if is_extended {
        for (_, values) in columns.iter_mut() {
            values.push(seam::next_value(times, values));
        }
        times.push(seam::next_time(times));
        let period = rounded(times[last + 1] - times[0], 9);
        warnings.push(format!(
            "the table's last row does not repeat its first, so the period is taken to be one row longer: {period}"
        ));
    }

    let end = times.len() - 1;
    let mut cycle = Closure {
        period: times[end] - times[0],
        notes: Vec::new(),
        kinked: Vec::new(),
    };
    let widest = columns
        .iter()
        .map(|(column, values)| column.lever() * range(values));
    let negligible = NEGLIGIBLE * widest.fold(0.0, f64::max);
    for ((column, values), &stale) in columns.iter_mut().zip(stale) {
        let (column, name, extent) = (*column, column.coordinate(), range(values).max(1e-9));
        let change = values[end] - values[0];
        let gap = seam::mismatch(column, values, values[end], rules);
        // An extrapolated row is only as good as the table is fine.
        let (stride, extrapolation_error) = match values[..] {
            [.., a, b, c, d, _] if is_extended => ((d - c).abs(), (d - a - 3.0 * (c - b)).abs()),
            _ => (0.0, 0.0),
        };
        let is_small = gap.abs()
            <= (TOLERATED * extent)
                .max(stride / 2.0)
                .max(stale)
                .max(negligible);
        let sigmas = if is_extended { 20.0 } else { 6.0 };
        let scatter = (sigmas * noise(times, values))
            .max(2.0 * extrapolation_error)
            .max(stale)
            .max(negligible);
        let is_kept = match (gaining, column) {
            (Some(names), _) => names.contains(&name),
            _ if rules == Rules::First => false,
            (None, Column::X | Column::Y) => !is_small || gap.abs() > scatter,
            (None, _) => !is_small && column != Column::Speed,
        };

        let seam = Seam::of(times, values);
        let is_one_way = gaining.is_none() && (seam.is_kinked || seam.is_stroke);
        if !is_small && (!is_kept || is_one_way) {
            let cure = match column {
                Column::Speed => String::new(),
                _ => format!("; if each cycle is to add that much, set motion.gain = {name}"),
            };
            let share = 100.0 * gap.abs() / extent;
            return Err(format!(
                "the table is not one cycle: `{}` misses its first value by {share:.0}% of its range{cure}",
                column.word()
            ));
        }
        let removed = if is_kept { 0.0 } else { gap };
        if is_extended || stale > 0.0 {
            values[end] -= removed;
        } else {
            // Spread over the cycle, a slight mismatch makes no spike in the force.
            for (value, time) in values.iter_mut().zip(times.iter()) {
                *value -= removed * (time - times[0]) / cycle.period;
            }
        }

        let show = |amount: f64| match column.angle_unit() {
            Some(_) => format!("{}°", rounded(amount.to_degrees(), 4)),
            None => rounded(amount, 4),
        };
        let gain = change - removed;
        let is_half_turn = name == "angle" && (gain / PI).round() % 2.0 != 0.0;
        if gain.abs() > 1e-9 * extent {
            cycle.notes.push(format!("{name} gains {}", show(gain)));
            if gaining.is_none() && (is_half_turn || (is_kept && gap != 0.0)) {
                warnings.push(format!(
                    "the table's {name} gains {} in each cycle, which is kept; list in motion.gain \
                     the coordinates that are meant to gain, or set it to none",
                    show(gain)
                ));
            }
        }
        if removed.abs() > 1e-9 * extent && !is_extended {
            let what = format!(
                "a mismatch of {} between the ends of {name} is removed",
                show(removed)
            );
            if gaining.is_none() && removed.abs() > negligible {
                warnings.push(format!(
                    "in the table's cycle, {what}; motion.gain lists what is to be kept"
                ));
            }
            cycle.notes.push(what);
        }
        if seam.is_kinked && column != Column::Speed && column.lever() * extent > negligible {
            let [after, before] = seam.velocities;
            let (fault, cause) = match before * after < 0.0 {
                true => ("reverses", "it may hold only half a cycle"),
                false => ("jumps", "it may not hold a whole cycle"),
            };
            warnings.push(format!(
                "the velocity of the table's {name} {fault} at the seam where one cycle meets the next, \
                 from {} to {} per unit of time, which makes a spike in the force: {cause}",
                show(before),
                show(after)
            ));
            cycle.kinked.push(column);
        }
    }
    Ok(cycle)
}
