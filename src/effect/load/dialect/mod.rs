//! Tells the dialects apart by their content. Each has a front end that lowers it to the one model.

mod defaults;
#[cfg(any(test, feature = "fuzzing"))]
pub mod fuzzing;
mod hosts;
mod isf;
mod job;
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
use crate::effect::load::request::Request;
use crate::effect::model::definition::Definition;
use crate::error::bail;
use crate::source::Stage;
use crate::source::lexer::Lexer;

/// Lowers a shader of any dialect, for a context of this OpenGL version.
pub(crate) fn lower(request: &Request, (major, minor): (u32, u32)) -> Result<Definition> {
    let mut others = vec![(request.main_stage(), &request.source)];
    others.extend(
        request
            .stages
            .iter()
            .map(|(stage, source)| (*stage, source)),
    );
    let fragment = others
        .iter()
        .position(|(stage, _)| *stage == Stage::Fragment);
    let main = others.remove(fragment.unwrap_or(0));
    let job = Job {
        request,
        newest: 100 * major + 10 * minor,
        main,
        others,
    };

    let text = main.1.text();
    let first = Lexer::new(text).significant().next();
    if first.is_some_and(|token| matches!(token.text, "{" | "[")) {
        return shadertoy::lower_export(&job);
    }
    if let Some(header) = isf::find_header(main.1) {
        return isf::lower(&job, header);
    }
    let shader = expand(main.1).or_else(|error| refusals::check(main.1, None).and(Err(error)))?;
    refusals::check(main.1, Some(shader.tree()))?;
    if shader.text().trim().is_empty() {
        bail!(Compile, "{} is empty", shader.name());
    }
    let mut definition = if transition::is_one(shader.tree()) {
        transition::lower(&job, &shader)?
    } else if shadertoy::is_one(&shader)? {
        shadertoy::lower_file(&job, shader)?
    } else {
        let is_plain = !hosts::is_for_one_that_clamps(&shader);
        Definition {
            is_plain,
            ..viewer::lower(&job, shader)?
        }
    };
    hosts::supply(&mut definition)?;
    Ok(definition)
}
