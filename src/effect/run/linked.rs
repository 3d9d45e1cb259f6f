//! The GL objects that belong to one shader of an effect.

use super::targets::Store;
use crate::Result;
use crate::effect::model::parameter::Parameter;
use crate::effect::model::shader::Shader;
use crate::gl::{Framebuffer, Mesh, Program, SamplerUniform};

/// The GL objects of one shader.
pub(crate) struct Linked {
    pub passes: Vec<LinkedPass>,
    /// One for each target.
    pub(super) stores: Vec<Store>,
    /// Whether a target had to start again in this frame.
    pub is_new: bool,
    #[cfg(feature = "text")]
    pub(super) lettering: Option<super::lettering::Lettering>,
}

pub(crate) struct LinkedPass {
    pub program: Program,
    pub mesh: Mesh,
    /// One for each of the described pass's samplers.
    pub samplers: Vec<SamplerUniform>,
    /// What a mesh is drawn to first.
    pub multisampled: Option<Framebuffer>,
}

impl Linked {
    #[cfg_attr(not(feature = "text"), expect(unused_variables))]
    pub fn new(shader: &Shader, passes: Vec<LinkedPass>, parameters: &[Parameter]) -> Result<Self> {
        Ok(Self {
            passes,
            stores: shader.targets.iter().map(|_| Store::default()).collect(),
            is_new: false,
            #[cfg(feature = "text")]
            lettering: super::lettering::Lettering::of(parameters)?,
        })
    }
}
