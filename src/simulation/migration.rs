//! Brings the state and the force table of an older format up to the present one.
//!
//! A new format adds one entry to [`MIGRATIONS`], which turns the format before into it. An old
//! checkpoint goes through each entry that it has missed, as it is read, and is never rewritten.
//! An entry spells out the arrays of both its formats, so it depends on no live struct.

use ndarray::{arr1, aview_mut1};

use super::{models, plate_view};
use crate::body::Body;
use crate::case::{Case, ModelKind};
use crate::error::Result;
use crate::geometry::coordinates;
use crate::models::{Migrated, Source};
use crate::motion::Kinematics;

struct Migration {
    /// Makes the arrays that are new or have changed.
    state: fn(&Saved, &mut Migrated<'_>) -> Result<()>,
    /// The columns that the force table gained, and what brings a row up to date.
    columns: &'static [&'static str],
    row: fn(&Case, &mut Vec<f64>),
}

/// From format 1 onwards.
const MIGRATIONS: &[Migration] = &[
    Migration {
        state: to_format_2,
        columns: &["thrust", "lift", "pivot_moment", "input_power"],
        row: add_drive_columns,
    },
    Migration {
        state: to_format_3,
        columns: &[],
        row: turn_to_stream,
    },
];

/// The format in which state is saved.
pub const FORMAT: u32 = MIGRATIONS.len() as u32 + 1;

/// What is known of a saved state before its arrays are read.
pub struct Saved<'a> {
    pub format: u32,
    pub case: &'a Case,
    pub kind: ModelKind,
    pub steps: u64,
}

impl Saved<'_> {
    fn missed(&self) -> impl Iterator<Item = &'static Migration> {
        MIGRATIONS
            .iter()
            .skip(self.format.saturating_sub(1) as usize)
    }

    pub fn arrays<'a>(&self, stored: &'a dyn Source) -> Result<Migrated<'a>> {
        let made = Default::default();
        let mut arrays = Migrated { stored, made };
        self.missed()
            .try_for_each(|step| (step.state)(self, &mut arrays))?;
        Ok(arrays)
    }

    /// The columns that its force table lacks.
    pub fn new_columns(&self) -> impl Iterator<Item = &'static str> {
        self.missed().flat_map(|step| step.columns).copied()
    }

    /// Adds them to one of its rows.
    pub fn complete_row(&self, row: &mut Vec<f64>) {
        self.missed().for_each(|step| (step.row)(self.case, row));
    }
}

/// In format 1, time and the plate were functions of the step's number. Format 2 has two arrays:
///
/// - `course`: steps, time, the last three steps' lengths, and then the centre's x, y, angle and
///   their rates after each of them, newest first.
/// - `body`: at 0 the latest step, and at 18 the one before. Each has triples for the pivot's
///   position, velocity and acceleration, the centre's velocity and acceleration in its own axes,
///   and the loads. At 36 are the commands, then whether each is given, the top speed, the top
///   swing, the steps, and the integrals of the loads' size and of the error in predicting them.
fn to_format_2(saved: &Saved, arrays: &mut Migrated<'_>) -> Result<()> {
    let (clock, motion) = (saved.case.clock(saved.kind), saved.case.motion(0));
    let steps = [0, 1, 2].map(|age| saved.steps.saturating_sub(age));
    let time = clock.time_at(saved.steps);
    let mut course = vec![saved.steps as f64, time];
    course.extend(steps.map(|step| step.checked_sub(1).map_or(0.0, |n| clock.length_after(n))));
    for step in steps {
        let Kinematics {
            position: [x, y],
            angle,
            velocity: [u, v],
            angular_velocity,
        } = motion.at(clock.time_at(step));
        course.extend([x, y, angle, u, v, angular_velocity]);
    }
    let (pose, mut body) = (motion.drive.pose(time), [0.0; 47]);
    for first in [0, 18] {
        body[first..first + 6].copy_from_slice([pose.values(), pose.rates()].as_flattened());
    }
    body[42] = motion.at(time).edge_speed();
    make(arrays, "course", &[&course]);
    make(arrays, "body", &[&body]);
    models::migrate(2, saved, arrays)
}

/// Format 3 has several plates, with modes. For one straight plate:
///
/// - `history` is format 2's `course`.
/// - `bodies` has the pivot's position, velocity and acceleration at the last two steps, the
///   commands, whether each is given, the top speed, the top swing, and seven measures of accuracy.
/// - `added_mass` has the loads at the last two steps, the centre's accelerations, and the two
///   integrals.
fn to_format_3(saved: &Saved, arrays: &mut Migrated<'_>) -> Result<()> {
    let (mut course, mut body) = ([0.0; 23], [0.0; 47]);
    arrays.get("course", 0, aview_mut1(&mut course).into_dyn())?;
    arrays.get("body", 0, aview_mut1(&mut body).into_dyn())?;
    make(arrays, "history", &[&course]);
    make(
        arrays,
        "bodies",
        &[&body[..9], &body[18..27], &body[36..44], &[0.0; 7]],
    );
    let added_mass = [15..18, 33..36, 12..15, 30..33, 45..47].map(|part| &body[part]);
    make(arrays, "added_mass", &added_mass);
    models::migrate(3, saved, arrays)
}

fn make(arrays: &mut Migrated<'_>, name: &str, parts: &[&[f64]]) {
    (arrays.made.0).insert(name.into(), arr1(&parts.concat()).into_dyn());
}

fn add_drive_columns(case: &Case, row: &mut Vec<f64>) {
    if let [time, normal, tangential, moment, ..] = row[..] {
        let body = Body::new(&case.plates[0], &case.stream, time);
        let loads = coordinates(3, |i| [tangential, normal, moment][i]);
        row.extend(plate_view::drive_columns(case, &body, &loads));
    }
}

/// Before format 3, lift was along y, and the stream's direction was judged by another rule.
#[expect(clippy::ptr_arg, reason = "other migrations lengthen the row")]
fn turn_to_stream(case: &Case, row: &mut Vec<f64>) {
    let from_end = if case.plates[0].body.is_free() { 10 } else { 4 };
    if let Some(thrust) = row.len().checked_sub(from_end).filter(|&place| place > 10) {
        [row[thrust], row[thrust + 1]] = case.stream.thrust_and_lift([row[4], row[5]]);
    }
}
