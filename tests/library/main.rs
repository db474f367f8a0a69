//! The public library, against theory and invariants. It needs no MPI.

mod bending;
mod coupling;
mod heavy;
mod means;
mod sheet;
mod state;
mod theory;

use platesim::{ModelKind, Simulation};

/// A coarse grid, on which a step takes a few dozen microseconds.
const COARSE: &str = "viscous.reynolds=100 viscous.plate_cells=12 viscous.domain=12";

/// `motion` holds the keys of a formula, and `settings` are split at blanks.
fn start(model: ModelKind, motion: &str, settings: &str) -> Simulation {
    let case = format!("[run]\nend_time = 1\n[motion]\nkind = formula\n{motion}");
    let settings: Vec<_> = settings.split_whitespace().collect();
    Simulation::from_text(&case, model, &settings).unwrap()
}

/// A simulation and the rows of its force table.
struct History {
    simulation: Simulation,
    rows: Vec<f64>,
}

impl History {
    fn until(mut simulation: Simulation, end: f64) -> Self {
        let mut rows = Vec::new();
        while !simulation.has_reached(end) {
            simulation.step().unwrap();
            rows.extend(simulation.row());
        }
        Self { simulation, rows }
    }

    fn column(&self, name: &str) -> Vec<f64> {
        let names = self.simulation.columns();
        let index = names.iter().position(|other| *other == name).unwrap();
        self.rows
            .chunks(names.len())
            .map(|row| row[index])
            .collect()
    }

    fn last(&self, name: &str) -> f64 {
        self.column(name).pop().unwrap()
    }

    /// ∫ dt over the rows, of a value for each.
    fn integral(&self, values: &[f64]) -> f64 {
        let times = self.column("time");
        let strips = times.windows(2).zip(values.windows(2));
        strips
            .map(|(t, v)| 0.5 * (v[0] + v[1]) * (t[1] - t[0]))
            .sum()
    }

    fn mean(&self, name: &str) -> f64 {
        let cycles = self.simulation.cycles(&self.rows).unwrap();
        cycles.means.unwrap().get(name).unwrap()
    }

    /// The growth rate and angular frequency of a column's swings after `from`.
    fn swings(&self, name: &str, from: f64) -> [f64; 2] {
        let (times, values) = (self.column("time"), self.column(name));
        let turns = |&i: &usize| (values[i] - values[i - 1]) * (values[i + 1] - values[i]) < 0.0;
        let peaks: Vec<_> = (1..values.len() - 1)
            .filter(|&i| times[i] > from)
            .filter(turns)
            .collect();
        let [first, second, .., before, last] = peaks[..] else {
            panic!("{name} has only {} turning points", peaks.len());
        };
        let growth = ((values[last] - values[before]) / (values[second] - values[first]))
            .abs()
            .ln();
        let half_turns = (peaks.len() - 1) as f64 * std::f64::consts::PI;
        [
            growth / (times[before] - times[first]),
            half_turns / (times[last] - times[first]),
        ]
    }
}

/// The output of `--nocapture` is the source of the manual's figures.
#[track_caller]
fn assert_within(what: &str, value: f64, expected: f64, share: f64) {
    println!("{what}: {value:.5} against {expected:.5}");
    assert!(
        (value - expected).abs() <= share * expected.abs(),
        "{what}: {value}, not {expected}"
    );
}

fn relative_l1(values: &[f64], reference: &[f64]) -> f64 {
    assert_eq!(values.len(), reference.len());
    let difference = values.iter().zip(reference).map(|(a, b)| (a - b).abs());
    difference.sum::<f64>() / reference.iter().map(|b| b.abs()).sum::<f64>()
}
