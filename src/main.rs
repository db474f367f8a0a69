//! The `platesim` command.

fn main() -> std::process::ExitCode {
    platesim::main()
}
