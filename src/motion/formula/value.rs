//! The arithmetic of formulas: a value and its rate of change, with no bound on their size.
//!
//! Smooth ramps are written as ln(cosh a / cosh b) or 1/(1 + exp a). They are of modest size at
//! all times, but their parts soon pass the largest `f64`.

use std::f64::consts::LN_2;
use std::ops::{Add, Div, Mul, Neg, Sub};

use num_dual::Dual64;

/// 2²⁵⁶. Scaling by a power of two is exact, so it changes no result that an `f64` can hold.
const BASE: f64 = f64::from_bits((1023 + 256) << 52);
const LN_BASE: f64 = 256.0 * LN_2;

/// `digits` × `BASE` to the whole power `level`, which is 0 for any ordinary size.
#[derive(Clone, Copy, Debug)]
pub struct Value {
    digits: Dual64,
    level: f64,
}

pub type Unary = fn(Value) -> Value;
pub type Binary = fn(Value, Value) -> Value;

pub const OF_ONE: [(&str, Unary); 14] = [
    ("sin", |v| v.map(f64::sin, f64::cos)),
    ("cos", |v| v.map(f64::cos, |x| -x.sin())),
    ("tan", |v| v.map(f64::tan, |x| x.cos().powi(-2))),
    ("asin", |v| v.map(f64::asin, |x| (1.0 - x * x).powf(-0.5))),
    ("acos", |v| v.map(f64::acos, |x| -(1.0 - x * x).powf(-0.5))),
    ("atan", |v| v.map(f64::atan, |x| (1.0 + x * x).recip())),
    ("sinh", |v| v.hyperbolic(f64::sinh, f64::cosh)),
    ("cosh", |v| v.hyperbolic(f64::cosh, f64::sinh)),
    ("tanh", |v| v.map(f64::tanh, |x| x.cosh().powi(-2))),
    ("exp", Value::exp),
    ("ln", Value::ln),
    ("sqrt", Value::sqrt),
    ("abs", |v| v * v.sign()),
    ("sign", Value::sign),
];

pub const OF_TWO: [(&str, Binary); 3] = [
    ("min", |a, b| -(-a).max(-b)),
    ("max", Value::max),
    ("mod", |a, b| a - b * (a / b).map(f64::floor, |_| 0.0)),
];

impl Value {
    pub fn new(value: f64, rate: f64) -> Self {
        Self::scaled(Dual64::new(value, rate), 0.0)
    }

    pub fn dual(self) -> Dual64 {
        self.digits_at(0.0)
    }

    fn scaled(digits: Dual64, level: f64) -> Self {
        let (size, raw) = (digits.re.abs(), Self { digits, level });
        let level = match size {
            1e-38..1e38 => return raw,
            _ if size == 0.0 || !size.is_finite() => 0.0,
            _ => level + (size.ln() / LN_BASE).round().clamp(-3.0, 3.0),
        };
        let digits = raw.digits_at(level);
        Self { digits, level }
    }

    fn digits_at(self, level: f64) -> Dual64 {
        if level == self.level {
            return self.digits;
        }
        let factor = BASE.powf(self.level - level);
        Dual64::new(
            times(self.digits.re, factor),
            times(self.digits.eps, factor),
        )
    }

    /// Inlined, a sine and a cosine share their work.
    #[inline(always)]
    fn map(self, function: fn(f64) -> f64, slope: fn(f64) -> f64) -> Self {
        let Dual64 { re, eps, .. } = self.dual();
        // A function that has levelled off, as atan does, stands still whatever its argument does.
        let rate = match (slope(re), self.level > 0.0) {
            (0.0, true) => 0.0,
            (slope, _) => times(eps, slope),
        };
        Self::new(function(re), rate)
    }

    fn exp(self) -> Self {
        let Dual64 { re, eps, .. } = self.dual();
        let level = (re / LN_BASE).trunc().clamp(-1e12, 1e12);
        let value = (re - level * LN_BASE).exp();
        Self::scaled(Dual64::new(value, times(eps, value)), level)
    }

    fn ln(self) -> Self {
        let Dual64 { re, eps, .. } = self.digits;
        Self::new(re.ln() + self.level * LN_BASE, times(eps, re.recip()))
    }

    /// Far from zero, sinh x and cosh x are ± exp|x| / 2.
    fn hyperbolic(self, function: fn(f64) -> f64, slope: fn(f64) -> f64) -> Self {
        match self.dual().re {
            x if x.abs() > LN_BASE => {
                (self * self.sign()).exp() * Self::new(function(x).signum() / 2.0, 0.0)
            }
            _ => self.map(function, slope),
        }
    }

    fn sqrt(self) -> Self {
        match self.level {
            0.0 => self.map(f64::sqrt, |x| 0.5 / x.sqrt()),
            _ => self.power(Self::new(0.5, 0.0)),
        }
    }

    /// d(aᵇ) = b aᵇ⁻¹ da + aᵇ ln a db.
    pub fn power(self, exponent: Self) -> Self {
        let (base, power) = (self.dual(), exponent.dual());
        let (a, b) = (base.re, power.re);
        let value = a.powf(b);
        if self.digits.re.is_normal() && !(a.is_normal() && (1e-250..1e250).contains(&value.abs()))
        {
            let size = (exponent * (self * self.sign()).ln()).exp();
            return size * Self::new(a.signum().powf(b), 0.0);
        }
        let by_base = if b == 0.0 { 0.0 } else { b * a.powf(b - 1.0) };
        let rate = times(base.eps, by_base) + times(power.eps, times(value, a.ln()));
        Self::new(value, rate)
    }

    /// Where a value passes through zero, its sign is that just after. So is any corner's rate.
    fn sign(self) -> Self {
        let Dual64 { re, eps, .. } = self.digits;
        let side = if re == 0.0 { eps } else { re };
        Self::new(if side == 0.0 { 0.0 } else { side.signum() }, 0.0)
    }

    fn max(self, other: Self) -> Self {
        match (self - other).sign().digits.re {
            0.0.. => self,
            -1.0 => other,
            _ => self + other,
        }
    }
}

/// What stands still contributes nothing, even where a function's slope is infinite or undefined,
/// as in `sqrt(0)` or `(-2)^2`.
fn times(amount: f64, factor: f64) -> f64 {
    if amount == 0.0 { 0.0 } else { amount * factor }
}

impl Add for Value {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        let level = self.level.max(other.level);
        Self::scaled(self.digits_at(level) + other.digits_at(level), level)
    }
}

impl Neg for Value {
    type Output = Self;

    fn neg(self) -> Self {
        Self::scaled(-self.digits, self.level)
    }
}

impl Sub for Value {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for Value {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        Self::scaled(self.digits * other.digits, self.level + other.level)
    }
}

impl Div for Value {
    type Output = Self;

    /// A true quotient: a product with the reciprocal would make 3/10 differ from 0.3.
    fn div(self, other: Self) -> Self {
        let (a, b) = (self.digits, other.digits);
        let quotient = a.re / b.re;
        let rate = (a.eps - quotient * b.eps) / b.re;
        Self::scaled(Dual64::new(quotient, rate), self.level - other.level)
    }
}
