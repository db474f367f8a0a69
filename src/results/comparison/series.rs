//! A quantity sampled in time and taken as linear between its samples.

use std::fmt;

use crate::storage::forces::Table;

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

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Series {
    times: Vec<f64>,
    values: Vec<f64>,
}

impl Series {
    /// `times` must increase.
    pub fn new(times: &[f64], values: &[f64]) -> Self {
        assert_eq!(times.len(), values.len());
        Self {
            times: times.to_vec(),
            values: values.to_vec(),
        }
    }

    /// The series at other times, which must increase too, and times a `factor`.
    pub(super) fn mapped(mut self, time: impl Fn(f64) -> f64, factor: f64) -> Self {
        self.times.iter_mut().for_each(|old| *old = time(*old));
        self.values.iter_mut().for_each(|value| *value *= factor);
        self
    }

    /// A column against time, if the table has it.
    pub fn of_column(table: &Table, name: &str) -> Option<Self> {
        Some(Self::new(&table.column("time")?, &table.column(name)?))
    }

    pub fn values(&self) -> &[f64] {
        &self.values
    }

    /// Pairs of time and value.
    pub fn points(&self) -> impl Iterator<Item = [f64; 2]> + '_ {
        self.times.iter().zip(&self.values).map(|(&t, &v)| [t, v])
    }

    /// From the first sample to the last; none with fewer than two.
    pub fn span(&self) -> Option<Span> {
        let (&from, &to) = (self.times.first()?, self.times.last()?);
        Span { from, to }.overlap(Span::ALL)
    }

    /// The value at `time`, held constant beyond the ends. The series must not be empty.
    pub fn at(&self, time: f64) -> f64 {
        let after = self.times.partition_point(|&sample| sample <= time);
        if after == 0 || after == self.times.len() {
            return self.values[after.saturating_sub(1)];
        }
        let before = after - 1;
        let weight = (time - self.times[before]) / (self.times[after] - self.times[before]);
        self.values[before] + weight * (self.values[after] - self.values[before])
    }

    /// The time-weighted mean over the part of `span` that the series covers, if there is any.
    pub fn mean(&self, span: Span) -> Option<f64> {
        let span = self.span()?.overlap(span)?;
        Some(trapezoid(&sample_times(&[self], span), |time| self.at(time)) / span.length())
    }
}

/// The ends of `span` and every time between them at which one of the series has a sample.
pub(super) fn sample_times(series: &[&Series], span: Span) -> Vec<f64> {
    let mut times: Vec<f64> = series
        .iter()
        .flat_map(|series| series.times.iter().copied())
        .filter(|&time| span.from < time && time < span.to)
        .chain([span.from, span.to])
        .collect();
    times.sort_by(f64::total_cmp);
    times.dedup();
    times
}

/// ∫ f dt by the trapezoid rule on `times`.
pub(super) fn trapezoid(times: &[f64], f: impl Fn(f64) -> f64) -> f64 {
    let values: Vec<f64> = times.iter().map(|&time| f(time)).collect();
    (times.windows(2).zip(values.windows(2)))
        .map(|(t, v)| 0.5 * (v[0] + v[1]) * (t[1] - t[0]))
        .sum()
}
