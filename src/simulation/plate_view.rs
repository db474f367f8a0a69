//! What a simulation tells of one plate after its latest step.

use super::Simulation;
use crate::body::{Body, PlateSettings};
use crate::case::Case;
use crate::geometry::{Coordinates, coordinates};
use crate::models::Loads;
use crate::results::columns::{OF_ANY_PLATE, OF_BENT_PLATE, OF_DRIVE, OF_FREE_PLATE, ResultColumn};

/// The pivot of a plate in the tunnel frame, in which the stream blows past.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Plate {
    /// The pivot's x and y.
    pub position: [f64; 2],
    /// The pivot's velocity.
    pub velocity: [f64; 2],
    /// That of the tangent at the pivot: anticlockwise, in radians.
    pub angle: f64,
    /// In radians per unit of time.
    pub angular_velocity: f64,
}

/// One plate of a [`Simulation`].
#[derive(Clone, Copy)]
pub struct PlateView<'a> {
    pub(crate) simulation: &'a Simulation,
    pub(crate) index: usize,
}

impl<'a> PlateView<'a> {
    /// The NAME of its `[motion.NAME]`, or `first`.
    pub fn name(self) -> &'a str {
        &self.settings().name
    }

    /// Where its pivot is, and how fast that moves.
    pub fn plate(self) -> Plate {
        let pose = self.body().pose();
        Plate {
            position: [pose.x.re, pose.y.re],
            velocity: [pose.x.eps, pose.y.eps],
            angle: pose.angle.re,
            angular_velocity: pose.angle.eps,
        }
    }

    /// Evenly spaced points from its left edge to its right, in the tunnel frame.
    pub fn points(self) -> Vec<[f64; 2]> {
        self.body().points().collect()
    }

    /// The fluid's loads on it, in the axes of its tangent at the pivot.
    pub fn loads(self) -> Loads {
        self.simulation.model.loads(self.index)
    }

    /// The names of the columns of its `forces.csv`.
    pub fn columns(self) -> Vec<&'static str> {
        let names = |group: &'static [ResultColumn], applies: bool| {
            (group.iter().map(|column| column.name)).filter(move |_| applies)
        };
        names(&OF_ANY_PLATE, true)
            .chain(self.simulation.model.extra_columns().iter().copied())
            .chain(names(&OF_DRIVE, true))
            .chain(names(&OF_FREE_PLATE, self.settings().body.is_free()))
            .chain(names(&OF_BENT_PLATE, self.settings().is_shaped()))
            .collect()
    }

    /// The latest step's row of its `forces.csv`.
    pub fn row(self) -> impl Iterator<Item = f64> + use<'a> {
        let (simulation, body, loads) = (self.simulation, self.body(), self.generalised_loads());
        let ([tangential, normal, moment, ..], frame) = (loads, body.plate.frame);
        let [force_x, force_y] = frame.to_lab([tangential, normal]);
        // The plate works against the fluid's loads.
        let work = loads.iter().zip(body.plate.velocities());
        let power = -work.map(|(load, rate)| load * rate).sum::<f64>();
        let ([x, y], angle) = (frame.position, frame.angle.to_degrees());
        let of_shape = self.settings().is_shaped().then(|| {
            let [left, right] =
                [body.points().next(), body.points().last()].map(Option::unwrap_or_default);
            [left[0], left[1], right[0], right[1], body.bending_energy()]
        });
        let of_pivot = self.settings().body.is_free().then(|| {
            let ([x, y, _], [u, v, turning]) = (body.pose().values(), body.pose().rates());
            [body.powers(&loads)[1], x, y, u, v, turning.to_degrees()]
        });
        [
            simulation.time(),
            normal,
            tangential,
            moment,
            force_x,
            force_y,
            power,
            x,
            y,
            angle,
        ]
        .into_iter()
        .chain(simulation.model.extra_values(self.index).iter().copied())
        .chain(drive_columns(&simulation.case, body, &loads))
        .chain(of_pivot.into_iter().flatten())
        .chain(of_shape.into_iter().flatten())
    }

    pub(crate) fn settings(self) -> &'a PlateSettings {
        &self.simulation.case.plates[self.index]
    }

    pub(crate) fn body(self) -> &'a Body {
        &self.simulation.bodies[self.index]
    }

    pub(super) fn generalised_loads(self) -> Coordinates {
        let rigid = self.loads().generalised();
        let modal = self.simulation.model.modal_loads(self.index);
        coordinates(
            3 + modal.len(),
            |i| if i < 3 { rigid[i] } else { modal[i - 3] },
        )
    }
}

pub fn drive_columns(case: &Case, body: &Body, loads: &Coordinates) -> [f64; 4] {
    let [x, y, moment] = body.on_pivot([loads[0], loads[1], loads[2]]);
    let [thrust, lift] = case.stream.thrust_and_lift([x, y]);
    [thrust, lift, moment, body.powers(loads)[0]]
}
