//! Loads and coordinates against time.

use super::draw::colour::{INK, LIGHT_GREY};
use super::draw::{Canvas, Interval, Pen, rounded};
use super::panels::{self, Curve, Panel};
use super::results::{Histories, ModelHistory, RunResults, SUMMED};
use super::style::{self, title};
use crate::results::comparison::{Comparison, Labelled};

const LOADS: [&str; 3] = ["normal_force", "tangential_force", "moment"];
const COORDINATES: [&str; 3] = ["pivot_x", "pivot_y", "angle"];
const EDGES: [[&str; 2]; 2] = [["left_x", "left_y"], ["right_x", "right_y"]];
/// Wider than a model's, so that it shows from under one that it agrees with.
const OTHER: Pen = Pen::new(LIGHT_GREY, 3.0);

/// One column of each model's history, under the plate's name.
pub fn panel(histories: &Histories, column: &str) -> Panel {
    let curve = |one: &ModelHistory| {
        Some(Curve::of_model(
            one.model,
            one.history.series(column)?.points(),
        ))
    };
    let curves = histories.models.iter().filter_map(curve).collect();
    let time = Interval::new(0.0, histories.end());
    Panel::against_time(title(column), time, curves).headed(&histories.name)
}

/// forces.png, once there are rows. Several plates have a row of panels each, over the total's.
pub fn forces(results: &RunResults) -> Option<Canvas> {
    results.plates[0].models.first()?;
    let mut panels = Vec::new();
    for plate in &results.plates {
        let [normal, tangential, moment] = LOADS.map(|load| panel(plate, load));
        let error = plate
            .agreement()
            .map(|agreement| format!("relative L1 error {agreement}"));
        panels.extend([
            normal.headed(&error.unwrap_or_default()),
            tangential,
            moment,
        ]);
    }
    panels.extend(
        results
            .total
            .iter()
            .flat_map(|total| SUMMED.map(|load| panel(total, load))),
    );
    panels::figure(&panels, if results.total.is_some() { 3 } else { 1 })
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
    let of = if histories.name.is_empty() {
        String::new()
    } else {
        format!(" of {}", histories.name)
    };
    Some(format!(
        " The normal force{of} leaves the axis at the start, where it reaches {peak}."
    ))
}

/// coordinates.png: the free coordinates of the pivots, and how the edges of bent plates move across
/// the stream.
pub fn coordinates(results: &RunResults) -> Option<Canvas> {
    let (case, first) = (&results.case, &results.plates[0]);
    first.models.first()?;
    let across = usize::from(case.stream.direction[0].abs() >= case.stream.direction[1].abs());
    let mut panels = Vec::new();
    for (index, (plate, histories)) in case.plates.iter().zip(&results.plates).enumerate() {
        for i in (0..3).filter(|&i| plate.body.free[i]) {
            let mut own = panel(histories, COORDINATES[i]);
            // Of plates that travel together, it is the spacing that tells.
            if index > 0 && i < 2 && case.plates[0].body.free[i] {
                subtract(&mut own, &panel(first, COORDINATES[i]));
            }
            panels.push(own.fitted());
        }
        let moves = [plate.drive.pivot > 0.0, plate.drive.pivot < 1.0];
        let edges = (0..2).filter(|&side| plate.is_shaped() && moves[side]);
        panels.extend(edges.map(|side| panel(histories, EDGES[side][across]).fitted()));
    }
    panels::figure(&panels, if panels.len() > 4 { 2 } else { 1 })
}

fn subtract(panel: &mut Panel, first: &Panel) {
    for (curve, first) in panel.curves.iter_mut().zip(&first.curves) {
        let pairs = curve.points.iter().zip(&first.points);
        curve.points = pairs
            .map(|(own, first)| [own[0], own[1] - first[1]])
            .collect();
    }
    panel.heading[0] += " less first";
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
