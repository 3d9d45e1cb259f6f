//! Values of the user's for uniforms that the host would feed.
//!
//! Such a uniform is not listed among the parameters. It becomes one, in [`Node::fed`], when it is first set.

use super::definition::Feed;
use super::graph::{Body, Node};
use super::parameter::{Kind, Parameter};
use super::parse;
use super::shader::FedUniform;
use crate::Result;
use crate::source::upgrade::PREFIX;

/// What setting a name came to.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Outcome {
    NotFound,
    Changed,
    /// A uniform is no longer fed, which may change the plan.
    TakenOver,
}

fn means(name: &str, uniform: &FedUniform) -> bool {
    let is_named = match uniform.name.strip_prefix(PREFIX) {
        Some(built_in) => name.strip_prefix("gl_") == Some(built_in) || name == uniform.name,
        None => uniform.name.eq_ignore_ascii_case(name),
    };
    is_named && !matches!(uniform.feed, Feed::Parameter(_) | Feed::Unless(..))
}

impl Node {
    /// Calls `set` for the fed uniform of this name in every shader that has one. The name may start with
    /// those of parts, as in `fog.View`.
    pub fn set_fed(
        &mut self,
        name: &str,
        set: &dyn Fn(&mut Parameter) -> Result<()>,
    ) -> Result<Outcome> {
        let Body::Shader(shader) = &self.body else {
            let mut outcome = Outcome::NotFound;
            for part in &mut self.parts {
                let label = name.split_at_checked(part.label.len());
                let label = label.filter(|(start, _)| start.eq_ignore_ascii_case(&part.label));
                let rest = label.and_then(|(_, rest)| rest.strip_prefix('.'));
                outcome = outcome.max(part.set_fed(rest.unwrap_or(name), set)?);
            }
            return Ok(outcome);
        };
        let uniforms = || {
            shader
                .passes
                .iter()
                .flat_map(|pass| pass.fed(true))
                .filter(|one| means(name, one))
        };
        let Some(uniform) = uniforms().max_by_key(|one| (one.name == name, one.count)) else {
            return Ok(Outcome::NotFound);
        };
        if let Some(parameter) = self.fed.iter_mut().find(|one| one.name == uniform.name) {
            return set(parameter).map(|()| Outcome::Changed);
        }
        let mut type_name = uniform.glsl_type.to_string();
        let (kind, count) = parse::numeric_type(&type_name).unwrap_or((Kind::Float, 1));
        if uniform.count > count {
            type_name += &format!("[{}]", uniform.count / count);
        }
        let mut parameter =
            Parameter::new(&uniform.name, kind, type_name, vec![0.0; uniform.count]);
        set(&mut parameter)?;
        self.fed.push(parameter);
        // The proof for merging rests on these.
        if matches!(
            uniform.feed,
            Feed::Resolution | Feed::Size(_) | Feed::Bounds { .. } | Feed::List(_)
        ) {
            shader
                .kept_apart
                .set(Some("has a size that was set, and is not fed"));
        }
        Ok(Outcome::TakenOver)
    }

    /// All that has been set so, under its whole name.
    pub fn all_fed(&self) -> Vec<Parameter> {
        let of_parts = self.parts.iter().flat_map(|part| {
            part.all_fed().into_iter().map(|one| Parameter {
                name: format!("{}.{}", part.label, one.name),
                ..one
            })
        });
        self.fed.iter().cloned().chain(of_parts).collect()
    }
}
