//! A formula as a list of operations, in which a part that is written twice is computed once.

use std::cell::RefCell;
use std::collections::HashMap;

use super::value::{Binary, Unary, Value};

/// The place in a program of an earlier operation, which stands for its result.
pub type Operand = usize;

#[derive(Clone, Copy, Debug)]
pub enum Operation {
    Number(f64),
    Time,
    /// The fraction of the chord from the left edge.
    Position,
    Unary(Unary, Operand),
    Binary(Binary, Operand, Operand),
}

#[derive(Default)]
pub struct ProgramBuilder {
    pub operations: Vec<Operation>,
    places: HashMap<[u64; 4], Operand>,
}

impl ProgramBuilder {
    /// Adds an `operation`, unless it is there already.
    pub fn add(&mut self, operation: Operation) -> Operand {
        let key = match operation {
            Operation::Number(value) => [0, value.to_bits(), 0, 0],
            Operation::Time => [1, 0, 0, 0],
            Operation::Position => [2, 0, 0, 0],
            Operation::Unary(function, a) => [3, function as usize, a, 0].map(|n| n as u64),
            Operation::Binary(function, a, b) => [4, function as usize, a, b].map(|n| n as u64),
        };
        *self.places.entry(key).or_insert_with(|| {
            self.operations.push(operation);
            self.operations.len() - 1
        })
    }
}

/// The result of the last of some `operations`.
pub fn evaluate(operations: &[Operation], s: f64, time: f64) -> Value {
    thread_local! {
        /// Kept from call to call, so that a step allocates nothing.
        static RESULTS: RefCell<Vec<Value>> = const { RefCell::new(Vec::new()) };
    }
    RESULTS.with_borrow_mut(|results| {
        results.clear();
        for operation in operations {
            results.push(match *operation {
                Operation::Number(value) => Value::new(value, 0.0),
                Operation::Time => Value::new(time, 1.0),
                Operation::Position => Value::new(s, 0.0),
                Operation::Unary(function, a) => function(results[a]),
                Operation::Binary(function, a, b) => function(results[a], results[b]),
            });
        }
        results[results.len() - 1]
    })
}
