//! The GL objects that belong to one shader of an effect.

use super::targets::TargetTextures;
use crate::Result;
use crate::effect::model::parameter::Parameter;
use crate::effect::model::shader::Shader;
use crate::gl::{Framebuffer, Mesh, Program, SamplerUniform};

/// The GL objects of one shader.
pub(crate) struct ShaderObjects {
    pub passes: Vec<PassObjects>,
    /// The textures of each of the shader's targets.
    pub(super) stores: Vec<TargetTextures>,
    /// Whether a target had to start again in this frame.
    pub is_new: bool,
    #[cfg(feature = "text")]
    pub(super) lettering: Option<super::lettering::Lettering>,
}

pub(crate) struct PassObjects {
    pub program: Program,
    pub mesh: Mesh,
    /// The uniform of each of the described pass's samplers.
    pub samplers: Vec<SamplerUniform>,
    /// A mesh is drawn to this framebuffer first, and then resolved to the target.
    pub multisampled: Option<Framebuffer>,
}

impl ShaderObjects {
    #[cfg_attr(not(feature = "text"), expect(unused_variables))]
    pub fn new(
        shader: &Shader,
        passes: Vec<PassObjects>,
        parameters: &[Parameter],
    ) -> Result<Self> {
        Ok(Self {
            passes,
            stores: shader
                .targets
                .iter()
                .map(|_| TargetTextures::default())
                .collect(),
            is_new: false,
            #[cfg(feature = "text")]
            lettering: super::lettering::Lettering::of(parameters)?,
        })
    }
}
