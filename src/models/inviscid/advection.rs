//! The velocities that a rank's own points have had, and the step that they take from them.

use super::ownership::Ownership;
use crate::geometry::{Vector, turn};
use crate::motion::Kinematics;
use crate::parallel::Team;

#[derive(Default)]
pub struct VelocityHistory {
    /// In lab axes: now, a step ago and two steps ago, of those of the points that there were then.
    pub velocities: [Vec<Vector>; 3],
}

impl VelocityHistory {
    /// Takes the points' present velocities, in the axes of `frame`, and forgets the oldest.
    pub fn record(&mut self, velocities: &[Vector], frame: Kinematics) {
        let axis = frame.to_lab([1.0, 0.0]);
        self.velocities.rotate_right(1);
        self.velocities[0].clear();
        self.velocities[0].extend(velocities.iter().map(|&velocity| turn(velocity, axis)));
    }

    /// Moves the points over the latest of the steps of `lengths`, from the `old` axes to the `new`.
    /// Each uses as many velocities as it has had. `fence` is given a point's number and the ends
    /// of its path, and says where it stops.
    pub fn advect(
        &self,
        positions: &mut [Vector],
        [new, old]: [Kinematics; 2],
        lengths: [f64; 3],
        fence: impl Fn(usize, Vector, Vector) -> Vector,
    ) {
        let (to_lab, to_body) = (old.to_lab([1.0, 0.0]), new.to_body([1.0, 0.0]));
        let shift = [0, 1].map(|axis| old.position[axis] - new.position[axis]);
        let mut first = 0;
        for order in (1..=3).rev() {
            let weights = &adams_bashforth(order, lengths)[..order];
            let end = self.velocities[order - 1].len();
            for (point, position) in (first..).zip(&mut positions[first..end]) {
                let [mut x, mut y] = turn(*position, to_lab);
                for (weight, velocities) in weights.iter().zip(&self.velocities) {
                    x += weight * velocities[point][0];
                    y += weight * velocities[point][1];
                }
                *position = fence(
                    point,
                    *position,
                    turn([x + shift[0], y + shift[1]], to_body),
                );
            }
            first = end;
        }
    }

    /// Gives every rank the two latest velocities of all the points, which were `counts` in number.
    pub fn gather(&mut self, counts: [usize; 2], owners: Ownership, team: &Team) {
        for (velocities, count) in self.velocities.iter_mut().zip(counts) {
            let own = owners.share(team.rank(), count);
            velocities.resize(count, [0.0; 2]);
            velocities.copy_within(..own.len(), own.start);
            owners.gather(0, velocities, team);
        }
    }

    /// Undoes [`VelocityHistory::gather`], for new owners.
    pub fn keep_own(&mut self, owners: Ownership, team: &Team) {
        for velocities in &mut self.velocities[..2] {
            let own = owners.share(team.rank(), velocities.len());
            velocities.truncate(own.end);
            velocities.drain(..own.start);
        }
    }
}

/// The integral over the step h of the polynomial through the latest `order` velocities, as a
/// weight for each. They were had 0, a and a + b ago.
fn adams_bashforth(order: usize, [h, a, b]: [f64; 3]) -> [f64; 3] {
    let integral = |p: f64, q: f64| h * (h * h / 3.0 + 0.5 * h * (p + q) + p * q);
    match order {
        1 => [h, 0.0, 0.0],
        2 => [h * (1.0 + 0.5 * h / a), -0.5 * h * h / a, 0.0],
        _ => [
            integral(a, a + b) / (a * (a + b)),
            -integral(0.0, a + b) / (a * b),
            integral(0.0, a) / (b * (a + b)),
        ],
    }
}
