//! The report's table of means, with the reasons for those that it lacks.

use super::page::{Page, transposed};
use super::results::{Histories, ModelHistory, RunResults};
use super::style::distinct;
use crate::results::cycles::Cycles;

pub fn write(page: &mut Page, results: &RunResults) {
    // All the plates of a model have the same kind of means, over the same time.
    for ModelHistory { model, means, .. } in &results.plates[0].models {
        let none = || format!("no means: {}", means.note().unwrap_or_default());
        let kind = means.heading().unwrap_or_else(none);
        page.paragraph(&format!("{}: {kind}.", model.name()));
    }
    let (mut columns, mut unsettled, mut withheld) = (Vec::new(), Vec::new(), Vec::new());
    for (label, ModelHistory { means, .. }) in results.all().flat_map(labelled) {
        let Some(settled) = means.settled() else {
            continue;
        };
        unsettled.extend(means.note().map(|note| format!("{label}: {note}")));
        withheld.extend(means.withheld().map(|reason| (reason, label.clone())));
        let mut cells = vec![
            (String::new(), label),
            ("settled".into(), if settled { "yes" } else { "no" }.into()),
        ];
        cells.extend(Cycles::headlines(true).map(|name| {
            let mean = means.with_uncertainty(name);
            (
                name.into(),
                mean.map_or(String::new(), |mean| mean.to_string()),
            )
        }));
        columns.push(cells);
    }
    page.warnings(&unsettled);
    page.table(&transposed(&columns));
    let lacking = |(name, reason)| {
        let alike = withheld.iter().filter(|one| one.0 == (name, reason));
        let labels = Vec::from_iter(alike.map(|one| &*one.1)).join("; ");
        (name, format!("({labels}), as {reason}"))
    };
    let notes = Vec::from_iter(
        distinct(withheld.iter().map(|one| one.0))
            .into_iter()
            .map(lacking),
    );
    for why in distinct(notes.iter().map(|note| &note.1)) {
        let names = notes
            .iter()
            .filter(|note| note.1 == *why)
            .map(|note| note.0);
        let names = Vec::from_iter(names).join(", ").replace('_', " ");
        page.note(&format!("No {names} {why}."));
    }
}

fn labelled(plate: &Histories) -> impl Iterator<Item = (String, &ModelHistory)> {
    (plate.models.iter()).map(|one| (plate.label(one.model.name()), one))
}
