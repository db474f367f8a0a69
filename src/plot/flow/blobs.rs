//! The vortex sheets as a smooth field, and as lines.

use std::f64::consts::PI;
use std::ops::Range;

use super::field::Blob;
use super::lattice::Lattice;
use super::scale::WEAKEST;
use crate::plot::draw::colour::INK;
use crate::plot::draw::{Area, Axes, Interval, Pen};

/// Lattice points to a blob's radius, unless the page cannot show so many.
const POINTS_PER_DELTA: f64 = 6.0;
/// The most vorticity that the blobs out of reach of a point can add up to.
const NEGLIGIBLE: f64 = 0.05 * WEAKEST;
/// Neighbours on a sheet that are further apart than this no longer say where it lies between them.
const LONGEST_LINK: f64 = 0.08;

/// ω(x) = Σ Γ δ² / π(|x − x′|² + δ²)² over `view`, on a lattice no finer than `finest`.
pub fn vorticity(sheets: &[Vec<Blob>], delta: f64, view: Area, finest: f64) -> Lattice {
    let spacing = finest.max(delta / POINTS_PER_DELTA);
    let axis = |range: Interval| -> Vec<f64> {
        (0..(range.length() / spacing) as usize + 2)
            .map(|i| range.low + i as f64 * spacing)
            .collect()
    };
    let (x, y) = (axis(view.x), axis(view.y));
    // Single precision suffices from the view's corner, and doubles the speed.
    let offsets: Vec<f32> = x.iter().map(|at| (at - view.x.low) as f32).collect();
    let blobs = || sheets.iter().flatten();
    let total: f64 = blobs().map(|blob| blob.circulation.abs()).sum();
    let reach = (total * delta * delta / (PI * NEGLIGIBLE)).powf(0.25);

    let mut values = vec![0.0; x.len() * y.len()];
    for &Blob {
        position: [x0, y0],
        circulation,
    } in blobs()
    {
        let (strength, centre) = (
            (circulation * delta * delta / PI) as f32,
            (x0 - view.x.low) as f32,
        );
        let columns = within(&x, x0, reach);
        for j in within(&y, y0, reach) {
            let rest = ((y[j] - y0).powi(2) + delta * delta) as f32;
            let row = &mut values[j * x.len()..][columns.clone()];
            for (value, offset) in row.iter_mut().zip(&offsets[columns.clone()]) {
                *value += strength / ((offset - centre).powi(2) + rest).powi(2);
            }
        }
    }
    Lattice { x, y, values }
}

fn within(axis: &[f64], centre: f64, reach: f64) -> Range<usize> {
    axis.partition_point(|&at| at < centre - reach)
        ..axis.partition_point(|&at| at <= centre + reach)
}

/// Draws a sheet as a line, or as dots where it has been stretched too far for that.
pub fn trace(axes: &mut Axes, sheet: &[Blob]) {
    let linked = |a: &Blob, b: &Blob| {
        (a.position[0] - b.position[0]).hypot(a.position[1] - b.position[1]) < LONGEST_LINK
    };
    for stretch in sheet.chunk_by(linked) {
        match stretch {
            [alone] => axes.dot(alone.position, 0.45, INK),
            _ => axes.line(stretch.iter().map(|blob| blob.position), Pen::new(INK, 0.5)),
        }
    }
}
