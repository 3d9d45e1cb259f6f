//! Reads what a text means by the way that it is written, for hosts that differ in more than names.

use std::collections::HashSet;
use std::ops::Range;

use super::PREFIX;
use super::edits::Edits;
use super::outline::{Outline, Place, Variable};
use crate::Result;
use crate::source::Expanded;
use crate::source::syntax::types::Shape;

/// The longest assignment that is read, in words.
const LONGEST: usize = 200;

impl Outline<'_> {
    /// Whether a function, a struct or a global variable comes twice from one place in one file.
    pub fn repeats_a_definition(&self) -> bool {
        let bodies = self
            .functions
            .iter()
            .filter_map(|one| Some(one.name..one.body?));
        let globals = self.variables.iter().filter_map(|one| match one.place {
            Place::Global => Some(one.name..one.name + 1),
            Place::Member(name) => Some(name..one.name + 1),
            _ => None,
        });
        let mut seen = HashSet::new();
        bodies.chain(globals).any(|words| {
            let place = self.shader.locate(self.words[words.end - 1].span.clone());
            let head: Vec<&str> = words.take(LONGEST).map(|at| self.text(at)).collect();
            !seen.insert((place.file.name.clone(), place.span.start, head))
        })
    }

    /// Whether `gl_Position` comes from twice the attribute, as it does where a quad runs from 0 to 1.
    pub fn doubles_into_position(&self, attribute: &str) -> bool {
        let (mut derived, mut doubled) = (HashSet::from([attribute]), HashSet::new());
        for (target, value) in self.assignments() {
            let reads = |names: &HashSet<&str>| {
                names.contains(target) || value.clone().any(|at| names.contains(self.text(at)))
            };
            if reads(&derived) {
                derived.insert(target);
                if reads(&doubled) || self.doubles(value.clone()) {
                    doubled.insert(target);
                }
            }
        }
        doubled.contains("gl_Position")
            && self
                .assignments()
                .any(|(_, value)| self.subtracts_one(value))
    }

    /// Each assignment's variable, and its words from the operator on.
    fn assignments(&self) -> impl Iterator<Item = (&str, Range<usize>)> {
        let operators = (1..self.words.len()).filter(|&at| is_assignment(self.text(at)));
        operators.filter_map(|at| {
            let end = (at..at + LONGEST).find(|&end| self.text(end) == ";")?;
            let is_swizzled = self.text(at.wrapping_sub(2)) == ".";
            Some((
                self.text(at.wrapping_sub(if is_swizzled { 3 } else { 1 })),
                at..end,
            ))
        })
    }

    /// The number at `at`, which may be wrapped as in `vec2(1.0)`.
    fn number(&self, at: usize) -> Option<f32> {
        let is_wrapped = self.text(at).starts_with("vec") && self.text(at + 1) == "(";
        let word = self.text(if is_wrapped { at + 2 } else { at });
        word.trim_end_matches(['f', 'F']).parse().ok()
    }

    fn doubles(&self, mut words: Range<usize>) -> bool {
        words.any(|at| {
            let is_depth = [at - 1, at + 3].iter().any(|&at| self.text(at) == "z");
            matches!(self.text(at), "*" | "*=")
                && !is_depth
                && [at - 1, at + 1]
                    .map(|at| self.number(at))
                    .contains(&Some(2.0))
        })
    }

    /// As in `2 * x - 1`, `-1 + 2 * x` and `(x - 0.5) * 2`.
    fn subtracts_one(&self, mut words: Range<usize>) -> bool {
        words.any(|at| {
            matches!(self.text(at), "-" | "-=") && matches!(self.number(at + 1), Some(1.0 | 0.5))
        })
    }

    /// A capitalised global that starts at plain numbers, such as `float Thickness = 1.2;`.
    fn is_setting(&self, variable: &Variable) -> bool {
        let (ty, name) = (self.text(variable.ty.start), self.text(variable.name));
        let is_plain = |at| {
            matches!(
                self.text(at),
                "=" | "(" | ")" | "," | "-" | "true" | "false"
            ) || self.text(at) == ty
                || self
                    .text(at)
                    .starts_with(|c: char| c.is_ascii_digit() || c == '.')
        };
        variable.place == Place::Global
            && (variable.start, variable.ty.end) == (variable.ty.start, variable.name)
            && matches!(Shape::of(ty), Shape::Numeric { columns: 1, .. })
            && name.starts_with(char::is_uppercase)
            && name.contains(char::is_lowercase)
            && self.text(variable.name + 1) == "="
            && (variable.after..)
                .take_while(|&at| self.text(at) != ";")
                .all(is_plain)
    }
}

fn is_assignment(word: &str) -> bool {
    matches!(word, "=" | "+=" | "-=" | "*=" | "/=")
}

/// Starts each setting that no statement assigns to from a uniform, for texts from a host that has no uniforms.
pub(crate) fn expose_settings(shader: &Expanded) -> Result<Expanded> {
    let outline = Outline::of(shader)?;
    let (mut once, mut again) = (HashSet::new(), HashSet::new());
    for (target, _) in outline.assignments() {
        if !once.insert(target) {
            again.insert(target);
        }
    }
    let mut edits = Edits::new(&outline);
    for variable in outline
        .variables
        .iter()
        .filter(|one| outline.is_setting(one))
    {
        let (ty, name) = (outline.text(variable.ty.start), outline.text(variable.name));
        let end = outline.statement_end(variable.name);
        let end = end.filter(|&end| (variable.start..=end).all(|at| edits.can_change(at)));
        if let Some(end) = end.filter(|_| !again.contains(name)) {
            // The variable stays, as a function may still be handed it to write to.
            edits.set(variable.ty.start, format!("uniform {ty}"));
            edits.set(variable.name, format!("{PREFIX}{name}"));
            edits.set(end, format!("; {ty} {name} = {PREFIX}{name};"));
        }
    }
    edits.into_shader()
}

/// Calls `centred` in place of `function` where its first argument was just moved to run from -1 to 1.
pub(crate) fn redirect_centred_calls(
    shader: &Expanded,
    function: &str,
    centred: &str,
) -> Result<Expanded> {
    let outline = Outline::of(shader)?;
    let (mut edits, mut is_centred) = (Edits::new(&outline), HashSet::new());
    for (target, value) in outline.assignments() {
        let call = value.clone().find(|&at| outline.text(at) == function);
        if let Some(call) = call
            .filter(|&at| is_centred.contains(outline.text(at + 2)) && outline.text(at + 3) == ",")
        {
            edits.set(call, centred.to_owned());
        } else if call.is_none() && outline.doubles(value.clone()) && outline.subtracts_one(value) {
            is_centred.insert(target);
        } else {
            is_centred.remove(target);
        }
    }
    edits.into_shader()
}
