//! The products that a shader writes to `gl_Position`.

use crate::source::{Node, Syntax, Tree};

/// How many operands and variables of one product are followed.
const MAX_STEPS: usize = 64;

impl Tree {
    /// The factors of each product, from the left. A variable that is never changed stands for its own.
    pub fn position_factors(&self) -> impl Iterator<Item = Vec<Node<'_>>> {
        let assignments = self.named("gl_Position").filter_map(Node::parent);
        let values = assignments.filter(|one| one.text() == "=" && one.is_certain());
        values.take(MAX_STEPS).map(|assignment| {
            let (mut factors, mut left) = (Vec::new(), Vec::from_iter(assignment.child(1)));
            for _ in 0..MAX_STEPS {
                let Some(node) = left.pop().map(Node::bare) else {
                    break;
                };
                let fixed = node.declaration().filter(|variable| {
                    node.is(Syntax::Name)
                        && !variable.is_global()
                        && !variable.uses().any(Node::is_assigned)
                });
                match fixed.and_then(Node::initialiser) {
                    Some(value) => left.push(value),
                    None if node.is(Syntax::Binary) && node.text() == "*" => {
                        left.extend([1, 0].into_iter().filter_map(|side| node.child(side)));
                    }
                    None => factors.push(node),
                }
            }
            factors
        })
    }
}
