//! The tracked positions of the two edges → the plate's place and angle.

use super::columns::{AngleUnit, Column};
use super::record::Record;
use crate::case::values::rounded;
use crate::import::table::list_lines;
use crate::motion::median;

/// How far from one chord apart the edges may be without remark, as a rule and in any one row.
const USUAL_SLACK: f64 = 0.05;
const ROW_SLACK: f64 = 0.2;

type Columns = [(Column, Vec<f64>)];

/// The left edge and the right edge in each row, if the table has them.
pub fn of(columns: &Columns) -> Option<Vec<[[f64; 2]; 2]>> {
    let [.., (Column::Edge(_), xl), (_, yl), (_, xr), (_, yr)] = columns else {
        return None;
    };
    Some(
        (0..xl.len())
            .map(|i| [[xl[i], yl[i]], [xr[i], yr[i]]])
            .collect(),
    )
}

fn distance(&[left, right]: &[[f64; 2]; 2]) -> f64 {
    (right[0] - left[0]).hypot(right[1] - left[1])
}

/// Takes the distance between the edges as the `chord`, and says so unless it is that already.
pub fn scale_to_one_chord(columns: &mut Columns, chord: f64) -> Result<Option<String>, String> {
    let apart = of(columns).map_or(chord, |rows| median(rows.iter().map(distance)));
    if apart < 1e-9 {
        return Err("the two edges are in the same place".into());
    }
    if (apart / chord - 1.0).abs() <= USUAL_SLACK {
        return Ok(None);
    }
    let edges = columns
        .iter_mut()
        .filter(|(column, _)| matches!(column, Column::Edge(_)));
    edges
        .flat_map(|(_, values)| values)
        .for_each(|value| *value /= apart / chord);
    Ok(Some(format!(
        "the edges are {} apart, which is taken as one chord",
        rounded(apart, 4)
    )))
}

/// Replaces the edges by the centre's `x` and `y` and the angle, and says whether there were any.
pub fn to_centre(record: &mut Record, warnings: &mut Vec<String>) -> bool {
    let Some(rows) = of(&record.columns) else {
        return false;
    };
    let mut warn = |text: String| warnings.push(format!("{}: {text}", record.name));
    let apart = median(rows.iter().map(distance));
    if (apart / record.chord - 1.0).abs() > USUAL_SLACK {
        warn(format!(
            "the edges are {} chords apart, so check [units]; the plate is centred between them",
            rounded(apart / record.chord, 3)
        ));
    }
    let is_outlier = |&(row, _): &(_, _)| (distance(row) / apart - 1.0).abs() > ROW_SLACK;
    let outliers: Vec<_> = rows
        .iter()
        .zip(record.lines.iter().copied())
        .filter(is_outlier)
        .map(|(_, line)| line)
        .collect();
    if !outliers.is_empty() {
        warn(format!(
            "the distance between the edges is out by over a fifth on {}: the tracking may have lost one",
            list_lines(&outliers)
        ));
    }
    if rows.iter().all(|[left, right]| right[0] < left[0]) {
        warn(
            "the left edge is always to the right of the other, and a stream blows towards +x; \
              to mirror the motion, write `-x_left` and `-x_right` in motion.columns"
                .into(),
        );
    }

    let centre = |k: usize| rows.iter().map(|[l, r]| (l[k] + r[k]) / 2.0).collect();
    let mut angles: Vec<f64> = rows
        .iter()
        .map(|[l, r]| (r[1] - l[1]).atan2(r[0] - l[0]))
        .collect();
    super::angles::remove_turns(&mut angles, std::f64::consts::TAU);
    record
        .columns
        .retain(|(column, _)| *column == Column::Speed);
    let angle = Column::Angle(AngleUnit::Radians);
    record.columns.splice(
        ..0,
        [
            (Column::X, centre(0)),
            (Column::Y, centre(1)),
            (angle, angles),
        ],
    );
    true
}

/// Moves what [`to_centre`] gave by the `arm` from the centre to the pivot, once any swap of the
/// edges has left the angle.
pub fn to_pivot(columns: &mut Columns, arm: f64) {
    if let [(_, x), (_, y), (_, angles), ..] = columns {
        for ((x, y), angle) in x.iter_mut().zip(y).zip(angles) {
            *x += arm * angle.cos();
            *y += arm * angle.sin();
        }
    }
}
