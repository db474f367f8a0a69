//! Keeps the manual and the shipped inputs in step with the parser.

use std::collections::BTreeSet;
use std::path::Path;

use super::*;
use crate::case::names::keys_of;
use crate::case::sections::SECTIONS;
use crate::case::sections::motion::KINDS;

static MANUAL: std::sync::LazyLock<String> = std::sync::LazyLock::new(|| {
    let pages = files("docs", "md").into_iter();
    pages
        .map(|page| format!("\n#{}", fs::read_to_string(page).unwrap()))
        .collect()
});

fn files(folder: &str, extension: &str) -> Vec<PathBuf> {
    let entries = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join(folder)).unwrap();
    let paths = entries.map(|entry| entry.unwrap().path());
    paths
        .filter(|path| path.extension().is_some_and(|found| found == extension))
        .collect()
}

fn cases(path: &Path) -> Vec<Case> {
    let combinations = load_combinations(path, &[]).unwrap();
    combinations
        .iter()
        .map(|one| one.case(None).unwrap())
        .collect()
}

/// The key and the default of each row in the table under a heading that names `topic`.
fn documented(topic: &str) -> Vec<(&'static str, &'static str)> {
    let is_about = |part: &&str| {
        part.lines().next().unwrap().contains(&format!("`{topic}`")) && part.contains("| Key")
    };
    let part = MANUAL
        .split("\n##")
        .skip(1)
        .find(is_about)
        .unwrap_or_else(|| panic!("no heading for {topic}"));
    let rows = part.lines().skip_while(|line| !line.starts_with("| Key"));
    let row = |line: &'static str| {
        let cells: Vec<_> = line.split('|').map(str::trim).collect();
        (cells[1].trim_matches('`'), cells[2])
    };
    rows.take_while(|line| line.starts_with('|'))
        .skip(2)
        .map(row)
        .collect()
}

/// The documented keys must be `keys`, and a default in backticks must be what `case` has.
fn assert_documented(topic: &str, section: &str, keys: &[&str], case: &Case) {
    let rows = documented(topic);
    assert_eq!(
        rows.iter().map(|row| row.0).collect::<Vec<_>>(),
        keys,
        "{topic}"
    );
    for (key, default) in rows {
        if let Some(default) = default
            .strip_prefix('`')
            .and_then(|rest| rest.strip_suffix('`'))
        {
            assert_eq!(
                case.value(&format!("{section}.{key}")),
                Some(default),
                "{topic} {key}"
            );
        }
    }
}

#[test]
fn the_manual_lists_each_sections_keys_and_defaults() {
    let case = heave("body.weight=0").unwrap();
    for section in SECTIONS.iter().filter(|section| !section.keys.is_empty()) {
        assert_documented(
            &format!("[{}]", section.name),
            section.name,
            section.keys,
            &case,
        );
    }
}

#[test]
fn the_manual_lists_each_kinds_keys_and_which_are_required() {
    for kind in &KINDS {
        let folder = Folder::with_case(format!("motion.kind = {}\nrun.end_time = 1", kind.name));
        folder.write("1", "time,y\n0,0\n1,1\n2,2\n3,3\n");
        let required = documented(kind.name)
            .into_iter()
            .filter(|row| row.1 == "required");
        let given: Vec<_> = required.map(|(key, _)| format!("motion.{key}=1")).collect();
        let case = folder.load(&given.join(" ")).unwrap();
        assert_documented(kind.name, "motion", kind.keys, &case);
        for left_out in &given {
            assert_refused(
                folder.load(&given.join(" ").replace(left_out, "")),
                "required",
            );
        }

        let sections = SECTIONS.iter().map(|section| section.name);
        let allowed = sections
            .filter(|name| !["body", "units"].contains(name))
            .flat_map(|section| {
                keys_of(section, Some(kind))
                    .into_iter()
                    .map(move |key| format!("{section}.{key}"))
            });
        let mut unresolved = allowed.filter(|name| case.value(name).is_none());
        let optional = [
            "motion.table",
            "motion.columns",
            "motion.rate",
            "motion.angle_deg",
            "motion.angle_rad",
            "sweep.together",
        ];
        assert!(unresolved.all(|name| optional.contains(&&*name)));
    }
}

#[test]
fn every_case_in_the_manual_is_sound() {
    let mut count = 0;
    for page in files("docs", "md").into_iter().chain(files(".", "md")) {
        let text = fs::read_to_string(&page).unwrap();
        let blocks = text
            .split("```")
            .skip(1)
            .step_by(2)
            .filter_map(|block| block.split_once('\n'));
        for (_, block) in blocks.filter(|(_, block)| block.lines().any(|line| line == "[motion]")) {
            let folder = Folder::with_case(block);
            folder.write("stroke.csv", examples::find("stroke.csv").unwrap().text);
            count += cases(&folder.path("case.in")).len();
        }
    }
    assert!(count >= 3);
}

#[test]
fn every_shipped_case_is_built_in_and_loads_without_a_warning() {
    let shipped = files("input", "in");
    assert_eq!(shipped.len(), examples::ALL.len());
    for path in shipped {
        let example = examples::find(path.file_name().unwrap().to_str().unwrap()).unwrap();
        assert_eq!(
            load(&path, &[]).unwrap().warnings,
            [""; 0],
            "{}",
            example.name
        );
    }
    assert!(KINDS.iter().all(|kind| examples::find(kind.name).is_ok()));
    assert_refused(examples::find("heaving"), "did you mean `heave`?");
}

#[test]
fn the_study_has_69_motions_none_of_which_draws_a_warning() {
    for (folder, count) in [("input/study", 69), ("input/study/extra", 9 + 18)] {
        let all: Vec<_> = files(folder, "in")
            .iter()
            .flat_map(|path| cases(path))
            .collect();
        let distinct: BTreeSet<_> = all.iter().map(|case| case.resolved().case).collect();
        assert_eq!((all.len(), distinct.len()), (count, count));
        assert!(all.iter().all(|case| case.warnings.is_empty()));
    }
}
