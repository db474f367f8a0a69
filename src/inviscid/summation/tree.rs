//! A binary tree of tight boxes round a set of points.

use std::ops::Range;

use crate::inviscid::Vector;

#[derive(Clone, Copy, Debug)]
pub struct Bounds {
    pub low: Vector,
    pub high: Vector,
    pub centre: Vector,
    /// Half the width and half the height, either of which may be zero.
    pub half: Vector,
}

impl Bounds {
    fn of(points: &[Member]) -> Self {
        let (mut low, mut high) = (points[0].position, points[0].position);
        for Member { position, .. } in points {
            // Not `min` and `max`, whose care for NaN is slow.
            low = [0, 1].map(|i| {
                if position[i] < low[i] {
                    position[i]
                } else {
                    low[i]
                }
            });
            high = [0, 1].map(|i| {
                if position[i] > high[i] {
                    position[i]
                } else {
                    high[i]
                }
            });
        }
        let centre = [0, 1].map(|i| 0.5 * (low[i] + high[i]));
        let half = [0, 1].map(|i| (high[i] - centre[i]).max(centre[i] - low[i]));
        Self {
            low,
            high,
            centre,
            half,
        }
    }

    pub fn longer_axis(&self) -> usize {
        usize::from(self.half[1] > self.half[0])
    }
}

#[derive(Clone, Copy)]
pub struct Member {
    pub position: Vector,
    /// Its place among the points as they were given.
    pub index: usize,
}

pub struct Node {
    pub bounds: Bounds,
    /// Its run of [`Tree::members`].
    pub members: Range<usize>,
    /// The sites that stand for it: a leaf's members, or a branch's proxies. All proxies are
    /// numbered after all members.
    pub sites: Range<usize>,
    pub children: Option<[usize; 2]>,
}

#[derive(Default)]
pub struct Tree {
    /// The points, ordered so that each node's are together.
    pub members: Vec<Member>,
    /// Each node comes after its children, so the root is last.
    pub nodes: Vec<Node>,
    /// How many members and proxies there are.
    pub sites: usize,
}

impl Tree {
    /// Halves boxes until none has more points than the `proxies` that would stand for it.
    pub fn rebuild(&mut self, points: &[Vector], proxies: usize) {
        self.members.clear();
        let members = points
            .iter()
            .enumerate()
            .map(|(index, &position)| Member { position, index });
        self.members.extend(members);
        self.nodes.clear();
        self.sites = points.len();
        self.grow(0..points.len(), proxies);
    }

    pub fn root(&self) -> usize {
        self.nodes.len() - 1
    }

    fn grow(&mut self, members: Range<usize>, proxies: usize) -> usize {
        let bounds = Bounds::of(&self.members[members.clone()]);
        let (mut sites, mut children) = (members.clone(), None);
        if members.len() > proxies {
            let middle = members.start + split(&mut self.members[members.clone()], &bounds);
            let halves = [members.start..middle, middle..members.end];
            children = Some(halves.map(|half| self.grow(half, proxies)));
            sites = self.sites..self.sites + proxies;
            self.sites = sites.end;
        }
        self.nodes.push(Node {
            bounds,
            members,
            sites,
            children,
        });
        self.root()
    }
}

/// Puts the points in the lower half of the box first, and says how many they are.
fn split(members: &mut [Member], bounds: &Bounds) -> usize {
    let axis = bounds.longer_axis();
    let mut lower = 0;
    for next in 0..members.len() {
        let is_lower = members[next].position[axis] < bounds.centre[axis];
        members.swap(lower, next);
        lower += usize::from(is_lower);
    }
    // Points that coincide, or all but, can be parted anywhere.
    if lower == 0 { members.len() / 2 } else { lower }
}
