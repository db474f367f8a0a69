//! Tests of the inviscid model on one rank.
