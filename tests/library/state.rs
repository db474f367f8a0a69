//! Copies, saved states, and the flow at a point.

use std::fs;
use std::path::Path;

use super::*;

#[test]
fn a_copy_and_a_restored_state_go_on_exactly() {
    for model in ModelKind::ALL {
        let settings = format!("{COARSE} body.free=x+y+angle body.mass=0.3 body.weight=5");
        let mut original = start(model, "angle = 60", &settings);
        original.advance_to(0.6).unwrap();
        let mut bytes = original.save().unwrap();
        let others = [
            original.copy().unwrap(),
            Simulation::restore(&bytes).unwrap(),
        ];
        let rows = History::until(original, 0.8).rows;
        for other in others {
            assert_eq!(History::until(other, 0.8).rows, rows);
        }
        *bytes.iter_mut().nth_back(100).unwrap() ^= 1;
        assert!(Simulation::restore(&bytes).is_err() && Simulation::restore(b"").is_err());
    }
}

#[test]
fn the_flow_just_after_a_start_is_the_potential_flow_in_the_tunnel_frame() {
    // Across a stream of 2, on the axis: u = 2x / √(x² + ¼). Beside it: u = 2y / √(y² − ¼).
    for model in ModelKind::ALL {
        let mut simulation = start(
            model,
            "x = 3\ny = -1\nangle = 90\nstream = 2",
            "viscous.plate_cells=32 inviscid.dt=1e-4",
        );
        simulation.step().unwrap();
        let [ahead, beside] = simulation.flow_at(&[[2.5, -1.0], [3.0, 0.0]])[..] else {
            panic!("a value for each point");
        };
        assert_within("ahead", ahead[0], 2.0 * 0.5f64.sqrt(), 0.01);
        assert_within("beside", beside[0], 2.0 / 0.75f64.sqrt(), 0.01);
        assert!(ahead[1].abs() < 1e-6 && ahead[2].is_nan() == (model == ModelKind::Inviscid));
    }
}

#[test]
fn a_formula_must_hold_over_the_last_steps_overshoot() {
    let case = "[motion]\nkind = formula\ny = 0.1 * (1.003 - t)^2.5\n[run]\nend_time = 1.001";
    let error = Simulation::from_text(case, ModelKind::Inviscid, &[])
        .err()
        .unwrap();
    assert!(error.to_string().contains("the last step"), "{error}");
    assert!(Simulation::from_text(case, ModelKind::Inviscid, &["run.end_time=1"]).is_ok());
}

#[test]
fn a_state_that_an_earlier_release_saved_goes_on_with_the_forces_that_it_had() {
    let paths = |folder: &Path| folder.read_dir().unwrap().map(|file| file.unwrap().path());
    let tests = Path::new(env!("CARGO_MANIFEST_DIR")).join("python/tests");
    let files = (paths(&tests).filter(|path| path.is_dir())).flat_map(|folder| paths(&folder));
    let states = Vec::from_iter(files.filter(|path| path.extension() == Some("saved".as_ref())));
    assert!(states.len() >= 10);
    for path in states {
        let mut simulation = Simulation::restore(&fs::read(&path).unwrap()).unwrap();
        let table = fs::read_to_string(path.with_extension("csv")).unwrap();
        let last = table.lines().last().unwrap().split(',');
        let expected = Vec::from_iter(last.map(|cell| cell.parse::<f64>().unwrap()));
        simulation.advance_to(expected[0]).unwrap();
        for ((name, value), expected) in
            (simulation.columns().iter().zip(simulation.row())).zip(expected)
        {
            // Format 2 took the lift along +y, which is not across a slanted stream.
            let is_corrected = *name == "lift" && path.to_string_lossy().contains("2/slanted");
            assert!(
                is_corrected || (value - expected).abs() < 1e-9,
                "{path:?}: {name}"
            );
        }
    }
}
