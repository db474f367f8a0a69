//! Each quantity's mean and uncertainty over some windows, and whether they are known well enough.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

use super::quantities::Quantity;
use super::uncertainty;
use super::window::Window;
use crate::results::uncertain::Uncertain;

/// Without `run.settle`, a quantity has settled if its uncertainty is within this share of its mean,
const OF_MEAN: f64 = 0.05;
/// or this share of its scale.
const OF_SCALE: f64 = 0.02;
/// With it, a mean below this share of its scale counts as zero, and is judged beside the scale.
const NEARLY_ZERO: f64 = 0.05;
const ROUND_OFF: f64 = 1e-9;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Values {
    /// Why each quantity that is null means nothing for this flow.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub withheld: BTreeMap<String, String>,
    /// Each quantity and its `_uncertainty`.
    #[serde(flatten)]
    numbers: Map<String, Value>,
}

/// The windows that a mean is drawn from.
pub struct Basis<'a> {
    pub averaged: &'a [Window],
    /// Those that tell its uncertainty.
    pub judged: &'a [Window],
    /// The share by which a window's length may differ from the true period.
    pub period_error: f64,
}

impl Values {
    /// With the names of those that are not known to `settle`, or to the default if that is 0.
    pub fn of(
        basis: &Basis,
        quantities: impl Iterator<Item = &'static Quantity>,
        settle: f64,
    ) -> (Self, Vec<&'static str>) {
        let typical = Window::mean(basis.averaged);
        let stretched = Window {
            end: typical.end + basis.period_error * typical.length(),
            ..typical
        };
        let (mut values, mut unsettled) = (Self::default(), Vec::new());
        for quantity in quantities {
            let (name, mean) = (quantity.name, quantity.of(&typical));
            let error = mean.ok().and_then(|mean| {
                let of_period = ((quantity.value)(&stretched) - mean).abs();
                Some(uncertainty::of(quantity.value, basis.judged)? + of_period)
            });
            if let (Ok(mean), Some(scale)) = (mean, quantity.scale)
                && error.is_none_or(|error| error > tolerance(mean.abs(), scale(&typical), settle))
            {
                unsettled.push(name);
            }
            (values.withheld).extend(mean.err().map(|reason| (name.into(), reason.into())));
            values.numbers.insert(name.into(), mean.ok().into());
            values
                .numbers
                .insert(format!("{name}_uncertainty"), error.into());
        }
        (values, unsettled)
    }

    pub fn get(&self, name: &str) -> Option<f64> {
        self.numbers.get(name)?.as_f64()
    }

    pub fn with_uncertainty(&self, name: &str) -> Option<Uncertain> {
        Some(Uncertain {
            value: self.get(name)?,
            uncertainty: self.get(&format!("{name}_uncertainty")),
        })
    }
}

fn tolerance(mean: f64, scale: f64, settle: f64) -> f64 {
    ROUND_OFF.max(match settle > 0.0 {
        false => (OF_MEAN * mean).max(OF_SCALE * scale),
        true if mean < NEARLY_ZERO * scale => settle * scale,
        true => settle * mean,
    })
}
