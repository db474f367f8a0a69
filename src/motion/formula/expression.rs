//! A formula that has been read, and its value at any time and place.

use num_dual::Dual64;

use super::program::{Operation, evaluate};
use super::syntax;

#[derive(Clone, Debug)]
pub struct Formula(Vec<Operation>);

impl Formula {
    /// A formula in `t`. `constants` are in lower case. An error says what is wrong, for a user.
    pub fn parse(text: &str, constants: &[(String, f64)]) -> Result<Self, String> {
        syntax::parse(text, constants, false).map(Self)
    }

    /// Likewise in `t` and `s`, the fraction of the chord from the left edge.
    pub fn parse_along(text: &str, constants: &[(String, f64)]) -> Result<Self, String> {
        syntax::parse(text, constants, true).map(Self)
    }

    pub fn steady(value: f64) -> Self {
        Self(vec![Operation::Number(value)])
    }

    /// The formula in `t` that this one is at `s`.
    pub fn fixed_at(&self, s: f64) -> Self {
        let fixed = |operation: &Operation| match *operation {
            Operation::Position => Operation::Number(s),
            other => other,
        };
        Self(self.0.iter().map(fixed).collect())
    }

    pub fn has_time(&self) -> bool {
        self.0.iter().any(|one| matches!(one, Operation::Time))
    }

    /// The value, if it depends on neither the time nor the position.
    pub fn constant(&self) -> Option<f64> {
        let is_variable = |one: &_| matches!(one, Operation::Time | Operation::Position);
        (!self.0.iter().any(is_variable)).then(|| self.at(0.0).re)
    }

    /// How many operations it takes.
    pub(super) fn size(&self) -> usize {
        self.0.len()
    }

    /// The value and its rate of change.
    pub fn at(&self, time: f64) -> Dual64 {
        self.at_along(0.0, time)
    }

    /// The value at `s`, and its rate of change there.
    pub fn at_along(&self, s: f64, time: f64) -> Dual64 {
        evaluate(&self.0, s, time).dual()
    }
}
