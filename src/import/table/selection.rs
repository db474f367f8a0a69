//! Which columns of a table are read, and as what: by its header, or by a user's list.

use super::heading::Heading;
use super::layout::Table;
use crate::import::text::nearest;
use crate::import::units::{Quantity, Unit};

/// What the columns beside the time can hold, for one use of a table.
#[derive(Clone, Copy)]
pub struct Vocabulary {
    /// The caller's own name for what a heading names.
    pub name_of: fn(&Heading) -> Option<&'static str>,
    /// For messages: those names, which spaces separate, and where a user gives a list of them.
    pub names: &'static str,
    pub option: &'static str,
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

    fn meaning(&self, heading: &Heading) -> Option<&'static str> {
        heading
            .is_time()
            .then_some("time")
            .or((self.name_of)(heading))
    }
}

impl Table<'_> {
    /// The time, if a column holds it, and the other columns: all, or those of a `list`.
    pub fn select(
        &self,
        list: Option<&str>,
        warnings: &mut Vec<String>,
    ) -> Result<(Option<TableColumn>, Vec<TableColumn>), String> {
        let (mut columns, time) = match list {
            None => (
                Vec::from_iter((0..self.widest()).map(|place| self.column(place))),
                self.time_column(),
            ),
            Some(list) => {
                let columns = self.listed(&split_list(list), warnings)?;
                let is_unknown =
                    |first: &TableColumn| self.vocabulary.meaning(&first.heading).is_none();
                let time = columns.iter().position(|column| column.heading.is_time());
                let first = columns.first().is_some_and(is_unknown).then_some(0);
                (columns, time.or(first))
            }
        };
        Ok((time.map(|index| columns.remove(index)), columns))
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
            let either = |first: &String, second: &String| {
                if first.is_empty() { second } else { first }.clone()
            };
            let heading = Heading {
                text: either(&own.text, &item.text),
                name: if picked.is_some() {
                    &own.name
                } else {
                    &item.name
                }
                .clone(),
                unit: either(&item.unit, &own.unit),
            };
            let sense = |heading: &Heading| {
                (
                    vocabulary.meaning(heading),
                    Unit::parse(&heading.unit, Quantity::Length),
                )
            };
            let (was, is) = (sense(&own), sense(&heading));
            if (was.0.is_some() && was.0 != is.0) || (was.1.is_some() && was.1 != is.1) {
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

    fn place_of(&self, item: &Heading) -> Option<usize> {
        match item.name.parse::<usize>() {
            Ok(number) => number.checked_sub(1).filter(|&place| place < self.width),
            Err(_) => {
                (self.headings.iter()).position(|own| !own.name.is_empty() && own.name == item.name)
            }
        }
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

/// A user's list of columns, as in `time (ms), _, -y`: each one's heading and sign.
pub fn split_list(text: &str) -> Vec<(Heading, f64)> {
    let mut items: Vec<String> = Vec::new();
    for part in text.split(',') {
        let first = items.len();
        for word in part.split_whitespace() {
            // Spaces alone may separate the names, but a unit stays with its name.
            match items[first..].last_mut() {
                Some(item)
                    if item.contains(['(', '[']) != item.contains([')', ']'])
                        || word.starts_with(['(', '[']) =>
                {
                    *item += &format!(" {word}")
                }
                _ => items.push(word.into()),
            }
        }
    }
    let signed = |item: &String| match item.strip_prefix(['-', '−']) {
        Some(name) => (Heading::new(name), -1.0),
        None => (Heading::new(item), 1.0),
    };
    items.iter().map(signed).collect()
}
