//! Where a table's time comes from: a column of times, a count of frames, or the rows' order.

use super::conversion::multiple_of_unit;
use super::heading::Heading;
use super::layout::Table;
use super::selection::TableColumn;
use crate::import::units::{Quantity, Units};

pub enum TimeSource {
    Times(TableColumn),
    /// Frames that a column counts, or else the rows, and how many there are in a second.
    Count(Option<TableColumn>, f64),
}

impl Table<'_> {
    /// Takes the column that gives the time out of some `columns`. If they are from a user's list,
    /// that may be the first, whatever its name.
    pub(super) fn take_time(
        &self,
        columns: &mut Vec<TableColumn>,
        is_listed: bool,
        warnings: &mut Vec<String>,
    ) -> Option<TimeSource> {
        let best = |rank: fn(&Heading) -> Option<usize>| {
            let ranked = columns
                .iter()
                .enumerate()
                .filter_map(|(index, column)| Some((rank(&column.heading)?, index)));
            ranked.min().map(|(_, index)| index)
        };
        let is_first = is_listed
            && columns.len() > 1
            && (self.vocabulary.name_of)(&columns[0].heading).is_none();
        let (time, counter) = (
            best(Heading::time_rank).or(is_first.then_some(0)),
            best(Heading::counter_rank),
        );
        let Some(rate) = self.rate else {
            return Some(TimeSource::Times(columns.remove(time?)));
        };
        match counter.or(time).map(|index| columns.remove(index)) {
            Some(column) if multiple_of_unit(&column.heading.unit, Quantity::Time).is_some() => {
                let (rate, shown) = (self.vocabulary.rate_option, column.describe());
                warnings.push(format!(
                    "{rate} is not used, as the {shown} has a unit of its own"
                ));
                Some(TimeSource::Times(column))
            }
            column => Some(TimeSource::Count(column, rate)),
        }
    }

    /// What turns the numbers of a `source` into the model's time.
    pub fn time_factor(
        &self,
        source: &TimeSource,
        units: &Units,
        warnings: &mut Vec<String>,
    ) -> Result<f64, String> {
        let option = self.vocabulary.rate_option;
        let column = match (source, units.si(Quantity::Time)) {
            (TimeSource::Times(column), _) => column,
            (TimeSource::Count(_, rate), Ok(seconds)) => return Ok(1.0 / (rate * seconds)),
            (_, Err(keys)) if units.are_given() => {
                return Err(format!("to convert {option}, set {keys}"));
            }
            (TimeSource::Count(_, rate), _) => return Ok(1.0 / rate),
        };
        let Heading { text, unit, .. } = &column.heading;
        let cure = format!(
            "if the {} counts frames, give their number in a second as {option}",
            column.describe()
        );
        let is_fraction = unit.contains('/')
            && unit
                .split('/')
                .any(|part| part.trim().parse::<f64>().is_ok())
            && multiple_of_unit(unit, Quantity::Time).is_none();
        if (column.heading.is_time() && column.heading.is_counter()) || is_fraction {
            return Err(format!("`{unit}` is not a unit of time: {cure}"));
        } else if unit.is_empty() && Heading::new(text).is_counter() {
            warnings.push(cure);
        }
        Ok(column
            .conversion(Quantity::Time, units, warnings)?
            .unwrap_or(1.0))
    }
}

impl TimeSource {
    pub fn column(&self) -> Option<&TableColumn> {
        match self {
            Self::Times(column) => Some(column),
            Self::Count(column, _) => column.as_ref(),
        }
    }

    /// For a message.
    pub fn describe(&self) -> String {
        let source = self
            .column()
            .map_or("the rows".into(), TableColumn::describe);
        match self {
            Self::Times(_) => source,
            Self::Count(_, rate) => format!("{source} at {rate} a second"),
        }
    }
}
