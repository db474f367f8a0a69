//! Stroboscopic pictures: the plates at equal intervals of time, and the paths of their edges.

use super::draw::colour::{self, GREY, WHITE};
use super::draw::{Area, Axes, Canvas, Font, Interval, Pen, Point, colour_bar, rounded, ticks};
use super::results::RunResults;
use super::style::{ABOVE, BAR, LEFT, PanelGrid, SHARE_OF_CYCLE, TIME, WIDTH};
use super::trajectory::Trajectory;

/// Odd, so that a return stroke falls between the exposures of the outward one.
const INTERVALS_IN_A_PERIOD: usize = 21;
const INTERVALS_IF_FREE: usize = 61;
const PATH_INTERVALS: usize = 2000;

/// One panel.
struct Strobe {
    title: String,
    /// A plate's points, and their place on the colour bar.
    exposures: Vec<(f64, Vec<Point>)>,
    /// Of each left edge, and of the right edge of each bent plate.
    paths: Vec<Vec<Point>>,
}

impl Strobe {
    /// `place` gives a plate's points for each value in `range`, or none beyond its history.
    fn new(
        title: String,
        plates: &mut [Trajectory],
        (range, intervals): (Interval, usize),
        place: impl Fn(&mut Trajectory, f64) -> Option<Vec<Point>>,
    ) -> Self {
        let (mut exposures, mut paths) = (Vec::new(), Vec::new());
        let spaced = |count: usize| (0..=count).map(move |i| range.at(i as f64 / count as f64));
        for plate in plates {
            exposures.extend(spaced(intervals).filter_map(|at| Some((at, place(plate, at)?))));
            let shapes = spaced(PATH_INTERVALS).filter_map(|at| place(plate, at));
            let (left, right) = shapes
                .map(|shape| (shape[0], shape[shape.len() - 1]))
                .unzip();
            paths.push(left);
            paths.extend(plate.is_shaped().then_some(right));
        }
        Self {
            title,
            exposures,
            paths,
        }
    }
}

/// motion.png, in the still fluid's frame. It shows the first period of a periodic motion, and the
/// whole of any other.
pub fn motion(results: &RunResults, models: &mut [Vec<Trajectory>]) -> Option<Canvas> {
    let (case, first) = (&results.case, &results.plates[0]);
    let is_free = case.plates.iter().any(|plate| plate.body.is_free());
    let period = case.period.filter(|_| !is_free).unwrap_or(f64::INFINITY);
    let time = Interval::new(0.0, first.end().min(period));
    let intervals = if is_free {
        INTERVALS_IF_FREE
    } else {
        INTERVALS_IN_A_PERIOD
    };
    let mut strobes = Vec::new();
    for (one, plates) in first.models.iter().zip(models) {
        let title = if is_free { one.model.name() } else { "" };
        strobes.push(Strobe::new(
            title.into(),
            plates,
            (time, intervals),
            Trajectory::points,
        ));
    }
    // A prescribed motion is the same in both models.
    strobes.truncate(if is_free { usize::MAX } else { 1 });
    draw(&strobes, TIME, time)
}

/// shape.png, for bent plates and for several: the last cycle, or else the later half of the run.
/// It is in the tunnel frame, less the plates' mean travel over a cycle.
pub fn shape(results: &RunResults, models: &mut [Vec<Trajectory>]) -> Option<Canvas> {
    let (case, first) = (&results.case, &results.plates[0]);
    (case.plates.len() > 1 || case.plates[0].is_shaped()).then_some(())?;
    let (whole, mut strobes) = (Interval::new(0.0, 1.0), Vec::new());
    for (one, plates) in first.models.iter().zip(models) {
        let (cycle, end) = (one.last_cycle(), one.history.span()?.to);
        let time = cycle.unwrap_or(Interval::new(0.5 * end, end));
        let carried = |t: f64| case.stream.carried(t).map(|distance| distance.re);
        let centre = |t: f64, i: usize| {
            let sum: f64 = plates.iter().map(|plate| plate.pivot(t)[i]).sum();
            sum / plates.len() as f64 + carried(t)[i]
        };
        let travel = [0, 1].map(|i| cycle.map_or(0.0, |c| centre(c.high, i) - centre(c.low, i)));
        let place = |plate: &mut Trajectory, share: f64| {
            let [x, y] = [0, 1].map(|i| carried(time.at(share))[i] - share * travel[i]);
            let points = plate.points(time.at(share))?;
            Some(points.iter().map(|at| [at[0] + x, at[1] + y]).collect())
        };
        let [from, to] = [time.low, time.high].map(|t| rounded(t, 4));
        let title = format!("{}, t = {from} to {to}", one.model.name());
        strobes.push(Strobe::new(
            title,
            plates,
            (whole, INTERVALS_IN_A_PERIOD),
            place,
        ));
    }
    let are_cycles = first.models.iter().all(|one| one.last_cycle().is_some());
    draw(
        &strobes,
        if are_cycles {
            SHARE_OF_CYCLE
        } else {
            "share of the time shown"
        },
        whole,
    )
}

/// The colours stand for a quantity with this `title` and `range`.
fn draw(strobes: &[Strobe], title: &str, range: Interval) -> Option<Canvas> {
    let colour_of = |value: f64| colour::sequential(0.2 + 0.8 * range.fraction(value));
    let lines = (strobes.iter()).flat_map(|strobe| {
        strobe
            .exposures
            .iter()
            .map(|one| &one.1)
            .chain(&strobe.paths)
    });
    let areas = lines
        .filter(|line| !line.is_empty())
        .map(|line| Area::around(line));
    let swept = areas.reduce(Area::union)?;
    let margin = 0.06 * swept.x.length().max(swept.y.length());
    let view = swept.widened(margin).with_aspect(Interval::new(0.5, 3.5));
    let (rows, columns) = match view.x.length() > 1.5 * view.y.length() {
        true => (strobes.len(), 1),
        false => (1, strobes.len()),
    };
    let grid = PanelGrid {
        origin: [LEFT, ABOVE],
        size: view.fitted([(WIDTH - BAR) / columns as f64 - LEFT, 560.0 / rows as f64]),
        gap: [LEFT, 76.0],
        rows,
        columns,
    };
    let mut page = Canvas::for_print(grid.page_size(BAR));
    for (index, strobe) in strobes.iter().enumerate() {
        let frame = grid.frame(index % rows, index % columns);
        let mut axes = Axes::new(&page, frame, view).with_even_ticks().with_grid();
        for (value, points) in &strobe.exposures {
            axes.line(points.clone(), Pen::new(WHITE, 3.6));
            axes.line(points.clone(), Pen::new(colour_of(*value), 2.4));
        }
        for path in &strobe.paths {
            axes.line(path.clone(), Pen::new(GREY, 1.0).dashed());
        }
        for (value, points) in &strobe.exposures {
            axes.dot(points[0], 3.6, colour_of(*value));
        }
        axes.finish(&mut page, ["x / L", "y / L"].map(Some));
        let corner = [frame.x.low, frame.y.low - 13.0];
        page.text(&strobe.title, corner, Font::NORMAL.left());
    }
    let ticks = ticks(range, 6.0);
    colour_bar(&mut page, grid.bar(), title, range, &ticks, colour_of);
    Some(page)
}
