//! Numbers drawn from results: time means, and how far two force histories agree.

mod agreement;
mod comparison;
mod history;
mod loads;
mod measured;
mod picking;
mod series;
mod source;
mod streamed;
#[cfg(test)]
mod tests;

pub use agreement::Agreement;
pub use comparison::{Comparison, Request};
pub use history::History;
pub use loads::{Labelled, Meaning};
pub use series::{Series, Span};
