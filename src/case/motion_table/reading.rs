//! A user's table → its numbers in the model's units.

use std::f64::consts::TAU;

use super::columns::{self, AngleUnit, Column, VOCABULARY};
use super::edges;
use super::record::{Record, Rules};
use crate::import::table::{Gaps, Table, TableColumn};
use crate::import::units::{Quantity, Unit, Units};
use crate::motion::largest;

const FEWEST_ROWS: usize = 4;

impl Record {
    /// An error, and each warning, starts with the file's `name`.
    pub fn parse(
        (name, text): (&str, &str),
        (list, rate): (Option<&str>, Option<f64>),
        units: &Units,
        rules: Rules,
        chord: f64,
        all_warnings: &mut Vec<String>,
    ) -> Result<Self, String> {
        let mut table = Table::new(name, text, VOCABULARY, rate)?;
        if rules == Rules::First && list.is_some() {
            table.headings.clear();
        }
        let (in_header, mut warnings) = (|cause: String| table.at(table.line, &cause), Vec::new());
        let (time, sources) = columns::pick(&table, list, &mut warnings).map_err(in_header)?;
        // A list of names must account for every column, as one that is forgotten would change the motion.
        let listed = list.map(|list| table.split_list(list)).filter(|list| {
            list.iter()
                .all(|(item, _)| item.text == "_" || VOCABULARY.meaning(item).is_some())
        });
        let named = listed.map_or(
            if list.is_some() {
                table.widest()
            } else {
                table.headings.len()
            },
            |list| list.len(),
        );
        let wanted: Vec<_> = sources.iter().map(|(_, source)| source).collect();
        let numbers = table.numbers(&time, &wanted, named, Gaps::Refuse, &mut warnings)?;
        let time_factor = table
            .time_factor(&time, units, &mut warnings)
            .map_err(in_header)?;
        if numbers.times.len() < FEWEST_ROWS {
            let rows = numbers.times.len();
            return Err(format!(
                "{name}: the table is too short: it has {rows} rows, and needs {FEWEST_ROWS}"
            ));
        }

        let columns = sources.iter().map(|(column, _)| *column);
        let mut record = Self {
            name: name.into(),
            lines: numbers.lines,
            chord,
            times: numbers.times,
            columns: columns.zip(numbers.columns).collect(),
        };
        if rules != Rules::First {
            record.restart_clock(&mut warnings);
        }
        record
            .convert(time_factor, &wanted, units, &mut warnings)
            .map_err(in_header)?;
        warnings.extend(record.columns.iter().filter_map(warn_of_degrees));
        if list.is_none() && sources.iter().any(counts_image_rows) {
            warnings.push(
                "heights in pixels are taken upwards, though an image counts its rows downwards; \
                 say which in motion.columns, where a minus sign, as in `-y`, turns a column over"
                    .into(),
            );
        }
        all_warnings.extend(warnings.iter().map(|text| format!("{name}: {text}")));
        Ok(record)
    }

    /// A clock that counts from 1970 has few digits to spare. What it has are kept exactly.
    fn restart_clock(&mut self, warnings: &mut Vec<String>) {
        let first = self.times[0];
        if first > 1e8 {
            warnings.push(format!(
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
        time_factor: f64,
        sources: &[&TableColumn],
        units: &Units,
        warnings: &mut Vec<String>,
    ) -> Result<(), String> {
        self.times.iter_mut().for_each(|time| *time *= time_factor);
        let mut edges_lack_scale = false;
        for (source, (column, values)) in sources.iter().zip(&mut self.columns) {
            let factor = match column {
                Column::Angle(_) | Column::Alpha(_) => None,
                // The edges give their own scale, if nothing else does.
                Column::Edge(_) => {
                    match source.conversion(Quantity::Length, units, &mut Vec::new()) {
                        Err(cause) if length_unit(source).is_none() => return Err(cause),
                        found => found.unwrap_or_default(),
                    }
                }
                Column::X | Column::Y => source.conversion(Quantity::Length, units, warnings)?,
                Column::Speed => source.conversion(Quantity::Speed, units, warnings)?,
            };
            let has_scale = factor.is_some() || source.heading.unit == "-";
            edges_lack_scale |= matches!(column, Column::Edge(_)) && !has_scale;
            let factor = source.sign * factor.unwrap_or(1.0);
            values.iter_mut().for_each(|value| *value *= factor);
        }
        if edges_lack_scale {
            warnings.extend(edges::scale_to_one_chord(&mut self.columns, self.chord)?);
        }
        match self.times.is_sorted_by(|a, b| b - a >= 1e-12) {
            true => Ok(()),
            false => Err("in the model's units, the times do not increase".into()),
        }
    }
}

fn length_unit(source: &TableColumn) -> Option<Unit> {
    Unit::parse(&source.heading.unit, Quantity::Length)
        .filter(|unit| unit.quantity == Quantity::Length)
}

fn counts_image_rows((column, source): &(Column, TableColumn)) -> bool {
    column.name().starts_with('y') && length_unit(source).is_some_and(|unit| unit.in_pixels)
}

fn warn_of_degrees((column, values): &(Column, Vec<f64>)) -> Option<String> {
    let largest = largest(values);
    let is_small = largest > 0.0 && largest < TAU + 0.01;
    (is_small && column.angle_unit() == Some(AngleUnit::Unstated)).then(|| {
        let name = column.word();
        format!(
            "`{name}` is read in degrees, but looks like radians, as it never passes {largest:.3}; \
             name the column {name}_rad or {name}_deg to say which"
        )
    })
}
