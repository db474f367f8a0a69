use proptest::prelude::*;

use super::*;
use crate::case::tests::{seeded, utf16};

#[test]
fn a_table_reads_the_same_however_it_was_saved() {
    let with_header = |header: &str| CLEAN.replace(HEADER, header);
    let spaced = CLEAN.replace(',', "   ");
    let texts = [
        format!("\u{feff}{}", CLEAN.replace('\n', "\r\n")),
        CLEAN.replace(',', "\t"),
        CLEAN.replace(',', "\t\t").replace('.', ","),
        CLEAN.replace(',', " , "),
        CLEAN
            .replace(',', ";")
            .replace('.', ",")
            .replace('\n', ";\n;;\n"),
        CLEAN.replace('\n', ",\n\n"),
        format!(",{}", CLEAN.replace('\n', "\n,")),
        format!(
            "\"{}",
            CLEAN
                .replace(',', "\",\"")
                .replace('.', ",")
                .replace('\n', "\"\n\"")
        ),
        CLEAN.replace('\n', "  # note, 1, 2\n! more\n; and more\n"),
        CLEAN
            .replace('-', "−")
            .replace("12.5", "1.25D+01")
            .replace("0,0,", "0,0.0-120,"),
        spaced.replace('.', ","),
        format!("# {spaced}"),
        spaced.replace("time   y   angle", "Time (s)  Y [m]  Angle (deg)"),
        spaced.replace("time   y   angle", "% time, y, angle"),
        with_header("Run 7 of 12, at 1000 Hz\nSamples,5\n\nTime (s),Y/c,ANGLE [°]\n"),
        with_header("t,y,angle\n(s),(m),(deg)\n"),
        with_header("t (s),y,angle (deg)\ns,-,-\n"),
        spaced.replace(
            "time   y   angle",
            "VARIABLES = \"t\", \"y\", \"angle\"\nZONE I=5",
        ),
        format!("sep=;\n{}", CLEAN.replace(',', ";")),
        CLEAN.replace('\n', ",some words\n"),
        format!(
            "LabVIEW Measurement\t\n***End_of_Header***\t\nChannels\t2\t\nX0\t0\t0\nDelta_X\t1,5\t1,5\n\
             ***End_of_Header***\t\t\n{}",
            with_header("X_Value,y,angle,Comment\n")
                .replace(',', "\t")
                .replace('.', ",")
        ),
        "angle,time,y\n10,0,0\n12.5,1.5,-.25\n15,3,-.5\n17.5,4.5,-.75\n20,6,-1".into(),
    ];
    let encoded = [
        utf16(
            &format!("\u{feff}{}", CLEAN.replace(',', "\t")),
            u16::to_le_bytes,
        ),
        encoding_rs::WINDOWS_1252
            .encode(&with_header("time,y,angle (°)\n"))
            .0
            .into(),
    ];
    let clean = load(CLEAN, "").unwrap();
    assert_eq!((clean.end_time, clean.warnings.len()), (6.0, 0));
    for bytes in texts.map(String::into_bytes).into_iter().chain(encoded) {
        let text = String::from_utf8_lossy(&bytes);
        assert_eq!(
            load(&bytes, "").map(|case| case.resolved()),
            Ok(clean.resolved()),
            "{text}"
        );
    }
    for header in ["", "Wing 3\n5\n", "Zeit,Hub,Winkel\n"] {
        let case = load(with_header(header), "motion.columns=time,y,angle").unwrap();
        assert_eq!(case.resolved(), clean.resolved());
    }
}

#[test]
fn openfoams_list_of_translations_and_rotations_is_read() {
    let row = |t: f64| format!("  ({t} (({} {} 0) ( 0 0 {} )))\n", -t, t / 10.0, 20.0 * t);
    let table = format!(
        "// tabulated\n4\n(\n{});\n",
        [0.0, 1.0, 2.0, 3.0].map(row).concat()
    );
    let case = load(table, "").unwrap();
    assert_eq!(
        case.plates[0].drive.pose(2.0).values(),
        [-2.0, 0.2, 40_f64.to_radians()]
    );
    assert_eq!(case.warnings, [""; 0]);
}

#[test]
fn a_repeated_time_is_refused_however_late() {
    for start in [0.0, 3e4, 1.7e9, 1.7e12] {
        let rows = [0.0, 1.0, 2.0, 2.0, 3.0].map(|t| format!("{},{t}\n", start + t));
        assert_refused(
            load(format!("t,y\n{}", rows.concat()), ""),
            ":5: the time is repeated",
        );
    }
}

