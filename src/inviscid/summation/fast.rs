//! The blob sum in a time proportional to the number of points: a fast multipole method whose
//! expansions are polynomial interpolants, since the blob kernel is not harmonic.
//!
//! Every rank builds the same tree and plan. What is summed for a site, and in what order,
//! depends on those alone, and not on which rank sums it.

use std::ops::Range;

use super::interpolation::{Basis, HIGHEST_ORDER, Interpolation};
use super::plan::{Plan, order_for};
use super::tree::Tree;
use crate::inviscid::blobs::{Blob, induce};
use crate::inviscid::{Vector, reset};
use crate::parallel::{Team, share};

/// Below this, round-off would be a fair part of the error.
const TIGHTEST_TOLERANCE: f64 = 1e-12;
/// With fewer points than would fill this many leaves, the tree is not worth trying.
const FEWEST_LEAVES: usize = 8;

pub struct FastSum {
    core: f64,
    interpolation: Interpolation,
    tree: Tree,
    plan: Plan,
    bases: Vec<Basis>,
    // For each site of the tree.
    positions: Vec<Vector>,
    circulations: Vec<[f64; 1]>,
    blobs: Vec<Blob>,
    velocities: Vec<Vector>,
}

impl FastSum {
    /// None if only the direct sum can meet the tolerance.
    pub fn new(delta: f64, tolerance: f64) -> Option<Self> {
        (tolerance >= TIGHTEST_TOLERANCE).then(|| {
            let order = order_for(tolerance).min(HIGHEST_ORDER);
            Self {
                core: delta * delta,
                interpolation: Interpolation::new(order),
                tree: Tree::default(),
                plan: Plan::new(delta, tolerance, order),
                bases: Vec::new(),
                positions: Vec::new(),
                circulations: Vec::new(),
                blobs: Vec::new(),
                velocities: Vec::new(),
            }
        })
    }

    /// Plans the sum for `targets`, and says whether it takes fewer blob pairs than `work`.
    pub fn beats(&mut self, work: usize, targets: &[Vector]) -> bool {
        let proxies = self.interpolation.proxies_per_box();
        if targets.len() < FEWEST_LEAVES * proxies {
            return false;
        }
        self.tree.rebuild(targets, proxies);
        self.plan.draw_up(&self.tree) < work
    }

    /// This rank's share of the planned targets, and their velocities. The first of the targets
    /// are the `blobs`, and the rest have no circulation.
    pub fn sum_share(&mut self, blobs: &[Blob], team: &Team) -> (&[Vector], &mut [Vector]) {
        self.plan.balance(&self.tree, team.size());
        let start = team
            .rank()
            .checked_sub(1)
            .map_or(0, |rank| self.plan.ends[rank]);
        let own = start..self.plan.ends[team.rank()];

        self.place_sites(blobs);
        self.pass_circulation_up(team);
        self.interact(&own);
        self.pass_velocity_down(&own);
        (&self.positions[own.clone()], &mut self.velocities[own])
    }

    /// Collects all ranks' velocities, in the order in which the targets were given.
    pub fn gather(&mut self, velocities: &mut [Vector], team: &Team) {
        let sorted = &mut self.velocities[..velocities.len()];
        team.gather_runs(sorted, |rank| self.plan.ends[rank]);
        for (member, velocity) in self.tree.members.iter().zip(sorted) {
            velocities[member.index] = *velocity;
        }
    }

    fn place_sites(&mut self, blobs: &[Blob]) {
        self.positions.clear();
        self.positions
            .extend(self.tree.members.iter().map(|member| member.position));
        for branch in self
            .tree
            .nodes
            .iter()
            .filter(|node| node.children.is_some())
        {
            self.interpolation
                .place_proxies(&branch.bounds, &mut self.positions);
        }
        reset(&mut self.circulations, self.tree.sites, [0.0]);
        for (circulation, member) in self.circulations.iter_mut().zip(&self.tree.members) {
            *circulation = [blobs.get(member.index).map_or(0.0, |blob| blob.circulation)];
        }
    }

    /// Each rank does the branches within its even share of the members. After a gather, all do
    /// the few that straddle two shares.
    fn pass_circulation_up(&mut self, team: &Team) {
        let (members, ranks) = (self.tree.members.len(), team.size());
        let owner = |member: usize| ((member + 1) * ranks - 1) / members;
        let owners = |members: &Range<usize>| [members.start, members.end - 1].map(owner);

        self.spread_where(|members| owners(members) == [team.rank(); 2]);
        let nodes = &self.tree.nodes;
        team.gather_runs(&mut self.circulations[members..], |rank| {
            let end = share(members, ranks, rank).end;
            let within = &nodes[..nodes.partition_point(|node| node.members.end <= end)];
            let last_branch = within.iter().rfind(|node| node.children.is_some());
            last_branch.map_or(0, |branch| branch.sites.end - members)
        });
        self.spread_where(|members| matches!(owners(members), [first, last] if first != last));
    }

    fn spread_where(&mut self, is_wanted: impl Fn(&Range<usize>) -> bool) {
        for node in self
            .tree
            .nodes
            .iter()
            .filter(|node| is_wanted(&node.members))
        {
            let (below, proxies) = self.circulations.split_at_mut(node.sites.start);
            for &child in node.children.iter().flatten() {
                let sites = self.tree.nodes[child].sites.clone();
                let (positions, circulations) = (&self.positions[sites.clone()], &below[sites]);
                self.interpolation.spread(
                    &node.bounds,
                    (positions, circulations),
                    proxies,
                    &mut self.bases,
                );
            }
        }
    }

    fn interact(&mut self, own: &Range<usize>) {
        self.blobs.clear();
        let sites = self.positions.iter().zip(&self.circulations);
        self.blobs
            .extend(sites.map(|(&position, &[circulation])| Blob {
                position,
                circulation,
                core: self.core,
            }));
        reset(&mut self.velocities, self.tree.sites, [0.0; 2]);
        for &[target, source] in &self.plan.interactions {
            if let Some(targets) = self.sites_serving(target, own) {
                let sources = &self.blobs[self.tree.nodes[source].sites.clone()];
                induce(
                    sources,
                    &self.positions[targets.clone()],
                    &mut self.velocities[targets],
                );
            }
        }
    }

    fn pass_velocity_down(&mut self, own: &Range<usize>) {
        for node in self.tree.nodes.iter().rev() {
            for &child in node.children.iter().flatten() {
                if let Some(sites) = self.sites_serving(child, own) {
                    let (below, proxies) = self.velocities.split_at_mut(node.sites.start);
                    let (proxies, positions) =
                        (&proxies[..node.sites.len()], &self.positions[sites.clone()]);
                    self.interpolation.interpolate(
                        &node.bounds,
                        proxies,
                        positions,
                        &mut below[sites],
                    );
                }
            }
        }
    }

    /// Those of a node's sites whose velocity the members `own` need, if any.
    fn sites_serving(&self, node: usize, own: &Range<usize>) -> Option<Range<usize>> {
        let node = &self.tree.nodes[node];
        let common = node.members.start.max(own.start)..node.members.end.min(own.end);
        (!common.is_empty()).then(|| match node.children {
            Some(_) => node.sites.clone(),
            None => common,
        })
    }
}
