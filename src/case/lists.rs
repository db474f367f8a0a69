//! Lists of values, as a sweep is given them → a case for every combination.

use std::collections::HashSet;
use std::path::Path;

use super::document::{Document, Entry, Origin};
use super::plates;
use super::resolve::resolve;
use super::resolved::ResolvedCase;
use super::restart;
use super::settings::Case;
use super::values::{self, Spell};
use crate::error::Result;
use crate::import::text::excerpt;
use crate::import::units::{Quantity, Unit};

const TOGETHER: &str = "sweep.together";
const MOST_COMBINATIONS: usize = 10_000;

/// One value from each list.
pub struct Combination {
    /// Each key that has a list, and the value taken from it.
    pub choices: Vec<(String, String)>,
    document: Document,
}

impl Combination {
    /// The case, by the rules of a restart if it continues a `stored` one.
    pub fn case(&self, stored: Option<&ResolvedCase>) -> Result<Case> {
        match stored {
            Some(stored) => restart::resume_document(stored, &self.document),
            None => resolve(&self.document),
        }
    }
}

struct List<'a> {
    name: &'a str,
    values: Vec<String>,
}

/// The combinations of the lists in a case file and its overrides, the last list varying fastest.
pub fn load_combinations(path: &Path, overrides: &[String]) -> Result<Vec<Combination>> {
    let document = Document::read(path, overrides)?;
    let axes = axes(&document).map_err(|problem| document.error(vec![problem]))?;
    let length = |axis: &Vec<List>| axis[0].values.len();
    let count = axes.iter().map(length).fold(1, usize::saturating_mul);
    if count > MOST_COMBINATIONS {
        let cause = format!("the lists give more than the limit of {MOST_COMBINATIONS} runs");
        return Err(document.error(vec![(Origin::File, cause)]));
    }
    if let Some(cause) = axes.iter().find_map(|axis| repetition(axis)) {
        return Err(document.error(vec![(Origin::File, cause)]));
    }
    let combination = |index: usize| {
        let (mut choices, mut chosen, mut stride) = (Vec::new(), document.clone(), count);
        for axis in &axes {
            stride /= length(axis);
            for list in axis {
                let value = &list.values[index / stride % length(axis)];
                choices.push((list.name.into(), value.into()));
                chosen = chosen.with(list.name, value);
            }
        }
        Combination {
            choices,
            document: chosen,
        }
    };
    Ok((0..count).map(combination).collect())
}

/// The lists, grouped so that those which advance together share an axis.
fn axes(document: &Document) -> std::result::Result<Vec<Vec<List<'_>>>, (Origin, String)> {
    let together = document.get(TOGETHER);
    let blame = |cause: String| (together.map_or(Origin::File, |entry| entry.origin), cause);
    let paired: Vec<String> = together
        .iter()
        .flat_map(|entry| entry.value.split(','))
        .map(|name| name.trim().to_lowercase().replace(".first.", "."))
        .collect();
    if let Some(name) = paired.iter().find(|name| document.get(name).is_none()) {
        let name = excerpt(name);
        return Err(blame(format!(
            "{TOGETHER} names {name}, which is not a section.key of this case"
        )));
    }
    let is_paired = |list: &List| paired.iter().any(|name| name == list.name);
    let mut axes: Vec<Vec<List>> = Vec::new();
    for entry in document.entries.iter().filter(|entry| is_list(entry)) {
        let list = split(entry).map_err(|cause| (entry.origin, cause))?;
        match axes
            .iter_mut()
            .find(|axis| is_paired(&list) && is_paired(&axis[0]))
        {
            None => axes.push(vec![list]),
            Some(axis) if axis[0].values.len() == list.values.len() => axis.push(list),
            Some(axis) => {
                let (first, second) = (axis[0].name, list.name);
                return Err(blame(format!(
                    "{first} and {second} go together, but differ in length"
                )));
            }
        }
    }
    Ok(axes)
}

/// Says which value comes twice, if one does. Lists that go together repeat only all at once.
fn repetition(axis: &[List]) -> Option<String> {
    let meaning = |value: &str| match value.parse::<f64>() {
        Ok(number) => (number + 0.0).to_string(),
        Err(_) => value.replace(' ', ""),
    };
    let row = |index: usize| -> Vec<_> {
        axis.iter()
            .map(|list| meaning(&list.values[index]))
            .collect()
    };
    let mut seen = HashSet::new();
    let index = (0..axis[0].values.len()).find(|&index| !seen.insert(row(index)))?;
    let choice = |list: &List| format!("{} = {}", list.name, excerpt(&list.values[index]));
    let choices: Vec<_> = axis.iter().map(choice).collect();
    Some(format!("{} is listed twice", choices.join(" with ")))
}

