//! The one error type, and the exit status that each kind maps to.

use std::fmt;

use serde::{Deserialize, Serialize};

/// A message for the user that names the cause and, where there is one, the cure.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Error {
    /// The command line or an input file is wrong.
    Input(String),
    /// The input was sound, but the work could not be done.
    Failure(String),
}

pub type Result<T> = std::result::Result<T, Error>;

impl Error {
    /// The status with which the command exits.
    pub fn exit_status(&self) -> u8 {
        match self {
            Self::Input(_) => 2,
            Self::Failure(_) => 1,
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (Self::Input(message) | Self::Failure(message)) = self;
        f.write_str(message)
    }
}

impl std::error::Error for Error {}

/// Turns a library's error into a [`Error::Failure`] that says what was being done.
pub trait Context<T> {
    fn context(self, doing: impl FnOnce() -> String) -> Result<T>;
}

impl<T, E: fmt::Display> Context<T> for std::result::Result<T, E> {
    fn context(self, doing: impl FnOnce() -> String) -> Result<T> {
        self.map_err(|cause| Error::Failure(format!("{}: {cause}", doing())))
    }
}
