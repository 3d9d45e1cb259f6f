//! What the specification leaves undefined, or to other state, is refused or made right.

use crate::kit::*;

#[test]
fn a_dispatch_filters_across_a_cubes_edges_with_no_draw_before_it() -> Result<()> {
    let gl = gl();
    let text = "#version 430\nlayout(local_size_x = 1) in; uniform samplerCube T;
        buffer Out { float seen; }; void main() { seen = textureLod(T, vec3(1, 0, 0.999), 0).r; }";
    let Some(program) = since(&gl, (4, 3), Program::compute(&gl, text)) else {
        return Ok(());
    };
    // Only +x is lit, and the direction is on its edge.
    let faces: Vec<f32> = (0..24).map(|texel| f32::from(texel < 4)).collect();
    let seen = Buffer::new(&gl, &[0.0_f32])?;
    program.set_texture("T", &TextureCube::with_data(&gl, 2, Format::R32F, &faces)?)?;
    program.set_block("Out", &seen)?;
    program.dispatch([1; 3])?;
    assert_near(&seen.read()?, &[0.5], 0.01);
    Ok(())
}

#[test]
fn a_border_is_clamped_to_its_format() -> Result<()> {
    let gl = gl();
    let sampling = Sampling::NEAREST.border([1e6, -1e6, 0.5, 1.0]);
    for (format, sampler, wanted) in [
        (Format::Rgba8, "", [1.0, 0.0]),
        (Format::Rgba16F, "", [65504.0, -65504.0]),
        (Format::Rgba32F, "", [1e6, -1e6]),
        (Format::Rgba8I, "i", [127.0, -128.0]),
        (Format::Rgba16Ui, "u", [65535.0, 0.0]),
    ] {
        let program = painter(
            &gl,
            &format!("uniform {sampler}sampler2D T;"),
            "texture(T, uv - 5)",
        );
        let texture = Framebuffer::new(&gl, [1, 1], format)?.texture().unwrap();
        program.set_texture("T", texture.sampled(sampling))?;
        assert_eq!(value(&gl, &program)[..2], wanted, "{format:?}");
    }
    Ok(())
}

#[test]
fn two_outputs_cannot_write_one_image() -> Result<()> {
    let gl = gl();
    let layers = TextureArray::with_data(&gl, [1, 1, 2], Format::Rg8, &[0_u8; 4])?;
    let fragment =
        "layout(location = 0) out vec2 c[2]; void main() { c[0] = vec2(1); c[1] = vec2(0.2); }";
    let program = program(&gl, COVER, fragment);
    let draw = |second: u32, state: DrawState| {
        let builder = Framebuffer::builder(&gl).color(layers.level(0).layer(0));
        let target = builder.color(layers.level(0).layer(second)).build()?;
        target.draw(&program, &cover(&gl), &state)?;
        layers.read::<u8>()
    };
    fails(
        draw(0, PLAIN),
        ErrorKind::FeedbackLoop,
        &["outputs 0 and 1"],
    );
    let apart = PLAIN.color_mask([true, false, false, false]);
    assert_eq!(
        draw(0, apart.color_mask_output(1, [false, true, false, false]))?,
        [255, 51, 0, 0]
    );
    assert_eq!(draw(1, PLAIN)?, [255, 255, 51, 51]);
    Ok(())
}

#[test]
fn inputs_that_share_a_location_share_an_attribute() -> Result<()> {
    let gl = gl();
    let vertex = "#version 440\nlayout(location = 0) in vec2 a; layout(location = 0, component = 2) in vec2 b;
        out vec4 v; void main() { v = vec4(b, a); gl_Position = vec4(0, 0, 0, 1); }";
    let fragment = glsl("in vec4 v; out vec4 color; void main() { color = v; }");
    let Some(program) = since(&gl, (4, 4), Program::new(&gl, vertex, fragment)) else {
        return Ok(());
    };
    let one = Buffer::new(&gl, &[[1.0_f32, 2.0, 3.0, 4.0]])?;
    let mesh = Mesh::new(&gl, Primitive::Points).attribute("a", &one)?;
    let target = Framebuffer::new(&gl, [1, 1], Format::Rgba32F)?;
    // One input's step by instance would apply to the other's shorter buffer.
    let mixed = mesh
        .clone()
        .instance_attribute("b", &Buffer::<[f32; 2]>::zeroed(&gl, 64)?)?;
    fails(
        target.draw(&program, &mixed, &PLAIN),
        ErrorKind::Invalid,
        &["share location 0", "alias"],
    );
    target.draw(&program, &mesh.alias("a", "b")?, &PLAIN)?;
    assert_eq!(target.read::<f32>()?, [3.0, 4.0, 1.0, 2.0]);
    Ok(())
}

