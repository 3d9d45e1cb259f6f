//! The steps that make a program: create, attach and link.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use glow::HasContext;

use super::declared::Declarations;
use super::uniform_cache::UniformCache;
use super::{Linked, Program, Resources, Writes, of_stage, reflect};
use crate::error::bail;
use crate::gl::context::Feature;
use crate::gl::draw::{Captured, Topology};
use crate::gl::mesh::VertexInputs;
use crate::gl::object::{Class, Object};
use crate::gl::state::Slot;
use crate::gl::{Context, Shader};
use crate::source::{
    Diagnostic, EqualNames, Expanded, Stage, check_varyings, link_diagnostics, mistakes,
};
use crate::{Error, ErrorKind, Result};

/// A program that is still collecting its shaders.
#[derive(Debug)]
#[must_use = "attach shaders and link it"]
pub struct UnlinkedProgram {
    object: Object,
    shaders: Vec<Shader>,
    pub(super) separable: bool,
    pub(super) captured: Vec<String>,
}

/// What reflection cannot tell about a linked program.
pub(super) struct LinkInfo {
    pub separable: bool,
    pub captured: Vec<String>,
    pub sources: Vec<(Stage, Expanded)>,
    pub warnings: Vec<Diagnostic>,
}

impl Program {
    /// Makes a program with no shaders, to [`attach`](UnlinkedProgram::attach) them to and
    /// [`link`](UnlinkedProgram::link).
    ///
    /// # Errors
    ///
    /// Only the errors of [any GL call](crate::ErrorKind).
    #[doc(alias = "glCreateProgram")]
    pub fn create(context: &Context) -> Result<UnlinkedProgram> {
        Ok(UnlinkedProgram {
            object: Object::new(context, Class::Program)?,
            shaders: Vec::new(),
            separable: false,
            captured: Vec::new(),
        })
    }

    /// Compiles these texts, and attaches them to a new program.
    pub(super) fn compile(
        context: &Context,
        stages: &[(Stage, Expanded)],
    ) -> Result<UnlinkedProgram> {
        let mut program = Program::create(context)?;
        for (stage, glsl) in stages {
            program = program.attach(&Shader::new(context, *stage, glsl)?);
        }
        Ok(program)
    }

    /// Reflects a program that the driver has linked.
    pub(super) fn finish(object: Object, info: LinkInfo) -> Result<Program> {
        let (context, sources) = (object.context.clone(), info.sources);
        let (gl, name) = (context.enter()?, object.name.get());
        let stages = (sources.iter()).fold(0, |all, source| all | 1 << source.0 as u8);
        let has = |stage: Stage| stages & 1 << stage as u8 != 0;
        let interfaces =
            |stage: Stage| of_stage(&sources, stage).map(move |glsl| glsl.interface(stage));
        let (uniforms, mut blocks) = reflect::uniforms_and_blocks(gl, object.name);
        for block in &mut blocks {
            sources.iter().for_each(|(_, glsl)| block.read_in(glsl));
        }
        let (values, declared) = (
            UniformCache::read(gl, object.name, &uniforms),
            Declarations::of(&sources),
        );
        let resources = Resources::new(&uniforms, &blocks, &declared, &values, &sources);
        let has_layouts = sources
            .iter()
            .any(|source| source.1.tree().may_have_layout("xfb_"));
        let capture = match reflect::captured(gl, object.name, has_layouts) {
            (0, _) => None,
            (size, flaw) => Some(Captured {
                feedback: Object::new(&context, Class::TransformFeedback)?,
                size,
                flaw,
            }),
        };
        let mut inputs = VertexInputs::default();
        if has(Stage::Vertex) {
            inputs.variables = reflect::attributes(gl, object.name);
        }
        for interface in interfaces(Stage::Vertex) {
            let unplaced = interface
                .inputs()
                .iter()
                .filter(|input| input.is_unplaced());
            (inputs.unplaced).extend(unplaced.map(|input| input.name().to_owned()));
        }
        let outputs = has(Stage::Fragment).then(|| reflect::outputs(gl, object.name, &sources));
        let outputs = outputs.unwrap_or_default();
        let is_listed =
            gl.has(Feature::ProgramInterface) || interfaces(Stage::Fragment).all(|i| i.is_sure());
        Ok(Program(Rc::new(Linked {
            topology: Topology::of(gl, name, has),
            inputs: gl.0.attribute_sets.share(inputs),
            writes: Writes::of(&sources, &outputs, is_listed),
            stores: resources.stores(),
            has_resources: !resources.is_empty(),
            uniform_index: uniforms
                .iter()
                .map(|u| u.name().to_owned())
                .zip(0..)
                .collect(),
            values: RefCell::new(values),
            resources: RefCell::new(resources),
            may_lack_textures: Cell::new(true),
            follows_textures: Cell::new(!gl.has(Feature::TextureStorage)),
            once: Default::default(),
            separable: info.separable,
            captured: info.captured,
            shelf: RefCell::default(),
            watch: RefCell::default(),
            warnings: info.warnings,
            stages,
            declared,
            sources,
            object,
            capture,
            outputs,
            uniforms,
            blocks,
        })))
    }
}

