//! The viscous module.
