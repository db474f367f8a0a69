//! What the user sees: results on standard output, everything else on standard error.

use std::io::{self, ErrorKind, Write};

use log::{Level, LevelFilter};

use crate::error::{Context, Error, Result};

/// Sets up `log`. Ranks other than the first keep their notes to themselves.
pub fn start(is_root: bool) {
    let environment = env_logger::Env::default().default_filter_or("info");
    env_logger::Builder::from_env(environment)
        .format(|out, record| match record.level() {
            Level::Error => writeln!(out, "error: {}", record.args()),
            Level::Warn => writeln!(out, "warning: {}", record.args()),
            _ => writeln!(out, "{}", record.args()),
        })
        .init();
    if !is_root {
        log::set_max_level(LevelFilter::Off);
    }
}

/// Writes to standard output. A reader that has had enough, as `head` does, is no error.
pub fn print(text: &str) -> Result<()> {
    let mut out = io::stdout();
    match out.write_all(text.as_bytes()).and_then(|()| out.flush()) {
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
        result => result.context(|| "cannot write to standard output".into()),
    }
}

/// Says why the program ends, whatever `RUST_LOG` is.
pub fn report(error: &Error) {
    // There is nowhere to report a closed standard error.
    writeln!(io::stderr(), "error: {error}").ok();
}