impl UnlinkedProgram {
    /// Adds a shader. A stage may have several, of which one has `main`. They are detached again
    /// after linking, so dropping them then frees them.
    #[doc(alias = "glAttachShader", alias = "glDetachShader")]
    pub fn attach(mut self, shader: &Shader) -> Self {
        if !self.shaders.iter().any(|s| Rc::ptr_eq(&s.0, &shader.0)) {
            self.shaders.push(shader.clone());
        }
        self
    }

    /// Lets the program serve some of the stages of a [`Pipeline`](crate::Pipeline). Its shaders must
    /// declare the `gl_PerVertex` that they use, and get a warning if they do not.
    #[doc(alias = "glProgramParameteri", alias = "GL_PROGRAM_SEPARABLE")]
    pub fn separable(mut self) -> Self {
        self.separable = true;
        self
    }

    /// Names the outputs that [`Draw::capture`](crate::Draw::capture) writes for each vertex, one
    /// after the other with no gaps.
    #[doc(alias = "glTransformFeedbackVaryings")]
    pub fn capture(mut self, outputs: &[&str]) -> Self {
        self.captured = outputs.iter().map(|&name| name.to_owned()).collect();
        self
    }

    /// Checks each stage's inputs against the outputs before it, then links.
    ///
    /// # Errors
    ///
    /// [`Varying`](crate::ErrorKind::Varying) if two stages do not fit, [`Link`](crate::ErrorKind::Link) if the
    /// shaders do not link, and [`UnknownName`](crate::ErrorKind::UnknownName) for a name that can never be
    /// captured.
    #[doc(alias = "glLinkProgram", alias = "glGetProgramiv")]
    pub fn link(self) -> Result<Program> {
        let found = mistakes(&self.sources());
        let program = self.link_with(&found)?;
        for warning in found {
            log::warn!(target: "glowline::gl::mistakes", "{warning}");
        }
        Ok(program)
    }

    /// Links a program whose likely `mistakes` are known, or of no interest.
    pub(crate) fn link_with(self, mistakes: &[Diagnostic]) -> Result<Program> {
        let context = self.object.context.clone();
        for shader in &self.shaders {
            context.owns(&shader.0.object.context, "shader")?;
        }
        let sources = self.sources();
        if sources.is_empty() {
            bail!(
                Link,
                "the program has no shaders; attach some before linking"
            );
        }
        let is_compute = |shader: &Shader| shader.stage() == Stage::Compute;
        if self.shaders.iter().any(is_compute) && !self.shaders.iter().all(is_compute) {
            bail!(
                Link,
                "a compute shader links alone; give it a program of its own"
            );
        }
        let unfit = |name: &&String| name.contains('\0') || *name == "gl_NextBuffer";
        if let Some(name) = self.captured.iter().find(unfit) {
            bail!(
                UnknownName,
                "{name:?} is not an output that can be captured"
            );
        }
        check_varyings(&sources)?;

        // Some drivers notice the same mistakes, which need not be said twice.
        let is_repeat = |theirs: &Diagnostic| {
            let is_unset = |one: &Diagnostic| one.message().contains("uninitialized");
            let is_same = |ours: &Diagnostic| {
                let name = ours.message().split(['`', '.']).nth(1);
                name.is_some() && name == theirs.message().split(['`', '\'', '"']).nth(1)
            };
            let is_beside =
                |ours: &Diagnostic| (ours.file(), ours.line()) == (theirs.file(), theirs.line());
            is_unset(theirs) && mistakes.iter().any(is_same) || mistakes.iter().any(is_beside)
        };
        let compiled = self.shaders.iter().flat_map(Shader::warnings);
        let compiled = compiled.filter(|theirs| !is_repeat(theirs));
        let mut warnings = Vec::from_iter(mistakes.iter().chain(compiled).cloned());
        // If the new names are what the driver objects to, the user's own may still do.
        let linked = match self.link_with_equal_names(&sources) {
            Some(Ok(said)) => Ok(said),
            refused => (self.link_shaders(&self.shaders, &EqualNames::default()))
                .or_else(|error| refused.unwrap_or(Err(error))),
        };
        // NVIDIA's linker says again what its compiler did.
        let compiled = Vec::from_iter(self.shaders.iter().flat_map(Shader::warnings));
        let is_new = |new: &Diagnostic| {
            let is_same =
                |old: &&Diagnostic| (old.line(), old.message()) == (new.line(), new.message());
            !compiled.iter().any(is_same) && (new.line().is_none() || !is_repeat(new))
        };
        warnings.extend(linked?.into_iter().filter(is_new));
        let separable = sources.iter().filter(|_| self.separable);
        let undeclared = separable.flat_map(|(stage, glsl)| glsl.undeclared_per_vertex(*stage));
        for warning in undeclared {
            log::warn!(target: "glowline::gl", "{warning}");
            warnings.push(warning);
        }
        let info = LinkInfo {
            separable: self.separable,
            sources: sources.iter().map(|s| (s.0, s.1.clone())).collect(),
            captured: self.captured,
            warnings,
        };
        Program::finish(self.object, info)
    }

