//! Stroboscopic pictures: the plates at equal intervals of time, coloured by the time.

use super::draw::colour::{self, GREY, WHITE};
use super::draw::{Area, Axes, Canvas, Font, Interval, Pen, Point, colour_bar, ticks};
use super::results::RunResults;
use super::style::{ABOVE, BAR, LEFT, PanelGrid, TIME, WIDTH};
use crate::case::ModelKind;
use crate::geometry::{PlateState, Stations};
use crate::motion::Kinematics;
use crate::results::history::History;

/// Odd, so that a return stroke falls between the exposures of the outward one.
const INTERVALS_IN_A_PERIOD: usize = 21;
const INTERVALS_IF_FREE: usize = 61;
const PATH_POINTS: usize = 2000;

/// A plate's points at any time up to `end`.
struct Trajectory<'a> {
    title: &'a str,
    end: f64,
    points: Box<dyn Fn(f64) -> Vec<Point> + 'a>,
}

/// motion.png. It shows the first period of a periodic motion, the whole of any other, and each
/// model's own path of a free plate.
pub fn figure(results: &RunResults) -> Option<Canvas> {
    let (case, is_free) = (&results.case, results.case.plates[0].body.is_free());
    let period = case.period.filter(|_| !is_free).unwrap_or(f64::INFINITY);
    let trajectory = |(model, history): &(ModelKind, History)| {
        let [x, y, angle] = ["x", "y", "angle"].map(|name| history.series(name));
        let (x, y, angle) = (x?, y?, angle?);
        let geometry = case.plates[0].geometry();
        Some(Trajectory {
            title: if is_free { model.name() } else { "" },
            end: history.span()?.to.min(period),
            points: Box::new(move |time| {
                let frame = Kinematics {
                    position: [x.at(time), y.at(time)],
                    angle: angle.at(time).to_radians(),
                    ..Kinematics::default()
                };
                let plate = PlateState::straight(geometry, frame);
                Stations::outline(geometry).place(&plate).positions.clone()
            }),
        })
    };
    let all = results.forces.0.iter().filter_map(trajectory);
    match is_free {
        true => draw(&Vec::from_iter(all), INTERVALS_IF_FREE),
        false => draw(&Vec::from_iter(all.take(1)), INTERVALS_IN_A_PERIOD),
    }
}

fn draw(trajectories: &[Trajectory], intervals: usize) -> Option<Canvas> {
    let end = trajectories.iter().map(|one| one.end).reduce(f64::max)?;
    let time = Interval::new(0.0, end);
    let colour_of = |t: f64| colour::sequential(0.2 + 0.8 * time.fraction(t));
    let sampled = |one: &Trajectory, count: usize| -> Vec<(f64, Vec<Point>)> {
        let times = (0..=count).map(|i| time.at(i as f64 / count as f64));
        let times = times.filter(|&t| t <= one.end * (1.0 + 1e-3));
        times.map(|t| (t, (one.points)(t))).collect()
    };
    let paths = Vec::from_iter(trajectories.iter().map(|one| sampled(one, PATH_POINTS)));
    let swept = paths
        .iter()
        .flatten()
        .map(|(_, points)| Area::around(points));
    let swept = swept.reduce(Area::union)?;
    let margin = 0.06 * swept.x.length().max(swept.y.length());
    let view = swept.widened(margin).with_aspect(Interval::new(0.5, 3.5));
    let is_wide = view.x.length() > 1.5 * view.y.length();
    let (rows, columns) = if is_wide {
        (paths.len(), 1)
    } else {
        (1, paths.len())
    };
    let grid = PanelGrid {
        origin: [LEFT, ABOVE],
        size: view.fitted([(WIDTH - BAR) / columns as f64 - LEFT, 560.0 / rows as f64]),
        gap: [LEFT, 76.0],
        rows,
        columns,
    };
    let mut page = Canvas::for_print(grid.page_size(BAR));
    for (index, (one, path)) in trajectories.iter().zip(&paths).enumerate() {
        let frame = grid.frame(index % rows, index % columns);
        let mut axes = Axes::new(&page, frame, view).with_even_ticks().with_grid();
        let mut dashes = Pen::new(GREY, 1.0);
        dashes.dashed = true;
        axes.line(path.iter().map(|(_, points)| points[0]), dashes);
        let exposures = sampled(one, intervals);
        for (t, points) in &exposures {
            axes.line(points.clone(), Pen::new(WHITE, 4.2));
            axes.line(points.clone(), Pen::new(colour_of(*t), 2.4));
        }
        for (t, points) in &exposures {
            axes.dot(points[0], 3.6, colour_of(*t));
        }
        axes.finish(&mut page, ["x / L", "y / L"].map(Some));
        let corner = [frame.x.low, frame.y.low - 13.0];
        page.text(one.title, corner, Font::NORMAL.left());
    }
    let ticks = ticks(time, 6.0);
    colour_bar(&mut page, grid.bar(), TIME, time, &ticks, colour_of);
    Some(page)
}
