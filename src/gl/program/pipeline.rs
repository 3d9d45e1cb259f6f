//! Separable programs, joined in a pipeline object.

use std::rc::Rc;

use super::{Attached, Program, Units, of_stage};
use crate::Result;
use crate::error::bail;
use crate::gl::Context;
use crate::gl::context::read_string;
use crate::gl::object::{Class, Object};
use crate::gl::sealed::Programs;
use crate::gl::shader::STAGES;
use crate::gl::state::{Slot, SlotValue, value};
use crate::source::{Interface, Stage, Varying, check_separable_varyings};

/// What a draw runs: a [`Program`] or a [`Pipeline`]. The trait is sealed.
pub trait Shaders: Programs {}

impl Shaders for Program {}

impl Programs for Program {
    #[inline]
    fn programs(&self) -> &[Program] {
        std::slice::from_ref(self)
    }

    #[inline]
    fn pipeline(&self) -> Option<SlotValue> {
        None
    }
}

impl Shaders for Pipeline {}

impl Programs for Pipeline {
    fn programs(&self) -> &[Program] {
        &self.0.1
    }

    fn pipeline(&self) -> Option<SlotValue> {
        Some(self.0.0.key())
    }
}

/// Programs that were linked [`separable`](crate::UnlinkedProgram::separable), run as one. Each
/// keeps its own uniforms and textures, and can be in other pipelines too.
#[doc(alias = "glBindProgramPipeline", alias = "glDeleteProgramPipelines")]
#[derive(Clone, Debug)]
pub struct Pipeline(Rc<(Object, Vec<Program>)>);

impl Pipeline {
    /// Joins the programs, each for all of its stages, and checks the varyings between them.
    ///
    /// # Errors
    ///
    /// [`Invalid`](crate::ErrorKind::Invalid) if a program is not separable, is a compute one, or has stages among
    /// another's. [`Missing`](crate::ErrorKind::Missing) with no vertex shader, and
    /// [`Varying`](crate::ErrorKind::Varying) if two stages do not fit.
    #[doc(alias = "glGenProgramPipelines", alias = "glUseProgramStages")]
    pub fn new(context: &Context, programs: &[&Program]) -> Result<Pipeline> {
        let mut programs: Vec<Program> = programs.iter().map(|&program| program.clone()).collect();
        programs.sort_by_key(|program| program.0.stages);
        let mut before = 0;
        for program in programs.iter().map(|program| &*program.0) {
            context.owns(&program.object.context, "program")?;
            if !program.separable || program.has(Stage::Compute) {
                bail!(
                    Invalid,
                    "a pipeline takes drawing programs that were linked with `.separable()`"
                );
            }
            if before >> program.stages.trailing_zeros() != 0 {
                bail!(
                    Invalid,
                    "the programs' stages overlap or interleave; give each a run of its own"
                );
            }
            before |= program.stages;
        }
        if before & 1 == 0 {
            bail!(Missing, "a pipeline needs a program with a vertex shader");
        }
        let sources = programs.iter().flat_map(|program| &program.0.sources);
        check_separable_varyings(&Vec::from_iter(sources.map(|source| (source.0, &source.1))))?;
        for [from, to] in programs.array_windows() {
            check_exact_match(from, to)?;
        }
        let object = Object::new(context, Class::Pipeline)?;
        let gl = context.enter()?;
        for program in &programs {
            let own = STAGES.into_iter().filter(|stage| program.0.has(stage.0));
            let (bits, name) = (own.map(|stage| stage.2).sum(), program.0.object.name.get());
            // SAFETY: both objects are this context's.
            unsafe { (gl.0.extra.UseProgramStages)(object.name.get(), bits, name) };
        }
        Ok(Pipeline(Rc::new((object, programs))))
    }

    /// The GL name, for raw calls.
    pub fn gl_name(&self) -> u32 {
        self.0.0.name.get()
    }

    /// Asks the driver whether the pipeline could run now, with the textures and buffers that its
    /// programs have been given.
    ///
    /// # Errors
    ///
    /// As for [`Program::validate`].
    #[doc(alias = "glValidateProgramPipeline")]
    pub fn validate(&self) -> Result<()> {
        let (object, programs) = &*self.0;
        let (gl, name, mut units) = (object.context.enter()?, object.name.get(), Units::default());
        programs
            .iter()
            .try_for_each(|program| program.0.complete())?;
        for program in programs {
            program.0.prepare(gl, &mut units, Attached::NOTHING)?;
        }
        gl.set(Slot::Program, value([]));
        let (extra, mut valid, mut length) = (&gl.0.extra, 0, 0);
        // SAFETY: the getters write one value, or within the capacity given.
        let log = unsafe {
            (extra.ValidateProgramPipeline)(name);
            (extra.GetProgramPipelineiv)(name, glow::VALIDATE_STATUS, &mut valid);
            (extra.GetProgramPipelineiv)(name, glow::INFO_LOG_LENGTH, &mut length);
            read_string(length, |n, l, s| {
                (extra.GetProgramPipelineInfoLog)(name, n, l, s)
            })
        };
        if valid == 0 {
            bail!(Link, "the pipeline did not validate: {}", log.trim());
        }
        Ok(())
    }
}

/// Between programs, GL defines inputs that match by name only if every output has an input too.
fn check_exact_match(from: &Program, to: &Program) -> Result<()> {
    let interfaces = |program: &Program, bit: u32| -> Vec<Interface> {
        let (stage, ..) = STAGES[bit as usize];
        let own = of_stage(&program.0.sources, stage);
        own.map(|glsl| glsl.interface(stage)).collect()
    };
    let before = interfaces(from, from.0.stages.ilog2());
    let after = interfaces(to, to.0.stages.trailing_zeros());
    if !before.iter().chain(&after).all(Interface::is_sure) {
        return Ok(());
    }
    let inputs = || after.iter().flat_map(Interface::inputs);
    let is_taken = |output: &&Varying| {
        inputs().any(|input| match output.location() {
            None => input.name() == output.name(),
            location => input.location() == location,
        })
    };
    if let Some(input) = inputs()
        .find(|input| input.is_unplaced())
        .map(Varying::name)
        && let Some(output) = before
            .iter()
            .flat_map(Interface::outputs)
            .find(|o| !is_taken(o))
    {
        let output = output.name();
        bail!(
            Varying,
            "the pipeline's output `{output}` has no input, so on some drivers `{input}` gets no \
             value; give the varyings a `layout(location)`"
        );
    }
    Ok(())
}
