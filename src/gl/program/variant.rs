//! Programs that are made from another one's sources, and draw with its values.

use super::samplers::blank;
use super::{Program, Variable, of_stage};
use crate::Result;
use crate::source::{Expanded, Stage};

impl Program {
    pub(crate) fn sources(&self) -> &[(Stage, Expanded)] {
        &self.0.sources
    }

    /// The shader of a stage that has its `main`.
    pub(crate) fn main_of(&self, stage: Stage) -> Option<&Expanded> {
        of_stage(&self.0.sources, stage).find(|glsl| glsl.tree().only_function("main").is_some())
    }

    /// Whether both are handles to one program.
    #[cfg(feature = "effect")]
    pub(crate) fn is(&self, other: &Program) -> bool {
        std::rc::Rc::ptr_eq(&self.0, &other.0)
    }

    /// Whether it has a handle besides this one.
    #[cfg(feature = "cli")]
    pub(crate) fn is_shared(&self) -> bool {
        std::rc::Rc::strong_count(&self.0) > 1
    }

    /// Links other sources, which capture these outputs, and gives them all that this program was given.
    pub(crate) fn variant(
        &self,
        sources: &[(Stage, Expanded)],
        captured: &[&str],
    ) -> Result<Program> {
        let context = &self.0.object.context;
        let program = Program::compile(context, sources)?;
        let program = program.capture(captured).link_with(&[])?;
        for slot in &mut program.0.resources.borrow_mut().samplers {
            let sampler = &program.0.uniforms[slot.uniform];
            if !self.0.uniform_index.contains_key(sampler.name()) {
                slot.given.blank = blank(context, sampler.glsl_type().0)?;
            }
        }
        program.take_values(self);
        Ok(program)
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
            .map(Variable::name)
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
    pub(crate) fn unset_uniforms(&self) -> impl Iterator<Item = &Variable> {
        let uniforms = self.0.uniforms.iter().enumerate();
        uniforms.filter_map(|(index, uniform)| {
            let values = self.0.values.borrow();
            let is_unset =
                !values.was_changed(index) && values.get(index).iter().all(|&byte| byte == 0);
            (is_unset && uniform.glsl_type().scalar().is_some()).then_some(uniform)
        })
    }
}
