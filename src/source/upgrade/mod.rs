//! Makes GLSL of any version compile on a core context.
//!
//! Every step changes nodes through [`Edits`], so the driver's messages still
//! point at the user's own lines. Valid core GLSL that the context knows comes out as it went in.

mod blocks;
mod functions;
mod idioms;
mod legacy;
mod names;
mod old_syntax;
mod opaque;
mod powers;
mod preprocessing;
#[cfg(test)]
pub(crate) mod tests;
mod version;
mod zero;

pub(crate) use blocks::dissolve_blocks;
pub(crate) use idioms::{
    doubles_into_position, expose_settings, redirect_centred_calls, repeats_a_definition,
};
pub(crate) use opaque::make_opaque;

use std::collections::BTreeSet;

use super::{Edits, Expanded, Stage, Version};
use crate::Result;

/// Starts every name that is added or changed.
pub(crate) const PREFIX: &str = "glowline_";

/// The language of WebGL 2.
pub(crate) const WEBGL_2: Version = Version {
    number: 300,
    es: true,
    compatibility: false,
};

/// Upgrades the stages of one program for a context whose GLSL goes up to `newest`.
///
/// A text with no `#version` is taken to be of the `assumed` one, or else of any.
pub(crate) fn upgrade(
    stages: &[(Stage, Expanded)],
    newest: u32,
    assumed: Option<Version>,
) -> Result<Vec<(Stage, Expanded)>> {
    let (mut changes, mut moved) = (Vec::new(), Vec::new());
    for (stage, shader) in stages {
        let change = version::Change::new(shader.declared_version().or(assumed), newest);
        let shader = change.apply(shader)?;
        shader.checked_tree()?;
        legacy::check_lookups(&shader)?;
        changes.push(change);
        moved.push((*stage, shader));
    }
    // Each step reads the tree of what the one before left. Most change nothing, and so build none.
    let step = |stages: &[(Stage, Expanded)],
                apply: &dyn Fn(&mut Edits, Stage, &version::Change)| {
        let edited = stages
            .iter()
            .zip(&changes)
            .map(|((stage, shader), change)| {
                let mut edits = Edits::new(shader);
                apply(&mut edits, *stage, change);
                Ok((*stage, edits.finish()?))
            });
        edited.collect::<Result<Vec<_>>>()
    };

    let mut shared = BTreeSet::new();
    for ((_, shader), change) in moved.iter().zip(&changes) {
        shared.extend(legacy::hiding_names(shader.tree()));
        if change.is_from_110() {
            shared.extend(old_syntax::shared_names(shader.tree()));
        }
    }
    let stages = step(&moved, &|edits, _, change| {
        old_syntax::apply(edits, change, &shared)
    })?;
    // What GLSL leaves undefined is defined the way that the text's author will have seen it.
    let stages = step(&stages, &|edits, _, change| {
        if change.may_be_from_a_browser() {
            zero::apply(edits);
            powers::apply(edits);
        }
    })?;
    let between = legacy::Between::of(stages.iter().map(|(stage, one)| (*stage, one.tree())));
    step(&stages, &|edits, stage, change| {
        legacy::supply(edits, stage, change, &between);
        names::rename(edits, change.to);
        if change.is_upward() {
            functions::rename(edits);
        }
    })
}
