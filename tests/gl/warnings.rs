//! What GL defines, and is probably a mistake, is said once.

use crate::kit::*;

/// Checks that doing `work` twice gives one warning, which has this part.
#[track_caller]
fn warns(part: &str, work: impl Fn() -> Result<()>) {
    let said = logged(|| work().and_then(|()| work()));
    assert!(
        said.len() == 1 && said[0].contains(part),
        "{part:?}: {said:?}"
    );
}

#[test]
fn a_part_of_a_uniform_that_is_not_there() {
    let gl = gl();
    let declared =
        "const int N = 2; struct Light { float power, spare; vec2 at[3]; sampler2D map; };
        uniform Light lights[N], idle; uniform float gain;";
    let program = painter(&gl, declared, "lights[0].power * gain + lights[0].at[0].x");
    for (name, part) in [
        ("lights[2].power", "`lights` has 2 elements"),
        ("lights[0].gain", "`Light` has no member `gain`"),
        ("idle.gain", "no member `gain`"),
        ("idle[0].power", "`idle` is no array"),
        ("lights.power", "`lights` has no member"),
    ] {
        warns(part, || program.set(name, 1.0));
    }
    warns("`at` has 3 elements", || {
        program.set("lights[0].at[3]", [1.0; 2])
    });
    warns("3 of the 4", || program.set("lights[0].at", [[1.0; 2]; 4]));
    let texture = texel(&gl, [0.0; 4]);
    warns("2 elements", || {
        program.set_texture("lights[5].map", &texture)
    });
    let unused = logged(|| {
        program.set("lights[1].spare", 1.0)?;
        program.set("idle.at[2]", [1.0; 2])?;
        program.set("lights[0].at", [[1.0; 2]; 3])
    });
    assert_eq!(unused, [""; 0]);
}

#[test]
fn a_flat_buffer_for_a_vector_and_a_stride_in_bytes() -> Result<()> {
    let gl = gl();
    let vertex = "layout(location = 0) in vec3 p; void main() { gl_Position = vec4(p, 1); }";
    let (target, numbers) = (target(&gl, 1, 1), Buffer::new(&gl, &[0.0_f32; 18])?);
    let empty = Mesh::new(&gl, Primitive::Triangles);
    let cube = Buffer::new(&gl, &[0.0_f32; 180])?;
    for (part, mesh) in [
        ("Mesh::interleaved", empty.clone().attribute("p", &numbers)?),
        (
            "not bytes",
            empty.clone().interleaved(&numbers, 12, &[(0, 3, 0)])?,
        ),
        // LearnOpenGL's cube, whose 36 vertices would be 9.
        (
            "not bytes",
            (empty.clone()).interleaved(&cube, 20, &[(0, 3, 0), (1, 2, 12)])?,
        ),
    ] {
        let program = program(&gl, vertex, "void main() {}");
        warns(part, || target.draw(&program, &mesh, &PLAIN));
    }
    let (program, right) = (
        program(&gl, vertex, "void main() {}"),
        empty.interleaved(&numbers, 3, &[(0, 3, 0)])?,
    );
    assert_eq!(logged(|| target.draw(&program, &right, &PLAIN)), [""; 0]);
    let wide = right.interleaved(&cube, 12, &[(0, 3, 0), (1, 3, 3)])?;
    assert_eq!(logged(|| target.draw(&program, &wide, &PLAIN)), [""; 0]);
    Ok(())
}

