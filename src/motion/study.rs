//! The study's seven kinds of motion, with its signs and origins. Angles are given in degrees.
//! A steady travel or drift is the stream, which blows the other way.

use std::f64::consts::{LN_2, TAU};

use num_dual::{Dual64, DualNum};

use super::{Motion, Pose, Stream};

const LEFT_EDGE: f64 = 0.0;
const CENTRE: f64 = 0.5;

impl Motion {
    /// Normal to itself, with period `kc` and top speed 1: y = KC/2π sin(2πt/KC).
    pub fn oscillation(kc: f64) -> Self {
        Self::of_pivot(CENTRE, Stream::steady([0.0; 2]), move |t| Pose {
            x: 0.0.into(),
            y: (t * (TAU / kc)).sin() * (kc / TAU),
            angle: 0.0.into(),
        })
    }

    /// Towards −x at unit speed, with y = −St KC/2 sin(2πt/KC).
    pub fn heave(strouhal: f64, kc: f64) -> Self {
        Self::flapping(kc, strouhal * kc / 2.0, 0.0, 0.0)
    }

    /// Towards −x at unit speed, with β = −asin(St KC/2) sin(2πt/KC) about the left edge.
    pub fn pitch(strouhal: f64, kc: f64) -> Self {
        Self::flapping(kc, 0.0, (strouhal * kc / 2.0).asin(), 0.0)
    }

    /// Heave and pitch together, the pitch leading by `phase`.
    pub fn heave_pitch(strouhal: f64, kc: f64, phase: f64) -> Self {
        let amplitude = strouhal * kc / 2.0;
        Self::flapping(kc, amplitude, amplitude.asin(), phase.to_radians())
    }

    fn flapping(period: f64, heave: f64, pitch: f64, phase: f64) -> Self {
        Self::of_pivot(LEFT_EDGE, Stream::steady([1.0, 0.0]), move |t| {
            let cycle = t * (TAU / period);
            Pose {
                x: (-0.5).into(),
                y: -cycle.sin() * heave,
                angle: -(cycle + phase).sin() * pitch,
            }
        })
    }

    /// Towards +x at unit speed, turning about the point `pivot` chords behind the right edge.
    pub fn pitch_up(ramp: Ramp, pivot: f64) -> Self {
        let middle = ramp.end_of_hold() - ramp.hold / 2.0;
        let scale = ramp.angle.to_radians() / ramp.shape(middle.into()).re;
        Self::of_pivot(1.0 - pivot, Stream::steady([-1.0, 0.0]), move |t| Pose {
            x: (0.5 - pivot).into(),
            y: 0.0.into(),
            angle: ramp.shape(t) * scale,
        })
    }

    /// The centre goes round a circle that drifts towards +x, with β = Ωt − `offset`.
    pub fn rotation(radius: f64, offset: f64, drift: f64, angular_velocity: f64) -> Self {
        Self::of_pivot(CENTRE, Stream::steady([-drift, 0.0]), move |t| {
            let turn = t * angular_velocity;
            Pose {
                x: turn.cos() * radius,
                y: turn.sin() * radius,
                angle: turn - offset.to_radians(),
            }
        })
    }

    /// At unit speed along `direction`, anticlockwise from +x, with the plate level.
    pub fn translation(direction: f64) -> Self {
        let (sin, cos) = direction.to_radians().sin_cos();
        Self::of_pivot(CENTRE, Stream::steady([-cos, -sin]), |_| {
            Pose::new([0.0; 3], [0.0; 3])
        })
    }
}

/// The Ω at which the outer edge of a rotating plate moves at unit speed, drift aside.
pub fn unit_tip_speed(radius: f64, offset: f64) -> f64 {
    (radius * radius + 0.25 + radius * offset.to_radians().cos().abs())
        .sqrt()
        .recip()
}

/// The angle of a pitch-up: a ramp from t₁ to t₂, a hold until t₃ and a return by t₄.
#[derive(Clone, Copy, Debug)]
pub struct Ramp {
    /// K: the plate turns at 2K radians per unit of time.
    pub rate: f64,
    pub angle: f64,
    /// a_s: the larger, the sharper the corners.
    pub smoothing: f64,
    pub start: f64,
    pub hold: f64,
}

impl Ramp {
    /// The study's ramp to 45°.
    pub const fn at_rate(rate: f64) -> Self {
        Self {
            rate,
            angle: 45.0,
            smoothing: 11.0,
            start: 1.0,
            hold: 1.12,
        }
    }

    fn duration(self) -> f64 {
        self.angle.abs().to_radians() / (2.0 * self.rate)
    }

    /// t₃, where the study's runs end.
    pub fn end_of_hold(self) -> f64 {
        self.start + self.duration() + self.hold
    }

    /// G = ln[cosh a(t−t₁) cosh a(t−t₄) / (cosh a(t−t₂) cosh a(t−t₃))], greatest in mid-hold.
    fn shape(self, t: Dual64) -> Dual64 {
        let corner = |time: f64| ln_cosh((t - time) * self.smoothing);
        let (t1, t3) = (self.start, self.end_of_hold());
        (corner(t1) - corner(t1 + self.duration())) + (corner(t3 + self.duration()) - corner(t3))
    }
}

/// ln cosh x = |x| + ln(1 + e^(−2|x|)) − ln 2, which cannot overflow.
fn ln_cosh(x: Dual64) -> Dual64 {
    let size = x.re.abs();
    let value = size + (-2.0 * size).exp().ln_1p() - LN_2;
    Dual64::new(value, x.re.tanh() * x.eps)
}