    fn sources(&self) -> Vec<(Stage, &Expanded)> {
        self.shaders.iter().map(|s| (s.stage(), s.glsl())).collect()
    }

    /// Links with both ends of each varying under one name. It gives `None` if no renaming is needed or
    /// possible.
    fn link_with_equal_names(
        &self,
        sources: &[(Stage, &Expanded)],
    ) -> Option<Result<Vec<Diagnostic>>> {
        let names = Some(EqualNames::of(sources)).filter(|names| !names.is_empty())?;
        let rename = |shader: &Shader| match names.apply(shader.stage(), shader.glsl())? {
            Some(glsl) => Shader::new(&self.object.context, shader.stage(), glsl),
            None => Ok(shader.clone()),
        };
        let shaders: Result<Vec<Shader>> = self.shaders.iter().map(rename).collect();
        Some(self.link_shaders(&shaders.ok()?, &names))
    }

    /// Returns what the linker had to say.
    fn link_shaders(&self, shaders: &[Shader], names: &EqualNames) -> Result<Vec<Diagnostic>> {
        let context = &self.object.context;
        let (gl, name) = (context.enter()?, self.object.name.get());
        let program = glow::NativeProgram(self.object.name);
        let natives = || shaders.iter().map(|s| glow::NativeShader(s.0.object.name));
        let last = shaders
            .iter()
            .map(Shader::stage)
            .filter(|&stage| stage < Stage::Fragment)
            .max();
        let rename = |output: &String| names.output(last.unwrap_or(Stage::Vertex), output);
        let captured: Vec<String> = self.captured.iter().map(rename).collect();
        let captured: Vec<&str> = captured.iter().map(String::as_str).collect();
        // SAFETY: the objects are this context's, and no name holds a NUL.
        unsafe {
            if self.separable {
                (gl.0.extra.ProgramParameteri)(name, glow::PROGRAM_SEPARABLE, 1);
            }
            if !captured.is_empty() {
                // Mesa refuses this while a host's paused transform feedback is bound.
                let idle = Object::new(context, Class::TransformFeedback)?;
                gl.set(Slot::TransformFeedback, idle.key());
                gl.transform_feedback_varyings(program, &captured, glow::INTERLEAVED_ATTRIBS);
            }
            gl.program_binary_retrievable_hint(program, true);
            natives().for_each(|shader| gl.attach_shader(program, shader));
            gl.link_program(program);
            natives().for_each(|shader| gl.detach_shader(program, shader));
        }
        let sources = self.sources();
        let diagnostics = link_diagnostics(&names.restore(&gl.program_log(name)), &sources);
        if gl.program_parameter(name, glow::LINK_STATUS) == 0 {
            gl.check_reset()?;
            let names: Vec<&str> = sources.iter().map(|source| source.1.name()).collect();
            let message = format!("the program of {} did not link", names.join(", "));
            return Err(Error::new(ErrorKind::Link, message).with_diagnostics(diagnostics));
        }
        Ok(diagnostics)
    }
}
