//! Means of made-up histories, whose answers are known, and of real flows written in several ways.

mod invariance;
mod made_up;
mod statistics;

use super::*;
use crate::case;

/// The thrust, lift and input power of a plate that follows its case, at uneven times.
struct MadeUp<'a> {
    case: &'a Case,
    plate: usize,
    loads: &'a dyn Fn(f64) -> [f64; 3],
}

impl Rows for MadeUp<'_> {
    fn names(&self) -> Vec<&str> {
        "time x y angle force_x force_y pivot_moment input_power"
            .split(' ')
            .collect()
    }

    fn rows(&self) -> Result<RowIter<'_>> {
        let motion = self.case.motion(self.plate);
        let steps = 1..=(self.case.end_time / 0.002).ceil() as u32 + 1;
        Ok(Box::new(steps.map(move |step| {
            let time = 0.002 * (f64::from(step) + 0.3 * f64::from(step).sin());
            let (plate, [thrust, lift, power]) = (motion.at(time), (self.loads)(time));
            let ([x, y], angle) = (plate.position, plate.angle.to_degrees());
            Ok(vec![time, x, y, angle, -thrust, lift, 0.0, power])
        })))
    }
}

fn case_of(motion: &str, end: f64) -> Case {
    let text = format!("[run]\nend_time = {end}\n[motion]\nkind = formula\n{motion}");
    case::parse(&text, &[]).unwrap()
}

fn analysis(case: &Case, loads: &[&dyn Fn(f64) -> [f64; 3]]) -> Analysis {
    let tables =
        Vec::from_iter(
            (0..)
                .zip(loads)
                .map(|(plate, &loads)| MadeUp { case, plate, loads }),
        );
    let tables = Vec::from_iter(tables.iter().map(|table| table as &dyn Rows));
    Analysis::of(case, ModelKind::Viscous, case.end_time, &tables).unwrap()
}

fn cycles(motion: &str, end: f64, loads: impl Fn(f64) -> [f64; 3]) -> Cycles {
    analysis(&case_of(motion, end), &[&loads]).plates.remove(0)
}

const HEAVE: &str = "y = 0.25 * sin(pi*t)\nstream = 2";
const FIXED: &str = "angle = 30\nstream = 1";

#[track_caller]
fn assert_mean(means: &CycleMeans, name: &str, expected: f64) {
    let found = means.get(name).unwrap();
    assert!(
        (found - expected).abs() < 1e-4,
        "{name} is {found}, not {expected}"
    );
}
