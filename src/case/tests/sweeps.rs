use super::*;

#[test]
fn lists_multiply_unless_they_go_together() {
    let text = "[motion]\nkind = heave\nstrouhal = 0.1, 0.2\nkc = 1, 2\n";
    let choices = |text: &str, overrides| -> Result<Vec<String>> {
        let found = load_combinations(&Folder::with_case(text).path("case.in"), &words(overrides))?;
        let spell = |case: Case| {
            ["motion.strouhal", "motion.kc"]
                .map(|key| case.value(key).unwrap())
                .join(" ")
        };
        found.iter().map(|one| one.case(None).map(spell)).collect()
    };
    assert_eq!(
        choices(text, "").unwrap(),
        ["0.1 1", "0.1 2", "0.2 1", "0.2 2"]
    );
    assert_eq!(choices(text, "motion.kc=3").unwrap(), ["0.1 3", "0.2 3"]);
    let paired = format!("{text}[sweep]\ntogether = motion.kc, motion.strouhal\n");
    assert_eq!(choices(&paired, "").unwrap(), ["0.1 1", "0.2 2"]);
    assert_refused(choices(&paired, "motion.kc=1,2,3"), "differ in length");
    assert_refused(
        choices(&text.replace("1, 2", "1,5"), ""),
        "case.in:4: motion.kc = `1,5`",
    );
    assert_refused(
        choices(&text.replace("1, 2", "1, -2"), ""),
        "case.in:4: motion.kc = `-2`",
    );
    assert_refused(
        Folder::with_case(text).load(""),
        "lists are for `platesim sweep`",
    );
}

fn values(setting: &str) -> Result<Vec<String>> {
    let folder = Folder::with_case(format!("{HEAVE}{setting}"));
    let found = load_combinations(&folder.path("case.in"), &[])?;
    Ok(found
        .into_iter()
        .flat_map(|one| one.choices)
        .map(|(_, value)| value)
        .collect())
}

#[test]
fn a_range_gives_round_values_and_must_end_on_its_last() {
    assert_eq!(
        values("constants.a = -0.3:0.1:0.1").unwrap(),
        ["-0.3", "-0.2", "-0.1", "0", "0.1"]
    );
    assert_eq!(
        values("constants.a = 5, 90 : -30 : 30").unwrap(),
        ["5", "90", "60", "30"]
    );
    assert_eq!(
        values("constants.a = 1e-9:1e-9:3e-9").unwrap(),
        ["1e-9", "2e-9", "3e-9"]
    );
    for range in ["0.1:0.5:0.1", "0:90:15", "1:0:2", "2:1:1"] {
        assert_refused(
            values(&format!("constants.a = {range}")),
            "a range is first:step:last",
        );
    }
    assert_refused(values("constants.a = 0:1e-9:1"), "limit of 10000 runs");
    assert_refused(
        values("units.speed = 100, 200 mm/s"),
        "give each value its unit",
    );
    assert_refused(heave("motion.kc=1:1:3"), "is for `platesim sweep`");
}

#[test]
fn a_range_may_have_a_unit() {
    let speeds = values("[units]\nchord = 0.1\nspeed = 10:10:30 cm/s").unwrap();
    assert_eq!(speeds, ["10 cm/s", "20 cm/s", "30 cm/s"]);
}

#[test]
fn commas_and_colons_within_one_value_make_no_list() {
    for setting in [
        "constants.a = min(1, max(2,3))",
        "output.probes = (1, 0) (2, 0.5)",
        "body.free = x, y",
        "checkpoint.wall_interval = 00:10:30",
    ] {
        assert_eq!(values(setting).unwrap(), [""; 0], "{setting}");
    }
    assert_eq!(
        values("motion.y = min(t, 1), mod(t, 2)").unwrap(),
        ["min(t, 1)", "mod(t, 2)"]
    );
}
