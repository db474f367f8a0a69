//! The pressure jump across the plate, and the loads that follow from it.
//!
//! The pressure below less that above is −∂C/∂t − γ w, where C(s) is all the circulation to the
//! left of s, free and bound, and w is the mean speed of the fluid along the plate, relative to it.

use std::f64::consts::FRAC_PI_4;

use super::Vector;
use super::bound::BoundSheet;
use super::edge::Edge;
use crate::model::{Course, Loads};

pub struct Pressure {
    /// C on each interval: now, a step ago and two steps ago.
    pub history: Vec<[f64; 3]>,
    /// ∂C/∂t on each interval.
    rate: Vec<f64>,
    /// w at each node.
    slip: Vec<f64>,
}

impl Pressure {
    pub fn new(intervals: usize) -> Self {
        Self {
            history: vec![[0.0; 3]; intervals],
            rate: vec![0.0; intervals],
            slip: vec![0.0; intervals + 1],
        }
    }

    /// Takes the present circulation, and forgets the oldest.
    pub fn record_circulation(&mut self, shed_left: f64, bound: &BoundSheet) {
        let mut sum = shed_left;
        for (node, history) in self.history.iter_mut().enumerate() {
            sum += bound.circulation(node);
            *history = [sum, history[0], history[1]];
        }
    }

    /// Finds both terms at the end of `course`, from the fluid's `velocities` at the nodes.
    pub fn update(&mut self, course: &Course, velocities: &[Vector]) {
        let [a, b, c] = course.bdf2().differences();
        for (rate, [now, old, older]) in self.rate.iter_mut().zip(&self.history) {
            *rate = a * now + b * old + c * older;
        }
        let [surge, _] = course.plate().body_velocity();
        for (slip, [along, _]) in self.slip.iter_mut().zip(velocities) {
            *slip = along - surge;
        }
    }

    /// The jump at each collocation point, beside its position.
    pub fn jump(&self, bound: &BoundSheet) -> Vec<[f64; 2]> {
        let flux = |node: usize| bound.density[node][0] * self.slip[node];
        let jump = |(left, &[s, _]): (usize, &Vector)| {
            let convection = 0.5 * (flux(left) + flux(left + 1)) / (0.25 - s * s).sqrt();
            [s, -self.rate[left] - convection]
        };
        bound.collocation.iter().enumerate().map(jump).collect()
    }

    /// The jump's integrals, and the suction πσ²/4 at an edge that is not among `shedding`.
    pub fn loads(&self, bound: &BoundSheet, shedding: &[Edge]) -> Loads {
        let mut loads = Loads::default();
        let mut push = |force: f64, at: f64| {
            loads.normal += force;
            loads.moment += force * at;
        };
        for (rate, ends) in self.rate.iter().zip(bound.nodes.windows(2)) {
            let (left, right) = (ends[0][0], ends[1][0]);
            push(-rate * (right - left), 0.5 * (left + right));
        }
        for (node, slip) in self.slip.iter().enumerate() {
            push(-bound.circulation(node) * slip, bound.nodes[node][0]);
        }
        for edge in Edge::BOTH
            .into_iter()
            .filter(|edge| !shedding.contains(edge))
        {
            let [density] = bound.density[bound.node_near(edge, 0)];
            loads.tangential += edge.outward() * FRAC_PI_4 * density * density;
        }
        loads
    }
}
