//! The loads over the last cycle.

use super::draw::{Canvas, Interval, Pen};
use super::panels::{self, Curve, Panel};
use super::results::{Histories, RunResults};
use super::style::{SHARE_OF_CYCLE, title};

const LOADS: [&str; 4] = ["thrust", "lift", "pivot_moment", "input_power"];

/// cycle.png, once there is a whole cycle. Several plates have a row of panels each.
pub fn figure(results: &RunResults) -> Option<Canvas> {
    let panels = results
        .all()
        .flat_map(|plate| LOADS.map(|load| panel(plate, load)));
    let columns = if results.total.is_some() { 4 } else { 2 };
    panels::figure(&Vec::from_iter(panels.flatten()), columns)
}

/// A load over the last whole cycle, and dashed over the one before.
fn panel(histories: &Histories, load: &str) -> Option<Panel> {
    let (whole, shown) = (Interval::new(0.0, 1.0), Interval::new(-0.01, 1.01));
    let mut curves = Vec::new();
    for one in &histories.models {
        let Some((cycle, series)) = one.last_cycle().zip(one.history.series(load)) else {
            continue;
        };
        let [last, mut before] = [0.0, 1.0].map(|back| {
            let points = series.points().map(|[t, f]| [cycle.fraction(t) + back, f]);
            Curve::of_model(one.model, points.filter(|point| shown.contains(point[0])))
        });
        before.pen = Pen::new(last.pen.colour, 0.9).dashed();
        curves.extend([last, before]);
    }
    curves.first()?;
    let titles = [SHARE_OF_CYCLE.into(), title(load)];
    Some(Panel::new(titles, whole, whole, curves).headed(&histories.name))
}
