//! Makes a fragment shader fit to be a part of a longer one, and finds what its text proves.

mod code;
mod prover;
mod term;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;
use std::ops::Range;

use crate::effect::model::definition::{Feed, Image, Semantic};
use crate::effect::model::inline::Inline;
use crate::effect::model::parse;
use crate::source::{Expanded, is_built_in_function};
use code::{Argument, Code, Function, Global, Storage};
use prover::{Prover, Scope};
use term::{Known, Term};

/// The switch of `glowline/sampled.glsl`.
const WEIGHS: &str = "glowline_Weighs";
/// The extensions that bring only what later GLSL has, which is what the proofs know.
const PLAIN_EXTENSIONS: [&str; 9] = [
    "GL_ARB_arrays_of_arrays",
    "GL_ARB_derivative_control",
    "GL_ARB_explicit_attrib_location",
    "GL_ARB_explicit_uniform_location",
    "GL_ARB_gpu_shader5",
    "GL_ARB_separate_shader_objects",
    "GL_ARB_shader_bit_encoding",
    "GL_ARB_shading_language_420pack",
    "GL_ARB_shading_language_packing",
];

/// How a shader is fed.
pub(crate) struct Supplies<'a> {
    /// The sampler of the input, and its image.
    pub input: Option<(&'a str, Image)>,
    /// All the other active samplers.
    pub samplers: Vec<&'a str>,
    pub feed: &'a dyn Fn(&str) -> Option<&'a Feed>,
}

/// Replacements of words, by where they start: where they end, and the new text.
type Edits = BTreeMap<usize, (usize, String)>;

impl Inline {
    /// The error says why not, as the end of a sentence about the shader.
    pub fn of(shader: &Expanded, supplies: &Supplies) -> Result<Self, &'static str> {
        let code = Code::read(shader)?;
        check_stands_alone(&code)?;
        let (varyings, output) = (varyings(&code)?, output(&code)?);

        let supplied = |name: &str| supplied(&code, supplies, name).unwrap_or(Known::Nothing);
        let prover = Prover::new(&code, &supplied);
        let with = |edits: Edits| template(&code, &edits);
        let input = supplies.input.map(|(name, _)| name);
        Ok(Self {
            version: shader.version().ok_or("has no version")?,
            extensions: extensions(shader)?,
            varyings,
            code: with(Edits::new()),
            own_pixel_code: input
                .and_then(|input| own_pixel_reads(&code, &prover, input))
                .map(with),
            flipping_code: input
                .and_then(|input| flipped_reads(&code, input, &supplies.samplers))
                .map(with),
            has_derivatives: code.reached_words().any(|word| {
                word.starts_with("dFd") || word.starts_with("fwidth") || word == "textureQueryLod"
            }),
            has_loops: code.reached().any(|(_, range)| {
                let has = |word| range.clone().any(|at| code.word(at) == word);
                (has("for") || has("while")) && !has(WEIGHS)
            }),
            is_opaque: ends_opaque(&code, &prover, &output).is_some(),
            weighs: code.reached_words().any(|word| word == WEIGHS),
            output,
        })
    }
}

/// Fails if the code would do something else as a function of a longer shader.
fn check_stands_alone(code: &Code) -> Result<(), &'static str> {
    if code.reached_words().any(|word| word == "discard") {
        return Err("may discard a pixel");
    }
    let is_tied = |word: &str| {
        (word.starts_with("gl_") && word != "gl_FragCoord" && !word.starts_with("gl_Max"))
            || word.starts_with("interpolateAt")
    };
    if code.words.iter().any(|word| is_tied(word)) || code.declared.contains("gl_FragCoord") {
        return Err("uses a built-in variable that depends on how it is drawn");
    }
    // Under its prefix, it would also take the calls that were meant for GLSL's own.
    let mut names = code.functions.iter().map(|own| code.word(own.name));
    if names.any(is_built_in_function) {
        return Err("has a function with the name of one of GLSL's");
    }
    Ok(())
}

/// The type and the name of each global that is stored so.
fn stored(code: &Code, storage: Storage) -> Vec<(String, String)> {
    let globals = code.globals.iter().filter(|one| one.storage == storage);
    let named = |one: &Global| (code.word(one.type_name).into(), code.word(one.name).into());
    globals.map(named).collect()
}

