//! Refreshes the rows that a rank keeps of its neighbours' bands.

use std::ops::Range;

use super::grid::{Field, Grid, HALO};
use crate::parallel::Team;

/// u, v and p travel together.
const MOST_FIELDS: usize = 3;

pub struct Halo {
    team: Team,
    rows: Range<usize>,
    outgoing: Vec<f64>,
    incoming: Vec<f64>,
}

impl Halo {
    pub fn new(grid: &Grid, team: &Team) -> Self {
        let room = MOST_FIELDS * HALO * Field::zeros(0..0, grid.columns()).stride();
        Self {
            team: team.clone(),
            rows: grid.rows.clone(),
            outgoing: Vec::with_capacity(room),
            incoming: vec![0.0; room],
        }
    }

    /// Trades `depth` rows of each field with each neighbour, in one message.
    pub fn exchange(&mut self, fields: &mut [&mut Field], depth: usize) {
        let Range { start, end } = self.rows;
        let [below, above] = self.team.neighbours();
        let mut sides = [(below, start, start - depth), (above, end - depth, end)];
        // Odd and even ranks start on opposite sides, so that all pairs trade at once.
        sides.rotate_left(self.team.rank() % 2);
        for (neighbour, ours, theirs) in sides {
            let Some(neighbour) = neighbour else { continue };
            let length = depth * fields[0].stride();
            self.outgoing.clear();
            for field in fields.iter() {
                self.outgoing
                    .extend_from_slice(&field.onwards(ours)[..length]);
            }
            let incoming = &mut self.incoming[..self.outgoing.len()];
            self.team.trade(neighbour, &self.outgoing, incoming);
            for (field, rows) in fields.iter_mut().zip(incoming.chunks(length)) {
                field.onwards_mut(theirs)[..length].copy_from_slice(rows);
            }
        }
    }
}
