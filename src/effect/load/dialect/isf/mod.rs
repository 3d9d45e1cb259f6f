//! The Interactive Shader Format, versions 1 and 2: GLSL below a comment of JSON.

mod inputs;
mod passes;

use std::collections::HashSet;
use std::ops::Range;
use std::path::PathBuf;

use super::job::{Job, Stages, declare_needed, uniforms_of};
use super::json::Document;
use crate::Result;
use crate::effect::load::host;
use crate::effect::model::definition::{Binding, Definition, Feed, Image};
use crate::files::Allowed;
use crate::source::lexer::{Kind, Lexer};
use crate::source::upgrade::PREFIX;
use crate::source::{Expanded, Location, Source, Stage};

const FILE: &str = "<ISF>";
const HOST: &str = include_str!("../../../../../glsl/dialects/isf.glsl");

/// Other tools put JSON in a first comment too. ISF has one of these keys in it, or these names below.
const KEYS: [&str; 7] = [
    "PASSES",
    "ISFVSN",
    "INPUTS",
    "IMPORTED",
    "CATEGORIES",
    "CREDIT",
    "DESCRIPTION",
];
const NAMES: [&str; 5] = ["RENDERSIZE", "PASSINDEX", "TIME", "_FragNormCoord", "IMG_"];

/// A uniform that the header or the format declares: its type, its name, and what supplies it.
type HeaderUniform = (String, String, Supply);

enum Supply {
    Feed(Feed),
    Image(Image),
}

/// The inside of the comment that holds the header, which only comments and directives may precede.
pub(super) fn find_header(source: &Source) -> Option<Range<usize>> {
    let text = source.text();
    let mut is_directive = false;
    let mut lead = Lexer::new(text).take_while(|token| {
        is_directive = token.text == "#" || (is_directive && token.kind != Kind::Newline);
        is_directive || token.is_blank()
    });
    let header = lead.find_map(|token| {
        let inside = token.text.strip_prefix("/*")?;
        let json = inside.trim_start_matches(|c: char| c == '*' || c.is_whitespace());
        let start = token.end() - json.len();
        let json = json
            .strip_suffix("*/")
            .unwrap_or(json)
            .trim_end_matches('*');
        json.starts_with('{').then_some(start..start + json.len())
    })?;
    let json = text[header.clone()].to_uppercase();
    let needs_host = |shader: Expanded| {
        let tree = shader.tree();
        (tree.words.spellings())
            .any(|word| NAMES.iter().any(|name| word.contains(name)) && tree.needs(word))
    };
    let is_marked =
        KEYS.iter().any(|key| json.contains(key)) || source.expand().is_ok_and(needs_host);
    is_marked.then_some(header)
}

