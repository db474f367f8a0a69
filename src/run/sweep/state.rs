//! What a sweep knows of each of its runs.

use serde::{Deserialize, Serialize};

use crate::results::cycles::Averages;
use crate::storage::summary::{Status, Summary};

/// How far a run has got.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct RunState {
    /// None until it starts.
    pub status: Option<Status>,
    pub failure: Option<String>,
    pub summary: Option<Summary>,
}

impl RunState {
    pub fn status_name(&self) -> &'static str {
        match self.status {
            None => "pending",
            Some(Status::Running) => "running",
            Some(Status::Stopped) => "stopped",
            Some(Status::Failed) => "failed",
            Some(Status::Done) => "done",
        }
    }

    pub fn seconds(&self) -> Option<f64> {
        let models = self.summary.as_ref()?.models.values();
        models.map(|model| model.seconds).reduce(|a, b| a + b)
    }

    pub fn error(&self) -> Option<f64> {
        self.finished()?.relative_l1_error
    }

    pub fn warnings(&self) -> Vec<String> {
        Vec::from_iter(self.summary.iter().flat_map(Summary::all_warnings))
    }

    /// A mean over part of a run would pass for one over all of it, so only a finished run has any.
    pub fn finished(&self) -> Option<&Summary> {
        (self.summary.as_ref()).filter(|_| self.status == Some(Status::Done))
    }

    /// Why the run failed, has no error, has no means or has not settled, and its warnings.
    pub fn note(&self) -> String {
        let mut parts = Vec::from_iter(self.failure.clone());
        if let Some(summary) = self.finished() {
            parts.extend(summary.relative_l1_error_undefined.clone());
            for (name, model) in &summary.models {
                let note = model.all_averages().find_map(Averages::note);
                parts.extend(note.map(|note| format!("{name}: {note}")));
            }
        }
        parts.extend(self.warnings());
        parts.join(" | ").replace('\n', " ")
    }
}
