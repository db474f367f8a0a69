//! Checks a formula as people write it, and respells it so that exmex reads it as they mean it.
//!
//! exmex binds a minus sign tighter than `^`, and groups `^` from the left. So each sign and each
//! `^` here opens a bracket that closes where the factor ends: `-2^t^2*3` → `-(2^(t^(2)))*3`.

use std::f64::consts::PI;

use super::operators::FUNCTIONS;

const LONGEST: usize = 10_000;
const DEEPEST: usize = 64;

#[derive(Clone, Copy, PartialEq)]
enum Token {
    Number(f64),
    Time,
    Function(&'static str),
    Symbol(char),
}

/// Who opened a bracket that is still open.
#[derive(PartialEq)]
enum Bracket {
    Written,
    Added,
}

pub fn normalise(text: &str) -> Result<String, String> {
    if text.chars().count() > LONGEST {
        return Err(format!("a formula is limited to {LONGEST} characters"));
    }
    let text = text.to_lowercase().replace("**", "^").replace('π', " pi ");
    let mut rest = text.trim();
    let mut output = Output::default();
    let mut previous = Token::Symbol('(');
    while !rest.is_empty() {
        let (token, length) = next_token(rest)?;
        output.push(previous, token, &rest[..length])?;
        (previous, rest) = (token, rest[length..].trim_start());
    }
    if !ends_operand(previous) {
        return Err("it ends where a value should follow".into());
    }
    output.end_factor();
    if !output.open.is_empty() {
        return Err("a `(` is never closed".into());
    }
    Ok(output.text)
}

fn ends_operand(token: Token) -> bool {
    matches!(token, Token::Number(_) | Token::Time | Token::Symbol(')'))
}

#[derive(Default)]
struct Output {
    text: String,
    open: Vec<Bracket>,
}

impl Output {
    fn push(&mut self, previous: Token, token: Token, written: &str) -> Result<(), String> {
        if let Token::Function(name) = previous
            && token != Token::Symbol('(')
        {
            return Err(format!("`{name}` needs brackets, as in `{name}(t)`"));
        }
        match (ends_operand(previous), token) {
            (false, Token::Number(value)) => self.text += &value.to_string(),
            (false, Token::Time) => self.text.push('t'),
            (false, Token::Function(name)) => self.text += name,
            (false, Token::Symbol('+')) => {}
            (false, Token::Symbol('(')) => self.open("(", Bracket::Written)?,
            (false, Token::Symbol('-')) => self.open("-(", Bracket::Added)?,
            (false, Token::Symbol(_)) => {
                return Err(format!("a value is missing before `{written}`"));
            }
            (true, Token::Symbol('^')) => self.open("^(", Bracket::Added)?,
            (true, Token::Symbol(symbol)) if symbol != '(' => {
                self.end_factor();
                if symbol == ')' && self.open.pop().is_none() {
                    return Err("a `)` has no `(`".into());
                }
                self.text.push(symbol);
            }
            (true, _) => {
                return Err(format!(
                    "an operator such as `*` is missing before `{written}`"
                ));
            }
        }
        Ok(())
    }

    fn open(&mut self, text: &str, bracket: Bracket) -> Result<(), String> {
        if self.open.len() == DEEPEST {
            return Err(format!(
                "a formula's nesting is limited to {DEEPEST} levels"
            ));
        }
        self.text += text;
        self.open.push(bracket);
        Ok(())
    }

    fn end_factor(&mut self) {
        while self.open.pop_if(|last| *last == Bracket::Added).is_some() {
            self.text.push(')');
        }
    }
}

/// The token at the start of `text`, and its length in bytes.
fn next_token(text: &str) -> Result<(Token, usize), String> {
    let first = text.chars().next().unwrap_or(' ');
    let symbol = match first {
        '0'..='9' | '.' => return number(text),
        'a'..='z' => return name(text),
        '+' | '-' | '*' | '/' | '^' | '(' | ')' => first,
        '−' | '–' => '-',
        '×' | '·' => '*',
        ',' => return Err("a comma has no meaning here; the decimal mark is a point".into()),
        _ => return Err(format!("`{}` has no meaning here", first.escape_debug())),
    };
    Ok((Token::Symbol(symbol), first.len_utf8()))
}

fn number(text: &str) -> Result<(Token, usize), String> {
    let mut rest = text.trim_start_matches(|c: char| c.is_ascii_digit() || c == '.');
    if let Some(signed) = rest.strip_prefix(['e', 'd']) {
        let digits = signed.strip_prefix(['+', '-', '−', '–']).unwrap_or(signed);
        if digits.starts_with(|c: char| c.is_ascii_digit()) {
            rest = digits.trim_start_matches(|c: char| c.is_ascii_digit());
        }
    }
    let written = &text[..text.len() - rest.len()];
    match written.replace('d', "e").replace(['−', '–'], "-").parse() {
        Ok(value) if f64::is_finite(value) => Ok((Token::Number(value), written.len())),
        _ => Err(format!("`{written}` is not a finite number")),
    }
}

fn name(text: &str) -> Result<(Token, usize), String> {
    let rest = text.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || c == '_');
    let word = &text[..text.len() - rest.len()];
    let functions = FUNCTIONS.map(|(name, _)| name);
    let token = match word {
        "t" => Token::Time,
        "pi" => Token::Number(PI),
        "log" => return Err("`log` could mean either base: write ln(x) or ln(x)/ln(10)".into()),
        _ => Token::Function(
            functions
                .into_iter()
                .find(|&name| name == word)
                .ok_or_else(|| {
                    let known = functions.join(", ");
                    format!("`{word}` is unknown; a formula may use t, pi, {known}")
                })?,
        ),
    };
    Ok((token, word.len()))
}
