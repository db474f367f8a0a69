//! Commands between steps. They change an acceleration, so position and velocity stay continuous.

use super::Simulation;
use crate::body::COORDINATES;
use crate::error::{Error, Result};

/// One of the pivot's coordinates in the tunnel frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Coordinate {
    /// Downstream, in chords.
    X,
    /// Upwards, in chords.
    Y,
    /// Anticlockwise, in radians.
    Angle,
}

impl Simulation {
    /// Pushes a free coordinate of the first plate with a force, or a moment about the pivot, until
    /// the next push.
    pub fn push(&mut self, coordinate: Coordinate, load: f64) -> Result<()> {
        self.steer(0, coordinate, load, true)
    }

    /// Sets the acceleration of a coordinate of the first plate that is not free, until the next
    /// such call. From the first, the coordinate no longer follows `[motion]`.
    pub fn accelerate(&mut self, coordinate: Coordinate, acceleration: f64) -> Result<()> {
        self.steer(0, coordinate, acceleration, false)
    }

    /// [`Simulation::push`] for the plate of any name.
    pub fn push_plate(&mut self, name: &str, coordinate: Coordinate, load: f64) -> Result<()> {
        self.steer(self.plate_named(name)?.index, coordinate, load, true)
    }

    /// [`Simulation::accelerate`] for the plate of any name.
    pub fn accelerate_plate(
        &mut self,
        name: &str,
        coordinate: Coordinate,
        rate: f64,
    ) -> Result<()> {
        self.steer(self.plate_named(name)?.index, coordinate, rate, false)
    }

    fn steer(
        &mut self,
        plate: usize,
        coordinate: Coordinate,
        command: f64,
        is_push: bool,
    ) -> Result<()> {
        let (index, name) = (coordinate as usize, COORDINATES[coordinate as usize]);
        Err(Error::Input(
            match (self.case.plates[plate].body.free[index], is_push) {
                _ if !command.is_finite() => format!("the command for {name} is {command}"),
                (false, true) => format!(
                    "{name} is not in body.free, so a push cannot move it; set its acceleration"
                ),
                (true, false) => {
                    format!("{name} is free, so its acceleration cannot be set; push it")
                }
                _ => {
                    self.bodies[plate].steer(index, command);
                    return Ok(());
                }
            },
        ))
    }
}