#[test]
fn what_is_wrong_or_ambiguous_is_refused_with_its_line() {
    for (from, to, cause) in [
        ("3,", "1,", ".csv:4: the time goes backwards"),
        ("3,", "1.5,", ".csv:4: the time is repeated"),
        ("-0.5", "", ".csv:4: column 2 (y) is empty"),
        (",-0.5", "", ".csv:4: a cell is missing"),
        ("-0.5", "-0,5", ".csv:4: too many cells"),
        ("-0.5", "NaN", ".csv:4: column 2 (y) holds `NaN`"),
        ("-0.5", "0.5-", ".csv:4: column 2 (y) holds `0.5-`"),
        ("17.5", "\"1,750\"", "thousands separators"),
        ("0,0,10", "n/a,n/a,10", ".csv:2: column 1 (time)"),
        ("0,0,10", "n/a,n/a,n/a", ".csv:2: column 1 (time)"),
        ("0,0,10", "#DIV/0!,0,10", ".csv:2: column 1 (time)"),
        ("3,", "#N/A,", ".csv:4: column 1 (time)"),
        ("3,", "####,", ".csv:4: column 1 (time)"),
        ("20\n", "20\nmean,-0.5,15\n", ".csv:7: column 1 (time)"),
        ("4.5,-0.75,17.5\n6,-1,20\n", "", "too short"),
        (HEADER, "", ".csv:1: no header"),
        ("angle", "angel", "`angel` may be the angle"),
        ("angle", "Pitch (deg)", "may be the angle"),
        ("angle", "angle (grad)", "may be the angle"),
        (",y,", ",alpha,", "two columns give the angle"),
    ] {
        assert_refused(load(CLEAN.replace(from, to), ""), cause);
    }
    for first in ["O,0,10", "0,10", "0,x,10"] {
        let headless = CLEAN.replace("time,y,angle\n0,0,10", first);
        assert_refused(load(headless, "motion.columns=time,y,angle"), ".csv:1: ");
    }
    assert_refused(load(CLEAN, "motion.columns=time,y"), "too many cells");
    let misaligned = CLEAN.replace(',', " ").replace("y angle", "load cell y");
    assert_refused(load(misaligned, ""), "a heading for each column");
    assert_refused(
        load(CLEAN, "motion.columns=time,y,alhpa"),
        "did you mean `alpha`?",
    );
    assert_refused(load(CLEAN, "run.end_time=7"), "too short: it ends at t = 6");
    assert_refused(
        load(CLEAN, "motion.file=absent.csv"),
        "absent.csv cannot be read",
    );
    assert_refused(load("PK\x03\x04", ""), "save it as CSV");
}

#[test]
fn each_column_has_its_sign_and_unit() {
    let table = tabulate("x,y,ALPHA (rad),speed", 10, 1.0, |t| {
        format!("{t},{},{},3", 2.0 * t, t / 2.0)
    });
    let state = load(table, "motion.pivot=0 motion.stream=0.5")
        .unwrap()
        .motion(0)
        .at(1.0);
    let [x, y] = state.locate([-0.5, 0.0]);
    assert!(
        (x + 2.5).hypot(y - 2.0).hypot(state.angle + 0.5) < 1e-12,
        "{state:?}"
    );
    let units_below = load("time,angle\ns,rad\n0,0\n1,1\n2,2\n3,3\n", "").unwrap();
    assert_eq!(units_below.motion(0).at(2.0).angle, 2.0);
}

#[test]
fn doubtful_tables_draw_a_warning() {
    let wave = |header, digits: usize| {
        tabulate(header, 400, 4.0, |t| format!("{:.digits$}", 5.0 * t.sin()))
    };
    assert_warns(load(wave("angle", 9), ""), "looks like radians");
    assert_warns(
        load(wave("angle_deg", 2), ""),
        "noise in the table's `angle`",
    );
    assert_warns(load(wave("speed", 0), ""), "noise in the table's `speed`");
    assert_eq!(load(wave("angle_deg", 9), "").unwrap().warnings, [""; 0]);
    assert_eq!(
        load(wave("angle_deg", 2), "motion.smoothing=on")
            .unwrap()
            .warnings,
        [""; 0]
    );
    assert_warns(
        load(CLEAN.replace(",y,", ",y (mm),"), ""),
        "is not converted",
    );
    assert_warns(load(CLEAN.replace(",y,", ",lift,"), ""), "not used: `lift`");
    let logged = format!(
        "Y_Unit_Label,mm,Volts\n{}",
        CLEAN.replace("time", "X_Value")
    );
    assert_warns(load(logged, ""), "`y (mm)` is not converted");
    assert_warns(
        load(CLEAN, "motion.columns=time,y,alpha"),
        "reads the column headed `angle`",
    );
    let late = load(CLEAN.replace("0,0,10\n", ""), "");
    assert_eq!(late.as_ref().unwrap().end_time, 4.5);
    assert_warns(late, "starts at t = 1.5");
}

#[test]
fn a_million_rows_load() {
    let case = load(
        tabulate("y", 1_000_000, 100.0, |t| t.sin().to_string()),
        "run.end_time=1",
    )
    .unwrap();
    assert!((case.motion(0).at(77.7).velocity[1] - 77.7_f64.cos()).abs() < 1e-9);
}

