//! Which boxes act on which, how much work that is, and how the ranks split it.
//!
//! Along one axis the kernel is a sum of simple poles. Interpolating a pole at p Chebyshev points
//! errs, relative to its value, by at most 2 / (ρᵖ − ρ⁻ᵖ), if the pole lies outside the ellipse
//! whose foci are the interval's ends and whose half-axes add up to ρ half-widths. A pair of
//! boxes is interpolated along at most four axes, each of which gets a quarter of the tolerance.

use std::ops::Range;

use crate::inviscid::ownership::Ownership;
use crate::inviscid::reset;
use crate::inviscid::tree::{Bounds, Node, Tree};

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
    /// For each node, how many sites act on each of its own.
    sources: Vec<usize>,
    work_per_point: Vec<u32>,
    /// For each rank, the work that its points leave it short of an even share.
    spare: Vec<f64>,
    /// For each rank, where its run of the proxies ends.
    ends: Vec<usize>,
}

impl Plan {
    pub fn new(delta: f64, tolerance: f64, order: usize) -> Self {
        let log_rho = (4.0 / tolerance).asinh() / order as f64;
        Self {
            core: delta * delta,
            ellipse: [log_rho.cosh().powi(-2), log_rho.sinh().powi(-2)],
            interactions: Vec::new(),
            sources: Vec::new(),
            work_per_point: Vec::new(),
            spare: Vec::new(),
            ends: Vec::new(),
        }
    }

    /// Lists the interactions within `tree`, and returns their work in blob pairs.
    pub fn draw_up(&mut self, tree: &Tree) -> usize {
        self.interactions.clear();
        self.pair(&tree.nodes, tree.root(), tree.root());
        reset(&mut self.sources, tree.nodes.len(), 0);
        for &[target, source] in &self.interactions {
            self.sources[target] += tree.nodes[source].sites.len();
        }
        self.pairs(tree) + WORK_PER_SITE * tree.sites
    }

    fn pairs(&self, tree: &Tree) -> usize {
        let nodes = tree.nodes.iter().zip(&self.sources);
        nodes
            .map(|(node, sources)| node.sites.len() * sources)
            .sum()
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

    /// Cuts the proxies into a run for each of `ranks`, so as to even out the work of their points.
    pub fn balance(&mut self, tree: &Tree, owners: Ownership, ranks: usize) {
        let (points, nodes) = (tree.order.len(), || tree.nodes.iter().zip(&self.sources));
        self.work_per_point.resize(points, 0);
        let mut at_proxies = self.pairs(tree);
        let even = at_proxies as f64 / ranks as f64;
        for (leaf, &sources) in nodes().filter(|(node, _)| node.children.is_none()) {
            for &point in &tree.order[leaf.members.clone()] {
                self.work_per_point[point as usize] = sources as u32;
            }
            at_proxies -= leaf.members.len() * sources;
        }
        self.spare.clear();
        self.spare.extend((0..ranks).map(|rank| {
            let own = &self.work_per_point[owners.share(rank, points)];
            (even - own.iter().map(|&work| u64::from(work)).sum::<u64>() as f64).max(0.0)
        }));
        let scale = at_proxies as f64 / self.spare.iter().sum::<f64>().max(1.0);

        self.ends.clear();
        let mut due = scale * self.spare[0];
        for (branch, &sources) in nodes().filter(|(node, _)| node.children.is_some()) {
            let work = (branch.sites.len() * sources) as f64;
            while due < work && self.ends.len() + 1 < ranks {
                self.ends
                    .push(branch.sites.start - points + (due / sources as f64) as usize);
                due += scale * self.spare[self.ends.len()];
            }
            due -= work;
        }
        self.ends.resize(ranks, tree.sites - points);
    }

    /// The proxies that `rank` sums for, counted from the first of them.
    pub fn proxies_of(&self, rank: usize) -> Range<usize> {
        rank.checked_sub(1).map_or(0, |rank| self.ends[rank])..self.ends[rank]
    }
}
