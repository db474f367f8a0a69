//! Loads against time.

use super::draw::colour::{GREY, INK};
use super::draw::{Area, Axes, Canvas, Font, Interval, Labels, Pen, legend, rounded};
use super::results::Forces;
use super::style::{self, ABOVE, LEFT, NORMAL_FORCE, Panels, TIME, WIDTH};
use crate::results::comparison::{Comparison, Labelled};
use crate::results::history::Series;

/// The start of a run, which has no say in the force axis: this share of it, and at most this time.
const START_SHARE: f64 = 0.03;
const START_TIME: f64 = 0.2;
/// The axis grows by up to this share of its length to show more of the start.
const HEADROOM: f64 = 0.25;
pub const RIGHT: f64 = 20.0;

pub type Curve = (Series, Pen);

/// forces.png: the normal force, and below it the tangential force and the moment.
pub fn figure(forces: &Forces) -> Canvas {
    let main = Area::new([LEFT, ABOVE], [WIDTH - LEFT - RIGHT, 300.0]);
    let lesser = Panels {
        origin: [LEFT, main.y.high + 62.0],
        size: [(WIDTH - RIGHT) / 2.0 - LEFT - 5.0, 190.0],
        gap: [LEFT + 10.0, 0.0],
        rows: 1,
        columns: 2,
    };
    let mut page = Canvas::for_print(lesser.page_size(RIGHT));
    let time = Interval::new(0.0, forces.end());
    let mut draw = |frame, title, load: &str| {
        panel(
            &mut page,
            frame,
            time,
            &curves(forces, load),
            Labels {
                x: Some(TIME),
                y: Some(title),
            },
        );
    };
    draw(main, NORMAL_FORCE, "normal_force");
    draw(
        lesser.frame(0, 0),
        "tangential force / ρU²L",
        "tangential_force",
    );
    draw(lesser.frame(0, 1), "moment / ρU²L²", "moment");

    let entries: Vec<_> = forces
        .0
        .iter()
        .map(|&(model, _)| style::key(model))
        .collect();
    legend(&mut page, [LEFT, ABOVE / 2.0], WIDTH, &entries);
    if let Some(agreement) = forces.agreement() {
        let text = format!("relative L1 error {agreement}");
        page.text(
            &text,
            [main.x.high, ABOVE / 2.0],
            Font::NORMAL.right().fitting(&text, 600.0),
        );
    }
    page
}

/// A panel for each comparison. `names` say where the two sides are from, unless from one run.
pub fn compared(comparisons: &[Comparison], names: Option<&[String; 2]>) -> Canvas {
    let spans: Vec<_> = comparisons
        .iter()
        .filter_map(|c| Some((c, c.agreement.span()?)))
        .collect();
    let panels = Panels {
        origin: [LEFT, 54.0],
        size: [WIDTH - LEFT - RIGHT, 240.0],
        gap: [0.0, 104.0],
        rows: spans.len().max(1),
        columns: 1,
    };
    let mut page = Canvas::for_print(panels.page_size(RIGHT));
    for (row, (comparison, span)) in spans.into_iter().enumerate() {
        let (frame, sides) = (
            panels.frame(row, 0),
            [&comparison.first, &comparison.second],
        );
        let mut pens = sides.map(|side| side.model.map_or(Pen::new(GREY, 1.8), style::pen));
        let model = |side: &Labelled| side.model.map_or("", |model| model.name());
        let mut labels = sides.map(|side| model(side).to_string());
        if let Some(names) = names {
            pens[1] = Pen {
                dashed: true,
                ..Pen::new(INK, 1.3)
            };
            labels.clone_from(names);
        }
        let curves = [0, 1].map(|i| (sides[i].series(), pens[i]));
        let load = comparison.first.load.title();
        let titles = Labels {
            x: Some(TIME),
            y: Some(&load),
        };
        panel(
            &mut page,
            frame,
            Interval::new(span.from, span.to),
            &curves,
            titles,
        );
        let title = format!(
            "{}: relative L1 error {}",
            comparison.title(),
            comparison.agreement
        );
        let room = frame.x.length();
        page.text(
            &title,
            [LEFT, frame.y.low - 38.0],
            Font::TITLE.left().fitting(&title, room),
        );
        legend(
            &mut page,
            [LEFT, frame.y.low - 15.0],
            room,
            &[0, 1].map(|i| (labels[i].as_str(), pens[i])),
        );
    }
    page
}

/// One load of each model, in the model's colour.
pub fn curves(forces: &Forces, load: &str) -> Vec<Curve> {
    (forces.0.iter())
        .filter_map(|(model, history)| Some((history.series(load)?, style::pen(*model))))
        .collect()
}

pub fn panel(page: &mut Canvas, frame: Area, time: Interval, curves: &[Curve], labels: Labels) {
    let view = Area {
        x: time,
        y: load_axis(curves, time),
    };
    let mut axes = Axes::new(page, frame, view).with_grid();
    for (series, pen) in curves {
        axes.line(series.points(), *pen);
    }
    axes.finish(page, labels);
}

/// A range that holds zero and every value but those of an impulsive start, which fall like 1/√t.
fn load_axis(curves: &[Curve], time: Interval) -> Interval {
    let extent = |from: f64| {
        let shown = Interval::new(from, time.high);
        let points = curves.iter().flat_map(|(series, _)| series.points());
        Interval::around(
            points
                .filter(|point| shown.contains(point[0]))
                .map(|point| point[1])
                .chain([0.0]),
        )
    };
    let settled = extent(time.low.max(START_TIME.min(START_SHARE * time.high)));
    let (all, most) = (
        extent(time.low),
        settled.widened(HEADROOM * settled.length()),
    );
    Interval::new(all.low.max(most.low), all.high.min(most.high)).padded(0.05)
}

/// Says how far the start of the normal force runs off its axis, if it does.
pub fn note_on_start(forces: &Forces) -> Option<String> {
    let curves = curves(forces, "normal_force");
    let axis = load_axis(&curves, Interval::new(0.0, forces.end()));
    let values = curves
        .iter()
        .flat_map(|(series, _)| series.values().iter().copied());
    let peak = values
        .filter(|&value| !axis.contains(value))
        .max_by(|a, b| a.abs().total_cmp(&b.abs()))?;
    Some(format!(
        " The normal force leaves the axis at the start, where it reaches {}.",
        rounded(peak, 3)
    ))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_axis_cuts_an_impulsive_start_but_no_later_peak() {
        let times: Vec<f64> = (1..=10_000).map(|step| f64::from(step) * 1e-3).collect();
        let mut values: Vec<f64> = times.iter().map(|t| 1.0 / t.sqrt()).collect();
        values[7000] = -3.0;
        let series = Series::new(&times, &values);
        let axis = load_axis(&[(series, Pen::new(INK, 1.0))], Interval::new(0.0, 10.0));
        assert!(
            axis.contains(-3.0) && axis.contains(2.0) && axis.high < 4.0,
            "{axis:?}"
        );
    }
}
