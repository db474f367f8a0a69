//! The keys of `kind = formula`.

use std::f64::consts::PI;

use crate::case::plan::{Plan, Tunnel};
use crate::case::reader::Reader;
use crate::case::values::{self, rounded};
use crate::motion::{Formula, Motion, is_in_name};

const DEGREE: f64 = PI / 180.0;
/// Each key that gives the angle, and its unit in radians.
const ANGLES: [(&str, f64); 3] = [
    ("motion.angle", DEGREE),
    ("motion.angle_deg", DEGREE),
    ("motion.angle_rad", 1.0),
];

pub fn read(reader: &mut Reader) -> Option<Plan> {
    let zero = || Some(("0".into(), Formula::steady(0.0)));
    let keys = [("motion.x", 1.0), ("motion.y", 1.0), angle_key(reader)];
    let [x, y, angle] = keys.map(|(name, _)| reader.evaluate(name, zero(), values::formula));
    let tunnel = Tunnel::read(reader, 0.0)?;
    let (x, y, (text, angle)) = (x?.1, y?.1, angle?);
    if keys[2] == ANGLES[0] {
        reader.warnings.extend(doubt_degrees(&text, &angle));
    }
    let pose = [x, y, angle];
    let formulas = keys
        .into_iter()
        .zip(pose.clone())
        .map(|((name, unit), formula)| (name.into(), formula, unit));
    Some(Plan {
        formulas: formulas.chain(tunnel.formulas).collect(),
        ..Plan::new(
            Motion::from_formulas(pose, keys[2].1, tunnel.pivot, tunnel.stream),
            None,
        )
    })
}

/// The one of [`ANGLES`] that is given. One on the command line replaces another in the file.
fn angle_key(reader: &mut Reader) -> (&'static str, f64) {
    let document = reader.document;
    let is_typed = ANGLES.iter().any(|(name, _)| document.is_overridden(name));
    let mut given = ANGLES.into_iter().filter(|(name, _)| {
        document.get(name).is_some() && document.is_overridden(name) == is_typed
    });
    let first = given.next().unwrap_or(ANGLES[0]);
    for (name, _) in given {
        reader.reject(name, &format!("{} gives the angle too; keep one", first.0));
    }
    first
}

/// An angle may be meant in radians if it stays small, or has π as a factor outside any function.
fn doubt_degrees(text: &str, angle: &Formula) -> Option<String> {
    let sizes = (0..=1000).map(|i| angle.at(f64::from(i) * 0.0997).re.abs());
    let largest = sizes.filter(|size| size.is_finite()).fold(0.0, f64::max);
    let is_whole = angle.constant().is_some_and(|value| value.fract() == 0.0);
    let reason = if largest > 0.0 && largest <= 1.001 * PI && !is_whole {
        format!("it never passes {}", rounded(largest, 3))
    } else if has_bare_pi(text) && angle.at(1.0).re.abs() <= 4.001 * PI {
        "it is a multiple of pi".into()
    } else {
        return None;
    };
    Some(format!(
        "motion.angle is read in degrees, but looks like radians, as {reason}; \
         write motion.angle_rad or motion.angle_deg to say which"
    ))
}

fn has_bare_pi(text: &str) -> bool {
    let (mut bare, mut in_function) = (String::new(), Vec::new());
    for c in text
        .to_lowercase()
        .replace('π', "pi")
        .chars()
        .filter(|c| *c != ' ')
    {
        match c {
            '(' => in_function.push(bare.ends_with(is_in_name)),
            ')' => drop(in_function.pop()),
            _ if !in_function.contains(&true) => bare.push(c),
            _ => {}
        }
    }
    let mut words = bare.split(|c| !is_in_name(c));
    words.any(|word| word == "pi") && !bare.contains("/pi") && !bare.contains("180")
}
