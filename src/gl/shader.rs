//! Shader objects: create, give source, compile.

use std::rc::Rc;

use glow::HasContext;

use super::context::{Context, Feature, read_string};
use super::object::{Class, Object};
use super::sealed;
use crate::error::bail;
use crate::source::{Diagnostic, Expanded, Source, Stage};
use crate::{Error, ErrorKind, Result};

/// Each stage, with its GL type and its bit in a pipeline.
#[rustfmt::skip]
pub(super) const STAGES: [(Stage, u32, u32); 6] = [
    (Stage::Vertex, glow::VERTEX_SHADER, glow::VERTEX_SHADER_BIT),
    (Stage::TessControl, glow::TESS_CONTROL_SHADER, glow::TESS_CONTROL_SHADER_BIT),
    (Stage::TessEvaluation, glow::TESS_EVALUATION_SHADER, glow::TESS_EVALUATION_SHADER_BIT),
    (Stage::Geometry, glow::GEOMETRY_SHADER, glow::GEOMETRY_SHADER_BIT),
    (Stage::Fragment, glow::FRAGMENT_SHADER, glow::FRAGMENT_SHADER_BIT),
    (Stage::Compute, glow::COMPUTE_SHADER, glow::COMPUTE_SHADER_BIT),
];

/// GLSL for a shader: a [`Source`], a string, or a source that is already [`Expanded`]. The trait is
/// sealed.
pub trait IntoGlsl: sealed::Expand {}

macro_rules! into_glsl {
    ($($type:ty, $glsl:ident => $expanded:expr;)*) => {$(
        impl IntoGlsl for $type {}

        impl sealed::Expand for $type {
            fn into_expanded(self) -> Result<Expanded> {
                let $glsl = self;
                $expanded
            }
        }
    )*};
}

into_glsl! {
    Source, source => source.expand();
    &Source, source => source.expand();
    &str, text => Source::from(text).expand();
    String, text => Source::from(text).expand();
    &String, text => Source::from(text.as_str()).expand();
    Expanded, expanded => Ok(expanded);
    &Expanded, expanded => Ok(expanded.clone());
}

/// A compiled shader. It can be attached to any number of programs.
///
/// ```
/// # use glowline::*;
/// # let gl = Context::headless()?;
/// let shader = Shader::create(&gl, Stage::Vertex)?
///     .source("#version 410 core\nvoid main() { gl_Position = vec4(0); }")
///     .compile()?;
/// # Ok::<(), Error>(())
/// ```
///
/// Each step has its own type, so none can be left out:
///
/// ```compile_fail,E0308
/// # use glowline::*;
/// fn link(gl: &Context) -> Result<Program> {
///     let uncompiled = Shader::create(gl, Stage::Vertex)?.source("void main() {}");
///     Program::create(gl)?.attach(&uncompiled).link()
/// }
/// ```
#[doc(alias = "glDeleteShader")]
#[derive(Clone, Debug)]
pub struct Shader(pub(super) Rc<CompiledShader>);

#[derive(Debug)]
pub(crate) struct CompiledShader {
    pub object: Object,
    pub stage: Stage,
    pub glsl: Expanded,
    pub warnings: Vec<Diagnostic>,
}

/// A shader that has no source yet.
#[derive(Debug)]
#[must_use = "give it a source and compile it"]
pub struct EmptyShader {
    object: Object,
    stage: Stage,
}

/// A shader that has its source and is not compiled yet.
#[derive(Debug)]
#[must_use = "compile it"]
pub struct SourcedShader {
    shader: EmptyShader,
    glsl: Result<Expanded>,
}

impl Shader {
    /// Makes a shader with no source, to give a [`source`](EmptyShader::source) and
    /// [`compile`](SourcedShader::compile).
    ///
    /// # Errors
    ///
    /// [`Unsupported`](crate::ErrorKind::Unsupported) for the compute stage with neither OpenGL 4.3 nor its
    /// extension.
    #[doc(alias = "glCreateShader")]
    pub fn create(context: &Context, stage: Stage) -> Result<EmptyShader> {
        if stage == Stage::Compute {
            context.need(Feature::Compute)?;
        }
        let object = Object::create(context, Class::Shader, STAGES[stage as usize].1)?;
        Ok(EmptyShader { object, stage })
    }

    /// Creates a shader, gives it its source and compiles it.
    ///
    /// # Errors
    ///
    /// As for [`create`](Self::create) and [`SourcedShader::compile`].
    pub fn new(context: &Context, stage: Stage, glsl: impl IntoGlsl) -> Result<Shader> {
        Shader::create(context, stage)?.source(glsl).compile()
    }

