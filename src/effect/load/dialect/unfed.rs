//! Warnings for the uniforms that a shader's home would give a value, and that stay 0 here.

use std::collections::{HashMap, HashSet};

use super::job::uniforms_of;
use crate::effect::load::messages::warning;
use crate::effect::model::definition::Definition;
use crate::effect::model::parameter::Caveat;
use crate::source::Declared;

/// How to have a uniform fed.
enum Mend {
    Formula(&'static str),
    Rename(&'static str),
}

/// Warns of those `uniforms` that look as if a host should feed them, and of any matrix. The shader reads them
/// all, and none has a default. If it `is_foreign`, and so expects a host to set its uniforms, all get a warning.
pub(super) fn warn(definition: &mut Definition, uniforms: &[Declared], is_foreign: bool) {
    let fed: HashSet<_> = definition.feeds.iter().map(|(name, _)| name).collect();
    let declared = uniforms_of(definition.programs.iter().flatten());
    let mut taken: HashSet<_> = declared.iter().map(Declared::name).collect();
    let uniforms: HashMap<_, _> = uniforms.iter().map(|one| (one.name(), one)).collect();

    for parameter in &mut definition.parameters {
        let name = &parameter.name;
        let is_unfed = parameter.min().is_none() && !fed.contains(name);
        let Some(uniform) = uniforms.get(name.as_str()).filter(|_| is_unfed) else {
            continue;
        };
        let type_name = uniform.type_name().unwrap_or_default();
        let guess = seems_to_be(type_name, name);
        let message = match guess {
            Some((what, _)) => {
                format!("`{name}` looks like {what}, but nothing feeds or sets it, so it stays 0")
            }
            None if is_foreign || type_name.contains("mat") => {
                format!("nothing feeds or sets `{name}`, so it stays 0")
            }
            None => continue,
        };
        let edit = match guess {
            Some((_, Mend::Formula(formula))) => {
                format!("write `/// @host {formula}` on the line above it, or ")
            }
            Some((_, Mend::Rename(new))) if taken.insert(new) => {
                format!("rename it `{new}`, or ")
            }
            _ => String::new(),
        };
        let unfed = warning(message).at(uniform.declared_at().clone());
        let help = format!("{edit}give it a value with `--set {name}=…`");
        parameter.caveat = Some(Caveat::Warning(unfed.with_help(help)));
    }
}

/// What a name suggests that a uniform holds.
fn seems_to_be(type_name: &str, name: &str) -> Option<(&'static str, Mend)> {
    use Mend::{Formula, Rename};
    let name = name.to_ascii_lowercase().replace('_', "");
    let has = |parts: &[&str]| parts.iter().any(|part| name.contains(part));
    // Hosts put a letter before their names, as in `uTime`.
    let is = |words: &[&str]| {
        words
            .iter()
            .any(|word| name == *word || name.get(1..) == Some(word))
    };
    let of_output = |side: &str| {
        is(&[side])
            || (name.ends_with(side)
                && has(&["screen", "window", "view", "canvas", "res", "render"]))
    };
    let is_time = has(&["second", "millis", "elapsed"]) || has(&["time"]) && !has(&["times"]);
    let is_size = has(&["resolution", "size", "viewport", "dimensions"]);
    if matches!(type_name, "float" | "double" | "int" | "uint") {
        return Some(match () {
            _ if has(&["time"]) && has(&["delta"]) || name == "dt" => {
                ("a frame's length", Rename("u_delta"))
            }
            _ if has(&["millis"]) => ("the time", Formula("1000 * TIME")),
            _ if is_time || name == "t" => ("the time", Formula("TIME")),
            _ if is(&["frame"]) || has(&["framecount", "framenum", "frameindex"]) => {
                ("the frame's number", Rename("u_frame"))
            }
            _ if of_output("width") => ("a width", Formula("WIDTH")),
            _ if of_output("height") => ("a height", Formula("HEIGHT")),
            _ if has(&["aspect"]) => ("the picture's shape", Formula("WIDTH / HEIGHT")),
            _ => return None,
        });
    }
    Some(match () {
        _ if !type_name.contains("vec") => return None,
        _ if has(&["time"]) => ("the time", Rename("u_time")),
        _ if type_name == "vec2" && has(&["texel", "pixelsize", "stepsize"]) => {
            ("a pixel's size", Rename("texelSize"))
        }
        _ if is_size && has(&["src", "source", "tex", "image", "input"]) => {
            ("a picture's size", Rename("SourceSize"))
        }
        _ if is_size || is(&["res", "screen", "dims"]) || name == "r" => {
            ("a size", Rename("u_resolution"))
        }
        _ => return None,
    })
}
