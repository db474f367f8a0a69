use std::time::Duration;

use super::*;
use crate::models::viscous::{Advection, Resolution};

#[test]
fn defaults_fill_in_and_keys_override_a_resolution() {
    let case = heave("").unwrap();
    assert_eq!(
        (case.models.len(), case.end_time, case.period),
        (2, 3.0, Some(1.0))
    );
    assert_eq!(
        case.viscous,
        Resolution::Standard.settings(Advection::Fifth, 1000.0, 64, &case.motion(0), 3.0)
    );
    assert_eq!((case.inviscid.dt, case.inviscid.delta), (0.005, 0.1));
    assert_eq!(case.warnings, [""; 0]);

    let case =
        heave("viscous.resolution=study viscous.filter=off motion.kc=1 motion.kc=2").unwrap();
    assert_eq!(
        (case.viscous.domain, case.viscous.filter, case.end_time),
        (22.0, false, 6.0)
    );
}

#[test]
fn a_case_reads_the_same_however_it_was_saved() {
    let plain = format!("# Tragflügel\n{HEAVE}");
    let marked = format!("\u{feff}{plain}");
    let texts = [
        marked.clone(),
        plain.replace('\n', "\r\n"),
        plain.replace('\n', "\r"),
        plain.to_uppercase().replace(' ', "\t"),
        plain
            .replace(' ', "\u{a0}")
            .replace('\n', " ! note\n\n; more\n"),
        format!("```ini\n{plain}```"),
        "[ motion ]\nkind = \"heave\" # x\nstrouhal = '2d-1'\nkc = “4/2^2”".into(),
        "motion.kc=1.\nmotion.strouhal=.2\nmotion.kind=Heave\u{1a}".into(),
    ];
    let encoded = [
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(&plain, u16::to_le_bytes),
        encoding_rs::WINDOWS_1252.encode(&plain).0.into(),
    ];
    let clean = heave("").unwrap().resolved();
    for bytes in texts.map(String::into_bytes).into_iter().chain(encoded) {
        assert_eq!(Folder::with_case(bytes).load("").unwrap().resolved(), clean);
    }
}

#[test]
fn every_problem_is_told_at_once_with_its_line() {
    let text = "kc = 1\n[motion]\nkind = heave\nstrohal = 0.2\nkc = 1\nkc = 2\nphase = 90\nreynolds = 5\n\
                [viscus]\ndt = 1\n[viscous]\nresolution = drafty\nplate_cells = 33\ndt = -1\nfilter\n";
    let message = Folder::with_case(text)
        .load("inviscid.delta=t delta=1")
        .unwrap_err()
        .to_string();
    let expected = [
        "13 problems",
        "case.in:1: `kc` needs a [section] line above it; it belongs in [motion]",
        "case.in:4: unknown key `strohal` in [motion]; did you mean `strouhal`?",
        "case.in:6: `motion.kc` is repeated; it was set on line 5",
        "case.in:7: `phase` does not apply to kind = heave",
        "case.in:8: `reynolds` belongs in [viscous]",
        "case.in:9: unknown section `viscus`; did you mean [viscous]?",
        "case.in:12: viscous.resolution = `drafty`: did you mean `draft`?",
        "case.in:13: viscous.plate_cells = `33`: expected an even number",
        "case.in:14: viscous.dt = `-1`: out of range",
        "case.in:15: expected `key = value`",
        "command line: `delta` must be written as section.key; it belongs in [inviscid]",
        "command line: inviscid.delta = `t`: expected a number",
        "case.in: motion.strouhal: required",
    ];
    assert_eq!(message.lines().count(), expected.len(), "{message}");
    for (line, cause) in message.lines().zip(expected) {
        assert!(line.contains(cause), "no {cause:?} in: {message}");
    }
}

#[test]
fn wrong_values_and_those_past_a_limit_are_refused() {
    for (overrides, cause) in [
        ("motion.strouhal=0,2", "decimal point"),
        ("motion.kc=", "the value is missing"),
        ("motion.kc=0/0", "out of range"),
        ("motion.kind=pitch motion.kc=11", "cannot exceed 1"),
        ("output.snapshots=2.5", "whole number"),
        ("viscous.plate_cells=100000", "the limits are 8 and 2048"),
        ("viscous.sponge_radius=60", "under half of viscous.domain"),
        ("viscous.dt=1e-9", "steps, past the limit of 1e8"),
        ("run.end_time=1e5", "steps, past the limit of 1e6"),
        ("checkpoint.wall_interval=10:00", "HH:MM:SS"),
    ] {
        assert_refused(heave(overrides), cause);
    }
    heave("run.model=inviscid viscous.dt=1e-9").unwrap();
    for (text, cause) in [
        (String::new(), "[motion] needs a kind"),
        ("#".repeat(2 << 20), "the limit of 1 MB"),
        ("\u{7f}ELF\0\0".into(), "is not text"),
        (
            format!("# platesim resolved case, format 99\n{HEAVE}"),
            "from a newer platesim",
        ),
    ] {
        assert_refused(Folder::with_case(text).load(""), cause);
    }
}

#[test]
fn a_wall_interval_takes_minutes_a_clock_or_a_unit() {
    for text in ["1.5", "00:01:30", "90s", "1.5min", "0.025h"] {
        let case = heave(&format!("checkpoint.wall_interval={text}")).unwrap();
        assert_eq!(case.checkpoint.wall_interval, Duration::from_secs(90));
    }
}

#[test]
fn a_step_too_coarse_for_the_motion_is_warned_of() {
    assert_warns(heave("motion.kc=0.05"), "inviscid.dt = 0.005 is too coarse");
    assert_warns(heave("motion.kc=0.005"), "a period of about 0.005");
    assert_warns(heave("motion.strouhal=10"), "an edge covers 31 chords");
    assert_warns(heave("motion.strouhal=10"), "use 0.00076 or less");
}

#[test]
fn a_grid_too_coarse_for_the_reynolds_number_draws_a_warning() {
    let resolved = crate::case::ResolvedCase {
        case: "[motion]\nkind = oscillation\nkc = 2\n[viscous]\nreynolds = 1e4\n".into(),
        ..Default::default()
    };
    let warnings = |overrides| resolved.open(&words(overrides)).unwrap().warnings;
    assert!(warnings("")[0].contains("viscous.plate_cells to 100 or more"));
    assert_eq!(warnings("viscous.plate_cells=100"), [""; 0]);
    assert_eq!(warnings("run.model=inviscid"), [""; 0]);
}
