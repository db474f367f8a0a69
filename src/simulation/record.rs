//! What a simulation tells of its latest step.

use super::Simulation;
use crate::body::Body;
use crate::case::Case;
use crate::error::Result;
use crate::models::{Loads, Memory};
use crate::motion::Kinematics;
use crate::results::cycles::Cycles;

/// The columns of the force table: these, the model's own, those of the drive, and with a free
/// plate those of its pivot.
pub const COLUMNS: [&str; 10] = [
    "time",
    "normal_force",
    "tangential_force",
    "moment",
    "force_x",
    "force_y",
    "power",
    "x",
    "y",
    "angle",
];
pub const OF_DRIVE: [&str; 4] = ["thrust", "lift", "pivot_moment", "input_power"];
const OF_PIVOT: [&str; 6] = [
    "damper_power",
    "pivot_x",
    "pivot_y",
    "velocity_x",
    "velocity_y",
    "angular_velocity",
];

/// The plate in the tunnel frame, in which the stream blows past.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Plate {
    /// The pivot's x and y.
    pub position: [f64; 2],
    /// The pivot's velocity.
    pub velocity: [f64; 2],
    /// Anticlockwise, in radians.
    pub angle: f64,
    /// In radians per unit of time.
    pub angular_velocity: f64,
}

impl Simulation {
    /// The time of the latest step.
    pub fn time(&self) -> f64 {
        self.course.time
    }

    /// The case's `run.end_time`. A simulation may be stepped past it.
    pub fn end_time(&self) -> f64 {
        self.case.end_time
    }

    /// Where the plate is, and how fast it moves.
    pub fn plate(&self) -> Plate {
        let pose = self.body.pose();
        Plate {
            position: [pose.x.re, pose.y.re],
            velocity: [pose.x.eps, pose.y.eps],
            angle: pose.angle.re,
            angular_velocity: pose.angle.eps,
        }
    }

    /// The fluid's loads on the plate, in the plate's axes.
    pub fn loads(&self) -> Loads {
        self.model.loads()
    }

    /// The names of the columns of `forces.csv`.
    pub fn columns(&self) -> Vec<&'static str> {
        let of_pivot = if self.case.body.is_free() {
            &OF_PIVOT[..]
        } else {
            &[]
        };
        [&COLUMNS, self.model.extra_columns(), &OF_DRIVE, of_pivot].concat()
    }

    /// The latest step's row of `forces.csv`.
    pub fn row(&self) -> impl Iterator<Item = f64> {
        let (time, pose) = (self.time(), self.body.pose());
        let of_pivot = self.case.body.is_free().then(|| {
            let ([_, damped], [x, y, _], [u, v, turning]) =
                (self.body.powers(time), pose.values(), pose.rates());
            [damped, x, y, u, v, turning.to_degrees()]
        });
        let first = first_columns(time, self.loads(), self.course.plate());
        (first
            .into_iter()
            .chain(self.model.extra_values().iter().copied()))
        .chain(drive_columns(&self.case, &self.body, time))
        .chain(of_pivot.into_iter().flatten())
    }

    /// The velocity at each of `points`, both in the tunnel frame, then the pressure. A value that
    /// the model does not have is NaN: the sheet's pressure, and anything beyond the grid.
    pub fn flow_at(&mut self, points: &[[f64; 2]]) -> Vec<[f64; 3]> {
        let mut flow = vec![[0.0; 3]; points.len()];
        self.probe(&mut points.to_vec(), &mut flow);
        flow
    }

    /// Likewise without allocating. It leaves `points` in body axes.
    pub(crate) fn probe(&mut self, points: &mut [[f64; 2]], flow: &mut [[f64; 3]]) {
        let (plate, carried) = (
            self.course.plate(),
            self.case.motion.stream.carried(self.time()),
        );
        for point in &mut *points {
            *point = plate.to_body([0, 1].map(|i| point[i] - carried[i].re - plate.position[i]));
        }
        self.model.probe(points, flow);
        for [u, v, _] in flow {
            let lab = plate.to_lab([*u, *v]);
            [*u, *v] = [0, 1].map(|i| lab[i] + carried[i].eps);
        }
    }

    /// The arrays of a snapshot by name, in the frame of the still fluid: the viscous model's
    /// fields, or the points of the sheets. `docs/results.md` describes each.
    pub fn fields(&mut self) -> std::collections::BTreeMap<String, ndarray::ArrayD<f64>> {
        let mut arrays = Memory::default();
        (self.model.snapshot(&self.course, &mut arrays)).expect("memory takes any array");
        arrays.0
    }

    /// The means over whole cycles, given every [`Simulation::row`] so far, one after another.
    pub fn cycles(&self, rows: &[f64]) -> Result<Cycles> {
        let mut case = Case::clone(&self.case);
        case.end_time = self.time().max(f64::MIN_POSITIVE);
        Cycles::of(&case, self.kind, &(self.columns(), rows))
    }

    /// Doubts about the case, and about the accuracy of the steps so far.
    pub fn warnings(&self) -> Vec<String> {
        [self.case.warnings.clone(), self.doubts()].concat()
    }
}

fn first_columns(time: f64, loads: Loads, plate: Kinematics) -> [f64; COLUMNS.len()] {
    let Loads {
        normal,
        tangential,
        moment,
    } = loads;
    let [force_x, force_y] = plate.to_lab([tangential, normal]);
    let ([x, y], [u, v]) = (plate.position, plate.velocity);
    // The plate works against the fluid's loads.
    let power = -(force_x * u + force_y * v + moment * plate.angular_velocity);
    let angle = plate.angle.to_degrees();
    [
        time, normal, tangential, moment, force_x, force_y, power, x, y, angle,
    ]
}

pub fn drive_columns(case: &Case, body: &Body, time: f64) -> [f64; OF_DRIVE.len()] {
    let ([x, y, moment], heading) = (body.pivot_loads(), case.motion.stream.heading);
    [
        -(x * heading[0] + y * heading[1]),
        y,
        moment,
        body.powers(time)[0],
    ]
}
