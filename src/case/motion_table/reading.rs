//! A user's table → its numbers in the model's units.

use std::f64::consts::TAU;

use super::columns::{self, AngleUnit, Column, Source};
use super::edges;
use super::record::{Record, Rules};
use crate::import::table::{Gaps, Heading, Table};
use crate::import::units::{Quantity, Unit, Units};

const FEWEST_ROWS: usize = 4;

impl Record {
    /// An error, and each warning, starts with the file's `name`.
    pub fn parse(
        (name, text): (&str, &str),
        list: Option<&[(Heading, f64)]>,
        units: &Units,
        rules: Rules,
        warnings: &mut Vec<String>,
    ) -> Result<Self, String> {
        let table = Table::new(name, text, |heading| {
            Column::from_heading(heading).is_some()
        })?;
        let in_header = |cause: String| table.at(table.line, &cause);
        let mut doubts = Vec::new();
        let headings = if rules == Rules::First {
            &[][..]
        } else {
            &table.headings
        };
        let mut sources = match list {
            Some(list) => columns::listed(list, headings, &mut doubts),
            None => columns::headed(&table, &mut doubts),
        }
        .map_err(in_header)?;
        sources.sort_by_key(|source| source.column);
        let wanted: Vec<_> = sources
            .iter()
            .map(|s| (s.place, s.column.coordinate()))
            .collect();
        let named = list.map_or(table.headings.len(), <[_]>::len);
        let numbers = table.numbers(&wanted, named, Gaps::Refuse)?;
        if numbers.times.len() < FEWEST_ROWS {
            let rows = numbers.times.len();
            return Err(format!(
                "{name}: the table is too short: it has {rows} rows, and needs {FEWEST_ROWS}"
            ));
        }

        let columns = sources[1..].iter().map(|source| source.column);
        let mut record = Self {
            name: name.into(),
            lines: numbers.lines,
            times: numbers.times,
            columns: columns.zip(numbers.columns).collect(),
        };
        if rules != Rules::First {
            record.restart_clock(&mut doubts);
        }
        record
            .convert(&sources, units, &mut doubts)
            .map_err(in_header)?;
        doubts.extend(record.columns.iter().filter_map(doubt_degrees));
        if list.is_none() && sources.iter().any(counts_image_rows) {
            doubts.push(
                "heights in pixels are taken upwards, though an image counts its rows downwards; \
                 say which in motion.columns, where a minus sign, as in `-y`, turns a column over"
                    .into(),
            );
        }
        warnings.extend(doubts.iter().map(|doubt| format!("{name}: {doubt}")));
        Ok(record)
    }

    /// A clock that counts from 1970 has few digits to spare. What it has are kept exactly.
    fn restart_clock(&mut self, doubts: &mut Vec<String>) {
        let first = self.times[0];
        if first > 1e8 {
            doubts.push(format!(
                "the table starts at t = {first}, which is the run's t = 0"
            ));
            let ticks = 10_f64.powf((-(2.0 * f64::EPSILON * first).log10()).floor().max(0.0));
            for time in &mut self.times {
                *time = ((*time - first) * ticks).round() / ticks;
            }
        }
    }

    fn convert(
        &mut self,
        sources: &[Source],
        units: &Units,
        doubts: &mut Vec<String>,
    ) -> Result<(), String> {
        let has_edges = edges::of(&self.columns).is_some();
        let (mut edges_are_converted, mut edge_doubts) = (true, Vec::new());
        let all = [&mut self.times]
            .into_iter()
            .chain(self.columns.iter_mut().map(|(_, values)| values));
        for (source, values) in sources.iter().zip(all) {
            let mut factor = None;
            if let Column::Edge(_) = source.column {
                // The edges give their own scale, if nothing else does.
                match source
                    .heading
                    .conversion(Quantity::Length, units, &mut edge_doubts)
                {
                    Err(cause) if !is_length(&source.heading) => return Err(cause),
                    found => factor = found.unwrap_or_default(),
                }
                edges_are_converted &= factor.is_some();
            } else if source.column.angle_unit().is_none() {
                factor = source
                    .heading
                    .conversion(source.column.quantity(), units, doubts)?;
            }
            let factor = source.sign * factor.unwrap_or(1.0);
            values.iter_mut().for_each(|value| *value *= factor);
        }
        if has_edges && !edges_are_converted {
            doubts.extend(edges::scale_to_one_chord(&mut self.columns)?);
        }
        match self.times.is_sorted_by(|a, b| b - a >= 1e-12) {
            true => Ok(()),
            false => Err("in the model's units, the times do not increase".into()),
        }
    }
}

fn is_length(heading: &Heading) -> bool {
    Unit::parse(&heading.unit, Quantity::Length)
        .is_some_and(|unit| unit.quantity == Quantity::Length)
}

fn counts_image_rows(source: &Source) -> bool {
    let unit = Unit::parse(&source.heading.unit, Quantity::Length);
    source.column.name().starts_with('y') && unit.is_some_and(|unit| unit.in_pixels)
}

fn doubt_degrees((column, values): &(Column, Vec<f64>)) -> Option<String> {
    let largest = values.iter().fold(0.0, |most: f64, y| most.max(y.abs()));
    let is_small = largest > 0.0 && largest < TAU + 0.01;
    (is_small && column.angle_unit() == Some(AngleUnit::Unstated)).then(|| {
        let name = column.word();
        format!(
            "`{name}` is read in degrees, but looks like radians, as it never passes {largest:.3}; \
             name the column {name}_rad or {name}_deg to say which"
        )
    })
}
