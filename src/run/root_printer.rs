//! A run's notes on standard output.

use crate::console;

/// Prints a run's notes, unless this rank is to keep quiet.
#[derive(Clone, Copy)]
pub struct RootPrinter {
    pub speaks: bool,
}

impl RootPrinter {
    pub fn new(wanted: bool) -> Self {
        Self {
            speaks: wanted && log::log_enabled!(log::Level::Info),
        }
    }

    pub fn say(self, line: &str) {
        self.print(&format!("{line}\n"));
    }

    pub fn print(self, text: &str) {
        if self.speaks {
            // A run outlives its log.
            console::print(text).ok();
        }
    }
}
