//! Snapshots of the flow: one HDF5 file each, in single precision, listed in fields.xdmf.

use std::path::{Path, PathBuf};

use ndarray::{Array1, Array3, ArrayD};

use super::h5::{self, Format};
use super::layout::ModelDirectory;
use super::{files, xdmf};
use crate::case::ModelKind;
use crate::error::{Error, Result};
use crate::models::{Sink, Slab};
use crate::motion::Kinematics;
use crate::parallel::Team;
use crate::simulation::Simulation;

const FORMAT: Format = Format {
    name: "platesim snapshot",
    version: 1,
};

/// Writes one model's snapshots and their index.
pub struct Writer {
    directory: ModelDirectory,
    kind: ModelKind,
    team: Team,
}

impl Writer {
    /// Takes over `directory`, removing each snapshot whose step is not one to `keep`. Collective.
    pub fn resume(
        directory: &ModelDirectory,
        kind: ModelKind,
        keep: impl Fn(u64) -> bool,
        team: &Team,
    ) -> Result<Self> {
        team.on_root(|| {
            let mut entries = String::new();
            let (kept, dropped): (Vec<_>, Vec<_>) = directory
                .snapshots()?
                .into_iter()
                .partition(|(step, _)| keep(*step));
            for (_, path) in kept {
                match Snapshot::open(&path).and_then(|snapshot| snapshot.index_entry(kind)) {
                    Ok(entry) => entries += &entry,
                    Err(error) => log::warn!("{error}; it is left out of fields.xdmf"),
                }
            }
            // The index goes first, so that it never names a file that is gone.
            xdmf::write(&directory.index(), kind, &entries)?;
            dropped.iter().try_for_each(|(_, path)| files::remove(path))
        })?;
        Ok(Self {
            directory: directory.clone(),
            kind,
            team: team.clone(),
        })
    }

    /// Collective.
    pub fn write(&self, simulation: &mut Simulation) -> Result<()> {
        let (course, plate) = (simulation.course, simulation.course.plate());
        let (step, path) = (course.step(), self.directory.snapshot(course.step()));
        let (time, degrees) = (course.time, plate.angle.to_degrees());
        let mut file = h5::Writer::create(&path, FORMAT, &self.team)?;
        file.text("model", self.kind.name())?;
        file.text(
            "units",
            "lengths in chords L, speeds in U, pressure in rho U^2, angle in degrees",
        )?;
        file.number("step", step)?;
        file.number("time", time)?;
        file.number("x", plate.position[0])?;
        file.number("y", plate.position[1])?;
        file.number("angle", degrees)?;
        simulation
            .model
            .snapshot(&course, &mut ForViewers(&mut file))?;
        let contents = xdmf::Contents {
            path: &path,
            shape: &|name| file.shape(name),
        };
        // The angle as it will be read back, so that a restart rebuilds the same index.
        let angle = degrees.to_radians();
        let entry = contents.entry(self.kind, time, Kinematics { angle, ..plate })?;
        file.finish()?;
        (self.team).on_root(|| xdmf::append(&self.directory.index(), self.kind, &entry))
    }
}

/// Stores arrays with what ParaView's XDMF 3 readers need added to them.
struct ForViewers<'a>(&'a mut h5::Writer);

impl Sink for ForViewers<'_> {
    fn put(&mut self, slab: Slab<'_>) -> Result<()> {
        match (slab.name, slab.rows.shape()) {
            // Only three components make a vector that can be traced or drawn as arrows.
            ("velocity", &[rows, columns, 2]) => {
                let pairs = slab.rows.as_standard_layout();
                let (pairs, _) = pairs.as_slice().unwrap_or_default().as_chunks();
                let triples: Vec<[f64; 3]> = pairs.iter().map(|&[u, v]| [u, v, 0.0]).collect();
                let padded = Array3::from_shape_vec((rows, columns, 3), triples.into_flattened())
                    .expect("a triple for each cell");
                self.0.array::<f32>(Slab {
                    rows: padded.view().into_dyn(),
                    ..slab
                })
            }
            // A line must list its points.
            (name, &[rows, 2]) if name.ends_with("_sheet") => {
                let order = Array1::from_iter((0..rows).map(|i| (slab.first_row + i) as f64));
                self.0.array::<f32>(Slab {
                    name: &format!("{name}_order"),
                    description: "0, 1, 2, ...: the order in which viewers join the sheet's points",
                    rows: order.view().into_dyn(),
                    ..slab
                })?;
                self.0.array::<f32>(slab)
            }
            _ => self.0.array::<f32>(slab),
        }
    }
}

/// A snapshot opened for reading, on one rank.
pub struct Snapshot {
    pub time: f64,
    /// The plate's position and angle. Its velocities are not stored.
    pub plate: Kinematics,
    file: h5::Reader,
    path: PathBuf,
}

impl Snapshot {
    pub fn open(path: &Path) -> Result<Self> {
        let file = h5::Reader::open(path, FORMAT)?;
        Ok(Self {
            time: file.number("time")?,
            plate: Kinematics {
                position: [file.number("x")?, file.number("y")?],
                angle: file.number::<f64>("angle")?.to_radians(),
                ..Kinematics::default()
            },
            file,
            path: path.into(),
        })
    }

    /// The values of a list.
    pub fn list(&self, name: &str) -> Result<Vec<f64>> {
        Ok(self.file.array(name)?.into_iter().collect())
    }

    /// An array that must have this shape.
    pub fn array(&self, name: &str, shape: &[usize]) -> Result<ArrayD<f64>> {
        let array = self.file.array(name)?;
        if array.shape() != shape {
            let file = self.path.display();
            return Err(Error::Input(format!(
                "`{name}` in {file} should have the shape {shape:?}"
            )));
        }
        Ok(array)
    }

    fn index_entry(&self, kind: ModelKind) -> Result<String> {
        let contents = xdmf::Contents {
            path: &self.path,
            shape: &|name| self.file.shape(name),
        };
        contents.entry(kind, self.time, self.plate)
    }
}
