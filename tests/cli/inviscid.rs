//! Tests of inviscid through the real binary.
