//! What a front end works from, and the steps that all of them share.

use std::collections::HashSet;
use std::iter::once;
use std::path::Path;

use super::defaults;
use super::hosts::is_for_bonzomatic;
use crate::Result;
use crate::effect::load::plain;
use crate::effect::model::definition::{Binding, Definition, Feed};
use crate::effect::model::options::Loader;
use crate::files::Allowed;
use crate::source::upgrade::{PREFIX, dissolve_blocks, make_opaque, repeats_a_definition, upgrade};
use crate::source::{Declared, Expanded, Rewrite, Source, Stage, UNNAMED, Version};

pub(crate) type Stages = Vec<(Stage, Expanded)>;

/// The user's texts, with the loader's options applied.
pub(crate) struct Job<'a> {
    /// The effect's name and its `//!` lines, which are those of the file that the user opened.
    pub name: String,
    pub description: String,
    pub loader: &'a Loader,
    pub has_mesh: bool,
    /// The context's GLSL version.
    newest: u32,
    /// The text that tells the dialect, and its stage. That is the fragment stage, if there is one.
    pub source: Source,
    pub stage: Stage,
    pub others: Vec<(Stage, Source)>,
}

/// The name of the effect that this file holds.
pub(crate) fn stem(path: &Path) -> String {
    match path.file_stem().map(|stem| stem.to_string_lossy()) {
        Some(stem) if stem != UNNAMED => stem.into_owned(),
        _ => "shader".into(),
    }
}

/// The uniforms that these stages declare, in order.
pub(crate) fn uniforms_of<'a>(
    stages: impl IntoIterator<Item = &'a (Stage, Expanded)>,
) -> Vec<Declared> {
    Vec::from_iter(stages.into_iter().flat_map(|(_, shader)| shader.uniforms()))
}

/// Expands a text. glslViewer takes every file once, so that is done where twice would be an error.
pub(super) fn expand(source: &Source) -> Result<Expanded> {
    let shader = source.expand().or_else(|error| {
        // Its files may include each other.
        let names = ["u_time", "u_resolution", "u_tex0"];
        let is_for_viewer = |once: &Expanded| names.iter().any(|name| once.tree().declares(name));
        source
            .including_once()
            .expand()
            .ok()
            .filter(is_for_viewer)
            .ok_or(error)
    })?;
    shader.checked_tree()?;
    match repeats_a_definition(&shader) {
        true => source.including_once().expand(),
        false => Ok(shader),
    }
}

impl<'l> Job<'l> {
    /// Prepares to load `opened` for a context of this OpenGL version.
    pub fn new(loader: &'l Loader, opened: &Source, (major, minor): (u32, u32)) -> Self {
        let stage = Stage::from_path(opened.name()).unwrap_or(Stage::Fragment);
        let all = once((stage, opened.clone())).chain(loader.stages.clone());
        let mut others = Vec::from_iter(all.map(|(stage, text)| (stage, loader.prepare(text))));
        let fragment = others.iter().position(|one| one.0 == Stage::Fragment);
        let (stage, source) = others.remove(fragment.unwrap_or(0));
        let lines = opened.text().lines();
        let lines = lines.filter_map(|line| Some(line.trim_start().strip_prefix("//!")?.trim()));
        Self {
            name: stem(Path::new(opened.name())),
            description: Vec::from_iter(lines).join(" "),
            loader,
            has_mesh: loader.mesh.is_some(),
            newest: 100 * major + 10 * minor,
            source,
            stage,
            others,
        }
    }

    /// Says which other files this one may name.
    pub fn allowed<'a>(&'a self, file: Option<&'a Path>) -> Allowed<'a> {
        let search_paths = &self.loader.search_paths;
        Allowed { file, search_paths }
    }

    /// Puts the main stage, as the front end has made it, before the other stages.
    pub fn with_others(&self, main: Expanded) -> Result<Stages> {
        let others = self.others.iter();
        let others = others.map(|(stage, source)| Ok((*stage, expand(source)?)));
        once(Ok((self.stage, main))).chain(others).collect()
    }

    /// Makes the stages of one program fit the context, and the way that effects set values.
    pub fn upgrade(
        &self,
        stages: &[(Stage, Expanded)],
        assumed: Option<Version>,
    ) -> Result<Stages> {
        let mut stages = dissolve_blocks(&upgrade(stages, self.newest, assumed)?)?;
        for (_, shader) in stages.iter_mut().filter(|one| one.0 == Stage::Fragment) {
            // Bonzomatic's window has no alpha, so its shaders write any.
            *shader = make_opaque(shader, is_for_bonzomatic(shader))?;
        }
        Ok(stages)
    }

    /// One pass, with a slot or a parameter for each uniform that is not bound or fed.
    pub fn define(&self, stages: Stages, bindings: Vec<Binding>) -> Result<Definition> {
        let mut definition = plain::define(self, stages, bindings)?;
        defaults::read(&mut definition);
        show_own_names(&mut definition);
        Ok(definition)
    }
}

/// Declares those of the host's uniforms, each a type and a name, that are needed. `file` is where
/// messages say that they stand.
pub(super) fn declare_needed<'a>(
    rewrite: &mut Rewrite,
    file: &str,
    uniforms: impl Iterator<Item = (&'a str, &'a str)>,
    is_needed: impl Fn(&str) -> bool,
) {
    let declarations: String = uniforms
        .filter(|(_, name)| is_needed(name))
        .map(|(type_name, name)| format!("uniform {type_name} {name};\n"))
        .collect();
    rewrite.preamble(file, &declarations);
}

/// Users know a uniform by the name in their file, not by the one that the upgrade gave it.
fn show_own_names(definition: &mut Definition) {
    let parameters = definition.parameters.iter().map(|one| one.name.clone());
    let slots = definition.slots.iter().map(|slot| slot.name.clone());
    let feeds = definition.feeds.iter().map(|(name, _)| name.clone());
    let taken: HashSet<String> = parameters.chain(slots).chain(feeds).collect();
    let own = |name: &str| {
        name.strip_prefix(PREFIX)
            .filter(|own| !taken.contains(*own))
            .map(str::to_owned)
    };

    for (index, parameter) in definition.parameters.iter_mut().enumerate() {
        if let Some(own) = own(&parameter.name) {
            let uniform = std::mem::replace(&mut parameter.name, own);
            definition.feeds.push((uniform, Feed::Parameter(index)));
        }
    }
    for slot in &mut definition.slots {
        if let Some(own) = own(&slot.name) {
            slot.name = own;
        }
    }
}
