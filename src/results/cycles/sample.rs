//! A force table's rows, seen from the tunnel frame.

use super::Rows;
use crate::case::Case;
use crate::error::{Error, Result};

/// The columns that are averaged. Only a free plate has the last.
const AVERAGED: [&str; 5] = [
    "thrust",
    "lift",
    "pivot_moment",
    "input_power",
    "damper_power",
];

#[derive(Clone, Copy)]
pub struct Sample {
    pub time: f64,
    /// As [`AVERAGED`].
    pub loads: [f64; 5],
    /// The pivot's position, and how far the stream has carried the fluid: along the stream, then
    /// across it.
    pub pivot: [f64; 2],
    pub carried: [f64; 2],
    /// Each edge's position across the stream.
    pub edges: [f64; 2],
}

pub fn for_each(case: &Case, rows: &dyn Rows, mut visit: impl FnMut(Sample)) -> Result<()> {
    let names = rows.names();
    let find = |name| names.iter().position(|other| *other == name);
    let needed = ["time", "x", "y", "angle", "input_power"].map(find);
    let [Some(time), Some(x), Some(y), Some(angle), Some(_)] = needed else {
        return Err(Error::Input(
            "the force table lacks the columns that cycles need".into(),
        ));
    };
    let (loads, motion) = (AVERAGED.map(find), case.motion(0));
    let turned = |vector| in_stream_axes(case, vector);
    rows.for_each(&mut |row| {
        let carried = motion.stream.carried(row[time]).map(|part| part.re);
        let (sin, cos) = row[angle].to_radians().sin_cos();
        let point = |s: f64| turned([row[x] + carried[0] + s * cos, row[y] + carried[1] + s * sin]);
        visit(Sample {
            time: row[time],
            loads: loads.map(|column| column.map_or(0.0, |column| row[column])),
            pivot: point(motion.drive.pivot - 0.5),
            carried: turned(carried),
            edges: [-0.5, 0.5].map(|edge| point(edge)[1]),
        });
    })
}

fn in_stream_axes(case: &Case, [x, y]: [f64; 2]) -> [f64; 2] {
    let [cos, sin] = case.stream.direction;
    [cos * x + sin * y, cos * y - sin * x]
}

impl Sample {
    /// There is no row for t = 0, so the first one's loads stand for it.
    pub fn taken_back_to_start(self, case: &Case) -> Self {
        let [x, y, _] = case.plates[0].drive.pose(0.0).values();
        Self {
            time: 0.0,
            pivot: in_stream_axes(
                case,
                [
                    x + case.plates[0].body.start[0],
                    y + case.plates[0].body.start[1],
                ],
            ),
            carried: [0.0; 2],
            ..self
        }
    }

    /// On the straight line through this sample and the `next`.
    pub fn towards(&self, next: &Self, time: f64) -> Self {
        fn mix<const N: usize>(a: [f64; N], b: [f64; N], share: f64) -> [f64; N] {
            std::array::from_fn(|i| a[i] + share * (b[i] - a[i]))
        }
        let share = (time - self.time) / (next.time - self.time);
        Self {
            time,
            loads: mix(self.loads, next.loads, share),
            pivot: mix(self.pivot, next.pivot, share),
            carried: mix(self.carried, next.carried, share),
            edges: mix(self.edges, next.edges, share),
        }
    }
}