fn varyings(code: &Code) -> Result<Vec<(String, String)>, &'static str> {
    let varyings = stored(code, Storage::Input);
    let mut types = varyings.iter().map(|(type_name, _)| type_name);
    match types.all(|name| name == "float" || name.starts_with("vec")) {
        true => Ok(varyings),
        false => Err("has an input that is not a float or a vector of them"),
    }
}

fn output(code: &Code) -> Result<String, &'static str> {
    match &stored(code, Storage::Output)[..] {
        [(type_name, name)] if type_name == "vec4" => Ok(name.clone()),
        _ => Err("has another output than one vec4"),
    }
}

/// Those that it turns on. One that is not known may bring a way to drop a pixel, or to see others.
fn extensions(shader: &Expanded) -> Result<Vec<String>, &'static str> {
    let lines = shader.directives().map(|(directive, _)| directive);
    let named = lines
        .filter(|directive| directive.name == "extension")
        .filter_map(|directive| directive.rest.split_once(':'))
        .filter(|(_, how)| !how.contains("disable"));
    let known = |name: &str| match PLAIN_EXTENSIONS.contains(&name) {
        true => Ok(name.to_owned()),
        false => Err("uses an extension whose effect is not known"),
    };
    named.map(|(name, _)| known(name.trim())).collect()
}

/// What an input, a uniform or an element such as `sizes[0]` holds, while the input picture has the
/// target's size.
fn supplied(code: &Code, supplies: &Supplies, name: &str) -> Option<Known> {
    if name == "gl_FragCoord" {
        return Some(Known::Floats(
            [Known::pair(Term::pixel, &[]), vec![None; 2]].concat(),
        ));
    }
    let (name, element) = match name.strip_suffix(']').and_then(|name| name.split_once('[')) {
        Some((name, index)) => (name, Some(index.parse::<usize>().ok()?)),
        None => (name, None),
    };
    let global = code.global(name)?;
    let type_name = code.word(global.type_name);
    let is_array = [global.name, global.type_name]
        .iter()
        .any(|at| code.word(at + 1) == "[");
    if is_array != element.is_some() {
        return None;
    }
    let terms = match global.storage {
        Storage::Uniform if supplies.input.is_some_and(|(input, _)| input == name) => {
            return Some(Known::Input);
        }
        Storage::Uniform => {
            let feed = match ((supplies.feed)(name)?, element) {
                (feed, None) => feed,
                (Feed::List(feeds), Some(index)) => {
                    let (_, count) = parse::numeric_type(type_name)?;
                    &feeds
                        .get(index)
                        .filter(|_| feeds.iter().all(|(_, each)| *each == count))?
                        .0
                }
                _ => return None,
            };
            match feed {
                Feed::Resolution => Known::pair(Term::side, &[1.0, 0.0]),
                Feed::Size(image) if *image == supplies.input?.1 => {
                    Known::pair(Term::side, &[1.0, 0.0])
                }
                Feed::Bounds { max } => vec![Some(Term::number(if *max { 1.0 } else { -1.0 })); 2],
                _ => return None,
            }
        }
        Storage::Input => match Semantic::of_varying(name) {
            Semantic::Uv => Known::pair(Term::uv, &[0.0, 1.0]),
            Semantic::Position => Known::pair(Term::position, &[0.0, 1.0]),
            _ => return None,
        },
        _ => return None,
    };
    prover::construct(type_name, &[Known::Floats(terms)])
}

/// The parameter of this name, if the code stands in a function that has one.
fn parameter<'a>(code: &Code, function: Option<&'a Function>, name: &str) -> Option<&'a Argument> {
    let function = function?;
    Some(&function.parameters[code.parameter(function, name)?])
}

/// Each use of `input` must be in a call that gives its colour at this pixel, or its size.
fn own_pixel_reads(code: &Code, prover: &Prover, input: &str) -> Option<Edits> {
    code.global(input)?;
    let mut edits = Edits::new();
    for (function, range) in code
        .reached()
        .filter(|(function, _)| parameter(code, *function, input).is_none())
    {
        for at in code.uses(input, range) {
            let open = code.parents[at].filter(|&open| code.word(open) == "(")?;
            let call = open - 1..code.partners[open] + 1;
            let text = match prover.value(call.clone(), Scope::of(function))? {
                // A global's initialiser runs before the colour is known.
                Known::OwnColor if function.is_some() => "$0input",
                size @ Known::Floats(_) if size.is_pair(Term::side) => "$0size",
                size @ Known::Integers(_) if size.is_pair(Term::side) => "ivec2($0size)",
                _ => return None,
            };
            edits.insert(call.start, (call.end, text.into()));
        }
    }
    // A global's initialiser could also reach it through a function.
    let calls_own = |at: usize| {
        code.word(at + 1) == "(" && code.functions_named(code.word(at)).next().is_some()
    };
    (!code.initialisers().flatten().any(calls_own)).then_some(edits)
}

