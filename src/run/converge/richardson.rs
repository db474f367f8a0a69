//! Richardson's estimate: from the differences between three runs, the order and each run's error.

/// The order of the discretisations where the flow is smooth. A higher one is luck, and is not counted on.
const FORMAL_ORDER: f64 = 2.0;
/// Outside these, the runs are not in the range where the error is a power of the step.
const MEANINGFUL_ORDERS: [f64; 2] = [0.5, 4.0];

/// The steps of the coarse, the medium and the fine run.
#[derive(Clone, Copy)]
pub struct Steps(pub [f64; 3]);

#[derive(Clone, Copy, Debug, Default)]
pub struct ErrorEstimate {
    pub order: Option<f64>,
    pub errors: [f64; 3],
}

impl Steps {
    /// From coarse less medium and medium less fine, or the norms of those.
    pub fn estimate(self, [first, second]: [f64; 2]) -> ErrorEstimate {
        let order = self.order(first / second);
        let assumed = order.map_or(FORMAL_ORDER, |order| order.min(FORMAL_ORDER));
        // With error = C hᵖ, each difference gives a C. They agree if p is the observed order.
        let [coarse, medium, fine] = self.0.map(|step| step.powf(assumed));
        let constant = (first.abs() / (coarse - medium)).max(second.abs() / (medium - fine));
        let mut errors = [coarse, medium, fine].map(|power| constant * power);
        if order.is_none() {
            // Nothing shows that the fine run is any closer than the last difference.
            errors[2] = errors[2].max(second.abs());
        }
        ErrorEstimate { order, errors }
    }

    /// The p at which (h₀ᵖ − h₁ᵖ) / (h₁ᵖ − h₂ᵖ), which rises with p, equals `ratio`.
    fn order(self, ratio: f64) -> Option<f64> {
        let ratio_at = |order: f64| {
            let [coarse, medium, fine] = self.0.map(|step| step.powf(order));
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
