//! The integral of a formula from t = 0, which is how far a stream has carried the fluid.
//!
//! It is marched once, in pieces as short as the formula needs. The pieces depend on the formula
//! alone, and not on which times are asked for or in what order, so a restart finds the same bits.

use std::sync::{Mutex, PoisonError};

use super::expression::Formula;

/// No piece is longer, so that a brief gust cannot fall between the points of one.
const LONGEST: f64 = 0.125;
/// Or shorter, relative to the time where that is above 1. A jump ends up in such a piece.
const SHORTEST: f64 = 1e-12;
/// How far a piece's integral may be from the sum over its halves, which is 256 times closer.
const TOLERANCE: f64 = 1e-12;
/// A shortest piece that misses by more than this holds a pole.
const POLE: f64 = 1e-3;

pub struct Integral {
    formula: Formula,
    /// The time at which each piece starts, and the integral up to it.
    knots: Mutex<Vec<(f64, f64)>>,
}

impl Integral {
    pub fn new(formula: Formula) -> Self {
        let mut knots = Vec::with_capacity(4096);
        knots.push((0.0, 0.0));
        let knots = Mutex::new(knots);
        Self { formula, knots }
    }

    /// Not a number beyond a time at which the formula is not finite.
    pub fn at(&self, time: f64) -> f64 {
        let mut knots = self.knots.lock().unwrap_or_else(PoisonError::into_inner);
        while let Some(&(start, total)) = knots.last()
            && start < time
            && total.is_finite()
        {
            let width = start - knots[knots.len().saturating_sub(2)].0;
            let (end, piece) = self.piece(start, if start == 0.0 { LONGEST } else { 2.0 * width });
            knots.push((end, total + piece));
        }
        let after = knots.partition_point(|&(start, _)| start <= time);
        let (start, total) = knots[after.saturating_sub(1)];
        total + self.lobatto(start, time)
    }

    /// The end and the integral of the longest piece, up to `width`, that the rule resolves.
    fn piece(&self, start: f64, width: f64) -> (f64, f64) {
        let mut end = start + width.min(LONGEST);
        loop {
            let middle = (start + end) / 2.0;
            let halves = self.lobatto(start, middle) + self.lobatto(middle, end);
            let miss = (halves - self.lobatto(start, end)).abs();
            if miss <= TOLERANCE || end - start < SHORTEST * start.max(1.0) {
                return (end, if miss < POLE { halves } else { f64::NAN });
            }
            end = middle;
        }
    }

    /// The five-point Gauss-Lobatto rule, of degree 7. It takes in the ends, so sees any jump.
    fn lobatto(&self, from: f64, to: f64) -> f64 {
        let (middle, half) = ((from + to) / 2.0, (to - from) / 2.0);
        let f = |time| self.formula.at(time).re;
        let inner = half * (3.0_f64 / 7.0).sqrt();
        let sum = 9.0 * (f(from) + f(to))
            + 49.0 * (f(middle - inner) + f(middle + inner))
            + 64.0 * f(middle);
        half * sum / 90.0
    }
}
