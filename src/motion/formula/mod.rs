//! Expressions in `t`, evaluated with their exact derivative.

mod faults;
mod operators;
mod syntax;
#[cfg(test)]
mod tests;

use exmex::{Express, FlatEx};
use num_dual::Dual64;

use super::{Motion, Pose, Stream};
pub use faults::Fault;
use operators::{Operators, Value};

#[derive(Clone, Debug)]
pub struct Formula(FlatEx<Value, Operators>);

impl Formula {
    /// An error says what is wrong with `text`, for a user.
    pub fn parse(text: &str) -> Result<Self, String> {
        FlatEx::parse_wo_compile(&syntax::normalise(text)?)
            .map(Self)
            .map_err(|error| error.to_string())
    }

    /// The value, if it does not depend on time.
    pub fn constant(&self) -> Option<f64> {
        self.0.var_names().is_empty().then(|| self.at(0.0).re)
    }

    /// The value and its rate of change.
    fn at(&self, time: f64) -> Dual64 {
        let value = self.0.eval_relaxed(&[Value(Dual64::new(time, 1.0))]);
        value.expect("t is the only variable").0
    }
}

impl Motion {
    /// The point `pivot` chords from the left edge is at `x`, `y` in a `stream` towards +x.
    /// The angle is in degrees.
    pub fn from_formulas([x, y, angle]: [Formula; 3], pivot: f64, stream: f64) -> Self {
        Self::of_pivot(pivot, Stream::steady([stream, 0.0]), move |t| Pose {
            x: x.at(t.re),
            y: y.at(t.re),
            angle: angle.at(t.re) * 1_f64.to_radians(),
        })
    }
}
