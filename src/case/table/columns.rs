//! What each column of a table holds, from a header or from `motion.columns`.

use crate::case::text::{excerpt, nearest};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Column {
    Time,
    X,
    Y,
    Angle(Unit),
    /// Nose-up incidence: minus the angle.
    Alpha(Unit),
    Speed,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Unit {
    /// Degrees, though the heading does not say so.
    Unstated,
    Degrees,
    Radians,
}

/// What each cell of a row holds; `None` for a cell to skip.
pub type Layout = Vec<Option<Column>>;

const NAMES: [&str; 8] = [
    "time",
    "x",
    "y",
    "angle",
    "angle_rad",
    "alpha",
    "speed",
    "_",
];
/// Units that are no more than a label when a table is already in chords and convective times.
const PLAIN_UNITS: [&str; 14] = [
    "", "-", "1", "s", "sec", "seconds", "m", "c", "l", "chord", "chords", "m/s", "u", "*",
];
const SCALED_UNITS: [&str; 20] = [
    "ms", "us", "µs", "min", "mm", "cm", "km", "in", "ft", "mm/s", "cm/s", "in/s", "ft/s", "km/h",
    "kph", "mph", "kn", "kt", "knot", "knots",
];

/// What a physical unit measures, if it is a known one.
fn dimension(unit: &str) -> Option<&'static str> {
    let simple = |unit: &str| match unit {
        "s" | "sec" | "seconds" | "ms" | "us" | "µs" | "min" | "h" => Some("a time"),
        "m" | "mm" | "cm" | "km" | "in" | "ft" => Some("a length"),
        "kph" | "mph" | "kn" | "kt" | "knot" | "knots" => Some("a speed"),
        "deg" | "degs" | "degree" | "degrees" | "°" | "º" | "rad" | "rads" | "radian"
        | "radians" | "rev" => Some("an angle"),
        "rpm" | "rps" | "hz" => Some("a rate of turning"),
        "n" => Some("a force"),
        _ => None,
    };
    let Some((above, below)) = unit.split_once('/') else {
        return simple(unit);
    };
    match (simple(above), simple(below)) {
        (Some("a length"), Some("a time")) => Some("a speed"),
        (_, Some("a time")) if ["c", "l", "chord", "chords"].contains(&above) => Some("a speed"),
        (_, Some("a time")) => Some("a rate of turning"),
        _ if ["s2", "s^2", "s²"].contains(&below) => Some("an acceleration"),
        _ => None,
    }
}

impl Column {
    /// The heading in a clean table.
    pub fn name(self) -> &'static str {
        match self {
            Self::Time => "time",
            Self::X => "x",
            Self::Y => "y",
            Self::Angle(Unit::Radians) => "angle_rad",
            Self::Angle(_) => "angle_deg",
            Self::Alpha(Unit::Radians) => "alpha_rad",
            Self::Alpha(_) => "alpha_deg",
            Self::Speed => "speed",
        }
    }

    /// The heading without its unit.
    pub fn word(self) -> &'static str {
        self.name().split('_').next().unwrap_or_default()
    }

    /// The column without its unit or sign: no two of a table may share one.
    pub fn quantity(self) -> &'static str {
        self.unit().map_or(self.name(), |_| "angle")
    }

    fn dimension(self) -> &'static str {
        match self {
            Self::Time => "a time",
            Self::X | Self::Y => "a length",
            Self::Angle(_) | Self::Alpha(_) => "an angle",
            Self::Speed => "a speed",
        }
    }

    pub fn unit(self) -> Option<Unit> {
        match self {
            Self::Angle(unit) | Self::Alpha(unit) => Some(unit),
            _ => None,
        }
    }

    /// Reads `Time (s)`, `angle [deg]`, `alpha_rad`, `y/c` and the like.
    pub fn from_heading(heading: &str) -> Option<Self> {
        let Heading {
            name,
            unit,
            bracketed,
        } = Heading::new(heading);
        let unit = unit.as_str();
        let angular = match unit {
            "" => Some(Unit::Unstated),
            "deg" | "degs" | "degree" | "degrees" | "°" | "º" => Some(Unit::Degrees),
            "rad" | "rads" | "radian" | "radians" => Some(Unit::Radians),
            _ => None,
        };
        // `x_dot` and `y error` are other quantities.
        let is_unit = bracketed || PLAIN_UNITS.contains(&unit) || SCALED_UNITS.contains(&unit);
        let is_length = is_unit && !unit.contains("/s");
        match name.as_str() {
            "time" | "t" if is_unit => Some(Self::Time),
            "x" if is_length => Some(Self::X),
            "y" if is_length => Some(Self::Y),
            "speed" if is_unit => Some(Self::Speed),
            "angle" | "beta" | "β" => angular.map(Self::Angle),
            "alpha" | "aoa" | "α" => angular.map(Self::Alpha),
            _ => None,
        }
    }
}

/// A heading's first word and the rest, in lower case.
struct Heading {
    name: String,
    unit: String,
    bracketed: bool,
}

