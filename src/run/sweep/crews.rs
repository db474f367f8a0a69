//! Splits the ranks into crews, each of which works on one run at a time.
//!
//! Independent runs scale better than a split one, so a crew is one rank unless there are ranks to
//! spare, or one run alone would keep the rest waiting.

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Cost {
    /// On one core.
    pub seconds: f64,
    pub most_ranks: usize,
}

/// The size of each crew, for `costs` in falling order. Crew i starts with run i.
pub fn sizes(costs: &[Cost], ranks: usize) -> Vec<usize> {
    let fair_share = costs.iter().map(|cost| cost.seconds).sum::<f64>() / ranks as f64;
    let mut sizes = Vec::new();
    let mut spare = ranks;
    for cost in costs {
        if spare == 0 {
            break;
        }
        let size = ((cost.seconds / fair_share) as usize).clamp(1, cost.most_ranks.min(spare));
        sizes.push(size);
        spare -= size;
    }
    for _ in 0..spare {
        let duration = |crew: usize| costs[crew].seconds / sizes[crew] as f64;
        let can_grow = (0..sizes.len()).filter(|&crew| sizes[crew] < costs[crew].most_ranks);
        match can_grow.max_by(|&a, &b| duration(a).total_cmp(&duration(b))) {
            Some(slowest) => sizes[slowest] += 1,
            None => break,
        }
    }
    sizes
}

/// The first rank of each crew. A crew's ranks are consecutive, and so tend to share a node.
pub fn leaders(sizes: &[usize]) -> impl Iterator<Item = usize> {
    sizes
        .iter()
        .scan(0, |next, size| Some(std::mem::replace(next, *next + size)))
}

/// None for a rank that no run can use.
pub fn crew_of(rank: usize, sizes: &[usize]) -> Option<usize> {
    leaders(sizes)
        .zip(sizes)
        .position(|(leader, size)| rank < leader + size)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn split(seconds: &[f64], ranks: usize) -> Vec<usize> {
        let cost = |&seconds| Cost {
            seconds,
            most_ranks: 6,
        };
        sizes(&seconds.iter().map(cost).collect::<Vec<_>>(), ranks)
    }

    #[test]
    fn many_runs_get_a_rank_each() {
        assert_eq!(split(&[3.0, 2.0, 2.0, 1.0, 1.0], 3), [1, 1, 1]);
    }

    #[test]
    fn spare_ranks_go_to_the_longest_runs_that_can_use_them() {
        assert_eq!(split(&[3.0, 2.0], 3), [2, 1]);
        assert_eq!(split(&[3.0, 1.0], 8), [6, 2]);
        assert_eq!(split(&[3.0, 1.0], 20), [6, 6]);
        assert_eq!(split(&[0.0], 2), [2]);
        assert!(split(&[], 4).is_empty());
    }

    #[test]
    fn a_run_that_would_keep_the_rest_waiting_is_split() {
        assert_eq!(split(&[20.0, 1.0, 1.0, 1.0, 1.0, 1.0], 4), [3, 1]);
    }

    #[test]
    fn ranks_join_crews_in_order() {
        let crews: Vec<_> = (0..4).map(|rank| crew_of(rank, &[2, 1])).collect();
        assert_eq!(crews, [Some(0), Some(0), Some(1), None]);
    }
}
