//! The viscous model's defaults.

use super::*;
use crate::models::viscous::Advection;

#[test]
fn advection_is_fifth_order_but_in_the_study() {
    let scheme = |overrides| heave(overrides).unwrap().viscous.advection;
    assert_eq!(scheme("viscous.resolution=draft"), Advection::Fifth);
    assert_eq!(scheme("viscous.resolution=study"), Advection::Second);
    assert_refused(heave("viscous.advection=third"), "fifth");
    assert_warns(
        heave("viscous.resolution=study viscous.wake=5"),
        "no effect",
    );
}

#[test]
fn a_run_of_format_1_keeps_its_scheme_and_grid_under_the_users_own_file() {
    let stored = ResolvedCase {
        case: format!("# platesim resolved case, format 1\n{HEAVE}"),
        ..Default::default()
    };
    let folder = Folder::with_case(HEAVE);
    assert_eq!(folder.load("").unwrap().viscous.advection, Advection::Fifth);
    for file in [None, Some(folder.path("case.in"))] {
        let viscous = resume(&stored, file.as_deref(), &[]).unwrap().viscous;
        assert_eq!((viscous.advection, viscous.wake), (Advection::Second, 2.0));
    }
}

#[test]
fn the_default_step_is_not_fooled_by_a_whole_number_of_periods() {
    let folder = Folder::with_case("[motion]\nkind = formula\ny = 0.5*cos(2*pi*t)\n");
    for end in [1000, 1024, 2048, 4000] {
        let case = folder.load(&format!("run.end_time={end}")).unwrap();
        assert_eq!(case.viscous.dt, 0.00125, "until {end}");
    }
}
