//! What each column of a motion's table holds, from its header or from `motion.columns`.

use crate::import::table::{Heading, Table, split_list};
use crate::import::text::nearest;
use crate::import::units::{Quantity, Unit};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Column {
    Time,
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
const CHOICES: &str =
    "time, x, y, angle, angle_rad, alpha, speed, x_left, y_left, x_right, y_right, _";

/// A column that is used.
pub struct Source {
    pub place: usize,
    pub column: Column,
    /// It has the unit.
    pub heading: Heading,
    pub sign: f64,
}

impl Column {
    /// The heading in a clean table.
    pub fn name(self) -> &'static str {
        match self {
            Self::Time => "time",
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

    pub fn quantity(self) -> Quantity {
        match self {
            Self::Time => Quantity::Time,
            Self::X | Self::Y | Self::Edge(_) => Quantity::Length,
            Self::Angle(_) | Self::Alpha(_) => Quantity::Angle,
            Self::Speed => Quantity::Speed,
        }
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
            _ if heading.is_time() => Some(Self::Time),
            "x" if is_length => Some(Self::X),
            "y" if is_length => Some(Self::Y),
            "speed" => Some(Self::Speed),
            "angle" | "beta" | "β" => angular.map(Self::Angle),
            "alpha" | "aoa" | "α" => angular.map(Self::Alpha),
            _ => (EDGES.iter().position(|(_, names)| heading.is_one_of(names))).map(Self::Edge),
        }
    }
}

/// The value of `motion.columns`: a heading and a sign for each column.
pub fn parse_list(text: &str) -> Result<Vec<(Heading, f64)>, String> {
    let list = split_list(text);
    let mut columns = Vec::new();
    for (heading, _) in list.iter().filter(|(heading, _)| heading.text != "_") {
        columns.push(Column::from_heading(heading).ok_or_else(|| {
            let nearest = nearest(&heading.name, CHOICES.split(", "));
            format!("unknown column {heading}; did you mean `{nearest}`? The choices are {CHOICES}")
        })?);
    }
    check(columns.into_iter()).map(|()| list)
}

/// The columns that a `list` names. One that gives no unit has that of its heading in the file.
pub fn listed(
    list: &[(Heading, f64)],
    headings: &[Heading],
    doubts: &mut Vec<String>,
) -> Result<Vec<Source>, String> {
    let mut sources = Vec::new();
    for (place, (given, sign)) in list
        .iter()
        .enumerate()
        .filter(|(_, item)| item.0.text != "_")
    {
        let own = headings.get(place);
        let heading = given.clone().with_unit_of(own);
        let column = Column::from_heading(&heading).ok_or_else(|| {
            format!(
                "the unit of the column {heading} does not suit {given}; give one in motion.columns"
            )
        })?;
        let differs = |own: &&Heading| {
            let other_unit = !own.unit.is_empty()
                && Unit::parse(&own.unit, column.quantity()).is_some_and(|unit| {
                    Some(unit) != Unit::parse(&heading.unit, column.quantity())
                });
            other_unit
                || Column::from_heading(own).is_some_and(|named| named.word() != column.word())
        };
        if let Some(own) = own.filter(differs) {
            doubts.push(format!(
                "motion.columns reads the column headed {own} as {given}"
            ));
        }
        sources.push(Source {
            place,
            column,
            heading,
            sign: *sign,
        });
    }
    Ok(sources)
}

/// The columns that the header names. Unknown ones are skipped, unless they may be the motion's.
pub fn headed(table: &Table, doubts: &mut Vec<String>) -> Result<Vec<Source>, String> {
    let time = table.time_column();
    let (mut sources, mut unknown) = (Vec::new(), Vec::new());
    for (place, heading) in table.headings.iter().cloned().enumerate() {
        match Column::from_heading(&heading).filter(|&c| c != Column::Time || time == Some(place)) {
            Some(column) => sources.push(Source {
                place,
                column,
                heading,
                sign: 1.0,
            }),
            None if heading.text.is_empty() || heading.text == "_" => {}
            None => unknown.push((place, heading)),
        }
    }
    let is_absent = |coordinate: &&str| {
        let gives = |column: Column| {
            column.coordinate() == *coordinate
                || (matches!(column, Column::Edge(_)) && *coordinate != "speed")
        };
        !sources.iter().any(|source| gives(source.column))
    };
    for (_, heading) in &unknown {
        if let Some(coordinate) = resemblance(heading).filter(is_absent) {
            return Err(format!(
                "the column {heading} may be the {coordinate}, but its sign or unit is unclear. \
                 Rename it, or set motion.columns from {CHOICES} (which skips one)"
            ));
        }
    }
    if time.is_none() || sources.len() < 2 {
        return Err(
            "no header has a heading for each column, with `time` and one of x, y, angle, alpha and speed; \
                    say what the columns hold, as in `columns = time, y, angle`"
                .into(),
        );
    }
    check(sources.iter().map(|source| source.column))?;
    unknown.retain(|(place, _)| !table.is_idle(*place));
    if !unknown.is_empty() {
        let names: Vec<_> = unknown.iter().map(|(_, name)| name.to_string()).collect();
        doubts.push(format!("columns not used: {}", names.join(", ")));
    }
    Ok(sources)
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

fn check(columns: impl Iterator<Item = Column>) -> Result<(), String> {
    let mut names: Vec<_> = columns.map(Column::coordinate).collect();
    names.sort_unstable();
    if let Some(pair) = names.windows(2).find(|pair| pair[0] == pair[1]) {
        return Err(format!(
            "two columns give the {}; in motion.columns, `_` skips one",
            pair[0]
        ));
    }
    if !names.contains(&"time") || names.len() < 2 {
        return Err(
            "a table needs `time`, and at least one of x, y, angle, alpha and speed".into(),
        );
    }
    let edges = EDGES
        .iter()
        .filter(|(name, _)| names.contains(name))
        .count();
    let has_pivot = ["x", "y", "angle"].iter().any(|name| names.contains(name));
    if edges > 0 && (edges < EDGES.len() || has_pivot) {
        return Err(
            "a table of the edges needs all of x_left, y_left, x_right and y_right, and has \
                    no x, y or angle; in motion.columns, `_` skips a column"
                .into(),
        );
    }
    Ok(())
}
