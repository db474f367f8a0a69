//! Splits the ranks into groups, each of which works on one run at a time.
//!
//! Independent runs scale better than a split one, so a group is one rank unless there are ranks to
//! spare, or one run alone would keep the rest waiting.

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Cost {
    /// On one core.
    pub seconds: f64,
    pub most_ranks: usize,
}

/// The size of each group, for `costs` in falling order. Group i starts with run i.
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
        let duration = |group: usize| costs[group].seconds / sizes[group] as f64;
        let can_grow = (0..sizes.len()).filter(|&group| sizes[group] < costs[group].most_ranks);
        match can_grow.max_by(|&a, &b| duration(a).total_cmp(&duration(b))) {
            Some(slowest) => sizes[slowest] += 1,
            None => break,
        }
    }
    sizes
}

/// A group's ranks are consecutive, and so tend to share a node. None for a rank that no run can use.
pub fn group_of(rank: usize, sizes: &[usize]) -> Option<usize> {
    (0..sizes.len()).find(|&group| rank < sizes[..=group].iter().sum())
}
