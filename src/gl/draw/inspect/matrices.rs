//! Matrices that place the vertices wrongly: those never set, and those multiplied out of order.

use super::explanation::warning;
use super::{DrawCall, Explanation};
use crate::gl::program::{Variable, root};
use crate::source::{Expanded, Node, Stage, Syntax};

/// A matrix in the product that makes `gl_Position`.
struct Factor<'a> {
    node: Node<'a>,
    name: String,
    /// Its columns in turn, unless it lies in a block.
    value: Option<[f64; 16]>,
}

impl Factor<'_> {
    /// Where it belongs in a product: 0 for a projection, 1 for a view and 2 for a model.
    fn rank(&self) -> Option<usize> {
        let name = self.name.to_ascii_lowercase();
        match self.value {
            _ if name.contains("inv") => None,
            Some(m) if m[11].abs() == 1.0 => Some(0),
            _ => ["proj", "view", "model"]
                .iter()
                .position(|part| name.contains(part) && !name.contains("viewport")),
        }
    }

    /// Whether it moves things along z and no more than turns them, as a camera does.
    fn is_placement(&self) -> bool {
        let is_rigid = |m: [f64; 16]| (m[8].hypot(m[9]).hypot(m[10]) - 1.0).abs() < 1e-3;
        self.value
            .is_some_and(|m| last_row(m) == [0.0, 0.0, 0.0, 1.0] && m[14] != 0.0 && is_rigid(m))
    }

    /// Whether its numbers show that it takes a vector on its right.
    fn takes_columns(&self) -> bool {
        self.value.is_some_and(|m| {
            let [z, w] = [2, 3].map(|row| [m[row], m[row + 4], m[row + 8]]);
            let dot = |a: [f64; 3], b: [f64; 3]| a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
            // In a perspective, z and w both grow along the line of sight.
            let is_turned_perspective =
                w[..2] != [0.0; 2] && dot(z, w).powi(2) > 0.9999 * dot(z, z) * dot(w, w);
            m[11] == -1.0
                || is_turned_perspective
                || last_row(m) == [0.0, 0.0, 0.0, 1.0] && m[12..15] != [0.0; 3]
        })
    }
}

fn last_row(m: [f64; 16]) -> [f64; 4] {
    [m[3], m[7], m[11], m[15]]
}

impl DrawCall<'_> {
    /// These faults go first, as they are the causes of the others.
    pub(super) fn explain_matrices(&self, report: &mut Explanation) {
        let is_empty = report.fragments() == 0 && !self.state.discard;
        let sources = self.program.sources().iter();
        let shaders =
            sources.filter_map(|(stage, glsl)| (*stage < Stage::Fragment).then_some(glsl));
        let mut faults = Vec::new();
        let unset = self.program.unset_uniforms();
        let matrices = unset.filter(|one| is_empty && one.glsl_type().columns() > 1);
        for name in matrices.take(8).map(Variable::name) {
            let place = |glsl: &Expanded| Some(glsl.place_of(glsl.tree().global(root(name))?));
            if let Some(place) = shaders.clone().find_map(place) {
                let fault = warning(format!("`{name}` was never set, so it is all zeroes"));
                let help = "set it before the draw; the identity changes nothing";
                faults.push(fault.at(place).with_help(help));
            }
        }
        for glsl in shaders {
            let mut products = glsl.tree().position_factors();
            if let Some((node, how)) = products.find_map(|one| self.disorder(&one, is_empty)) {
                let fault = warning(format!("the matrices are in the wrong order: {how}"));
                let help =
                    "the one that acts first stands last: `projection * view * model * position`";
                faults.push(fault.at(glsl.place_of(node)).with_help(help));
            }
        }
        report.faults.splice(..0, faults);
    }

    fn disorder<'t>(&self, product: &[Node<'t>], is_empty: bool) -> Option<(Node<'t>, String)> {
        let is_a = |node: Node, ty: &str| match node.variable() {
            Some((variable, _)) => variable.type_name() == ty,
            None => node.is(Syntax::Call) && node.text() == ty,
        };
        let factor = |&node: &Node<'t>| {
            let name = node.code().replace(' ', "");
            let value = self
                .program
                .numbers(&name)
                .ok()
                .and_then(|all| all.first_chunk().copied());
            (is_a(node, "mat4") && !node.is(Syntax::Call)).then_some(Factor { node, name, value })
        };
        let factors = Vec::from_iter(product.iter().filter_map(factor));
        if is_a(*product.first()?, "vec4") {
            let factor = factors.iter().find(|one| one.takes_columns())?;
            return Some((
                factor.node,
                format!("the position stands left of `{}`", factor.name),
            ));
        }
        for (index, left) in factors.iter().enumerate() {
            let belongs_before = |right: &&Factor| match (left.rank(), right.rank()) {
                (Some(left), Some(right)) => right < left,
                (None, Some(0)) => left.is_placement(),
                _ => false,
            };
            if let Some(right) = factors[index + 1..].iter().rfind(belongs_before) {
                return Some((
                    right.node,
                    format!("`{}` acts before `{}`", right.name, left.name),
                ));
            }
            // A projection that was multiplied in first leaves its own last row, under rows that are not its own.
            if let Some(m) = left.value.filter(|&m| last_row(m) == [0.0, 0.0, -1.0, 0.0]) {
                let is_turned = [m[2], m[6]] != [0.0; 2] && m[12..14] != [0.0; 2];
                if is_turned || m[10] > if is_empty { 0.5 } else { 1.5 } {
                    return Some((
                        left.node,
                        format!(
                            "`{}` is a product in which the projection acts first",
                            left.name
                        ),
                    ));
                }
            }
        }
        None
    }
}
