//! The pressure jump along the plate, at a few times.

use super::draw::{Area, Axes, Canvas, Font, Interval, Labels, Point, legend, rounded};
use super::results::Results;
use super::style::{self, ABOVE, LEFT, Panels, WIDTH, spread};
use crate::error::Result;
use crate::results::cycles::Rows;
use crate::storage::forces::TableFile;

const MOST_TIMES: usize = 4;
/// The jump can be singular at an edge, so only positions within this set the axis.
const INNER: f64 = 0.46;

/// Pairs of position and jump.
type Profile = Vec<Point>;

/// pressure_jump.png, once there is a profile to draw.
pub fn figure(results: &Results) -> Result<Option<Canvas>> {
    let (mut keys, mut profiles) = (Vec::new(), Vec::new());
    for &model in &results.case.models {
        let path = results.directory.model(model).pressure_jump();
        if path.is_file() {
            keys.push(style::key(model));
            let mut rows = Vec::new();
            TableFile::open(&path)?.for_each(&mut |row| rows.extend(<[f64; 3]>::try_from(row)))?;
            profiles.push(by_time(&rows));
        }
    }
    let moments = results.line_up(&profiles);
    let shown = spread(&moments, MOST_TIMES);
    if shown.is_empty() {
        return Ok(None);
    }
    let columns = shown.len().min(2);
    let panels = Panels {
        origin: [LEFT, ABOVE + 20.0],
        size: [(WIDTH - 10.0) / columns as f64 - LEFT - 10.0, 210.0],
        gap: [LEFT + 10.0, 76.0],
        rows: shown.len().div_ceil(columns),
        columns,
    };
    let mut page = Canvas::for_print(panels.page_size(20.0));
    legend(&mut page, [LEFT, ABOVE / 2.0], WIDTH, &keys);
    for (index, moment) in shown.into_iter().enumerate() {
        let frame = panels.frame(index / columns, index % columns);
        let points = moment.outputs.iter().flatten().copied().flatten();
        let inner = points
            .filter(|point| point[0].abs() <= INNER)
            .map(|point| point[1]);
        let view = Area {
            x: Interval::centred(0.0, 1.04),
            y: Interval::around(inner.chain([0.0])).padded(0.15),
        };
        let mut axes = Axes::new(&page, frame, view).with_grid();
        for (profile, (_, pen)) in moment.outputs.iter().zip(&keys) {
            axes.line(profile.iter().copied().flatten().copied(), *pen);
        }
        axes.finish(
            &mut page,
            Labels {
                x: Some("position along the plate s / L"),
                y: Some("pressure jump / ρU²"),
            },
        );
        let title = format!("t = {}", rounded(moment.time, 3));
        page.text(&title, [frame.x.at(0.5), frame.y.low - 13.0], Font::NORMAL);
    }
    Ok(Some(page))
}

fn by_time(rows: &[[f64; 3]]) -> Vec<(f64, Profile)> {
    (rows.chunk_by(|a, b| a[0] == b[0]))
        .map(|rows| {
            (
                rows[0][0],
                rows.iter().map(|row| [row[1], row[2]]).collect(),
            )
        })
        .collect()
}
