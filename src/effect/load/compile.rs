//! Compiles and links the stages of one program as they are written.

use super::vertex_stage::vertex_stage;
use crate::Result;
use crate::error::bail;
use crate::gl::{Context, Primitive, Program, Shader};
use crate::source::{Diagnostic, Expanded, Stage, Tree};

/// A program, with what its text tells about how it may be drawn.
pub(super) struct Compiled {
    pub program: Program,
    pub primitive: Primitive,
    pub has_only_fragment: bool,
    pub discards: bool,
    pub depends_on_position: bool,
}

pub(super) fn compile(
    gl: &Context,
    name: &str,
    stages: &[(Stage, Expanded)],
    warnings: &mut Vec<Diagnostic>,
) -> Result<Compiled> {
    let has = |wanted| stages.iter().any(|(stage, _)| *stage == wanted);
    if has(Stage::Compute) {
        bail!(
            Unsupported,
            "`{name}` is a compute shader, which draws nothing; an effect needs a fragment shader"
        );
    }
    let first = stages.iter().min_by_key(|(stage, _)| *stage);
    let Some((first, shader)) = first.filter(|_| has(Stage::Fragment)) else {
        bail!(
            Missing,
            "`{name}` has no fragment shader; give one as a further stage"
        );
    };
    let mut shaders = Vec::new();
    for (stage, shader) in stages {
        shaders.push(Shader::new(gl, *stage, shader.clone())?);
    }
    if *first != Stage::Vertex {
        shaders.push(Shader::new(
            gl,
            Stage::Vertex,
            vertex_stage(*first, shader)?,
        )?);
    }
    let program = shaders
        .iter()
        .fold(Program::create(gl)?, |program, shader| {
            program.attach(shader)
        })
        .link()?;
    warnings.extend_from_slice(program.warnings());
    if let Some(block) = program.blocks().first() {
        bail!(
            Unsupported,
            "`{name}` reads the block `{}`, which an effect has no buffer for; declare its members as plain uniforms",
            block.name()
        );
    }

    let trees = || stages.iter().map(|(_, shader)| shader.tree());
    let primitive = if has(Stage::TessEvaluation) {
        Primitive::Patches(3)
    } else {
        Primitive::Triangles
    };
    Ok(Compiled {
        program,
        primitive,
        has_only_fragment: *first == Stage::Fragment,
        discards: trees().any(Tree::may_discard),
        // Derivatives are taken within the framebuffer's own 2×2 blocks.
        depends_on_position: trees()
            .any(|tree| tree.uses("gl_FragCoord") || tree.may_differentiate()),
    })
}
