//! `cargo bench --features benchmarks --bench inviscid -- [kernel] [steps] [ranks] [shares] [direct-shares]`
//!
//! With no argument it runs `kernel` and `steps`. The others are meant to be run under `mpirun`.

use std::process::ExitCode;

use platesim::benchmarks::inviscid::{kernel, ranks, shares, steps};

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
            "shares" => shares(false),
            "direct-shares" => shares(true),
            "ranks" => ranks(),
            _ => {
                eprintln!(
                    "no benchmark is named {name}: there are kernel, steps, ranks, shares and direct-shares"
                );
                return ExitCode::from(2);
            }
        }
    }
    ExitCode::SUCCESS
}
