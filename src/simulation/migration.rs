//! Brings the state and the force table of an older format up to the present one.
//!
//! A new format adds one entry to [`MIGRATIONS`], which turns the format before into it. An old
//! checkpoint goes through each entry that it has missed, as it is read, and is never rewritten.

use super::state::{BODY, COURSE};
use super::{models, record};
use crate::body::Body;
use crate::case::{Case, ModelKind};
use crate::error::Result;
use crate::models::{Loads, Migrated, Sink, Slab, Source, StepHistory};
use crate::parallel::Team;

struct Migration {
    /// Makes the arrays that are new or have changed.
    state: fn(&Saved, &mut Migrated<'_>) -> Result<()>,
    /// The columns that the force table gained, and what adds them to a row.
    columns: &'static [&'static str],
    row: fn(&Case, &mut Vec<f64>),
}

/// From format 1 onwards.
const MIGRATIONS: &[Migration] = &[Migration {
    state: add_course_and_body,
    columns: &record::OF_DRIVE,
    row: add_drive_columns,
}];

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

/// In format 1, time and the plate were functions of the step's number.
fn add_course_and_body(saved: &Saved, arrays: &mut Migrated<'_>) -> Result<()> {
    let (case, clock) = (saved.case, saved.case.clock(saved.kind));
    let course = StepHistory::after(saved.steps, |step| {
        let time = clock.time_at(step);
        (
            time,
            clock.length_after(step.saturating_sub(1)),
            case.motion.at(time),
        )
    });
    let body = Body::new(case.body, case.motion.clone(), course.time);
    (arrays.made).put(Slab::of_record(COURSE, "", &course, &Team::solo()))?;
    (arrays.made).put(Slab::of_record(BODY, "", &body.state, &Team::solo()))?;
    models::migrate_from_format_1(saved.kind, case, arrays)
}

fn add_drive_columns(case: &Case, row: &mut Vec<f64>) {
    if let [time, normal, tangential, moment, ..] = row[..] {
        let mut body = Body::new(case.body, case.motion.clone(), time);
        body.feel(
            Loads {
                normal,
                tangential,
                moment,
            },
            0.0,
        );
        row.extend(record::drive_columns(case, &body, time));
    }
}
