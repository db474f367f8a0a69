//! Numbers drawn from results: time means, and how far two force histories agree.

mod agreement;
mod history;
mod series;
#[cfg(test)]
mod tests;

pub use agreement::Agreement;
pub use history::History;
pub use series::{Series, Span};
