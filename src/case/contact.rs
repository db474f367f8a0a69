//! Refuses plates that are known beforehand to touch.

use super::document::Origin;
use super::reader::Reader;
use super::settings::Case;
use super::values::rounded;
use crate::body::Body;
use crate::geometry::{Stations, TOUCHING, closest};

/// Past this many looks, contact is left to be found during the run.
const MOST_LOOKS: usize = 20_000;

/// All the plates as they start, and then those that are wholly prescribed until the end.
pub fn check(reader: &mut Reader, case: &Case) -> Option<()> {
    let Some((time, pair)) = at_start(case).or_else(|| while_prescribed(case)) else {
        return Some(());
    };
    let cause = format!(
        "{} at t = {}, by coming within {TOUCHING} chords; contact is not modelled, so leave a gap",
        case.describe_contact(pair),
        rounded(time, 3)
    );
    reader.problems.push((Origin::File, cause));
    None
}

fn at_start(case: &Case) -> Option<(f64, [usize; 2])> {
    let bodies = Vec::from_iter(
        case.plates
            .iter()
            .map(|plate| Body::new(plate, &case.stream, 0.0)),
    );
    let (gap, pair) = closest(bodies.iter().map(|body| &body.outline), 0.0);
    (gap < TOUCHING).then_some((0.0, pair))
}

/// From each look to the next is as long as the gap would last at the plates' top speeds.
fn while_prescribed(case: &Case) -> Option<(f64, [usize; 2])> {
    let indices =
        Vec::from_iter((0..case.plates.len()).filter(|&i| !case.plates[i].body.is_free()));
    let plates = || indices.iter().map(|&i| &case.plates[i]);
    let states = Vec::from_iter(plates().map(|plate| plate.prescribed(&case.stream)));
    let mut outlines = Vec::from_iter(plates().map(|plate| Stations::outline(plate.geometry())));
    // A shape may turn back on itself at any time.
    let most_travel = match plates().any(|plate| plate.is_shaped()) {
        true => 0.2,
        false => f64::INFINITY,
    };
    let (mut time, mut speed) = (0.0, case.pace.speed);
    for _ in 0..MOST_LOOKS {
        for (outline, state) in outlines.iter_mut().zip(&states) {
            speed = speed.max(outline.place(&state(time)).top_speed());
        }
        let (gap, pair) = closest(outlines.iter(), 0.0);
        if gap < TOUCHING {
            return Some((time, pair.map(|i| indices[i])));
        }
        if time >= case.end_time || gap.min(most_travel).is_infinite() {
            break;
        }
        time = case
            .end_time
            .min(time + gap.min(most_travel) / (2.5 * speed));
    }
    None
}
