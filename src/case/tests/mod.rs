mod formulas;
mod manual;
mod plates;
mod properties;
mod resolutions;
mod restarts;
mod sweeps;
mod syntax;
mod units;

use std::fs;
use std::path::PathBuf;

use proptest::test_runner::{Config, RngSeed};

use super::*;
use crate::error::Error;

const HEAVE: &str = "[motion]\nkind = heave\nstrouhal = 0.2\nkc = 1\n";

/// Settings that make a property test the same on every run.
pub fn seeded(cases: u32) -> Config {
    Config {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    }
}

/// A scratch folder with a case.in.
pub struct Folder(tempfile::TempDir);

impl Folder {
    pub fn with_case(contents: impl AsRef<[u8]>) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        folder.write("case.in", contents);
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), contents).unwrap();
    }

    pub fn load(&self, overrides: &str) -> Result<Case> {
        load(&self.path("case.in"), &words(overrides))
    }
}

fn words(text: &str) -> Vec<String> {
    text.split_whitespace().map(String::from).collect()
}

fn heave(overrides: &str) -> Result<Case> {
    Folder::with_case(HEAVE).load(overrides)
}

#[track_caller]
pub fn assert_refused<T>(result: Result<T>, cause: &str) {
    match result {
        Err(Error::Input(message)) => {
            assert!(message.contains(cause), "no {cause:?} in: {message}")
        }
        _ => panic!("not refused for {cause:?}"),
    }
}

#[track_caller]
pub fn assert_warns(case: Result<Case>, doubt: &str) {
    let warnings = case.unwrap().warnings;
    assert!(
        warnings.iter().any(|text| text.contains(doubt)),
        "no {doubt:?} in {warnings:?}"
    );
}

pub fn utf16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(to_bytes).collect()
}
