//! What an edge sheds.
//!
//! The newest segment takes the strength γ that the bound sheet has over the Kutta length ℓ next
//! to the edge. With ℓ = c (1 − cos α)/2, and σ taken to rise evenly from 0 at the edge, that is
//! γ = σ(α) α/2ℓ. At an edge that trails the boundary layer has grown, and ℓ may be longer.
//! An edge that leads may keep some of σ as suction, and sheds only the rest.

use super::InviscidSettings;
use super::edge::Edge;
use super::surface::Surface;
use crate::geometry::Vector;

/// The suction that an edge may keep fades once it leads by less than this cosine.
const FADING_COSINE: f64 = 0.4;
/// Below this fraction of the plate's mean speed, an edge gradually ceases to lead or to trail.
const STANDSTILL: f64 = 0.2;

/// The Kutta condition at one edge, at one time.
#[derive(Clone, Copy, Debug)]
pub struct Kutta {
    /// α, measured from this edge.
    pub angle: f64,
    /// γ/σ.
    pub strength_per_density: f64,
    /// The largest σ that the edge keeps.
    pub most_kept: f64,
}

impl Kutta {
    /// The force holds the rate of change of each part, so each varies smoothly with the motion,
    /// also where the plate goes broadside or turns back.
    pub fn new(settings: &InviscidSettings, plate: &Surface, mean_speed: f64, edge: Edge) -> Self {
        let ([of_edge, of_middle], chord) = (plate.velocities_at(edge), plate.outline.chord);
        // The cosine of the angle between the way the edge points and a velocity through the fluid.
        let leads = |[along, across]: Vector| {
            edge.outward() * along / along.hypot(across).hypot(STANDSTILL * mean_speed)
        };

        let trailing = ramp(-leads(of_edge));
        let stretch = 1.0 + trailing * (settings.kutta_trailing.sqrt() - 1.0);
        let length = (settings.kutta_length * stretch * stretch).min(0.5);
        let angle = 2.0 * length.sqrt().asin();

        // Thin-aerofoil theory has σ = 2UcA₀, where U is the speed of the middle. The denominator
        // makes even a very large A₀ fade gradually.
        let (leading, critical) = (
            ramp(leads(of_middle) / FADING_COSINE),
            settings.critical_suction,
        );
        let suction = critical * leading / (1.0 + critical * (1.0 - leading));
        Self {
            angle,
            strength_per_density: angle / (2.0 * length * chord),
            most_kept: 2.0 * chord * of_middle[0].hypot(of_middle[1]) * suction,
        }
    }
}

/// From 0 up to x = 0 to 1 from x = 1 on, without a corner. The NaN of a plate at rest gives 0.
fn ramp(x: f64) -> f64 {
    let x = if x > 0.0 { x.min(1.0) } else { 0.0 };
    x * x * (3.0 - 2.0 * x)
}
