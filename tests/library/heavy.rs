//! The time scheme must not be what damps a heavy plate.

use platesim::ModelKind;

use super::{COARSE, History, assert_within, start};

/// The rate at which the energy of a swing decays, halved, from t = 1.8 to 3.4.
fn decay(run: &History, [position, velocity]: [&str; 2], omega: f64) -> f64 {
    let (times, x, v) = (
        run.column("time"),
        run.column(position),
        run.column(velocity),
    );
    // Means under a window, which take out the ripple at twice the frequency.
    let mean = |middle: f64| {
        let weight = |i: usize| (1.0 - (times[i] - middle).powi(2) / 2.25).max(0.0).powi(4);
        let energy = |i: usize| weight(i) * ((omega * x[i]).powi(2) + v[i].powi(2));
        (0..times.len()).map(energy).sum::<f64>() / (0..times.len()).map(weight).sum::<f64>()
    };
    (mean(1.8) / mean(3.4)).ln() / 3.2
}

#[test]
fn a_sprung_plate_decays_at_its_converged_rate_whatever_its_mass() {
    let omega = 9.0;
    let [viscous, inviscid] = ModelKind::ALL;
    for (model, mass) in [(viscous, 3.0), (viscous, 1000.0), (inviscid, 1000.0)] {
        let spring = format!(
            "{COARSE} inviscid.shedding=right inviscid.plate_nodes=20 body.free=y body.mass={mass} \
                 body.stiffness_y={} body.start_y=0.004",
            omega * omega * (mass + 0.8)
        );
        let run = |more: &str| {
            History::until(start(model, "stream = 1", &format!("{spring} {more}")), 5.0)
        };
        let rate = |run: &History| decay(run, ["pivot_y", "velocity_y"], omega);
        let usual = run("");
        let fine = run(&format!(
            "{}.dt=0.0025 body.spectral_radius=0.9",
            model.name()
        ));
        assert_within(
            &format!("{model:?} decay at mass {mass}"),
            rate(&usual),
            rate(&fine),
            0.05,
        );
        let says_so = |run: &History| run.simulation.warnings().concat().contains("energy budget");
        assert!(!says_so(&usual));
        if mass > 100.0 && model == ModelKind::Viscous {
            let damped = run("body.spectral_radius=0");
            assert!(rate(&damped) > 1.5 * rate(&fine) && says_so(&damped));
        }
    }
}
