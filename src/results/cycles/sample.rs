//! The plates' rows as the means need them: in the stream's axes, with any towing taken as stream.

use std::array::from_fn;

use super::Rows;
use super::towing::{Towing, is_unrestrained};
use crate::case::Case;
use crate::error::{Error, Result};
use crate::geometry::{PlateGeometry, PlateState, Stations, Vector, minus};
use crate::motion::{Drive, Kinematics};

/// The places in [`Sample::loads`].
pub const THRUST: usize = 0;
pub const LIFT: usize = 1;
pub const MOMENT: usize = 2;
pub const INPUT: usize = 3;
pub const DAMPED: usize = 4;

const NEEDED: [&str; 8] = [
    "time",
    "x",
    "y",
    "angle",
    "force_x",
    "force_y",
    "pivot_moment",
    "input_power",
];
const EDGES: [&str; 4] = ["left_x", "left_y", "right_x", "right_y"];

/// One plate at one time. A vector's parts are along the stream's direction and across it, in the
/// tunnel frame, or in one that is towed with the plates.
#[derive(Clone, Copy)]
pub struct Sample {
    pub time: f64,
    pub loads: [f64; 5],
    /// The stream's velocity, and how far it has carried the fluid.
    pub stream: Vector,
    pub carried: Vector,
    pub pivot: Vector,
    /// The pivot's position in the coordinates that nothing holds: free, and without a spring.
    pub unrestrained: Vector,
    /// The left edge, the right edge, and the point of the plate that is nearest its pivot.
    pub points: [Vector; 3],
    /// As [`Towing::is_ambiguous`] and [`Towing::moves_mass`].
    pub is_towed_unevenly: bool,
    pub has_towed_mass: bool,
}

/// Whether the table has the columns for any means. Those of format 1 have not.
pub fn is_complete(rows: &dyn Rows) -> bool {
    NEEDED.iter().all(|name| rows.names().contains(name))
}

/// Whether the table is that of a plate that bends.
pub fn has_edges(rows: &dyn Rows) -> bool {
    rows.names().contains(&EDGES[0])
}

/// Hands over every plate's sample at each time that all the `tables` have, from t = 0.
pub fn for_each(
    case: &Case,
    towing: &Towing,
    tables: &[&dyn Rows],
    mut visit: impl FnMut(&[Sample]),
) -> Result<()> {
    let open = |plate| Sampler::new(case, towing, plate, tables[plate]);
    let mut samplers: Vec<_> = (0..tables.len()).map(open).collect::<Result<_>>()?;
    let mut rows: Vec<_> = (tables.iter().map(|table| table.rows())).collect::<Result<_>>()?;
    let (mut samples, mut is_first) = (Vec::new(), true);
    loop {
        samples.clear();
        for (sampler, rows) in samplers.iter_mut().zip(&mut rows) {
            match rows.next() {
                Some(row) => samples.push(sampler.of_row(&row?)),
                None => return Ok(()),
            }
        }
        if std::mem::take(&mut is_first) {
            let starts = (samplers.iter().zip(&samples)).map(|(one, first)| one.at_start(first));
            visit(&Vec::from_iter(starts));
        }
        visit(&samples);
    }
}

/// Turns one plate's rows into samples.
struct Sampler<'a> {
    case: &'a Case,
    towing: &'a Towing<'a>,
    plate: usize,
    /// The places in a row of [`NEEDED`], of the dampers' power and of [`EDGES`].
    needed: [usize; 8],
    damped: Option<usize>,
    edges: Option<[usize; 4]>,
    /// [`Sample::points`] and the pivot, on the straight plate that a row's x, y and angle place.
    geometry: PlateGeometry,
    stations: Stations,
}

