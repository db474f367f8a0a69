//! The names that a case file may use, and what to say of any other.

use super::document::{Document, Entry, Origin, Problem};
use super::plates;
use super::sections::motion::{KINDS, Kind, STREAM_KEYS};
use super::sections::{SECTIONS, constants};
use crate::import::text::{excerpt, nearest};

/// A problem for each section and key that a case of this `kind` of motion does not have. A
/// plate that `is_named` is checked apart from the rest.
pub fn check(document: &Document, kind: Option<&Kind>, is_named: bool) -> Vec<Problem> {
    let of_entry = |Entry { name, origin, .. }: &Entry| match name.split_once('.') {
        None => Err(homeless(name, *origin)),
        Some(_) if plates::split(name).is_some() => Ok(()),
        Some((section, key)) => match check_section(section) {
            Ok(()) => check_key(section, key, kind, is_named),
            // It is reported at its heading.
            Err(_) if document.headings.iter().any(|(_, name)| name == section) => Ok(()),
            unknown => unknown,
        },
    };
    let headings = (document.headings.iter()).map(|(origin, name)| (*origin, check_section(name)));
    let written = (document.entries.iter()).filter(|entry| entry.origin != Origin::Inherited);
    let entries = written.map(|entry| (entry.origin, of_entry(entry)));
    let outcomes = headings.chain(entries);
    outcomes
        .filter_map(|(origin, outcome)| Some((origin, outcome.err()?)))
        .collect()
}

fn homeless(key: &str, origin: Origin) -> String {
    let complaint = match origin {
        Origin::CommandLine => "must be written as section.key",
        _ => "needs a [section] line above it",
    };
    let hint = homes_of(key).map(|homes| format!("; it belongs in {homes}"));
    format!("{} {complaint}{}", excerpt(key), hint.unwrap_or_default())
}

fn check_section(section: &str) -> Result<(), String> {
    let names = Vec::from_iter(SECTIONS.iter().map(|section| section.name));
    if names.contains(&section) || plates::split(&format!("{section}.")).is_some() {
        return Ok(());
    }
    let (section, nearest) = (excerpt(section), nearest(section, names));
    Err(format!(
        "unknown section {section}; did you mean [{nearest}]?"
    ))
}

/// A section's keys for a `kind` of motion, or for every kind if that is not known.
pub fn keys_of(section: &str, kind: Option<&Kind>) -> Vec<&'static str> {
    let own = SECTIONS.iter().filter(|own| own.name == section);
    let applies =
        |other: &&Kind| section == "motion" && kind.is_none_or(|kind| kind.name == other.name);
    let of_kind = KINDS.iter().filter(applies).flat_map(|kind| kind.keys);
    own.flat_map(|own| own.keys)
        .chain(of_kind)
        .copied()
        .collect()
}

/// Likewise for a plate after the first, which has its own chord and place, but no stream.
pub fn keys_of_named_plate(section: &str, kind: Option<&Kind>) -> Vec<&'static str> {
    let mut keys = keys_of(section, kind);
    keys.retain(|key| !STREAM_KEYS.contains(key));
    keys.extend(["chord", "x", "y"].iter().filter(|_| section == "motion"));
    keys
}

/// The sections that have `key`, as in "[viscous] or [inviscid]".
fn homes_of(key: &str) -> Option<String> {
    let homes = SECTIONS
        .iter()
        .filter(|section| keys_of(section.name, None).contains(&key));
    homes
        .map(|section| format!("[{}]", section.name))
        .reduce(|a, b| format!("{a} or {b}"))
}

fn check_key(section: &str, key: &str, kind: Option<&Kind>, is_named: bool) -> Result<(), String> {
    let valid = match is_named {
        true => keys_of_named_plate(section, kind),
        false => keys_of(section, kind),
    };
    if valid.contains(&key) || section == constants::SECTION.name {
        return Ok(());
    }
    let shown = excerpt(key);
    let is_incidence = ["alpha", "α", "aoa", "incidence", "angle_of_attack"]
        .iter()
        .any(|name| key.starts_with(name));
    Err(match (kind, homes_of(key)) {
        _ if is_named && STREAM_KEYS.contains(&key) => {
            format!(
                "all plates share one stream, so {shown} belongs with the first, not in [{section}]"
            )
        }
        _ if is_named && key == "chord" => {
            format!("a plate's {shown} belongs with its motion, not in [{section}]")
        }
        _ if section == "motion" && key == "chord" => {
            "the first plate's chord is the unit of length; \
             to give it in metres, `chord` belongs in [units]"
                .into()
        }
        (Some(kind), _) if is_incidence && valid.contains(&"angle") && kind.name != "pitch_up" => {
            format!(
                "unknown key {shown} in [motion]; there is `angle`, but its sign is the opposite: it is \
             anticlockwise, so 10° nose-up in a stream towards +x is `angle = -10`"
            )
        }
        _ if is_incidence && section == "motion" => format!(
            "unknown key {shown} in [motion]; a kind that has `angle`, such as fixed or formula, \
             measures it anticlockwise, so its sign is opposite to the incidence's if the left edge leads"
        ),
        (Some(kind), _) if keys_of(section, None).contains(&key) => format!(
            "{shown} does not apply to kind = {}, whose keys are {}",
            kind.name,
            kind.keys.join(", ")
        ),
        (_, Some(homes)) => format!("{shown} belongs in {homes}, not in [{section}]"),
        _ => format!(
            "unknown key {shown} in [{section}]; did you mean `{}`?",
            nearest(key, valid)
        ),
    })
}
