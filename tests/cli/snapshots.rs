//! Tests of snapshots through the real binary.
