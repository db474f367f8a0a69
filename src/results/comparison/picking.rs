//! Which column of a table made elsewhere is the time, and which load each other holds.

use super::loads::{Load, Meaning, NORMAL_FORCE};
use crate::import::table::{Heading, Table, split_list};
use crate::import::units::{Quantity, Unit};

/// Headings of what is neither a time nor a load, as in a polar or a motion.
const OTHERS: &str = "alpha α aoa angle incidence angleofattack beta β theta θ pitch phase x y z h \
    heave position speed velocity u re reynolds st strouhal k kc frequency step timestep iteration \
    iter index frame sample cycle pressure cp";

pub struct Column {
    pub place: usize,
    /// It has the unit.
    pub heading: Heading,
    pub sign: f64,
}

/// The time, and the loads.
pub type Picked = (Column, Vec<(Column, Meaning)>);

/// By the `list` of `--columns` if there is one, or else by the header. `wanted` is `--load`.
pub fn pick(
    table: &Table,
    list: Option<&str>,
    wanted: Option<Meaning>,
    doubts: &mut Vec<String>,
) -> Result<Picked, String> {
    let mut columns = match list {
        Some(list) => listed(table, list, doubts)?,
        None => (0..table.width.max(table.headings.len()))
            .map(|place| own(table, place))
            .collect(),
    };
    // A remark of two words above two columns is no header, unless it is a polar's.
    if table.is_remark
        && list.is_none()
        && columns.len() == 2
        && !columns[0].heading.is_one_of(OTHERS)
        && !columns[0].heading.is_time()
    {
        columns
            .iter_mut()
            .for_each(|column| column.heading = Heading::new(""));
    }
    let is_time = |column: &Column| match list {
        Some(_) => column.heading.is_time(),
        None => Some(column.place) == table.time_column(),
    };
    let time = match columns.iter().position(is_time) {
        Some(index) => columns.remove(index),
        None if columns.len() > 1
            && list.is_some()
            && Meaning::of(&columns[0].heading).is_none() =>
        {
            columns.remove(0)
        }
        None if columns.len() == 2
            && could_be(&columns[0].heading, Quantity::Time)
            && Meaning::of(&columns[1].heading).is_none() =>
        {
            if !columns[0].heading.text.is_empty() {
                doubts.push(format!(
                    "the column {} is taken as the time",
                    columns[0].heading
                ));
            }
            columns.remove(0)
        }
        None => {
            return Err(
                "no column is headed `time`, and a comparison needs a history in time; \
                        if there is one, say what the columns hold, as in `--columns time,_,lift`"
                    .into(),
            );
        }
    };

    if list.is_none() && wanted.is_some() {
        columns.retain(|column| !column.heading.is_one_of(OTHERS));
    }
    let is_alone = columns.len() == 1;
    let (mut named, mut unnamed) = (Vec::new(), Vec::new());
    for column in columns {
        match Meaning::of(&column.heading) {
            Some(mut meaning) => {
                // One column that is picked is the load that is asked for, whatever its heading.
                if let Some(Meaning { load, .. }) = wanted.filter(|_| is_alone && list.is_some())
                    && load != std::mem::replace(&mut meaning.load, load)
                {
                    doubts.push(format!("{} is read as {}", column.describe(), load.name));
                }
                named.push((column, meaning));
            }
            None => unnamed.push(column),
        }
    }
    let names: Vec<_> = named.iter().map(|(_, meaning)| meaning.load.name).collect();
    named.retain(|(_, meaning)| wanted.is_none_or(|wanted| wanted.load == meaning.load));
    let assumed = wanted.unwrap_or(Meaning {
        model: None,
        load: NORMAL_FORCE,
        is_coefficient: false,
    });
    let is_force = |column: &Column| column.heading.name == "force";
    let stand_in = unnamed.iter().position(|column| {
        is_force(column)
            || (is_alone && (list.is_some() || could_be(&column.heading, assumed.load.quantity)))
    });
    if let Some(index) = stand_in.filter(|_| !names.contains(&assumed.load.name)) {
        let column = unnamed.remove(index);
        if wanted.is_none() && !is_force(&column) {
            doubts.push(format!(
                "{} names no load, so is taken as the normal force; if it is another, say so with --load",
                column.describe()
            ));
        }
        named.insert(0, (column, assumed));
    } else if let (Some(wanted), [], [_, ..]) = (wanted, &named[..], &names[..]) {
        return Err(format!(
            "no column holds {}; the header names {}. To take one as that load, pick it with --columns",
            wanted.load.name,
            names.join(", ")
        ));
    }
    if named.is_empty() {
        return Err(format!(
            "no column is headed with a load; say what the columns hold, as in `--columns time,_,lift`. \
             The loads are {}, and the coefficients CL, CD, CT, CN and CM",
            Load::names()
        ));
    }
    if let (Some(_), None, [other, ..]) = (list, wanted, &unnamed[..]) {
        return Err(format!(
            "--columns has {}, which is not one of {}; `_` skips a column",
            other.describe(),
            Load::names()
        ));
    }
    Ok((time, named))
}

