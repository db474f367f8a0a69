//! A column of a sweep over its parameters: a cell for each run, coloured by its value.

use super::group::{RunGroup, settings};
use crate::plot::draw::colour::{FAINT, INK, WHITE, sequential};
use crate::plot::draw::{Area, Canvas, Font, Interval, colour_bar, ticks};
use crate::plot::style::{BAR, PanelGrid, WIDTH};
use crate::results::sweep_table::SweepRow;
use crate::results::uncertain::Uncertain;

const LEAST_HEIGHT: f64 = 150.0;

/// None if no run has a value. The colours span the values, and any in `reach`.
pub fn figure(group: &RunGroup, column: &str, reach: &[f64]) -> Option<Canvas> {
    let values = || group.runs.iter().filter_map(|run| run.number(column));
    values().next()?;
    let range = Interval::around(values().chain(reach.iter().copied())).padded(0.0);
    let (grid, down) = (group.grid(), group.parameters.get(1..).unwrap_or_default());
    let firsts = grid.iter().filter_map(|row| row.iter().flatten().next());
    let row_names = Vec::from_iter(firsts.map(|run| settings(down, run)));
    let widths = row_names.iter().map(|name| Font::NORMAL.width(name));
    let left = widths.fold(0.0, f64::max).min(320.0).round();
    let (rows, columns) = (grid.len(), grid[0].len());
    let size = [
        ((WIDTH - left - 24.0 - BAR) / columns as f64).min(130.0),
        (900.0 / rows as f64).min(64.0),
    ];
    // A map of one or two rows is lower than its colour bar.
    let height = (rows as f64 * size[1]).max(LEAST_HEIGHT);
    let top = 16.0 + 0.5 * (height - rows as f64 * size[1]);
    let cells = PanelGrid {
        origin: [left + 24.0, top],
        size,
        gap: [0.0; 2],
        rows,
        columns,
    };
    let [width, foot] = cells.page_size(BAR);
    let mut page = Canvas::for_print([width, foot.max(height + 32.0)]);

    for (row, (runs, name)) in grid.iter().zip(&row_names).enumerate() {
        let font = Font::NORMAL.right().fitting(name, left + 1.0);
        page.text(name, [left + 14.0, cells.frame(row, 0).y.at(0.5)], font);
        for (across, run) in runs.iter().enumerate() {
            run.inspect(|run| cell(&mut page, cells.frame(row, across), run, column, range));
        }
    }
    let Area { x, y } = cells.extent();
    if let Some(across) = group.parameters.first() {
        for (column, value) in across.values.iter().enumerate() {
            let value = &value.to_string();
            let at = [cells.frame(0, column).x.at(0.5), y.high + 13.0];
            page.text(value, at, Font::NORMAL.fitting(value, size[0] - 4.0));
        }
        page.text(across.name, [x.at(0.5), y.high + 35.0], Font::NORMAL);
    }
    let mut bar = cells.bar();
    bar.y = bar.y.union(Interval::centred(y.at(0.5), LEAST_HEIGHT));
    let title = column.replace('_', " ").replace("l1", "L1");
    let colour_of = |value| sequential(range.fraction(value));
    colour_bar(&mut page, bar, &title, range, &ticks(range, 5.0), colour_of);
    Some(page)
}

fn cell(page: &mut Canvas, area: Area, run: &SweepRow, column: &str, range: Interval) {
    let depth = run.number(column).map(|value| range.fraction(value));
    page.rectangle(area.widened(-1.0), depth.map_or(FAINT, sequential));
    let status = run.cell("status").to_string();
    let text = match run.number(column) {
        Some(value) => {
            let uncertainty = run.number(&format!("{column}_uncertainty"));
            let star = if run.is_unsettled(column) { "*" } else { "" };
            format!("{}{star}", Uncertain { value, uncertainty }).replace('-', "−")
        }
        None if status == "done" => "undefined".into(),
        None => status,
    };
    let font = Font::NORMAL.coloured(if depth > Some(0.55) { WHITE } else { INK });
    let font = font.fitting(&text, (area.x.length() - 8.0).max(1.0));
    page.text(&text, area.centre(), font);
}
