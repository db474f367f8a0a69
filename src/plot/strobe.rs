//! The plate's motion, as if lit by a flash at equal intervals.

use super::draw::colour::{self, Colour, GREY, WHITE};
use super::draw::{Area, Axes, Canvas, Interval, Labels, Pen, Point, colour_bar, ticks};
use super::style::{BAR, LEFT, Panels, TIME, WIDTH};
use crate::case::Case;

/// Odd, so that a return stroke falls between the flashes of the outward one.
const FLASHES: usize = 21;
const PATH_POINTS: usize = 2000;

/// motion.png. It shows the first period of a periodic motion, and the whole of any other.
pub fn figure(case: &Case) -> Canvas {
    let end = case
        .period
        .map_or(case.end_time, |period| case.end_time.min(period));
    let time = Interval::new(0.0, end);
    let instants = |count: usize| (0..=count).map(move |i| time.at(i as f64 / count as f64));
    let place = |t: f64, along: f64| case.motion.at(t).locate([along, 0.0]);
    let colour_of = |t: f64| -> Colour { colour::sequential(0.2 + 0.8 * time.fraction(t)) };

    let swept: Vec<Point> = instants(PATH_POINTS)
        .flat_map(|t| [place(t, -0.5), place(t, 0.5)])
        .collect();
    let swept = Area::around(&swept);
    let margin = 0.06 * swept.x.length().max(swept.y.length());
    let view = swept.widened(margin).with_aspect(Interval::new(0.8, 3.5));
    let panels = Panels {
        origin: [LEFT, 16.0],
        size: view.fitted([WIDTH - LEFT - BAR, 480.0]),
        gap: [0.0; 2],
        rows: 1,
        columns: 1,
    };
    let mut page = Canvas::for_print(panels.page_size(BAR));
    let mut axes = Axes::new(&page, panels.frame(0, 0), view)
        .with_even_ticks()
        .with_grid();
    let path = instants(PATH_POINTS).map(|t| place(t, -0.5));
    axes.line(
        path,
        Pen {
            dashed: true,
            ..Pen::new(GREY, 1.0)
        },
    );
    for t in instants(FLASHES) {
        let edges = [place(t, -0.5), place(t, 0.5)];
        axes.line(edges, Pen::new(WHITE, 4.2));
        axes.line(edges, Pen::new(colour_of(t), 2.4));
    }
    for t in instants(FLASHES) {
        axes.dot(place(t, -0.5), 3.6, colour_of(t));
    }
    axes.finish(
        &mut page,
        Labels {
            x: Some("x / L"),
            y: Some("y / L"),
        },
    );
    colour_bar(
        &mut page,
        panels.bar(),
        TIME,
        time,
        &ticks(time, 6.0),
        colour_of,
    );
    page
}
