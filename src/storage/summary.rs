//! summary.json: what a run is, how far it has got, and what it found.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use serde::{Deserialize, Serialize};

use super::files;
use crate::case::ModelKind;
use crate::error::{Context, Error, Result};
use crate::results::cycles::Averages;

/// It is also the format of the tables beside the summary.
pub const FORMAT_VERSION: u32 = crate::simulation::FORMAT;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Summary {
    pub format_version: u32,
    /// platesim's.
    pub version: String,
    pub status: Status,
    /// Why the run stopped or failed.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub reason: Option<String>,
    pub ranks: usize,
    pub end_time: f64,
    /// Of the inviscid normal force against the viscous. Absent unless both models have finished
    /// and it is defined.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub relative_l1_error: Option<f64>,
    /// Why there is no error although both models have finished.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub relative_l1_error_undefined: Option<String>,
    /// About the case, and any damaged checkpoints. Each model has its list too.
    pub warnings: Vec<String>,
    /// By [`ModelKind::name`]. A model appears once it has a checkpoint.
    pub models: BTreeMap<String, ModelSummary>,
    pub conventions: BTreeMap<String, String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Status {
    /// Or killed before it could say otherwise.
    Running,
    Stopped,
    Failed,
    Done,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ModelSummary {
    pub status: Status,
    /// The ranks that the model put to work.
    pub ranks: usize,
    pub steps: u64,
    /// The simulated time reached.
    pub time: f64,
    /// The `run.settle` that its means met, if that is why it ended.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub settled_to: Option<f64>,
    /// Wall time, over all the jobs whose work was kept.
    pub seconds: f64,
    /// Rank 0's share of those seconds in each stage.
    pub stages: BTreeMap<String, f64>,
    /// This and the next are the first plate's.
    pub mean_loads: MeanLoads,
    #[serde(flatten)]
    pub averages: Averages,
    /// The other plates, by name.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub plates: BTreeMap<String, PlateSummary>,
    /// For all the plates together, if there are several.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub total: Option<Averages>,
    pub warnings: Vec<String>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct PlateSummary {
    pub mean_loads: MeanLoads,
    #[serde(flatten)]
    pub averages: Averages,
}

impl ModelSummary {
    pub fn averages_of(&self, plate: &str) -> Option<&Averages> {
        match plate {
            "first" => Some(&self.averages),
            name => Some(&self.plates.get(name)?.averages),
        }
    }

    /// The first plate's, the other plates', and the total's.
    pub fn all_averages(&self) -> impl Iterator<Item = &Averages> {
        let of_others = self.plates.values().map(|plate| &plate.averages);
        [&self.averages]
            .into_iter()
            .chain(of_others)
            .chain(&self.total)
    }
}

/// Averages in time over the whole force table.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct MeanLoads {
    pub normal_force: f64,
    pub tangential_force: f64,
    pub moment: f64,
    pub force_x: f64,
    pub force_y: f64,
    pub power: f64,
}

impl MeanLoads {
    /// Each mean, under the name of its column in the force table.
    pub fn named(self) -> [(&'static str, f64); 6] {
        [
            ("normal_force", self.normal_force),
            ("tangential_force", self.tangential_force),
            ("moment", self.moment),
            ("force_x", self.force_x),
            ("force_y", self.force_y),
            ("power", self.power),
        ]
    }
}

impl Summary {
    pub fn model(&self, kind: ModelKind) -> Option<&ModelSummary> {
        self.models.get(kind.name())
    }

    /// The run's own warnings, then each model's under its name.
    pub fn all_warnings(&self) -> impl Iterator<Item = String> {
        let of_models = self.models.iter().flat_map(|(name, model)| {
            (model.warnings.iter()).map(move |warning| format!("{name}: {warning}"))
        });
        self.warnings.iter().cloned().chain(of_models)
    }

    pub fn read(path: &Path) -> Result<Self> {
        let refuse = |cause: String| Error::Input(format!("{}: {cause}", files::cannot_read(path)));
        let text = fs::read(path).map_err(|cause| refuse(cause.to_string()))?;
        let json: serde_json::Value =
            serde_json::from_slice(&text).map_err(|cause| refuse(cause.to_string()))?;
        if json["format_version"].as_u64() > Some(FORMAT_VERSION.into()) {
            return Err(refuse("a newer platesim wrote it".into()));
        }
        serde_json::from_value(json).map_err(|cause| refuse(cause.to_string()))
    }

    /// Whether a file, however it ends, starts as every version's summary does. After a power
    /// cut, one may be cut short, or blank.
    pub fn is_ours(text: &str) -> bool {
        let squeezed: String = text
            .chars()
            .filter(|c| !c.is_whitespace() && *c != '\0')
            .collect();
        let json = serde_json::from_str::<serde_json::Value>(text);
        json.map_or_else(
            |_| {
                squeezed
                    .chars()
                    .zip("{\"format_version\":".chars())
                    .all(|(a, b)| a == b)
            },
            |json| json["format_version"].is_u64() && json["models"].is_object(),
        )
    }

    pub fn write(&self, path: &Path) -> Result<()> {
        let text = serde_json::to_string_pretty(self).context(|| files::cannot_write(path))?;
        files::replace(path, text + "\n")
    }
}
