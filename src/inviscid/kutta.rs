//! What an edge sheds.
//!
//! The newest segment takes the strength γ that the bound sheet has over the Kutta length ℓ next
//! to the edge. With ℓ = (1 − cos α)/2, and σ taken to rise evenly from 0 at the edge, that is
//! γ = σ(α) α/2ℓ. An edge that leads may keep some of σ as suction, and sheds only the rest.

use super::edge::Edge;
use crate::case::InviscidSettings;
use crate::motion::Kinematics;

/// The suction that an edge may keep fades once its share of the plate's speed is below this.
const FADING_COSINE: f64 = 0.25;
/// However large the critical suction, A₀U is at most this many times the speed along the plate.
const MOST_PER_SURGE: f64 = 10.0;

/// The Kutta condition at one edge, at one time.
#[derive(Clone, Copy, Debug, Default)]
pub struct Kutta {
    /// α, measured from this edge.
    pub angle: f64,
    /// γ/σ.
    pub strength_per_density: f64,
    /// The largest σ that the edge keeps.
    pub most_kept: f64,
}

impl Kutta {
    pub fn new(settings: &InviscidSettings, plate: Kinematics, edge: Edge) -> Self {
        let [surge, heave] = plate.body_velocity();
        let across = heave + plate.angular_velocity * edge.position()[0];
        // From 0 where the edge leads or goes broadside, to 1 where it trails.
        let trailing = (-edge.outward() * surge / surge.hypot(across)).max(0.0);
        let stretch = 1.0 + trailing * (settings.kutta_trailing.sqrt() - 1.0);
        let length = (settings.kutta_length * stretch * stretch).min(0.5);
        let angle = 2.0 * length.sqrt().asin();
        Self {
            angle,
            strength_per_density: angle / (2.0 * length),
            most_kept: most_kept(settings.critical_suction, plate, edge),
        }
    }
}

/// Thin-aerofoil theory has σ = 2UA₀ at the leading edge, where U is the speed of the centre. It
/// goes to zero as the edge ceases to lead, so that the edges change places without a jump.
fn most_kept(critical_suction: f64, plate: Kinematics, edge: Edge) -> f64 {
    let [surge, heave] = plate.body_velocity();
    let advance = (edge.outward() * surge).max(0.0);
    let speed = surge.hypot(heave).min(advance / FADING_COSINE);
    2.0 * (critical_suction * speed).min(MOST_PER_SURGE * advance)
}
