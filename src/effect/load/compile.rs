//! Compiles and links the stages of one program as they are written.

use super::vertex_stage::vertex_stage;
use crate::Result;
use crate::error::bail;
use crate::gl::{Context, Program, Shader};
use crate::source::{Diagnostic, Expanded, Stage};

pub(super) fn compile(
    gl: &Context,
    name: &str,
    stages: &[(Stage, Expanded)],
    warnings: &mut Vec<Diagnostic>,
) -> Result<Program> {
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
    let mut program = Program::create(gl)?;
    for (stage, shader) in stages {
        program = program.attach(&Shader::new(gl, *stage, shader.clone())?);
    }
    if *first != Stage::Vertex {
        let vertex = vertex_stage(*first, shader)?;
        program = program.attach(&Shader::new(gl, Stage::Vertex, vertex)?);
    }
    let program = program.link()?;
    warnings.extend_from_slice(program.warnings());
    if let Some(block) = program.blocks().first() {
        bail!(
            Unsupported,
            "`{name}` reads the block `{}`, which an effect has no buffer for; declare its members as plain uniforms",
            block.name()
        );
    }

    Ok(program)
}
