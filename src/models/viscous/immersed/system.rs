//! Solves M x = B c for the impulses x on all the markers, where M = E P Eᵀ + slip.
//!
//! M is D + U C Uᵀ. D has a block for each plate, U interpolates from a plate's nodes to its
//! markers, and C is the mobility between the nodes of different plates. With G = UᵀD⁻¹U,
//!
//! M⁻¹ = D⁻¹ − D⁻¹U G⁻¹ UᵀD⁻¹ + D⁻¹U G⁻¹ (G⁻¹ + C)⁻¹ G⁻¹ UᵀD⁻¹.
//!
//! So each plate factors its own D and G, and only the small matrix G⁻¹ + C joins the plates. The
//! ranks share out the plates.
//!
//! B's first column is a velocity at every marker. Each further one belongs to a single plate.

use std::ops::Range;

use super::cholesky::Cholesky;
use super::kernel::Marker;
use super::mobility::Mobility;
use super::nodes::Nodes;
use crate::parallel::{Team, share};
use crate::simd::dispatch;

/// Room is kept for this many unknowns at the nodes, and is made for more when plates draw close.
const USUAL_NODE_UNKNOWNS: usize = 1024;

/// Markers under two cells apart ask for nearly the same thing, which makes M nearly singular. Up
/// to this much is then added to its diagonal, so that the forces take a few steps to adjust.
const REGULARISATION: f64 = 2e-3;

pub struct MarkerSystem {
    team: Team,
    mobility: Mobility,
    /// Each plate's markers, and its columns of B.
    markers: Vec<Range<usize>>,
    columns: Vec<Range<usize>>,
    pub nodes: Vec<Nodes>,
    /// For this rank's plates: [D | U, B] and [G | 1, UᵀD⁻¹B].
    factors: Vec<[Cholesky; 2]>,
    /// [G⁻¹ + C | G⁻¹UᵀD⁻¹B].
    coupling: Cholesky,
    /// The upper triangle of BᵀM⁻¹B.
    form: Vec<f64>,
    at_nodes: Vec<f64>,
    amounts: [Vec<f64>; 2],
}

fn unknowns(plates: &[Nodes]) -> usize {
    plates.iter().map(|nodes| 2 * nodes.count()).sum()
}

impl MarkerSystem {
    /// For plates that have these `markers`, in order, and at most so many columns each.
    pub fn new(markers: Vec<Range<usize>>, most_columns: &[usize], team: &Team) -> Self {
        let unknowns = 2 * markers[markers.len() - 1].end;
        let border = 1 + most_columns.iter().sum::<usize>();
        let factors = |plate: usize| {
            let size = 2 * markers[plate].len();
            let nodes = if markers.len() > 1 { size } else { 0 };
            [size, nodes].map(|size| Cholesky::with_capacity(size, nodes + 1 + most_columns[plate]))
        };
        Self {
            mobility: Mobility::new(),
            columns: vec![1..1; markers.len()],
            nodes: markers.iter().map(|own| Nodes::new(own.len())).collect(),
            factors: team.share(markers.len()).map(factors).collect(),
            coupling: Cholesky::with_capacity(unknowns.min(USUAL_NODE_UNKNOWNS), border),
            form: Vec::with_capacity(border * border),
            at_nodes: vec![0.0; unknowns],
            amounts: [(); 2].map(|()| vec![0.0; unknowns + border]),
            team: team.clone(),
            markers,
        }
    }

    /// Each plate has `own_columns(plate)` in B, and `slip(plate)` is added to M along it.
    /// `border(plate, marker, k)` is B at a marker, along the plate and normal to it: the first
    /// column, and then the plate's own.
    pub fn factor(
        &mut self,
        markers: &[Marker],
        own_columns: impl Fn(usize) -> usize,
        slip: impl Fn(usize) -> f64,
        border: impl Fn(usize, usize, usize) -> [f64; 2],
    ) {
        let mut width = 1;
        for (plate, nodes) in self.nodes.iter_mut().enumerate() {
            nodes.choose(plate, &self.markers, markers);
            self.columns[plate] = width..width + own_columns(plate);
            width = self.columns[plate].end;
        }
        let size = self.first_unknown(self.nodes.len());
        self.coupling.reset(size, width);
        self.form.clear();
        self.form.resize(width * width, 0.0);
        for (slot, plate) in self.team.share(self.nodes.len()).enumerate() {
            self.factor_plate(slot, plate, markers, slip(plate), &border);
            self.condense(slot, plate);
            self.couple(plate, markers);
        }
        if size > 0 {
            let ((lines, stride), nodes) = (self.coupling.lines_mut(), &self.nodes);
            let plates_to = |rank| share(nodes.len(), self.team.size(), rank).end;
            (self.team).all_gather(lines, |rank| stride * unknowns(&nodes[..plates_to(rank)]));
        }
        self.coupling.factor();
        if width > 1 {
            self.team.sum_in_place(&mut self.form);
            (self.coupling).quadratic_form(|i, j, entry| self.form[i * width + j] += entry);
        }
    }

    /// An entry of BᵀM⁻¹B, other than the first.
    pub fn quadratic_form(&self, i: usize, j: usize) -> f64 {
        self.form[i.min(j) * self.width() + i.max(j)]
    }