/// If no other sampler is ever handed to a function, each `sampler2D` parameter is the input.
fn flipped_reads(code: &Code, input: &str, others: &[&str]) -> Option<Edits> {
    let is_read = |name: &str| {
        (name.starts_with("texture") || name.starts_with("texelFetch"))
            && !code.declared.contains(name)
    };
    let mut edits = Edits::new();
    if others
        .iter()
        .chain([&input])
        .any(|name| code.global(name).is_none())
    {
        return None;
    }
    for (function, range) in code.reached() {
        for at in range.filter(|&at| code.before(at) != ".") {
            let name = code.word(at);
            let parameter = parameter(code, function, name);
            let is_input =
                parameter.map_or(name == input, |own| code.word(own.type_name) == "sampler2D");
            if !is_input && (parameter.is_some() || !others.contains(&name)) {
                continue;
            }
            let open = code.parents[at]
                .filter(|&open| code.word(open) == "(" && matches!(code.word(at + 1), "," | ")"))?;
            match (is_input, code.before(open)) {
                (true, callee) if code.functions_named(callee).next().is_some() => {}
                (true, "textureSize") => {}
                (true, callee @ ("texture" | "textureLod" | "texelFetch")) => {
                    edits.insert(open - 1, (open, format!("$0{callee}")));
                }
                (false, callee) if is_read(callee) => {}
                _ => return None,
            }
        }
    }
    Some(edits)
}

/// Whether the last thing that `main` always does is `output = vec4(…, 1.0);`.
fn ends_opaque(code: &Code, prover: &Prover, output: &str) -> Option<()> {
    let only = |name| {
        let mut named = code.functions_named(name);
        named
            .next()
            .filter(|function| named.next().is_none() && function.parameters.is_empty())
    };
    let last_statement = |function: &Function| -> Option<Range<usize>> {
        let body = &function.body;
        let end = body.end - 1;
        let is_own = |&at: &usize| code.parents[at] == Some(body.start - 1);
        let start = (body.start..=end)
            .rev()
            .filter(is_own)
            .find(|&at| matches!(code.before(at), ";" | "{" | "}"))?;
        let is_shadowed = code
            .uses(output, body.clone())
            .any(|at| code.may_declare(at));
        (code.word(end) == ";"
            && !is_shadowed
            && code.uses("return", body.clone()).next().is_none())
        .then_some(start..end)
    };
    let mut function = only("main")?;
    let mut last = last_statement(function)?;
    if last.len() == 3 && code.word(last.start + 1) == "(" {
        function = only(code.word(last.start))?;
        last = last_statement(function)?;
    }
    let call = last.start + 2;
    if code.words.get(last.start..call + 2)? != [output, "=", "vec4", "("]
        || code.partners[call + 1] + 1 != last.end
    {
        return None;
    }
    let alpha = prover.value(code.arguments(call).pop()?, Scope::of(Some(function)))?;
    alpha.is_number(1.0).then_some(())
}

fn template(code: &Code, edits: &Edits) -> String {
    let mut dropped = code
        .dropped
        .iter()
        .filter(|range| !range.is_empty())
        .peekable();
    let (mut text, mut at) = (String::new(), 0);
    while at < code.words.len() {
        let (word, mut next) = (code.word(at), at + 1);
        if let Some(range) = dropped.next_if(|range| range.start == at) {
            next = range.end;
        } else if let Some((end, new)) = edits.get(&at) {
            text += new;
            next = *end;
        } else if word == "gl_FragCoord" {
            text += "(gl_FragCoord * $0scale + $0shift)";
        } else if word == WEIGHS && code.before(at) != "bool" {
            text += "$0weighs";
        } else {
            if code.declared.contains(word) && code.before(at) != "." && !code.declares_member(at) {
                text.push('$');
            }
            text += word;
        }
        text.push(if matches!(word, ";" | "{" | "}") {
            '\n'
        } else {
            ' '
        });
        at = next;
    }
    text
}
