//! Keeps a text's own functions apart from the built-in ones of the same name.
//!
//! The built-in may have come with a later version, or the text may overload it, as ES 1.00 allows.
//! Desktop drivers then refuse the definition, or let it hide all the built-in's forms. So the own
//! function gets another name, and under that name the built-in's other forms are defined too.

use std::collections::{BTreeSet, HashSet};

use super::PREFIX;
use crate::source::{Edits, Node, Syntax, built_ins, has};

/// Built-in functions, and their forms as letters: the result, then the parameters. `F`, `I` and `M`
/// are float, int and square matrix types of each size, `f` and `i` scalars and `v` is `vec3`.
const BUILT_IN: [(&str, &str); 18] = [
    (
        "radians degrees sin cos tan asin acos sinh cosh tanh asinh acosh atanh exp log exp2 log2 sqrt \
        inversesqrt floor ceil fract trunc round roundEven normalize",
        "FF",
    ),
    ("abs sign", "FF II"),
    ("atan", "FF FFF"),
    ("pow reflect", "FFF"),
    ("mod", "FFF FFf"),
    ("min max", "FFF FFf III IIi"),
    ("step", "FFF FfF"),
    ("clamp", "FFFF FFff IIII IIii"),
    ("mix", "FFFF FFFf"),
    ("smoothstep", "FFFF FffF"),
    ("faceforward", "FFFF"),
    ("refract", "FFFf"),
    ("length", "fF"),
    ("distance dot", "fFF"),
    ("cross", "vvv"),
    ("transpose inverse", "MM"),
    ("determinant", "fM"),
    ("matrixCompMult", "MMM"),
];

pub(super) fn rename(edits: &mut Edits) {
    let names = edits.tree.all(Syntax::Function).map(Node::text);
    for name in BTreeSet::from_iter(names.filter(|name| built_ins::is_function(name))) {
        let own = Vec::from_iter(edits.tree.functions(name));
        let arities: HashSet<usize> = own.iter().map(|one| one.parameters().count()).collect();
        let takes_picture = own.iter().any(|&one| starts_with_picture(one));
        let is_built_in = |node: Node| {
            node.is(Syntax::Call)
                && (!node.calls_own()
                    || !arities.contains(&node.arguments().count())
                    || (!takes_picture && starts_with_picture(node))
                    || is_in_constant(node))
        };
        edits.rename(name, &format!("{PREFIX}{name}"), is_built_in);
        edits
            .rewrite
            .preamble("<built-in functions>", &missing_forms(name, &own, &arities));
    }
}

/// Whether a function's first parameter, or a call's first argument, is a sampler or an image.
pub(super) fn starts_with_picture(node: Node) -> bool {
    let argument = || node.arguments().next()?.accessed()?.declaration();
    let first = node.parameters().next().or_else(argument);
    first.is_some_and(|first| built_ins::is_opaque_type(first.type_name()))
}

/// A constant's initialiser can only mean the built-in.
fn is_in_constant(call: Node) -> bool {
    let is_constant = |variable: Node| variable.has("const");
    call.within(Syntax::Variable).is_some_and(is_constant) || call.within(Syntax::Length).is_some()
}

/// Definitions under the new name that call the built-in, for the forms that the text lacks.
fn missing_forms(name: &str, own: &[Node], arities: &HashSet<usize>) -> String {
    let type_name = |parameter| match Node::variables(parameter).any(Node::is_array) {
        true => "",
        false => parameter.type_name(),
    };
    let bodies = own.iter().filter(|one| one.body().is_some());
    let mut defined: HashSet<Vec<&str>> = bodies
        .map(|one| one.parameters().map(type_name).collect())
        .collect();
    let forms = BUILT_IN.iter().find(|(names, _)| has(names, name));
    let forms = forms
        .map_or("", |(_, forms)| forms)
        .split_ascii_whitespace();
    let mut code = String::new();
    for form in forms.filter(|form| arities.contains(&(form.len() - 1))) {
        for size in 0..4 {
            let types: Vec<_> = form.chars().map(|letter| type_of(letter, size)).collect();
            if defined.insert(types[1..].to_vec()) {
                let names = &["a", "b", "c"][..types.len() - 1];
                let parameters = types[1..]
                    .iter()
                    .zip(names)
                    .map(|(ty, name)| format!("{ty} {name}"));
                let (parameters, names) = (Vec::from_iter(parameters).join(", "), names.join(", "));
                code += &format!(
                    "{} {PREFIX}{name}({parameters}) {{ return {name}({names}); }}\n",
                    types[0]
                );
            }
        }
    }
    code
}

fn type_of(letter: char, size: usize) -> &'static str {
    match letter {
        'F' => ["float", "vec2", "vec3", "vec4"][size],
        'I' => ["int", "ivec2", "ivec3", "ivec4"][size],
        'M' => ["mat2", "mat2", "mat3", "mat4"][size],
        'f' => "float",
        'i' => "int",
        _ => "vec3",
    }
}