#[test]
fn a_cube_map_array_takes_no_rgtc_blocks() {
    let gl = gl();
    for format in [Format::Bc4, Format::Bc5Signed] {
        let cubes = Texture::<kind::CubeArray>::new(&gl, [4, 4, 6], format);
        fails(cubes, ErrorKind::Invalid, &["CubeArray", "2D array"]);
    }
}

#[test]
fn a_comment_or_a_like_name_does_not_count_as_writing() -> Result<()> {
    let gl = gl();
    let vertex = "void main() { gl_Position = vec4(gl_VertexID % 2 * 4 - 1, gl_VertexID / 2 * 4 - 1, 0, 1); }";
    let triangle = Mesh::empty(&gl, Primitive::Triangles, 3);
    for (fragment, wanted) in [
        (
            "// each component\nout vec3 c; void main() { c = vec3(1); }",
            [255, 255, 255, 51],
        ),
        (
            "out vec2 c; void main() { float components = 1; c = vec2(components); }",
            [255, 255, 51, 51],
        ),
        ("// ######\nvoid main() {}", [51; 4]),
        ("void main() { /* gl_FragColor = vec4(1); */ }", [51; 4]),
    ] {
        let target = target(&gl, 1, 1);
        target.clear([0.2; 4])?;
        target.draw(&program(&gl, vertex, fragment), &triangle, &PLAIN)?;
        assert_eq!(pixels(&target), [wanted], "{fragment}");
    }

    let declared = "out gl_PerVertex { vec4 gl_Position; float gl_PointSize; };
        void main() { gl_Position = vec4(0, 0, 0, 1); }";
    let points = program(&gl, declared, "out vec4 c; void main() { c = vec4(1); }");
    let point = Mesh::empty(&gl, Primitive::Points, 1);
    let drawn = target(&gl, 1, 1).draw(&points, &point, &PLAIN.program_point_size());
    fails(drawn, ErrorKind::Missing, &["gl_PointSize"]);
    Ok(())
}

#[test]
fn a_clip_does_not_let_a_blit_overlap_itself() -> Result<()> {
    let gl = gl();
    let whole = target(&gl, 8, 1);
    whole.clear([0.0; 4])?;
    let [from, to] = [0, 2].map(|x| whole.region(Rect::new(x, 0, 4, 1)).unwrap());
    let blitted = from.blit_to(&to.clipped(Rect::new(4, 0, 2, 1)));
    fails(blitted, ErrorKind::FeedbackLoop, &["overlap"]);
    Ok(())
}

#[test]
fn samples_enlarged_onto_themselves_give_every_output_one_picture() -> Result<()> {
    let gl = gl();
    let samples = || Renderbuffer::with_samples(&gl, [4, 1], Format::Rgba8, 4);
    let builder = Framebuffer::builder(&gl).color(&samples()?);
    let both = builder.color(&samples()?).build()?;
    both.clear([0.0; 4])?;
    both.region(Rect::new(1, 0, 1, 1))?.clear([1.0; 4])?;
    let half = both.region(Rect::new(0, 0, 2, 1))?;
    half.blit_filtered(&both, Filter::Nearest)?;
    for number in 0..2 {
        let reds = pixels(&both.attachment(number)?).into_iter().map(|p| p[0]);
        assert_eq!(Vec::from_iter(reds), [0, 0, 255, 255], "{number}");
    }
    Ok(())
}

#[test]
fn a_borrowed_handle_keeps_our_own_texture_alive() -> Result<()> {
    let gl = gl();
    let own = texel(&gl, [0.5; 4]);
    let borrowed = gl.scope(|host| host.texture(own.gl_name()))?;
    drop(own);
    assert_eq!(borrowed.read::<f32>()?, [0.5; 4]);
    Ok(())
}

#[test]
fn a_captured_double_must_be_aligned_whatever_its_name() -> Result<()> {
    let gl = gl();
    let vertex = "out float xfb_a; out double xfb_b;
        void main() { xfb_a = 1; xfb_b = 2; gl_Position = vec4(0); }";
    let stages = attach_all(&gl, &[(Stage::Vertex, vertex)])?;
    let program = stages.capture(&["xfb_a", "xfb_b"]).link()?;
    let (point, into) = (
        Mesh::empty(&gl, Primitive::Points, 1),
        Buffer::<u32>::zeroed(&gl, 8)?,
    );
    let drawn = target(&gl, 1, 1).draw(&program, point.capture(&into), &PLAIN.discard());
    fails(drawn, ErrorKind::Layout, &["multiples of 8"]);
    Ok(())
}
