//! Tests of motions through the real binary.
