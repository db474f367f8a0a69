//! Steps a heaving plate through one period, and prints the force on it.
//!
//! `cargo run --release --no-default-features --example step` needs no MPI or HDF5.

use platesim::{Error, ModelKind, Simulation};

const CASE: &str = include_str!("../input/heave.in");

fn main() -> Result<(), Error> {
    let settings = ["viscous.resolution=draft"];
    let mut simulation = Simulation::from_text(CASE, ModelKind::Viscous, &settings)?;
    for tenth in 1..=10 {
        simulation.advance_to(0.1 * f64::from(tenth))?;
        let (time, force) = (simulation.time(), simulation.loads().normal);
        let [_, y] = simulation.plate().position;
        println!("t = {time:.3}  y = {y:7.4}  normal force = {force:8.4}");
    }
    for warning in simulation.warnings() {
        eprintln!("warning: {warning}");
    }
    Ok(())
}
