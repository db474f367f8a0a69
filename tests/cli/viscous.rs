//! Tests of viscous through the real binary.
