//! Loads and coordinates against time.

use super::draw::colour::{INK, LIGHT_GREY};
use super::draw::{Canvas, Interval, Pen, rounded};
use super::panels::{self, Curve, Panel};
use super::results::{Histories, RunResults};
use super::style::{self, title};
use crate::results::comparison::{Comparison, Labelled};

const LOADS: [&str; 3] = ["normal_force", "tangential_force", "moment"];
const COORDINATES: [&str; 3] = ["pivot_x", "pivot_y", "angle"];
/// Wider than a model's, so that it shows from under one that it agrees with.
const OTHER: Pen = Pen::new(LIGHT_GREY, 3.0);

/// One column of each model's history.
pub fn panel(histories: &Histories, column: &str) -> Panel {
    let curves = (histories.0.iter()).filter_map(|(model, history)| {
        Some(Curve::of_model(*model, history.series(column)?.points()))
    });
    Panel::against_time(
        title(column),
        Interval::new(0.0, histories.end()),
        curves.collect(),
    )
}

/// forces.png, once there are rows.
pub fn forces(histories: &Histories) -> Option<Canvas> {
    histories.0.first()?;
    let [normal, tangential, moment] = LOADS.map(|load| panel(histories, load));
    let error = (histories.agreement()).map(|agreement| format!("relative L1 error {agreement}"));
    panels::figure(
        &[
            normal.headed(&error.unwrap_or_default()),
            tangential,
            moment,
        ],
        1,
    )
}

/// Says how far the start of the normal force runs off its axis, if it does.
pub fn note_on_start(histories: &Histories) -> Option<String> {
    let Panel { curves, view, .. } = panel(histories, LOADS[0]);
    let values = curves
        .iter()
        .flat_map(|curve| &curve.points)
        .map(|point| point[1]);
    let outside = values.filter(|&value| !view.y.contains(value));
    let peak = rounded(outside.max_by(|a, b| a.abs().total_cmp(&b.abs()))?, 3);
    Some(format!(
        " The normal force leaves the axis at the start, where it reaches {peak}."
    ))
}

/// coordinates.png, if any is free and there are rows.
pub fn coordinates(results: &RunResults) -> Option<Canvas> {
    results.forces.0.first()?;
    let free = (0..COORDINATES.len()).filter(|&i| results.case.plates[0].body.free[i]);
    panels::figure(
        &Vec::from_iter(free.map(|i| panel(&results.forces, COORDINATES[i]))),
        1,
    )
}

/// A panel for each comparison. `names` say where the two sides are from, unless from one run.
pub fn compared(comparisons: &[Comparison], names: Option<&[String; 2]>) -> Option<Canvas> {
    let curve = |side: &Labelled| Curve {
        name: side.model.map_or("", |model| model.name()).into(),
        pen: side.model.map_or(Pen::new(INK, 1.5), style::pen),
        points: side.series().points().collect(),
    };
    let panel = |comparison: &Comparison| {
        let (first, agreement) = (&comparison.first, comparison.agreement);
        let mut curves = vec![curve(first), curve(&comparison.second)];
        if let Some([ours, theirs]) = names {
            curves[0].name = format!("{ours} {}", curves[0].name);
            (curves[1].name, curves[1].pen) = (theirs.clone(), OTHER);
            curves.reverse();
        }
        let time = agreement
            .span()
            .map(|span| Interval::new(span.from, span.to))?;
        let heading = format!("{}: relative L1 error {agreement}", comparison.title());
        Some(Panel::against_time(title(first.load.name), time, curves).headed(&heading))
    };
    panels::figure(&Vec::from_iter(comparisons.iter().filter_map(panel)), 1)
}
