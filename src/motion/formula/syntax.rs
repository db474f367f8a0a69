//! A formula as people write it → its operations, by recursive descent.
//!
//! ```text
//! sum     = product { (+ | -) product }
//! product = factor { (* | /) factor }
//! factor  = (+ | -) factor | operand [ ^ factor ]
//! operand = number | name | function ( sum [, sum] ) | ( sum )
//! ```

use std::f64::consts::PI;
use std::ops::{Add, Div, Mul, Neg, Sub};

use super::program::{Operand, Operation, ProgramBuilder};
use super::value::{Binary, OF_ONE, OF_TWO, Value};

const LONGEST: usize = 10_000;
const DEEPEST: usize = 64;

/// Only in a formula that `is_along` the plate is `s` the position, and not a constant.
pub fn parse(
    text: &str,
    constants: &[(String, f64)],
    is_along: bool,
) -> Result<Vec<Operation>, String> {
    if text.chars().count() > LONGEST {
        return Err(format!("a formula is limited to {LONGEST} characters"));
    }
    let text = (text.to_lowercase().replace("**", "^").replace('π', " pi "))
        .replace(['−', '–'], "-")
        .replace(['×', '·'], "*");
    let mut parser = Parser {
        rest: text.trim(),
        constants,
        program: ProgramBuilder::default(),
        depth: 0,
        is_along,
    };
    parser.sum()?;
    match parser.rest.is_empty() {
        true => Ok(parser.program.operations),
        false => Err(parser.unexpected()),
    }
}

/// The names that every formula has.
pub fn built_in_names<'a>() -> impl Iterator<Item = &'a str> {
    let functions = OF_ONE.iter().map(|(name, _)| *name);
    (["t", "pi"].into_iter().chain(functions)).chain(OF_TWO.map(|(name, _)| name))
}

pub fn is_in_name(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

struct Parser<'a> {
    rest: &'a str,
    constants: &'a [(String, f64)],
    program: ProgramBuilder,
    depth: usize,
    is_along: bool,
}

type Parsed = Result<Operand, String>;

impl<'a> Parser<'a> {
    fn sum(&mut self) -> Parsed {
        self.chain([('+', Value::add), ('-', Value::sub)], Self::product)
    }

    fn product(&mut self) -> Parsed {
        self.chain([('*', Value::mul), ('/', Value::div)], Self::factor)
    }

    fn chain(&mut self, operators: [(char, Binary); 2], part: fn(&mut Self) -> Parsed) -> Parsed {
        let mut left = part(self)?;
        while let Some(&(_, operator)) = operators.iter().find(|(symbol, _)| self.eat(*symbol)) {
            let right = part(self)?;
            left = self.add(Operation::Binary(operator, left, right))?;
        }
        Ok(left)
    }

    fn add(&mut self, operation: Operation) -> Parsed {
        Ok(self.program.add(operation))
    }

    fn factor(&mut self) -> Parsed {
        while self.eat('+') {}
        if self.eat('-') {
            let operand = self.nested(Self::factor)?;
            return self.add(Operation::Unary(Value::neg, operand));
        }
        let base = self.operand()?;
        if !self.eat('^') {
            return Ok(base);
        }
        let exponent = self.nested(Self::factor)?;
        self.add(Operation::Binary(Value::power, base, exponent))
    }

    fn operand(&mut self) -> Parsed {
        let word = self.word();
        self.rest = self.rest[word.len()..].trim_start();
        match word.chars().next() {
            None => Err("it ends where a value should follow".into()),
            Some('(') => self.bracketed(),
            Some('0'..='9' | '.') => match word.replace('d', "e").parse() {
                Ok(value) if f64::is_finite(value) => self.add(Operation::Number(value)),
                _ => Err(format!("`{word}` is not a finite number")),
            },
            Some(first) if first.is_alphabetic() => self.named(word),
            Some('*' | '/' | '^' | ')' | ',') => Err(format!("a value is missing before `{word}`")),
            Some(other) => Err(meaningless(other)),
        }
    }

