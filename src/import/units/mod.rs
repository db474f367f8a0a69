//! Physical units: those that people write, and the size of the model's own.

mod quantity;
mod scales;
#[cfg(test)]
mod tests;
mod unit;

pub use quantity::Quantity;
pub use scales::Units;
pub use unit::Unit;
