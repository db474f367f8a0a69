//! Snapshots and their index. scripts/check-paraview.sh reads them with ParaView itself.

use std::fs;

use ndarray::ArrayD;

use crate::support::{Sandbox, TINY_CASE, largest_difference};

/// The text between each `before` and the `after` that follows it.
fn between<'a>(text: &'a str, before: &str, after: &str) -> Vec<&'a str> {
    text.split(before)
        .skip(1)
        .map(|rest| rest.split_once(after).unwrap().0)
        .collect()
}

fn numbers(text: &str) -> Vec<f64> {
    text.split(' ').map(|word| word.parse().unwrap()).collect()
}

/// Every array that a model's index names, each checked to be as the index describes it.
fn indexed_arrays(sandbox: &Sandbox, folder: &str) -> Vec<ArrayD<f64>> {
    let index = sandbox.read(&format!("{folder}/fields.xdmf"));
    let read = |item: &str| {
        let (dimensions, place) = item.split_once("\">").unwrap();
        let (file, name) = place.split_once(":/").unwrap();
        assert!(!file.contains('/'), "{file} would not move with its folder");
        let dataset = hdf5::File::open(sandbox.path(folder).join(file))
            .unwrap()
            .dataset(name)
            .unwrap();
        let shape: Vec<f64> = dataset
            .shape()
            .iter()
            .map(|&length| length as f64)
            .collect();
        assert_eq!(shape, numbers(dimensions), "{place}");
        assert_eq!(dataset.dtype().unwrap().size(), 4);
        dataset.read_dyn().unwrap()
    };
    between(&index, "Format=\"HDF\" Precision=\"4\" Dimensions=\"", "<")
        .into_iter()
        .map(read)
        .collect()
}

fn indexed_times(sandbox: &Sandbox, folder: &str) -> Vec<f64> {
    let index = sandbox.read(&format!("{folder}/fields.xdmf"));
    between(&index, "<Time Value=\"", "\"")
        .into_iter()
        .flat_map(numbers)
        .collect()
}

#[test]
fn snapshots_match_their_index_on_any_rank_count() {
    let sandbox = Sandbox::with_case(TINY_CASE);
    sandbox
        .run("case.in output.snapshots=2 --out one")
        .succeeds();
    sandbox
        .mpirun(3, "case.in output.snapshots=2 --out three")
        .succeeds();
    for (model, arrays) in [("viscous", 4), ("inviscid", 9)] {
        let [one, three] =
            ["one", "three"].map(|run| indexed_arrays(&sandbox, &format!("{run}/{model}")));
        assert_eq!([one.len(), three.len()], [2 * arrays; 2]);
        for (a, b) in one.iter().zip(&three) {
            assert!(a.iter().any(|&value| value != 0.0));
            assert!(
                a.iter()
                    .zip(b)
                    .all(|(a, b)| (a - b).abs() <= 1e-6 * (1.0 + a.abs()))
            );
        }

        let last = |name| {
            *sandbox
                .column(&format!("three/{model}/forces.csv"), name)
                .last()
                .unwrap()
        };
        let (x, y, (sin, cos)) = (last("x"), last("y"), last("angle").to_radians().sin_cos());
        let edges = [x - 0.5 * cos, y - 0.5 * sin, x + 0.5 * cos, y + 0.5 * sin];
        let index = sandbox.read(&format!("three/{model}/fields.xdmf"));
        let plate = between(&index, "Precision=\"8\" Dimensions=\"2 2\">", "<")[1];
        assert!(largest_difference(&numbers(plate), &edges) < 1e-12);
        assert_eq!(
            indexed_times(&sandbox, &format!("three/{model}"))[1],
            last("time")
        );
    }
}

#[test]
fn the_index_follows_the_checkpoint_that_is_resumed() {
    let sandbox = Sandbox::with_case(TINY_CASE);
    let case = "case.in run.model=inviscid output.snapshots=5 checkpoint.interval=0.25 --out run";
    sandbox.run(case).succeeds();
    let whole = sandbox.read("run/inviscid/fields.xdmf");
    let last_checkpoint = sandbox.path("run/inviscid/checkpoint-00000100.h5");

    fs::remove_file(&last_checkpoint).unwrap();
    fs::remove_file(sandbox.path("run/inviscid/fields.xdmf")).unwrap();
    sandbox.run(&format!("{case} --restart")).succeeds();
    assert_eq!(sandbox.read("run/inviscid/fields.xdmf"), whole);

    // Back to t = 0.25 again, and on to an earlier end: the later snapshots go.
    fs::remove_file(&last_checkpoint).unwrap();
    sandbox
        .run(&format!("{case} run.end_time=0.275 --restart"))
        .succeeds();
    let times = indexed_times(&sandbox, "run/inviscid");
    assert!(
        largest_difference(&times, &[0.1, 0.2, 0.275]) < 1e-9,
        "{times:?}"
    );
    assert!(!sandbox.path("run/inviscid/snapshot-00000100.h5").exists());
}
