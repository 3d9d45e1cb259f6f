//! Help on a name that the compiler does not know.

use std::collections::HashSet;

use super::hints::{Hint, Site};
use super::vocabulary::{self, FUNCTIONS, OLD_VARIABLES, TYPES, VARIABLES};
use crate::source::{has, nearest};

pub(in crate::source) fn explain(site: &Site) -> Option<Hint> {
    let name = site.entry.name()?;
    let tokens = &site.code.tokens;
    let is_call = site.entry.says(&["function"])
        || (site.text(site.index) == name && site.text(site.index + 1) == "(");
    let is_function = |at: usize| site.text(at + 1) == "(";
    let declares_it = |&at: &usize| site.text(at) == name && site.declares(at);
    let earlier = (0..site.index).rfind(declares_it);
    // One wording serves for an unknown function and for wrong arguments.
    if site.entry.says(&["overloaded"]) && earlier.map_or(has(FUNCTIONS, name), is_function) {
        return None;
    }
    if let Some(at) = earlier {
        return Some(match is_call && !is_function(at) {
            true => Hint::new(format!(
                "a variable hides the function `{name}`: rename the variable"
            ))
            .showing(&tokens[at], "declared here"),
            false => Hint::new(
                "a name lives only inside the braces that declare it: declare it further out",
            )
            .showing(&tokens[at], "declared here, out of reach"),
        });
    }
    if let Some(at) = (site.index + 1..tokens.len())
        .find(declares_it)
        .filter(|&at| is_function(at) == is_call)
    {
        let help = format!("GLSL reads from the top: declare `{name}` above its first use");
        return Some(Hint::new(help).showing(&tokens[at], "declared only here"));
    }
    // A misspelt old name is no old name.
    let variables = OLD_VARIABLES.split(' ').chain(VARIABLES.split(' '));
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

    let own: HashSet<&str> = (0..site.index)
        .filter(|&at| is_function(at) == is_call && site.declares(at))
        .map(|at| site.text(at))
        .collect();
    let macros = site.code.macros.keys().map(String::as_str);
    let given: &[&str] = if is_call {
        &[FUNCTIONS, TYPES]
    } else {
        &[VARIABLES]
    };
    let candidates = own
        .into_iter()
        .chain(macros)
        .chain(given.iter().flat_map(|list| list.split(' ')));
    Some(Hint::new(
        match nearest(name, candidates.filter(|&other| other != name)) {
            Some(meant) if is_call || name.starts_with("gl_") => format!("did you mean `{meant}`?"),
            Some(meant) => {
                format!("did you mean `{meant}`? If not, declare `{name}` above this line")
            }
            None if is_call => {
                format!("define `{name}` above this line, or include the file that does")
            }
            None => match (type_of_value(site), assigned_type(site).unwrap_or("float")) {
                (Some(ty), _) => format!("its first use needs its type: write `{ty} {name} = …`"),
                (None, ty) => format!(
                    "declare it above this line, as in `const {ty} {name} = {ty}(…);` or `uniform {ty} {name};`"
                ),
            },
        },
    ))
}

/// For a name that GLSL has, or had, or that another language has.
fn built_in(name: &str) -> Option<String> {
    if let Some(new) = vocabulary::new_texture_function(name) {
        Some(format!(
            "`{name}` is old GLSL, which this `#version` no longer has: call `{new}` with the same arguments"
        ))
    } else if let Some(mend) = vocabulary::dropped(name) {
        Some(format!(
            "`{name}` is old GLSL, which this `#version` no longer has: {mend}"
        ))
    } else if let Some(own) = vocabulary::foreign(name) {
        Some(format!("in GLSL, write `{own}`"))
    } else {
        let is_known = has(FUNCTIONS, name) || has(VARIABLES, name);
        is_known.then(|| {
            format!("`{name}` is built in, but only for another stage or a later `#version`")
        })
    }
}

/// The type of the value in a statement `name = vec3(…)` or `name = 1.0`.
fn type_of_value<'a>(site: &Site<'a>) -> Option<&'a str> {
    let value = site.text(site.index + 2);
    (matches!(site.before(site.index), ";" | "{" | "}") && site.text(site.index + 1) == "=")
        .then_some(())?;
    match value {
        _ if has(TYPES, value) => Some(value),
        _ if site.text(site.index + 3) != ";" => None,
        "true" | "false" => Some("bool"),
        _ if value.parse::<i32>().is_ok() => Some("int"),
        _ => value.parse::<f32>().is_ok().then_some("float"),
    }
}

/// The type of `x` in `x = name`.
fn assigned_type<'a>(site: &Site<'a>) -> Option<&'a str> {
    let target = site
        .index
        .checked_sub(2)
        .filter(|&at| site.text(at + 1) == "=")?;
    let declared =
        (0..=target).rfind(|&at| site.text(at) == site.text(target) && site.declares(at))?;
    Some(site.before(declared)).filter(|ty| has(TYPES, ty))
}