    /// `impulses` = M⁻¹ B `amounts`, along each plate and normal to it.
    pub fn solve(&mut self, amounts: &[f64], impulses: &mut [[f64; 2]]) {
        self.coupling.solve(amounts, &mut self.at_nodes);
        impulses.fill([0.0; 2]);
        for (slot, plate) in self.team.share(self.nodes.len()).enumerate() {
            let nodes = self.first_unknown(plate)..self.first_unknown(plate + 1);
            let (count, own) = (nodes.len(), &amounts[self.columns[plate].clone()]);
            for local in &mut self.amounts {
                local[count] = amounts[0];
                local[count + 1..][..own.len()].copy_from_slice(own);
            }
            let ([of_markers, of_nodes], [first, second]) =
                (&self.factors[slot], &mut self.amounts);
            // The impulses at the nodes give the other plates' velocity there, which is taken from B c.
            for (amount, impulse) in first.iter_mut().zip(&self.at_nodes[nodes]) {
                *amount = -impulse;
            }
            of_nodes.solve(first, &mut second[..count]);
            second[..count]
                .iter_mut()
                .for_each(|value| *value = -*value);
            let ours = impulses[self.markers[plate].clone()].as_flattened_mut();
            of_markers.solve(second, ours);
        }
        self.team.sum_in_place(impulses.as_flattened_mut());
    }

    fn width(&self) -> usize {
        self.columns[self.columns.len() - 1].end
    }

    /// Where a plate's nodes start in the coupling.
    fn first_unknown(&self, plate: usize) -> usize {
        unknowns(&self.nodes[..plate])
    }

    /// Forms and factors [D | U, B].
    fn factor_plate(
        &mut self,
        slot: usize,
        plate: usize,
        markers: &[Marker],
        slip: f64,
        border: impl Fn(usize, usize, usize) -> [f64; 2],
    ) {
        let (range, nodes) = (self.markers[plate].clone(), &self.nodes[plate]);
        let (ours, matrix) = (&markers[range.clone()], &mut self.factors[slot][0]);
        let (count, own) = (2 * nodes.count(), self.columns[plate].len());
        matrix.reset(2 * ours.len(), count + 1 + own);
        dispatch!(|simd| for (i, marker) in ours.iter().enumerate() {
            let (target, [along, across]) = (self.mobility.at(simd, marker), matrix.pairs_mut(i));
            for (j, source) in ours.iter().enumerate().skip(i) {
                let [u, v] = target.felt_from(source);
                let (u, v) = (source.to_plate(u), source.to_plate(v));
                for pushed in 0..2 {
                    [along[j][pushed], across[j][pushed]] = marker.to_plate([u[pushed], v[pushed]]);
                }
            }
        });
        let extra = REGULARISATION * (1.0 - 0.5 * nodes.gap.0).max(0.0).powi(2);
        for (i, marker) in ours.iter().enumerate() {
            for (axis, unit) in [[1.0, 0.0], [0.0, 1.0]].into_iter().enumerate() {
                let (row, right) = matrix.row_mut(2 * i + axis);
                row[2 * i + axis] += extra + slip * unit[0];
                for (node, weight) in nodes.weights(i) {
                    let direction = marker.to_grid(unit).map(|part| weight * part);
                    right[2 * node..][..2].copy_from_slice(&direction);
                }
                for (k, entry) in right[count..].iter_mut().enumerate() {
                    *entry = border(plate, range.start + i, k)[axis];
                }
            }
        }
        matrix.factor();
    }

    /// Eliminates a plate's markers, which leaves its rows of the coupling and its part of BᵀM⁻¹B.
    fn condense(&mut self, slot: usize, plate: usize) {
        let (first, width) = (self.first_unknown(plate), self.width());
        let (count, own) = (2 * self.nodes[plate].count(), &self.columns[plate]);
        let column = |k: usize| {
            if k == count {
                0
            } else {
                own.start + k - count - 1
            }
        };
        let [of_markers, of_nodes] = &mut self.factors[slot];
        of_nodes.reset(count, count + 1 + own.len());
        of_markers.quadratic_form(|i, j, entry| match (i < count, j < count) {
            (true, true) => of_nodes.row_mut(i).0[j] = entry,
            (true, false) => of_nodes.row_mut(i).1[j] = entry,
            _ => self.form[column(i) * width + column(j)] += entry,
        });
        (0..count).for_each(|i| of_nodes.row_mut(i).1[i] = 1.0);
        of_nodes.factor();
        of_nodes.quadratic_form(|i, j, entry| match (i < count, j < count) {
            (true, true) => self.coupling.row_mut(first + i).0[first + j] = entry,
            (true, false) => self.coupling.row_mut(first + i).1[column(j)] = entry,
            _ => self.form[column(i) * width + column(j)] -= entry,
        });
    }

    /// Fills in C between a plate and the later ones.
    fn couple(&mut self, plate: usize, markers: &[Marker]) {
        let first = self.first_unknown(plate);
        let nodes = |plate: usize| self.nodes[plate].of(&markers[self.markers[plate].clone()]);
        let later = self.first_unknown(plate + 1);
        dispatch!(|simd| for (i, node) in (first / 2..).zip(nodes(plate)) {
            let (target, [u, v]) = (self.mobility.at(simd, node), self.coupling.pairs_mut(i));
            let mut j = later / 2;
            for other in plate + 1..self.nodes.len() {
                for source in nodes(other) {
                    [u[j], v[j]] = target.felt_from(source);
                    j += 1;
                }
            }
        });
    }
}
