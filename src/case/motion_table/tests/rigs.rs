//! Tables in physical units, and of tracked edges.

use super::*;

/// A unit of time is 250 ms, and a chord 500 pixels.
const UNITS: &str = "units.chord=50mm units.speed=0.2 units.pixel=0.1mm";

#[track_caller]
fn assert_pose(case: &Case, time: f64, expected: [f64; 3]) {
    for case in [case, &case.resolved().open(&[]).unwrap()] {
        let found = case.plates[0].drive.pose(time).values();
        assert!(
            (0..3).all(|i| (found[i] - expected[i]).abs() < 1e-9),
            "{found:?}"
        );
    }
}

#[test]
fn a_rigs_table_is_converted_whoever_names_its_columns() {
    let rows = |start: u64| -> String {
        (0..9)
            .map(|i| format!("{},{},{}\n", start + 125 * i, 5 * i, i as f64 / 10.0))
            .collect()
    };
    for (header, start, columns) in [
        ("Time (ms),y [mm],angle_rad\n", 0, ""),
        ("time,y,angle\nms,mm,rad\n", 0, ""),
        ("timestamp_ms,y_mm,angle_rad\n", 1_734_000_000_123, ""),
        (
            "Clock (ms),Plunge (mm),Pitch (rad)\n",
            0,
            "motion.columns=time,y,angle",
        ),
        (
            "Clock,Plunge,Pitch\n[ms],[mm],[rad]\n",
            0,
            "motion.columns=time,y,angle",
        ),
        (
            "Clock (ms),Plunge (mm),Pitch (rad),Note\n",
            0,
            "motion.columns=time,y,angle",
        ),
        (
            "Rig clock (ms) Carriage height (mm) Pitch (rad)\n",
            0,
            "motion.columns=time,y,angle",
        ),
        ("", 0, "motion.columns=time(ms),y_mm,angle_rad"),
    ] {
        let separator = if header.starts_with("Rig") { " " } else { "," };
        let table = header.to_string() + &rows(start).replace(',', separator);
        let case = load(&table, &format!("{UNITS} {columns}")).unwrap();
        assert_pose(&case, 3.0, [0.0, 0.6, 0.6]);
        assert_eq!(
            case.warnings.len(),
            usize::from(start > 0),
            "{:?}",
            case.warnings
        );
        assert_warns(load(&table, columns), "is not converted");
        assert_refused(
            load(&table, &format!("units.chord=1 {columns}")),
            "set units.speed",
        );
    }
    let in_pixels = format!("t (ms),y (px),_\n{}", rows(0));
    assert_warns(load(&in_pixels, UNITS), "counts its rows downwards");
    let turned_over = load(&in_pixels, &format!("{UNITS} motion.columns=time,-y,_")).unwrap();
    assert_pose(&turned_over, 3.0, [0.0, -0.06, 0.0]);
    assert_warns(
        load(CLEAN, UNITS),
        "`time` is not converted, as it has no unit",
    );
}

#[test]
fn tracked_edges_give_the_pivot_and_the_angle_even_if_they_swap() {
    let table = |header, chord: f64| {
        tabulate(header, 40, 4.0, |t| {
            let (sin, cos) = t.sin_cos();
            let mut edges = [-0.25, 0.75]
                .map(|s| format!("{},{}", chord * s * cos, chord * (0.1 * t + s * sin)));
            if (1.95..2.25).contains(&t) {
                edges.reverse();
            }
            edges.join(",")
        })
    };
    for (header, chord, units) in [
        ("x_left,y_left,x_right,y_right", 1.0, ""),
        ("LE x (px),LE y (px),TE x (px),TE y (px)", 312.0, ""),
        ("x_le_mm,y_le_mm,x_te_mm,y_te_mm", 50.0, "units.chord=50mm"),
    ] {
        let case = load(table(header, chord), &format!("motion.pivot=0.25 {units}")).unwrap();
        assert_pose(&case, 2.1, [0.0, 0.21, 2.1]);
        assert_pose(&case, 4.0, [0.0, 0.4, 4.0]);
        assert_warns(Ok(case), "lines 22, 25 is read as a wrap at 180° or a swap");
    }
    let in_mm = table("x_le_mm,y_le_mm,x_te_mm,y_te_mm", 50.0);
    let short = load(&in_mm, "units.chord=0.1");
    assert_pose(
        short.as_ref().unwrap(),
        4.0,
        [0.125 * 4_f64.cos(), 0.2 + 0.125 * 4_f64.sin(), 4.0],
    );
    assert_warns(short, "0.5 chords apart");
    assert_refused(
        load(&in_mm, "motion.columns=time,x_left,y_left,_,y_right"),
        "needs all of",
    );
}

#[test]
fn frames_become_times_at_their_rate() {
    // Frame 3 was dropped. At 8 frames a second, frame 6 is at t = 3.
    let counted: String = [0, 1, 2, 4, 5, 6]
        .map(|i| format!("{i},{}\n", 5 * i))
        .concat();
    let uncounted: String = (0..7).map(|i| format!("{}\n", 5 * i)).collect();
    for (header, rows, keys) in [
        ("frame,y (mm)", &counted, "motion.rate=8"),
        ("time (frames),y (mm)", &counted, "motion.rate=8Hz"),
        (
            "n,y (mm)",
            &counted,
            "motion.rate=0.008kHz motion.columns=time,y",
        ),
        ("time (1/8 s),y (mm)", &counted, ""),
        ("time (125 ms),y (0.1 cm)", &counted, ""),
        ("frame,y (mm)", &counted, "motion.columns=time(1/8s),y"),
        ("y (mm)", &uncounted, "motion.rate=8"),
        ("", &uncounted, "motion.rate=8 motion.columns=y(mm)"),
    ] {
        let case = load(format!("{header}\n{rows}"), &format!("{UNITS} {keys}")).unwrap();
        assert_pose(&case, 3.0, [0.0, 0.6, 0.0]);
        assert_eq!(case.warnings, [""; 0], "{header}");
    }
    for (header, rows) in [
        ("frame,y", &counted),
        ("t (frames),y", &counted),
        ("t (s/8),y", &counted),
        ("y", &uncounted),
    ] {
        assert_refused(load(format!("{header}\n{rows}"), UNITS), "motion.rate");
    }
    assert_refused(load(CLEAN, "motion.rate=8"), "holds 1.5");
    assert_refused(
        load(format!("y\nn/a\n{uncounted}"), "motion.rate=8"),
        ".csv:2:",
    );
    assert_warns(
        load(format!("t (s),y\n{counted}"), "motion.rate=8"),
        "motion.rate is not used",
    );
}

#[test]
fn a_channels_number_is_not_its_unit() {
    let table = CLEAN.replace("time,y,angle", "Time 1 (ms),y 1 (mm),Angle 1");
    for keys in ["", "motion.columns=time,y,angle", "motion.columns=1,2,3"] {
        let case = load(&table, &format!("{UNITS} {keys}")).unwrap();
        assert_pose(&case, 0.024, [0.0, -0.02, 20_f64.to_radians()]);
    }
}
