//! The whole pipeline at its smallest: one red triangle, one line for each GL call.
//! Thesis sections 4.2, 4.5 and 6.1.

#[path = "../support/mod.rs"]
mod support;

use glowline::{Buffer, DrawState, Mesh, Primitive, Program, Result, Shader, Stage};
use glowline_macros::program;

program!(mod triangle, "glsl/triangle/triangle.vert", "glsl/triangle/triangle.frag");

fn main() -> Result<()> {
    let app = support::App::new()?;
    let gl = app.gl();

    let corners = [[-0.8, -0.8, 0.0], [0.8, -0.8, 0.0], [0.0, 0.8, 0.0]];
    let vertices = corners.map(|position| triangle::Vertex { position });
    let buffer = Buffer::new(&gl, &vertices)?; // glGenBuffers, glBufferData
    let mesh = Mesh::new(&gl, Primitive::Triangles) // glGenVertexArrays
        .vertices(&buffer)?; // glVertexAttribPointer

    let vertex = Shader::create(&gl, Stage::Vertex)? // glCreateShader
        .source(triangle::vertex_source()) // glShaderSource
        .compile()?; // glCompileShader
    let fragment = Shader::create(&gl, Stage::Fragment)? // glCreateShader
        .source(triangle::fragment_source()) // glShaderSource
        .compile()?; // glCompileShader

    let program = Program::create(&gl)? // glCreateProgram
        .attach(&vertex) // glAttachShader
        .attach(&fragment) // glAttachShader
        .link()?; // glLinkProgram

    app.run(|frame| {
        program.use_program()?; // glUseProgram, which `draw` would otherwise call for us
        frame.target.draw(&program, &mesh, &DrawState::default()) // glDrawArrays
    })
}
