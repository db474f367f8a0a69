//! Jumps in angle, the seams of cycles and a logger's repeats.

use super::*;

const CYCLE: &str = "motion.periodic=on motion.stream=1";

fn angles(values: &str) -> String {
    let rows = values
        .split(' ')
        .enumerate()
        .map(|(t, angle)| format!("{t},{angle}\n"));
    format!("time,angle\n{}", rows.collect::<String>())
}

fn says(case: &Case, doubt: &str) -> bool {
    case.warnings.iter().any(|text| text.contains(doubt))
}

#[test]
fn wrapped_angles_are_unwrapped() {
    for (low, wrap) in [(0.0, 360.0), (-180.0, 360.0), (0.0, 180.0), (-90.0, 180.0)] {
        let table = tabulate("angle", 90, 20.0, |t| {
            ((-50.0 * t - low).rem_euclid(wrap) + low).to_string()
        });
        let motion = load(table, "").unwrap().motion(0);
        assert!(
            (motion.at(19.0).angle.to_degrees() + 950.0).abs() < 1e-9,
            "{low} {wrap}"
        );
    }
}

#[test]
fn a_jump_is_a_wrap_only_if_the_motion_then_carries_on() {
    for (values, wrap, last, doubt) in [
        (
            "15 15 165 165",
            "auto",
            165.0,
            "line 4 is read as a real turn",
        ),
        ("0 0 180 180", "auto", 180.0, "real turn"),
        ("-100 -100 100 100", "auto", 100.0, "real turn"),
        (
            "30 32 214 216 38 40 42",
            "auto",
            42.0,
            "lines 4, 6 is read as a wrap at 180° or a swap",
        ),
        ("-20 -10 180 190 200", "auto", 20.0, "line 4"),
        ("0 100 200 300 40 140", "auto", 500.0, "wrap at 360°"),
        ("0 170 340 510", "auto", 510.0, "real turn"),
        ("15 15 165 165", "180", -15.0, ""),
        ("350 355 0 5", "off", 5.0, ""),
    ] {
        let case = load(angles(values), &format!("motion.wrap={wrap}")).unwrap();
        let found = case.motion(0).at(case.end_time).angle.to_degrees();
        assert!((found - last).abs() < 1e-9, "{values}: {found}");
        let warned = if wrap == "auto" {
            says(&case, doubt)
        } else {
            !says(&case, "jump")
        };
        assert!(warned, "{values}: {:?}", case.warnings);
    }
}

#[test]
fn a_cycle_repeats_with_or_without_its_closing_row() {
    let cells = |t: f64| format!("{},{},{}", -t, (TAU * t / 4.0).cos(), (90.0 * t) % 360.0);
    for (rows, end) in [(40, 4.0), (39, 3.9)] {
        let case = load(
            tabulate("x,y,angle", rows, end, cells),
            "motion.periodic=on motion.wrap=360",
        )
        .unwrap();
        assert_eq!(
            case.warnings.len(),
            40 - rows as usize,
            "{:?}",
            case.warnings
        );
        assert!((case.end_time - 4.0).abs() < 1e-12);
        let later = case.motion(0).at(10.0);
        let [x, y] = later.position;
        assert!(
            (x + 10.0).hypot(y + 1.0).hypot(later.angle - 2.5 * TAU) < 1e-9,
            "{later:?}"
        );
    }
}

#[test]
fn any_coordinate_may_gain_and_that_is_said() {
    for (rows, end) in [(50, 2.0), (49, 1.96)] {
        for phase in [0.0, 1.0, PI / 2.0] {
            for (column, size, gain) in [
                ("y", 0.4, 0.03),
                ("y", 0.4, -1.5),
                ("x", 0.4, 0.1),
                ("angle", 20.0, 180.0),
                ("angle", 20.0, 45.0),
            ] {
                let exact = |t: f64| size * (PI * t + phase).sin() + gain * t / 2.0;
                let table = tabulate(column, rows, end, |t| format!("{:.7}", exact(t)));
                let case = load(table, CYCLE).unwrap();
                let [x, y, angle] = case.plates[0].drive.pose(7.0).values();
                let miss = (x + y + angle.to_degrees() - exact(7.0)).abs() / size;
                assert!(
                    miss < 0.01,
                    "{column} {gain} {phase} {rows}: {miss} {:?}",
                    case.warnings
                );
                assert!(says(&case, &format!("{column} gains")));
            }
        }
    }
    let climbing = tabulate("y", 50, 2.0, |t| ((PI * t).sin() + 0.02 * t).to_string());
    let level = load(climbing, &format!("{CYCLE} motion.gain=none")).unwrap();
    assert!(level.plates[0].drive.pose(6.0).y.re.abs() < 1e-12);
    assert!(level.resolved().case.contains("a mismatch of 0.04"));
}

