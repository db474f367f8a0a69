//! Where the grid lines lie. Both axes are symmetric about the grid's middle, so each function
//! gives the faces of one half, from zero outwards.
//!
//! A checkpoint holds no grid, so these numbers are part of its format.

use std::f64::consts::{PI, TAU};

use crate::models::viscous::{Advection, Resolution, ViscousSettings};

/// η: cells at the plate's tips are (1 − η)/N wide.
const CLUSTERING: f64 = 0.95;

/// The side of the study's domain, to which its cell counts belong.
const STUDY_DOMAIN: f64 = 22.0;

/// Away from the plate, cells grow to an even width, keep it through the wake, and grow again.
/// Widths are in units of 1/N, and a growth of g makes each cell 1 + g/N times the one before.
struct Grading {
    /// Cells in the middle of the plate are 1 + η − 2 × this wide.
    flattening: f64,
    /// The height of the first row over the width of a tip cell.
    first_row: f64,
    /// The rest are along x and along y: the growth up to the even width, and that width.
    near_growth: [f64; 2],
    even_width: [f64; 2],
    /// Beyond the wake, the growth is `far_growth` plus `steepening` for each chord further out.
    far_growth: f64,
    steepening: [f64; 2],
}

const FASTEST_GROWTH: f64 = 30.0;

/// Central differences reflect what the next cells are too coarse for, so they need a slow growth.
const FOR_SECOND_ORDER: Grading = Grading {
    flattening: 0.0,
    first_row: 2.0,
    near_growth: [8.0; 2],
    even_width: [2.2; 2],
    far_growth: 5.0,
    steepening: [0.0; 2],
};

/// Upwinding absorbs it, and the cells that this saves far away go to the shear layers.
const FOR_FORCES: Grading = Grading {
    flattening: 0.2,
    first_row: 1.25,
    near_growth: [6.0, 4.0],
    even_width: [2.2; 2],
    far_growth: 0.0,
    steepening: [6.0; 2],
};

/// A clean picture takes more cells along the plate, which is the way that most wakes go.
const FOR_FORCES_AND_WAKE: Grading = Grading {
    even_width: [1.7, 2.2],
    steepening: [2.5, 6.0],
    ..FOR_FORCES
};

/// The faces at x ≥ 0 and at y ≥ 0.
pub fn attached(settings: &ViscousSettings) -> [Vec<f64>; 2] {
    let (cells, reach) = (settings.plate_cells, 0.5 * settings.domain);
    let grading = Grading::of(settings);
    let mut x = sine_map(cells / 2, 0.5, |s| {
        let level = grading.flattening;
        (CLUSTERING - level) * (PI * s).sin() / PI - level * (TAU * s).sin() / TAU
    });
    let tip_cell = 0.5 - x[cells / 2 - 1];
    let [beyond_tip, y] = if settings.resolution == Resolution::Study {
        of_study(settings)
    } else {
        [
            grading.faces(0, tip_cell, reach - 0.5, settings),
            grading.faces(1, grading.first_row * tip_cell, reach, settings),
        ]
    };
    x.extend(beyond_tip[1..].iter().map(|distance| 0.5 + distance));
    [x, y]
}

/// Likewise round an even region of this `size`, whose sides grade outwards as a plate's tips do.
pub fn immersed(settings: &ViscousSettings, size: [f64; 2]) -> [Vec<f64>; 2] {
    let (n, beyond) = (settings.plate_cells as f64, 0.5 * settings.domain - 1.0);
    [0, 1].map(|axis| {
        let cells = (0.5 * size[axis] * n).round();
        let even = (0..cells as usize).map(|i| i as f64 / n);
        let outer = Grading::of(settings).faces(axis, 1.0 / n, beyond, settings);
        even.chain(outer.iter().map(|face| cells / n + face))
            .collect()
    })
}

/// The study's faces beyond a tip, and above the plate.
fn of_study(settings: &ViscousSettings) -> [Vec<f64>; 2] {
    let (n, reach) = (settings.plate_cells as f64, 0.5 * settings.domain);
    let beside = (2.5 * n * (settings.domain - 1.0) / (STUDY_DOMAIN - 1.0)).ceil();
    let above = (3.0 * n * settings.domain / STUDY_DOMAIN).ceil();
    // η for which the cell width is continuous across the tip.
    let outer = 1.0 - (1.0 - CLUSTERING) / n * beside / (reach - 0.5);
    [
        sine_map((beside as usize).max(4), reach - 0.5, |s| {
            -outer * (TAU * s).sin() / TAU
        }),
        sine_map((above as usize).max(4), reach, |s| {
            -CLUSTERING * (PI * s).sin() / PI
        }),
    ]
}

/// The faces `length`·(s + `shift`(s)) for evenly spaced s from 0 to 1.
fn sine_map(cells: usize, length: f64, shift: impl Fn(f64) -> f64) -> Vec<f64> {
    let inner = (0..cells).map(|i| i as f64 / cells as f64);
    inner
        .map(|s| length * (s + shift(s)))
        .chain([length])
        .collect()
}

impl Grading {
    fn of(settings: &ViscousSettings) -> Self {
        match (settings.advection, settings.resolution) {
            (Advection::Second, _) | (_, Resolution::Study) => FOR_SECOND_ORDER,
            (Advection::Fifth, Resolution::Draft) => FOR_FORCES,
            (Advection::Fifth, _) => FOR_FORCES_AND_WAKE,
        }
    }

    /// Faces from 0 to `length` along an `axis`, with a `first` cell of the given width.
    fn faces(&self, axis: usize, first: f64, length: f64, settings: &ViscousSettings) -> Vec<f64> {
        let n = settings.plate_cells as f64;
        let even_width = self.even_width[axis] / n;
        let mut faces = vec![0.0];
        let (mut reach, mut width) = (0.0, first);
        while reach + 0.5 * width < length || faces.len() <= 4 {
            reach += width;
            faces.push(reach);
            if width < even_width {
                width = (width * (1.0 + self.near_growth[axis] / n)).min(even_width);
            } else if reach > settings.wake {
                let growth = self.far_growth + self.steepening[axis] * (reach - settings.wake);
                width *= 1.0 + growth.min(FASTEST_GROWTH).min(n) / n;
            }
        }
        // Land on the boundary by a stretch that leaves the cells near the plate alone.
        let stretch = |face: &f64| face + (length - reach) * (face / reach).powi(2);
        faces.iter().map(stretch).collect()
    }
}
