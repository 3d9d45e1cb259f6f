//! The Interactive Shader Format, versions 1 and 2: GLSL below a comment of JSON.

mod inputs;
mod passes;
mod uniform;

use std::collections::HashSet;
use std::ops::Range;
use std::path::PathBuf;

use self::uniform::{HeaderUniform, Supply};
use super::job::{Job, Stages, declare_needed};
use super::json::Document;
use crate::Result;
use crate::effect::model::definition::{Binding, Definition, Feed};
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
    let source = job.main.1;
    let document = Document::new(
        Location::new(source.name(), source.text()).part(header),
        "ISF",
    );
    let header = document.parse_joining_lines()?;
    let description = header
        .text_of("DESCRIPTION")
        .split_whitespace()
        .collect::<Vec<_>>()
        .join(" ");
    let mut definition = Definition {
        description,
        ..Definition::default()
    };

    let allowed = job.allowed(source.path());
    let mut uniforms = inputs::read(&document, &header, allowed, &mut definition)?;
    uniforms.extend(passes::read(&document, &header, &mut definition)?);
    uniforms.extend(built_in(&uniforms));
    let mut seen = HashSet::new();
    uniforms.retain(|uniform| seen.insert(uniform.name.clone()));

    let mut stages = job.expand_others()?;
    stages.insert(0, (Stage::Fragment, source.expand()?));
    if stages.iter().all(|(stage, _)| *stage != Stage::Vertex)
        && let Some(path) = companion(allowed)?
    {
        stages.push((
            Stage::Vertex,
            job.request.prepare(Source::file(path)?).expand()?,
        ));
    }
    let wrapped = stages
        .iter()
        .map(|(stage, shader)| Ok((*stage, wrap(*stage, shader, &uniforms)?)));
    let stages = job.upgrade(&wrapped.collect::<Result<Stages>>()?, None)?;

    let declared = stages.iter().flat_map(|(_, shader)| shader.uniforms());
    let declared: HashSet<_> = declared.map(|uniform| uniform.name().to_owned()).collect();
    let mut bindings = Vec::new();
    for HeaderUniform { name, source, .. } in uniforms {
        let name = Some(format!("{PREFIX}{name}"))
            .filter(|new| declared.contains(new))
            .unwrap_or(name);
        match source {
            Supply::Feed(feed) => definition.feeds.push((name, feed)),
            Supply::Image(image) => bindings.push(Binding::new(name, image)),
            Supply::PassIndex => {}
        }
    }
    // For version 1's vertex stages, which call `ftransform`.
    definition
        .feeds
        .extend(declared.into_iter().filter_map(|name| {
            let feed =
                crate::effect::load::host::feed(&name).filter(|_| name.starts_with(PREFIX))?;
            Some((name, feed))
        }));
    for (index, pass) in definition.passes.iter_mut().enumerate() {
        pass.bindings.clone_from(&bindings);
        pass.feeds
            .push(("PASSINDEX".into(), Feed::Constant(vec![index as f64])));
        pass.on_mesh = job.request.has_mesh && pass.target.is_none();
    }
    definition.programs.push(stages);
    Ok(definition)
}

/// The format's own uniforms, and those that its first host gave each picture.
fn built_in(declared: &[HeaderUniform]) -> Vec<HeaderUniform> {
    let fed = |type_name, name: &str, feed| HeaderUniform::new(type_name, name, Supply::Feed(feed));
    let mut uniforms = vec![
        HeaderUniform::new("int", "PASSINDEX", Supply::PassIndex),
        fed("vec2", "RENDERSIZE", Feed::Resolution),
        fed("float", "TIME", Feed::Time),
        fed("float", "TIMEDELTA", Feed::Elapsed),
        fed("vec4", "DATE", Feed::Date { first_month: 1 }),
        fed("int", "FRAMEINDEX", Feed::FrameNumber),
    ];
    for HeaderUniform { name, source, .. } in declared {
        if let Supply::Image(image) = *source {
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
    let uniforms = uniforms.iter().map(|one| (&*one.type_name, &*one.name));
    declare_needed(&mut rewrite, FILE, uniforms, is_needed);
    let is_vertex = u8::from(stage == Stage::Vertex);
    rewrite.preamble(
        FILE,
        &format!("#define glowline_ISF_VERTEX {is_vertex}\n{HOST}"),
    );
    rewrite.finish()
}

/// The vertex shader of the same name.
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