    /// The stage that it was compiled for.
    pub fn stage(&self) -> Stage {
        self.0.stage
    }

    /// The text that was compiled, which also lists its varyings and files.
    #[doc(alias = "glGetShaderSource")]
    pub fn glsl(&self) -> &Expanded {
        &self.0.glsl
    }

    /// The GL name, for raw calls.
    pub fn gl_name(&self) -> u32 {
        self.0.object.name.get()
    }

    /// What the compiler had to say. A driver that finds the text in its disk cache says nothing.
    #[doc(alias = "glGetShaderInfoLog")]
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.0.warnings
    }
}

impl EmptyShader {
    /// Gives the shader its source, with includes resolved. If that fails, `compile` says why. For
    /// a source in several strings, see [`Source::then`].
    #[doc(alias = "glShaderSource")]
    pub fn source(self, glsl: impl IntoGlsl) -> SourcedShader {
        let glsl = glsl.into_expanded().and_then(|glsl| {
            let (context, name) = (&self.object.context, self.object.name);
            glsl.checked_tree()?;
            self.check_version(&glsl)?;
            // SAFETY: the shader exists, and the text is far shorter than the `i32` that its
            // length is passed as, since expansion limits it.
            unsafe { (context.enter()?).shader_source(glow::NativeShader(name), glsl.text()) };
            Ok(glsl)
        });
        SourcedShader { shader: self, glsl }
    }

    /// A driver may compile later GLSL than its context's version, as one does that gives a host
    /// just the version asked for. That counts if we can bind all that such a shader can declare.
    fn check_version(&self, glsl: &Expanded) -> Result<()> {
        let (context, shader) = (&self.object.context, glow::NativeShader(self.object.name));
        let Some(version @ (420 | 430 | 440 | 450 | 460)) = glsl.version() else {
            return Ok(());
        };
        let (minor, (has_major, has_minor)) = (version % 100 / 10, context.version());
        if context.version() >= (4, minor) {
            return Ok(());
        }
        let brought = [
            (420, Feature::Images),
            (420, Feature::AtomicCounters),
            (430, Feature::StorageBlocks),
            (430, Feature::ProgramInterface),
            (440, Feature::EnhancedLayouts),
        ];
        let gl = context.enter()?;
        // SAFETY: the shader exists.
        let compiles = || unsafe {
            gl.shader_source(shader, &format!("#version {version}\nvoid main() {{}}"));
            gl.compile_shader(shader);
            gl.get_shader_compile_status(shader)
        };
        if !((brought.iter()).all(|&(since, feature)| version < since || gl.has(feature))
            && compiles())
        {
            bail!(
                Unsupported,
                "{}: shaders of `#version {version}` need OpenGL 4.{minor}; this context has \
                 {has_major}.{has_minor}",
                glsl.name()
            );
        }
        Ok(())
    }
}

impl SourcedShader {
    /// Compiles the shader.
    ///
    /// # Errors
    ///
    /// [`Source`](crate::ErrorKind::Source) if an include cannot be resolved,
    /// [`Unsupported`](crate::ErrorKind::Unsupported) if the `#version` is beyond the context, and
    /// [`Compile`](crate::ErrorKind::Compile) if the text does not compile. The [`diagnostics`](Error::diagnostics)
    /// point into your own files.
    /// [`Limit`](crate::ErrorKind::Limit) if the text is too large or too deeply nested to read.
    #[doc(alias = "glCompileShader", alias = "glGetShaderiv")]
    pub fn compile(self) -> Result<Shader> {
        let (EmptyShader { object, stage }, glsl) = (self.shader, self.glsl?);
        let (gl, name) = (object.context.enter()?, object.name.get());
        // SAFETY: the shader exists, and the getters write one value, or within the capacity given.
        let (compiled, log) = unsafe {
            gl.compile_shader(glow::NativeShader(object.name));
            let mut length: i32 = 0;
            (gl.0.extra.GetShaderiv)(name, glow::INFO_LOG_LENGTH, &mut length);
            let log = read_string(length, |n, l, s| {
                (gl.0.extra.GetShaderInfoLog)(name, n, l, s)
            });
            (
                gl.get_shader_compile_status(glow::NativeShader(object.name)),
                log,
            )
        };
        let diagnostics = glsl.diagnostics(&log);
        if !compiled {
            gl.check_reset()?;
            let message = format!("the {stage} shader {} did not compile", glsl.name());
            return Err(Error::new(ErrorKind::Compile, message).with_diagnostics(diagnostics));
        }
        let warnings = diagnostics;
        Ok(Shader(Rc::new(CompiledShader {
            object,
            stage,
            glsl,
            warnings,
        })))
    }
}
