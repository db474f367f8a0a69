//! Cubic splines: curves with a continuous second derivative.

/// A cubic between each pair of knots. Beyond the ends, the outermost cubics carry on.
#[derive(Clone, Debug)]
pub struct Spline {
    knots: Vec<f64>,
    values: Vec<f64>,
    /// The second derivative at each knot.
    moments: Vec<f64>,
    /// The integral from the first knot to each.
    integrals: Vec<f64>,
}

impl Spline {
    pub fn from_moments(knots: Vec<f64>, values: Vec<f64>, moments: Vec<f64>) -> Self {
        let mut integrals = vec![0.0; knots.len()];
        for i in 1..knots.len() {
            let h = knots[i] - knots[i - 1];
            let mean =
                (values[i - 1] + values[i]) / 2.0 - h * h * (moments[i - 1] + moments[i]) / 24.0;
            integrals[i] = integrals[i - 1] + h * mean;
        }
        Self {
            knots,
            values,
            moments,
            integrals,
        }
    }

    /// The spline through four or more points at increasing times.
    ///
    /// The ends are "not a knot": the third derivative is continuous at the second and the last but
    /// one. The natural spline would make the acceleration, and so the added mass, vanish there.
    pub fn through(times: &[f64], values: &[f64]) -> Self {
        let last = times.len() - 1;
        let h = |i: usize| times[i + 1] - times[i];
        let slope = |i: usize| (values[i + 1] - values[i]) / h(i);
        let (start, end) = (h(0) / h(1), h(last - 1) / h(last - 2));

        // h₋M₋ + 2(h₋ + h₊)M + h₊M₊ = 6(slope₊ − slope₋), with the end moments eliminated.
        let (mut moments, mut uppers) = (vec![0.0; last + 1], vec![0.0; last + 1]);
        for i in 1..last {
            let (mut lower, mut diagonal, mut upper) = (h(i - 1), 2.0 * (h(i - 1) + h(i)), h(i));
            if i == 1 {
                (diagonal, upper) = (diagonal + lower * (1.0 + start), upper - lower * start);
            } else if i == last - 1 {
                (diagonal, lower) = (diagonal + upper * (1.0 + end), lower - upper * end);
            }
            let pivot = diagonal - lower * uppers[i - 1];
            uppers[i] = upper / pivot;
            moments[i] = (6.0 * (slope(i) - slope(i - 1)) - lower * moments[i - 1]) / pivot;
        }
        for i in (1..last - 1).rev() {
            moments[i] -= uppers[i] * moments[i + 1];
        }
        moments[0] = (1.0 + start) * moments[1] - start * moments[2];
        moments[last] = (1.0 + end) * moments[last - 1] - end * moments[last - 2];
        Self::from_moments(times.to_vec(), values.to_vec(), moments)
    }

    /// The value and its first two derivatives.
    pub fn at(&self, time: f64) -> [f64; 3] {
        let (_, s, [a, b, c, d]) = self.cubic(time);
        [
            a + s * (b + s * (c + s * d)),
            b + s * (2.0 * c + 3.0 * s * d),
            2.0 * c + 6.0 * s * d,
        ]
    }

    /// The integral from the first knot.
    pub fn integral(&self, time: f64) -> f64 {
        let (i, s, [a, b, c, d]) = self.cubic(time);
        self.integrals[i] + s * (a + s * (b / 2.0 + s * (c / 3.0 + s * d / 4.0)))
    }

    /// The knot before `time`, the time s since, and the coefficients of 1, s, s² and s³.
    fn cubic(&self, time: f64) -> (usize, f64, [f64; 4]) {
        let inner = &self.knots[1..self.knots.len() - 1];
        let i = inner.partition_point(|&knot| knot <= time);
        let h = self.knots[i + 1] - self.knots[i];
        let (left, right) = (self.moments[i], self.moments[i + 1]);
        let slope = (self.values[i + 1] - self.values[i]) / h - h * (2.0 * left + right) / 6.0;
        let coefficients = [
            self.values[i],
            slope,
            left / 2.0,
            (right - left) / (6.0 * h),
        ];
        (i, time - self.knots[i], coefficients)
    }
}
