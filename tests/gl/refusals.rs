//! What no sound program can mean is an error, though GL would take it.

use crate::kit::*;

#[test]
fn a_part_of_a_uniform_that_is_not_there() -> Result<()> {
    use ErrorKind::{OutOfBounds, UnknownName};
    let gl = gl();
    let declared =
        "const int N = 2; struct Light { float power, spare; vec2 at[3]; sampler2D map; };
        uniform Light lights[N], idle; uniform float gain, unused, weights[N];";
    let program = painter(&gl, declared, "lights[0].power * gain + lights[0].at[0].x");
    for (name, kind, part) in [
        ("lights[2].power", OutOfBounds, "`lights` has 2 array"),
        ("lights[2]", OutOfBounds, "`lights` has 2 array"),
        ("weights[2]", OutOfBounds, "`weights` has 2 array"),
        ("idle[0].power", OutOfBounds, "`idle` is no array"),
        ("unused[0]", OutOfBounds, "`unused` is no array"),
        (
            "lights[0].gain",
            UnknownName,
            "`Light` has no member `gain`",
        ),
        ("idle.gain", UnknownName, "no member `gain`"),
        ("lights.power", UnknownName, "`lights` has no member"),
        ("lights[N].power", UnknownName, "declares no uniform"),
        ("lights[].power", UnknownName, "declares no uniform"),
        ("lights[00].power", UnknownName, "declares no uniform"),
        (
            "lights[99999999999999999999].power",
            UnknownName,
            "declares no uniform",
        ),
    ] {
        fails(program.set(name, 1.0), kind, &[part]);
        fails(program.set_numbers(name, &[1.0]), kind, &[part]);
        fails(program.uniform::<f32>(name), kind, &[part]);
    }
    let (at, four) = ("lights[0].at", [[1.0_f32; 2]; 4]);
    fails(
        program.set("lights[0].at[3]", four[0]),
        OutOfBounds,
        &["`at` has 3"],
    );
    fails(program.set(at, four), OutOfBounds, &["room for 3", "not 4"]);
    fails(
        program.set_numbers(at, &[1.0; 8]),
        OutOfBounds,
        &["room for 3"],
    );
    let from_second = program.uniform::<[f32; 2]>("lights[0].at[1]")?;
    fails(
        from_second.set_slice(&four[..3]),
        OutOfBounds,
        &["room for 2"],
    );
    let texture = texel(&gl, [0.0; 4]);
    fails(
        program.set_texture("lights[5].map", &texture),
        OutOfBounds,
        &["2 array"],
    );

    // What is only optimised out is no error.
    program.set("lights[1].spare", 1.0)?;
    program.set("idle.at[2]", [1.0; 2])?;
    program.set("weights", [1.0; 2])?;
    program.set_texture("lights[1].map", &texture)?;
    from_second.set_slice(&four[..2])?;
    program.set(at, [[0.5; 2]; 3])?;
    assert_eq!(value(&gl, &program), [0.5; 4]);
    Ok(())
}

#[test]
fn a_block_past_the_end_of_its_array() -> Result<()> {
    let gl = gl();
    let program = painter(&gl, "layout(std140) uniform B { vec4 v; } b[2];", "b[0].v");
    let buffer = Buffer::new(&gl, &[[1.0_f32; 4]])?;
    program.set_block("B[1]", &buffer)?;
    fails(
        program.set_block("B[2]", &buffer),
        ErrorKind::OutOfBounds,
        &["`B` has 2"],
    );
    Ok(())
}

