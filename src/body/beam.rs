//! A plate's curvature and bending stiffness, in terms of its modes.

use ndarray::Array2;

use super::{Bending, PlateSettings};
use crate::geometry::{PlateGeometry, PlateState};
use crate::motion::{Formula, Stream};

/// The amplitudes qₖ = ∫ κ φₖ ds of a prescribed curvature κ.
pub struct Projection {
    curvature: Formula,
    /// Gauss's nodes, each with its weight times every φₖ there.
    nodes: Vec<(f64, Vec<f64>)>,
}

impl Projection {
    pub fn new(geometry: PlateGeometry, curvature: &Formula) -> Self {
        let weighted = |(s, weight)| {
            (
                s,
                geometry.curvatures(s).map(|mode| weight * mode).collect(),
            )
        };
        Self {
            curvature: curvature.clone(),
            nodes: geometry.quadrature(8).map(weighted).collect(),
        }
    }

    /// Finds the amplitudes and their rates at `time`.
    pub fn find(&self, time: f64, amplitudes: &mut [f64], rates: &mut [f64]) {
        amplitudes.fill(0.0);
        rates.fill(0.0);
        for (s, weights) in &self.nodes {
            let curvature = self.curvature.at_along(*s, time);
            for (k, weight) in weights.iter().enumerate() {
                amplitudes[k] += weight * curvature.re;
                rates[k] += weight * curvature.eps;
            }
        }
    }
}

impl Bending {
    /// Kⱼₖ = ∫ EI φⱼ φₖ ds / c, so that the bending energy is ½ qᵀKq.
    pub(super) fn stiffness_matrix(&self, geometry: PlateGeometry) -> Array2<f64> {
        let mut matrix = Array2::zeros((geometry.modes(), geometry.modes()));
        for (s, weight) in geometry.quadrature(100) {
            let scale = weight * self.stiffness.at_along(s, 0.0).re / geometry.chord;
            let modes = Vec::from_iter(geometry.curvatures(s));
            (matrix.indexed_iter_mut())
                .for_each(|((j, k), sum)| *sum += scale * modes[j] * modes[k]);
        }
        matrix
    }

    /// EI at many even places along the plate, but for its very edges.
    pub fn samples(&self) -> impl Iterator<Item = f64> {
        places().map(|s| self.stiffness.at_along(s, 0.0).re)
    }

    pub fn mean_stiffness(&self) -> f64 {
        self.samples().sum::<f64>() / PLACES as f64
    }
}

const PLACES: usize = 400;

fn places() -> impl Iterator<Item = f64> {
    (0..PLACES).map(|i| (i as f64 + 0.5) / PLACES as f64)
}

impl PlateSettings {
    pub(super) fn projection(&self) -> Option<Projection> {
        (self.drive.curvature.as_ref()).map(|formula| Projection::new(self.geometry(), formula))
    }

    /// The plate at any time, if it kept to its drive and its rest shape.
    pub fn prescribed<'a>(&'a self, stream: &'a Stream) -> impl Fn(f64) -> PlateState + 'a {
        let (geometry, projection) = (self.geometry(), self.projection());
        move |time| {
            let frame = (self.drive).place(self.drive.pose(time), stream.carried(time));
            let mut plate = PlateState::straight(geometry, frame);
            if let Some(projection) = &projection {
                projection.find(time, &mut plate.amplitudes, &mut plate.rates);
            }
            plate
        }
    }

    /// The greatest error that its modes make in the tangent of its prescribed shape at any of
    /// `times`, as a fraction of the greatest angle. It is NaN if the curvature is not finite.
    pub fn shape_error(&self, times: impl Iterator<Item = f64>) -> f64 {
        let (geometry, Some(projection)) = (self.geometry(), self.projection()) else {
            return 0.0;
        };
        let modes = Vec::from_iter(places().map(|s| Vec::from_iter(geometry.curvatures(s))));
        let (mut amplitudes, mut rates) =
            (vec![0.0; geometry.modes()], vec![0.0; geometry.modes()]);
        let (mut worst, mut greatest) = (0.0_f64, f64::MIN_POSITIVE);
        for time in times {
            projection.find(time, &mut amplitudes, &mut rates);
            let (mut angle, mut error) = (0.0, 0.0);
            for (s, modes) in places().zip(&modes) {
                let exact = projection.curvature.at_along(s, time).re;
                angle += exact;
                error += exact
                    - modes
                        .iter()
                        .zip(&amplitudes)
                        .map(|(a, b)| a * b)
                        .sum::<f64>();
                (worst, greatest) = (worst.max(error.abs()), greatest.max(angle.abs()));
            }
            if !error.is_finite() {
                return f64::NAN;
            }
        }
        worst / greatest
    }
}
