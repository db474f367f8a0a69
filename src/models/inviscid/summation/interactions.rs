//! Which boxes act on which, how much work that is, and how the ranks split it.
//!
//! Along one axis the kernel is a sum of simple poles. Interpolating a pole at p Chebyshev points
//! errs, relative to its value, by at most 2 / (ρᵖ − ρ⁻ᵖ), if the pole lies outside the ellipse
//! whose foci are the interval's ends and whose half-axes add up to ρ half-widths. A pair of
//! boxes is interpolated along at most four axes, each of which gets a quarter of the tolerance.

use std::ops::Range;

use crate::models::inviscid::reset;
use crate::models::inviscid::tree::{BoundingBox, Tree, TreeNode};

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

pub struct InteractionList {
    /// δ².
    core: f64,
    /// One over the squares of the ellipse's half-axes, in half-widths of the interval.
    ellipse: [f64; 2],
    /// Pairs of a target node and a source node. Each pair of points falls in exactly one.
    pub pairs: Vec<[usize; 2]>,
    /// For each node, how many sites act on each of its own.
    sources: Vec<usize>,
    /// For each rank, where its run of the members ends, and its run of the proxies.
    ends: [Vec<usize>; 2],
}

impl InteractionList {
    pub fn new(delta: f64, tolerance: f64, order: usize) -> Self {
        let log_rho = (4.0 / tolerance).asinh() / order as f64;
        Self {
            core: delta * delta,
            ellipse: [log_rho.cosh().powi(-2), log_rho.sinh().powi(-2)],
            pairs: Vec::new(),
            sources: Vec::new(),
            ends: Default::default(),
        }
    }

    /// Lists the interactions within `tree`, and returns their work in blob pairs.
    pub fn rebuild(&mut self, tree: &Tree) -> usize {
        self.pairs.clear();
        self.pair(&tree.nodes, tree.root(), tree.root());
        reset(&mut self.sources, tree.nodes.len(), 0);
        for &[target, source] in &self.pairs {
            self.sources[target] += tree.nodes[source].sites.len();
        }
        let nodes = tree.nodes.iter().zip(&self.sources);
        let pairs: usize = nodes
            .map(|(node, sources)| node.sites.len() * sources)
            .sum();
        pairs + WORK_PER_SITE * tree.sites
    }

    /// Opens branches, the larger first, until both nodes' sites can stand for them.
    fn pair(&mut self, nodes: &[TreeNode], target: usize, source: usize) {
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
            _ => self.pairs.push([target, source]),
        }
    }

    /// Whether the kernel can be interpolated over `bounds`, wherever in `other` its centre is.
    /// Along x, the poles for a blob at (x₀, y₀) are x₀ ± i √((y − y₀)² + δ²).
    fn is_smooth_over(&self, bounds: &BoundingBox, other: &BoundingBox) -> bool {
        let offset = [0, 1].map(|i| (bounds.centre[i] - other.centre[i]).abs() - other.half[i]);
        [[0, 1], [1, 0]].into_iter().all(|[along, across]| {
            let real = offset[along].max(0.0);
            let gap = (offset[across] - bounds.half[across]).max(0.0);
            let reach = self.ellipse[0] * real * real + self.ellipse[1] * (gap * gap + self.core);
            reach >= bounds.half[along] * bounds.half[along]
        })
    }

    /// Cuts the members, and the proxies, into a run for each of `ranks`, of about equal work.
    pub fn balance(&mut self, tree: &Tree, ranks: usize) {
        for (ends, is_leaf) in self.ends.iter_mut().zip([true, false]) {
            let nodes = tree.nodes.iter().zip(&self.sources);
            let nodes = nodes.filter(|(node, _)| node.children.is_none() == is_leaf);
            let work = |(node, sources): (&TreeNode, &usize)| node.sites.len() * sources;
            let (total, mut done): (usize, _) = (nodes.clone().map(work).sum(), 0);
            ends.clear();
            for (node, sources) in nodes {
                let due = |ends: &Vec<usize>| total * (ends.len() + 1) / ranks - done;
                while ends.len() + 1 < ranks && due(ends) < work((node, sources)) {
                    ends.push(node.sites.start + due(ends) / sources);
                }
                done += work((node, sources));
                if ends.len() + 1 == ranks {
                    break;
                }
            }
            ends.resize(
                ranks,
                if is_leaf {
                    tree.order.len()
                } else {
                    tree.sites
                },
            );
        }
    }

    /// The sites that `rank` sums for: a run of the members, and a run of the proxies.
    pub fn shares(&self, rank: usize) -> [Range<usize>; 2] {
        let firsts = [0, self.ends[0][self.ends[0].len() - 1]];
        [0, 1].map(|kind| {
            let start = rank
                .checked_sub(1)
                .map_or(firsts[kind], |rank| self.ends[kind][rank]);
            start..self.ends[kind][rank]
        })
    }
}
