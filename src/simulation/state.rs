//! Saving, restoring and copying. All three go through the same named arrays as a checkpoint.

use std::sync::Arc;

use ndarray::ArrayD;
use serde::{Deserialize, Serialize};
use xxhash_rust::xxh3::xxh3_64;

use super::{FORMAT, Saved, Simulation};
use crate::body::{Body, BodyState};
use crate::case::{ModelKind, ResolvedCase};
use crate::error::{Error, Result};
use crate::models::{Memory, Sink, Source};
use crate::parallel::Team;

const HISTORY: &str = "history";
const BODIES: &str = "bodies";

/// The first line of saved bytes. The arrays' values follow, then a checksum of it all.
#[derive(Serialize, Deserialize)]
struct Header {
    format_version: u32,
    model: String,
    steps: u64,
    case: ResolvedCase,
    warnings: Vec<String>,
    shapes: Vec<(String, Vec<usize>)>,
}

impl Simulation {
    pub(crate) fn write_state(&self, sink: &mut dyn Sink) -> Result<()> {
        let about = "steps, time, the last three steps' lengths, and the plates at the end of each";
        sink.put_values(HISTORY, about, self.history.clone().saved(), &self.team)?;
        let about = "each plate's coordinates at the last two steps, its commands and its extremes";
        let mut states = Vec::from_iter(self.bodies.iter().map(Body::state));
        sink.put_values(BODIES, about, self.values_of(&mut states), &self.team)?;
        self.model.save(sink)
    }

    /// Takes on a state that was saved in any `format` after `steps` steps.
    pub(crate) fn read_state(
        &mut self,
        format: u32,
        steps: u64,
        stored: &dyn Source,
    ) -> Result<()> {
        let saved = Saved {
            format,
            case: &self.case,
            kind: self.kind,
            steps,
        };
        let arrays: &dyn Source = &saved.arrays(stored)?;
        arrays.get_values(HISTORY, self.history.saved())?;
        let mut states = Vec::from_iter(self.bodies.iter().map(Body::state));
        arrays.get_values(BODIES, self.values_of(&mut states))?;
        for (body, state) in self.bodies.iter_mut().zip(states) {
            body.restore(state, self.history.time);
        }
        self.model.restore(&self.history, arrays)
    }

    fn values_of<'a>(&self, states: &'a mut [BodyState]) -> impl Iterator<Item = &'a mut f64> {
        let sizes = (self.bodies.iter()).map(|body| body.plate.geometry.degrees_of_freedom());
        (states.iter_mut().zip(sizes)).flat_map(|(state, size)| state.saved(size))
    }

    fn arrays(&self) -> Result<Memory> {
        self.failure.clone().map_or(Ok(()), Err)?;
        let mut arrays = Memory::default();
        self.write_state(&mut arrays).map(|()| arrays)
    }

    /// A simulation that goes on exactly as this one would. One that has failed has no copy.
    pub fn copy(&self) -> Result<Self> {
        let mut copy = Self::start(Arc::clone(&self.case), self.kind, &self.team)?;
        copy.read_state(FORMAT, self.history.step(), &self.arrays()?)?;
        Ok(copy)
    }

    /// All that [`Simulation::restore`] needs, the case included.
    pub fn save(&self) -> Result<Vec<u8>> {
        let arrays = self.arrays()?.0;
        let header = Header {
            format_version: FORMAT,
            model: self.kind.name().into(),
            steps: self.history.step(),
            case: self.case.resolved(),
            warnings: self.case.warnings.clone(),
            shapes: Vec::from_iter(
                arrays
                    .iter()
                    .map(|(name, array)| (name.clone(), array.shape().into())),
            ),
        };
        let mut bytes = serde_json::to_vec(&header).expect("a header is plain data");
        bytes.push(b'\n');
        bytes.extend(
            arrays
                .values()
                .flatten()
                .flat_map(|value| value.to_le_bytes()),
        );
        bytes.extend(xxh3_64(&bytes).to_le_bytes());
        Ok(bytes)
    }

    /// The simulation that was saved as `bytes`, by this version or an earlier one.
    pub fn restore(bytes: &[u8]) -> Result<Self> {
        Self::restore_with_format(bytes).map(|(simulation, _)| simulation)
    }

    /// Also gives the format that it was saved in.
    pub(crate) fn restore_with_format(bytes: &[u8]) -> Result<(Self, u32)> {
        let damaged = || Error::Input("this is not a saved simulation, or it is damaged".into());
        let (header, arrays) = unpack(bytes).ok_or_else(damaged)?;
        if header.format_version > FORMAT {
            return Err(Error::Input(
                "this simulation was saved by a newer platesim".into(),
            ));
        }
        let kind = ModelKind::ALL
            .into_iter()
            .find(|kind| kind.name() == header.model);
        let mut case = header.case.open(&[])?;
        case.warnings = header.warnings;
        let mut simulation = Self::start(Arc::new(case), kind.ok_or_else(damaged)?, &Team::solo())?;
        simulation.read_state(header.format_version, header.steps, &arrays)?;
        Ok((simulation, header.format_version))
    }
}

fn unpack(bytes: &[u8]) -> Option<(Header, Memory)> {
    let (bytes, checksum) = bytes.split_last_chunk()?;
    let line_end = bytes.iter().position(|&byte| byte == b'\n');
    let line_end = line_end.filter(|_| xxh3_64(bytes).to_le_bytes() == *checksum)?;
    let header: Header = serde_json::from_slice(&bytes[..line_end]).ok()?;
    let mut values =
        (bytes[line_end + 1..].as_chunks().0.iter()).map(|&value| f64::from_le_bytes(value));
    let mut arrays = Memory::default();
    for (name, shape) in &header.shapes {
        let values = values.by_ref().take(shape.iter().product()).collect();
        arrays.0.insert(
            name.clone(),
            ArrayD::from_shape_vec(&shape[..], values).ok()?,
        );
    }
    Some((header, arrays))
}
