//! A binary tree of tight boxes round a set of points.

use std::array::from_fn;
use std::ops::Range;

use super::Vector;
use crate::simd::vectorised;

#[derive(Clone, Copy, Debug, Default)]
pub struct BoundingBox {
    pub low: Vector,
    pub high: Vector,
    pub centre: Vector,
    /// Half the width and half the height, either of which may be zero.
    pub half: Vector,
}

impl BoundingBox {
    #[inline(always)]
    fn of(points: &[Vector]) -> Self {
        /// Coordinates taken at once: those of eight points.
        const WIDTH: usize = 16;
        // Not `min` and `max`, whose care for NaN is slow.
        let less = |a: f64, b: f64| if a < b { a } else { b };
        let greater = |a: f64, b: f64| if a > b { a } else { b };
        let (groups, rest) = points.as_flattened().as_chunks::<WIDTH>();
        let start: [f64; WIDTH] = from_fn(|i| *rest.get(i).unwrap_or(&points[0][i % 2]));
        let (mut lows, mut highs) = (start, start);
        for group in groups {
            lows = from_fn(|i| less(lows[i], group[i]));
            highs = from_fn(|i| greater(highs[i], group[i]));
        }
        let (mut low, mut high) = (points[0], points[0]);
        for (lows, highs) in lows.chunks(2).zip(highs.chunks(2)) {
            low = from_fn(|i| less(low[i], lows[i]));
            high = from_fn(|i| greater(high[i], highs[i]));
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

pub struct TreeNode {
    pub bounds: BoundingBox,
    /// Its run of [`Tree::order`].
    pub members: Range<usize>,
    /// The sites that stand for it: a leaf's members, or a branch's proxies. All proxies are
    /// numbered after all members.
    pub sites: Range<usize>,
    pub children: Option<[usize; 2]>,
}

#[derive(Default)]
pub struct Tree {
    /// The points' numbers, arranged so that each node's members are together.
    pub order: Vec<u32>,
    /// Their positions, in that order.
    pub positions: Vec<Vector>,
    /// Each node comes after its children, so the root is last.
    pub nodes: Vec<TreeNode>,
    /// How many members and proxies there are.
    pub sites: usize,
    /// For each point, the leaf that it is in.
    leaves: Vec<u32>,
    /// For each leaf, its next empty place in `order`.
    places: Vec<u32>,
}

impl Tree {
    /// Halves boxes until none has more points than the `proxies` that would stand for it.
    ///
    /// It starts from the order of the last tree, in which few points are on the wrong side of a
    /// cut if they have moved little. The result does not depend on that order.
    pub fn rebuild(&mut self, points: &[Vector], proxies: usize) {
        let count = points.len() as u32;
        if self.order.len() > points.len() {
            self.order.clear();
        }
        self.order.extend(self.order.len() as u32..count);
        self.positions.clear();
        self.positions
            .extend(self.order.iter().map(|&point| points[point as usize]));
        self.nodes.clear();
        self.sites = points.len();
        self.add_subtree(points, 0..points.len(), proxies);
        self.sort_leaves(points);
    }

    pub fn root(&self) -> usize {
        self.nodes.len() - 1
    }

    fn add_subtree(&mut self, points: &[Vector], members: Range<usize>, proxies: usize) -> usize {
        let (positions, mut bounds) = (&self.positions[members.clone()], BoundingBox::default());
        vectorised(
            #[inline(always)]
            || bounds = BoundingBox::of(positions),
        );
        let (mut sites, mut children) = (members.clone(), None);
        if members.len() > proxies {
            let middle = members.start + self.split(points, members.clone(), &bounds);
            let halves = [members.start..middle, middle..members.end];
            children = Some(halves.map(|half| self.add_subtree(points, half, proxies)));
            sites = self.sites..self.sites + proxies;
            self.sites = sites.end;
        }
        self.nodes.push(TreeNode {
            bounds,
            members,
            sites,
            children,
        });
        self.root()
    }

    /// Puts the members in the lower half of the box first, and says how many they are.
    fn split(&mut self, points: &[Vector], members: Range<usize>, bounds: &BoundingBox) -> usize {
        let (order, positions) = (
            &mut self.order[members.clone()],
            &mut self.positions[members],
        );
        let axis = bounds.longer_axis();
        let is_lower = |position: &&Vector| position[axis] < bounds.centre[axis];
        let (mut lower, mut upper) = (0, order.len());
        loop {
            lower += positions[lower..upper].iter().take_while(is_lower).count();
            upper -= positions[lower..upper]
                .iter()
                .rev()
                .take_while(|at| !is_lower(at))
                .count();
            if lower == upper {
                break;
            }
            order.swap(lower, upper - 1);
            positions.swap(lower, upper - 1);
        }
        if lower > 0 {
            return lower;
        }
        // Points that coincide, to the last bit or two, are parted by their numbers.
        order.sort_unstable();
        for (position, &point) in positions.iter_mut().zip(&*order) {
            *position = points[point as usize];
        }
        order.len() / 2
    }

    /// Puts each leaf's members in the order of their numbers.
    fn sort_leaves(&mut self, points: &[Vector]) {
        self.leaves.resize(points.len(), 0);
        self.places.clear();
        for leaf in self.nodes.iter().filter(|node| node.children.is_none()) {
            for &point in &self.order[leaf.members.clone()] {
                self.leaves[point as usize] = self.places.len() as u32;
            }
            self.places.push(leaf.members.start as u32);
        }
        for (point, (&leaf, position)) in self.leaves.iter().zip(points).enumerate() {
            let place = &mut self.places[leaf as usize];
            (self.order[*place as usize], self.positions[*place as usize]) =
                (point as u32, *position);
            *place += 1;
        }
    }
}
