//! A run's cycles: the loads over the last one, and the table of their means.

use super::draw::{Canvas, Interval, rounded};
use super::page::transposed;
use super::panels::{self, Curve, Panel};
use super::results::RunResults;
use super::style::title;
use crate::case::ModelKind;
use crate::results::cycles::{Analysis, Averages, CycleMeans};
use crate::results::history::History;

const LOADS: [&str; 4] = ["thrust", "lift", "pivot_moment", "input_power"];

/// The models that have a whole cycle so far.
pub struct Cyclic<'a>(Vec<(ModelKind, &'a History, CycleMeans)>);

impl<'a> Cyclic<'a> {
    pub fn of(results: &'a RunResults) -> Option<Self> {
        let cyclic = results.forces.0.iter().filter_map(|(model, history)| {
            let analysis = Analysis::of(&results.case, *model, history.span()?.to, &[history]);
            let means = analysis.ok()?.plates.remove(0).means?;
            Some((*model, history, means))
        });
        Some(Self(cyclic.collect())).filter(|found| !found.0.is_empty())
    }

    /// cycle.png: each load over the last whole cycle, and dashed over the one before.
    pub fn figure(&self) -> Option<Canvas> {
        let (cycle, shown) = (Interval::new(0.0, 1.0), Interval::new(-0.01, 1.01));
        let panel = |load: &str| {
            let mut curves = Vec::new();
            for (model, history, means) in &self.0 {
                let series = history.series(load).unwrap_or_default();
                let [last, mut before] = [2.0, 3.0].map(|back| {
                    let start = (means.first_cycle + means.cycles) as f64 - back;
                    let points = series.points().map(|[t, f]| [t / means.period - start, f]);
                    Curve::of_model(*model, points.filter(|point| shown.contains(point[0])))
                });
                (before.pen.dashed, before.pen.width) = (true, 0.9);
                curves.extend([last, before]);
            }
            Panel::new(
                ["share of the cycle".into(), title(load)],
                cycle,
                cycle,
                curves,
            )
        };
        panels::figure(&LOADS.map(panel), 2)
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
        let column = |(model, _, means): &(ModelKind, _, CycleMeans)| {
            let (first, last) = (means.first_cycle, means.first_cycle + means.cycles - 1);
            let mut cells = vec![
                (String::new(), model.name().into()),
                ("period".into(), rounded(means.period, 6)),
                ("cycles averaged".into(), format!("{first} to {last}")),
                (
                    "settled".into(),
                    if means.settled { "yes" } else { "no" }.into(),
                ),
            ];
            let averages = Averages {
                cycle_means: Some(means.clone()),
                ..Averages::default()
            };
            for (name, mean) in averages.headlines() {
                cells.push((name.replace('_', " "), mean.to_string()));
            }
            cells
        };
        transposed(&Vec::from_iter(self.0.iter().map(column)))
    }
}
