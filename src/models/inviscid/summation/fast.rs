//! The blob sum in a time proportional to the number of points: a fast multipole method whose
//! expansions are polynomial interpolants, since the blob kernel is not harmonic.
//!
//! Every rank has the same tree and plan. Each sums for a share of the members and of the
//! proxies. What is summed for a site, and in what order, does not depend on which rank sums it.

use std::ops::Range;

use super::interactions::{InteractionList, order_for};
use super::interpolation::HIGHEST_ORDER;
use super::sites::Sites;
use crate::models::inviscid::Vector;
use crate::models::inviscid::blobs::induce;
use crate::models::inviscid::tree::Tree;
use crate::parallel::Team;

/// Below this, round-off would be a fair part of the error.
const TIGHTEST_TOLERANCE: f64 = 1e-12;
/// With fewer points than would fill this many leaves, the tree is not worth trying.
const FEWEST_LEAVES: usize = 8;

pub struct FastSum {
    tree: Tree,
    list: InteractionList,
    sites: Sites,
    /// At each site.
    velocities: Vec<Vector>,
}

impl FastSum {
    /// None if only the direct sum can meet the tolerance.
    pub fn new(delta: f64, tolerance: f64) -> Option<Self> {
        (tolerance >= TIGHTEST_TOLERANCE).then(|| {
            let order = order_for(tolerance).min(HIGHEST_ORDER);
            Self {
                tree: Tree::default(),
                list: InteractionList::new(delta, tolerance, order),
                sites: Sites::new(delta, order),
                velocities: Vec::new(),
            }
        })
    }

    /// Plans the sum for `targets`, and says whether it takes fewer blob pairs than `work`.
    pub fn is_cheaper_than(&mut self, work: usize, targets: &[Vector]) -> bool {
        let proxies = self.sites.interpolation.proxies_per_box();
        if targets.len() < FEWEST_LEAVES * proxies {
            return false;
        }
        self.tree.rebuild(targets, proxies);
        self.list.rebuild(&self.tree) < work
    }

    /// Finds the `velocities` at all the planned targets. The first of those have these
    /// `strengths`, and the rest have no circulation.
    pub fn sum(&mut self, strengths: &[f64], velocities: &mut [Vector], team: &Team) {
        self.list.balance(&self.tree, team.size());
        let (shares, members) = (self.list.shares(team.rank()), velocities.len());
        self.sites.place(&self.tree, strengths);
        self.sites.pass_circulation_up(&self.tree, team);
        self.interact(&shares);
        team.all_gather(&mut self.velocities[members..], |rank| {
            self.list.shares(rank)[1].end - members
        });
        self.pass_velocity_down(&shares[0]);
        team.all_gather(&mut self.velocities[..members], |rank| {
            self.list.shares(rank)[0].end
        });
        for (&point, velocity) in self.tree.order.iter().zip(&self.velocities) {
            velocities[point as usize] = *velocity;
        }
    }

    fn interact(&mut self, shares: &[Range<usize>; 2]) {
        let tree = &self.tree;
        self.velocities.resize(tree.sites, [0.0; 2]);
        for share in shares {
            self.velocities[share.clone()].fill([0.0; 2]);
        }
        for &[target, source] in &self.list.pairs {
            let node = &tree.nodes[target];
            let own = common(&node.sites, &shares[usize::from(node.children.is_some())]);
            if !own.is_empty() {
                self.sites.prepare(tree, source);
                let sources = self.sites.blobs(&tree.nodes[source]);
                induce(
                    sources,
                    &self.sites.positions[own.clone()],
                    &mut self.velocities[own],
                );
            }
        }
    }

    fn pass_velocity_down(&mut self, members: &Range<usize>) {
        for node in self.tree.nodes.iter().rev() {
            for child in node
                .children
                .iter()
                .flatten()
                .map(|&child| &self.tree.nodes[child])
            {
                let own = common(&child.members, members);
                if own.is_empty() {
                    continue;
                }
                let sites = child.children.map_or(own, |_| child.sites.clone());
                let (below, proxies) = self.velocities.split_at_mut(node.sites.start);
                let (proxies, positions) = (
                    &proxies[..node.sites.len()],
                    &self.sites.positions[sites.clone()],
                );
                (self.sites.interpolation).interpolate(
                    &node.bounds,
                    proxies,
                    positions,
                    &mut below[sites],
                );
            }
        }
    }
}

fn common(a: &Range<usize>, b: &Range<usize>) -> Range<usize> {
    a.start.max(b.start)..a.end.min(b.end)
}
