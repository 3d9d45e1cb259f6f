//! What a front end works from, and the steps that all of them share.

use std::collections::HashSet;
use std::path::Path;

use super::defaults;
use super::hosts::is_for_bonzomatic;
use crate::Result;
use crate::effect::load::plain;
use crate::effect::load::request::Request;
use crate::effect::model::definition::{Binding, Definition, Feed, Pass, Target};
use crate::files::Allowed;
use crate::source::upgrade::{PREFIX, dissolve_blocks, make_opaque, repeats_a_definition, upgrade};
use crate::source::{Expanded, Rewrite, Source, Stage, Version};

pub(super) type Stages = Vec<(Stage, Expanded)>;

/// A request, with its stages sorted.
pub(super) struct Job<'a> {
    pub request: &'a Request,
    /// The context's GLSL version.
    pub newest: u32,
    /// The text that tells the dialect: the fragment stage, if there is one.
    pub main: (Stage, &'a Source),
    pub others: Vec<(Stage, &'a Source)>,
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

impl Job<'_> {
    /// What this file may name.
    pub fn allowed<'a>(&'a self, file: Option<&'a Path>) -> Allowed<'a> {
        let search_paths = &self.request.search_paths;
        Allowed { file, search_paths }
    }

    /// The stages other than the main one.
    pub fn expand_others(&self) -> Result<Stages> {
        self.others
            .iter()
            .map(|(stage, source)| Ok((*stage, expand(source)?)))
            .collect()
    }

    /// Makes the stages of one program fit the context, and the way that effects set values.
    pub fn upgrade(
        &self,
        stages: &[(Stage, Expanded)],
        assumed: Option<Version>,
    ) -> Result<Stages> {
        let mut stages = dissolve_blocks(&upgrade(stages, self.newest, assumed)?)?;
        for (_, shader) in stages
            .iter_mut()
            .filter(|(stage, _)| *stage == Stage::Fragment)
        {
            // Bonzomatic's window has no alpha, so its shaders write any.
            *shader = make_opaque(shader, is_for_bonzomatic(shader))?;
        }
        Ok(stages)
    }

    /// One pass, with a slot or a parameter for each uniform that is not bound or fed.
    pub fn define(&self, stages: Stages, bindings: Vec<Binding>) -> Result<Definition> {
        let mut definition = plain::define_with(self.request, stages, bindings)?;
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

/// Gives a definition with no passes one for each buffer, which is fed as `last` is, and then `last`.
/// `programs` are in that order too.
pub(super) fn add_passes(
    definition: &mut Definition,
    programs: Vec<Stages>,
    buffers: impl Iterator<Item = Target>,
    last: Pass,
) {
    for (i, target) in buffers.enumerate() {
        definition.targets.push(target);
        definition.passes.push(Pass {
            program: i,
            target: Some(i),
            on_mesh: false,
            ..last.clone()
        });
    }
    definition.passes.push(Pass {
        program: programs.len() - 1,
        ..last
    });
    definition.programs = programs;
}

/// Users know a uniform by the name in their file, not by the one that the upgrade gave it.
fn show_own_names(definition: &mut Definition) {
    let parameters = definition
        .parameters
        .iter()
        .map(|parameter| parameter.name.clone());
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
