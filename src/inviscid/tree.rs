//! A binary tree of tight boxes round a set of points.

use std::array::from_fn;
use std::ops::Range;

use super::Vector;
use crate::simd::vectorised;

#[derive(Clone, Copy, Debug, Default)]
pub struct Bounds {
    pub low: Vector,
    pub high: Vector,
    pub centre: Vector,
    /// Half the width and half the height, either of which may be zero.
    pub half: Vector,
}

impl Bounds {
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

pub struct Node {
    pub bounds: Bounds,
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
    pub nodes: Vec<Node>,
    /// How many members and proxies there are.
    pub sites: usize,
    spare_order: Vec<u32>,
    spare_positions: Vec<Vector>,
}

impl Tree {
    /// Halves boxes until none has more points than the `proxies` that would stand for it.
    pub fn rebuild(&mut self, points: &[Vector], proxies: usize) {
        self.order.clear();
        self.order.extend(0..points.len() as u32);
        self.positions.clear();
        self.positions.extend(points);
        self.spare_order.resize(points.len(), 0);
        self.spare_positions.resize(points.len(), [0.0; 2]);
        self.nodes.clear();
        self.sites = points.len();
        self.grow(0..points.len(), proxies);
    }

    pub fn root(&self) -> usize {
        self.nodes.len() - 1
    }

    fn grow(&mut self, members: Range<usize>, proxies: usize) -> usize {
        let (points, mut bounds) = (&self.positions[members.clone()], Bounds::default());
        vectorised(
            #[inline(always)]
            || bounds = Bounds::of(points),
        );
        let (mut sites, mut children) = (members.clone(), None);
        if members.len() > proxies {
            let middle = members.start + self.split(members.clone(), &bounds);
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

    /// Puts the members in the lower half of the box first, and says how many they are.
    fn split(&mut self, members: Range<usize>, bounds: &Bounds) -> usize {
        let (axis, count) = (bounds.longer_axis(), members.len());
        let (order, positions) = (
            &mut self.order[members.clone()],
            &mut self.positions[members],
        );
        let (new_order, new_positions) = (
            &mut self.spare_order[..count],
            &mut self.spare_positions[..count],
        );
        let (mut lower, mut upper) = (0, count);
        for (&number, position) in order.iter().zip(&*positions) {
            let is_lower = position[axis] < bounds.centre[axis];
            upper -= usize::from(!is_lower);
            let place = std::hint::select_unpredictable(is_lower, lower, upper);
            lower += usize::from(is_lower);
            (new_order[place], new_positions[place]) = (number, *position);
        }
        order.copy_from_slice(new_order);
        positions.copy_from_slice(new_positions);
        // Points that coincide, or all but, can be parted anywhere.
        if lower == 0 { count / 2 } else { lower }
    }
}
