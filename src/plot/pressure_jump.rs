//! The pressure jump along the plate, at a few times.

use super::draw::{Canvas, Interval, Point, rounded};
use super::panels::{self, Curve, Panel};
use super::results::{OutputsAt, RunResults};
use super::style::{spread, title};
use crate::error::Result;
use crate::results::cycles::Rows;
use crate::storage::forces::TableFile;

const POSITION: &str = "position / chord";
const MOST_TIMES: usize = 4;
/// The jump can be singular at an edge, so only this middle part of the plate sets the axis.
const INNER: f64 = 0.92;

/// pressure_jump.png, once there is a profile to draw. Several plates have a row of panels each.
pub fn figure(results: &RunResults) -> Result<Option<Canvas>> {
    let (mut panels, plates) = (Vec::new(), results.plates.len());
    for plate in 0..plates {
        panels.extend(of_plate(results, plate)?);
    }
    let columns = if plates == 1 {
        2
    } else {
        panels.len().div_ceil(plates)
    };
    Ok(panels::figure(&panels, columns))
}

fn of_plate(results: &RunResults, plate: usize) -> Result<Vec<Panel>> {
    let (models, name) = (&results.case.models, &results.case.plates[plate].name);
    let mut profiles = Vec::new();
    for &model in models {
        let path = results.directory.model(model).plate(name).pressure_jump();
        let mut rows = Vec::new();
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
            [POSITION.into(), title("pressure_jump")],
            x,
            inner,
            curves.collect(),
        );
        panel.view.y = panel.view.y.padded(0.1);
        panel.headed(&results.plates[plate].label(&format!("t = {}", rounded(at.time, 3))))
    };
    let times = results.by_time(&profiles);
    Ok(spread(&times, MOST_TIMES).into_iter().map(panel).collect())
}