impl<'a> Sampler<'a> {
    fn new(case: &'a Case, towing: &'a Towing, plate: usize, rows: &dyn Rows) -> Result<Self> {
        fn places<const N: usize>(names: &[&str], wanted: [&str; N]) -> Option<[usize; N]> {
            let place = |name| names.iter().position(|other| *other == name);
            Vec::from_iter(wanted.into_iter().filter_map(place))
                .try_into()
                .ok()
        }
        let names = rows.names();
        let lacking = || Error::Input("the force table lacks the columns that means need".into());
        let Drive { chord, pivot, .. } = case.plates[plate].drive;
        let geometry = PlateGeometry::new(chord, pivot, 0);
        Ok(Self {
            needed: places(&names, NEEDED).ok_or_else(lacking)?,
            damped: places(&names, ["damper_power"]).map(|[place]| place),
            edges: places(&names, EDGES),
            stations: Stations::new(geometry, [0.0, 1.0, pivot.clamp(0.0, 1.0), pivot]),
            geometry,
            case,
            towing,
            plate,
        })
    }

    fn of_row(&mut self, row: &[f64]) -> Sample {
        let [time, x, y, angle, force_x, force_y, moment, input] = self.needed.map(|i| row[i]);
        let carried = self.case.stream.carried(time);
        let frame = Kinematics {
            position: [x + carried[0].re, y + carried[1].re],
            angle: angle.to_radians(),
            ..Kinematics::default()
        };
        let placed = (self.stations).place(&PlateState::straight(self.geometry, frame));
        let mut points = from_fn(|i| placed.positions[i]);
        if let Some([left_x, left_y, right_x, right_y]) = self.edges.map(|at| at.map(|i| row[i])) {
            [points[0], points[1]] = [[left_x, left_y], [right_x, right_y]];
        }
        // What tows the plate works against the fluid's force and the weight.
        let resistance = [-force_x, self.case.plates[self.plate].body.weight - force_y];
        let stroke = input - self.towing.power(self.plate, time, resistance);
        let [thrust, lift] = self.case.stream.thrust_and_lift([force_x, force_y]);
        let damped = self.damped.map_or(0.0, |i| row[i]);
        self.sample(time, [thrust, lift, moment, stroke, damped], points)
    }

    /// There is no row for t = 0, so the loads and the shape of the `first` stand for it.
    fn at_start(&self, first: &Sample) -> Sample {
        let plate = &self.case.plates[self.plate];
        let pose = plate.drive.pose(0.0).values();
        let pivot = from_fn(|i| pose[i] + plate.body.start[i]);
        Sample {
            points: first.points,
            ..self.sample(0.0, first.loads, [pivot; 4])
        }
    }

    fn sample(&self, time: f64, loads: [f64; 5], [points @ .., pivot]: [Vector; 4]) -> Sample {
        let (carried, body) = (
            self.case.stream.carried(time),
            &self.case.plates[self.plate].body,
        );
        let [towed, towing_velocity] = self.towing.at(time);
        let turned = |vector| {
            let [against, across] = self.case.stream.thrust_and_lift(vector);
            [-against, across]
        };
        let seen = |point| turned(minus(point, towed));
        Sample {
            time,
            loads,
            stream: turned(minus(carried.map(|part| part.eps), towing_velocity)),
            carried: seen(carried.map(|part| part.re)),
            pivot: seen(pivot),
            unrestrained: turned(from_fn(|i| {
                f64::from(is_unrestrained(body, i)) * (pivot[i] - towed[i])
            })),
            points: points.map(seen),
            is_towed_unevenly: self.towing.is_ambiguous(self.plate),
            has_towed_mass: self.towing.moves_mass(self.plate),
        }
    }
}

impl Sample {
    /// On the straight line through this sample and the `next`.
    pub fn towards(&self, next: &Self, time: f64) -> Self {
        fn mix<const N: usize>(a: [f64; N], b: [f64; N], share: f64) -> [f64; N] {
            from_fn(|i| a[i] + share * (b[i] - a[i]))
        }
        let share = (time - self.time) / (next.time - self.time);
        Self {
            time,
            loads: mix(self.loads, next.loads, share),
            stream: mix(self.stream, next.stream, share),
            carried: mix(self.carried, next.carried, share),
            pivot: mix(self.pivot, next.pivot, share),
            unrestrained: mix(self.unrestrained, next.unrestrained, share),
            points: from_fn(|i| mix(self.points[i], next.points[i], share)),
            ..*self
        }
    }
}
