//! Tests of converge through the real binary.
