//! Several plates, their shapes, and the direction of the stream that they share.

use super::*;

const TANDEM: &str = "[run]\nend_time = 4\n[motion]\nkind = formula\ny = 0.2 * sin(t)\nstream = 1\n\
                      [motion.Rear]\nkind = fixed\nx = 2\nchord = 0.5\n\
                      [body.rear]\nfree = y, angle\nmass = 6\nstiffness_y = 10\n";

fn tandem(overrides: &str) -> Result<Case> {
    parse(TANDEM, &words(overrides))
}

#[test]
fn each_plate_has_its_own_keys_and_its_resolved_case_reads_back() {
    let case = tandem("motion.first.pivot=0.25 motion.third.kind=fixed motion.third.y=3").unwrap();
    let names = Vec::from_iter(case.plates.iter().map(|plate| plate.name.as_str()));
    assert_eq!(names, ["first", "Rear", "third"]);
    let [first, rear, _] = &case.plates[..] else {
        panic!()
    };
    assert_eq!((first.drive.pivot, first.body.is_free()), (0.25, false));
    assert_eq!(
        (rear.drive.chord, rear.body.inertia),
        (0.5, 6.0 * 0.25 / 12.0)
    );
    assert_eq!(case.motion(1).at(1.0).position, [1.0, 0.0]);
    assert_eq!(case.warnings, [""; 0]);
    assert_eq!(
        case.resolved().open(&[]).unwrap().resolved(),
        case.resolved()
    );
}

#[test]
fn a_message_names_the_plate() {
    for (overrides, cause) in [
        ("body.rear.mass=-1", "body.rear.mass = `-1`"),
        ("body.rear.masse=1", "in [body.rear]; did you mean `mass`"),
        ("body.raer.mass=1", "[motion.raer] needs a kind"),
        ("motion.rear.stream=2", "all plates share one stream"),
        ("motion.chord=2", "unit of length"),
        ("body.rear.chord=2", "with its motion, not in [body.rear]"),
        ("motion.a-b.kind=fixed", "cannot name a plate"),
        ("motion.total.kind=fixed", "all the plates together"),
        ("motion.c.kind=formula motion.c.y=3+1/(t-1)", "motion.c.y"),
        (
            "motion.c.kind=translation motion.c.direction=30",
            "a stream of its own",
        ),
    ] {
        assert_refused(tandem(overrides), cause);
    }
    assert_warns(
        tandem("body.rear.damping_x=1"),
        "body.rear.damping_x has no effect",
    );
    let row = |count| {
        String::from_iter((1..count).map(|i| format!("[motion.p{i}]\nkind=fixed\nx={}\n", 2 * i)))
    };
    let case = |count| parse(&format!("[motion]\nkind=fixed\n{}", row(count)), &[]);
    assert_eq!(
        case(64).unwrap().resolved().open(&[]).unwrap().plates.len(),
        64
    );
    assert_refused(case(65), "limited to 64 plates");
}

#[test]
fn a_restart_keeps_the_plates_order_and_numerics() {
    let stored = tandem("motion.c.kind=fixed motion.c.y=3 body.rear.spectral_radius=0.1").unwrap();
    let reordered = format!("[motion.C]\nkind = fixed\ny = 3\n{TANDEM}");
    let folder = Folder::with_case(reordered);
    let again = |overrides| {
        resume(
            &stored.resolved(),
            Some(&folder.path("case.in")),
            &words(overrides),
        )
    };
    assert_eq!(again("").unwrap().resolved(), stored.resolved());
    assert_refused(again("motion.c.y=4"), "motion.c.y was 3 and is now 4");
}

#[test]
fn prescribed_plates_that_touch_are_refused() {
    let other = |keys: &str| tandem(&format!("motion.b.kind=formula {keys}"));
    assert_refused(
        other("motion.b.angle=90"),
        "`first` touches the plate `b` at t = 0,",
    );
    // Flat on, between any two looks at a fixed rate.
    assert_refused(other("motion.y=0 motion.b.y=100-50*t"), "at t = 2,");
    assert_refused(other("motion.y=0 motion.b.x=-2.5+t/2"), "at t = 3,");
    assert!(other("motion.y=0 motion.b.y=0.01 motion.b.x=sin(t)").is_ok());
    assert_refused(tandem("motion.rear.x=0.6"), "touches the plate `Rear`");
    assert_refused(
        tandem("motion.curvature=2*t"),
        "`first` touches itself at t = 3.14",
    );
}

