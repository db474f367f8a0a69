//! Where the grid lines lie. Both axes are symmetric about the plate's centre, so each function
//! gives the faces of one half, from zero outwards.

use std::f64::consts::{PI, TAU};

use crate::case::{Resolution, ViscousSettings};

/// η: cells at the plate's tips are (1 − η)/N wide, and those at its centre (1 + η)/N.
const CLUSTERING: f64 = 0.95;

/// The wake is resolved evenly to this many chords from the plate, before the cells grow again.
const NEAR_WAKE: f64 = 2.0;

/// The side of the study's domain, to which its cell counts belong.
const STUDY_DOMAIN: f64 = 22.0;

/// The faces at x ≥ 0 and at y ≥ 0.
pub fn half_axes(settings: &ViscousSettings) -> [Vec<f64>; 2] {
    let (cells, reach) = (settings.plate_cells, 0.5 * settings.domain);
    let n = cells as f64;
    let mut x = sine_map(cells / 2, 0.5, |s| CLUSTERING * (PI * s).sin() / PI);
    let tip_cell = 0.5 - x[cells / 2 - 1];
    let (beyond_tip, y) = if settings.resolution == Resolution::Study {
        let beside = (2.5 * n * (settings.domain - 1.0) / (STUDY_DOMAIN - 1.0)).ceil();
        let above = (3.0 * n * settings.domain / STUDY_DOMAIN).ceil();
        // η for which the cell width is continuous across the tip.
        let outer = 1.0 - (1.0 - CLUSTERING) / n * beside / (reach - 0.5);
        (
            sine_map((beside as usize).max(4), reach - 0.5, |s| {
                -outer * (TAU * s).sin() / TAU
            }),
            sine_map((above as usize).max(4), reach, |s| {
                -CLUSTERING * (PI * s).sin() / PI
            }),
        )
    } else {
        (
            graded(tip_cell, reach - 0.5, n),
            graded(2.0 * tip_cell, reach, n),
        )
    };
    x.extend(beyond_tip[1..].iter().map(|distance| 0.5 + distance));
    [x, y]
}

/// The faces `length`·(s + `shift`(s)) for evenly spaced s from 0 to 1.
fn sine_map(cells: usize, length: f64, shift: impl Fn(f64) -> f64) -> Vec<f64> {
    let inner = (0..cells).map(|i| i as f64 / cells as f64);
    inner
        .map(|s| length * (s + shift(s)))
        .chain([length])
        .collect()
}

/// Faces from 0 to `length`, for a plate of `n` cells. Widths grow from `first` to about that of
/// the plate's middle cells, stay even through the near wake, then grow to the boundary.
fn graded(first: f64, length: f64, n: f64) -> Vec<f64> {
    let even_width = 2.2 / n;
    let mut faces = vec![0.0];
    let (mut reach, mut width) = (0.0, first);
    while reach + 0.5 * width < length || faces.len() <= 4 {
        reach += width;
        faces.push(reach);
        if width < even_width {
            width = (width * (1.0 + 8.0 / n)).min(even_width);
        } else if reach > NEAR_WAKE {
            width *= 1.0 + 5.0 / n;
        }
    }
    // Land on the boundary by a stretch that leaves the cells near the plate alone.
    let stretch = |face: &f64| face + (length - reach) * (face / reach).powi(2);
    faces.iter().map(stretch).collect()
}