    fn named(&mut self, name: &str) -> Parsed {
        if let Some(&(_, function)) = OF_ONE.iter().find(|(known, _)| *known == name) {
            if !self.eat('(') {
                return Err(format!("`{name}` needs brackets, as in `{name}(t)`"));
            }
            let argument = self.bracketed()?;
            return self.add(Operation::Unary(function, argument));
        }
        if let Some(&(_, function)) = OF_TWO.iter().find(|(known, _)| *known == name) {
            let first = self.eat('(').then(|| self.nested(Self::sum)).transpose()?;
            let (Some(first), true) = (first, self.eat(',')) else {
                return Err(format!("`{name}` takes two values, as in `{name}(t, 2)`"));
            };
            let second = self.bracketed()?;
            return self.add(Operation::Binary(function, first, second));
        }
        match (name, self.constants.iter().find(|(own, _)| own == name)) {
            ("t", _) => self.add(Operation::Time),
            ("s", _) if self.is_along => self.add(Operation::Position),
            ("pi", _) => self.add(Operation::Number(PI)),
            (_, Some(&(_, value))) => self.add(Operation::Number(value)),
            ("log", _) => Err("`log` could mean either base: write ln(x) or ln(x)/ln(10)".into()),
            _ => {
                let own = self.constants.iter().map(|(own, _)| own.as_str());
                let known: Vec<_> = own
                    .chain(self.is_along.then_some("s"))
                    .chain(built_in_names())
                    .collect();
                Err(format!(
                    "`{name}` is unknown; a formula may use {}, and any name set in [constants]",
                    known.join(", ")
                ))
            }
        }
    }

    /// What follows a `(`, up to its `)`.
    fn bracketed(&mut self) -> Parsed {
        let inner = self.nested(Self::sum)?;
        self.eat(')')
            .then_some(inner)
            .ok_or_else(|| self.unexpected())
    }

    fn nested(&mut self, part: fn(&mut Self) -> Parsed) -> Parsed {
        if self.depth == DEEPEST {
            return Err(format!(
                "a formula's nesting is limited to {DEEPEST} levels"
            ));
        }
        self.depth += 1;
        let node = part(self);
        self.depth -= 1;
        node
    }

    fn eat(&mut self, symbol: char) -> bool {
        let after = self.rest.strip_prefix(symbol);
        self.rest = after.map_or(self.rest, str::trim_start);
        after.is_some()
    }

    /// The number, name or symbol that comes next.
    fn word(&self) -> &'a str {
        let mut characters = self.rest.chars();
        let after = match characters.next() {
            Some('0'..='9' | '.') => after_number(self.rest),
            Some(first) if first.is_alphabetic() => self.rest.trim_start_matches(is_in_name),
            _ => characters.as_str(),
        };
        &self.rest[..self.rest.len() - after.len()]
    }

    /// Why what comes next cannot follow a value.
    fn unexpected(&self) -> String {
        match self.rest.chars().next() {
            None => "a `(` is never closed".into(),
            Some(')') => "a `)` has no `(`".into(),
            Some(',') => "a comma has no meaning here; the decimal mark is a point".into(),
            Some(next) if next.is_alphanumeric() || "(.".contains(next) => format!(
                "an operator such as `*` is missing before `{}`",
                self.word()
            ),
            Some(other) => meaningless(other),
        }
    }
}

fn meaningless(symbol: char) -> String {
    format!("`{}` has no meaning here", symbol.escape_debug())
}

fn after_number(text: &str) -> &str {
    let is_digit = |c: char| c.is_ascii_digit();
    let rest = text.trim_start_matches(|c| is_digit(c) || c == '.');
    let exponent = (rest.strip_prefix(['e', 'd']))
        .map(|signed| signed.strip_prefix(['+', '-']).unwrap_or(signed))
        .filter(|digits| digits.starts_with(is_digit));
    exponent.map_or(rest, |digits| digits.trim_start_matches(is_digit))
}
