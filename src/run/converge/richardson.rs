//! Richardson's estimate: from the differences between three runs, the order and each run's error.

/// Outside these, the runs are not in the range where the error is a power of the step.
const MEANINGFUL_ORDERS: [f64; 2] = [0.5, 4.0];

#[derive(Clone, Copy)]
pub struct Steps {
    /// Of the coarse, the medium and the fine run.
    lengths: [f64; 3],
    /// The order of the discretisation. A higher one is luck, and is not counted on.
    formal_order: f64,
    /// On the errors, where an order is observed and where none is.
    safety_factors: [f64; 2],
}

#[derive(Clone, Copy, Debug, Default)]
pub struct ErrorEstimate {
    pub order: Option<f64>,
    pub errors: [f64; 3],
}

impl Steps {
    pub fn new(lengths: [f64; 3]) -> Self {
        Self {
            lengths,
            formal_order: 2.0,
            safety_factors: [1.0; 2],
        }
    }

    /// An immersed plate is a few cells thick, which is an error of first order. It may cancel that
    /// of second order between two runs, so it gets the factors of Roache's grid convergence index.
    pub fn immersed(lengths: [f64; 3]) -> Self {
        Self {
            lengths,
            formal_order: 1.0,
            safety_factors: [1.25, 3.0],
        }
    }

    /// For norms of differences, in which errors do not cancel as they do in a mean.
    pub fn for_norms(mut self) -> Self {
        self.safety_factors[1] = self.safety_factors[0];
        self
    }

    /// From coarse less medium and medium less fine, or the norms of those.
    pub fn estimate(self, [first, second]: [f64; 2]) -> ErrorEstimate {
        let order = self.order(first / second);
        let assumed = order.unwrap_or(f64::INFINITY).min(self.formal_order);
        // With error = C hᵖ, each difference gives a C. They agree if p is the observed order.
        let [coarse, medium, fine] = self.lengths.map(|step| step.powf(assumed));
        let constant = (first.abs() / (coarse - medium)).max(second.abs() / (medium - fine));
        let mut errors = [coarse, medium, fine].map(|power| constant * power);
        if order.is_none() {
            // Nothing shows that the fine run is any closer than the last difference.
            errors[2] = errors[2].max(second.abs());
        }
        let errors = errors.map(|error| error * self.safety_factors[usize::from(order.is_none())]);
        ErrorEstimate { order, errors }
    }

    /// The p at which (h₀ᵖ − h₁ᵖ) / (h₁ᵖ − h₂ᵖ), which rises with p, equals `ratio`.
    fn order(self, ratio: f64) -> Option<f64> {
        let ratio_at = |order: f64| {
            let [coarse, medium, fine] = self.lengths.map(|step| step.powf(order));
            (coarse - medium) / (medium - fine)
        };
        let [mut low, mut high] = MEANINGFUL_ORDERS;
        if !(ratio_at(low)..=ratio_at(high)).contains(&ratio) {
            return None;
        }
        while high - low > 1e-9 {
            let middle = (low + high) / 2.0;
            match ratio_at(middle) < ratio {
                true => low = middle,
                false => high = middle,
            }
        }
        Some(low)
    }
}
