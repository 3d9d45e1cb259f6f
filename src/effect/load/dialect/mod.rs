//! Tells the dialects apart by their content. Each has a front end that lowers it to the one model.

mod defaults;
#[cfg(any(test, feature = "fuzzing"))]
pub mod fuzzing;
mod hosts;
mod isf;
pub(crate) mod job;
mod json;
mod refusals;
mod shadertoy;
mod stand_in;
#[cfg(test)]
mod tests;
mod transition;
mod unfed;
mod viewer;

use self::job::{Job, expand};
use crate::Result;
use crate::effect::model::definition::Definition;
use crate::error::bail;
use crate::source::lexer::Lexer;

/// Lowers a shader of any dialect.
pub(crate) fn lower(job: &Job) -> Result<Definition> {
    let source = &job.source;
    let first = Lexer::new(source.text()).significant().next();
    if first.is_some_and(|token| matches!(token.text, "{" | "[")) {
        return shadertoy::lower_export(job);
    }
    if let Some(header) = isf::find_header(source) {
        return isf::lower(job, header);
    }
    let shader = expand(source).or_else(|error| refusals::check(source, None).and(Err(error)))?;
    refusals::check(source, Some(shader.tree()))?;
    if shader.text().trim().is_empty() {
        bail!(Compile, "{} is empty", shader.name());
    }
    let mut definition = if transition::is_one(shader.tree()) {
        transition::lower(job, &shader)?
    } else if shadertoy::is_one(&shader)? {
        shadertoy::lower_file(job, shader)?
    } else {
        viewer::lower(job, shader)?
    };
    hosts::supply(&mut definition)?;
    Ok(definition)
}