impl Heading {
    fn new(heading: &str) -> Self {
        let heading = heading.trim().to_lowercase();
        let (name, rest) = heading.split_at(
            heading
                .find(|c: char| !c.is_alphabetic())
                .unwrap_or(heading.len()),
        );
        let rest = rest.trim_start_matches([' ', '\u{a0}', '_', '/', ',']);
        let rest = rest.strip_prefix("in ").unwrap_or(rest);
        Self {
            name: name.into(),
            unit: rest.trim_matches(['(', ')', '[', ']', ' ', '.']).into(),
            bracketed: rest.starts_with(['(', '[']),
        }
    }
}

/// The value of `motion.columns`.
pub fn parse_list(text: &str) -> Result<Layout, String> {
    let words = text.split(|c: char| c == ',' || c.is_whitespace());
    let layout =
        words
            .filter(|word| !word.is_empty())
            .map(|word| match Column::from_heading(word) {
                None if word != "_" => Err(format!(
                    "unknown column {}; did you mean `{}`? The choices are {}",
                    excerpt(word),
                    nearest(&word.to_lowercase(), NAMES),
                    NAMES.join(", ")
                )),
                column => Ok(column),
            });
    check(layout.collect::<Result<_, _>>()?)
}

/// Whether some cells name the time and at least one thing more.
pub fn is_header(headings: &[String]) -> bool {
    let known: Vec<_> = headings
        .iter()
        .filter_map(|text| Column::from_heading(text))
        .collect();
    known.len() > 1 && known.contains(&Column::Time)
}

/// The layout that a header gives. Unknown columns are skipped, unless they may be the motion's.
pub fn parse_header(headings: &[String], warnings: &mut Vec<String>) -> Result<Layout, String> {
    let layout = check(
        headings
            .iter()
            .map(|text| Column::from_heading(text))
            .collect(),
    )?;
    let mut skipped = Vec::new();
    for (heading, column) in headings
        .iter()
        .zip(&layout)
        .filter(|(text, _)| !text.is_empty())
    {
        let shown = excerpt(heading);
        let is_absent =
            |quantity: &&str| !layout.iter().flatten().any(|c| c.quantity() == *quantity);
        if let Some(column) = column {
            let (unit, wanted) = (Heading::new(heading).unit, column.dimension());
            if let Some(found) = dimension(&unit).filter(|&found| found != wanted) {
                return Err(format!(
                    "the column {shown} has the unit of {found}, but `{}` is {wanted}. \
                     Rename it, or set motion.columns, in which `_` skips one",
                    column.word()
                ));
            }
            if SCALED_UNITS.contains(&unit.as_str()) {
                warnings.push(format!(
                    "the column {shown} is not converted: lengths are in chords, times in chords travelled at unit speed"
                ));
            }
        } else if let Some(quantity) = resemblance(heading).filter(is_absent) {
            return Err(format!(
                "the column {shown} may be the {quantity}, but its sign or unit is unclear. \
                 Rename it, or set motion.columns from {} (which skips one)",
                NAMES.join(", ")
            ));
        } else if heading != "_" {
            skipped.push(shown);
        }
    }
    if !skipped.is_empty() {
        warnings.push(format!("columns not used: {}", skipped.join(", ")));
    }
    Ok(layout)
}

/// The quantity that an unknown heading might be meant for.
fn resemblance(heading: &str) -> Option<&'static str> {
    const HINTS: [(&str, &[&str]); 4] = [
        (
            "angle",
            &[
                "angle",
                "alpha",
                "beta",
                "theta",
                "θ",
                "phi",
                "pitch",
                "incidence",
                "rotation",
            ],
        ),
        ("y", &["heave", "plunge", "h", "y", "z"]),
        ("x", &["surge", "x"]),
        ("speed", &["speed", "velocity", "stream", "u"]),
    ];
    let heading = heading.to_lowercase();
    let name = heading.split(['(', '[']).next().unwrap_or_default();
    let words: Vec<_> = name.split(|c: char| !c.is_alphabetic()).take(8).collect();
    let is_like = |hint: &&str| match hint.len() {
        1 => words[0] == *hint,
        2..=4 => words.contains(hint),
        _ => words
            .iter()
            .any(|word| word.len() < 20 && strsim::damerau_levenshtein(word, hint) <= 1),
    };
    let found = HINTS.iter().find(|(_, hints)| hints.iter().any(is_like));
    found.map(|(quantity, _)| *quantity)
}

fn check(layout: Layout) -> Result<Layout, String> {
    let mut quantities: Vec<_> = layout
        .iter()
        .flatten()
        .map(|column| column.quantity())
        .collect();
    quantities.sort_unstable();
    if let Some(pair) = quantities.windows(2).find(|pair| pair[0] == pair[1]) {
        return Err(format!(
            "two columns give the {}; in motion.columns, `_` skips one",
            pair[0]
        ));
    }
    if !quantities.contains(&"time") || quantities.len() < 2 {
        return Err(
            "a table needs `time`, and at least one of x, y, angle, alpha and speed".into(),
        );
    }
    Ok(layout)
}
