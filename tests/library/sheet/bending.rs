//! One curved or bending plate, against theory.

use std::f64::consts::PI;

use super::*;

/// Kutta's solution has the lift π b sin(α + β)/cos β and no drag, for an arc that turns through
/// 4β and whose edges are b apart.
#[test]
fn a_circular_arc_has_kuttas_lift_and_no_drag() {
    for (turn, incidence) in [(0.4f64, 0.0f64), (1.5, 5.0)] {
        let motion = format!("angle=-{incidence} curvature=-{turn} pivot=0.5 stream=1");
        let run = History::until(lone(&motion, &format!("{ATTACHED} {STEADY}")), 300.0);
        let (span, beta) = ((0.5 * turn).sin() / (0.5 * turn), 0.25 * turn);
        let expected = PI * span * (incidence.to_radians() + beta).sin() / beta.cos();
        assert_within(
            &format!("arc of {turn} rad"),
            run.last("lift"),
            expected,
            0.005,
        );
        println!("its thrust: {:.5}", run.last("thrust"));
        assert!(run.last("thrust").abs() < 0.002 * expected);
    }
}

/// The stiffness at which `growth` changes sign, from its values 2% to either side of `expected`.
fn threshold(expected: f64, growth: impl Fn(f64) -> [f64; 2]) -> [f64; 2] {
    let [soft, stiff] = [0.98, 1.02].map(|factor| growth(factor * expected));
    assert!(soft[0] > stiff[0]);
    let part = soft[0] / (soft[0] - stiff[0]);
    [
        expected * (0.98 + 0.04 * part),
        soft[1] + part * (stiff[1] - soft[1]),
    ]
}

/// The growth rate and ω of the trailing edge's mode near `omega`, from its complex amplitude in
/// two windows. A heavy flag's other modes last too long for the peaks to tell.
fn mode_near(run: &History, omega: f64) -> [f64; 2] {
    const LENGTH: f64 = 20.0;
    const SHIFT: f64 = 6.0;
    let (times, path) = (run.column("time"), run.column("right_y"));
    let [[a, b], [c, d]] = [6.0, 6.0 + SHIFT].map(|start| {
        [f64::cos, f64::sin].map(|wave| {
            let window = |t: f64| (PI * ((t - start) / LENGTH).clamp(0.0, 1.0)).sin().powi(4);
            let terms = (times.iter().zip(&path)).map(|(&t, y)| y * window(t) * wave(omega * t));
            run.integral(&Vec::from_iter(terms))
        })
    });
    let turn = (a * d - b * c).atan2(a * c + b * d);
    [(c.hypot(d) / a.hypot(b)).ln() / SHIFT, omega - turn / SHIFT]
}

/// `scripts/analysis/flag_theory.py` gives the theory's values. Its wake has no blobs, and a flat
/// wake needs none.
#[test]
fn a_flag_flutters_at_the_stiffness_and_frequency_of_linear_theory() {
    for (mass, bending, frequency) in [
        (1.0 / 3.0, 0.00418, 4.125),
        (0.5, 0.005498, 4.118),
        (0.77, 0.01679, 2.516),
        (1.0, 0.03242, 3.089),
        (3.0, 0.1084, 3.668),
        (10.0, 0.1204, 2.189),
    ] {
        let found = threshold(bending, |bending| {
            let settings = format!(
                "{ATTACHED} inviscid.delta=0.001 inviscid.dt=0.01 inviscid.merge_tolerance=1e-4 \
                 body.mass={mass} body.bending={bending} body.start_bend=0.01"
            );
            let run = History::until(lone("pivot=0 stream=1", &settings), 32.0);
            mode_near(&run, frequency)
        });
        assert_within(
            &format!("flutter stiffness, mass {mass:.2}"),
            found[0],
            bending,
            0.03,
        );
        assert_within("its frequency", found[1], frequency, 0.03);
    }
}

/// By Southwell's method: at a small incidence the deflection is as 1/(B − the critical B).
#[test]
fn an_inverted_flag_diverges_at_the_stiffness_of_linear_theory() {
    let stiffnesses = [0.6, 0.65];
    let [soft, stiff] = stiffnesses.map(|bending| {
        let settings = format!("{ATTACHED} {STEADY} body.mass=0.5 body.bending={bending}");
        let run = History::until(lone("angle=-0.001 pivot=1 stream=1", &settings), 400.0);
        1.0 / (run.last("left_y") - 0.001f64.to_radians())
    });
    let critical = stiffnesses[0] - soft * (stiffnesses[1] - stiffnesses[0]) / (stiff - soft);
    assert_within("divergence stiffness", critical, 1.0 / 1.84605, 0.03);
}

#[test]
fn a_very_stiff_plate_has_the_loads_of_a_rigid_one() {
    let motion = "y=0.1*(1-cos(4*t)) angle=10*(1-cos(4*t)) pivot=0.25 stream=1";
    let numerics = "inviscid.dt=0.005 body.mass=0.2";
    for column in ["lift", "pivot_moment"] {
        let [rigid, stiff] = ["", "body.bending=1e6"].map(|body| {
            histories(
                &mut lone(motion, &format!("{numerics} {body}")),
                column,
                1.0,
            )
        });
        let error = relative_l1(&stiff[0][20..], &rigid[0][20..]);
        println!("very stiff, {column}: {error:.1e}");
        assert!(error < 1e-3);
    }
}
