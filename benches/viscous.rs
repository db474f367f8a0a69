//! The viscous step, stage by stage, and the machine's limits.
//!
//! `cargo bench --features benchmarks --bench viscous -- [limits | RESOLUTION [STEPS]]`. The
//! executable also runs under `mpirun`.

use platesim::benchmarks::viscous;

fn main() {
    let mut arguments = std::env::args()
        .skip(1)
        .filter(|argument| !argument.starts_with('-'));
    let subject = arguments.next().unwrap_or_else(|| "standard".into());
    let steps = arguments
        .next()
        .map_or(400, |steps| steps.parse().expect("a number of steps"));
    match subject.as_str() {
        "limits" => viscous::limits(),
        resolution => viscous::step(resolution, steps),
    }
}
