//! Refreshes the rows that a rank keeps of its neighbours' bands.

use std::ops::Range;

use super::grid::{Field, Grid, HALO, Velocity};
use crate::parallel::Team;

pub struct Halo {
    team: Team,
    rows: Range<usize>,
    outgoing: Vec<f64>,
    incoming: Vec<f64>,
}

impl Halo {
    pub fn new(grid: &Grid, team: &Team) -> Self {
        let room = (2 * HALO + 1) * Field::zeros(0..0, grid.columns()).stride();
        Self {
            team: team.clone(),
            rows: grid.rows.clone(),
            outgoing: Vec::with_capacity(room),
            incoming: vec![0.0; room],
        }
    }

    /// Exchanges `depth` rows of `w`, and one of any `pressure`, in one message to each neighbour.
    pub fn exchange(&mut self, w: &mut Velocity, depth: usize, pressure: Option<&mut Field>) {
        let (Range { start, end }, [u, v]) = (self.rows.clone(), w);
        let mut fields = [Some((u, depth)), Some((v, depth)), pressure.map(|p| (p, 1))];
        // Odd and even ranks start on opposite sides, so that all pairs exchange at once.
        for side in [0, 1].map(|turn| (turn + self.team.rank()) % 2) {
            let Some(neighbour) = self.team.neighbours()[side] else {
                continue;
            };
            self.outgoing.clear();
            for (field, depth) in fields.iter_mut().flatten() {
                let ours = [start, end - *depth][side];
                self.outgoing
                    .extend_from_slice(field.rows_mut(ours..ours + *depth));
            }
            let incoming = &mut self.incoming[..self.outgoing.len()];
            self.team.send_receive(neighbour, &self.outgoing, incoming);
            let mut rest = &incoming[..];
            for (field, depth) in fields.iter_mut().flatten() {
                let theirs = [start - *depth, end][side];
                let rows = field.rows_mut(theirs..theirs + *depth);
                rows.copy_from_slice(&rest[..rows.len()]);
                rest = &rest[rows.len()..];
            }
        }
    }
}
