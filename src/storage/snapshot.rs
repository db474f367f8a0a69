//! Snapshots of the flow: one HDF5 file each, in single precision, listed in fields.xdmf.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use ndarray::{Array1, Array3};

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
                match Snapshot::open(&path).and_then(|snapshot| xdmf::entry(&snapshot, kind)) {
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
        let (history, plate) = (&simulation.history, simulation.history.plate());
        let (step, path) = (history.step(), self.directory.snapshot(history.step()));
        let mut file = h5::FileWriter::create(&path, FORMAT, &self.team)?;
        file.text("model", self.kind.name())?;
        file.text(
            "units",
            "lengths in chords L, speeds in U, pressure in rho U^2, angle in degrees",
        )?;
        file.number("step", step)?;
        file.number("time", history.time)?;
        file.number("x", plate.position[0])?;
        file.number("y", plate.position[1])?;
        file.number("angle", plate.angle.to_degrees())?;
        let carried = simulation.case.stream.carried(history.time);
        file.number("carried_x", carried[0].re)?;
        file.number("carried_y", carried[1].re)?;
        if self.kind == ModelKind::Inviscid {
            file.number("delta", simulation.case.inviscid.delta)?;
        }
        simulation.snapshot(&mut ForViewers(&mut file))?;
        file.finish()?;
        self.team.on_root(|| {
            let entry = xdmf::entry(&Snapshot::open(&path)?, self.kind)?;
            xdmf::append(&self.directory.index(), self.kind, &entry)
        })
    }
}

/// Stores arrays with what ParaView's XDMF 3 readers need added to them.
struct ForViewers<'a>(&'a mut h5::FileWriter);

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
    pub(super) file: h5::FileReader,
    pub(super) path: PathBuf,
}

impl Snapshot {
    pub fn open(path: &Path) -> Result<Self> {
        let file = h5::FileReader::open(path, FORMAT)?;
        Ok(Self {
            time: file.number("time")?,
            file,
            path: path.into(),
        })
    }

    /// Each plate's points from its left edge to its right, in the still fluid's frame.
    pub fn plates(&self) -> Result<Vec<Vec<[f64; 2]>>> {
        if !self.file.has("plates")? || self.file.shape("plates")? == [1, 2, 2] {
            // One straight plate has unit chord, and the attributes place it in double precision.
            let frame = self.first_plate_frame()?;
            return Ok(vec![[-0.5, 0.5].map(|s| frame.locate([s, 0.0])).into()]);
        }
        let count = self.file.shape("plates")?.get(1).map_or(1, |&n| n.max(1));
        let values = self.list("plates")?;
        Ok(values.as_chunks().0.chunks(count).map(Vec::from).collect())
    }

    /// The origin and axes of `x_faces` and `y_faces`. An attached grid has its plate's.
    pub fn grid_frame(&self) -> Result<Kinematics> {
        if !self.file.has("grid_frame")? {
            return self.first_plate_frame();
        }
        let values = self.array("grid_frame", &[3])?;
        Ok(frame(values[0], values[1], values[2]))
    }

    fn first_plate_frame(&self) -> Result<Kinematics> {
        let number = |name| self.file.number(name);
        Ok(frame(number("x")?, number("y")?, number("angle")?))
    }

    /// What comes before `_sheet` and `_circulation` in the names of each plate's arrays, for
    /// these `sides`: `left`, `right` or `bound`.
    pub fn sheets(&self, sides: &[&str]) -> Result<Vec<String>> {
        let names = self.file.members(".")?;
        let plates =
            (names.iter()).filter_map(|name| name.strip_prefix("./")?.strip_suffix("bound_sheet"));
        let of_plate = |plate| sides.iter().map(move |side| format!("{plate}{side}"));
        Ok(BTreeSet::from_iter(plates)
            .into_iter()
            .flat_map(of_plate)
            .collect())
    }

    /// The values of an array, row after row.
    pub fn list(&self, name: &str) -> Result<Vec<f64>> {
        Ok(self.file.array(name)?.into_raw_vec_and_offset().0)
    }

    /// Likewise, of one that must have this shape.
    pub fn array(&self, name: &str, shape: &[usize]) -> Result<Vec<f64>> {
        if self.file.shape(name)? != shape {
            let file = self.path.display();
            return Err(Error::Input(format!(
                "`{name}` in {file} should have the shape {shape:?}"
            )));
        }
        self.list(name)
    }
}

/// Axes at rest, from the way that the result files give them.
pub fn frame(x: f64, y: f64, degrees: f64) -> Kinematics {
    Kinematics {
        position: [x, y],
        angle: degrees.to_radians(),
        ..Kinematics::default()
    }
}
