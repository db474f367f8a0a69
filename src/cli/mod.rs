//! Arguments in, exit status out.

/// Runs the `platesim` command with the process's arguments.
pub fn main() -> std::process::ExitCode {
    std::process::ExitCode::FAILURE
}
