//! Numbers drawn from results: time means, and how far two force histories agree.

mod agreement;
mod comparison;
mod history;
mod series;
mod source;
#[cfg(test)]
mod tests;
mod user_table;

pub use agreement::Agreement;
pub use comparison::Comparison;
pub use history::History;
pub use series::{Series, Span};
pub use source::Labelled;
