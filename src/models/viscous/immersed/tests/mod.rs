//! Immersed plates: the parts of the method, and whole flows on one rank.

mod flows;
mod parts;
