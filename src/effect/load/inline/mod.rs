//! Makes a fragment shader fit to be a part of a longer one, and finds what its text proves.

mod template;
#[cfg(test)]
mod tests;

use self::template::{Replacements, WEIGHS, template};
use crate::effect::model::definition::{Feed, Image, Semantic};
use crate::effect::model::inline::Inline;
use crate::effect::model::parse;
use crate::source::own_pixel::{Known, Prover, Term, construct};
use crate::source::{Expanded, Node, Setting, Storage, Syntax, Tree, built_ins, has};

/// A longer text is drawn as it is written.
const MAX_WORDS: usize = 200_000;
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

/// What a shader's samplers and uniforms are given, which the proofs start from.
pub(crate) struct Supplies<'a> {
    /// The sampler of the input, and its image.
    pub input: Option<(&'a str, Image)>,
    /// All the other active samplers.
    pub samplers: Vec<&'a str>,
    pub feed: &'a dyn Fn(&str) -> Option<&'a Feed>,
}

impl Inline {
    /// Makes the template. The error says why the shader cannot be merged, as the end of a sentence about it.
    pub fn of(shader: &Expanded, supplies: &Supplies) -> Result<Self, &'static str> {
        let tree = shader.tree();
        check_is_plain(tree)?;
        let reached = tree.reached();
        let running = || reached.iter().flat_map(|code| code.descendants());
        check_stands_alone(tree, running())?;
        let (varyings, output) = (varyings(tree)?, output(tree)?);

        let supplied =
            |global: Node, element| supplied(supplies, global, element).unwrap_or(Known::Nothing);
        let prover = Prover::new(shader, &reached, &supplied);
        let with = |replacements: Replacements| template(tree, &replacements);
        let input = supplies.input.and_then(|(name, _)| tree.global(name));
        let weighs = |node: Node| node.text() == WEIGHS;
        Ok(Self {
            version: shader.version().ok_or("has no version")?,
            extensions: extensions(shader)?,
            varyings,
            output: output.text().to_owned(),
            code: with(Replacements::new()),
            own_pixel_code: input
                .and_then(|input| own_pixel_reads(&prover, input))
                .map(with),
            flipping_code: input
                .and_then(|input| flipped_reads(running(), input, &supplies.samplers))
                .map(with),
            has_derivatives: running().any(Node::differentiates),
            has_loops: (reached.iter()).any(|code| {
                code.all(Syntax::Loop).next().is_some() && !code.descendants().any(weighs)
            }),
            is_opaque: ends_opaque(&prover, output).is_some(),
            weighs: running().any(weighs),
        })
    }
}

/// Fails unless we know all that the text declares, and how to declare it again.
fn check_is_plain(tree: &Tree) -> Result<(), &'static str> {
    const QUALIFIERS: &str =
        "const uniform in out layout smooth noperspective precision lowp mediump highp";
    if tree.words.len() > MAX_WORDS {
        return Err("is very long");
    }
    if !tree.root().is_certain() {
        return Err("has a macro or a condition that only the driver can work out");
    }
    let is_plain = |item: Node| {
        let is_varying = matches!(item.storage(), Some(Storage::In | Storage::Out));
        let is_first =
            |one: Node| one.text() == "location" && item.layout("location") == Setting::Is(0);
        item.qualifiers().all(|one| has(QUALIFIERS, one.text()))
            && item.block().is_none()
            && (item.specifier().is_some() || item.is(Syntax::Statement))
            && !(is_varying && item.variables().any(Node::is_array))
            && (!item.has("out") || item.layout_items().all(is_first))
    };
    match tree.all(Syntax::Error).next().is_none() && tree.root().children().all(is_plain) {
        true => Ok(()),
        false => Err("has a declaration that is not plain"),
    }
}

/// Fails if the code would do something else as a function of a longer shader.
fn check_stands_alone<'t>(
    tree: &Tree,
    mut running: impl Iterator<Item = Node<'t>>,
) -> Result<(), &'static str> {
    if running.any(|node| node.is(Syntax::Jump) && node.text() == "discard") {
        return Err("may discard a pixel");
    }
    let is_tied = |word: &str| {
        (word.starts_with("gl_") && word != "gl_FragCoord" && !word.starts_with("gl_Max"))
            || (word.starts_with("interpolateAt") && tree.needs(word))
    };
    if tree.words.spellings().any(is_tied) || tree.declares("gl_FragCoord") {
        return Err("uses a built-in variable that depends on how it is drawn");
    }
    // Under its prefix, it would also take the calls that were meant for GLSL's own.
    if tree
        .all(Syntax::Function)
        .any(|own| built_ins::is_function(own.text()))
    {
        return Err("has a function with the name of one of GLSL's");
    }
    Ok(())
}

fn stored(tree: &Tree, storage: Storage) -> impl Iterator<Item = Node<'_>> {
    let declarations = tree
        .declarations()
        .filter(move |one| one.storage() == Some(storage));
    declarations.flat_map(Node::variables)
}