#[test]
fn state_that_the_shaders_or_the_target_leave_without_effect() -> Result<()> {
    let gl = gl();
    let (mesh, target, white) = (cover(&gl), target(&gl, 3, 1), painter(&gl, "", "1"));
    warns("gl_ClipDistance[0]", || {
        target.draw(&white, &mesh, &PLAIN.clip_distances(2))
    });
    assert_eq!(picture(&target), "###");
    target.clear([0.0; 4])?;
    let dot = program(
        &gl,
        "void main() { gl_Position = vec4(0, 0, 0, 1); }",
        "out vec4 c; void main() { c = vec4(1); }",
    );
    let point = Mesh::empty(&gl, Primitive::Points, 1);
    warns("gl_PointSize", || {
        target.draw(&dot, &point, &PLAIN.program_point_size())
    });
    assert_eq!(picture(&target), ".#.");
    let counts = Framebuffer::new(&gl, [1, 1], Format::R32Ui)?;
    let one = program(&gl, COVER, "out uint n; void main() { n = 1u; }");
    warns("not blended", || {
        counts.draw(&one, &mesh, &PLAIN.blend(Blend::ADD))
    });
    assert_eq!(counts.read::<u32>()?[0], 1);
    Ok(())
}

#[test]
fn memory_that_is_probably_not_what_was_meant() -> Result<()> {
    let gl = gl();
    let vertex = "#version 430\nin uint x; layout(std430) buffer B { uint count; float data[]; };
        void main() { count = x; gl_Position = vec4(data[0]); }";
    let Some(program) = since(
        &gl,
        (4, 3),
        Program::new(&gl, vertex, glsl("void main() {}")),
    ) else {
        return Ok(());
    };
    let words = Buffer::new(&gl, &[0_u32; 2])?;
    warns("bits", || program.set_block("B", &words));
    let program = Program::new(&gl, vertex.replace("float", "uint"), glsl("void main() {}"))?;
    program.set_block("B", &words)?;
    let (target, mesh) = (
        target(&gl, 1, 1),
        Mesh::new(&gl, Primitive::Points).attribute("x", &words)?,
    );
    warns("own vertices", || target.draw(&program, &mesh, &PLAIN));
    Ok(())
}

#[test]
fn separable_programs_that_only_some_drivers_take() -> Result<()> {
    let gl = gl();
    let link = |stage, text: &str| attach_all(&gl, &[(stage, text)])?.separable().link();
    let body = "out vec2 a, b; void main() { a = b = vec2(0); gl_Position = vec4(0); }";
    let bare = link(Stage::Vertex, body)?;
    let said = bare
        .warnings()
        .iter()
        .find(|w| w.message().contains("gl_PerVertex"))
        .unwrap();
    assert_eq!((said.line(), said.column()), (Some(2), Some(47)));
    let vertex = link(
        Stage::Vertex,
        &format!("out gl_PerVertex {{ vec4 gl_Position; }}; {body}"),
    )?;
    assert!(vertex.warnings().is_empty());
    let geometry = "layout(points) in; layout(points, max_vertices = 1) out;
        out gl_PerVertex { vec4 gl_Position; }; void main() { gl_Position = gl_in[0].gl_Position; }";
    assert!(
        link(Stage::Geometry, geometry)?.warnings()[0]
            .message()
            .contains("`gl_in`")
    );
    let fragment = link(
        Stage::Fragment,
        "in vec2 a; out vec2 c; void main() { c = a; }",
    )?;
    warns("`b` has no input", || {
        Pipeline::new(&gl, &[&vertex, &fragment]).map(drop)
    });
    Ok(())
}

#[test]
fn a_range_that_only_some_drivers_start_a_block_at() -> Result<()> {
    let gl = gl();
    let program = painter(&gl, "layout(std140) uniform B { float a; };", "a");
    let numbers = Buffer::new(&gl, &[0.0_f32; 200])?;
    assert_eq!(
        logged(|| program.set_block_range("B", &numbers, 64..68)),
        [""; 0]
    );
    // The driver takes it with a warning, or refuses it: either way the advice is given.
    let mut refusal = None;
    let said = logged(|| {
        refusal = program.set_block_range("B", &numbers, 32..36).err();
        Ok(())
    });
    let said = refusal.map_or(said.concat(), |error| error.to_string());
    assert!(
        said.contains("byte 128") && said.contains("256 bytes"),
        "{said}"
    );
    Ok(())
}
