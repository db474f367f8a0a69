//! `viscous.grid` and `viscous.region`: the kind of grid, and where an immersed one is even.

use super::step::Demands;
use crate::body::{Body, PlateSettings};
use crate::case::reader::Reader;
use crate::case::values::{self, Constants, Parsed, Spell};
use crate::geometry::{PlateState, Stations, Vector};
use crate::models::viscous::{Region, centre};
use crate::motion::Pace;

const REGION: &str = "viscous.region";

/// Chords of even cells round all that the plates sweep.
const MARGIN: f64 = 0.25;

/// The pressure solver's memory and set-up grow as the square and the cube of the cells in a row.
const MOST_CELLS_ALONG_SIDE: f64 = 20_000.0;

/// A plate of fewer cells is hardly longer than the markers' kernel.
const FEWEST_CELLS_ON_PLATE: f64 = 8.0;

/// Whether the grid is immersed.
pub fn kind(reader: &mut Reader, plates: &[PlateSettings]) -> Option<bool> {
    let can_attach = matches!(plates, [plate] if !plate.is_shaped());
    let usual = if can_attach { "attached" } else { "immersed" };
    let options = [("attached", false), ("immersed", true)];
    let is_immersed = reader.choice("viscous.grid", usual, &options)?;
    let cause = "that grid is fixed to one straight rigid plate; use viscous.grid = immersed";
    reader.require(is_immersed || can_attach, "viscous.grid", cause)?;
    Some(is_immersed)
}

/// The region of an immersed grid, measured from the plates' centre.
pub fn region(reader: &mut Reader, is_immersed: bool, demands: Demands) -> Option<Option<Region>> {
    if !is_immersed {
        if reader.evaluate(REGION, Some(None), sides)?.is_some() {
            let warning = format!("{REGION} has no effect unless viscous.grid = immersed");
            reader.warnings.push(warning);
        }
        return Some(None);
    }
    let mut outlines = Vec::from_iter(demands.plates.iter().map(Outline::new));
    let start = |plate| Body::new(plate, demands.stream, 0.0).plate;
    let origin = place(&mut outlines, demands.plates.iter().map(start));
    let at_start = Region::round(
        outlines
            .iter()
            .flat_map(|outline| outline.stations.positions.clone()),
    );
    let swept = swept(&mut outlines, origin, demands);
    let usual = swept.widened(MARGIN).shifted(origin).rounded(16.0);
    let parse = |text: &str, constants: &Constants| Ok(sides(text, constants)?.or(Some(usual)));
    let region = reader.evaluate(REGION, Some(Some(usual)), parse)??;

    let cause = format!(
        "it must hold the plates, which at t = 0 span {}",
        Some(at_start.rounded(100.0)).spell()
    );
    reader.require(region.widened(1e-9).contains(at_start), REGION, &cause)?;
    Some(Some(region.shifted(origin.map(|part| -part))))
}

/// Refuses a region of too many cells, and warns of a plate with too few.
pub fn check_cells(reader: &mut Reader, region: Region, cells: usize, plates: &[PlateSettings]) {
    let ([width, height], cells) = (region.size(), cells as f64);
    let cause = format!(
        "the plates need {width:.0} by {height:.0} chords of even cells, past the limit of \
         {MOST_CELLS_ALONG_SIDE} cells along a side; bring them closer, or lower viscous.plate_cells"
    );
    reader.require(
        width.max(height) * cells <= MOST_CELLS_ALONG_SIDE,
        REGION,
        &cause,
    );
    let shortest = plates
        .iter()
        .min_by(|a, b| a.drive.chord.total_cmp(&b.drive.chord));
    if let Some(PlateSettings { name, drive, .. }) = shortest
        && drive.chord * cells < FEWEST_CELLS_ON_PLATE
    {
        reader.warnings.push(format!(
            "plate {name} is only {:.1} cells long, so its viscous forces may be wrong; set \
             viscous.plate_cells to {} or more, and check with `platesim converge`",
            drive.chord * cells,
            2.0 * (0.5 * FEWEST_CELLS_ON_PLATE / drive.chord).ceil()
        ));
    }
}

struct Outline {
    stations: Stations,
    /// How far the flow may take any of it from where its middle is prescribed to be.
    reach: f64,
}

impl Outline {
    fn new(plate: &PlateSettings) -> Self {
        Self {
            stations: Stations::even(plate.geometry(), if plate.is_shaped() { 16 } else { 2 }),
            reach: 0.5 * plate.drive.chord * f64::from(plate.body.is_free()),
        }
    }

    fn middle(&self) -> Vector {
        self.stations.positions[self.stations.positions.len() / 2]
    }
}

/// Moves the outlines to the `plates`, and gives their centre.
fn place(outlines: &mut [Outline], plates: impl Iterator<Item = PlateState>) -> Vector {
    for (outline, plate) in outlines.iter_mut().zip(plates) {
        outline.stations.place(&plate);
    }
    centre(outlines.iter().map(|outline| [outline.middle(), [0.0; 2]]))[0]
}

/// All that the plates cover about their centre: as they are now about `origin`, and then as
/// they are prescribed to move.
fn swept(outlines: &mut [Outline], origin: Vector, demands: Demands) -> Region {
    let covered = |outlines: &[Outline], centre: Vector| {
        let each = outlines.iter().map(|outline| {
            let round_middle = Region::round([outline.middle()]).widened(outline.reach);
            Region::round(outline.stations.positions.iter().copied()).union(round_middle)
        });
        (each.fold(Region::EMPTY, Region::union)).shifted(centre.map(|part| -part))
    };
    let paths =
        Vec::from_iter((demands.plates.iter()).map(|plate| plate.prescribed(demands.stream)));
    let times = Pace::sample_times(demands.horizon).take(500);
    times.fold(covered(outlines, origin), |so_far, time| {
        let centre = place(outlines, paths.iter().map(|path| path(time)));
        so_far.union(covered(outlines, centre))
    })
}

/// Left, right, bottom and top, between commas or spaces; or `auto`.
fn sides(text: &str, constants: &Constants) -> Parsed<Option<Region>> {
    const FORM: &str = "expected auto, or left, right, bottom and top, such as -1, 4, -1.5, 1.5";
    if text.eq_ignore_ascii_case("auto") {
        return Ok(None);
    }
    let unbracketed = text
        .trim_start_matches(['(', '['])
        .trim_end_matches([')', ']']);
    let forms = [
        values::items(text),
        values::items(unbracketed),
        unbracketed.split_whitespace().collect(),
    ];
    let parts = forms
        .into_iter()
        .find_map(|parts| <[&str; 4]>::try_from(parts).ok());
    let [left, right, bottom, top] = parts
        .ok_or(FORM)?
        .map(|part| values::number(part, constants, &(-1e6..=1e6)));
    let (low, high) = ([left?, bottom?], [right?, top?]);
    match low[0] < high[0] && low[1] < high[1] {
        true => Ok(Some(Region { low, high })),
        false => Err(FORM.into()),
    }
}

impl Spell for Option<Region> {
    fn spell(&self) -> String {
        self.map_or("auto".into(), |Region { low, high }| {
            [low[0], high[0], low[1], high[1]]
                .map(|side| side.spell())
                .join(", ")
        })
    }
}
