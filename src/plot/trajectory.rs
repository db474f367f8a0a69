//! A plate's place and shape at any time, rebuilt from its forces.csv and curvature.csv.

use super::draw::Point;
use super::results::RunResults;
use crate::error::Result;
use crate::geometry::{PlateGeometry, PlateState, Stations};
use crate::motion::Kinematics;
use crate::results::history::{History, Series};
use crate::storage::forces::TableFile;
use crate::storage::snapshot;

/// In the frame of the still fluid.
pub struct Trajectory {
    geometry: PlateGeometry,
    outline: Stations,
    /// x, y, the angle in degrees, and each mode's amplitude.
    coordinates: Vec<Series>,
    end: f64,
}

impl Trajectory {
    /// Those of the plates in each model that has rows. A plate that lacks a column is left out.
    pub fn of_models(results: &RunResults) -> Result<Vec<Vec<Self>>> {
        let mut models = Vec::from_iter(results.plates[0].models.iter().map(|_| Vec::new()));
        for (plate, histories) in results.case.plates.iter().zip(&results.plates) {
            for (one, plates) in histories.models.iter().zip(&mut models) {
                let folder = results.directory.model(one.model).plate(&plate.name);
                let curvature = match folder.table("curvature") {
                    path if path.is_file() => History::of(&TableFile::open(&path)?)?,
                    _ => History::default(),
                };
                plates.extend(Self::new(plate.geometry(), &one.history, &curvature));
            }
        }
        Ok(models)
    }

    pub(super) fn new(
        geometry: PlateGeometry,
        forces: &History,
        curvature: &History,
    ) -> Option<Self> {
        let frame = ["x", "y", "angle"].map(|name| forces.series(name));
        let modes = (0..geometry.modes()).map(|k| curvature.series(&format!("mode_{k}")));
        let coordinates: Vec<Series> = frame.into_iter().chain(modes).collect::<Option<_>>()?;
        let end = |end: f64, series: &Series| Some(end.min(series.span()?.to));
        Some(Self {
            geometry,
            outline: Stations::outline(geometry),
            end: coordinates.iter().try_fold(f64::INFINITY, end)?,
            coordinates,
        })
    }

    pub fn is_shaped(&self) -> bool {
        self.geometry.modes() > 0
    }

    /// From the left edge to the right; none after the last row.
    pub fn points(&mut self, time: f64) -> Option<Vec<Point>> {
        let mut plate = PlateState::straight(self.geometry, self.frame(time));
        for (amplitude, series) in plate.amplitudes.iter_mut().zip(&self.coordinates[3..]) {
            *amplitude = series.at(time);
        }
        (time <= self.end * (1.0 + 1e-3)).then(|| self.outline.place(&plate).positions.clone())
    }

    pub fn pivot(&self, time: f64) -> Point {
        let PlateGeometry { chord, pivot, .. } = self.geometry;
        self.frame(time).locate([chord * (pivot - 0.5), 0.0])
    }

    fn frame(&self, time: f64) -> Kinematics {
        let [x, y, degrees] = [0, 1, 2].map(|i| self.coordinates[i].at(time));
        snapshot::frame(x, y, degrees)
    }
}
