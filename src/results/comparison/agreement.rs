//! The study's measure of how far two normal-force histories differ.

use std::fmt;

use super::history::{History, Symmetry};
use super::series::{Series, Span, sample_times, trapezoid};

/// A force this far below the other loads is lost in their rounding.
const ROUND_OFF: f64 = 1e-13;

/// Displays as the error and its span, or as the reason why there is none.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Agreement {
    /// 2‖a − b‖ / (‖a‖ + ‖b‖) in the L1 norm over `span`: 0 for equal forces, 2 at most.
    Measured { error: f64, span: Span },
    /// Both forces are zero but for noise, so their relative error means nothing.
    Noise { span: Span },
    /// The histories have no time in common.
    Disjoint,
}

impl Agreement {
    /// Compares over the part of `window` that both cover, at the sample times of both.
    pub fn between(a: &History, b: &History, window: Span) -> Self {
        let (first, second) = (&a.normal_force, &b.normal_force);
        let common = || first.span()?.overlap(second.span()?)?.overlap(window);
        let Some(span) = common() else {
            return Self::Disjoint;
        };
        let times = sample_times(&[first, second], span);
        let norm = |series: &Series| trapezoid(&times, |time| series.at(time).abs());

        let other_loads = [a, b].map(|history| [&history.moment, &history.tangential_force]);
        let floor = ROUND_OFF
            * other_loads
                .into_iter()
                .flatten()
                .flatten()
                .map(norm)
                .sum::<f64>();
        let is_noise = |history: &History, partner: &History| {
            // A table without the motion may be of the same motion as its partner.
            let borrowed = partner.symmetry.filter(|&s| s == Symmetry::HalfTurn);
            let symmetry = history.symmetry.or(borrowed).unwrap_or(Symmetry::Absent);
            norm(&history.normal_force) <= floor || history.vanishes_by(symmetry)
        };
        if is_noise(a, b) && is_noise(b, a) {
            return Self::Noise { span };
        }
        let difference = trapezoid(&times, |time| (first.at(time) - second.at(time)).abs());
        let error = 2.0 * difference / (norm(first) + norm(second));
        Self::Measured { error, span }
    }

    /// The time that was compared.
    pub fn span(self) -> Option<Span> {
        match self {
            Self::Measured { span, .. } | Self::Noise { span } => Some(span),
            Self::Disjoint => None,
        }
    }

    /// The relative L1 error, where it is defined.
    pub fn error(self) -> Option<f64> {
        match self {
            Self::Measured { error, .. } => Some(error),
            Self::Noise { .. } | Self::Disjoint => None,
        }
    }
}

impl fmt::Display for Agreement {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Measured { error, span } if error > 0.0 && error < 1e-2 => {
                write!(f, "{error:.2e} over {span}")
            }
            Self::Measured { error, span } => write!(f, "{error:.4} over {span}"),
            Self::Noise { span } => {
                write!(
                    f,
                    "undefined: both loads are zero but for noise over {span}"
                )
            }
            Self::Disjoint => f.write_str("undefined: the histories have no time in common"),
        }
    }
}
