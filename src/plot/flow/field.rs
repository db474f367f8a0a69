//! A snapshot's vorticity, in the form that its model holds it.

use std::path::Path;

use super::lattice::Lattice;
use crate::case::ModelKind;
use crate::error::Result;
use crate::motion::Kinematics;
use crate::plot::draw::Point;
use crate::storage::snapshot::Snapshot;

pub struct Field {
    pub plate: Kinematics,
    pub vorticity: Vorticity,
}

pub enum Vorticity {
    /// At the cells' centres, in body axes.
    Cells(Lattice),
    /// The free sheets, in the lab frame.
    Sheets([Vec<Blob>; 2]),
}

#[derive(Clone, Copy)]
pub struct Blob {
    pub position: Point,
    pub circulation: f64,
}

impl Field {
    pub fn read(path: &Path, model: ModelKind) -> Result<Self> {
        let snapshot = Snapshot::open(path)?;
        let vorticity = match model {
            ModelKind::Viscous => Vorticity::Cells(cells(&snapshot)?),
            ModelKind::Inviscid => {
                Vorticity::Sheets([sheet(&snapshot, "left")?, sheet(&snapshot, "right")?])
            }
        };
        Ok(Self {
            plate: snapshot.plate,
            vorticity,
        })
    }

    pub fn edges(&self) -> [Point; 2] {
        [-0.5, 0.5].map(|edge| self.plate.locate([edge, 0.0]))
    }

    /// The inverse of [`Kinematics::locate`], cheap enough to call for every pixel.
    pub fn lab_to_body(&self) -> impl Fn(Point) -> Point {
        let ([x0, y0], (sin, cos)) = (self.plate.position, self.plate.angle.sin_cos());
        move |[x, y]| {
            [
                cos * (x - x0) + sin * (y - y0),
                cos * (y - y0) - sin * (x - x0),
            ]
        }
    }
}

fn cells(snapshot: &Snapshot) -> Result<Lattice> {
    let centres = |faces: Vec<f64>| -> Vec<f64> {
        faces
            .windows(2)
            .map(|pair| 0.5 * (pair[0] + pair[1]))
            .collect()
    };
    let (x, y) = (
        centres(snapshot.list("x_faces")?),
        centres(snapshot.list("y_faces")?),
    );
    let values = snapshot.array("vorticity", &[y.len(), x.len()])?;
    Ok(Lattice {
        x,
        y,
        values: values.iter().map(|&value| value as f32).collect(),
    })
}

fn sheet(snapshot: &Snapshot, side: &str) -> Result<Vec<Blob>> {
    let circulations = snapshot.list(&format!("{side}_circulation"))?;
    let points = snapshot.array(&format!("{side}_sheet"), &[circulations.len(), 2])?;
    let blob = |(i, circulation)| Blob {
        position: [points[[i, 0]], points[[i, 1]]],
        circulation,
    };
    Ok(circulations.into_iter().enumerate().map(blob).collect())
}
