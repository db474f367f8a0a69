//! The outer boundary: still fluid flows in, and whatever reaches it flows out.
//!
//! Each boundary value is carried by the far-field velocity, upwind and implicitly. Where that
//! points out of the domain the value relaxes to its inner neighbour's, so that ∂w/∂n = 0; where
//! it points in, to zero. The change from one to the other is smooth as the plate turns.

use super::frame::Frame;
use super::grid::{Grid, U, V, Velocity};
use crate::parallel::Team;

/// A node on the boundary, or a ghost node just beyond it.
struct Node {
    component: usize,
    /// Row and column of the node, and of its inner neighbour.
    at: [usize; 2],
    inner: [usize; 2],
    /// The axis that the boundary is normal to, and whether its normal points up that axis (1) or
    /// down (−1).
    axis: usize,
    outward: f64,
    /// The node's coordinate along the boundary.
    position: f64,
    inverse_spacing: f64,
    /// The length of boundary that the node's flux crosses: zero for a tangential component.
    length: f64,
    value: f64,
}

impl Node {
    /// The speed at which the far field leaves the domain here.
    fn outflow(&self, frame: Frame) -> f64 {
        -self.outward
            * if self.axis == U {
                frame.u_at(self.position)
            } else {
                frame.v_at(self.position)
            }
    }
}

pub struct Boundary(Vec<Node>);

impl Boundary {
    pub fn new(grid: &Grid) -> Self {
        let mut nodes = Vec::new();
        for (component, axis) in [(U, U), (U, V), (V, U), (V, V)] {
            let (x, y) = grid.nodes(component);
            let (across, along, cells, line, sides) = if axis == U {
                (x, y, &grid.x.cells, &grid.rows, [true; 2])
            } else {
                (y, x, &grid.y.cells, &grid.x.cells, grid.touches_boundary())
            };
            let is_normal = component == axis;
            let lowest = if is_normal {
                cells.start
            } else {
                cells.start - 1
            };
            let ends = [(lowest, lowest + 1, -1.0), (cells.end, cells.end - 1, 1.0)];
            for ((end, inner, outward), _) in ends.into_iter().zip(sides).filter(|(_, ours)| *ours)
            {
                let index = |across: usize, along: usize| {
                    if axis == U {
                        [along, across]
                    } else {
                        [across, along]
                    }
                };
                nodes.extend(line.clone().map(|k| Node {
                    component,
                    at: index(end, k),
                    inner: index(inner, k),
                    axis,
                    outward,
                    position: along.position[k],
                    inverse_spacing: across.inverse_spacing[end.max(inner)],
                    length: if is_normal { along.extent[k] } else { 0.0 },
                    value: 0.0,
                }));
            }
        }
        Self(nodes)
    }

    /// Finds the boundary's values a step of `dt` after `w`.
    pub fn advance(&mut self, w: &Velocity, frame: Frame, dt: f64, team: &Team) {
        let (mut net_flux, mut far_field_flux) = (0.0, 0.0);
        for node in &mut self.0 {
            let read = |[j, i]: [usize; 2]| w[node.component].row(j)[i];
            let (old, inner) = (read(node.at), read(node.inner));
            let outflow = node.outflow(frame);
            let courant = outflow * dt * node.inverse_spacing;
            node.value = (old + courant.max(0.0) * inner) / (1.0 + courant.abs());
            net_flux += node.outward * node.value * node.length;
            far_field_flux += outflow.max(0.0) * node.length;
        }
        // The pressure equation has a solution only if as much leaves as enters.
        let [net_flux, far_field_flux] = team.sum([net_flux, far_field_flux]);
        if far_field_flux > 0.0 {
            for node in self.0.iter_mut().filter(|node| node.length > 0.0) {
                node.value -=
                    node.outward * net_flux * (node.outflow(frame).max(0.0) / far_field_flux);
            }
        }
    }

    pub fn impose(&self, w: &mut Velocity) {
        for node in &self.0 {
            let [j, i] = node.at;
            w[node.component].row_mut(j)[i] = node.value;
        }
    }
}
