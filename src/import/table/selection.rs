//! Which columns of a table are read, and as what: by its header, or by a user's list.

use super::heading::Heading;
use super::layout::Table;
use super::time::TimeSource;
use crate::import::text::nearest;
use crate::import::units::{Quantity, Unit};

/// What the columns beside the time can hold, for one use of a table.
#[derive(Clone, Copy)]
pub struct Vocabulary {
    /// The caller's own name for what a heading names.
    pub name_of: fn(&Heading) -> Option<&'static str>,
    /// For messages: those names, which spaces separate, and where a user gives a list of
    /// them, and a rate.
    pub names: &'static str,
    pub option: &'static str,
    pub rate_option: &'static str,
}

pub struct TableColumn {
    /// From 0.
    pub place: usize,
    /// Its name and unit are those that it is read with. Its text is the file's, if there is one.
    pub heading: Heading,
    pub sign: f64,
}

impl Vocabulary {
    pub fn choices(&self) -> String {
        format!(
            "time, {}, or `_` to skip a column",
            self.names.replace(' ', ", ")
        )
    }

    /// The name of what a heading names, the time included.
    pub fn meaning(&self, heading: &Heading) -> Option<&'static str> {
        (heading.is_time() || heading.is_counter())
            .then_some("time")
            .or((self.name_of)(heading))
    }
}

impl Table<'_> {
    /// The time, if there is one, and the other columns: all, or those of a `list`.
    pub fn select(
        &self,
        list: Option<&str>,
        warnings: &mut Vec<String>,
    ) -> Result<(Option<TimeSource>, Vec<TableColumn>), String> {
        let mut columns = match list {
            None => (0..self.widest()).map(|place| self.column(place)).collect(),
            Some(list) => self.listed(&self.split_list(list), warnings)?,
        };
        Ok((
            self.take_time(&mut columns, list.is_some(), warnings),
            columns,
        ))
    }

    fn column(&self, place: usize) -> TableColumn {
        let heading = self.headings.get(place).cloned().unwrap_or_default();
        TableColumn {
            place,
            heading,
            sign: 1.0,
        }
    }

    /// A list either picks columns by their numbers or headings, or says what each holds in turn.
    fn listed(
        &self,
        list: &[(Heading, f64)],
        warnings: &mut Vec<String>,
    ) -> Result<Vec<TableColumn>, String> {
        let (vocabulary, option) = (self.vocabulary, self.vocabulary.option);
        let is_known = |(item, _): &(Heading, f64)| vocabulary.meaning(item).is_some();
        let renames_all = list.len() >= self.width && list.iter().all(is_known);
        let places: Option<Vec<_>> = list.iter().map(|(item, _)| self.place_of(item)).collect();
        let picked = places.filter(|_| !renames_all);

        let mut columns = Vec::new();
        for (index, (item, sign)) in list
            .iter()
            .enumerate()
            .filter(|(_, item)| item.0.text != "_")
        {
            let place = picked.as_ref().map_or(index, |places| places[index]);
            let own = self.column(place).heading;
            if place >= self.widest() {
                return Err(format!(
                    "{option} names {} columns, but the rows have {}",
                    list.len(),
                    self.width
                ));
            } else if picked.is_none() && vocabulary.meaning(item).is_none() {
                return Err(format!(
                    "{option} has the unknown column {item}; did you mean `{}`? Either pick columns by \
                     their headings or numbers, or say what each holds in turn: {}",
                    nearest(&item.name, vocabulary.names.split(' ').chain(["time"])),
                    vocabulary.choices()
                ));
            }
            let of_unit = if item.unit.is_empty() || (item.is_unit_implied && !own.unit.is_empty())
            {
                &own
            } else {
                item
            };
            let heading = Heading {
                text: if own.text.is_empty() { item } else { &own }.text.clone(),
                name: if picked.is_some() { &own } else { item }.name.clone(),
                ..of_unit.clone()
            };
            let sense = |heading: &Heading| {
                (
                    vocabulary.meaning(heading),
                    Unit::parse(&heading.unit, Quantity::Length),
                )
            };
            let (was, is) = (sense(&own), sense(&heading));
            let is_renamed = was.0.is_some() && was.0 != is.0;
            if is_renamed || (was.1.is_some() && was.1 != is.1 && !own.is_unit_implied) {
                warnings.push(format!("{option} reads the column headed {own} as {item}"));
            }
            columns.push(TableColumn {
                place,
                heading,
                sign: *sign,
            });
        }
        Ok(columns)
    }

    /// The column with this number or heading. `time` is the flow's, however that is headed.
    fn place_of(&self, item: &Heading) -> Option<usize> {
        if let Ok(number) = item.name.parse::<usize>() {
            return number.checked_sub(1).filter(|&place| place < self.width);
        }
        let rank = |own: &Heading| match own.time_rank().filter(|_| item.name == "time") {
            _ if own.name.is_empty() => None,
            _ if own.text.eq_ignore_ascii_case(&item.text) => Some(0),
            Some(rank) => Some(1 + rank),
            None => (own.name == item.name).then_some(1),
        };
        let ranked = (0..)
            .zip(&self.headings)
            .filter_map(|(place, own)| Some((rank(own)?, place)));
        ranked.min().map(|(_, place)| place)
    }

    /// A user's list of columns, as in `time (ms), _, -y`: each one's heading and sign.
    pub fn split_list(&self, text: &str) -> Vec<(Heading, f64)> {
        let mut items = Vec::new();
        for part in text.split(',').map(str::trim) {
            // Spaces alone may separate the names, unless they are within one of the table's own.
            let phrase = part
                .trim_start_matches(['-', '−'])
                .split(['(', '['])
                .next()
                .unwrap_or_default()
                .trim();
            let is_own = |own: &Heading| {
                own.text
                    .split(['(', '['])
                    .next()
                    .is_some_and(|name| name.trim().eq_ignore_ascii_case(phrase))
            };
            if phrase.contains(' ') && self.headings.iter().any(is_own) {
                items.push(part.to_string());
                continue;
            }
            let (first, mut is_open) = (items.len(), false);
            for word in part.split_whitespace() {
                // A unit stays with its name.
                match items[first..].last_mut() {
                    Some(item) if is_open || word.starts_with(['(', '[']) => {
                        *item += &format!(" {word}")
                    }
                    _ => items.push(word.into()),
                }
                is_open = (is_open || word.contains(['(', '['])) && !word.contains([')', ']']);
            }
        }
        let signed = |item: &String| match item.strip_prefix(['-', '−']) {
            Some(name) => (Heading::new(name), -1.0),
            None => (Heading::new(item), 1.0),
        };
        items.iter().map(signed).collect()
    }
}

impl TableColumn {
    /// For a message.
    pub fn describe(&self) -> String {
        match self.heading.text.as_str() {
            "" => format!("column {}", self.place + 1),
            _ => format!("column {}", self.heading),
        }
    }
}
