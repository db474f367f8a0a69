//! The blob sum in a time proportional to the number of points: a fast multipole method whose
//! expansions are polynomial interpolants, since the blob kernel is not harmonic.
//!
//! Every rank has the same tree and plan. Each sums for its own points and for a share of the
//! proxies. What is summed for a site, and in what order, does not depend on which rank sums it.

use std::ops::Range;

use super::interpolation::HIGHEST_ORDER;
use super::plan::{Plan, order_for};
use super::sites::Sites;
use crate::inviscid::blobs::induce;
use crate::inviscid::ownership::Ownership;
use crate::inviscid::tree::Tree;
use crate::inviscid::{Vector, reset};
use crate::parallel::Team;

/// Below this, round-off would be a fair part of the error.
const TIGHTEST_TOLERANCE: f64 = 1e-12;
/// With fewer points than would fill this many leaves, the tree is not worth trying.
const FEWEST_LEAVES: usize = 8;

pub struct FastSum {
    tree: Tree,
    plan: Plan,
    sites: Sites,
    at_proxies: Vec<Vector>,
    own: OwnMembers,
}

/// This rank's points, in the order of the tree.
#[derive(Default)]
struct OwnMembers {
    /// Where each is in [`Tree::order`].
    members: Vec<u32>,
    positions: Vec<Vector>,
    velocities: Vec<Vector>,
    /// The run of them that is in each node.
    within: Vec<Range<usize>>,
}

impl FastSum {
    /// None if only the direct sum can meet the tolerance.
    pub fn new(delta: f64, tolerance: f64) -> Option<Self> {
        (tolerance >= TIGHTEST_TOLERANCE).then(|| {
            let order = order_for(tolerance).min(HIGHEST_ORDER);
            Self {
                tree: Tree::default(),
                plan: Plan::new(delta, tolerance, order),
                sites: Sites::new(delta, order),
                at_proxies: Vec::new(),
                own: OwnMembers::default(),
            }
        })
    }

    /// Plans the sum for `targets`, and says whether it takes fewer blob pairs than `work`.
    pub fn beats(&mut self, work: usize, targets: &[Vector]) -> bool {
        let proxies = self.sites.interpolation.proxies_per_box();
        if targets.len() < FEWEST_LEAVES * proxies {
            return false;
        }
        self.tree.rebuild(targets, proxies);
        self.plan.draw_up(&self.tree) < work
    }

    /// Finds the `velocities` at this rank's share of the planned targets. The first of the
    /// targets have these `strengths`, and the rest have no circulation.
    pub fn sum(
        &mut self,
        strengths: &[f64],
        velocities: &mut [Vector],
        owners: Ownership,
        team: &Team,
    ) {
        let points = owners.share(team.rank(), self.tree.order.len());
        self.own.select(&self.tree, &points);
        self.plan.balance(&self.tree, owners, team.size());
        self.sites.place(&self.tree, strengths);
        self.sites.pass_circulation_up(&self.tree, team);
        self.interact(self.plan.proxies_of(team.rank()));
        team.gather_runs(&mut self.at_proxies, |rank| self.plan.proxies_of(rank).end);
        self.pass_velocity_down();
        for (&member, velocity) in self.own.members.iter().zip(&self.own.velocities) {
            velocities[self.tree.order[member as usize] as usize - points.start] = *velocity;
        }
    }

    /// Sums for this rank's points, and for its `share` of the proxies.
    fn interact(&mut self, share: Range<usize>) {
        let (tree, own, first_proxy) = (&self.tree, &mut self.own, self.tree.order.len());
        reset(&mut self.at_proxies, tree.sites - first_proxy, [0.0; 2]);
        for &[target, source] in &self.plan.interactions {
            let node = &tree.nodes[target];
            let run = match node.children {
                Some(_) => {
                    share.start.max(node.sites.start - first_proxy)
                        ..share.end.min(node.sites.end - first_proxy)
                }
                None => own.within[target].clone(),
            };
            if run.is_empty() {
                continue;
            }
            self.sites.prepare(tree, source);
            let (positions, velocities) = match node.children {
                Some(_) => (&self.sites.positions[first_proxy..], &mut self.at_proxies),
                None => (&own.positions[..], &mut own.velocities),
            };
            induce(
                self.sites.blobs(&tree.nodes[source]),
                &positions[run.clone()],
                &mut velocities[run],
            );
        }
    }

    fn pass_velocity_down(&mut self) {
        let (tree, own, first_proxy) = (&self.tree, &mut self.own, self.tree.order.len());
        for node in tree.nodes.iter().rev() {
            for &child in node.children.iter().flatten() {
                let (sites, run) = (tree.nodes[child].sites.clone(), own.within[child].clone());
                if run.is_empty() {
                    continue;
                }
                let (below, proxies) = self.at_proxies.split_at_mut(node.sites.start - first_proxy);
                let (positions, velocities) = match tree.nodes[child].children {
                    Some(_) => (
                        &self.sites.positions[sites.clone()],
                        &mut below[sites.start - first_proxy..][..sites.len()],
                    ),
                    None => (&own.positions[run.clone()], &mut own.velocities[run]),
                };
                let proxies = &proxies[..node.sites.len()];
                self.sites
                    .interpolation
                    .interpolate(&node.bounds, proxies, positions, velocities);
            }
        }
    }
}

impl OwnMembers {
    fn select(&mut self, tree: &Tree, points: &Range<usize>) {
        // One spare place takes each member that is not wanted, which saves a branch.
        self.members.resize(points.len() + 1, 0);
        self.within.clear();
        let mut count = 0;
        for node in &tree.nodes {
            let start = node
                .children
                .map_or(count, |[first, _]| self.within[first].start);
            if node.children.is_none() {
                for (member, &point) in node.members.clone().zip(&tree.order[node.members.clone()])
                {
                    self.members[count] = member as u32;
                    count +=
                        usize::from((point as usize).wrapping_sub(points.start) < points.len());
                }
            }
            self.within.push(start..count);
        }
        self.members.pop();
        self.positions.clear();
        self.positions.extend(
            self.members
                .iter()
                .map(|&member| tree.positions[member as usize]),
        );
        reset(&mut self.velocities, count, [0.0; 2]);
    }
}
