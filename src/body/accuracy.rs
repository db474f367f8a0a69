//! Running measures of how well the steps and the modes follow a free plate.

/// A sudden start sets off vibrations that no step resolves. They are gone after this many.
const STEPS_IGNORED: u64 = 50;

/// A curvature, in radians over the chord, that leaves a plate as good as straight.
const SLIGHT_BEND: f64 = 0.05;

/// A plate's energy after a step, and the power that goes into it.
#[derive(Clone, Copy, Default)]
pub struct Energy {
    /// Kinetic and elastic.
    pub stored: f64,
    /// From the drives, the weight and the fluid, less what the dampers take.
    pub gain: f64,
    /// The size of the fluid's part, and the dampers'.
    pub exchange: f64,
}

#[derive(Clone, Copy, Default)]
pub struct Accuracy {
    latest: Energy,
    /// Since the ignored steps: the stored energy's change less the integral of its gain, the
    /// integral of the exchange, and the most that the residual may be for no fault of the scheme.
    residual: f64,
    exchanged: f64,
    slack: f64,
    /// Integrals of the squared amplitudes of the last two modes of each side, and of all.
    squares: [f64; 2],
}

impl Accuracy {
    pub fn record(&mut self, step: u64, length: f64, energy: Energy, squares: [f64; 2]) {
        // A state of an older format has no earlier energy.
        if step > STEPS_IGNORED && self.latest.stored > 0.0 {
            let gained = 0.5 * length * (energy.gain + self.latest.gain);
            self.residual += energy.stored - self.latest.stored - gained;
            self.exchanged += length * energy.exchange;
            // The scheme's own energy differs from the true one by up to 1%, and a sudden push
            // makes one step's gain uncertain.
            self.slack = (self.slack.max(0.01 * energy.stored)).max(gained.abs());
            self.squares[0] += length * squares[0];
            self.squares[1] += length * squares[1].max(SLIGHT_BEND.powi(2));
        }
        self.latest = energy;
    }

    /// The energy that the time scheme has made or lost, as a fraction of what was exchanged, if
    /// that is over 5%.
    pub fn energy_error(&self) -> Option<f64> {
        let allowed = 0.05 * self.exchanged + self.slack + 1e-20;
        (self.residual.abs() > allowed).then(|| self.residual / self.exchanged)
    }

    /// The root mean square of the last modes over that of all, if that is over 5%.
    pub fn unresolved_curvature(&self) -> Option<f64> {
        let [last, all] = self.squares;
        Some((last / all).sqrt()).filter(|&share| share > 0.05)
    }

    /// Its values in the order of a checkpoint.
    pub fn saved(&mut self) -> impl Iterator<Item = &mut f64> {
        let Energy { stored, gain, .. } = &mut self.latest;
        [
            stored,
            gain,
            &mut self.residual,
            &mut self.exchanged,
            &mut self.slack,
        ]
        .into_iter()
        .chain(&mut self.squares)
    }
}
