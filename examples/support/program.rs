//! Programs of any stages.

use glowline::{Context, Program, Result, Shader, Source, Stage};

/// Compiles each source as the stage that its extension names, and links them.
pub fn program(gl: &Context, sources: &[Source]) -> Result<Program> {
    let mut program = Program::create(gl)?;
    for source in sources {
        let stage = Stage::from_path(source.name()).unwrap_or(Stage::Fragment);
        program = program.attach(&Shader::new(gl, stage, source)?);
    }
    program.link()
}
