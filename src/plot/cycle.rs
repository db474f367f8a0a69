//! A run's cycles: the loads over the last one, and the table of their means.

use super::draw::{Canvas, Interval, Labels, Pen, legend, rounded};
use super::forces::{RIGHT, panel};
use super::results::Results;
use super::style::{self, ABOVE, LEFT, Panels, WIDTH};
use crate::case::ModelKind;
use crate::results::cycles::{CycleMeans, Cycles};
use crate::results::history::{History, Series};

const LOADS: [(&str, &str); 4] = [
    ("thrust", "thrust / ρU²L"),
    ("lift", "lift / ρU²L"),
    ("pivot_moment", "moment about the pivot / ρU²L²"),
    ("input_power", "input power / ρU³L"),
];

/// The models that have a whole cycle so far.
pub struct Cyclic<'a>(Vec<(ModelKind, &'a History, CycleMeans)>);

impl<'a> Cyclic<'a> {
    pub fn of(results: &'a Results) -> Option<Self> {
        let cyclic = results.tables.iter().filter_map(|(model, table)| {
            Some((
                *model,
                table,
                Cycles::of(&results.case, *model, table).ok()?.means?,
            ))
        });
        Some(Self(cyclic.collect())).filter(|found| !found.0.is_empty())
    }

    /// cycle.png: each load over the last whole cycle, and dashed over the one before.
    pub fn figure(&self) -> Canvas {
        let panels = Panels {
            origin: [LEFT, ABOVE],
            size: [(WIDTH - RIGHT) / 2.0 - LEFT - 5.0, 230.0],
            gap: [LEFT + 10.0, 56.0],
            rows: 2,
            columns: 2,
        };
        let mut page = Canvas::for_print(panels.page_size(RIGHT));
        for (index, (load, title)) in LOADS.into_iter().enumerate() {
            let mut curves = Vec::new();
            for (model, table, means) in &self.0 {
                let (pen, last) = (style::pen(*model), means.first_cycle + means.cycles - 1);
                let faint = Pen {
                    dashed: true,
                    width: 0.9,
                    ..pen
                };
                for (cycle, pen) in [(last - 1, faint), (last, pen)] {
                    curves.extend(
                        table
                            .series(load)
                            .map(|load| (over_cycle(&load, means.period, cycle), pen)),
                    );
                }
            }
            let labels = Labels {
                x: Some("share of the cycle"),
                y: Some(title),
            };
            let frame = panels.frame(index / 2, index % 2);
            panel(&mut page, frame, Interval::new(0.0, 1.0), &curves, labels);
        }
        let keys: Vec<_> = self
            .0
            .iter()
            .map(|&(model, ..)| style::key(model))
            .collect();
        legend(&mut page, [LEFT, ABOVE / 2.0], WIDTH, &keys);
        page
    }

    /// Which models have not settled, and why.
    pub fn notes(&self) -> Vec<String> {
        let note = |(model, _, means): &(ModelKind, _, CycleMeans)| {
            Some(format!("{}: {}", model.name(), means.note.as_ref()?))
        };
        self.0.iter().filter_map(note).collect()
    }

    /// A column for each model, under a header.
    pub fn table(&self) -> Vec<Vec<String>> {
        let row = |name: &str, cell: &dyn Fn(ModelKind, &CycleMeans) -> Option<String>| {
            let cells = Vec::from_iter(self.0.iter().map(|(model, _, means)| cell(*model, means)));
            let is_shown = cells.iter().any(Option::is_some);
            let cells = cells.into_iter().map(Option::unwrap_or_default);
            is_shown.then(|| [name.replace('_', " ")].into_iter().chain(cells).collect())
        };
        let mean = |name: &str| {
            row(name, &|_, means| {
                let doubt = means
                    .get(&format!("{name}_uncertainty"))
                    .filter(|&doubt| doubt > 1e-12);
                let doubt = doubt.map(|doubt| format!(" ± {}", rounded(doubt, 2)));
                Some(rounded(means.get(name)?, 4) + &doubt.unwrap_or_default())
            })
        };
        let first = [
            row("", &|model, _| Some(model.name().into())),
            row("period", &|_, means| Some(rounded(means.period, 6))),
            row("cycles averaged", &|_, means| {
                Some(format!(
                    "{} to {}",
                    means.first_cycle,
                    means.first_cycle + means.cycles - 1
                ))
            }),
            row("settled", &|_, means| {
                Some(if means.settled { "yes" } else { "no" }.into())
            }),
        ];
        first
            .into_iter()
            .chain(Cycles::headlines(true).map(mean))
            .flatten()
            .collect()
    }
}

/// The part of a history in a cycle, which counts from 1, against the share of that cycle.
fn over_cycle(history: &Series, period: f64, cycle: usize) -> Series {
    let points = history
        .points()
        .map(|[time, value]| (time / period + 1.0 - cycle as f64, value));
    let (shares, values): (Vec<_>, Vec<_>) = points
        .filter(|(share, _)| (-0.01..=1.01).contains(share))
        .unzip();
    Series::new(&shares, &values)
}
