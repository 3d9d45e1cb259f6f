//! What a sound program can mean, and is more often a mistake, is said once.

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
fn a_stride_in_bytes() -> Result<()> {
    let gl = gl();
    let vertex = "layout(location = 0) in vec3 p; void main() { gl_Position = vec4(p, 1); }";
    let (target, numbers) = (target(&gl, 1, 1), Buffer::new(&gl, &[0.0_f32; 18])?);
    let empty = Mesh::new(&gl, Primitive::Triangles);
    let cube = Buffer::new(&gl, &[0.0_f32; 180])?;
    for (part, mesh) in [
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
    let image = |format| Texture2D::new(&gl, [1, 1], format);
    let builder = Framebuffer::builder(&gl).color(&image(Format::R32Ui)?);
    let both = builder.color(&image(Format::R32F)?).build()?;
    let fragment = "layout(location = 0) out uint n; layout(location = 1) out float f;
        void main() { n = 1u; f = 1; }";
    let ones = program(&gl, COVER, fragment);
    warns("not blended", || {
        both.draw(&ones, &mesh, &PLAIN.blend(Blend::ADD))
    });
    assert_eq!(
        (
            both.read::<u32>()?[0],
            both.attachment(1)?.read::<f32>()?[0]
        ),
        (1, 2.0)
    );
    let asked = both.draw(&ones, &mesh, &PLAIN.blend_output(0, Some(Blend::ADD)));
    fails(asked, ErrorKind::TypeMismatch, &["cannot be blended"]);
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