#[test]
fn jitter_neither_lengthens_a_cycle_nor_is_gained() {
    let random = std::cell::RefCell::new(fastrand::Rng::with_seed(3));
    let jitter = |size: f64| size * (random.borrow_mut().f64() - 0.5);
    for (rows, end) in [(60, 3.0), (59, 2.95)].repeat(20) {
        let cells = |t: f64| {
            format!(
                "{},{}",
                jitter(1e-4),
                0.3 * (TAU * t / 3.0).sin() + jitter(1e-3)
            )
        };
        let case = load(tabulate("x,y", rows, end, cells), CYCLE).unwrap();
        assert!((case.period.unwrap() - 3.0).abs() < 1e-12);
        assert!(
            !says(&case, " gains ") && !says(&case, "seam"),
            "{:?}",
            case.warnings
        );
    }
}

#[test]
fn part_of_a_cycle_is_told_by_its_seam() {
    let part =
        |end, wave: fn(f64) -> f64| load(tabulate("y", 60, end, |t| wave(t).to_string()), CYCLE);
    let half = part(PI, f64::sin).unwrap();
    assert!(says(&half, "reverses at the seam") && !says(&half, "noise"));
    assert_refused(part(PI, f64::cos), "not one cycle");
    assert_refused(part(1.5 * PI, f64::sin), "not one cycle");
    assert_eq!(part(TAU, f64::cos).unwrap().warnings, [""; 0]);
}

#[test]
fn smoothing_sees_through_a_loggers_repeated_readings() {
    for (rate, periodic) in [(25.0, "off"), (60.0, "off"), (170.0, "off"), (47.0, "on")] {
        let reading = |t: f64| format!("{:.5}", 0.2 * (PI * (t * rate).floor() / rate).sin());
        let case = load(
            tabulate("y", 500, 2.0, reading),
            &format!("motion.smoothing=on motion.periodic={periodic}"),
        )
        .unwrap();
        let speed = |t| case.motion(0).at(t).velocity[1];
        let times = (1..100).map(|i| f64::from(i) / 50.0);
        let misses =
            times.map(|t| (speed(t + 1e-6) - speed(t)) / 1e-6 / (0.2 * PI * PI) + (PI * t).sin());
        let error = misses.map(f64::abs).sum::<f64>() / 99.0;
        assert!(
            error < 0.06 && says(&case, "repeats each reading"),
            "{rate}: {error}"
        );
    }
}

#[test]
fn a_case_of_format_1_keeps_its_motion_through_a_restart() {
    let climbing = tabulate("y", 40, 4.0, |t| {
        ((PI * t / 2.0).sin() + 0.01 * t).to_string()
    });
    let flipping = angles("20 20 160 160 160");
    for (table, periodic, pose) in [
        (climbing, "on", [0.0; 3]),
        (flipping, "off", [0.0, 0.0, -20_f64.to_radians()]),
    ] {
        let keys = format!("[motion]\nkind = table\nfile = motion.csv\nperiodic = {periodic}\n");
        let folder = Folder::with_case(&keys);
        folder.write("motion.csv", &table);
        let stored = ResolvedCase {
            case: format!("# platesim resolved case, format 1\n{keys}"),
            table: Some(table),
            ..Default::default()
        };
        let resumed = crate::case::resume(&stored, Some(&folder.path("case.in")), &[]);
        let miss = |case: Case| -> f64 {
            let found = case.plates[0].drive.pose(4.0).values();
            (0..3).map(|i| (found[i] - pose[i]).abs()).sum()
        };
        assert!(miss(resumed.unwrap().resolved().open(&[]).unwrap()) < 1e-12);
        assert!(miss(folder.load("").unwrap()) > 0.03);
    }
}
