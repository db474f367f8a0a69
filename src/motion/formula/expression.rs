//! A formula that has been read, and its value at any time and place.

use num_dual::Dual64;

use super::syntax::{self, Node};
use super::value::Value;

#[derive(Clone, Debug)]
pub struct Formula {
    tree: Node,
}

impl Formula {
    /// A formula in `t`. `constants` are in lower case. An error says what is wrong, for a user.
    pub fn parse(text: &str, constants: &[(String, f64)]) -> Result<Self, String> {
        syntax::parse(text, constants, false).map(|tree| Self { tree })
    }

    /// Likewise in `t` and `s`, the fraction of the chord from the left edge.
    pub fn parse_along(text: &str, constants: &[(String, f64)]) -> Result<Self, String> {
        syntax::parse(text, constants, true).map(|tree| Self { tree })
    }

    pub fn steady(value: f64) -> Self {
        let tree = Node::Number(value);
        Self { tree }
    }

    /// The formula in `t` that this one is at `s`.
    pub fn fixed_at(&self, s: f64) -> Self {
        let tree = with_position(&self.tree, s);
        Self { tree }
    }

    pub fn has_time(&self) -> bool {
        count(&self.tree, |node| matches!(node, Node::Time)) > 0
    }

    /// The value, if it depends on neither the time nor the position.
    pub fn constant(&self) -> Option<f64> {
        let variables = count(&self.tree, |node| {
            matches!(node, Node::Time | Node::Position)
        });
        (variables == 0).then(|| self.at(0.0).re)
    }

    /// The value and its rate of change.
    pub fn at(&self, time: f64) -> Dual64 {
        self.at_along(0.0, time)
    }

    /// The value at `s`, and its rate of change there.
    pub fn at_along(&self, s: f64, time: f64) -> Dual64 {
        evaluate(&self.tree, s, time).dual()
    }
}

fn evaluate(node: &Node, s: f64, time: f64) -> Value {
    match node {
        Node::Number(value) => Value::new(*value, 0.0),
        Node::Time => Value::new(time, 1.0),
        Node::Position => Value::new(s, 0.0),
        Node::Apply(function, argument) => function(evaluate(argument, s, time)),
        Node::Fold(first, others) => (others.iter())
            .fold(evaluate(first, s, time), |left, (operator, right)| {
                operator(left, evaluate(right, s, time))
            }),
    }
}

fn with_position(node: &Node, s: f64) -> Node {
    match node {
        Node::Position => Node::Number(s),
        Node::Apply(function, argument) => {
            Node::Apply(*function, with_position(argument, s).into())
        }
        Node::Fold(first, others) => {
            let others = others
                .iter()
                .map(|(operator, node)| (*operator, with_position(node, s)));
            Node::Fold(with_position(first, s).into(), others.collect())
        }
        other => other.clone(),
    }
}

/// How many nodes of a tree pass a `test`.
fn count(node: &Node, test: fn(&Node) -> bool) -> usize {
    let below = match node {
        Node::Apply(_, argument) => count(argument, test),
        Node::Fold(first, others) => {
            (others.iter()).fold(count(first, test), |sum, (_, node)| sum + count(node, test))
        }
        _ => 0,
    };
    below + usize::from(test(node))
}
