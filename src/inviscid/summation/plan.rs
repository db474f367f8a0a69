//! Which boxes act on which, how much work that is, and how the ranks split it.
//!
//! Along one axis the kernel is a sum of simple poles. Interpolating a pole at p Chebyshev points
//! errs, relative to its value, by at most 2 / (ρᵖ − ρ⁻ᵖ), if the pole lies outside the ellipse
//! whose foci are the interval's ends and whose half-axes add up to ρ half-widths. A pair of
//! boxes is interpolated along at most four axes, each of which gets a quarter of the tolerance.

use super::tree::{Bounds, Node, Tree};
use crate::inviscid::reset;

/// The order is the lowest whose ρ is at most this. Work varies little with it.
const LARGEST_ELLIPSE: f64 = 6.0;
/// Below this order, boxes hold too few points to fill the vectors.
const LOWEST_ORDER: usize = 6;
/// What passing values up and down the tree costs for each site, in blob pairs.
const WORK_PER_SITE: usize = 200;

/// The order of interpolation that suits a positive tolerance.
pub fn order_for(tolerance: f64) -> usize {
    (((8.0 / tolerance).ln() / LARGEST_ELLIPSE.ln()).ceil() as usize).max(LOWEST_ORDER)
}

pub struct Plan {
    /// δ².
    core: f64,
    /// One over the squares of the ellipse's half-axes, in half-widths of the interval.
    ellipse: [f64; 2],
    /// Pairs of a target node and a source node. Each pair of points falls in exactly one.
    pub interactions: Vec<[usize; 2]>,
    /// For each node, the blob pairs that it and its ancestors spend on each of its members.
    work_per_member: Vec<f64>,
    /// For each rank, where its run of the members ends.
    pub ends: Vec<usize>,
}

impl Plan {
    pub fn new(delta: f64, tolerance: f64, order: usize) -> Self {
        let log_rho = (4.0 / tolerance).asinh() / order as f64;
        Self {
            core: delta * delta,
            ellipse: [log_rho.cosh().powi(-2), log_rho.sinh().powi(-2)],
            interactions: Vec::new(),
            work_per_member: Vec::new(),
            ends: Vec::new(),
        }
    }

    /// Lists the interactions within `tree`, and returns their work in blob pairs.
    pub fn draw_up(&mut self, tree: &Tree) -> usize {
        self.interactions.clear();
        self.pair(&tree.nodes, tree.root(), tree.root());
        let pairs = self
            .interactions
            .iter()
            .map(|pair| pair.map(|node| tree.nodes[node].sites.len()));
        pairs
            .map(|[targets, sources]| targets * sources)
            .sum::<usize>()
            + WORK_PER_SITE * tree.sites
    }

    /// Opens branches, the larger first, until both nodes' sites can stand for them.
    fn pair(&mut self, nodes: &[Node], target: usize, source: usize) {
        let opened = |node: usize, other: usize| {
            let bounds = &nodes[node].bounds;
            let children = nodes[node].children?;
            let smooth = self.is_smooth_over(bounds, &nodes[other].bounds);
            (!smooth).then(|| (children, bounds.half[bounds.longer_axis()]))
        };
        match (opened(target, source), opened(source, target)) {
            (Some((children, size)), other) if other.is_none_or(|(_, other)| size >= other) => {
                children
                    .into_iter()
                    .for_each(|child| self.pair(nodes, child, source));
            }
            (_, Some((children, _))) => {
                children
                    .into_iter()
                    .for_each(|child| self.pair(nodes, target, child));
            }
            _ => self.interactions.push([target, source]),
        }
    }

    /// Whether the kernel can be interpolated over `bounds`, wherever in `other` its centre is.
    /// Along x, the poles for a blob at (x₀, y₀) are x₀ ± i √((y − y₀)² + δ²).
    fn is_smooth_over(&self, bounds: &Bounds, other: &Bounds) -> bool {
        let offset = [0, 1].map(|i| (bounds.centre[i] - other.centre[i]).abs() - other.half[i]);
        [[0, 1], [1, 0]].into_iter().all(|[along, across]| {
            let real = offset[along].max(0.0);
            let gap = (offset[across] - bounds.half[across]).max(0.0);
            let reach = self.ellipse[0] * real * real + self.ellipse[1] * (gap * gap + self.core);
            reach >= bounds.half[along] * bounds.half[along]
        })
    }

    /// Cuts the members into a run for each of `ranks`, of about equal work.
    pub fn balance(&mut self, tree: &Tree, ranks: usize) {
        let work = &mut self.work_per_member;
        reset(work, tree.nodes.len(), 0.0);
        work[tree.root()] = 2.0 * WORK_PER_SITE as f64;
        for &[target, source] in &self.interactions {
            let node = &tree.nodes[target];
            let pairs = node.sites.len() * tree.nodes[source].sites.len();
            work[target] += pairs as f64 / node.members.len() as f64;
        }
        for (parent, node) in tree.nodes.iter().enumerate().rev() {
            for &child in node.children.iter().flatten() {
                work[child] += work[parent];
            }
        }

        let leaves = || {
            tree.nodes
                .iter()
                .zip(&*work)
                .filter(|(node, _)| node.children.is_none())
        };
        let total: f64 = leaves()
            .map(|(leaf, each)| each * leaf.members.len() as f64)
            .sum();
        self.ends.clear();
        let mut done = 0.0;
        for (leaf, each) in leaves() {
            while self.ends.len() + 1 < ranks {
                let due = total * (self.ends.len() + 1) as f64 / ranks as f64;
                let taken = ((due - done) / each) as usize;
                if taken >= leaf.members.len() {
                    break;
                }
                self.ends.push(leaf.members.start + taken);
            }
            done += each * leaf.members.len() as f64;
        }
        self.ends.resize(ranks, tree.members.len());
    }
}
