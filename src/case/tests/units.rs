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
