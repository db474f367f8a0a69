use proptest::prelude::*;
use proptest::sample::select;

use super::*;
use crate::case::names::keys_of;
use crate::case::sections::SECTIONS;

const TABLE: &str = "time,y,alpha\n0,0,0\n1,0.1,9\n2,0,20\n3,-0.1,9\n4,0,0\n";

fn open(case: &str, overrides: &[String]) -> Result<Case> {
    let table = Some(TABLE.into());
    ResolvedCase {
        case: case.into(),
        table,
        ..Default::default()
    }
    .open(overrides)
}

/// An example, and overrides of keys that it has, with values of every sort.
fn altered_examples() -> impl Strategy<Value = (&'static str, Vec<String>)> {
    let texts: Vec<_> = examples::ALL.iter().map(|example| example.text).collect();
    select(texts).prop_flat_map(|text| {
        let settings = open(text, &[]).unwrap().settings;
        let names: Vec<_> = settings
            .iter()
            .map(|setting| setting.name.clone())
            .collect();
        let value = prop_oneof![
            4 => (0.0..2.0).prop_map(|value: f64| value.to_string()),
            1 => "[0-9]{1,2}|-?[0-9]e-?[0-9]|pi/[0-9]|on|off|draft|left|sin\\(t\\)",
        ];
        let one = (select(names), value).prop_map(|(name, value)| format!("{name}={value}"));
        (Just(text), prop::collection::vec(one, 0..3))
    })
}

fn scraps() -> impl Strategy<Value = String> {
    let keys: Vec<_> = SECTIONS
        .iter()
        .flat_map(|section| keys_of(section.name, None))
        .collect();
    let scrap = prop_oneof![
        select(keys).prop_map(|key| format!("\n{key} = ")),
        "\n\\[(motion|run|viscous|checkpoint)\\]|kind = (table|formula|pitch_up)",
        "[-\\[\\]=.,:#;\"'“” \n0-9et]{1,4}|\\PC{1,3}",
    ];
    prop::collection::vec(scrap, 0..30).prop_map(|scraps| scraps.concat())
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn a_resolved_case_reads_back_to_the_same_case((text, overrides) in altered_examples()) {
        if let Ok(case) = open(text, &overrides) {
            let (resolved, folder) = (case.resolved(), Folder::with_case(case.resolved().case));
            folder.write("motion.csv", resolved.table.clone().unwrap_or_default());
            let again = folder.load("").unwrap();
            prop_assert_eq!(again.resolved(), resolved);
            prop_assert_eq!(again.motion(0).at(0.7 * case.end_time), case.motion(0).at(0.7 * case.end_time));
            let settings = |c: Case| (c.models, c.end_time, c.viscous, c.inviscid, c.snapshots, c.checkpoint);
            prop_assert_eq!(settings(again), settings(case));
        }
    }
}

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn no_text_makes_the_case_reader_panic(text in scraps(), word in scraps(), bytes in any::<Vec<u8>>()) {
        for text in [Ok(text), crate::import::text::decode(bytes.clone())].into_iter().flatten() {
            let outcome = open(&text, std::slice::from_ref(&word));
            prop_assert!(!matches!(outcome, Err(Error::Failure(_))));
        }
    }
}
