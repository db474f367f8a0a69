//! Joins the bands' tridiagonal systems into one, exactly.
//!
//! Two neighbouring bands merge into one of the same form, so they are merged in pairs up a binary
//! tree and the answers passed back down. A rank sends one message up and at most log₂(ranks)
//! down, and their size does not depend on the number of ranks.

use crate::parallel::Team;

/// A band's first and last unknowns in one column, each as c₀ + c₁ B + c₂ A.
pub type Link = [[f64; 3]; 2];

/// B and A: the unknowns just below and just above a band.
pub type Outside = [f64; 2];

/// A level of the tree at which this rank takes in the bands above its own.
struct Merge {
    partner: usize,
    /// The two unknowns that meet at the seam, in terms of the merged band's B and A.
    seam: Vec<Link>,
}

pub struct Chain {
    team: Team,
    merges: Vec<Merge>,
    parent: Option<usize>,
    /// To be filled before [`Chain::solve`].
    pub links: Vec<Link>,
    outside: Vec<Outside>,
    message: Vec<Outside>,
}

impl Chain {
    pub fn new(team: &Team, columns: usize) -> Self {
        let rank = team.rank();
        let reaches = (0..rank.trailing_zeros()).map(|level| 1 << level);
        let partners = reaches
            .take_while(|reach| rank + reach < team.size())
            .map(|reach| rank + reach);
        let links = vec![Link::default(); columns];
        Self {
            team: team.clone(),
            merges: partners
                .map(|partner| Merge {
                    partner,
                    seam: links.clone(),
                })
                .collect(),
            parent: (rank > 0).then(|| rank & (rank - 1)),
            links,
            outside: vec![[0.0; 2]; columns],
            message: vec![[0.0; 2]; columns],
        }
    }

    /// B and A for each column of this rank's band. Beyond the ends of the chain they are zero.
    pub fn solve(&mut self) -> &[Outside] {
        for Merge { partner, seam } in &mut self.merges {
            self.team.receive(*partner, bytemuck::cast_slice_mut(seam));
            for (link, seam) in self.links.iter_mut().zip(seam) {
                (*link, *seam) = merge(*link, *seam);
            }
        }
        self.outside.fill([0.0; 2]);
        if let Some(parent) = self.parent {
            self.team.send(parent, bytemuck::cast_slice(&self.links));
            self.team.receive(parent, self.outside.as_flattened_mut());
        }
        for Merge { partner, seam } in self.merges.iter().rev() {
            for ((ours, theirs), seam) in self.outside.iter_mut().zip(&mut self.message).zip(seam) {
                let [below, above] = *ours;
                let [our_last, their_first] = seam.map(|[c, b, a]| c + b * below + a * above);
                (*ours, *theirs) = ([below, their_first], [our_last, above]);
            }
            self.team.send(*partner, self.message.as_flattened());
        }
        &self.outside
    }
}

/// The link of two bands together, and the seam between them.
fn merge([first, our_last]: Link, [their_first, last]: Link) -> (Link, Link) {
    // Our A is their first unknown, and their B our last.
    let with_a = |[c, b, a]: [f64; 3], x: [f64; 3]| [c + a * x[0], b + a * x[1], a * x[2]];
    let with_b = |[c, b, a]: [f64; 3], x: [f64; 3]| [c + b * x[0], b * x[1], a + b * x[2]];
    let scale = 1.0 / (1.0 - our_last[2] * their_first[1]);
    let our_last = with_a(our_last, [their_first[0], 0.0, their_first[2]]).map(|c| c * scale);
    let their_first = with_b(their_first, our_last);
    (
        [with_a(first, their_first), with_b(last, our_last)],
        [our_last, their_first],
    )
}
