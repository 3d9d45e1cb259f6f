//! Create, attach, link.

use std::cell::RefCell;
use std::rc::Rc;

use glow::HasContext;

use super::declared::Declarations;
use super::values::Values;
use super::{Linked, Program, Resources, reflect};
use crate::error::bail;
use crate::gl::draw::Topology;
use crate::gl::object::{Class, Object};
use crate::gl::state::Slot;
use crate::gl::{Context, Shader};
use crate::source::{Diagnostic, Expanded, Stage, check_varyings, link_diagnostics};
use crate::{Error, ErrorKind, Result};

/// A program that is still collecting its shaders.
#[derive(Debug)]
#[must_use = "attach shaders and link it"]
pub struct UnlinkedProgram {
    object: Object,
    shaders: Vec<Shader>,
    separable: bool,
    captured: Vec<String>,
}

/// What reflection cannot tell about a linked program.
pub(super) struct Origin {
    pub stages: u8,
    pub separable: bool,
    pub declared: Declarations,
    pub sources: Vec<(Stage, Expanded)>,
    pub warnings: Vec<Diagnostic>,
}

impl Program {
    /// The first step.
    #[doc(alias = "glCreateProgram")]
    pub fn create(context: &Context) -> Result<UnlinkedProgram> {
        Ok(UnlinkedProgram {
            object: Object::new(context, Class::Program)?,
            shaders: Vec::new(),
            separable: false,
            captured: Vec::new(),
        })
    }

    /// Reflects a program that the driver has linked.
    pub(super) fn finish(object: Object, mut origin: Origin) -> Result<Program> {
        let context = object.context.clone();
        let (gl, name) = (context.enter()?, object.name.get());
        let has = |stage: Stage| origin.stages & 1 << stage as u8 != 0;
        let (uniforms, blocks) = reflect::uniforms_and_blocks(gl, object.name);
        let values = Values::read(gl, object.name, &uniforms);
        let resources = Resources::new(&uniforms, &blocks, &origin.declared, &values);
        let capture = match reflect::captured_size(gl, object.name) {
            0 => None,
            size => Some((Object::new(&context, Class::TransformFeedback)?, size)),
        };
        let attributes = has(Stage::Vertex).then(|| reflect::attributes(gl, object.name));
        let outputs =
            has(Stage::Fragment).then(|| reflect::outputs(gl, object.name, &origin.sources));
        origin.sources.retain(|_| origin.separable);
        Ok(Program(Rc::new(Linked {
            topology: Topology::of(gl, name, has(Stage::TessEvaluation), has(Stage::Geometry)),
            attributes: gl.0.attribute_sets.share(attributes.unwrap_or_default()),
            outputs: outputs.unwrap_or_default(),
            uniform_index: uniforms
                .iter()
                .map(|u| u.name().to_owned())
                .zip(0..)
                .collect(),
            values: RefCell::new(values),
            resources: RefCell::new(resources),
            stages: origin.stages,
            separable: origin.separable,
            declared: origin.declared,
            sources: origin.sources,
            warnings: origin.warnings,
            object,
            capture,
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

    /// Lets the program serve some of the stages of a [`Pipeline`](crate::Pipeline).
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
    #[doc(alias = "glLinkProgram", alias = "glGetProgramiv")]
    pub fn link(self) -> Result<Program> {
        let context = self.object.context.clone();
        for shader in &self.shaders {
            context.owns(&shader.0.object.context, "shader")?;
        }
        let sources: Vec<_> = self.shaders.iter().map(|s| (s.stage(), s.glsl())).collect();
        let stages = sources
            .iter()
            .fold(0, |all, source| all | 1 << source.0 as u8);
        if stages == 0 {
            bail!(
                Link,
                "the program has no shaders; attach some before linking"
            );
        }
        if stages > 1 << Stage::Compute as u8 {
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

        let (gl, name) = (context.enter()?, self.object.name.get());
        let program = glow::NativeProgram(self.object.name);
        let shaders = || {
            self.shaders
                .iter()
                .map(|s| glow::NativeShader(s.0.object.name))
        };
        let captured: Vec<&str> = self.captured.iter().map(String::as_str).collect();
        // SAFETY: the objects are this context's, and no name holds a NUL.
        unsafe {
            shaders().for_each(|shader| gl.attach_shader(program, shader));
            if self.separable {
                (gl.0.extra.ProgramParameteri)(name, glow::PROGRAM_SEPARABLE, 1);
            }
            if !captured.is_empty() {
                // Mesa refuses this while a host's paused transform feedback is bound.
                let idle = Object::new(&context, Class::TransformFeedback)?;
                gl.set(Slot::TransformFeedback, idle.key());
                gl.transform_feedback_varyings(program, &captured, glow::INTERLEAVED_ATTRIBS);
            }
            gl.program_binary_retrievable_hint(program, true);
            gl.link_program(program);
            shaders().for_each(|shader| gl.detach_shader(program, shader));
        }
        let diagnostics = link_diagnostics(&gl.program_log(name), &sources);
        if gl.program_parameter(name, glow::LINK_STATUS) == 0 {
            gl.check_reset()?;
            let names: Vec<&str> = sources.iter().map(|source| source.1.name()).collect();
            let message = format!("the program of {} did not link", names.join(", "));
            return Err(Error::new(ErrorKind::Link, message).with_diagnostics(diagnostics));
        }
        let compiled = self.shaders.iter().flat_map(|s| s.warnings().to_vec());
        let origin = Origin {
            stages,
            separable: self.separable,
            declared: Declarations::of(&sources),
            sources: sources.iter().map(|s| (s.0, s.1.clone())).collect(),
            warnings: compiled.chain(diagnostics).collect(),
        };
        Program::finish(self.object, origin)
    }
}
