use super::groups::{Cost, group_of, sizes};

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
fn ranks_join_groups_in_order() {
    let groups: Vec<_> = (0..4).map(|rank| group_of(rank, &[2, 1])).collect();
    assert_eq!(groups, [Some(0), Some(0), Some(1), None]);
}