/// The type and the name of each input.
fn varyings(tree: &Tree) -> Result<Vec<(String, String)>, &'static str> {
    let varying = |input: Node| match input.type_name() {
        "float" | "vec2" | "vec3" | "vec4" => Ok((input.type_name().into(), input.text().into())),
        _ => Err("has an input that is not a float or a vector of them"),
    };
    stored(tree, Storage::In).map(varying).collect()
}

fn output(tree: &Tree) -> Result<Node<'_>, &'static str> {
    match Vec::from_iter(stored(tree, Storage::Out))[..] {
        [output] if output.type_name() == "vec4" => Ok(output),
        _ => Err("has another output than one vec4"),
    }
}

/// Lists the extensions that a shader turns on. One that is not known may bring a way to drop a pixel, or to see
/// others.
fn extensions(shader: &Expanded) -> Result<Vec<String>, &'static str> {
    let known = |name: &str| match PLAIN_EXTENSIONS.contains(&name) {
        true => Ok(name.to_owned()),
        false => Err("uses an extension whose effect is not known"),
    };
    shader.extensions().map(known).collect()
}

/// What an input, a uniform or an element such as `sizes[0]` holds, while the input picture has the
/// target's size.
fn supplied(supplies: &Supplies, global: Node, element: Option<usize>) -> Option<Known> {
    let (name, type_name) = (global.text(), global.type_name());
    if name == "gl_FragCoord" {
        return Some(Known::Floats(
            [Known::pair(Term::pixel, &[]), vec![None; 2]].concat(),
        ));
    }
    if global.is_array() != element.is_some() {
        return None;
    }
    let terms = match global.storage()? {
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
        Storage::In => match Semantic::of_varying(name) {
            Semantic::Uv => Known::pair(Term::uv, &[0.0, 1.0]),
            Semantic::Position => Known::pair(Term::position, &[0.0, 1.0]),
            _ => return None,
        },
        _ => return None,
    };
    construct(type_name, &[Known::Floats(terms)])
}

/// The replacements that take `input` out of the text. There are none unless each use of it is in a call that
/// gives its colour at this pixel, or its size.
fn own_pixel_reads<'t>(prover: &Prover<'t>, input: Node<'t>) -> Option<Replacements> {
    let mut replacements = Replacements::new();
    for name in input.uses().filter(|&name| prover.is_reached(name)) {
        let call = name.parent().filter(|one| one.is(Syntax::Call))?;
        let text = match prover.prove(call)? {
            // A global's initialiser runs before the colour is known.
            Known::OwnColor if call.within(Syntax::Function).is_some() => "$0input",
            size @ Known::Floats(_) if size.is_pair(Term::side) => "$0size",
            size @ Known::Integers(_) if size.is_pair(Term::side) => "ivec2($0size)",
            _ => return None,
        };
        replacements.insert(call.word(), (call.words().end, text.into()));
    }
    // A global's initialiser could also reach it through a function.
    let mut initialisers = input.tree.initialisers().flat_map(Node::descendants);
    (!initialisers.any(Node::may_reach_globals)).then_some(replacements)
}

/// The replacements that read `input` upside down. There are none if one of the `others` is ever handed to a
/// function, as a `sampler2D` parameter might then be either.
fn flipped_reads<'t>(
    running: impl Iterator<Item = Node<'t>>,
    input: Node<'t>,
    others: &[&str],
) -> Option<Replacements> {
    let others = others.iter().map(|name| input.tree.global(name));
    let others: Vec<Node> = others.collect::<Option<_>>()?;
    let mut replacements = Replacements::new();
    for (name, variable) in running.filter_map(|node| Some((node, node.declaration()?))) {
        let is_parameter = variable.head().is(Syntax::Parameter);
        let is_input = variable == input || (is_parameter && variable.type_name() == "sampler2D");
        if !is_input && !others.contains(&variable) {
            continue;
        }
        let call = name.parent().filter(|one| one.is(Syntax::Call))?;
        match (is_input, call.text()) {
            (true, _) if call.calls_own() => {}
            (true, "textureSize") => {}
            (true, callee @ ("texture" | "textureLod" | "texelFetch")) => {
                replacements.insert(call.word(), (call.word() + 1, format!("$0{callee}")));
            }
            (false, callee) if call.is_free() && callee.starts_with("tex") => {}
            _ => return None,
        }
    }
    Some(replacements)
}

/// Whether the last thing that `main` always does is `output = vec4(…, 1.0);`.
fn ends_opaque<'t>(prover: &Prover<'t>, output: Node<'t>) -> Option<()> {
    let last_expression = |name: &str| {
        let function = output.tree.only_function(name)?;
        let returns = function
            .all(Syntax::Jump)
            .any(|jump| jump.text() == "return");
        let last = function.body()?.last_child()?;
        last.child(0).filter(|_| {
            last.is(Syntax::Statement) && !returns && function.parameters().count() == 0
        })
    };
    let mut last = last_expression("main")?;
    if last.calls_own() {
        last = last_expression(last.text())?;
    }
    let (target, value) = (last.child(0)?, last.child(1)?);
    let is_whole = (last.text(), value.text()) == ("=", "vec4")
        && value.is(Syntax::Call)
        && target.declaration() == Some(output);
    let alpha = prover.prove(value.last_child().filter(|_| is_whole)?)?;
    alpha.is_number(1.0).then_some(())
}
