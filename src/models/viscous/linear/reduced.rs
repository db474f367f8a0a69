//! Joins the bands' tridiagonal systems into one, exactly.
//!
//! Each band reduces a column to its first and last unknowns. The columns are then shared out, and
//! each rank solves its own through all the bands, so that no rank's work grows with their number.

use super::ColumnSystems;
use crate::models::viscous::grid::Field;
use crate::parallel::Team;

/// A band's first and last unknowns in one column, each as c₀ + c₁ B + c₂ A.
pub type BandEnds = [[f64; 3]; 2];

/// B and A: the unknowns just below and just above a band.
pub type Outside = [f64; 2];

pub struct ReducedSystem {
    team: Team,
    columns: usize,
    ends: Vec<BandEnds>,
    outside: Vec<Outside>,
    /// The same for this rank's share of the columns, band by band.
    own_ends: Vec<BandEnds>,
    own_outside: Vec<Outside>,
    carried: Vec<[f64; 2]>,
}

impl ReducedSystem {
    pub fn new(team: &Team, columns: usize) -> Self {
        let share = columns.div_ceil(team.size());
        let all = share * team.size();
        Self {
            team: team.clone(),
            columns,
            ends: vec![BandEnds::default(); all],
            outside: vec![[0.0; 2]; all],
            own_ends: vec![BandEnds::default(); all],
            own_outside: vec![[0.0; 2]; all],
            carried: vec![[0.0; 2]; share],
        }
    }

    /// Gives their B and A to `N` sets of systems, each with the values that it has eliminated.
    /// Beyond the first band and the last they are zero.
    pub fn join<const N: usize>(&mut self, systems: [(&mut ColumnSystems, &mut Field); N]) {
        let count = self.columns / N;
        if self.team.size() > 1 {
            for ((systems, values), ends) in systems.iter().zip(self.ends.chunks_mut(count)) {
                systems.describe_ends(values, ends);
            }
            self.solve();
        }
        for ((systems, values), outside) in systems.into_iter().zip(self.outside.chunks(count)) {
            systems.set_outside(outside, values);
        }
    }

    fn solve(&mut self) {
        let share = self.carried.len();
        self.team.all_to_all(
            bytemuck::cast_slice(&self.ends),
            bytemuck::cast_slice_mut(&mut self.own_ends),
        );

        // Upwards, `carried` is a band's B as p + q × its first unknown. Its ends give way to
        // that unknown and B, each as c₀ + c₂ A.
        self.carried.fill([0.0; 2]);
        for band in self.own_ends.chunks_mut(share) {
            for ([first, last], carried) in band.iter_mut().zip(&mut self.carried) {
                let [p, q] = *carried;
                let scale = 1.0 / (1.0 - first[1] * q);
                *first = [scale * (first[0] + first[1] * p), 0.0, scale * first[2]];
                let below = [p + q * first[0], 0.0, q * first[2]];
                *carried = [last[0] + last[1] * below[0], last[2] + last[1] * below[2]];
                *last = below;
            }
        }

        // Downwards, it is the band's A.
        self.carried.fill([0.0; 2]);
        let bands = self.own_ends.chunks(share);
        for (band, outside) in bands.zip(self.own_outside.chunks_mut(share)).rev() {
            let columns = band.iter().zip(outside).zip(&mut self.carried);
            for (([first, below], outside), [above, _]) in columns {
                *outside = [below[0] + below[2] * *above, *above];
                *above = first[0] + first[2] * *above;
            }
        }
        self.team.all_to_all(
            self.own_outside.as_flattened(),
            self.outside.as_flattened_mut(),
        );
    }
}
