//! `platesim example`: the cases that are built into the binary.

use crate::case::examples::{self, Example};
use crate::console;
use crate::error::Result;

pub fn run(name: Option<&str>) -> Result<()> {
    let names = examples::ALL.iter().map(|example| example.name.len());
    let width = names.max().unwrap_or(0);
    let line = |example: &Example| format!("{:width$}  {}\n", example.name, example.title());
    match name {
        Some(name) => console::print(examples::find(name)?.text),
        None => console::print(&String::from_iter(examples::ALL.iter().map(line))),
    }
}
