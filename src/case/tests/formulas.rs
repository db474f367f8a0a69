//! Formulas in a case: constants, the angle's unit, streams and the fixed plate.

use std::f64::consts::PI;

use super::*;

const FORMULA: &str = "[run]\nend_time = 3\n[motion]\nkind = formula\nstream = 1\n";

fn formula(overrides: &str) -> Result<Case> {
    Folder::with_case(FORMULA).load(overrides)
}

#[test]
fn a_formula_is_checked_over_the_whole_run() {
    let folder = Folder::with_case("[motion]\nkind = formula\nstream = 1\n[run]\nend_time = 3\n");
    assert_refused(folder.load("motion.y=ln(2-t)"), "not finite at t = 2");
    assert_refused(folder.load("motion.angle=tan(t)"), "at t = 1.5708");
    assert_eq!(
        folder
            .load("motion.y=ln(2-t) run.end_time=1")
            .unwrap()
            .warnings,
        [""; 0]
    );
    assert_warns(
        folder.load("motion.y=abs(t-1.1)"),
        "the velocity of motion.y jumps at t = 1.1",
    );
    assert_warns(
        folder.load("motion.angle=atan(tan(t))"),
        "motion.angle jumps at t = 1.5708",
    );
    assert_warns(folder.load("motion.stream=0"), "never moves");
    assert_refused(
        Folder::with_case("motion.kind = formula").load(""),
        "run.end_time: required",
    );
}

#[test]
fn constants_serve_formulas_values_and_each_other_and_are_pinned() {
    let folder = Folder::with_case(
        "[constants]\nPeriod = 2*a/St\nA = 0.5\nst = 0.25\n[run]\nend_time = 2*period\n\
         [motion]\nkind = formula\ny = a*sin(2*pi*t/period)\n[output]\nsnapshots = 3*period\n",
    );
    let case = folder.load("constants.st=0.5").unwrap();
    assert_eq!((case.end_time, case.snapshots), (4.0, 6));
    assert_eq!(case.motion(0).at(0.5).position[1], 0.5);
    let again = case.resolved().open(&[]).unwrap();
    assert_eq!(
        (again.value("constants.period"), again.warnings.len()),
        (Some("2"), 0)
    );
    assert_eq!(again.motion(0).at(0.3), case.motion(0).at(0.3));

    let changed = resume(&case.resolved(), Some(&folder.path("case.in")), &[]);
    assert_refused(changed, "constants.st was 0.5 and is now 0.25");
    for (overrides, cause) in [
        (
            "constants.stt=1",
            "no formula or value uses it; did you mean `st`?",
        ),
        ("constants.T=1", "this name is the time's"),
        ("constants.max=1", "formulas already have this name"),
        ("constants.a=period", "circle"),
        ("constants.a=t", "cannot depend on t"),
    ] {
        assert_refused(folder.load(overrides), cause);
    }
    assert_warns(
        Folder::with_case(format!("{HEAVE}[constants]\nidle = 1")).load(""),
        "uses constants.idle",
    );
}

#[test]
fn an_angle_that_looks_like_radians_is_doubted_until_its_key_says() {
    for angle in [
        "0.4*cos(3*t)",
        "-0.2",
        "pi*t",
        "(pi/2)+pi*sin(t)",
        "atan(t)",
    ] {
        assert_warns(
            formula(&format!("motion.angle={angle}")),
            "looks like radians",
        );
        let [degrees, radians] =
            ["deg", "rad"].map(|unit| formula(&format!("motion.angle_{unit}={angle}")).unwrap());
        assert!(degrees.warnings.is_empty() && radians.warnings.is_empty());
        let ratio = radians.motion(0).at(1.0).angle / degrees.motion(0).at(1.0).angle;
        assert!((ratio - 180.0 / PI).abs() < 1e-12);
    }
    for angle in [
        "-2",
        "5*sin(pi*t)",
        "0.1*sin(t)*180/pi",
        "45*tanh(t-2)",
        "t^2",
    ] {
        assert_eq!(
            formula(&format!("motion.angle={angle}")).unwrap().warnings,
            [""; 0],
            "{angle}"
        );
    }
    assert_refused(formula("motion.angle=1 motion.angle_rad=1"), "keep one");
    let replaced = Folder::with_case(format!("{FORMULA}angle = 20")).load("motion.angle_rad=1");
    assert_eq!(replaced.unwrap().motion(0).at(0.0).angle, 1.0);
}

#[test]
fn a_gust_carries_the_fluid_but_does_not_turn_the_thrust() {
    let gust = "motion.stream=2+exp(-t) motion.stream_y=cos(t)";
    let motion = formula(gust).unwrap().motion(0);
    let state = motion.at(2.5);
    let exact = [-6.0 + (-2.5_f64).exp(), -2.5_f64.sin()];
    assert!(
        (0..2).all(|i| (state.position[i] - exact[i]).abs() < 1e-13),
        "{state:?}"
    );
    assert_eq!(state.velocity[1], -2.5_f64.cos());
    let longer = formula(&format!("{gust} run.end_time=50")).unwrap();
    assert_eq!(longer.motion(0).at(2.5), state);

    assert_eq!(motion.stream.direction, [1.0, 0.0]);
    assert_warns(
        formula("motion.stream_y=sign(t-1.1)"),
        "motion.stream_y jumps at t = 1.1",
    );
    assert_eq!(formula("motion.stream=min(t,1)").unwrap().warnings, [""; 0]);
    assert_refused(formula("motion.stream=1/(t-1.3)"), "t = 1.3");
}

#[test]
fn a_fixed_plate_stands_in_a_stream_and_alpha_is_not_its_angle() {
    let folder = Folder::with_case("[motion]\nkind = fixed\n");
    let motion = folder.load("motion.angle=-90").unwrap().motion(0);
    assert_eq!(motion.drive.pose(2.0).values(), [0.0, 0.0, -PI / 2.0]);
    assert_eq!(motion.at(2.0).velocity, [-1.0, 0.0]);
    assert_refused(folder.load("motion.alpha=10"), "its sign is the opposite");
    assert_refused(heave("motion.alpha=10"), "its sign is opposite");
}
