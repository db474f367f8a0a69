//! Which histories to set against which.

use std::path::Path;

use super::{Agreement, Labelled, Span};
use crate::case::ModelKind;
use crate::error::{Error, Result};

pub struct Comparison {
    pub first: Labelled,
    pub second: Labelled,
    pub agreement: Agreement,
}

impl Comparison {
    /// The two models at `path` against each other.
    pub fn of_models(path: &Path, window: Span) -> Result<Self> {
        match &Labelled::read_all(path)?[..] {
            [first, second] => Ok(Self::new(first, second, window)),
            _ => Err(Error::Input(format!(
                "{} holds the forces of one model only: name a second run or a CSV file to compare it with",
                path.display()
            ))),
        }
    }

    /// Each model at `path` against the same model at `other`; where the two have no model in
    /// common, each against each.
    pub fn of_paths(path: &Path, other: &Path, window: Span) -> Result<Vec<Self>> {
        let (ours, theirs) = (Labelled::read_all(path)?, Labelled::read_all(other)?);
        let mut pairs: Vec<_> = ours
            .iter()
            .flat_map(|a| theirs.iter().map(move |b| (a, b)))
            .collect();
        if pairs.iter().any(|(a, b)| a.model == b.model) {
            pairs.retain(|(a, b)| a.model == b.model);
        }
        Ok(pairs
            .into_iter()
            .map(|(a, b)| Self::new(a, b, window))
            .collect())
    }

    fn new(first: &Labelled, second: &Labelled, window: Span) -> Self {
        Self {
            agreement: Agreement::between(&first.history, &second.history, window),
            first: first.clone(),
            second: second.clone(),
        }
    }

    /// The model or models compared.
    pub fn title(&self) -> String {
        match [&self.first, &self.second].map(|side| side.model.map(ModelKind::name)) {
            [Some(first), Some(second)] if first != second => format!("{first} against {second}"),
            [first, second] => first.or(second).unwrap_or("table").into(),
        }
    }
}
