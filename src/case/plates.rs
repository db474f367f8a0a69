//! The plates of a case. Each `[motion.NAME]` and `[body.NAME]` is read as if it were `[motion]`
//! and `[body]` of a case of its own.

use super::document::{Document, Entry, Origin};
use super::names;
use super::plan::Plan;
use super::reader::Reader;
use super::sections::{bending, body, motion};
use crate::body::PlateSettings;
use crate::import::text::excerpt;
use crate::motion::{Drive, Motion, Stream};

pub const FIRST: &str = "first";
pub const MOST_PLATES: usize = 64;
const SECTIONS: [&str; 2] = ["motion", "body"];

/// The section, the plate and the key of a name such as `motion.rear.x`.
pub fn split(name: &str) -> Option<[&str; 3]> {
    let (section, rest) = name.split_once('.')?;
    let (plate, key) = rest.rsplit_once('.')?;
    SECTIONS.contains(&section).then_some([section, plate, key])
}

/// `name` without any plate's name in it.
pub fn general_name(name: &str) -> String {
    split(name).map_or(name.into(), |[section, _, key]| format!("{section}.{key}"))
}

/// What is wrong with the name of a plate that `earlier` ones come before.
pub fn check_name(name: &str, earlier: usize) -> Result<(), String> {
    if !(1..=64).contains(&name.len()) || !name.chars().all(|c| c.is_alphanumeric() || c == '_') {
        let name = excerpt(name);
        return Err(format!(
            "{name} cannot name a plate: use up to 64 letters, digits and `_`"
        ));
    }
    if name.eq_ignore_ascii_case("total") {
        return Err("`total` stands for all the plates together; choose another name".into());
    }
    match earlier + 1 < MOST_PLATES {
        true => Ok(()),
        false => Err(format!("a case is limited to {MOST_PLATES} plates")),
    }
}

/// The first plate's plan, extended to hold for them all, and each plate's drive.
pub fn read_drives(reader: &mut Reader) -> Option<(Plan, Vec<Drive>)> {
    let mut first = motion::read(reader);
    let stream =
        (first.as_ref()).map_or(Stream::steady([0.0; 2]), |plan| plan.motion.stream.clone());
    let mut drives = vec![first.as_ref().map(|plan| plan.motion.drive.clone())];
    for name in &reader.document.plate_names {
        let plan = within(reader, name, |own| {
            own.shared_stream = Some(stream.clone());
            motion::read(own)
        });
        drives.push(plan.as_ref().map(|plan| plan.motion.drive.clone()));
        if let Some((first, plan)) = first.as_mut().zip(plan) {
            if plan.last_time < first.last_time {
                (first.last_time, first.shortest_table) = (plan.last_time, name.clone());
            }
            first.duration = first.duration.map(|time| time.min(plan.last_time));
            first.tables.extend(plan.tables);
            first.period = first.period.filter(|&period| Some(period) == plan.period);
            let formulas = plan.formulas.into_iter();
            (first.formulas)
                .extend(formulas.map(|(key, formula, unit)| (named(&key, name), formula, unit)));
        }
    }
    first.zip(drives.into_iter().collect())
}

/// Each plate with its body. Without the `drives` there are none, but the keys are still checked.
pub fn read_bodies(
    reader: &mut Reader,
    drives: Option<&[Drive]>,
    end_time: f64,
) -> Option<Vec<PlateSettings>> {
    let refinement = bending::refinement(reader.document);
    let read = |reader: &mut Reader, index: usize, name: &str| {
        body::read(
            reader,
            name,
            drives.map(|drives| &drives[index]),
            end_time,
            refinement,
        )
    };
    let mut plates = vec![read(reader, 0, FIRST)];
    for (index, name) in (1..).zip(&reader.document.plate_names) {
        plates.push(within(reader, name, |own| read(own, index, name)));
    }
    plates.into_iter().collect()
}

/// A plate at rest, for the defaults of a case that has an error.
pub fn stand_in() -> PlateSettings {
    PlateSettings {
        name: FIRST.into(),
        drive: Motion::translation(0.0).drive,
        body: Default::default(),
    }
}

/// Has `read` see the keys of one `plate` alone, without its name, and then puts the name back.
fn within<T>(reader: &mut Reader, plate: &str, read: impl FnOnce(&mut Reader) -> T) -> T {
    let (whole, lower) = (reader.document, plate.to_lowercase());
    let own = (whole.entries.iter())
        .filter(|entry| split(&entry.name).is_some_and(|parts| parts[1] == lower));
    let document = Document {
        name: whole.name.clone(),
        folder: whole.folder.clone(),
        format: whole.format,
        stored_tables: whole.stored_tables.clone(),
        plate: Some(plate.into()),
        entries: Vec::from_iter(own.map(|entry| Entry {
            name: general_name(&entry.name),
            ..entry.clone()
        })),
        ..Document::default()
    };
    let mut own = Reader::new(&document);
    (own.constants, own.units) = (reader.constants.clone(), reader.units);
    let value = read(&mut own);
    for mut setting in own.settings {
        setting.name = named(&setting.name, plate);
        reader.settings.push(setting);
    }
    let rename = |(origin, text): (Origin, String)| (origin, named(&text, plate));
    reader.problems.extend(own.problems.into_iter().map(rename));
    reader
        .warnings
        .extend(own.warnings.iter().map(|text| named(text, plate)));
    value
}

/// `text` with the name of a `plate` put into each of its sections and keys.
pub fn named(text: &str, plate: &str) -> String {
    if plate == FIRST {
        return text.into();
    }
    let plate = plate.to_lowercase();
    SECTIONS.iter().fold(text.into(), |text: String, section| {
        let (keys, start) = (
            names::keys_of_named_plate(section, None),
            format!("{section}."),
        );
        let mut parts = text.split(&start);
        let first = parts.next().unwrap_or_default().to_string();
        let text = parts.fold(first, |text, rest| {
            let word = rest
                .split(|c: char| !c.is_alphanumeric() && c != '_')
                .next();
            match word.is_some_and(|word| keys.contains(&word)) {
                true => format!("{text}{start}{plate}.{rest}"),
                false => format!("{text}{start}{rest}"),
            }
        });
        text.replace(&format!("[{section}]"), &format!("[{section}.{plate}]"))
    })
}
