//! A quantity sampled in time and taken as linear between its samples.

use std::fmt;
use std::sync::Arc;

/// An interval of time.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Span {
    pub from: f64,
    pub to: f64,
}

impl Span {
    pub const ALL: Self = Self {
        from: f64::NEG_INFINITY,
        to: f64::INFINITY,
    };

    /// The time in both, if it has any length.
    pub fn overlap(self, other: Self) -> Option<Self> {
        let (from, to) = (self.from.max(other.from), self.to.min(other.to));
        (from < to).then_some(Self { from, to })
    }

    pub fn length(self) -> f64 {
        self.to - self.from
    }
}

impl fmt::Display for Span {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let tidy = |time: f64| (time * 1e6).round() / 1e6;
        write!(f, "t = {} to {}", tidy(self.from), tidy(self.to))
    }
}

/// ∫ f dt of `N` quantities at once, by the trapezoid rule, as their samples arrive.
#[derive(Clone, Copy, Debug)]
pub struct Trapezoid<const N: usize> {
    pub integrals: [f64; N],
    latest: Option<(f64, [f64; N])>,
}

impl<const N: usize> Default for Trapezoid<N> {
    fn default() -> Self {
        Self::EMPTY
    }
}

impl<const N: usize> Trapezoid<N> {
    pub const EMPTY: Self = Self {
        integrals: [0.0; N],
        latest: None,
    };

    /// The first sample gives the lower limit, and each later one extends the integrals.
    pub fn add(&mut self, time: f64, values: [f64; N]) {
        if let Some((before, old)) = self.latest.replace((time, values)) {
            for i in 0..N {
                self.integrals[i] += 0.5 * (time - before) * (old[i] + values[i]);
            }
        }
    }
}

/// The L1 norms, ∫ |f| dt, of two quantities a and b and of a − b.
#[derive(Clone, Copy, Debug)]
pub struct L1Norms {
    pub each: [f64; 2],
    pub difference: f64,
}

impl L1Norms {
    /// From each one's pairs of time and value, which must cover `span`, at the times of both.
    pub fn of(mut points: [impl Iterator<Item = [f64; 2]>; 2], span: Span) -> Self {
        // Each one's samples on either side of the present.
        let mut brackets = [[[f64::NEG_INFINITY, 0.0]; 2]; 2];
        let (mut time, mut rule) = (span.from, Trapezoid::EMPTY);
        loop {
            for (bracket, points) in brackets.iter_mut().zip(&mut points) {
                while bracket[1][0] <= time {
                    let next = points.next().unwrap_or([f64::INFINITY, bracket[1][1]]);
                    *bracket = [bracket[1], next];
                }
            }
            let [a, b] = brackets.map(|[before, after]| interpolate(before, after, time));
            rule.add(time, [a, b, a - b].map(f64::abs));
            if time >= span.to {
                let [a, b, difference] = rule.integrals;
                let each = [a, b];
                return Self { each, difference };
            }
            time = brackets[0][1][0].min(brackets[1][1][0]).min(span.to);
        }
    }

    /// 2‖a − b‖ / (‖a‖ + ‖b‖): 0 for equal quantities, and 2 at most.
    pub fn relative_error(self) -> f64 {
        2.0 * self.difference / (self.each[0] + self.each[1])
    }
}

fn interpolate([t0, f0]: [f64; 2], [t1, f1]: [f64; 2], time: f64) -> f64 {
    f0 + (time - t0) / (t1 - t0) * (f1 - f0)
}

/// One column of a history. A clone shares the numbers.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Series {
    pub(super) times: Arc<[f64]>,
    pub(super) values: Arc<[f64]>,
}

impl Series {
    /// `times` must increase.
    pub fn new(times: &[f64], values: &[f64]) -> Self {
        assert_eq!(times.len(), values.len());
        Self {
            times: times.into(),
            values: values.into(),
        }
    }

    pub fn values(&self) -> &[f64] {
        &self.values
    }

    /// Pairs of time and value.
    pub fn points(&self) -> impl Iterator<Item = [f64; 2]> + '_ {
        self.points_from(f64::NEG_INFINITY)
    }

    /// Those from the last that is not after `time`.
    fn points_from(&self, time: f64) -> impl Iterator<Item = [f64; 2]> + '_ {
        let after = self.times.partition_point(|&sample| sample <= time);
        (after.saturating_sub(1)..self.times.len()).map(|i| [self.times[i], self.values[i]])
    }

    /// From the first sample to the last; none with fewer than two.
    pub fn span(&self) -> Option<Span> {
        let (&from, &to) = (self.times.first()?, self.times.last()?);
        Span { from, to }.overlap(Span::ALL)
    }

    /// The value at `time`, held constant beyond the ends. The series must not be empty.
    pub fn at(&self, time: f64) -> f64 {
        let mut points = self.points_from(time);
        match (points.next().expect("a sample"), points.next()) {
            (before, Some(after)) if before[0] <= time => interpolate(before, after, time),
            ([_, value], _) => value,
        }
    }

    /// Over the part of `window` that this and the `other` cover, if there is any.
    pub fn l1_norms(&self, other: &Self, window: Span) -> Option<L1Norms> {
        let span = self.span()?.overlap(other.span()?)?.overlap(window)?;
        let points = [self, other].map(|series| series.points_from(span.from));
        Some(L1Norms::of(points, span))
    }

    /// The time-weighted mean over the part of `span` that the series covers, if there is any.
    pub fn mean(&self, span: Span) -> Option<f64> {
        let (span, mut rule) = (self.span()?.overlap(span)?, Trapezoid::EMPTY);
        let inside = self.points_from(span.from).skip(1).map(|[time, _]| time);
        let inside = inside.take_while(|&time| time < span.to);
        for time in [span.from].into_iter().chain(inside).chain([span.to]) {
            rule.add(time, [self.at(time)]);
        }
        Some(rule.integrals[0] / span.length())
    }
}
