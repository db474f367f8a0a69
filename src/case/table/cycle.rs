//! Closes the table of one cycle, whether or not its last row repeats its first.

use std::f64::consts::TAU;

use super::Table;
use super::columns::Column;
use crate::case::values::rounded;

/// The largest mismatch between a cycle's ends, as a part of a column's range.
const TOLERATED: f64 = 0.05;

pub fn range(values: &[f64]) -> f64 {
    let extreme = |pick: fn(f64, f64) -> f64| values.iter().copied().fold(values[0], pick);
    extreme(f64::max) - extreme(f64::min)
}

/// Makes the last row exactly one period after the first, and gives that period.
pub fn close(table: &mut Table, warnings: &mut Vec<String>) -> Result<f64, String> {
    let Table { times, columns } = table;
    let last = times.len() - 1;
    let next_time = times[last] + (times[last] - times[last - 1]);
    let next_value =
        |values: &[f64]| extrapolate(&times[last - 2..], &values[last - 2..], next_time);
    let total_misfit = |end: &dyn Fn(&[f64]) -> f64| -> f64 {
        let misfit = |(column, values): &(Column, Vec<f64>)| {
            relative(gap(*column, values, end(values)), values)
        };
        columns.iter().map(misfit).sum()
    };
    if total_misfit(&next_value) < total_misfit(&|values| values[last]) {
        for (_, values) in columns.iter_mut() {
            values.push(next_value(values));
        }
        times.push(next_time);
        let period = rounded(next_time - times[0], 9);
        warnings.push(format!(
            "the table's last row does not repeat its first, so the period is taken to be one row longer: {period}"
        ));
    }

    let period = times[times.len() - 1] - times[0];
    let is_extended = times.len() > last + 1;
    for (column, values) in columns {
        let gap = gap(*column, values, values[values.len() - 1]);
        // An extrapolated row is only as good as the table is fine.
        let stride = if is_extended {
            (values[last] - values[last - 1]).abs()
        } else {
            0.0
        };
        if relative(gap, values) > TOLERATED.max(relative(stride, values) / 2.0) {
            return Err(format!(
                "the table is not one cycle: `{}` misses its first value by {:.0}% of its range",
                column.word(),
                100.0 * relative(gap, values)
            ));
        }
        if is_extended {
            values[last + 1] -= gap;
            continue;
        }
        // Spread over the cycle, a slight mismatch makes no spike in the force.
        for (value, time) in values.iter_mut().zip(times.iter()) {
            *value -= gap * (time - times[0]) / period;
        }
    }
    Ok(period)
}

/// How far `end` is from closing the cycle. Whole turns and forward flight are no mismatch.
fn gap(column: Column, values: &[f64], end: f64) -> f64 {
    let change = end - values[0];
    match column {
        Column::X if change.abs() > range(values) / 2.0 => 0.0,
        Column::Angle(_) | Column::Alpha(_) => change - TAU * (change / TAU).round(),
        _ => change,
    }
}

fn relative(gap: f64, values: &[f64]) -> f64 {
    gap.abs() / range(values).max(1e-9)
}

/// The parabola through three points, at `time`.
fn extrapolate(t: &[f64], y: &[f64], time: f64) -> f64 {
    let slope = |i: usize| (y[i + 1] - y[i]) / (t[i + 1] - t[i]);
    let bend = (slope(1) - slope(0)) / (t[2] - t[0]);
    y[2] + (time - t[2]) * (slope(1) + (time - t[1]) * bend)
}
