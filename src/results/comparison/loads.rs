//! The loads that can be compared, and the names by which people's tables give them.

use crate::case::ModelKind;
use crate::import::table::Heading;
use crate::import::units::Quantity::{self, Force, Moment, Power};
use crate::results::history::{History, Series};

#[derive(Debug, PartialEq)]
pub struct Load {
    /// Its column of forces.csv, but for the drag, which is minus the thrust.
    pub name: &'static str,
    pub quantity: Quantity,
    /// Its other names, and those of its coefficient, which is twice the load.
    spellings: &'static str,
    coefficients: &'static str,
}

const fn load(
    name: &'static str,
    quantity: Quantity,
    spellings: &'static str,
    coefficients: &'static str,
) -> Load {
    Load {
        name,
        quantity,
        spellings,
        coefficients,
    }
}

pub static LOADS: [Load; 11] = [
    load("normal_force", Force, "normal fn fnormal", "cn"),
    load("tangential_force", Force, "tangential", ""),
    load("moment", Moment, "pitchingmoment", "cm"),
    load("force_x", Force, "fx", "cx cfx"),
    load("force_y", Force, "fy", "cy cfy"),
    load("power", Power, "", ""),
    load("thrust", Force, "thrustforce", "ct"),
    load("lift", Force, "liftforce fl l", "cl"),
    load("drag", Force, "dragforce fd d", "cd"),
    load("pivot_moment", Moment, "", ""),
    load("input_power", Power, "", ""),
];
pub static NORMAL_FORCE: &Load = &LOADS[0];

/// What a heading says that its column holds.
#[derive(Clone, Copy)]
pub struct Meaning {
    pub model: Option<ModelKind>,
    pub load: &'static Load,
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
        // OpenFOAM's `Cl(f)` is a part of the lift.
        let is_whole = !is_coefficient || ["", "-", "1"].contains(&&*heading.unit);
        is_whole.then_some(Self {
            model,
            load,
            is_coefficient,
        })
    }

    /// The value of `--load`.
    pub fn parse(text: &str) -> Result<Self, String> {
        Self::of(&Heading::new(text)).ok_or_else(|| format!("the loads are {}", Load::names()))
    }
}

/// The load of this name, and whether the name is its coefficient's.
fn named(name: &str) -> Option<(&'static Load, bool)> {
    let is_in = |words: &str| words.split_whitespace().any(|word| word == name);
    LOADS.iter().find_map(|load| {
        let is_symbol = is_in(load.coefficients);
        (is_symbol || is_in(load.spellings) || name == load.name.replace('_', ""))
            .then_some((load, is_symbol))
    })
}

/// The one load that stands among other words, unless they make something else of it.
fn among_words(heading: &Heading) -> Option<(&'static Load, bool)> {
    const PLAIN_NAMES: &str = "lift drag thrust cl cd ct cn";
    const QUALIFIERS: &str = "std stdev sd sigma err error rms uncertainty min max upper lower ratio \
        slope pressure friction viscous front rear v volts voltage";
    let text = heading.text.to_lowercase();
    let words = text.split(|c: char| !c.is_alphabetic());
    let is_in = |list: &str, word: &str| list.split(' ').any(|known| known == word);
    let mut names = words
        .clone()
        .filter(|word| is_in(PLAIN_NAMES, word) && heading.name.contains(word));
    let first = names.next()?;
    let is_other = |word| named(word).map(|found| found.0) != named(first).map(|found| found.0);
    let is_qualified = words.clone().any(|word| is_in(QUALIFIERS, word));
    named(first).filter(|_| !is_qualified && !names.any(is_other))
}

impl Load {
    pub fn names() -> String {
        LOADS.each_ref().map(|load| load.name).join(", ")
    }

    pub fn words(&self) -> String {
        self.name.replace('_', " ")
    }
}

/// One side of a comparison.
#[derive(Clone, Debug)]
pub struct Labelled {
    /// The model that made it, if that is known.
    pub model: Option<ModelKind>,
    pub load: &'static Load,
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
