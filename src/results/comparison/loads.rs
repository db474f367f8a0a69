//! The loads that can be compared, and the names by which people's tables give them.

use crate::case::ModelKind;
use crate::import::table::{Heading, Vocabulary};
use crate::import::text::is_among;
use crate::import::units::Quantity;
use crate::results::columns::{self, ResultColumn};
use crate::results::history::{History, Series};

pub type Load = &'static ResultColumn;

pub const VOCABULARY: Vocabulary = Vocabulary {
    name_of: |heading| match Meaning::of(heading) {
        Some(meaning) => Some(meaning.load.name),
        None => (heading.name == "force").then_some("force"),
    },
    names: "normal_force tangential_force moment force_x force_y power thrust lift drag \
        pivot_moment input_power",
    option: "--columns",
    rate_option: "--rate",
};

pub fn all() -> impl Iterator<Item = Load> {
    VOCABULARY.names.split(' ').filter_map(columns::find)
}

/// What a heading says that its column holds.
#[derive(Clone, Copy)]
pub struct Meaning {
    pub model: Option<ModelKind>,
    pub load: Load,
    pub is_coefficient: bool,
}

impl Meaning {
    /// Reads `lift`, `C_L`, `Drag coefficient`, `viscous_moment`, `Measured lift`, `cd-wing` and
    /// the like.
    pub fn of(heading: &Heading) -> Option<Self> {
        let model = ModelKind::ALL
            .into_iter()
            .find(|kind| heading.name.starts_with(kind.name()));
        let name = &heading.name[model.map_or(0, |kind| kind.name().len())..];
        let endings = ["coefficient", "coeff", "coef"];
        let stem = endings.iter().find_map(|ending| name.strip_suffix(ending));
        let (load, is_symbol) = named(stem.unwrap_or(name)).or_else(|| among_words(heading))?;
        let is_coefficient = is_symbol || name.contains("coef");
        // OpenFOAM's `Cl(f)` is a part of the lift, and `lift_min` is not in minutes.
        let is_whole =
            heading.unit != "min" && (!is_coefficient || ["", "-", "1"].contains(&&*heading.unit));
        is_whole.then_some(Self {
            model,
            load,
            is_coefficient,
        })
    }

    /// The value of `--load`.
    pub fn parse(text: &str) -> Result<Self, String> {
        Self::of(&Heading::new(text))
            .ok_or_else(|| format!("the loads are {}", VOCABULARY.names.replace(' ', ", ")))
    }

    /// The load of a `name` in the vocabulary.
    pub fn named(name: &str) -> Self {
        Self::parse(name).expect("it is a load")
    }

    pub fn quantity(self) -> Quantity {
        self.load.quantity.expect("a load has a unit")
    }
}

/// The normal force.
impl Default for Meaning {
    fn default() -> Self {
        Self::named("normal_force")
    }
}

/// The load of this name, and whether the name is its coefficient's.
fn named(name: &str) -> Option<(Load, bool)> {
    all().find_map(|load| {
        let is_symbol = is_among(load.coefficients, name);
        (is_symbol || is_among(load.spellings, name) || name == load.name.replace('_', ""))
            .then_some((load, is_symbol))
    })
}

/// The one load that stands among other words, unless they make something else of it.
fn among_words(heading: &Heading) -> Option<(Load, bool)> {
    const PLAIN_NAMES: &str = "lift drag thrust moment fx fy cl cd ct cn cm cmz";
    /// Of a moment about another axis or point.
    const OTHER_MOMENTS: &str = "x y roll rolling yaw yawing bending hinge root inertia le te \
        leading trailing quarter ac c";
    const QUALIFIERS: &str = "std stdev sd sigma err error rms uncertainty min max upper lower ratio \
        slope pressure friction viscous front rear v volts voltage";
    let text = heading.text.to_lowercase();
    let words = text.split(|c: char| !c.is_alphabetic());
    let mut names = words
        .clone()
        .filter(|word| is_among(PLAIN_NAMES, word) && heading.name.contains(word));
    let first = names.next()?;
    let is_other = |word| named(word).map(|found| found.0) != named(first).map(|found| found.0);
    let is_qualified = words.clone().any(|word| is_among(QUALIFIERS, word));
    let (load, _) = named(first).filter(|_| !is_qualified && !names.any(is_other))?;
    let has = |list| words.clone().any(|word| is_among(list, word));
    match load.name {
        "moment" if has(OTHER_MOMENTS) => None,
        "moment" if has("pivot") => Some((named("pivotmoment")?.0, has(load.coefficients))),
        _ => Some((load, has(load.coefficients))),
    }
}

/// Whether a heading as it was written is that of some coefficient, known or not.
pub fn names_coefficient(text: &str) -> bool {
    let heading = Heading::new(text);
    let symbol = heading.name.strip_prefix('c').unwrap_or_default();
    let is_symbol = is_among(
        "l d t n s p a q m x y z fx fy fz mx my mz mroll myaw mpitch",
        symbol,
    );
    let is_known = Meaning::of(&heading).is_some_and(|meaning| meaning.is_coefficient);
    is_known || is_symbol || heading.name.contains("coef")
}

/// One side of a comparison.
#[derive(Clone, Debug)]
pub struct Labelled {
    /// The model that made it, if that is known.
    pub model: Option<ModelKind>,
    pub load: Load,
    /// It has a column for the load.
    pub history: History,
    /// Its file and column, and what was done to the numbers.
    pub origin: String,
}

impl Labelled {
    pub fn series(&self) -> Series {
        self.history.series(self.load.name).unwrap_or_default()
    }
}
