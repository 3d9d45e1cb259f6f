//! gl-transitions: a function `transition` from one picture to another.

use super::job::Job;
use crate::Result;
use crate::effect::model::definition::{Definition, Feed};
use crate::effect::model::formula::Expression;
use crate::source::{Expanded, Tree};

const FILE: &str = "<gl-transitions>";
const HOST: &str = include_str!("../../../../glsl/dialects/transition.glsl");

/// A transition may have a helper called `mainImage`, and a Shadertoy shader one called `transition`.
pub(super) fn is_one(tree: &Tree) -> bool {
    let reads_pictures = tree.needs("getFromColor") || tree.needs("getToColor");
    tree.has_function("transition")
        && !tree.has_function("main")
        && (reads_pictures || !tree.has_function("mainImage"))
}

pub(super) fn lower(job: &Job, shader: &Expanded) -> Result<Definition> {
    let (tree, mut rewrite) = (shader.tree(), shader.rewrite());
    rewrite.preamble(FILE, HOST);
    if !tree.declares("progress") {
        rewrite.preamble(FILE, "uniform float progress;");
    }
    if tree.needs("ratio") {
        rewrite.preamble(FILE, "uniform float ratio;");
    }
    rewrite.epilogue(
        FILE,
        "void main() { glowline_color = transition(glowline_surfaceUv); }",
    );

    let stages = job.with_others(rewrite.finish()?)?;
    let mut definition = job.define(job.upgrade(&stages, None)?, Vec::new())?;
    let ratio = Feed::Expression(Expression::parse("WIDTH / HEIGHT")?);
    definition.feeds.push(("ratio".into(), ratio));
    let mut parameters = definition.parameters.iter_mut();
    if let Some(progress) = parameters.find(|one| one.name == "progress") {
        progress.doc = "From 0, which shows `from`, to 1, which shows `to`.".into();
        progress.set_range([0.0, 1.0], true);
    }
    Ok(definition)
}
