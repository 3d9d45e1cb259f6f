//! Programs that are made from another one's sources, and draw with its values.

use super::reload::Given;
use super::samplers::blank;
use super::{Program, UnlinkedProgram, of_stage};
use crate::Result;
use crate::gl::Shader;
use crate::source::{Expanded, Stage};

impl Program {
    pub(crate) fn sources(&self) -> &[(Stage, Expanded)] {
        &self.0.sources
    }

    /// The shader of a stage that has its `main`.
    pub(crate) fn main_of(&self, stage: Stage) -> Option<&Expanded> {
        of_stage(&self.0.sources, stage).find(|glsl| glsl.tree().only_function("main").is_some())
    }

    #[cfg(feature = "effect")]
    pub(crate) fn is(&self, other: &Program) -> bool {
        std::rc::Rc::ptr_eq(&self.0, &other.0)
    }

    /// Links other sources, which capture these outputs, and gives them all that this program was given.
    pub(crate) fn variant(
        &self,
        sources: &[(Stage, Expanded)],
        captured: &[&str],
    ) -> Result<Program> {
        let program = self.unlinked(sources)?.capture(captured).link_with(&[])?;
        for slot in &mut program.0.resources.borrow_mut().samplers {
            let sampler = &program.0.uniforms[slot.uniform];
            if !self.0.uniform_index.contains_key(sampler.name()) {
                slot.given.blank = blank(&self.0.object.context, sampler.glsl_type().0)?;
            }
        }
        program.take_values(self);
        Ok(program)
    }

    fn unlinked(&self, sources: &[(Stage, Expanded)]) -> Result<UnlinkedProgram> {
        let context = &self.0.object.context;
        sources
            .iter()
            .try_fold(Program::create(context)?, |program, (stage, glsl)| {
                Ok(program.attach(&Shader::new(context, *stage, glsl)?))
            })
    }

    /// Takes the uniforms, textures and buffers that `from` was given, wherever name and type agree.
    pub(crate) fn take_values(&self, from: &Program) {
        let (to, from) = (&*self.0, &*from.0);
        let twin = |uniform: usize| {
            let own = &to.uniforms[uniform];
            let index = *from.uniform_index.get(own.name())?;
            (from.uniforms[index].glsl_type() == own.glsl_type()).then_some(index)
        };
        let (values, given) = (from.values.borrow(), from.resources.borrow());
        for (index, uniform) in to.uniforms.iter().enumerate() {
            let is_number = uniform.glsl_type().scalar().is_some();
            if let Some(twin) = twin(index).filter(|&twin| is_number && values.was_changed(twin)) {
                to.values.borrow_mut().put_bytes(index, 0, values.get(twin));
            }
        }
        for (name, given) in from.shelf.borrow().iter() {
            // An edited shader may have lost the uniform, or changed its type.
            if let Given::Numbers(numbers) = given {
                _ = self.set_numbers(name, numbers);
            }
        }
        let resources = &mut *to.resources.borrow_mut();
        for slot in &mut resources.samplers {
            let place = (twin(slot.uniform), slot.element);
            let twin = given
                .samplers
                .iter()
                .find(|one| (Some(one.uniform), one.element) == place);
            slot.given.texture = twin.and_then(|twin| twin.given.texture.clone());
        }
        for slot in &mut resources.images {
            let place = (twin(slot.uniform), slot.element);
            let twin = given
                .images
                .iter()
                .find(|one| (Some(one.uniform), one.element) == place);
            slot.given.image = twin.and_then(|twin| twin.given.image.clone());
        }
        for (block, slot) in to.blocks.iter().zip(&mut resources.buffers) {
            // The buffer was checked against the size of the block that it was given for.
            let is_twin = |one: &super::Block| {
                (one.name(), one.kind(), one.size()) == (block.name(), block.kind(), block.size())
            };
            let twin = from.blocks.iter().position(is_twin);
            slot.given = twin.and_then(|twin| given.buffers[twin].given.clone());
        }
        to.may_lack_textures.set(true);
        to.follows_textures.set(true);
    }

    /// Says which of a variant's uniforms have no value, as the driver dropped them from the `original`.
    pub(crate) fn lacks(&self, original: &Program) -> Vec<String> {
        let samplers = self
            .0
            .uniforms
            .iter()
            .filter(|one| one.glsl_type().is_sampler());
        let dropped = samplers
            .chain(self.unset_uniforms())
            .map(super::Variable::name)
            .filter(|name| {
                !(name.starts_with("glowline_")
                    || original.0.uniform_index.contains_key(*name)
                    || original.0.shelf.borrow().contains_key(*name))
            });
        let note = |name| {
            format!(
                "`{name}` does not reach the colour, so the driver has dropped it, and it reads as 0 here"
            )
        };
        dropped.map(note).collect()
    }

    /// The uniforms whose numbers are all 0, and have never been anything else.
    pub(crate) fn unset_uniforms(&self) -> impl Iterator<Item = &super::Variable> {
        let uniforms = self.0.uniforms.iter().enumerate();
        uniforms.filter_map(|(index, uniform)| {
            let values = self.0.values.borrow();
            let is_unset =
                !values.was_changed(index) && values.get(index).iter().all(|&byte| byte == 0);
            (is_unset && uniform.glsl_type().scalar().is_some()).then_some(uniform)
        })
    }
}

/// What the examples need to reload a program.
#[cfg(feature = "cli")]
impl Program {
    pub(crate) fn is_shared(&self) -> bool {
        std::rc::Rc::strong_count(&self.0) > 1
    }
}
