//! The pressure jump across the plate, and the loads that follow from it.
//!
//! The pressure below less that above is −∂C/∂t − γ w, where C(s) is all the circulation to the
//! left of s, free and bound, and w is the mean speed of the fluid along the plate, relative to it.

use std::f64::consts::FRAC_PI_4;
use std::iter::zip;

use super::Vector;
use super::bound::BoundSheet;
use super::edge::Edge;
use super::free::FreeSheets;
use crate::models::{Loads, StepHistory};

pub struct PressureJump {
    /// C on each interval: now, a step ago and two steps ago.
    pub history: Vec<[f64; 3]>,
    /// ∂C/∂t on each interval.
    rate: Vec<f64>,
    /// w at each node.
    pub slip: Vec<f64>,
    /// What each node has absorbed in this step.
    absorbed: Vec<f64>,
}

impl PressureJump {
    pub fn new(intervals: usize) -> Self {
        Self {
            history: vec![[0.0; 3]; intervals],
            rate: vec![0.0; intervals],
            slip: vec![0.0; intervals + 1],
            absorbed: vec![0.0; intervals + 1],
        }
    }

    /// Takes the present circulation, and forgets the oldest.
    pub fn record_circulation(&mut self, free: &FreeSheets, bound: &BoundSheet) {
        for (history, now) in self.history.iter_mut().zip(circulation(free, bound)) {
            *history = [now, history[0], history[1]];
        }
    }

    /// Takes the present circulation anew, and shifts the past by as much, so that a change that
    /// took no time makes no force.
    pub fn revise_circulation(&mut self, free: &FreeSheets, bound: &BoundSheet) {
        for (history, now) in self.history.iter_mut().zip(circulation(free, bound)) {
            let change = now - history[0];
            *history = [now, history[1] + change, history[2] + change];
        }
    }

    /// Notes circulation that joins the bound sheet at `s`. It came through no edge, so it is
    /// added to the past of C, which leaves it out of ∂C/∂t.
    pub fn note_absorbed(&mut self, circulation: f64, s: f64, bound: &BoundSheet) {
        let right = bound.nodes.partition_point(|node| node[0] <= s);
        let (start, end) = (bound.nodes[right - 1][0], bound.nodes[right][0]);
        let share = circulation * (end - s) / (end - start);
        self.absorbed[right - 1] += share;
        self.absorbed[right] += circulation - share;
    }

    /// Takes in all that has been noted in a step.
    pub fn absorb(&mut self) {
        let mut sum = 0.0;
        for (history, absorbed) in self.history.iter_mut().zip(&self.absorbed) {
            sum += absorbed;
            *history = history.map(|past| past + sum);
        }
        self.absorbed.fill(0.0);
    }

    /// Finds both terms at the end of `course`, from the fluid's `velocities` at the nodes.
    pub fn update(&mut self, course: &StepHistory, velocities: &[Vector]) {
        let [a, b, c] = course.bdf2().differences();
        for (rate, [now, old, older]) in self.rate.iter_mut().zip(&self.history) {
            *rate = a * now + b * old + c * older;
        }
        let [surge, _] = course.plate().body_velocity();
        for (slip, [along, _]) in self.slip.iter_mut().zip(velocities) {
            *slip = along - surge;
        }
    }

    /// The jump at each collocation point, beside its position. The Kutta condition leaves it a
    /// singularity within `kutta_length` of an edge, so there it is the mean over that length.
    pub fn jump(&self, bound: &BoundSheet, kutta_length: f64) -> Vec<[f64; 2]> {
        let flux = |node: usize| bound.density[node] * self.slip[node];
        let jump = |(left, &[s, _]): (usize, &Vector)| {
            let convection = 0.5 * (flux(left) + flux(left + 1)) / (0.25 - s * s).sqrt();
            [s, -self.rate[left] - convection]
        };
        let mut jumps: Vec<_> = bound.collocation.iter().enumerate().map(jump).collect();
        let within = (bound.collocation).partition_point(|[s, _]| s + 0.5 < kutta_length);
        for end in [0..within, jumps.len() - within..jumps.len()] {
            let (jumps, widths) = (&mut jumps[end.clone()], &bound.sines[end]);
            let force: f64 = zip(&*jumps, widths).map(|(jump, dx)| jump[1] * dx).sum();
            let mean = force / widths.iter().sum::<f64>();
            jumps.iter_mut().for_each(|[_, jump]| *jump = mean);
        }
        jumps
    }

    /// The jump's integrals, and the suction πσ²/4 of the σ that each edge has `kept`.
    pub fn loads(&self, bound: &BoundSheet, kept: [f64; 2]) -> Loads {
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
        for (edge, density) in Edge::BOTH.into_iter().zip(kept) {
            loads.tangential += edge.outward() * FRAC_PI_4 * density * density;
        }
        loads
    }
}

/// C on each interval.
fn circulation(free: &FreeSheets, bound: &BoundSheet) -> impl Iterator<Item = f64> {
    (0..bound.intervals()).scan(free.shed[Edge::Left as usize], |sum, node| {
        *sum += bound.circulation(node);
        Some(*sum)
    })
}
