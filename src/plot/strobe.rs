//! The plate's path, as if lit by a flash at equal intervals.

use super::draw::colour::{self, Colour, GREY, WHITE};
use super::draw::{Area, Axes, Canvas, Font, Interval, Labels, Pen, Point, colour_bar, ticks};
use super::results::Results;
use super::style::{ABOVE, BAR, LEFT, Panels, TIME, WIDTH};
use crate::motion::Kinematics;

/// Odd, so that a return stroke falls between the flashes of the outward one.
const FLASHES_IN_A_PERIOD: usize = 21;
const FLASHES_IF_FREE: usize = 61;
const PATH_POINTS: usize = 2000;

/// The plate at any time up to `end`.
struct Path<'a> {
    title: &'a str,
    end: f64,
    plate: Box<dyn Fn(f64) -> Kinematics + 'a>,
}

/// motion.png. It shows the first period of a periodic motion, the whole of any other, and each
/// model's own path of a free plate.
pub fn figure(results: &Results) -> Option<Canvas> {
    let case = &results.case;
    if !case.body.is_free() {
        let end = case.period.unwrap_or(f64::INFINITY).min(case.end_time);
        let plate = Box::new(|time| case.motion.at(time));
        return Some(draw(
            &[Path {
                title: "",
                end,
                plate,
            }],
            FLASHES_IN_A_PERIOD,
        ));
    }
    let paths = results.tables.iter().filter_map(|(model, table)| {
        let [x, y, angle] = [
            table.series("x")?,
            table.series("y")?,
            table.series("angle")?,
        ];
        let end = x.span()?.to;
        let plate = Box::new(move |time| Kinematics {
            position: [x.at(time), y.at(time)],
            angle: angle.at(time).to_radians(),
            ..Kinematics::default()
        });
        Some(Path {
            title: model.name(),
            end,
            plate,
        })
    });
    let paths: Vec<_> = paths.collect();
    (!paths.is_empty()).then(|| draw(&paths, FLASHES_IF_FREE))
}

fn draw(paths: &[Path], flashes: usize) -> Canvas {
    let time = Interval::around(paths.iter().map(|path| path.end).chain([0.0]));
    let colour_of = |t: f64| -> Colour { colour::sequential(0.2 + 0.8 * time.fraction(t)) };
    let edges = |path: &Path, count: usize| -> Vec<(f64, [Point; 2])> {
        let instants = (0..=count).map(|i| time.at(i as f64 / count as f64));
        let instants = instants.filter(|&t| t <= path.end * (1.0 + 1e-3));
        instants
            .map(|t| (t, [-0.5, 0.5].map(|s| (path.plate)(t).locate([s, 0.0]))))
            .collect()
    };
    let swept = paths.iter().flat_map(|path| edges(path, PATH_POINTS));
    let swept = Area::around(&Vec::from_iter(swept.flat_map(|(_, edges)| edges)));
    let margin = 0.06 * swept.x.length().max(swept.y.length());
    let view = swept.widened(margin).with_aspect(Interval::new(0.5, 3.5));
    let is_wide = view.x.length() > 1.5 * view.y.length();
    let [rows, columns] = if is_wide {
        [paths.len(), 1]
    } else {
        [1, paths.len()]
    };
    let panels = Panels {
        origin: [LEFT, ABOVE],
        size: view.fitted([(WIDTH - BAR) / columns as f64 - LEFT, 560.0 / rows as f64]),
        gap: [LEFT, 76.0],
        rows,
        columns,
    };
    let mut page = Canvas::for_print(panels.page_size(BAR));
    for (index, path) in paths.iter().enumerate() {
        let frame = panels.frame(index % rows, index % columns);
        let mut axes = Axes::new(&page, frame, view).with_even_ticks().with_grid();
        let dashes = Pen {
            dashed: true,
            ..Pen::new(GREY, 1.0)
        };
        axes.line(
            edges(path, PATH_POINTS).iter().map(|(_, [left, _])| *left),
            dashes,
        );
        for (t, edges) in edges(path, flashes) {
            axes.line(edges, Pen::new(WHITE, 4.2));
            axes.line(edges, Pen::new(colour_of(t), 2.4));
        }
        for (t, [left, _]) in edges(path, flashes) {
            axes.dot(left, 3.6, colour_of(t));
        }
        axes.finish(
            &mut page,
            Labels {
                x: Some("x / L"),
                y: Some("y / L"),
            },
        );
        page.text(
            path.title,
            [frame.x.low, frame.y.low - 13.0],
            Font::NORMAL.left(),
        );
    }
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
