//! Shaders that compile and draw the wrong thing explain themselves.
#![cfg(all(feature = "assets", feature = "effect", feature = "headless"))]

#[path = "../support/mod.rs"]
mod support;

mod draws;
mod mistakes;
mod probes;

use glowline::{Context, Program};

const COVER: &str = "out vec2 uv;
void main() { uv = vec2(gl_VertexID & 1, gl_VertexID >> 1) * 2; gl_Position = vec4(uv * 2 - 1, 0, 1); }";

/// Each text starts on the line of its `#version`'s successor, which is line 2.
fn program(gl: &Context, vertex: &str, fragment: &str) -> Program {
    let [vertex, fragment] = [vertex, fragment].map(|text| format!("#version 410 core\n{text}"));
    Program::new(gl, vertex, fragment).unwrap()
}
