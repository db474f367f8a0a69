//! Which load each column of a table made elsewhere holds.

use super::loads::{Meaning, VOCABULARY, names_coefficient};
use crate::import::table::{Heading, Table, TableColumn, TimeSource, list_some};
use crate::import::units::{Quantity, Unit};

/// Headings of what is neither a time nor a load, as in a polar or a motion.
const OTHERS: &str = "alpha α aoa angle incidence angleofattack beta β theta θ pitch phase x y z h \
    heave position speed velocity u re reynolds st strouhal k kc frequency step timestep iteration \
    iter index frame sample cycle pressure cp";
/// Each is a pass over the run, and a panel of a figure.
const MOST_LOADS: usize = 100;
const CURE: &str = "say what the columns hold, as in `--columns time,_,lift`";

type Loads = Vec<(TableColumn, Meaning)>;

/// The time and the loads, by the `list` of `--columns` or else by the header. `wanted` is `--load`.
pub fn pick(
    table: &Table,
    list: Option<&str>,
    wanted: Option<Meaning>,
    warnings: &mut Vec<String>,
) -> Result<(TimeSource, Loads), String> {
    let (time, mut columns) = table.select(list, warnings)?;
    let time = time.or_else(|| first_of_two(&mut columns, table.is_remark, warnings).map(TimeSource::Times)).ok_or_else(|| {
        format!("no column is headed `time`, and a comparison needs a history in time; if there is one, {CURE}. A table that counts frames, or has no time, needs --rate")
    })?;
    if list.is_none() && wanted.is_some() {
        columns.retain(|column| !column.heading.is_one_of(OTHERS));
    }
    let (is_alone, assumed) = (columns.len() == 1, wanted.unwrap_or_default());
    let is_named = |column: &TableColumn| {
        Meaning::of(&column.heading).is_some_and(|found| found.load == assumed.load)
    };
    let mut needs_stand_in = !columns.iter().any(is_named);
    let mut loads = Vec::new();
    for column in columns {
        let (shown, is_force) = (column.describe(), column.heading.name == "force");
        let may_stand_in = is_force
            || (is_alone && (list.is_some() || could_be(&column.heading, assumed.quantity())));
        match Meaning::of(&column.heading) {
            // One column that is picked is the load that is asked for, whatever its heading.
            Some(found) if needs_stand_in && is_alone && list.is_some() && wanted.is_some() => {
                warnings.push(format!("{shown} is read as {}", assumed.load.name));
                loads.push((
                    column,
                    Meaning {
                        load: assumed.load,
                        ..found
                    },
                ));
            }
            // The user knows better than the header which point a moment is about.
            Some(found)
                if needs_stand_in
                    && [found.load.name, assumed.load.name] == ["moment", "pivot_moment"] =>
            {
                warnings.push(format!("{shown} is taken to be about the pivot"));
                loads.push((
                    column,
                    Meaning {
                        load: assumed.load,
                        ..found
                    },
                ));
            }
            Some(found) => loads.push((column, found)),
            None if needs_stand_in && may_stand_in => {
                if wanted.is_none() && !is_force {
                    warnings.push(format!(
                        "{shown} names no load, so is taken as the normal force; if it is another, say so with --load"
                    ));
                }
                needs_stand_in = false;
                loads.push((column, assumed));
            }
            None if list.is_some() && wanted.is_none() => {
                return Err(format!(
                    "--columns has {shown}, which is not one of {}",
                    VOCABULARY.choices()
                ));
            }
            None => {}
        }
    }
    let names: Vec<_> = loads.iter().map(|(_, meaning)| meaning.load.name).collect();
    loads.retain(|(_, meaning)| wanted.is_none() || meaning.load == assumed.load);
    // A coefficient stays one under any name, unless the user gives it a load's unit.
    for (column, meaning) in &mut loads {
        let Heading { text, unit, .. } = &column.heading;
        meaning.is_coefficient |=
            names_coefficient(text) && Unit::parse(unit, meaning.quantity()).is_none();
    }
    match (&loads[..], &names[..]) {
        ([], []) => Err(format!(
            "no column is headed with a load; {CURE}. The names are CL, CD, CT, CN, CM, {}",
            VOCABULARY.choices()
        )),
        ([], _) => Err(format!(
            "no column holds {}; the header names {}. To take one as that load, pick it with --columns",
            assumed.load.name,
            list_some(&names)
        )),
        _ if loads.len() > MOST_LOADS => Err(format!(
            "{} columns hold loads, past the limit of {MOST_LOADS}; pick some with --columns",
            loads.len()
        )),
        _ => Ok((time, loads)),
    }
}

/// The headings that are not among the columns `used`, and may be of loads.
pub fn passed_over<'a>(table: &'a Table, used: &[&TableColumn]) -> Vec<&'a Heading> {
    let is_other = |heading: &Heading| {
        heading.name.is_empty()
            || heading.name.ends_with("time")
            || heading.is_time()
            || heading.is_counter()
            || heading.is_one_of(OTHERS)
    };
    let unused = (0..)
        .zip(&table.headings)
        .filter(|(place, _)| used.iter().all(|column| column.place != *place));
    unused
        .map(|(_, heading)| heading)
        .filter(|heading| !is_other(heading))
        .collect()
}

/// Takes out the first of two columns as the time, unless a heading speaks against that.
fn first_of_two(
    columns: &mut Vec<TableColumn>,
    is_remark: bool,
    warnings: &mut Vec<String>,
) -> Option<TableColumn> {
    let [first, second] = &mut columns[..] else {
        return None;
    };
    // A remark of two words above two columns is no header, unless it is a polar's.
    if is_remark && !first.heading.is_one_of(OTHERS) {
        (first.heading, second.heading) = Default::default();
    }
    if !could_be(&first.heading, Quantity::Time) || Meaning::of(&second.heading).is_some() {
        return None;
    }
    if !first.heading.text.is_empty() {
        warnings.push(format!("the {} is taken as the time", first.describe()));
    }
    Some(columns.remove(0))
}

/// Whether a heading leaves it open that its column is a `quantity`.
fn could_be(heading: &Heading, quantity: Quantity) -> bool {
    match Unit::parse(&heading.unit, quantity) {
        Some(unit) => unit.quantity == quantity,
        None if heading.is_one_of("f force") => quantity != Quantity::Time,
        None => {
            !heading.is_one_of(OTHERS)
                && !heading.name.ends_with("time")
                && Meaning::of(heading).is_none()
        }
    }
}
