//! The names that a case file may use, and what to say of any other.

use super::kinds::{KINDS, Kind};
use super::text::{excerpt, nearest};

/// Each section's keys. Those of `[motion]` go on with its kind's.
pub const SECTIONS: [(&str, &[&str]); 7] = [
    ("run", &["model", "end_time"]),
    ("motion", &["kind"]),
    (
        "viscous",
        &[
            "reynolds",
            "resolution",
            "plate_cells",
            "dt",
            "domain",
            "sponge_radius",
            "filter",
            "tolerance",
            "max_iterations",
        ],
    ),
    (
        "inviscid",
        &[
            "delta",
            "dt",
            "plate_nodes",
            "shedding",
            "summation_tolerance",
        ],
    ),
    ("output", &["snapshots"]),
    ("checkpoint", &["interval", "wall_interval", "keep"]),
    ("sweep", &["together"]),
];

pub fn check_section(section: &str) -> Result<(), String> {
    let names = SECTIONS.map(|(name, _)| name);
    if names.contains(&section) {
        return Ok(());
    }
    let (section, nearest) = (excerpt(section), nearest(section, names));
    Err(format!(
        "unknown section {section}; did you mean [{nearest}]?"
    ))
}

/// A section's keys for a `kind` of motion, or for every kind if that is not known.
pub fn keys_of(section: &str, kind: Option<&Kind>) -> Vec<&'static str> {
    let own = SECTIONS.iter().filter(|(name, _)| *name == section);
    let applies =
        |other: &&Kind| section == "motion" && kind.is_none_or(|kind| kind.name == other.name);
    let of_kind = KINDS.iter().filter(applies).flat_map(|kind| kind.keys);
    own.flat_map(|(_, keys)| *keys)
        .chain(of_kind)
        .copied()
        .collect()
}

/// The sections that have `key`, as in "[viscous] or [inviscid]".
pub fn homes_of(key: &str) -> Option<String> {
    let homes = SECTIONS
        .iter()
        .filter(|(name, _)| keys_of(name, None).contains(&key));
    homes
        .map(|(name, _)| format!("[{name}]"))
        .reduce(|a, b| format!("{a} or {b}"))
}

pub fn check_key(section: &str, key: &str, kind: Option<&Kind>) -> Result<(), String> {
    let valid = keys_of(section, kind);
    if valid.contains(&key) {
        return Ok(());
    }
    let shown = excerpt(key);
    Err(match (kind, homes_of(key)) {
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