pub(super) fn lower(job: &Job, header: Range<usize>) -> Result<Definition> {
    let source = &job.source;
    let place = Location::new(source.name(), source.text()).part(header);
    let document = Document::new(place, "ISF");
    let header = document.parse_joining_lines()?;
    let description = Vec::from_iter(header.text_of("DESCRIPTION").split_whitespace()).join(" ");
    let mut definition = Definition {
        description,
        ..Definition::default()
    };

    let allowed = job.allowed(source.path());
    let mut uniforms = inputs::read(&document, &header, allowed, &mut definition)?;
    uniforms.extend(passes::read(&document, &header, &mut definition)?);
    uniforms.extend(built_in(&uniforms));
    let mut seen = HashSet::new();
    uniforms.retain(|(_, name, _)| seen.insert(name.clone()));

    let mut stages = job.with_others(source.expand()?)?;
    stages[0].0 = Stage::Fragment;
    if stages.iter().all(|(stage, _)| *stage != Stage::Vertex)
        && let Some(path) = companion(allowed)?
    {
        let vertex = job.loader.prepare(Source::file(path)?);
        stages.push((Stage::Vertex, vertex.expand()?));
    }
    let wrapped = stages
        .iter()
        .map(|(stage, shader)| Ok((*stage, wrap(*stage, shader, &uniforms)?)));
    let stages = job.upgrade(&wrapped.collect::<Result<Stages>>()?, None)?;

    let declared = uniforms_of(&stages).into_iter();
    let declared: HashSet<_> = declared.map(|uniform| uniform.name().to_owned()).collect();
    let mut bindings = Vec::new();
    for (_, name, supply) in uniforms {
        let name = Some(format!("{PREFIX}{name}"))
            .filter(|new| declared.contains(new))
            .unwrap_or(name);
        match supply {
            Supply::Feed(feed) => definition.feeds.push((name, feed)),
            Supply::Image(image) => bindings.push(Binding::new(name, image)),
        }
    }
    // Version 1's vertex stages call `ftransform`, whose matrices the host feeds.
    for name in declared.into_iter().filter(|name| name.starts_with(PREFIX)) {
        if let Some(feed) = host::feed(&name) {
            definition.feeds.push((name, feed));
        }
    }
    for (index, pass) in definition.passes.iter_mut().enumerate() {
        pass.bindings.clone_from(&bindings);
        pass.feeds
            .push(("PASSINDEX".into(), Feed::Constant(vec![index as f64])));
        pass.on_mesh = job.has_mesh && pass.target.is_none();
    }
    definition.programs.push(stages);
    Ok(definition)
}

/// The format's own uniforms, and those that its first host gave each picture.
fn built_in(declared: &[HeaderUniform]) -> Vec<HeaderUniform> {
    let fed =
        |type_name: &str, name: &str, feed| (type_name.into(), name.into(), Supply::Feed(feed));
    let mut uniforms = vec![
        // Each pass has a feed of its own for this one.
        fed("int", "PASSINDEX", Feed::Constant(Vec::new())),
        fed("vec2", "RENDERSIZE", Feed::Resolution),
        fed("float", "TIME", Feed::Time),
        fed("float", "TIMEDELTA", Feed::Elapsed),
        fed("vec4", "DATE", Feed::Date { first_month: 1 }),
        fed("int", "FRAMEINDEX", Feed::FrameNumber),
    ];
    for (_, name, supply) in declared {
        if let Supply::Image(image) = *supply {
            let rect = Feed::rect(Feed::Size(image));
            uniforms.extend([
                fed("vec4", &format!("_{name}_imgRect"), rect),
                fed("vec2", &format!("_{name}_imgSize"), Feed::Size(image)),
                fed("bool", &format!("_{name}_flip"), Feed::Constant(Vec::new())),
            ]);
        }
    }
    uniforms
}

/// Declares what a stage uses and does not declare itself.
fn wrap(stage: Stage, shader: &Expanded, uniforms: &[HeaderUniform]) -> Result<Expanded> {
    let (tree, mut rewrite) = (shader.checked_tree()?, shader.rewrite());
    // The host's `isf_FragCoord` is a macro that reads the size.
    let reads_size = tree.needs("isf_FragCoord") || tree.needs("vv_FragCoord");
    let is_needed = |name: &str| {
        tree.needs(name) || (name == "RENDERSIZE" && reads_size && !tree.declares(name))
    };
    let uniforms = uniforms.iter().map(|(ty, name, _)| (&**ty, &**name));
    declare_needed(&mut rewrite, FILE, uniforms, is_needed);
    let is_vertex = u8::from(stage == Stage::Vertex);
    rewrite.preamble(
        FILE,
        &format!("#define glowline_ISF_VERTEX {is_vertex}\n{HOST}"),
    );
    rewrite.finish()
}

/// Finds the vertex shader that has the fragment shader's name.
fn companion(allowed: Allowed) -> Result<Option<PathBuf>> {
    let Some(fragment) = allowed.file else {
        return Ok(None);
    };
    for extension in ["vs", "VS", "Vs", "vert", "VERT"] {
        let path = fragment.with_extension(extension);
        if path != fragment && allowed.find(&path)?.is_some() {
            return Ok(Some(path));
        }
    }
    Ok(None)
}
