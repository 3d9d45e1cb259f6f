//! A driver that pairs varyings by name whatever their locations, as Apple's is reported to.

use std::cell::Cell;
use std::ffi::{CStr, c_char, c_void};

use crate::kit::*;
use crate::support::{Gl, gl_intercepted};

type ShaderSource = unsafe extern "system" fn(u32, i32, *const *const c_char, *const i32);

thread_local! {
    static SHADER_SOURCE: Cell<Option<ShaderSource>> = const { Cell::new(None) };
}

/// Hides the locations from the driver, which leaves it only the names.
unsafe extern "system" fn without_locations(
    shader: u32,
    count: i32,
    texts: *const *const c_char,
    lengths: *const i32,
) {
    assert_eq!(count, 1);
    // SAFETY: glow passes one text with its length.
    unsafe {
        let bytes = std::slice::from_raw_parts((*texts).cast(), *lengths as usize);
        let text = str::from_utf8(bytes).unwrap().to_owned();
        let text = (0..16).fold(text, |text, at| {
            text.replace(&format!("layout(location = {at})"), "")
        });
        SHADER_SOURCE.get().unwrap()(shader, 1, &text.as_ptr().cast(), &(text.len() as i32));
    }
}

/// That driver, and the real one.
fn drivers() -> [Gl; 2] {
    // SAFETY: the stand-in has the signature of glShaderSource.
    let by_name = unsafe {
        gl_intercepted(|name: &CStr, address| {
            if name != c"glShaderSource" {
                return address;
            }
            SHADER_SOURCE.set(Some(std::mem::transmute::<*const c_void, ShaderSource>(
                address,
            )));
            without_locations as *const c_void
        })
    };
    [by_name, gl()]
}

const PLACE: &str = "gl_Position = vec4(vec2(gl_VertexID & 1, gl_VertexID >> 1) * 4 - 1, 0, 1);";

#[test]
fn locations_decide_even_where_the_names_are_crossed() -> Result<()> {
    let vertex = format!(
        "layout(location = 0) out float a; layout(location = 1) out float b; layout(location = 2) out vec2 st;
         #define SET(to) b = to
         void main() {{ a = 1; SET(2); st = vec4(3, 4, 0, 0).st; {PLACE} }}"
    );
    let fragment = "layout(location = 0) in float b; layout(location = 1) in float a; layout(location = 2) in vec2 gain;
        struct S { vec2 gain; }; uniform S s; out vec4 color;
        void main() { float b = b; color = vec4(b, a, gain * s.gain); }";
    for gl in drivers() {
        let stages = [
            (Stage::Vertex, vertex.as_str()),
            (Stage::Fragment, fragment),
        ];
        let program = attach_all(&gl, &stages)?.capture(&["b", "st"]).link()?;
        program.set("s.gain", [10.0, 100.0])?;
        assert_near(&value(&gl, &program), &[1.0, 2.0, 30.0, 400.0], 1e-3);
        let seen = Buffer::<[f32; 3]>::zeroed(&gl, 3)?;
        target(&gl, 1, 1).draw(&program, cover(&gl).capture(&seen), &PLAIN)?;
        assert_eq!(seen.read()?, [[2.0, 3.0, 4.0]; 3]);
    }
    Ok(())
}

#[test]
fn a_geometry_stage_goes_between_shaders_that_do_not_know_of_it() -> Result<()> {
    let varyings = Varyings::new(["vec2 uv", "flat int id"])?;
    let vertex = format!("void main() {{ uv = vec2(5, 6); id = 7; {PLACE} }}");
    let geometry = "layout(triangles) in; layout(triangle_strip, max_vertices = 3) out;
        void main() { for (int i = 0; i < 3; i++) { pass_varyings(i); gl_Position = gl_in[i].gl_Position; EmitVertex(); } }";
    let fragment = "out vec4 color; void main() { color = vec4(uv, id, 8); }";
    for gl in drivers() {
        let mut program = Program::create(&gl)?;
        for (stage, text) in [
            (Stage::Vertex, vertex.as_str()),
            (Stage::Geometry, geometry),
            (Stage::Fragment, fragment),
        ] {
            program = program.attach(&Shader::new(
                &gl,
                stage,
                Source::from(glsl(text)).varyings(stage, &varyings),
            )?);
        }
        assert_near(&value(&gl, &program.link()?), &[5.0, 6.0, 7.0, 8.0], 1e-3);
    }
    Ok(())
}

#[test]
fn a_link_error_is_the_true_one_and_a_name_that_cannot_be_changed_still_links() {
    let vertex = format!("layout(location = 0) out float a; void main() {{ a = 3; {PLACE} }}");
    let fragment = |body: &str| {
        glsl(&format!(
            "layout(location = 0) in float in_b; out vec4 c;\n{body}"
        ))
    };
    let [by_name, real] = drivers();
    let absent = fragment("float absent(); void main() { c = vec4(in_b + absent()); }");
    fails(
        Program::new(&by_name, glsl(&vertex), absent),
        ErrorKind::Link,
        crate::support::if_mesa(&["absent"]),
    );
    let pasted = fragment("#define IN(x) in_ ## x\nvoid main() { c = vec4(IN(b)); }");
    assert_near(
        &value(&real, &program(&real, &vertex, &pasted)),
        &[3.0; 4],
        1e-3,
    );
}
