//! Tests of input through the real binary.
