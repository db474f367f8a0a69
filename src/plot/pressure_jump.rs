//! The pressure jump along the plate, at a few times.

use super::draw::{Canvas, Interval, Point, rounded};
use super::panels::{self, Curve, Panel};
use super::results::{OutputsAt, RunResults};
use super::style::{spread, title};
use crate::error::Result;
use crate::results::cycles::Rows;
use crate::storage::forces::TableFile;

const MOST_TIMES: usize = 4;
/// The jump can be singular at an edge, so only this middle part of the plate sets the axis.
const INNER: f64 = 0.92;

/// pressure_jump.png, once there is a profile to draw.
pub fn figure(results: &RunResults) -> Result<Option<Canvas>> {
    let models = &results.case.models;
    let mut profiles = Vec::new();
    for &model in models {
        let (path, mut rows) = (results.directory.model(model).pressure_jump(), Vec::new());
        if path.is_file() {
            TableFile::open(&path)?.for_each(&mut |row| rows.extend(<[f64; 3]>::try_from(row)))?;
        }
        let profile = |rows: &[[f64; 3]]| (rows[0][0], rows.iter().map(|r| [r[1], r[2]]).collect());
        profiles.push(rows.chunk_by(|a, b| a[0] == b[0]).map(profile).collect());
    }
    let panel = |at: &OutputsAt<Vec<Point>>| {
        let curves = (models.iter().zip(&at.outputs))
            .filter_map(|(&model, &profile)| Some(Curve::of_model(model, profile?.clone())));
        let [x, inner] = [1.04, INNER].map(|length| Interval::centred(0.0, length));
        let mut panel = Panel::new(
            ["position", "pressure_jump"].map(title),
            x,
            inner,
            curves.collect(),
        );
        panel.view.y = panel.view.y.padded(0.1);
        panel.headed(&format!("t = {}", rounded(at.time, 3)))
    };
    let times = results.by_time(&profiles);
    let panels = Vec::from_iter(spread(&times, MOST_TIMES).into_iter().map(panel));
    Ok(panels::figure(&panels, 2))
}
