//! Values of the user's for uniforms that the host would feed.
//!
//! Such a uniform is not listed among the parameters. It becomes one, in [`Node::fed`], when it is first set.

use super::definition::Feed;
use super::graph::{Body, Node};
use super::parameter::Parameter;
use super::shader::FedUniform;
use crate::Result;
use crate::source::upgrade::PREFIX;

fn means(name: &str, uniform: &FedUniform) -> bool {
    let is_named = match uniform.name.strip_prefix(PREFIX) {
        Some(built_in) => name.strip_prefix("gl_") == Some(built_in) || name == uniform.name,
        None => uniform.name.eq_ignore_ascii_case(name),
    };
    is_named && !matches!(uniform.feed, Feed::Parameter(_) | Feed::Unless(..))
}

impl Node {
    /// Calls `set` for the fed uniform of this name in every shader that has one, and says whether any has. The
    /// name may start with those of parts, as in `fog.View`.
    pub fn set_fed(
        &mut self,
        name: &str,
        set: &dyn Fn(&mut Parameter) -> Result<()>,
    ) -> Result<bool> {
        let Body::Shader(shader) = &self.body else {
            let mut is_found = false;
            for part in &mut self.parts {
                let label = name.split_at_checked(part.label.len());
                let label = label.filter(|(start, _)| start.eq_ignore_ascii_case(&part.label));
                let rest = label.and_then(|(_, rest)| rest.strip_prefix('.'));
                is_found |= part.set_fed(rest.unwrap_or(name), set)?;
            }
            return Ok(is_found);
        };
        let all = shader.passes.iter().flat_map(|pass| pass.fed(true));
        let uniforms = all.filter(|one| means(name, one));
        let Some(uniform) = uniforms.max_by_key(|one| (one.name == name, one.count)) else {
            return Ok(false);
        };
        if let Some(parameter) = self.fed.iter_mut().find(|one| one.name == uniform.name) {
            return set(parameter).map(|()| true);
        }
        let element = uniform.glsl_type;
        let length = Some(uniform.count / (element.columns() * element.rows())).filter(|&n| n > 1);
        let mut parameter = Parameter::of_uniform(&uniform.name, element, length);
        parameter.start_at(vec![0.0; uniform.count]);
        set(&mut parameter)?;
        self.fed.push(parameter);
        // The proof for merging takes these uniforms to hold what the host feeds them.
        if matches!(
            uniform.feed,
            Feed::Resolution | Feed::Size(_) | Feed::Bounds { .. } | Feed::List(_)
        ) {
            shader
                .kept_apart
                .set(Some("has a size that was set, and is not fed"));
        }
        Ok(true)
    }

    /// Lists the fed uniforms that have been set, each under a name that starts with those of its parts.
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
