//! The vortex sheet.

mod bending;
mod plates;

use super::*;

/// For linear theory: the flow leaves the trailing edges alone.
const ATTACHED: &str = "inviscid.shedding=right inviscid.plate_nodes=32";
/// A steady state needs no short step.
const STEADY: &str = "inviscid.dt=0.1 inviscid.merge_tolerance=1e-4";

fn lone(motion: &str, settings: &str) -> Simulation {
    start(ModelKind::Inviscid, &motion.replace(' ', "\n"), settings)
}

/// A column of each plate's table, at each step until `end`.
fn histories(simulation: &mut Simulation, name: &str, end: f64) -> Vec<Vec<f64>> {
    let mut histories = vec![Vec::new(); simulation.plates().len()];
    while !simulation.has_reached(end) {
        simulation.step().unwrap();
        for (history, plate) in histories.iter_mut().zip(simulation.plates()) {
            let column = plate.columns().iter().position(|column| *column == name);
            history.extend(plate.row().nth(column.unwrap()));
        }
    }
    histories
}
