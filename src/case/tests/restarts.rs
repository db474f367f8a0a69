use super::*;

fn restart(folder: &Folder, stored: &Case, overrides: &str) -> Result<Case> {
    resume(
        &stored.resolved(),
        Some(&folder.path("case.in")),
        &words(overrides),
    )
}

#[test]
fn only_the_end_time_output_and_checkpoints_may_change() {
    let folder = Folder::with_case(HEAVE);
    let stored = folder.load("").unwrap();
    let free = "run.end_time=6 output.snapshots=3 checkpoint.keep=5 motion.strouhal=1/5";
    assert_eq!(restart(&folder, &stored, free).unwrap().end_time, 6.0);
    assert_eq!(
        resume(&stored.resolved(), None, &words(free))
            .unwrap()
            .snapshots,
        3
    );
    for change in [
        "motion.kc=2",
        "viscous.dt=1e-4",
        "run.model=viscous",
        "motion.kind=pitch",
    ] {
        let key = format!("{} was", change.split('=').next().unwrap());
        assert_refused(restart(&folder, &stored, change), &key);
        assert_refused(resume(&stored.resolved(), None, &words(change)), &key);
        assert_refused(
            check_same_run(&stored.resolved(), &heave(change).unwrap()),
            &key,
        );
    }
}

#[test]
fn the_step_is_inherited_rather_than_derived_again() {
    let folder = Folder::with_case(HEAVE);
    let stored = folder.load("viscous.dt=0.007").unwrap();
    let longer = restart(&folder, &stored, "run.end_time=9");
    assert_eq!(longer.as_ref().unwrap().viscous, stored.viscous);
    assert_warns(longer, "keeps viscous.dt = 0.007");
}

#[test]
fn cutting_a_run_short_leaves_its_default_step_alone() {
    for motion in [
        "kind = pitch_up\nrate = 1\npivot = 0",
        "kind = formula\nx = 3*t^3\nrun.end_time = 1",
    ] {
        let folder = Folder::with_case(format!("[motion]\n{motion}"));
        let step = |overrides| folder.load(overrides).unwrap().viscous.dt;
        assert_eq!(step("run.end_time=0.2"), step(""));
    }
    let brief = Folder::with_case("motion.kind = formula\nmotion.y = sqrt(0.5 - t)");
    assert_eq!(brief.load("run.end_time=0.2").unwrap().warnings, [""; 0]);
}

#[test]
fn the_original_case_file_does_not_undo_an_extension() {
    let folder = Folder::with_case(HEAVE);
    let extended = folder.load("run.end_time=6").unwrap();
    assert_eq!(
        restart(&folder, &extended, "").unwrap().resolved(),
        extended.resolved()
    );
    assert_warns(restart(&folder, &extended, ""), "keeps its end time of 6");
    assert_eq!(
        restart(&folder, &extended, "run.end_time=4")
            .unwrap()
            .end_time,
        4.0
    );
}

#[test]
fn a_table_may_be_moved_or_saved_anew_but_not_changed() {
    let folder = Folder::with_case("[motion]\nkind = table\nfile = a.dat\ncolumns = time, _, y\n");
    folder.write("a.dat", "0 9 0\n1 9 0.1\n2 9 0.3\n3 9 0.6\n");
    let stored = folder.load("").unwrap();
    folder.write("b.dat", "0;8;0\n1;8;0,1\n2;8;0,3\n3;8;0,6\n");
    assert_eq!(
        restart(&folder, &stored, "motion.file=b.dat")
            .unwrap()
            .resolved(),
        stored.resolved()
    );
    folder.write("a.dat", "0 9 0\n1 9 0.1\n2 9 0.3\n3 9 0.7\n");
    assert_refused(restart(&folder, &stored, ""), "motion.file");
    fs::remove_file(folder.path("a.dat")).unwrap();
    assert_eq!(
        restart(&folder, &stored, "").unwrap().resolved(),
        stored.resolved()
    );
    assert_refused(
        restart(&folder, &stored, "run.end_time=4"),
        "the table is too short",
    );
    assert_refused(
        resume(&stored.resolved(), None, &words("motion.file=b.dat")),
        "motion.file",
    );
}
