//! The viscous step, stage by stage; each rank's share of it; and the machine's limits.
//!
//! `cargo bench --features benchmarks --bench viscous -- [limits | RESOLUTION [STEPS | shares]]`.
//! The executable also runs under `mpirun`, which `shares` is meant for.

use platesim::benchmarks::viscous;

fn main() {
    let mut arguments = std::env::args()
        .skip(1)
        .filter(|argument| !argument.starts_with('-'));
    let subject = arguments.next().unwrap_or_else(|| "standard".into());
    match (subject.as_str(), arguments.next().as_deref()) {
        ("limits", _) => viscous::limits(),
        (resolution, Some("shares")) => viscous::shares(resolution),
        (resolution, steps) => {
            let steps = steps.map_or(400, |steps| steps.parse().expect("a number of steps"));
            viscous::step(resolution, steps);
        }
    }
}
