use std::fs;
use std::os::unix::fs::FileExt;
use std::path::PathBuf;

use ndarray::{Array2, ArrayD, Axis};

use super::checksum::of_rows;
use super::*;
use crate::case::{ModelKind, ResolvedCase};
use crate::error::Result;
use crate::models::{Sink, Slab, Source};
use crate::parallel::Team;
use crate::storage::files;
use crate::storage::growing::GrowingTable;
use crate::storage::layout::RunDirectory;
use crate::storage::summary::{ModelSummary, Status};

fn field() -> ArrayD<f64> {
    Array2::from_shape_fn((5, 3), |(i, j)| (i as f64 - 0.3 * j as f64).exp()).into_dyn()
}

fn save(scratch: &tempfile::TempDir, state: &ArrayD<f64>) -> Result<PathBuf> {
    let directory = RunDirectory::new(scratch.path()).model(ModelKind::Viscous);
    files::create_directory(directory.path())?;
    let contents = CheckpointContents {
        model: ModelKind::Viscous,
        case: &ResolvedCase {
            case: "file = motion.csv".into(),
            table: Some("time,x".into()),
            ..Default::default()
        },
        summary: &ModelSummary {
            status: Status::Stopped,
            ranks: 1,
            steps: 7,
            time: 0.7,
            settled_to: None,
            seconds: 1.0,
            stages: Default::default(),
            mean_loads: Default::default(),
            averages: Default::default(),
            plates: Default::default(),
            total: None,
            warnings: Vec::new(),
        },
        probes: &[],
        tables: &[(
            "forces".into(),
            &GrowingTable::create(directory.forces(), &["time"])?,
        )],
    };
    let put = |sink: &mut dyn Sink| {
        sink.put(Slab {
            name: "field",
            description: "a test",
            total_rows: state.shape()[0],
            first_row: 0,
            rows: state.view(),
        })
    };
    write(&directory, &contents, put, &Team::solo()).map(|()| directory.checkpoint(7))
}

#[test]
fn any_rows_come_back_and_no_others() {
    let scratch = tempfile::tempdir().unwrap();
    let checkpoint = Checkpoint::open(&save(&scratch, &field()).unwrap(), &Team::solo()).unwrap();
    assert_eq!(checkpoint.case.table.as_deref(), Some("time,x"));

    let mut rows = ArrayD::zeros(vec![2, 3]);
    checkpoint.get("field", 3, rows.view_mut()).unwrap();
    assert_eq!(rows, field().slice(ndarray::s![3.., ..]).into_dyn());
    assert!(checkpoint.get("field", 4, rows.view_mut()).is_err());
    assert!(checkpoint.get("absent", 0, rows.view_mut()).is_err());
    assert!(
        checkpoint
            .get("field", 0, ArrayD::zeros(vec![2, 4]).view_mut())
            .is_err()
    );
}

#[test]
fn state_that_is_not_finite_never_replaces_a_checkpoint() {
    let scratch = tempfile::tempdir().unwrap();
    let path = save(&scratch, &field()).unwrap();
    let good = fs::read(&path).unwrap();
    for bad in [f64::NAN, f64::INFINITY] {
        let mut state = field();
        state[[4, 2]] = bad;
        let error = save(&scratch, &state).unwrap_err();
        assert!(error.to_string().contains("diverged by t = 0.7"), "{error}");
        assert_eq!(fs::read(&path).unwrap(), good);
        assert!(!files::partial(&path).exists());
    }
}

/// A flip in `format_version` must not pass for a newer format, which would stop the restart.
#[test]
fn a_flip_in_any_byte_or_a_cut_anywhere_is_damage() {
    let scratch = tempfile::tempdir().unwrap();
    let path = save(&scratch, &field()).unwrap();
    let sound = fs::read(&path).unwrap();
    let file = fs::File::options().write(true).open(&path).unwrap();
    let is_damaged = || Checkpoint::examine(&path, &Team::solo()).unwrap().is_err();

    for (offset, byte) in (0..).zip(&sound) {
        file.write_all_at(&[byte ^ (1 << (offset % 8))], offset)
            .unwrap();
        assert!(is_damaged(), "flip at {offset}");
        file.write_all_at(&[*byte], offset).unwrap();
    }
    assert!(!is_damaged());
    for length in (0..sound.len() as u64).rev().step_by(13) {
        file.set_len(length).unwrap();
        assert!(is_damaged(), "cut at {length}");
    }
}

/// As if the library had written something other than what it was given.
#[test]
fn arrays_are_checked_against_what_was_meant_to_be_written() {
    let scratch = tempfile::tempdir().unwrap();
    let path = save(&scratch, &field()).unwrap();
    let mut bytes = fs::read(&path).unwrap();
    let value = field()[[2, 1]].to_le_bytes();
    let offset = bytes.windows(8).position(|window| window == value).unwrap();
    bytes[offset] ^= 1;
    fs::write(&path, bytes).unwrap();
    file_hash::write(&path, &Team::solo()).unwrap();

    let error = Checkpoint::read(&path, &Team::solo()).err().unwrap();
    assert!(error.to_string().contains("state/field"), "{error}");
}

#[test]
fn a_checksum_ignores_the_split_but_not_the_order_or_a_bit() {
    let array = ArrayD::from_shape_fn(vec![7, 3], |at| (3 * at[0] + at[1]) as f64);
    let whole = of_rows(&array.view(), 0);
    for cut in 0..=7 {
        let (low, high) = array.view().split_at(Axis(0), cut);
        assert_eq!(of_rows(&low, 0) ^ of_rows(&high, cut), whole);
    }
    let mut reversed = array.clone();
    reversed.invert_axis(Axis(0));
    assert_ne!(of_rows(&reversed.view(), 0), whole);
    let mut flipped = array;
    flipped[[0, 0]] = -0.0;
    assert_ne!(of_rows(&flipped.view(), 0), whole);
}
