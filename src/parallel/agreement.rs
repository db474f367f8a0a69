//! Decisions that every rank must share.
