//! Help on a name that the compiler does not know.

use super::site::{Hint, Site};
use super::vocabulary::{self, OLD_VARIABLES, TYPES};
use crate::source::built_ins::{self, FUNCTIONS};
use crate::source::{Node, Syntax, has, nearest};

pub(super) fn explain(site: &Site) -> Option<Hint> {
    let name = site.entry.name()?;
    let used = site.next(|node| node.text() == name);
    let is_call = site.entry.says(&["function"]) || used.is_some_and(|one| one.is(Syntax::Call));
    let is_function = |node: Node| node.is(Syntax::Function);
    let is_apart =
        |node: &Node| node.is_declaring() && (node.member_of().is_none() || node.is_global());
    let namesakes = || site.tree.named(name).filter(is_apart);
    let in_reach = used.and_then(Node::declaration);
    // One wording serves for an unknown function and for wrong arguments.
    if site.entry.says(&["overloaded"])
        && in_reach.map_or(built_ins::is_function(name), is_function)
    {
        return None;
    }
    if let Some(variable) = in_reach.filter(|one| is_call && one.is(Syntax::Variable)) {
        let help = format!("a variable hides the function `{name}`: rename the variable");
        return Some(Hint::new(help).showing(variable, "declared here"));
    }
    let alike = || namesakes().filter(|&one| is_function(one) == is_call);
    if let Some(earlier) = alike().find(|one| one.word() < site.index && !site.can_see(*one)) {
        let help = "a name lives only inside the braces that declare it: declare it further out";
        return Some(Hint::new(help).showing(earlier, "declared here, out of reach"));
    }
    if let Some(later) = alike().take_while(|one| one.word() > site.index).last() {
        let help = format!("GLSL reads from the top: declare `{name}` above its first use");
        return Some(Hint::new(help).showing(later, "declared only here"));
    }
    // A misspelt old name is no old name.
    let variables = OLD_VARIABLES.split(' ').chain(built_ins::variables());
    if let Some(meant) = nearest(name, variables)
        && name.starts_with("gl_")
        && meant != name
        && meant.len().abs_diff(name.len()) <= 1
    {
        return Some(Hint::new(format!("did you mean `{meant}`?")));
    }
    if let Some(help) = built_in(name) {
        return Some(Hint::new(help));
    }

    // A later use gets the advice that the first did.
    let first = site.tree.free(name).filter(|one| one.word() < site.index);
    if let Some(ty) = first.filter_map(type_of_value).last().filter(|_| !is_call) {
        let help = format!("its first use needs its type: write `{ty} {name} = …` there");
        return Some(Hint::new(help));
    }
    let own = site
        .tree
        .root()
        .descendants()
        .filter(|one| one.is_declaring());
    let own = own.filter(|&one| is_function(one) == is_call && site.can_see(one));
    let macros: Vec<String> = site.shader.macros().map(|one| one.name).collect();
    let given: Vec<&str> = match is_call {
        true => FUNCTIONS.split(' ').chain(TYPES.split(' ')).collect(),
        false => built_ins::variables().chain(["true", "false"]).collect(),
    };
    let candidates = own
        .map(Node::text)
        .chain(macros.iter().map(String::as_str))
        .chain(given);
    let help = match nearest(name, candidates.filter(|&other| other != name)) {
        Some(meant) if is_call || name.starts_with("gl_") => format!("did you mean `{meant}`?"),
        Some(meant) => format!("did you mean `{meant}`? If not, declare `{name}` above this line"),
        None if is_call => {
            format!("define `{name}` above this line, or include the file that does")
        }
        None if let Some(ty) = used.and_then(type_of_value) => {
            format!("its first use needs its type: write `{ty} {name} = …`")
        }
        None => {
            let ty = used.and_then(assigned_type).unwrap_or("float");
            format!(
                "declare it above this line, as in `const {ty} {name} = {ty}(…);` or `uniform {ty} {name};`"
            )
        }
    };
    Some(Hint::new(help))
}

/// The help for a name that GLSL has or once had, or that another language has.
fn built_in(name: &str) -> Option<String> {
    let old = format!("`{name}` is old GLSL, which this `#version` no longer has");
    if let Some(new) = built_ins::new_texture_function(name) {
        Some(format!("{old}: call `{new}` with the same arguments"))
    } else if let Some(mend) = vocabulary::dropped(name) {
        Some(format!("{old}: {mend}"))
    } else if let Some(own) = vocabulary::foreign(name) {
        Some(format!("in GLSL, write `{own}`"))
    } else {
        let is_known = built_ins::is_function(name) || built_ins::is_variable(name);
        is_known.then(|| {
            format!("`{name}` is built in, but only for another stage or a later `#version`")
        })
    }
}

/// The type of the value in a statement `name = vec3(…)` or `name = 1.0`.
fn type_of_value(name: Node<'_>) -> Option<&str> {
    let assignment = name
        .parent()
        .filter(|one| one.text() == "=" && one.child(0) == Some(name))?;
    assignment
        .parent()
        .filter(|one| one.is(Syntax::Statement))?;
    let mut value = assignment.child(1)?;
    // The first operand stands for a sum or a product, as in `vec3(1.0) * x`.
    while value.is(Syntax::Binary) && value.child(0)?.is(Syntax::Call) {
        value = value.child(0)?;
    }
    match (value.syntax(), value.text()) {
        (Syntax::Call, name) if has(TYPES, name) => Some(name),
        (Syntax::Call, "texture") => Some("vec4"),
        (Syntax::Call | Syntax::Name, _) => {
            Some(value.declaration()?.type_name()).filter(|name| has(TYPES, name))
        }
        (Syntax::Literal, "true" | "false") => Some("bool"),
        (Syntax::Literal, _) if value.value().is_some() => Some("int"),
        (syntax, _) => (syntax == Syntax::Literal).then_some("float"),
    }
}

/// The type of `x` in `x = name` and in `vec3 x = name`.
fn assigned_type(name: Node<'_>) -> Option<&str> {
    let equals = name.tree.words.before(name.word()) == "=";
    let target = name
        .tree
        .owner(name.word().wrapping_sub(2))
        .filter(|_| equals)?;
    Some(target.declaration().unwrap_or(target).type_name()).filter(|ty| has(TYPES, ty))
}
