//! The sources of the fast sum: the tree's members and proxies, and the circulation passed up to them.

use std::ops::Range;

use super::interpolation::{Basis, Interpolation};
use crate::models::inviscid::blobs::Blob;
use crate::models::inviscid::tree::{Tree, TreeNode};
use crate::models::inviscid::{Vector, reset};
use crate::parallel::{Team, share};

pub struct Sites {
    pub interpolation: Interpolation,
    pub positions: Vec<Vector>,
    core: f64,
    circulations: Vec<[f64; 1]>,
    blobs: Vec<Blob>,
    /// For each node, whether its sites have their circulations, and their blobs.
    has_circulations: Vec<bool>,
    has_blobs: Vec<bool>,
    bases: Vec<Basis>,
}

impl Sites {
    pub fn new(delta: f64, order: usize) -> Self {
        Self {
            interpolation: Interpolation::new(order),
            positions: Vec::new(),
            core: delta * delta,
            circulations: Vec::new(),
            blobs: Vec::new(),
            has_circulations: Vec::new(),
            has_blobs: Vec::new(),
            bases: Vec::new(),
        }
    }

    /// The first of the tree's points have these `strengths`, and the rest have none.
    pub fn place(&mut self, tree: &Tree, strengths: &[f64]) {
        self.positions.clear();
        self.positions.extend(&tree.positions);
        for branch in tree.nodes.iter().filter(|node| node.children.is_some()) {
            self.interpolation
                .place_proxies(&branch.bounds, &mut self.positions);
        }
        let strength = |&point: &u32| [strengths.get(point as usize).copied().unwrap_or(0.0)];
        self.circulations.clear();
        self.circulations.extend(tree.order.iter().map(strength));
        self.circulations.resize(tree.sites, [0.0]);
        self.blobs.resize(tree.sites, Blob::default());
        reset(&mut self.has_blobs, tree.nodes.len(), false);
        self.has_circulations.clear();
        self.has_circulations
            .extend(tree.nodes.iter().map(|node| node.children.is_none()));
    }

    /// The ranks share the branches that are no larger than a rank's even share of the members.
    /// The few above those are left until a rank needs them.
    pub fn pass_circulation_up(&mut self, tree: &Tree, team: &Team) {
        let members = tree.order.len();
        let is_small = |node: &TreeNode| node.members.len() * team.size().max(2) <= members;
        // The nodes before a rank's last member, if that is moved to the end of a small node.
        let nodes_until = |rank: usize| {
            let cut = share(members, team.size(), rank).end;
            let mut node = &tree.nodes[tree.root()];
            while let Some(children) = node.children.filter(|_| !is_small(node)) {
                node =
                    &tree.nodes[children[usize::from(cut > tree.nodes[children[0]].members.end)]];
            }
            let Range { start, end } = node.members;
            let cut = if 2 * cut < start + end { start } else { end };
            tree.nodes.partition_point(|node| node.members.end <= cut)
        };
        let first = team.rank().checked_sub(1).map_or(0, nodes_until);
        for node in (first..nodes_until(team.rank())).filter(|&node| is_small(&tree.nodes[node])) {
            self.find_circulations(tree, node);
        }
        team.all_gather(&mut self.circulations[members..], |rank| {
            let last_branch = tree.nodes[..nodes_until(rank)]
                .iter()
                .rfind(|node| node.children.is_some());
            last_branch.map_or(0, |branch| branch.sites.end - members)
        });
        for (known, node) in self.has_circulations.iter_mut().zip(&tree.nodes) {
            *known |= is_small(node);
        }
    }

    /// Makes [`Sites::blobs`] ready for a node.
    pub fn prepare(&mut self, tree: &Tree, node: usize) {
        if std::mem::replace(&mut self.has_blobs[node], true) {
            return;
        }
        self.find_circulations(tree, node);
        let sites = &tree.nodes[node].sites;
        let sources = self.positions[sites.clone()]
            .iter()
            .zip(&self.circulations[sites.clone()]);
        for (blob, (&position, &[circulation])) in self.blobs[sites.clone()].iter_mut().zip(sources)
        {
            *blob = Blob {
                position,
                circulation,
                core: self.core,
            };
        }
    }

    pub fn blobs(&self, node: &TreeNode) -> &[Blob] {
        &self.blobs[node.sites.clone()]
    }

    fn find_circulations(&mut self, tree: &Tree, node: usize) {
        if std::mem::replace(&mut self.has_circulations[node], true) {
            return;
        }
        let node = &tree.nodes[node];
        for &child in node.children.iter().flatten() {
            self.find_circulations(tree, child);
            let sites = tree.nodes[child].sites.clone();
            let (below, proxies) = self.circulations.split_at_mut(node.sites.start);
            let sources = (&self.positions[sites.clone()], &below[sites]);
            self.interpolation
                .spread(&node.bounds, sources, proxies, &mut self.bases);
        }
    }
}
