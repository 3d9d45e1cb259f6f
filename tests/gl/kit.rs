//! Short ways to run a little GLSL.

use std::cell::Cell;
use std::ffi::{c_char, c_void};

pub use glowline::*;

pub use crate::support::{fails, gl, since};

pub const RED: [u8; 4] = [255, 0, 0, 255];
pub const GREEN: [u8; 4] = [0, 255, 0, 255];
pub const CLEAR: [u8; 4] = [0; 4];
pub const PLAIN: DrawState = DrawState::new();

/// A triangle that covers the viewport, at the depth `Depth`.
pub const COVER: &str = "uniform float Depth = 0.0; layout(location = 0) out vec2 uv;
    void main() { uv = vec2(gl_VertexID & 1, gl_VertexID >> 1) * 2; gl_Position = vec4(uv * 2 - 1, Depth, 1); }";

/// Adds `#version 410 core` to a text that has no version.
pub fn glsl(text: &str) -> String {
    match text.starts_with("#version") {
        true => text.to_owned(),
        false => format!("#version 410 core\n{text}"),
    }
}

pub fn attach_all(gl: &Context, stages: &[(Stage, &str)]) -> Result<UnlinkedProgram> {
    stages
        .iter()
        .try_fold(Program::create(gl)?, |program, (stage, text)| {
            Ok(program.attach(&Shader::new(gl, *stage, glsl(text))?))
        })
}

pub fn program(gl: &Context, vertex: &str, fragment: &str) -> Program {
    Program::new(gl, glsl(vertex), glsl(fragment)).unwrap()
}

/// A covering program whose colour is `expression`.
pub fn painter(gl: &Context, declarations: &str, expression: &str) -> Program {
    try_painter(gl, declarations, expression).unwrap()
}

pub fn try_painter(gl: &Context, declarations: &str, expression: &str) -> Result<Program> {
    let fragment = format!(
        "{declarations}\nlayout(location = 0) in vec2 uv; out vec4 color; void main() {{ color = vec4({expression}); }}"
    );
    Program::new(gl, glsl(COVER), glsl(&fragment))
}

pub fn cover(gl: &Context) -> Mesh {
    Mesh::empty(gl, Primitive::Triangles, 3)
}

pub fn target(gl: &Context, width: u32, height: u32) -> Framebuffer {
    Framebuffer::with_depth(gl, [width, height], Format::Rgba8).unwrap()
}

pub fn pixels(target: &Framebuffer) -> Vec<[u8; 4]> {
    target.read().unwrap()
}

/// What a covering program draws in the middle of the viewport, as floats.
pub fn try_value(gl: &Context, shaders: &impl Shaders) -> Result<[f32; 4]> {
    let target = Framebuffer::new(gl, [1, 1], Format::Rgba32F)?;
    target.draw(shaders, &cover(gl), &PLAIN)?;
    Ok(target.read()?[0])
}

pub fn value(gl: &Context, shaders: &impl Shaders) -> [f32; 4] {
    try_value(gl, shaders).unwrap()
}

/// The pixels as text, top row first: `#` where anything was drawn.
pub fn picture(target: &Framebuffer) -> String {
    let pixels = pixels(target);
    let rows = pixels.chunks(target.size()[0] as usize).rev();
    let row = |row: &[[u8; 4]]| {
        row.iter()
            .map(|p| if *p == CLEAR { '.' } else { '#' })
            .collect()
    };
    rows.map(row).collect::<Vec<String>>().join(" ")
}

pub fn texel(gl: &Context, color: [f32; 4]) -> Texture2D {
    Texture2D::with_data(gl, [1, 1], Format::Rgba32F, &color).unwrap()
}

#[track_caller]
pub fn assert_near(got: &[f32], wanted: &[f32], tolerance: f32) {
    let near = got.len() == wanted.len()
        && got
            .iter()
            .zip(wanted)
            .all(|(a, b)| (a - b).abs() <= tolerance);
    assert!(near, "{got:?} is not within {tolerance} of {wanted:?}");
}

/// The warnings and errors that glowline logs on this thread during `work`.
#[track_caller]
pub fn logged(work: impl FnOnce() -> Result<()>) -> Vec<String> {
    thread_local! {
        static SAID: std::cell::RefCell<Vec<String>> = Default::default();
    }
    struct Keeper;
    impl log::Log for Keeper {
        fn enabled(&self, _: &log::Metadata) -> bool {
            true
        }

        fn log(&self, record: &log::Record) {
            // The driver's own warnings differ from one to the next.
            let is_drivers = record
                .module_path()
                .is_some_and(|path| path.ends_with("debug"));
            if record.target() == "glowline::gl"
                && (!is_drivers || record.level() == log::Level::Error)
            {
                SAID.with_borrow_mut(|said| said.push(record.args().to_string()));
            }
        }

        fn flush(&self) {}
    }
    _ = log::set_logger(&Keeper);
    log::set_max_level(log::LevelFilter::Warn);
    SAID.take();
    work().unwrap();
    SAID.take()
}

/// A context that reports 4.1 and has no `glTexStorage`.
pub fn without_storage() -> crate::support::Gl {
    thread_local!(static REAL: Cell<Option<extern "system" fn(u32) -> *const c_char>> = const { Cell::new(None) });
    extern "system" fn string(name: u32) -> *const c_char {
        match name {
            glow::VERSION => c"4.1".as_ptr(),
            _ => REAL.get().unwrap()(name),
        }
    }
    // SAFETY: the stand-in has the signature of the function that it replaces.
    unsafe {
        crate::support::gl_intercepted(|name, address| match name.to_bytes() {
            b"glGetString" => {
                REAL.set(std::mem::transmute::<
                    *const c_void,
                    Option<extern "system" fn(u32) -> *const c_char>,
                >(address));
                string as *const c_void
            }
            name if name.starts_with(b"glTexStorage") => std::ptr::null(),
            _ => address,
        })
    }
}
