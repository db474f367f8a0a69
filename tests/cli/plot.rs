//! Tests of plot through the real binary.
