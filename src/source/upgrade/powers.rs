//! Lets `pow(x, 3.0)` take a negative `x`.
//!
//! GLSL leaves that undefined, and Mesa gives NaN. Browsers on Direct3D multiply a whole exponent out,
//! and shaders have come to rely on it.

use super::PREFIX;
use super::edits::Edits;
use super::outline::Outline;
use crate::source::lexer::Kind;

pub(super) const FUNCTIONS: &str = "\
    float glowline_evenPower(float x, float n) { return pow(abs(x), n); }\n\
    float glowline_oddPower(float x, float n) { return sign(x) * pow(abs(x), n); }";

/// Says whether the text now calls [`FUNCTIONS`].
pub(super) fn apply(outline: &Outline, edits: &mut Edits) -> bool {
    if !outline.needs("pow") {
        return false;
    }
    let (mut changed, mut at) = (false, 0);
    for body in outline
        .functions
        .iter()
        .filter_map(|function| function.body)
    {
        at = at.max(body);
        let (end, mut is_constant) = (outline.partner(body), false);
        while at < end {
            // Constants, array sizes and labels may only call built-in functions.
            match outline.text(at) {
                "const" | "case" => is_constant = true,
                ";" => is_constant = false,
                "[" => at = outline.partner(at),
                "pow" if !is_constant => {
                    if let Some(kind) = parity(outline, at + 1) {
                        changed |= edits.set(at, format!("{PREFIX}{kind}Power"));
                    }
                }
                _ => {}
            }
            at += 1;
        }
    }
    changed
}

/// Of the exponent in the arguments that start at `open`, if it is a whole number from 1 up.
fn parity(outline: &Outline, open: usize) -> Option<&'static str> {
    let close = outline.partner(open);
    if outline.text(open) != "(" || outline.text(close - 2) != "," {
        return None;
    }
    let exponent = outline
        .words
        .get(close - 1)
        .filter(|word| word.kind == Kind::Number)?;
    let exponent: f64 = exponent.text.trim_end_matches(['f', 'F']).parse().ok()?;
    let is_whole = exponent >= 1.0 && exponent.fract() == 0.0;
    is_whole.then_some(if exponent % 2.0 == 0.0 { "even" } else { "odd" })
}
