//! What each column of a motion's table holds, from its header or from `motion.columns`.

use crate::import::table::{Heading, Table, TableColumn, TimeSource, Vocabulary, list_some};
use crate::import::units::{Quantity, Unit};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Column {
    X,
    Y,
    Angle(AngleUnit),
    /// Nose-up incidence: minus the angle.
    Alpha(AngleUnit),
    Speed,
    /// One of [`EDGES`].
    Edge(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum AngleUnit {
    /// Degrees, though the heading does not say so.
    Unstated,
    Degrees,
    Radians,
}

/// Each edge coordinate's name, and its spellings. The left edge is taken to lead.
const EDGES: [(&str, &str); 4] = [
    ("x_left", "xleft leftx xle lex xleading leadingx"),
    ("y_left", "yleft lefty yle ley yleading leadingy"),
    ("x_right", "xright rightx xte tex xtrailing trailingx"),
    ("y_right", "yright righty yte tey ytrailing trailingy"),
];

pub const VOCABULARY: Vocabulary = Vocabulary {
    name_of: |heading| Column::from_heading(heading).map(Column::word),
    names: "x y angle angle_rad alpha speed x_left y_left x_right y_right",
    option: "motion.columns",
    rate_option: "motion.rate",
};

type Sources = Vec<(Column, TableColumn)>;

impl Column {
    /// The heading in a clean table.
    pub fn name(self) -> &'static str {
        match self {
            Self::X => "x",
            Self::Y => "y",
            Self::Angle(AngleUnit::Radians) => "angle_rad",
            Self::Angle(_) => "angle_deg",
            Self::Alpha(AngleUnit::Radians) => "alpha_rad",
            Self::Alpha(_) => "alpha_deg",
            Self::Speed => "speed",
            Self::Edge(index) => EDGES[index].0,
        }
    }

    /// The heading without its unit.
    pub fn word(self) -> &'static str {
        self.name()
            .trim_end_matches("_rad")
            .trim_end_matches("_deg")
    }

    /// The column without its unit or sign: no two of a table may share one.
    pub fn coordinate(self) -> &'static str {
        self.angle_unit().map_or(self.name(), |_| "angle")
    }

    pub fn angle_unit(self) -> Option<AngleUnit> {
        match self {
            Self::Angle(unit) | Self::Alpha(unit) => Some(unit),
            _ => None,
        }
    }

    /// How far an edge moves for each chord or radian.
    pub fn lever(self) -> f64 {
        self.angle_unit().map_or(1.0, |_| 0.5)
    }

    pub fn from_heading(heading: &Heading) -> Option<Self> {
        let angular = match Unit::parse(&heading.unit, Quantity::Angle) {
            None => ["", "-"]
                .contains(&&*heading.unit)
                .then_some(AngleUnit::Unstated),
            Some(unit) if unit.size == 1.0 && unit.quantity == Quantity::Angle => {
                Some(AngleUnit::Radians)
            }
            Some(unit) => (unit.size == 1_f64.to_radians()).then_some(AngleUnit::Degrees),
        };
        // `y (m/s)` is another quantity than `y (m)`.
        let is_length = !heading.unit.contains("/s");
        match heading.name.as_str() {
            "x" if is_length => Some(Self::X),
            "y" if is_length => Some(Self::Y),
            "speed" => Some(Self::Speed),
            "angle" | "beta" | "β" => angular.map(Self::Angle),
            "alpha" | "aoa" | "α" => angular.map(Self::Alpha),
            _ => (EDGES.iter().position(|(_, names)| heading.is_one_of(names))).map(Self::Edge),
        }
    }
}

/// The time and the coordinates, by a `list` or else by the header, whose unknown columns are
/// skipped unless they may be the motion's.
pub fn pick(
    table: &Table,
    list: Option<&str>,
    warnings: &mut Vec<String>,
) -> Result<(TimeSource, Sources), String> {
    let (time, others) = table.select(list, warnings)?;
    let (mut sources, mut unknown, choices) = (Vec::new(), Vec::new(), VOCABULARY.choices());
    for source in others {
        match Column::from_heading(&source.heading) {
            Some(column) => sources.push((column, source)),
            None if list.is_some() => {
                let shown = source.describe();
                return Err(format!(
                    "the name or unit of the {shown} does not suit a motion; in motion.columns, give its unit and name it from {choices}"
                ));
            }
            None if ["", "_"].contains(&&*source.heading.text) => {}
            None => unknown.push(source),
        }
    }
    sources.sort_by_key(|source| source.0);
    let names: Vec<_> = sources.iter().map(|source| source.0.coordinate()).collect();
    if let Some(pair) = names.windows(2).find(|pair| pair[0] == pair[1]) {
        return Err(format!(
            "two columns give the {}; in motion.columns, `_` skips one",
            pair[0]
        ));
    }
    let edges = EDGES.iter().filter(|edge| names.contains(&edge.0)).count();
    let is_absent = |name: &&str| !names.contains(name) && (edges == 0 || *name == "speed");
    for TableColumn { heading, .. } in &unknown {
        if let Some(coordinate) = resemblance(heading).filter(is_absent) {
            return Err(format!(
                "the column {heading} may be the {coordinate}, but its sign or unit is unclear. \
                 Rename it, or set motion.columns from {choices}"
            ));
        }
    }
    let time = time.filter(|_| !names.is_empty()).ok_or(match list {
        Some(_) => "a table needs `time` or motion.rate, and at least one of x, y, angle, alpha and speed",
        None => "no header has a heading for each column, with `time` and one of x, y, angle, alpha and speed; \
                 say what the columns hold, as in `columns = time, y, angle`. A table that counts \
                 frames, or has no time, needs motion.rate",
    })?;
    let has_pivot = ["x", "y", "angle"].iter().any(|name| names.contains(name));
    if edges > 0 && (edges < EDGES.len() || has_pivot) {
        return Err(
            "a table of the edges needs all of x_left, y_left, x_right and y_right, and has \
                    no x, y or angle; in motion.columns, `_` skips a column"
                .into(),
        );
    }
    if !unknown.is_empty() {
        let have_numbers = table.have_numbers();
        unknown.retain(|source| have_numbers[source.place]);
    }
    if !unknown.is_empty() {
        let names = list_some(&Vec::from_iter(
            unknown.iter().map(|source| &source.heading),
        ));
        warnings.push(format!(
            "columns not used: {names}; the time is from {}",
            time.describe()
        ));
    }
    Ok((time, sources))
}

/// The coordinate that an unknown heading might be meant for.
fn resemblance(heading: &Heading) -> Option<&'static str> {
    const HINTS: [(&str, &str); 4] = [
        (
            "angle",
            "angle alpha beta theta θ phi pitch incidence rotation",
        ),
        ("y", "heave plunge h y z"),
        ("x", "surge x"),
        ("speed", "speed velocity stream u"),
    ];
    let text = heading.text.to_lowercase();
    let name = text.split(['(', '[']).next().unwrap_or_default();
    let words: Vec<_> = name.split(|c: char| !c.is_alphabetic()).take(8).collect();
    let is_like = |hint: &str| match hint.len() {
        1 => words[0] == hint && !heading.is_time(),
        2..=4 => words.contains(&hint),
        _ => (words.iter())
            .any(|word| word.len() < 20 && strsim::damerau_levenshtein(word, hint) <= 1),
    };
    let found = HINTS
        .iter()
        .find(|(_, hints)| hints.split(' ').any(is_like));
    found.map(|(coordinate, _)| *coordinate)
}
