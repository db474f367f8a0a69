//! `[body]`: the plate's mass and mounting.

use super::section::Section;
use crate::body::{BodySettings, COORDINATES};
use crate::case::reader::Reader;
use crate::case::values::Parsed;
use crate::import::text::excerpt;

#[rustfmt::skip]
pub const SECTION: Section = Section::new("body", &[
    "free", "mass", "inertia", "mass_centre", "weight",
    "stiffness_x", "stiffness_y", "stiffness_angle",
    "damping_x", "damping_y", "damping_angle",
    "start_x", "start_y", "start_angle",
    "start_velocity_x", "start_velocity_y", "start_velocity_angle",
]);

/// A case with no key of this section resolves none.
pub fn read(reader: &mut Reader) -> Option<BodySettings> {
    let entries = &reader.document.entries;
    if !entries.iter().any(|entry| entry.name.starts_with("body.")) {
        return Some(BodySettings::default());
    }
    let free = reader.read("body.free", coordinates("none").ok(), coordinates);
    let is_free = free.as_ref().map_or([true; 3], |(_, free)| *free);
    let massless = (free.is_none() || is_free == [false; 3]).then_some(0.0);
    let mass = reader.number("body.mass", massless, 0.0..=1e9);
    let inertia = reader.number("body.inertia", mass.unwrap_or(0.0) / 12.0, 0.0..=1e9);
    let mass_centre = reader.number("body.mass_centre", 0.5, -100.0..=100.0);
    let weight = reader.number("body.weight", 0.0, -1e9..=1e9);
    let stiffness = each(reader, "stiffness", [0.0, 1e12], is_free);
    let damping = each(reader, "damping", [0.0, 1e12], is_free);
    let start = each(reader, "start", [-1e4, 1e4], is_free);
    let start_velocity = each(reader, "start_velocity", [-1e5, 1e5], is_free);

    let cause = "a free plate needs some mass";
    reader.require(mass? > 0.0 || is_free == [false; 3], "body.mass", cause)?;
    let in_radians = |[x, y, angle]: [f64; 3]| [x, y, angle.to_radians()];
    Some(BodySettings {
        free: free?.1,
        mass: mass?,
        inertia: inertia?,
        mass_centre: mass_centre?,
        weight: weight?,
        stiffness: stiffness?,
        damping: damping?,
        start: in_radians(start?),
        start_velocity: in_radians(start_velocity?),
        ..BodySettings::default()
    })
}

/// The keys `family_x`, `family_y` and `family_angle`, which count only for a free coordinate.
fn each(
    reader: &mut Reader,
    family: &str,
    [least, most]: [f64; 2],
    free: [bool; 3],
) -> Option<[f64; 3]> {
    let [x, y, angle] = [0, 1, 2].map(|i| {
        let (coordinate, name) = (COORDINATES[i], format!("body.{family}_{}", COORDINATES[i]));
        let value = reader.number(&name, 0.0, least..=most)?;
        if value != 0.0 && !free[i] {
            reader.warnings.push(format!(
                "{name} has no effect: {coordinate} follows [motion], as it is not in body.free"
            ));
        }
        Some(if free[i] { value } else { 0.0 })
    });
    Some([x?, y?, angle?])
}

fn coordinates(text: &str) -> Parsed<(String, [bool; 3])> {
    let (text, mut free) = (text.to_lowercase(), [false; 3]);
    let words = text.split([',', ' ', '\t', '+']);
    for word in words.filter(|word| !["", "none", "and"].contains(word)) {
        let index = COORDINATES.iter().position(|name| *name == word);
        let unknown = || format!("{} is not x, y, angle or none", excerpt(word));
        free[index.ok_or_else(unknown)?] = true;
    }
    let names: Vec<_> = (0..3)
        .filter(|&i| free[i])
        .map(|i| COORDINATES[i])
        .collect();
    match names.is_empty() {
        true => Ok(("none".into(), free)),
        false => Ok((names.join(" "), free)),
    }
}
