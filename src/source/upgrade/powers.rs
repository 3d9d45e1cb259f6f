//! Lets `pow(x, 3.0)` take a negative `x`.
//!
//! GLSL leaves that undefined, and Mesa gives NaN. Browsers on Direct3D multiply a whole exponent out,
//! and shaders have come to rely on it.

use super::PREFIX;
use crate::source::{Edits, Node, Syntax};

const FUNCTIONS: &str = "\
    float glowline_evenPower(float x, float n) { return pow(abs(x), n); }\n\
    float glowline_oddPower(float x, float n) { return sign(x) * pow(abs(x), n); }";

pub(super) fn apply(edits: &mut Edits) {
    let mut is_changed = false;
    for call in edits.tree.free("pow").filter(|one| one.is(Syntax::Call)) {
        let exponent = call.child(1).and_then(Node::number);
        let exponent = exponent.filter(|&n| n >= 1.0 && n.fract() == 0.0);
        // A constant may only call built-in functions.
        if let Some(exponent) =
            exponent.filter(|_| !(call.must_be_constant() && call.is_constant()))
        {
            let parity = if exponent % 2.0 == 0.0 { "even" } else { "odd" };
            is_changed |= edits.set(call.word(), format!("{PREFIX}{parity}Power"));
        }
    }
    if is_changed {
        edits.rewrite.preamble("<pow>", FUNCTIONS);
    }
}
