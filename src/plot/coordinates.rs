//! A free plate's coordinates over time.

use super::draw::{Canvas, Interval, Labels, legend};
use super::forces::{RIGHT, panel};
use super::results::Results;
use super::style::{self, ABOVE, LEFT, Panels, TIME, WIDTH};
use crate::results::history::History;

const COLUMNS: [(&str, &str); 3] = [
    ("pivot_x", "x / L"),
    ("pivot_y", "y / L"),
    ("angle", "angle in degrees"),
];

/// coordinates.png, if any is free and there are rows.
pub fn figure(results: &Results) -> Option<Canvas> {
    let free = COLUMNS
        .iter()
        .zip(results.case.body.free)
        .filter(|(_, free)| *free);
    let free: Vec<_> = free.map(|(column, _)| column).collect();
    if free.is_empty() || results.tables.is_empty() {
        return None;
    }
    let panels = Panels {
        origin: [LEFT, ABOVE],
        size: [WIDTH - LEFT - RIGHT, 190.0],
        gap: [0.0, 18.0],
        rows: free.len(),
        columns: 1,
    };
    let mut page = Canvas::for_print(panels.page_size(RIGHT));
    for (row, (column, title)) in free.into_iter().enumerate() {
        let of_model =
            |(model, table): &(_, History)| Some((table.series(column)?, style::pen(*model)));
        let curves: Vec<_> = results.tables.iter().filter_map(of_model).collect();
        let labels = Labels {
            x: (row + 1 == panels.rows).then_some(TIME),
            y: Some(title),
        };
        let time = Interval::new(0.0, results.forces.end());
        panel(&mut page, panels.frame(row, 0), time, &curves, labels);
    }
    let keys: Vec<_> = results
        .tables
        .iter()
        .map(|&(model, _)| style::key(model))
        .collect();
    legend(&mut page, [LEFT, ABOVE / 2.0], WIDTH, &keys);
    Some(page)
}
