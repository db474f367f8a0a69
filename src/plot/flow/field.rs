//! A snapshot's vorticity, in the form that its model holds it.

use std::path::Path;

use super::lattice::Lattice;
use crate::case::ModelKind;
use crate::error::Result;
use crate::motion::Kinematics;
use crate::plot::draw::{Area, Point};
use crate::storage::snapshot::Snapshot;

pub struct FlowField {
    /// The points of each.
    pub plates: Vec<Vec<Point>>,
    pub vorticity: Vorticity,
}

pub enum Vorticity {
    /// At the cells' centres, and where the grid's axes are.
    Cells(Lattice, Kinematics),
    /// The free sheets.
    Sheets(Vec<Vec<Blob>>),
}

#[derive(Clone, Copy)]
pub struct Blob {
    pub position: Point,
    pub circulation: f64,
}

impl FlowField {
    pub fn read(path: &Path, model: ModelKind) -> Result<Self> {
        let snapshot = Snapshot::open(path)?;
        let vorticity = match model {
            ModelKind::Viscous => Vorticity::Cells(cells(&snapshot)?, snapshot.grid_frame()?),
            ModelKind::Inviscid => {
                let names = snapshot.sheets(&["left", "right"])?;
                let sheets = names.iter().map(|name| sheet(&snapshot, name));
                Vorticity::Sheets(sheets.collect::<Result<_>>()?)
            }
        };
        let plates = snapshot.plates()?;
        Ok(Self { plates, vorticity })
    }

    pub fn around_plates(&self) -> Area {
        Area::around(&self.plates.concat())
    }
}

fn cells(snapshot: &Snapshot) -> Result<Lattice> {
    let centres = |faces: &[f64]| Vec::from_iter(faces.windows(2).map(|f| f[0].midpoint(f[1])));
    let x = centres(&snapshot.list("x_faces")?);
    let y = centres(&snapshot.list("y_faces")?);
    let values = snapshot.array("vorticity", &[y.len(), x.len()])?;
    let values = values.iter().map(|&value| value as f32).collect();
    Ok(Lattice { x, y, values })
}

fn sheet(snapshot: &Snapshot, side: &str) -> Result<Vec<Blob>> {
    let circulations = snapshot.list(&format!("{side}_circulation"))?;
    let points = snapshot.array(&format!("{side}_sheet"), &[circulations.len(), 2])?;
    let blob = |(i, circulation)| Blob {
        position: [points[2 * i], points[2 * i + 1]],
        circulation,
    };
    Ok(circulations.into_iter().enumerate().map(blob).collect())
}
