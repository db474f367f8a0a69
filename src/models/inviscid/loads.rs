//! The pressure jump across a plate, and the forces that follow from it.
//!
//! The pressure below less that above is −∂C/∂t − γ w, where C(s) is all the circulation to the
//! left of s, free and bound, and w is the mean speed of the fluid along the plate, relative to it.

use std::f64::consts::{FRAC_PI_4, PI};
use std::iter::zip;

use super::bound::{BoundSheet, circulation};
use super::edge::Edge;
use super::surface::Surface;
use crate::geometry::{Vector, dot};
use crate::models::Bdf2;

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

    /// Notes circulation that joins the bound sheet at `s` chords from the middle.
    pub fn note_absorbed(&mut self, circulation: f64, s: f64, bound: &BoundSheet) {
        let right = bound.nodes.partition_point(|node| node[0] <= s);
        let (start, end) = (bound.nodes[right - 1][0], bound.nodes[right][0]);
        let share = circulation * (end - s) / (end - start);
        self.absorbed[right - 1] += share;
        self.absorbed[right] += circulation - share;
    }

    /// Makes the present C the past. What the wall has absorbed came through no edge, so it is
    /// added to the past, which leaves it out of ∂C/∂t.
    pub fn start_step(&mut self) {
        let mut sum = 0.0;
        for (history, absorbed) in zip(&mut self.history, &self.absorbed) {
            sum += absorbed;
            *history = [0.0, history[0] + sum, history[1] + sum];
        }
        self.absorbed.fill(0.0);
    }

    /// Takes the present C.
    pub fn record_circulation(&mut self, shed_left: f64, bound: &BoundSheet) {
        for (history, now) in zip(&mut self.history, running_sum(shed_left, &bound.density)) {
            history[0] = now;
        }
    }

    /// Takes the present C anew, and shifts the past by as much, so that a change that took no
    /// time makes no force.
    pub fn revise_circulation(&mut self, shed_left: f64, bound: &BoundSheet) {
        for (history, now) in zip(&mut self.history, running_sum(shed_left, &bound.density)) {
            let change = now - history[0];
            *history = [now, history[1] + change, history[2] + change];
        }
    }

    /// Finds both terms at the end of a `step`, from the fluid's `velocities` at the nodes.
    pub fn update(
        &mut self,
        step: Bdf2,
        velocities: &[Vector],
        surface: &Surface,
        bound: &BoundSheet,
    ) {
        let [a, b, c] = step.differences();
        for (rate, [now, old, older]) in zip(&mut self.rate, &self.history) {
            *rate = a * now + b * old + c * older;
        }
        for (node, (slip, &velocity)) in zip(&mut self.slip, velocities).enumerate() {
            *slip = dot(surface.tangents[2 * node], velocity) - surface.velocities[2 * node][0];
            if !surface.outline.is_straight {
                // The sum leaves out the node's own piece of sheet, whose limit is Γκ/4π.
                *slip += bound.circulation(node) * surface.curvature(node) / (4.0 * PI);
            }
        }
    }

    /// The jump at each collocation point, beside its position. The Kutta condition leaves it a
    /// singularity within `kutta_length` of an edge, so there it is the mean over that length.
    pub fn jump(&self, bound: &BoundSheet, kutta_length: f64) -> Vec<[f64; 2]> {
        let flux = |node: usize| bound.density[node] * self.slip[node] / bound.chord;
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

    /// Adds the jump's integral round each node to the normal part of `forces`.
    pub fn add_forces(&self, bound: &BoundSheet, forces: &mut [Vector]) {
        self.integrate(self.rate.iter().copied(), &bound.density, bound, forces);
    }

    /// Likewise its change, if the bound sheet gains `density` and the left edge sheds `shed_left`
    /// more by the end of the `step`.
    pub fn add_changes(
        &self,
        step: Bdf2,
        (shed_left, density): (f64, &[f64]),
        bound: &BoundSheet,
        forces: &mut [Vector],
    ) {
        let [weight, ..] = step.differences();
        let rates = running_sum(shed_left, density).map(|change| weight * change);
        self.integrate(rates, density, bound, forces);
    }

    fn integrate(
        &self,
        rates: impl Iterator<Item = f64>,
        density: &[f64],
        bound: &BoundSheet,
        forces: &mut [Vector],
    ) {
        for (left, rate) in rates.enumerate() {
            let half = 0.5 * rate * bound.width(left);
            (forces[left..left + 2].iter_mut()).for_each(|force| force[1] -= half);
        }
        for (node, (force, slip)) in zip(forces, &self.slip).enumerate() {
            force[1] -= circulation(density, node) * slip;
        }
    }
}

/// An edge that keeps σ is pulled along the plate by this times σ².
pub fn suction(edge: Edge, chord: f64) -> f64 {
    edge.outward() * FRAC_PI_4 / chord
}

/// C on each interval.
fn running_sum(shed_left: f64, density: &[f64]) -> impl Iterator<Item = f64> {
    (0..density.len() - 1).scan(shed_left, |sum, node| {
        *sum += circulation(density, node);
        Some(*sum)
    })
}