fn is_list(entry: &Entry) -> bool {
    let one_value_with_commas = [
        "motion.table",
        "motion.columns",
        "motion.gain",
        "body.free",
        "output.probes",
        "viscous.region",
        TOGETHER,
    ];
    let is_several =
        values::items(&entry.value).len() > 1 || ends_and_step(&entry.name, &entry.value).is_some();
    is_several
        && !entry.quoted
        && !one_value_with_commas.contains(&plates::general_name(&entry.name).as_str())
}

fn split(entry: &Entry) -> std::result::Result<List<'_>, String> {
    let Entry { name, value, .. } = entry;
    let is_digits = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
    let could_be_decimal = |item: &str| {
        let parts = item
            .trim_start_matches('-')
            .trim_end_matches(',')
            .split_once(',');
        parts.is_some_and(|(whole, fraction)| is_digits(whole) && is_digits(fraction))
    };
    if entry.origin != Origin::CommandLine && value.split_whitespace().any(could_be_decimal) {
        return Err(format!(
            "{name} = {}: put a space after each comma of a list, or write a decimal point",
            excerpt(value)
        ));
    }
    let blame = |cause: &str| format!("{name} = {}: {cause}", excerpt(value));
    let mut values = Vec::new();
    for item in values::items(value) {
        match ends_and_step(name, item) {
            Some((numbers, unit)) => {
                let numbers = expand(numbers).map_err(|cause| blame(&cause))?;
                values.extend(numbers.into_iter().map(|number| number + unit));
            }
            None => values.push(item.to_string()),
        }
    }
    let is_bare = |value: &String| value.parse::<f64>().is_ok();
    if name.starts_with("units.") && values.iter().any(is_bare) && !values.iter().all(is_bare) {
        return Err(blame("give each value its unit, as a bare one is in SI"));
    }
    let has_unit = |value: &String| {
        let unit = value.trim_start_matches(|c: char| c.is_ascii_digit() || "+-.eE".contains(c));
        unit.len() < value.len()
            && !unit.contains('*')
            && Unit::parse(unit, Quantity::Time).is_some()
    };
    let takes_units = name.starts_with("body.") || name.starts_with("run.");
    if takes_units
        && values.iter().any(has_unit)
        && values.iter().any(|value| is_bare(value) && value != "0")
    {
        return Err(blame(
            "give each value its unit, as a bare one is dimensionless",
        ));
    }
    Ok(List { name, values })
}

/// The numbers of `first:step:last`, if that is what `item` is, and any unit after them.
fn ends_and_step<'a>(name: &str, item: &'a str) -> Option<([f64; 3], &'a str)> {
    let number = |part| values::number(part, &[], &(-1e12..=1e12)).ok();
    let is_unit = |&at: &usize| Unit::parse(item[at..].trim(), Quantity::Time).is_some();
    let blanks = item.match_indices(' ').map(|(at, _)| at);
    let (range, unit) = item.split_at(blanks.take(16).find(is_unit).unwrap_or(item.len()));
    let numbers: Option<Vec<_>> = range.split(':').take(4).map(number).collect();
    let is_clock = name == "checkpoint.wall_interval";
    Some((numbers.filter(|_| !is_clock)?.try_into().ok()?, unit))
}

/// The steps must end on the last value. That also catches `first:last:step`.
fn expand([first, step, last]: [f64; 3]) -> std::result::Result<Vec<String>, String> {
    let steps = ((last - first) / step).round();
    if !(steps >= 1.0 && (first + steps * step - last).abs() <= 1e-6 * step.abs()) {
        let [first, step, last] = [first, step, last].map(|number| number.spell());
        return Err(format!(
            "a range is first:step:last, and steps of {step} do not lead from {first} to {last}"
        ));
    }
    if steps >= MOST_COMBINATIONS as f64 {
        return Err(format!(
            "the range gives more than the limit of {MOST_COMBINATIONS} runs"
        ));
    }
    // Rounded, so that 0.1:0.1:0.3 has 0.3 and not 0.30000000000000004.
    let decimals = (11.0 - first.abs().max(last.abs()).log10()).max(0.0) as usize;
    let value = |i| format!("{:.decimals$}", first + f64::from(i) * step);
    let spell = |text: String| text.parse().map_or(text, |value: f64| value.spell());
    Ok((0..=steps as u32).map(value).map(spell).collect())
}