/// A list either picks columns by their numbers or headings, or says what each holds in turn.
fn listed(table: &Table, text: &str, doubts: &mut Vec<String>) -> Result<Vec<Column>, String> {
    let list = split_list(text);
    let find = |(item, sign): &(Heading, f64)| {
        let place = match item.name.parse::<usize>() {
            Ok(number) => number.checked_sub(1).filter(|&place| place < table.width)?,
            Err(_) => table
                .headings
                .iter()
                .position(|own| !own.name.is_empty() && own.name == item.name)?,
        };
        let own = own(table, place).heading;
        let heading = match item.unit.is_empty() {
            true => own,
            false => Heading {
                unit: item.unit.clone(),
                ..own
            },
        };
        Some(Column {
            place,
            heading,
            sign: *sign,
        })
    };
    let is_known = |(item, _): &(Heading, f64)| item.is_time() || Meaning::of(item).is_some();
    let renames_all = list.len() == table.width && list.iter().all(is_known);
    if let Some(picked) = list
        .iter()
        .map(find)
        .collect::<Option<_>>()
        .filter(|_| !renames_all)
    {
        return Ok(picked);
    }
    if list.len() > table.width {
        return Err(format!(
            "--columns names {} columns, but the rows have {}",
            list.len(),
            table.width
        ));
    }
    let mut columns = Vec::new();
    for (place, item) in list
        .iter()
        .enumerate()
        .filter(|(_, item)| item.0.text != "_")
    {
        let (given, own) = (&item.0, table.headings.get(place));
        if !is_known(item) && given.name != "force" {
            return Err(format!(
                "--columns has {given}. Either pick columns by their headings or numbers, or say what \
                 each holds in turn, from time, _ (which skips one), {}",
                Load::names()
            ));
        }
        let sense =
            |heading| Meaning::of(heading).map(|meaning| (meaning.load, meaning.is_coefficient));
        if let Some(own) =
            own.filter(|own| (own.is_time() || sense(own).is_some()) && sense(own) != sense(given))
        {
            doubts.push(format!(
                "--columns reads the column headed {own} as {given}"
            ));
        }
        let heading = given.clone().with_unit_of(own);
        columns.push(Column {
            place,
            heading,
            sign: item.1,
        });
    }
    Ok(columns)
}

fn own(table: &Table, place: usize) -> Column {
    let heading = table
        .headings
        .get(place)
        .cloned()
        .unwrap_or(Heading::new(""));
    Column {
        place,
        heading,
        sign: 1.0,
    }
}

/// Whether a heading leaves it open that its column is a `quantity`.
fn could_be(heading: &Heading, quantity: Quantity) -> bool {
    match Unit::parse(&heading.unit, quantity) {
        Some(unit) => unit.quantity == quantity,
        None if heading.is_one_of("f force") => quantity != Quantity::Time,
        None => !heading.is_one_of(OTHERS) && Meaning::of(heading).is_none(),
    }
}

impl Column {
    /// For a message.
    pub fn describe(&self) -> String {
        match self.heading.text.as_str() {
            "" => format!("column {}", self.place + 1),
            _ => format!("column {}", self.heading),
        }
    }
}
