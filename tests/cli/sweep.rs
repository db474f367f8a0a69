//! Tests of sweep through the real binary.
