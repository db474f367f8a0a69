//! `cargo bench --features benchmarks --bench inviscid -- [kernel] [steps] [projection] [ranks]`
//!
//! With no argument it runs `kernel` and `steps`. `ranks` is meant to be run under `mpirun`.

use std::process::ExitCode;

use platesim::benchmarks::inviscid::{kernel, projection, ranks, steps};

fn main() -> ExitCode {
    let mut names: Vec<_> = std::env::args()
        .skip(1)
        .filter(|name| name != "--bench")
        .collect();
    if names.is_empty() {
        names = vec!["kernel".into(), "steps".into()];
    }
    for name in names {
        match name.as_str() {
            "kernel" => kernel(),
            "steps" => steps(),
            "projection" => projection(),
            "ranks" => ranks(),
            _ => {
                eprintln!(
                    "no benchmark is named {name}: there are kernel, steps, projection and ranks"
                );
                return ExitCode::from(2);
            }
        }
    }
    ExitCode::SUCCESS
}
