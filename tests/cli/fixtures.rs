//! Checkpoints from earlier versions, which every later one must resume.
//!
//! Each folder of tests/fixtures holds a checkpoint of each model, and the forces that its version
//! went on to compute. scripts/make-fixtures.sh adds the folder for a new version.

use std::fs;

use crate::support::{MODELS, Sandbox, largest_difference, repository};

/// Far above the round-off by which instruction sets differ; far below the effect of lost state.
const TOLERANCE: f64 = 1e-6;

#[test]
fn every_stored_checkpoint_resumes_to_its_stored_forces() {
    let versions: Vec<_> = fs::read_dir(repository("tests/fixtures"))
        .unwrap()
        .flatten()
        .collect();
    assert!(!versions.is_empty());
    for (version, model) in versions
        .iter()
        .flat_map(|version| MODELS.map(|model| (version.path(), model)))
    {
        let sandbox = Sandbox::new();
        fs::copy(version.join(format!("{model}.h5")), sandbox.path("old.h5")).unwrap();
        fs::copy(
            version.join(format!("{model}.csv")),
            sandbox.path("old.csv"),
        )
        .unwrap();
        let end = sandbox.column("old.csv", "time").pop().unwrap();

        let restart = sandbox.mpirun(3, &format!("--restart=old.h5 run.end_time={end} --out new"));
        restart.succeeds().says("resuming from old.h5");
        // The columns of later formats reach back over the old rows.
        let column = |name| sandbox.column(&format!("new/{model}/forces.csv"), name);
        let towing = column("input_power").into_iter().zip(column("thrust"));
        let power = Vec::from_iter(towing.map(|(input, thrust)| input - thrust));
        let is_massless = !sandbox.read("new/case.in").contains("[body]");
        assert!(!is_massless || largest_difference(&power, &column("power")) < 1e-12);
        for name in ["time", "normal_force", "tangential_force", "moment"] {
            let new = sandbox.column(&format!("new/{model}/forces.csv"), name);
            let difference = largest_difference(&new, &sandbox.column("old.csv", name));
            assert!(
                difference < TOLERANCE,
                "{version:?}: {model} {name} is off by {difference}"
            );
        }
    }
}
