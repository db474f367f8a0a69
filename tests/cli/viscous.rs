//! The viscous model on several ranks.

use crate::support::{Sandbox, largest_difference};

const ROTATION: &str = "kind = rotation\nradius = 0.5\noffset = 45\ndrift = 1";
const BROADSIDE: &str = "kind = translation\ndirection = 90";

/// Runs `motion` with `overrides` on one rank and on each of `rank_counts`, and compares.
fn assert_ranks_agree(motion: &str, overrides: &str, rank_counts: &[usize]) -> Sandbox {
    let sandbox = Sandbox::with_case(&format!(
        "[run]\nmodel = viscous\nend_time = 0.6\n[motion]\n{motion}\n\
         [viscous]\nplate_cells = 16\ndt = 0.004\n[output]\nsnapshots = 0\n"
    ));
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
    sandbox
}

#[test]
fn rank_count_changes_only_round_off() {
    // On an even number of ranks, a boundary between two of them runs along the plate.
    // On 6, 12 and 16, the separators are shared within several crews.
    assert_ranks_agree(ROTATION, "", &[2, 3, 5, 12]);
    assert_ranks_agree(ROTATION, "viscous.advection=second", &[6, 16]);
}

#[test]
fn rank_boundaries_beside_the_plate_change_only_round_off() {
    // Bands of four or five rows, cut by the filter's stencil and by the exact solve at the tips.
    let overrides = "viscous.plate_cells=8 viscous.domain=4 viscous.reynolds=5 viscous.filter=on \
                     viscous.sponge_radius=1 viscous.tolerance=1e-3";
    assert_ranks_agree(ROTATION, overrides, &[3, 4, 5, 7]);
}

#[test]
fn the_bubble_grows_from_one_rank_into_the_next() {
    let sandbox = assert_ranks_agree(BROADSIDE, "viscous.domain=4", &[6]);
    let length = sandbox
        .column("6/viscous/forces.csv", "bubble_length")
        .pop()
        .unwrap();
    assert!((0.5..0.9).contains(&length), "{length}");
}
