//! A formula that has been read, and its value at any time.

use num_dual::Dual64;

use super::syntax::{self, Node};
use super::value::Value;

#[derive(Clone, Debug)]
pub struct Formula {
    tree: Node,
    has_time: bool,
}

impl Formula {
    /// `constants` are in lower case. An error says what is wrong with `text`, for a user.
    pub fn parse(text: &str, constants: &[(String, f64)]) -> Result<Self, String> {
        syntax::parse(text, constants).map(|(tree, has_time)| Self { tree, has_time })
    }

    pub fn steady(value: f64) -> Self {
        Self {
            tree: Node::Number(value),
            has_time: false,
        }
    }

    /// The value, if it does not depend on time.
    pub fn constant(&self) -> Option<f64> {
        (!self.has_time).then(|| self.at(0.0).re)
    }

    /// The value and its rate of change.
    pub fn at(&self, time: f64) -> Dual64 {
        evaluate(&self.tree, time).dual()
    }
}

fn evaluate(node: &Node, time: f64) -> Value {
    match node {
        Node::Number(value) => Value::new(*value, 0.0),
        Node::Time => Value::new(time, 1.0),
        Node::Apply(function, argument) => function(evaluate(argument, time)),
        Node::Fold(first, others) => (others.iter())
            .fold(evaluate(first, time), |left, (operator, right)| {
                operator(left, evaluate(right, time))
            }),
    }
}
