//! Several contexts, drop orders, recycled names, labels and debug output.

use glow::HasContext;

use crate::kit::*;

#[test]
fn two_contexts_on_one_thread_do_not_disturb_each_other() -> Result<()> {
    let (a, b) = (gl(), gl());
    let scene = |gl: &Context| {
        (
            target(gl, 1, 1),
            painter(gl, "uniform vec4 Tint;", "Tint"),
            cover(gl),
        )
    };
    let scenes = [scene(&a), scene(&b)];
    for round in 0..3_u8 {
        for ((target, program, mesh), own) in scenes.iter().zip([10, 20]) {
            program.set("Tint", [f32::from(own + round) / 255.0; 4])?;
            target.draw(program, mesh, &PLAIN)?;
        }
        // This has the same GL name as the other context's texture.
        drop(texel(&a, [0.0; 4]));
        assert_eq!(
            [pixels(&scenes[0].0), pixels(&scenes[1].0)],
            [[[10 + round; 4]], [[20 + round; 4]]]
        );
    }
    Ok(())
}

#[test]
fn an_object_from_another_context_is_refused() -> Result<()> {
    let (a, b) = (gl(), gl());
    let (texture, buffer) = (texel(&b, [0.0; 4]), Buffer::new(&b, &[0_u32; 4])?);
    let declared = "uniform sampler2D T; uniform B { uvec4 v; };";
    let (program, own) = (
        painter(&a, declared, "texture(T, uv) + v"),
        target(&a, 1, 1),
    );
    let shader = Shader::new(&b, Stage::Vertex, glsl(COVER))?;
    for result in [
        own.draw(&painter(&b, "", "1"), &cover(&a), &PLAIN),
        own.draw(&painter(&a, "", "1"), &cover(&b), &PLAIN),
        own.draw(&painter(&a, "", "1"), cover(&a).capture(&buffer), &PLAIN),
        own.draw(
            &painter(&a, "", "1"),
            cover(&a).indirect(&Buffer::new(&b, &[[0; 4]])?),
            &PLAIN,
        ),
        own.blit_to(&target(&b, 1, 1)),
        own.read_to_buffer(&buffer, None),
        program.set_texture("T", &texture),
        program.set_block("B", &buffer),
        texel(&a, [0.0; 4]).write_from(Region::default(), &buffer),
        cover(&a).indices(&buffer).map(drop),
        cover(&a).attribute("x", &buffer).map(drop),
        Framebuffer::builder(&a).color(&texture).build().map(drop),
        Program::create(&a)?.attach(&shader).link().map(drop),
        Pipeline::new(&b, &[&program]).map(drop),
    ] {
        fails(result, ErrorKind::WrongContext, &["another context"]);
    }
    Ok(())
}

#[test]
fn objects_outlive_the_handle_of_their_context() -> Result<()> {
    let gl = gl();
    let (target, program, mesh) = (
        target(&gl, 1, 1),
        painter(&gl, "", "1, 0, 0, 1"),
        cover(&gl),
    );
    drop(gl);
    target.draw(&program, &mesh, &PLAIN)?;
    drop((program, mesh));
    assert_eq!(pixels(&target), [RED]);
    target.context().check()
}

#[test]
fn a_name_that_comes_back_does_not_confuse_the_cache() -> Result<()> {
    // Mesa counts names up for ever unless it is told to hand them out again, as other drivers do.
    if !crate::support::in_own_process(&[("force_gl_names_reuse", "true")]) {
        return Ok(());
    }
    let gl = gl();
    let mut names = Vec::new();
    for round in 1..=6 {
        let number = round as f32;
        let texture = texel(&gl, [number; 4]);
        names.push(texture.gl_name());
        let program = program(
            &gl,
            "in float x; out float y; void main() { y = x; gl_Position = vec4(0, 0, 0, 1); }",
            "in float y; uniform sampler2D T; out vec4 c; void main() { c = texture(T, vec2(0)) + y; }",
        );
        program.set_texture("T", &texture)?;
        let mesh =
            Mesh::new(&gl, Primitive::Points).attribute("x", &Buffer::new(&gl, &[number])?)?;
        let target = Framebuffer::new(&gl, [1, 1], Format::Rgba32F)?;
        target.draw(&program, &mesh, &PLAIN)?;
        assert_eq!(target.read::<f32>()?, [2.0 * number; 4]);
    }
    assert!(
        names[1..].contains(&names[0]) || !crate::support::is_mesa(),
        "no name came back: {names:?}"
    );
    Ok(())
}

#[test]
fn raw_calls_do_not_confuse_the_cache() -> Result<()> {
    let gl = gl();
    let (target, program, mesh) = (
        target(&gl, 1, 1),
        painter(&gl, "", "1, 0, 0, 1"),
        cover(&gl),
    );
    target.draw(&program, &mesh, &PLAIN)?;
    target.clear([0.0; 4])?;
    // SAFETY: these calls only change state.
    unsafe {
        gl.with_glow(|raw| {
            raw.use_program(None);
            raw.color_mask(false, false, false, false);
        })?;
    }
    target.draw(&program, &mesh, &PLAIN)?;
    assert_eq!(pixels(&target), [RED]);
    Ok(())
}

#[test]
fn labels_reach_the_driver() -> Result<()> {
    let gl = gl();
    let texture = texel(&gl, [0.0; 4]);
    if since(&gl, (4, 3), texture.set_label("sky")).is_some() {
        // SAFETY: a query.
        let label =
            unsafe { gl.with_glow(|raw| raw.get_object_label(glow::TEXTURE, texture.gl_name()))? };
        assert_eq!(label, "sky");
        Buffer::new(&gl, &[0_u8])?.set_label(&"é".repeat(9999))?;
        painter(&gl, "", "1").set_label("")?;
        target(&gl, 1, 1).set_label("a\0b")?;
    }
    Ok(())
}

#[test]
fn gl_errors_fail_the_check_and_reach_the_log() -> Result<()> {
    let gl = gl();
    let debugging = since(&gl, (4, 3), gl.set_debug_output(true)).is_some();
    // SAFETY: an invalid enumerant is only an error.
    let said = logged(|| unsafe { gl.with_glow(|raw| raw.depth_func(12345)) });
    fails(gl.check(), ErrorKind::Driver, &["0x0500"]);
    assert_eq!(said.iter().any(|line| line.contains("glDepth")), debugging);
    Ok(())
}
