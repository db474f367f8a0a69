//! What a run of the viscous model is given, and the limits that follow from it.

use super::Region;
use crate::models::Clock;

/// Chords that an edge may travel in a step, on 64 plate cells. With longer steps the pressure
/// iteration needs more passes, and nothing is gained.
pub const STRIDE_AT_64_CELLS: f64 = 0.00401;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Resolution {
    Draft,
    Standard,
    Fine,
    /// The study's own grid, domain, sponge, filter and step.
    Study,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Advection {
    /// Central differences.
    Second,
    /// Upwind-biased differences over seven points.
    Fifth,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ViscousSettings {
    pub reynolds: f64,
    /// The even part of an immersed grid; none for the attached grid.
    pub region: Option<Region>,
    /// Beyond the defaults that it sets, it chooses the grid's stretching away from the plate.
    pub resolution: Resolution,
    /// Each scheme has the grading of cells that suits it.
    pub advection: Advection,
    /// An even number.
    pub plate_cells: usize,
    pub dt: f64,
    /// Steps shorten so that an edge covers no more than this in one; zero for steps of `dt`.
    pub stride: f64,
    /// How many chords from the plate, or from the region, stay evenly resolved.
    pub wake: f64,
    /// Side of the square domain, in chords.
    pub domain: f64,
    /// Where the sponge starts; zero for no sponge.
    pub sponge_radius: f64,
    pub filter: bool,
    /// The pressure iteration stops when its relative residual falls to this.
    pub tolerance: f64,
    pub max_iterations: usize,
}

impl ViscousSettings {
    /// Just after an impulsive start the flow round a tip is far too fast for the full step. The
    /// first steps are therefore short, and lengthen as the tip vortices grow.
    pub fn clock(&self) -> Clock {
        // A quick rise to a tenth of the step, then a slow one. At the default step the slow one
        // lasts while the plate moves about a fifth of a chord, on any grid.
        let slow_growth = 0.64 / self.plate_cells as f64;
        Clock::opening(self.dt, |time| {
            f64::min(0.002 + 0.1 * time, 0.1 + slow_growth * time)
        })
    }

    /// How far an edge moves in a default step.
    pub fn usual_stride(&self) -> f64 {
        STRIDE_AT_64_CELLS * 64.0 / self.plate_cells as f64
    }

    /// The furthest that an edge may move in a step without a warning.
    pub fn longest_stride(&self) -> f64 {
        0.05
    }

    /// The plate cells to advise, if these are too few for an edge that moves at `speed`. Shear
    /// layers are about 1/√Re chords thick, and the grid has to see them.
    pub fn cells_needed(&self, speed: f64) -> Option<f64> {
        let layers = (self.reynolds * speed).sqrt();
        ((self.plate_cells as f64) < 0.75 * layers).then(|| 2.0 * (0.5 * layers).ceil())
    }

    /// The step to suggest when this one has proved too long.
    pub fn safer_step(&self) -> f64 {
        f64::min(0.5 * self.dt, 2.0 * self.diffusion_time())
    }

    /// The time in which viscosity reaches across a cell, on 32 plate cells or more.
    pub fn diffusion_time(&self) -> f64 {
        self.reynolds / (self.plate_cells.max(32) as f64).powi(2)
    }

    /// The share of the usual stride that a default step takes. At high Reynolds numbers viscosity
    /// no longer smooths the flow round the tips, and the iteration diverges as an edge reverses.
    pub fn stride_factor(&self) -> f64 {
        match self.advection {
            Advection::Fifth => (2500.0 / self.reynolds).clamp(0.4, 1.0),
            Advection::Second => 1.0,
        }
    }
}
