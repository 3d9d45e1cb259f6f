//! Values of the user's for uniforms that the host would feed.
//!
//! Such a uniform is not listed among the parameters. It becomes one, in [`Node::fed`], when it is first set.

use super::definition::Feed;
use super::graph::{Body, Node};
use super::parameter::Parameter;
use super::shader::{FedUniform, Shader};
use crate::Result;
use crate::error::bail;
use crate::source::upgrade::PREFIX;

/// Is given a fed uniform, its shader, and the values that the user has set in that shader.
type Visit<'a> = dyn FnMut(&FedUniform, &Shader, &mut Vec<Parameter>) -> Result<()> + 'a;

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
        // Uniforms of one type take the same values, so either all of them are set or none is.
        let mut first = None;
        self.each_fed(name, &mut |uniform, _, _| {
            let own = (uniform.glsl_type, uniform.count);
            if *first.get_or_insert(own) != own {
                bail!(
                    TypeMismatch,
                    "the shaders declare `{name}` with different types; put a link's or a panel's name before \
                     it, as in `fog.{name}`"
                );
            }
            Ok(())
        })?;
        self.each_fed(name, &mut |uniform, shader, fed| {
            if let Some(parameter) = fed.iter_mut().find(|one| one.name == uniform.name) {
                return set(parameter);
            }
            let element = uniform.glsl_type;
            let length = uniform.count / (element.columns() * element.rows());
            let length = Some(length).filter(|&length| length > 1);
            let mut parameter = Parameter::of_uniform(&uniform.name, element, length);
            parameter.start_at(vec![0.0; uniform.count]);
            set(&mut parameter)?;
            fed.push(parameter);
            // The proof for merging takes these uniforms to hold what the host feeds them.
            if matches!(
                uniform.feed,
                Feed::Resolution | Feed::Size(_) | Feed::Bounds { .. } | Feed::List(_)
            ) {
                (shader.kept_apart).set(Some("has a size that was set, and is not fed"));
            }
            Ok(())
        })?;
        Ok(first.is_some())
    }

    /// Visits the fed uniform of this name in every shader that has one.
    fn each_fed(&mut self, name: &str, visit: &mut Visit) -> Result<()> {
        if let Body::Shader(shader) = &self.body {
            let all = shader.passes.iter().flat_map(|pass| pass.fed(true));
            let uniforms = all.filter(|one| means(name, one));
            let uniform = uniforms.max_by_key(|one| (one.name == name, one.count));
            return uniform.map_or(Ok(()), |uniform| visit(uniform, shader, &mut self.fed));
        }
        for part in &mut self.parts {
            let label = name.split_at_checked(part.label.len());
            let label = label.filter(|(start, _)| start.eq_ignore_ascii_case(&part.label));
            let rest = label.and_then(|(_, rest)| rest.strip_prefix('.'));
            part.each_fed(rest.unwrap_or(name), visit)?;
        }
        Ok(())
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
