//! Gives an alpha of 1 to a fragment stage that has none to give.

use super::PREFIX;
use crate::Result;
use crate::source::syntax::types::Numeric;
use crate::source::{Edits, Expanded, Node, Setting, Storage};

/// Widens each `out float`, `out vec2` and `out vec3`, whose alpha OpenGL leaves undefined. With
/// `ignores_alpha`, an `out vec4` becomes opaque too.
pub(crate) fn make_opaque(shader: &Expanded, ignores_alpha: bool) -> Result<Expanded> {
    let (tree, mut edits) = (shader.tree(), Edits::new(shader));
    let is_output = |one: &Node| one.storage() == Some(Storage::Out) && one.is_certain();
    let outputs = Vec::from_iter(tree.declarations().filter(is_output));
    let (mut added, mut copies) = (String::new(), String::new());
    if outputs
        .iter()
        .any(|one| one.layout("component") != Setting::Absent)
    {
        for component in missing_components(&outputs).unwrap_or_default() {
            let name = format!("{PREFIX}component{component}");
            added += &format!("layout(location = 0, component = {component}) out float {name};\n");
            copies += &format!("{name} = {}.0; ", component / 3);
        }
    } else {
        for output in outputs {
            copies.extend(widen(&mut edits, output, ignores_alpha));
        }
    }
    if copies.is_empty() || !tree.has_function("main") {
        return Ok(shader.clone());
    }
    edits.rewrite.epilogue("<alpha>", &added);
    edits.wrap_main("<alpha>", &format!("{PREFIX}shade"), &copies);
    edits.finish()
}

/// How many floats each element of an output has.
fn width(declaration: Node) -> Option<u32> {
    let ty = Numeric::vector(declaration.type_name())?;
    (ty.scalar == 'f').then_some(ty.rows)
}

/// The components of location 0 that none of the outputs which share it has.
fn missing_components(outputs: &[Node]) -> Option<Vec<u32>> {
    let mut missing = vec![0, 1, 2, 3];
    for &output in outputs {
        if output.layout("location").value()? == 0 && output.layout("index").value() != Some(1) {
            let first = match output.layout("component") {
                Setting::Absent => 0,
                setting => setting.value()?.min(4),
            };
            let taken = first..first + width(output)?;
            missing.retain(|component| !taken.contains(component));
        }
    }
    Some(missing)
}

/// Makes a declaration's outputs plain variables beside wide ones, and gives the statements that copy them.
fn widen(edits: &mut Edits, declaration: Node, ignores_alpha: bool) -> Option<String> {
    let rest = ["0.0, 0.0, 1.0", "0.0, 1.0", "1.0", ""][width(declaration)? as usize - 1];
    let (mut wide, mut copies) = (Vec::new(), String::new());
    for variable in declaration
        .variables()
        .filter(|one| !one.text().starts_with("gl_"))
    {
        let name = variable.text();
        let (length, elements) = match variable.declared_type().lengths[..] {
            [] => (String::new(), vec![String::new()]),
            [Some(n @ ..=8)] => (format!("[{n}]"), (0..n).map(|i| format!("[{i}]")).collect()),
            _ => return None,
        };
        wide.push(format!("{PREFIX}wide_{name}{length}"));
        copies.extend(elements.iter().map(|element| match rest {
            "" => format!("{name}{element}.a = 1.0; "),
            _ => format!("{PREFIX}wide_{name}{element} = vec4({name}{element}, {rest}); "),
        }));
    }
    let is_done = match rest {
        "" => ignores_alpha,
        _ if wide.is_empty() => false,
        _ => edits.prefix(
            declaration.specifier()?.word(),
            &format!("vec4 {}; ", wide.join(", ")),
        ),
    };
    is_done.then_some(copies)
}
