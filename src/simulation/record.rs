//! What a simulation tells of its latest step.

use super::{Plate, PlateView, Simulation};
use crate::error::{Error, Result};
use crate::geometry::Stations;
use crate::import::text::excerpt;
use crate::models::{Loads, Memory, Sink, Slab};

impl Simulation {
    /// The time of the latest step.
    pub fn time(&self) -> f64 {
        self.history.time
    }

    /// The case's `run.end_time`. A simulation may be stepped past it.
    pub fn end_time(&self) -> f64 {
        self.case.end_time
    }

    /// Every plate, in the order of the case.
    pub fn plates(&self) -> impl ExactSizeIterator<Item = PlateView<'_>> {
        (0..self.bodies.len()).map(|index| self.view(index))
    }

    /// The plate of `[motion.NAME]`, or `first`. Letter case is ignored.
    pub fn plate_named(&self, name: &str) -> Result<PlateView<'_>> {
        let found =
            (self.plates()).find(|plate| plate.name().to_lowercase() == name.to_lowercase());
        found.ok_or_else(|| {
            let names = Vec::from_iter(self.plates().map(PlateView::name)).join(", ");
            Error::Input(format!(
                "there is no plate {}; the case has {names}",
                excerpt(name)
            ))
        })
    }

    pub(crate) fn view(&self, index: usize) -> PlateView<'_> {
        PlateView {
            simulation: self,
            index,
        }
    }

    /// Where the first plate is, and how fast it moves.
    pub fn plate(&self) -> Plate {
        self.view(0).plate()
    }

    /// The fluid's loads on the first plate, in its axes.
    pub fn loads(&self) -> Loads {
        self.view(0).loads()
    }

    /// The names of the columns of the first plate's `forces.csv`.
    pub fn columns(&self) -> Vec<&'static str> {
        self.view(0).columns()
    }

    /// The latest step's row of that table.
    pub fn row(&self) -> impl Iterator<Item = f64> {
        self.view(0).row()
    }

    /// The velocity at each of `points`, both in the tunnel frame, then the pressure. A value that
    /// the model does not have is NaN: the sheet's pressure, and anything beyond the grid.
    pub fn flow_at(&mut self, points: &[[f64; 2]]) -> Vec<[f64; 3]> {
        let mut flow = vec![[0.0; 3]; points.len()];
        self.probe(&mut points.to_vec(), &mut flow);
        flow
    }

    /// Likewise without allocating. It overwrites `points`.
    pub(crate) fn probe(&mut self, points: &mut [[f64; 2]], flow: &mut [[f64; 3]]) {
        let [x, y] = self.case.stream.carried(self.time());
        for point in &mut *points {
            *point = [point[0] - x.re, point[1] - y.re];
        }
        self.model.probe(&self.history, points, flow);
        for [u, v, _] in flow {
            [*u, *v] = [*u + x.eps, *v + y.eps];
        }
    }

    /// The arrays of a snapshot by name, in the frame of the still fluid: the plates' points, and the
    /// viscous model's fields or the points of the sheets. `docs/results.md` describes each.
    pub fn fields(&mut self) -> std::collections::BTreeMap<String, ndarray::ArrayD<f64>> {
        let mut arrays = Memory::default();
        self.snapshot(&mut arrays).expect("memory takes any array");
        arrays.0
    }

    pub(crate) fn snapshot(&mut self, sink: &mut dyn Sink) -> Result<()> {
        let outlines = self.bodies.iter().map(|body| body.outline.positions.len());
        let count = outlines.max().unwrap_or(2);
        let mut points = Vec::<[f64; 2]>::new();
        for plate in &self.history.plates[0] {
            points.extend(
                &Stations::even(plate.geometry, count - 1)
                    .place(plate)
                    .positions,
            );
        }
        let points = ndarray::Array2::from(points);
        let points = points
            .to_shape(vec![self.bodies.len(), count, 2])
            .expect("equal counts");
        let about = "x and y of evenly spaced points along each plate, from its left edge";
        sink.put(Slab::of_whole("plates", about, points.view(), &self.team))?;
        self.model.snapshot(&self.history, sink)
    }
}
