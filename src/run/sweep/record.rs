//! What a sweep knows of each of its runs.

use serde::{Deserialize, Serialize};

use crate::storage::summary::{Status, Summary};

/// How far a run has got.
#[derive(Clone, Serialize, Deserialize)]
pub struct Record {
    /// None until it starts.
    pub status: Option<Status>,
    pub failure: Option<String>,
    pub summary: Option<Summary>,
}

impl Record {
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
        self.summary
            .iter()
            .flat_map(Summary::all_warnings)
            .collect()
    }

    /// A mean over part of a run would pass for one over all of it, so only a finished run has any.
    pub fn finished(&self) -> Option<&Summary> {
        self.summary
            .as_ref()
            .filter(|_| self.status == Some(Status::Done))
    }

    fn unsettled(&self) -> impl Iterator<Item = String> {
        let models = self
            .finished()
            .into_iter()
            .flat_map(|summary| &summary.models);
        models.filter_map(|(name, model)| {
            Some(format!(
                "{name}: {}",
                model.cycle_means.as_ref()?.note.as_ref()?
            ))
        })
    }

    /// Why the run failed, has no error or has not settled, and its warnings.
    pub fn note(&self) -> String {
        let undefined = self
            .finished()
            .and_then(|summary| summary.relative_l1_error_undefined.clone());
        let parts = self
            .failure
            .clone()
            .into_iter()
            .chain(undefined)
            .chain(self.unsettled())
            .chain(self.warnings());
        parts.collect::<Vec<_>>().join(" | ").replace('\n', " ")
    }
}