#[test]
fn a_flat_buffer_for_a_vector_and_a_packed_vertex() -> Result<()> {
    layout! { #[repr(packed)] struct Packed { flag: u8, p: [f32; 2] } }
    let gl = gl();
    let vertex = "in vec2 p; void main() { gl_Position = vec4(p, 0, 1); }";
    let program = program(&gl, vertex, "out vec4 c; void main() { c = vec4(1); }");
    let (target, empty) = (target(&gl, 2, 1), || Mesh::new(&gl, Primitive::Points));
    let draw = |mesh: Mesh| target.draw(&program, &mesh, &PLAIN);
    let flat = empty().attribute("p", &Buffer::new(&gl, &[0.5_f32; 2])?)?;
    fails(
        draw(flat),
        ErrorKind::TypeMismatch,
        &["Mesh::interleaved", "[f32; 1]"],
    );
    let packed = Buffer::new(
        &gl,
        &[Packed {
            flag: 0,
            p: [0.0; 2],
        }],
    )?;
    fails(
        draw(empty().vertices(&packed)?),
        ErrorKind::Layout,
        &["multiple of 4 bytes"],
    );
    draw(empty().attribute("p", &Buffer::new(&gl, &[[0.5_f32]])?)?)?;
    assert_eq!(picture(&target), ".#");
    Ok(())
}

#[test]
fn a_point_size_that_is_not_written_and_a_blend_of_integers() -> Result<()> {
    let gl = gl();
    let (target, white, sized) = (
        target(&gl, 1, 1),
        painter(&gl, "", "1"),
        PLAIN.program_point_size(),
    );
    let point = Mesh::empty(&gl, Primitive::Points, 1);
    for (mesh, state) in [
        (&point, sized),
        (&cover(&gl), sized.polygon_mode(PolygonMode::Point)),
    ] {
        fails(
            target.draw(&white, mesh, &state),
            ErrorKind::Missing,
            &["gl_PointSize"],
        );
    }
    // A state can be shared with draws that make no points.
    target.draw(&white, &cover(&gl), &sized)?;
    assert_eq!(picture(&target), "#");

    let counts = Framebuffer::new(&gl, [1, 1], Format::R32Ui)?;
    let one = program(&gl, COVER, "out uint n; void main() { n = 1u; }");
    let drawn = counts.draw(&one, &cover(&gl), &PLAIN.blend(Blend::ADD));
    fails(
        drawn,
        ErrorKind::TypeMismatch,
        &["cannot be blended", "R32Ui"],
    );
    Ok(())
}

#[test]
fn a_clip_distance_that_is_written_and_left_off() -> Result<()> {
    let gl = gl();
    let (target, mesh) = (target(&gl, 1, 1), cover(&gl));
    for (writes, least) in [
        ("gl_ClipDistance[0] = -1;", 1),
        ("gl_ClipDistance[0] = 1; gl_ClipDistance[1] = -1;", 2),
    ] {
        let vertex = COVER.replace("main() {", &format!("main() {{ {writes}"));
        let program = program(&gl, &vertex, "out vec4 c; void main() { c = vec4(1); }");
        for fewer in 0..least {
            target.clear([0.0; 4])?;
            match target.draw(&program, &mesh, &PLAIN.clip_distances(fewer)) {
                Ok(()) => assert_eq!(picture(&target), "#", "{writes} with {fewer}"),
                refused => fails(
                    refused,
                    ErrorKind::Unsupported,
                    &[&format!("clip_distances({least})")],
                ),
            }
        }
        target.clear([0.0; 4])?;
        target.draw(&program, &mesh, &PLAIN.clip_distances(least))?;
        assert_eq!(picture(&target), ".");
    }
    let vertex = COVER.replace("main() {", "main() { /* gl_ClipDistance[0] = -1; */");
    let program = program(&gl, &vertex, "out vec4 c; void main() { c = vec4(1); }");
    target.draw(&program, &mesh, &PLAIN)?;
    assert_eq!(picture(&target), "#");
    Ok(())
}

#[test]
fn shaders_that_store_to_their_own_vertices() -> Result<()> {
    let gl = gl();
    let vertex = "#version 430\nin uint x; layout(std430) buffer B { uint data[]; };
        void main() { data[1] = x; gl_Position = vec4(0); }";
    if let Some(program) = since(
        &gl,
        (4, 3),
        Program::new(&gl, vertex, glsl("void main() {}")),
    ) {
        let words = Buffer::new(&gl, &[0_u32; 2])?;
        program.set_block("B", &words)?;
        let mesh = Mesh::new(&gl, Primitive::Points).attribute("x", &words)?;
        let drawn = target(&gl, 1, 1).draw(&program, &mesh, &PLAIN);
        fails(
            drawn,
            ErrorKind::FeedbackLoop,
            &["own vertices", "two in turn"],
        );
    }
    Ok(())
}

#[test]
fn a_pipeline_whose_varyings_match_only_in_part() -> Result<()> {
    let gl = gl();
    let join = |place: &str| {
        let link = |stage, text: String| attach_all(&gl, &[(stage, &text)])?.separable().link();
        let vertex = format!(
            "out gl_PerVertex {{ vec4 gl_Position; }}; {place} out vec2 a; out vec2 b;
            void main() {{ a = b = vec2(0); gl_Position = vec4(0); }}"
        );
        let fragment = format!("{place} in vec2 a; out vec2 c; void main() {{ c = a; }}");
        Pipeline::new(
            &gl,
            &[
                &link(Stage::Vertex, vertex)?,
                &link(Stage::Fragment, fragment)?,
            ],
        )
    };
    fails(
        join(""),
        ErrorKind::Varying,
        &["`b` has no input", "layout(location)"],
    );
    join("layout(location = 0)").map(drop)
}

#[test]
fn attachments_of_different_sizes() -> Result<()> {
    let gl = gl();
    let (color, builder) = (Texture2D::with_mipmaps(&gl, [4, 4], Format::Rgba8)?, || {
        Framebuffer::builder(&gl)
    });
    let depth = |side| Renderbuffer::new(&gl, [4, side], Format::Depth24);
    let layers = |count| TextureArray::new(&gl, [4, 4, count], Format::Rgba8);
    for unlike in [
        builder().color(&color).color(color.level(1)),
        builder().color(&color).depth(&depth(3)?),
        builder().color(&color).depth(&depth(5)?),
        builder().color(&layers(2)?).color(&layers(3)?),
    ] {
        fails(
            unlike.build(),
            ErrorKind::Incomplete,
            &["[4, 4", "one size"],
        );
    }
    let alike = builder().color(&color).color(layers(3)?.level(0).layer(2));
    assert_eq!(alike.depth(&depth(4)?).build()?.size(), [4, 4]);
    Ok(())
}

#[test]
#[cfg(feature = "effect")]
fn an_effect_clips_by_the_distances_that_it_writes() -> Result<()> {
    let gl = gl();
    let vertex = "in vec4 position; void main() { gl_Position = position; gl_ClipDistance[0] = position.x; }";
    let loader = effect::Loader::new().stage(Stage::Vertex, glsl(vertex));
    let mut effect = loader.source(&gl, glsl("out vec4 c; void main() { c = vec4(1); }"))?;
    let target = target(&gl, 4, 1);
    effect.render(None, &target, 0.0)?;
    assert_eq!(picture(&target), "..##");
    Ok(())
}

#[test]
fn a_draw_that_passed_does_not_vouch_for_the_next() -> Result<()> {
    let gl = gl();
    let (target, plain) = (target(&gl, 1, 1), painter(&gl, "", "1"));
    let geometry = "layout(lines) in; layout(points, max_vertices = 1) out; void main() {}";
    let stages = [(Stage::Vertex, COVER), (Stage::Geometry, geometry)];
    let of_lines = attach_all(&gl, &stages)?.link()?;
    let state = PLAIN.program_point_size();
    for (program, primitive, kind, part) in [
        (
            &plain,
            Primitive::Points,
            ErrorKind::Missing,
            "gl_PointSize",
        ),
        (
            &plain,
            Primitive::Patches(3),
            ErrorKind::Invalid,
            "evaluation",
        ),
        (
            &of_lines,
            Primitive::Triangles,
            ErrorKind::Invalid,
            "takes lines",
        ),
    ] {
        target.draw(&plain, &cover(&gl), &state)?;
        let mesh = cover(&gl).with_primitive(primitive);
        fails(target.draw(program, &mesh, &state), kind, &[part]);
    }
    Ok(())
}