fn scrappy_tables() -> impl Strategy<Value = String> {
    let header = "(time|t \\(s\\)|#)[,; \t](y|angle|speed|x)([,; ](alpha_rad|\\PC{0,3}))?\n";
    let scraps = "([-+.,;#!\"eD \t\n0-9]{1,6}|nan|\\PC){0,30}";
    let steps = prop::collection::vec((-12..3, "-?[0-9](e-?1?[0-9])?"), 0..12);
    let rows = steps.prop_map(|steps| {
        let row = |time: &mut f64, (power, value): (i32, String)| {
            Some(format!(
                "{},{value}\n",
                std::mem::replace(time, *time + 10_f64.powi(power))
            ))
        };
        steps.into_iter().scan(0.0, row).collect::<String>()
    });
    (header, prop_oneof![scraps, rows]).prop_map(|(header, body)| header + &body)
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn no_text_makes_the_table_reader_panic(table in scrappy_tables(), periodic: bool, smoothing in "on|off|1e-9|0\\.1") {
        let case = format!("[motion]\nkind = table\nfile = x\nperiodic = {periodic}\nsmoothing = {smoothing}");
        if let Ok(case) = (ResolvedCase { case, table: Some(table), ..Default::default() }).open(&[]) {
            prop_assert!(case.motion(0).at(case.end_time / 3.0).edge_speed().is_finite());
            prop_assert_eq!(case.resolved().open(&[]).unwrap().resolved(), case.resolved());
        }
    }
}

#[test]
fn a_unit_of_the_wrong_dimension_is_refused_and_a_physical_one_doubted() {
    let with = |heading: &str| load(tabulate(heading, 8, 4.0, |t| format!("{}", 0.1 * t)), "");
    for heading in [
        "Speed (rpm)",
        "speed (rad/s)",
        "y (deg)",
        "x [s]",
        "y (mph)",
    ] {
        assert_refused(with(heading), "has the unit of");
    }
    for heading in ["speed (km/h)", "Speed [mph]", "speed_knots"] {
        assert_warns(with(heading), "is not converted");
    }
    assert!(with("speed (m/s)").is_ok() && with("y (y/c)").is_ok());
}

#[test]
fn a_table_in_the_case_is_checked_and_kept_as_a_file_is() {
    let inline = |table: &str| {
        crate::case::parse(
            "[motion]\nkind = table\nfile = absent",
            &[format!("motion.table={table}")],
        )
    };
    let clean = load(CLEAN, "").unwrap().resolved();
    assert_eq!(inline(CLEAN).unwrap().resolved(), clean);
    let folder = Folder::with_case(clean.with_tables());
    folder.write("motion.csv", CLEAN.replace("20", "70"));
    assert_eq!(folder.load("").unwrap().resolved(), clean);
    assert_ne!(
        folder.load("motion.file=motion.csv").unwrap().resolved(),
        clean
    );
    for (from, to, cause) in [
        ("0,0,10", "NaN,NaN,NaN", "motion.table:2: "),
        ("0,0,10", "0,,10", "motion.table:2: "),
        ("-1,20", "-1,inf", "motion.table:6: "),
    ] {
        assert_refused(inline(&CLEAN.replace(from, to)), cause);
    }
    let both = Folder::with_case(clean.with_tables() + "[motion]\nfile = motion.csv");
    assert_refused(both.load(""), "keep one");
}

#[test]
fn a_preamble_may_be_long_and_hold_numbers() {
    let clean = load(CLEAN, "").unwrap().resolved();
    for line in ["A remark\n", "Channel 3 gain 5\n", "gain,3,5\n", "# 1 2\n"] {
        assert_eq!(
            load(line.repeat(1500) + CLEAN, "").unwrap().resolved(),
            clean,
            "{line}"
        );
    }
}

#[test]
fn a_wide_table_is_read_and_its_warning_is_short() {
    let wide = |row: &str, cell| format!("{row}{}\n", cell);
    let names: String = (0..20_000).map(|i| format!(",q{i}")).collect();
    let rows = CLEAN
        .lines()
        .skip(1)
        .map(|row| wide(row, ",1".repeat(20_000)));
    let case = load(wide("time,y,angle", names) + &rows.collect::<String>(), "");
    assert_warns(case, "`q7` and 19992 more");
}

#[test]
fn each_limit_is_named() {
    for (table, limit) in [
        (
            format!("{CLEAN}{}", ",".repeat(5 << 20)),
            ":7: this line is longer than the limit of 4 MB",
        ),
        (
            CLEAN.to_string() + &"\n".repeat(10_000_000),
            "limit of 10000000 lines",
        ),
        ("a\n".repeat(100_001) + CLEAN, "limit of 100000 lines"),
    ] {
        assert_refused(load(table, ""), limit);
    }
}
