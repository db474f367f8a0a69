//! Messages between two ranks.

use mpi::point_to_point::send_receive_into;
use mpi::traits::{Communicator, Destination, Source};

use super::Team;

impl Team {
    /// The ranks just below and just above this one, where there are any.
    pub fn neighbours(&self) -> [Option<usize>; 2] {
        let above = self.rank() + 1;
        [
            self.rank().checked_sub(1),
            (above < self.size()).then_some(above),
        ]
    }

    pub fn send(&self, to: usize, values: &[f64]) {
        if let Some(others) = self.others() {
            self.count_message(values);
            others.process_at_rank(to as i32).send(values);
        }
    }

    pub fn receive(&self, from: usize, values: &mut [f64]) {
        if let Some(others) = self.others() {
            others.process_at_rank(from as i32).receive_into(values);
        }
    }

    /// Sends to `partner` and receives from it, both at once.
    pub fn trade(&self, partner: usize, outgoing: &[f64], incoming: &mut [f64]) {
        if let Some(others) = self.others() {
            self.count_message(outgoing);
            let partner = others.process_at_rank(partner as i32);
            send_receive_into(outgoing, &partner, incoming, &partner);
        }
    }
}
