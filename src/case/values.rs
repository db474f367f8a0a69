//! The kinds of value that a key can take. Each parser's error completes "section.key = text: ".

use std::ops::RangeInclusive;
use std::time::Duration;

use crate::import::text::nearest;
use crate::motion::{Formula, Smoothing};

pub type Parsed<T> = Result<T, String>;
pub type Constants = [(String, f64)];

/// A value as the resolved case spells it, so that it reads back exactly.
pub trait Spell {
    fn spell(&self) -> String;
}

impl Spell for f64 {
    fn spell(&self) -> String {
        let text = format!("{:?}", self + 0.0);
        text.strip_suffix(".0").unwrap_or(&text).into()
    }
}

impl Spell for usize {
    fn spell(&self) -> String {
        self.to_string()
    }
}

impl Spell for bool {
    fn spell(&self) -> String {
        if *self { "on" } else { "off" }.into()
    }
}

impl Spell for Duration {
    fn spell(&self) -> String {
        match self.as_millis() {
            whole if whole % 60_000 == 0 => format!("{} min", whole / 60_000),
            part => format!("{} s", (part as f64 / 1e3).spell()),
        }
    }
}

impl Spell for Smoothing {
    fn spell(&self) -> String {
        match self {
            Self::Cutoff(period) => period.spell(),
            automatic => (*automatic == Self::Automatic).spell(),
        }
    }
}

/// A value, and its spelling.
impl<T> Spell for (String, T) {
    fn spell(&self) -> String {
        self.0.clone()
    }
}

/// `value` to a number of significant `digits`, for a message.
pub fn rounded(value: f64, digits: usize) -> String {
    let text = format!("{value:.*e}", digits - 1);
    text.parse().unwrap_or(value).spell()
}

/// The parts of `text` between the commas that are in no bracket.
pub fn items(text: &str) -> Vec<&str> {
    let mut depth = 0;
    let is_between = |c| {
        depth += i32::from(c == '(') - i32::from(c == ')');
        c == ',' && depth <= 0
    };
    text.split(is_between).map(str::trim).collect()
}

/// A formula in `t`, and its spelling.
pub fn formula(text: &str, constants: &Constants) -> Parsed<(String, Formula)> {
    let words: Vec<_> = text.split_whitespace().collect();
    Formula::parse(text, constants).map(|formula| (words.join(" "), formula))
}

/// Likewise in `s` and `t`.
pub fn formula_along(text: &str, constants: &Constants) -> Parsed<(String, Formula)> {
    let words: Vec<_> = text.split_whitespace().collect();
    Formula::parse_along(text, constants).map(|formula| (words.join(" "), formula))
}

/// A number, or an expression without `t`, in `range`.
pub fn number(text: &str, constants: &Constants, range: &RangeInclusive<f64>) -> Parsed<f64> {
    if text.contains(':') {
        return Err(
            "expected one number; a range, first:step:last, is for `platesim sweep`".into(),
        );
    }
    if items(text).len() > 1 {
        return Err(
            "expected one number, with a decimal point; lists are for `platesim sweep`".into(),
        );
    }
    let formula =
        Formula::parse(text, constants).map_err(|cause| format!("expected a number: {cause}"))?;
    match formula.constant() {
        None => Err("expected a number, which cannot depend on t".into()),
        Some(value) if range.contains(&value) => Ok(value),
        Some(_) => Err(format!(
            "out of range; the limits are {} and {}",
            range.start().spell(),
            range.end().spell()
        )),
    }
}

pub fn count(text: &str, constants: &Constants, range: &RangeInclusive<usize>) -> Parsed<usize> {
    let value = number(
        text,
        constants,
        &(*range.start() as f64..=*range.end() as f64),
    )?;
    if value.fract() != 0.0 {
        return Err("expected a whole number".into());
    }
    Ok(value as usize)
}

pub fn switch(text: &str) -> Parsed<bool> {
    match text.to_lowercase().trim_matches('.') {
        "on" | "true" | "yes" | "1" => Ok(true),
        "off" | "false" | "no" | "none" | "0" => Ok(false),
        _ => Err("expected on or off".into()),
    }
}

pub fn choice<T: Copy>(text: &str, options: &[(&str, T)]) -> Parsed<(String, T)> {
    let word = text.to_lowercase().replace(['-', ' '], "_");
    let names: Vec<_> = options.iter().map(|(name, _)| *name).collect();
    match options.iter().find(|(name, _)| *name == word) {
        Some(&(_, value)) => Ok((word, value)),
        None if text.contains(',') => {
            Err("expected one word; lists are for `platesim sweep`".into())
        }
        None => Err(format!(
            "did you mean `{}`? The choices are {}",
            nearest(&word, names.iter().copied()),
            names.join(", ")
        )),
    }
}

/// A number is a period, so 1 does not mean "on" here.
pub fn smoothing(text: &str, constants: &Constants) -> Parsed<Smoothing> {
    match (number(text, constants, &(0.0..=1e6)), switch(text)) {
        (Ok(0.0), _) | (_, Ok(false)) => Ok(Smoothing::Off),
        (Ok(period), _) => Ok(Smoothing::Cutoff(period)),
        (_, Ok(true)) => Ok(Smoothing::Automatic),
        _ if text.eq_ignore_ascii_case("auto") => Ok(Smoothing::Automatic),
        _ => Err("expected on, off, or the period of the slowest wiggle to be removed".into()),
    }
}

/// Minutes, HH:MM:SS, or a number and a unit; to the millisecond.
pub fn duration(text: &str) -> Parsed<Duration> {
    const FORMS: &str = "expected minutes, HH:MM:SS, or a number with s, min or h";
    let text = text.to_lowercase();
    let amount = |text| number(text, &[], &(0.0..=1e9)).map_err(|_| FORMS);
    let digits = text.trim_end_matches(char::is_alphabetic);
    let seconds = match (
        &digits.split(':').collect::<Vec<_>>()[..],
        &text[digits.len()..],
    ) {
        ([h, m, s], "") => 3600.0 * amount(h)? + 60.0 * amount(m)? + amount(s)?,
        ([n], "ms") => amount(n)? / 1e3,
        ([n], "s" | "sec" | "second" | "seconds") => amount(n)?,
        ([n], "" | "m" | "min" | "mins" | "minute" | "minutes") => 60.0 * amount(n)?,
        ([n], "h" | "hr" | "hour" | "hours") => 3600.0 * amount(n)?,
        _ => return Err(FORMS.into()),
    };
    if !(1e-3..=1e9).contains(&seconds) {
        return Err("out of range; the limits are 0.001 s and 1e9 s".into());
    }
    Ok(Duration::from_millis((seconds * 1e3).round() as u64))
}
