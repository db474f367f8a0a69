use super::*;

const RIG: &str = "[units]\nchord = 50 mm\nspeed = 20cm/s\nviscosity = 4 cSt\npixel = 0.1 mm/px\n";

fn rig(overrides: &str) -> Result<Case> {
    Folder::with_case(format!("{HEAVE}{RIG}")).load(overrides)
}

#[test]
fn units_are_kept_in_si_and_set_the_reynolds_number() {
    let case = rig("units.span=3000px units.density=0.998g/cm³").unwrap();
    let units = case.units;
    assert_eq!(
        [units.chord, units.speed, units.span, units.density],
        [0.05, 0.2, 0.3, 998.0].map(Some)
    );
    assert_eq!(case.viscous.reynolds, 2500.0);
    assert_eq!(
        case.resolved().open(&[]).unwrap().resolved(),
        case.resolved()
    );
    assert_eq!(
        rig("constants.c=25 units.chord=2*c*mm")
            .unwrap()
            .units
            .chord,
        Some(0.05)
    );
    for (overrides, cause) in [
        ("viscous.reynolds=500", "[units] gives 2500"),
        ("units.viscosity=1mPa·s", "this is a dynamic viscosity"),
        ("units.chord=3s", "this is a time, where a length is wanted"),
        ("units.chord=3furlongs", "a unit, such as `m`"),
        ("units.chord=-3mm", "above 0"),
        ("units.viscosity=1e-11", "viscous.reynolds"),
    ] {
        assert_refused(rig(overrides), cause);
    }
    assert_refused(heave("units.viscosity=1e-6"), "units.chord, units.speed");
}

#[test]
fn a_restart_may_change_the_units_that_leave_the_flow_alone() {
    let folder = Folder::with_case(format!("{HEAVE}{RIG}"));
    let stored = folder.load("").unwrap().resolved();
    let restart = |overrides| resume(&stored, Some(&folder.path("case.in")), &words(overrides));
    assert_eq!(restart("units.span=2").unwrap().units.span, Some(2.0));
    assert_refused(restart("units.speed=0.1"), "viscous.reynolds was 2500");
}

/// L/U = 0.25 s. Over the span, ρL² is 0.75 kg and ρU²L is 0.6 N.
const WATER: &str = "units.density=1000 units.span=0.3 body.free=x+y+angle body.mass=1";

#[test]
fn a_key_with_a_unit_resolves_to_its_dimensionless_value() {
    for (name, written, expected) in [
        ("run.end_time", "5s", "20"),
        ("run.period", "500ms", "2"),
        ("body.mass", "12g", "0.016"),
        ("body.mass", "40g/m", "0.016"),
        ("body.mass", "800g/m^2", "0.016"),
        ("body.inertia", "18.75g*cm^2", "0.001"),
        ("body.mass_centre", "20mm", "0.4"),
        ("body.weight", "-0.3N", "-0.5"),
        ("body.stiffness_y", "24N/m", "2"),
        ("body.stiffness_angle", "0.06Nm/rad", "2"),
        ("body.damping_x", "6Ns/m", "2"),
        ("body.damping_angle", "0.015Nms/rad", "2"),
        ("body.start_y", "5mm", "0.1"),
        ("body.start_angle", "(pi/6)rad", "30"),
        ("body.start_velocity_x", "10cm/s", "0.5"),
        ("body.start_velocity_angle", "10rpm", "15"),
        ("body.bending", "3e-4Nm^2", "0.2"),
        ("body.bending", "1e-3Nm", "0.2"),
        ("body.bending", "(2-s)*3mNm", "((2-s)*3) * 0.2"),
    ] {
        let case = rig(&format!("run.model=inviscid {WATER} {name}={written}")).unwrap();
        assert_eq!(case.value(name), Some(expected), "{name}");
        let reopened = case.resolved().open(&[]).unwrap();
        assert_eq!(reopened.resolved(), case.resolved());
    }
    for (overrides, cause) in [
        ("body.mass=3N", "this is a force, where a mass is wanted"),
        ("body.mass=-3g", "made dimensionless it is -0.004"),
        ("body.bending=3N", "where a bending stiffness is wanted"),
    ] {
        assert_refused(rig(&format!("{WATER} {overrides}")), cause);
    }
    assert_refused(rig("units.density=1 body.mass=1g"), "set units.span");
    assert_refused(heave("run.end_time=5s"), "set units.chord, units.speed");
    let folder = Folder::with_case(format!("{HEAVE}{RIG}[run]\nend_time = 1, 2 s"));
    assert_refused(
        load_combinations(&folder.path("case.in"), &[]),
        "give each value its unit",
    );
}
