//! The viscous model on several ranks.

use crate::support::{Sandbox, largest_difference};

const CASE: &str = "\
[run]
model = viscous
end_time = 0.6
[motion]
kind = rotation
radius = 0.5
offset = 45
drift = 1
[viscous]
resolution = draft
plate_cells = 16
[output]
snapshots = 0
";

/// Runs the case with `overrides` on one rank and on each of `rank_counts`, and compares.
fn assert_ranks_agree(overrides: &str, rank_counts: &[usize]) {
    let sandbox = Sandbox::with_case(CASE);
    sandbox
        .run(&format!("case.in {overrides} --out 1"))
        .succeeds();
    for ranks in rank_counts {
        sandbox
            .mpirun(*ranks, &format!("case.in {overrides} --out {ranks}"))
            .succeeds();
        for column in [
            "normal_force",
            "tangential_force",
            "moment",
            "bubble_length",
        ] {
            let [one, many] =
                [1, *ranks].map(|out| sandbox.column(&format!("{out}/viscous/forces.csv"), column));
            assert!(
                one.len() >= 200 && one.len() == many.len(),
                "{} rows",
                one.len()
            );
            let difference = largest_difference(&many, &one);
            assert!(difference < 1e-8, "{column} on {ranks} ranks: {difference}");
        }
    }
}

#[test]
fn rank_count_changes_only_round_off() {
    // On an even number of ranks, a boundary between two of them runs along the plate.
    assert_ranks_agree("viscous.dt=0.004", &[2, 3, 5, 16]);
}

#[test]
fn rank_boundaries_beside_the_plate_change_only_round_off() {
    // Bands of four or five rows, cut by the filter's stencil and by the exact solve at the tips.
    let small = "viscous.plate_cells=8 viscous.domain=4 viscous.dt=0.004 viscous.reynolds=5";
    assert_ranks_agree(
        &format!("{small} viscous.filter=on viscous.sponge_radius=1 viscous.tolerance=1e-3"),
        &[3, 4, 5, 7],
    );
}
