//! Makes GLSL of any version compile on a core context.
//!
//! Every step edits tokens through a [`Rewrite`](super::Rewrite), so the driver's messages still
//! point at the user's own lines. Valid core GLSL that the context knows comes out as it went in.

mod blocks;
mod edits;
mod functions;
mod idioms;
mod legacy;
mod names;
mod opaque;
mod outline;
mod powers;
mod preprocessing;
#[cfg(test)]
pub(crate) mod tests;
mod version;
mod zero;

pub(crate) use blocks::dissolve_blocks;
pub(crate) use idioms::{expose_settings, redirect_centred_calls};
pub(crate) use opaque::make_opaque;
pub(crate) use outline::Outline;

use super::{Expanded, Stage, Version};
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
    let mut moved = Vec::new();
    for (_, shader) in stages {
        outline::check_size(shader)?;
        let change = version::Change::new(shader.declared_version().or(assumed), newest);
        let mut shader = change.apply(shader)?;
        if change.may_be_from_a_browser() {
            shader = as_in_a_browser(&shader)?;
        }
        moved.push((change, shader));
    }

    let outlines = moved.iter().map(|(_, shader)| Outline::of(shader));
    let outlines = outlines.collect::<Result<Vec<_>>>()?;
    let kinds = || stages.iter().map(|(stage, _)| *stage);
    let between = legacy::Between::of(kinds().zip(&outlines));
    let upgraded = kinds().zip(&moved).zip(&outlines);
    upgraded
        .map(|((stage, (change, shader)), outline)| {
            let mut rewrite = shader.rewrite();
            let changed = legacy::supply(&mut rewrite, outline, stage, change, &between)
                | names::free(&mut rewrite, outline, change);
            Ok((
                stage,
                if changed {
                    rewrite.finish()?
                } else {
                    shader.clone()
                },
            ))
        })
        .collect()
}

/// Defines what GLSL does not, the way that the text's author will have seen it.
fn as_in_a_browser(shader: &Expanded) -> Result<Expanded> {
    let outline = Outline::of(shader)?;
    let (mut edits, mut rewrite) = (edits::Edits::new(&outline), shader.rewrite());
    zero::apply(&outline, &mut edits);
    if powers::apply(&outline, &mut edits) {
        rewrite.preamble("<pow>", powers::FUNCTIONS);
    }
    edits.finish(&mut rewrite);
    rewrite.finish()
}
