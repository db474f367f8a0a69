//! `[body]`: the plate's mass and mounting.

use super::bending;
use super::section::{Added, Section};
use crate::body::{BodySettings, COORDINATES, PlateSettings};
use crate::case::document::Origin;
use crate::case::plates;
use crate::case::reader::Reader;
use crate::case::values::{Parsed, rounded};
use crate::import::text::excerpt;
use crate::import::units::Quantity::{self, *};
use crate::motion::Drive;

#[rustfmt::skip]
pub const SECTION: Section = Section {
    name: "body",
    keys: &[
        "free", "mass", "inertia", "mass_centre", "weight",
        "stiffness_x", "stiffness_y", "stiffness_angle",
        "damping_x", "damping_y", "damping_angle",
        "start_x", "start_y", "start_angle",
        "start_velocity_x", "start_velocity_y", "start_velocity_angle",
        "bending", "bending_damping", "start_bend", "modes", "spectral_radius",
    ],
    inherited: &["modes"],
    added: &[Added { key: "spectral_radius", format: 3, before: |_| "0".into() }],
};

/// The plate that has this `drive`. A straight one with no key of this section resolves none.
pub fn read(
    reader: &mut Reader,
    name: &str,
    drive: Option<&Drive>,
    end_time: f64,
    refinement: f64,
) -> Option<PlateSettings> {
    // After an error in [motion], these keys are still checked.
    let mut plate = PlateSettings {
        name: name.into(),
        ..plates::stand_in()
    };
    plate.drive = drive.cloned().unwrap_or(plate.drive);
    let mut given =
        (reader.document.entries.iter()).filter(|entry| entry.origin != Origin::Inherited);
    let is_own = |name: &str| {
        name.strip_prefix("body.")
            .is_some_and(|key| !key.contains('.'))
    };
    if given.any(|entry| is_own(&entry.name)) || plate.drive.curvature.is_some() {
        plate.body = settings(reader, &plate.drive)?;
        plate.body.modes = bending::modes(reader, &plate, end_time, refinement)?;
        let usual = rounded(plate.usual_spectral_radius(), 2).parse().ok();
        plate.body.spectral_radius = reader.number("body.spectral_radius", usual, 0.0..=0.95)?;
    }
    drive.and(Some(plate))
}

fn settings(reader: &mut Reader, drive: &Drive) -> Option<BodySettings> {
    let free = reader.read("body.free", coordinates("none").ok(), coordinates);
    let is_free = free.as_ref().map_or([true; 3], |(_, free)| *free);
    let bends = bending::is_given(reader.document);
    let is_moved = bends || is_free != [false; 3];
    let massless = (free.is_none() || !is_moved).then_some(0.0);
    let masses = [(Mass, 1.0), (MassPerArea, drive.chord)];
    let mass = reader.measure_any("body.mass", massless, 0.0..=1e9, &masses);
    let even = mass.unwrap_or(0.0) * drive.chord.powi(2) / 12.0;
    let [inertia, mass_centre] = match bends || drive.curvature.is_some() {
        true => {
            let cause = "the mass of a plate that is not straight is spread evenly";
            reader.pass_over(&["body.inertia", "body.mass_centre"], cause);
            [Some(even), Some(0.5)]
        }
        false => [
            reader.measure("body.inertia", even, 0.0..=1e9, Inertia),
            reader.measure_any(
                "body.mass_centre",
                0.5,
                -100.0..=100.0,
                &[(Length, 1.0 / drive.chord)],
            ),
        ],
    };
    let weight = reader.measure("body.weight", 0.0, -1e9..=1e9, Force);
    let mut read = |family, quantities, range| each(reader, family, quantities, range, is_free);
    let stiffness = read("stiffness", [Stiffness, TorsionalStiffness], [0.0, 1e12]);
    let damping = read("damping", [Damping, TorsionalDamping], [0.0, 1e12]);
    let start = read("start", [Length, Angle], [-1e4, 1e4]);
    let start_velocity = read("start_velocity", [Speed, Turning], [-1e5, 1e5]);
    let bending = bending::read(reader);

    let cause = "a plate that is free or bends needs some mass";
    reader.require(mass? > 0.0 || !is_moved, "body.mass", cause)?;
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
        bending: bending?,
        ..BodySettings::default()
    })
}

/// The keys `family_x`, `family_y` and `family_angle`, which count only for a free coordinate.
fn each(
    reader: &mut Reader,
    family: &str,
    [linear, angular]: [Quantity; 2],
    [least, most]: [f64; 2],
    free: [bool; 3],
) -> Option<[f64; 3]> {
    let [x, y, angle] = [0, 1, 2].map(|i| {
        let (coordinate, name) = (COORDINATES[i], format!("body.{family}_{}", COORDINATES[i]));
        let value = reader.measure(&name, 0.0, least..=most, [linear, linear, angular][i])?;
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