#[test]
fn the_modes_suit_the_stiffness_and_the_prescribed_shape() {
    let modes = |overrides: &str| heave(overrides).unwrap().plates[0].body.modes;
    assert_eq!(modes("body.bending=rigid"), 0);
    assert!(modes("body.mass=1 body.bending=1e-4") > modes("body.mass=1 body.bending=1") + 10);
    assert!(modes("motion.curvature=sin(40*s)") > modes("motion.curvature=0.2") + 10);
    assert_warns(
        heave("motion.curvature=sin(40*s) body.modes=6"),
        "6 modes do not resolve",
    );
    assert_warns(
        heave("motion.curvature=sign(t-1)"),
        "motion.curvature jumps at t = 1",
    );
    assert_warns(
        heave("body.mass=1 body.bending=1 body.inertia=1"),
        "spread evenly",
    );
    assert_warns(heave("body.start_bend=5"), "rigid without body.bending");
    assert_refused(heave("body.bending=1"), "body.mass: required");
    assert_refused(
        heave("body.mass=1 body.bending=0.5-s"),
        "all along the plate",
    );
    assert_refused(heave("body.mass=1 body.bending=1+t"), "not on t");
    assert_refused(heave("motion.curvature=sqrt(s-0.5)"), "not finite");
}

fn formula(overrides: &str) -> Result<Case> {
    parse(
        "[run]\nend_time = 4\n[motion]\nkind = formula",
        &words(overrides),
    )
}

#[test]
fn the_streams_direction_is_that_of_the_oncoming_flow_over_the_run() {
    for (overrides, degrees) in [
        ("motion.stream=1-t/20", "0"),
        ("motion.stream=-exp(-t)", "180"),
        (
            "motion.stream=cos(pi/9)*tanh(3*t) motion.stream_y=sin(pi/9)*tanh(3*t)",
            "20",
        ),
        ("motion.stream=1 motion.stream_y=0.2*sin(1.3*t+1)", "0"),
        (
            "motion.stream=-1 motion.stream_y=0.3*exp(-9*(t-2)^2)",
            "180",
        ),
        (
            "motion.stream=cos(2)+0.1*sin(t) motion.stream_y=sin(2)",
            "114.59",
        ),
        ("motion.stream=1 motion.y=2*sin(t) run.end_time=0.3", "0"),
        ("motion.stream=1 motion.y=tanh(t-2)", "0"),
        ("motion.stream=1 motion.y=t^2/2", "0"),
        ("motion.x=-t motion.y=t^2/2", "0"),
        ("motion.x=t^2/2", "180"),
        ("motion.y=sin(t)", "0"),
        ("motion.x=t motion.y=0.3*sin(2*t)", "180"),
        ("motion.x=-t+t^2/40", "0"),
        ("motion.x=-t motion.y=t+0.1*sin(5*t)", "-45"),
        ("motion.stream=1 motion.stream_direction=10", "10"),
    ] {
        let case = formula(overrides).unwrap();
        assert_eq!(
            case.value("motion.stream_direction"),
            Some(degrees),
            "{overrides}"
        );
        assert!(!case.warnings.concat().contains("turns"), "{overrides}");
    }
    assert_warns(
        formula("motion.stream=cos(t/2) motion.stream_y=sin(t/2)"),
        "the stream turns",
    );
    assert_warns(
        formula("motion.stream=1-t/3"),
        "the stream turns 180 degrees",
    );

    let short = formula("motion.stream=1 motion.stream_y=t/10").unwrap();
    let longer = resume(&short.resolved(), None, &words("run.end_time=40")).unwrap();
    assert_eq!(longer.stream.direction, short.stream.direction);
    let backwards = formula("motion.stream=-1").unwrap().stream;
    assert_eq!(backwards.thrust_and_lift([2.0, 3.0]), [2.0, 3.0]);
}
