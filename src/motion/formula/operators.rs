//! What each operator and function does to a dual number.

use std::num::ParseFloatError;
use std::str::FromStr;

use exmex::{BinOp, MakeOperators, Operator};
use num_dual::Dual64;

#[derive(Clone, Copy, Debug)]
pub struct Value(pub Dual64);

impl Default for Value {
    fn default() -> Self {
        Self(0.0.into())
    }
}

impl FromStr for Value {
    type Err = ParseFloatError;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        text.parse().map(|value: f64| Self(value.into()))
    }
}

impl Value {
    /// The rate of change of a function of this value. What stands still contributes nothing, even
    /// where the function's slope is infinite or undefined, as in `sqrt(0)` or `(-2)^2`.
    fn rate_through(self, slope: f64) -> f64 {
        if self.0.eps == 0.0 {
            0.0
        } else {
            slope * self.0.eps
        }
    }

    fn map(self, function: fn(f64) -> f64, slope: fn(f64) -> f64) -> Self {
        let x = self.0.re;
        Self(Dual64::new(function(x), self.rate_through(slope(x))))
    }

    /// d(aᵇ) = b aᵇ⁻¹ da + aᵇ ln a db.
    fn power(self, exponent: Self) -> Self {
        let (a, b) = (self.0.re, exponent.0.re);
        let value = a.powf(b);
        let by_base = if b == 0.0 { 0.0 } else { b * a.powf(b - 1.0) };
        let by_exponent = if value == 0.0 { 0.0 } else { value * a.ln() };
        let rate = self.rate_through(by_base) + exponent.rate_through(by_exponent);
        Self(Dual64::new(value, rate))
    }

    /// At the corner, the rate is that just after it.
    fn abs(self) -> Self {
        let Dual64 { re, eps, .. } = self.0;
        let side = if re == 0.0 { eps } else { re };
        Self(Dual64::new(re.abs(), eps * side.signum()))
    }
}

type Function = fn(Value) -> Value;

pub const FUNCTIONS: [(&str, Function); 13] = [
    ("sin", |v| v.map(f64::sin, f64::cos)),
    ("cos", |v| v.map(f64::cos, |x| -x.sin())),
    ("tan", |v| v.map(f64::tan, |x| x.cos().powi(-2))),
    ("asin", |v| v.map(f64::asin, |x| (1.0 - x * x).powf(-0.5))),
    ("acos", |v| v.map(f64::acos, |x| -(1.0 - x * x).powf(-0.5))),
    ("atan", |v| v.map(f64::atan, |x| (1.0 + x * x).recip())),
    ("sinh", |v| v.map(f64::sinh, f64::cosh)),
    ("cosh", |v| v.map(f64::cosh, f64::sinh)),
    ("tanh", |v| v.map(f64::tanh, |x| x.cosh().powi(-2))),
    ("exp", |v| v.map(f64::exp, f64::exp)),
    ("ln", |v| v.map(f64::ln, f64::recip)),
    ("sqrt", |v| v.map(f64::sqrt, |x| 0.5 / x.sqrt())),
    ("abs", Value::abs),
];

#[derive(Clone, Debug)]
pub struct Operators;

impl MakeOperators<Value> for Operators {
    fn make<'a>() -> Vec<Operator<'a, Value>> {
        // Nothing is declared commutative, so that exmex works from left to right.
        let binary = |prio, apply| BinOp {
            apply,
            prio,
            is_commutative: false,
        };
        let mut operators = vec![
            Operator::make_bin("+", binary(0, |a: Value, b: Value| Value(a.0 + b.0))),
            Operator::make_bin_unary("-", binary(0, |a, b| Value(a.0 - b.0)), |a| Value(-a.0)),
            Operator::make_bin("*", binary(1, |a, b| Value(a.0 * b.0))),
            Operator::make_bin("/", binary(1, divide)),
            Operator::make_bin("^", binary(2, Value::power)),
        ];
        operators.extend(FUNCTIONS.map(|(name, function)| Operator::make_unary(name, function)));
        operators
    }
}

/// A true quotient: a product with the reciprocal would make 3/10 differ from 0.3.
fn divide(Value(a): Value, Value(b): Value) -> Value {
    let quotient = a.re / b.re;
    Value(Dual64::new(quotient, (a.eps - quotient * b.eps) / b.re))
}
