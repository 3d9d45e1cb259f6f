//! Tessellation, pipelines of separable programs, and program binaries.

use glow::HasContext;

use crate::kit::*;

const CONTROL: &str = "layout(vertices = 1) out; uniform float Level;
    void main() {
        for (int i = 0; i < 4; i++) gl_TessLevelOuter[i] = Level;
        gl_TessLevelInner[0] = gl_TessLevelInner[1] = Level;
    }";
const EVALUATION: &str =
    "layout(quads) in; void main() { gl_Position = vec4(gl_TessCoord.xy * 2 - 1, 0, 1); }";
const SOLID: &str = "out vec4 color; void main() { color = vec4(1, 0, 0, 1); }";

#[test]
fn a_quad_patch_becomes_two_triangles_for_each_cell() -> Result<()> {
    let gl = gl();
    let (target, made) = (
        target(&gl, 3, 2),
        Query::new(&gl, QueryKind::PrimitivesGenerated)?,
    );
    let mut stages = vec![
        (Stage::Vertex, "void main() {}"),
        (Stage::TessEvaluation, EVALUATION),
        (Stage::Fragment, SOLID),
    ];
    let (bare, patch) = (
        attach_all(&gl, &stages)?.link()?,
        Mesh::empty(&gl, Primitive::Patches(1), 1),
    );
    made.measure(|| {
        target.draw(
            &bare,
            &patch,
            &PLAIN.tessellation_levels([3.0; 4], [3.0; 2]),
        )
    })?;
    assert_eq!((made.result()?, picture(&target).as_str()), (18, "### ###"));
    stages.push((Stage::TessControl, CONTROL));
    let program = attach_all(&gl, &stages)?.link()?;
    program.set("Level", 5.0)?;
    made.measure(|| target.draw(&program, &patch, &PLAIN))?;
    assert_eq!(made.result()?, 50);

    fails(
        target.draw(&program, &cover(&gl), &PLAIN),
        ErrorKind::Invalid,
        &["Patches"],
    );
    fails(
        target.draw(&painter(&gl, "", "1"), &patch, &PLAIN),
        ErrorKind::Invalid,
        &["tessellation"],
    );
    for vertices in [0, gl.limits().patch_vertices() + 1] {
        let patch = patch.with_primitive(Primitive::Patches(vertices));
        fails(
            target.draw(&program, &patch, &PLAIN),
            ErrorKind::Limit,
            &["patch"],
        );
    }
    Ok(())
}

fn separable(gl: &Context, stage: Stage, text: &str) -> Program {
    attach_all(gl, &[(stage, text)])
        .unwrap()
        .separable()
        .link()
        .unwrap()
}

#[test]
fn the_programs_of_a_pipeline_keep_their_own_uniforms_textures_and_blocks() -> Result<()> {
    let gl = gl();
    let vertex = separable(
        &gl,
        Stage::Vertex,
        "out gl_PerVertex { vec4 gl_Position; }; layout(location = 2) out vec2 passed;
         uniform sampler2D Picture; layout(std140) uniform Block { vec4 v; };
         void main() {
             passed = vec2(texelFetch(Picture, ivec2(0), 0).r, v.x);
             gl_Position = vec4(vec2(gl_VertexID & 1, gl_VertexID >> 1) * 4 - 1, 0, 1);
         }",
    );
    let fragment = separable(
        &gl,
        Stage::Fragment,
        "layout(location = 2) in vec2 renamed; out vec4 color;
         uniform sampler2D Picture; layout(std140) uniform Block { vec4 v; }; uniform float Gain;
         void main() { color = vec4(renamed, texelFetch(Picture, ivec2(0), 0).r, v.x) * Gain; }",
    );
    for (program, number) in [(&vertex, 1.0), (&fragment, 3.0)] {
        program.set_texture("Picture", &texel(&gl, [number; 4]))?;
        program.set_block("Block", &Buffer::new(&gl, &[[number + 1.0; 4]])?)?;
    }
    let pipeline = Pipeline::new(&gl, &[&fragment, &vertex])?;
    pipeline.validate()?;
    for gain in [1.0, 10.0] {
        fragment.set("Gain", gain)?;
        assert_near(
            &value(&gl, &pipeline),
            &[1.0, 2.0, 3.0, 4.0].map(|n| n * gain),
            1e-4,
        );
        assert_eq!(value(&gl, &painter(&gl, "", "7")), [7.0; 4]);
    }

    let other = separable(
        &gl,
        Stage::Fragment,
        "layout(location = 2) in vec3 a; out vec3 c; void main() { c = a; }",
    );
    fails(
        Pipeline::new(&gl, &[&vertex, &other]),
        ErrorKind::Varying,
        &["vec2", "vec3"],
    );
    fails(
        Pipeline::new(&gl, &[&vertex, &fragment, &other]),
        ErrorKind::Invalid,
        &["overlap"],
    );
    fails(
        Pipeline::new(&gl, &[&fragment]),
        ErrorKind::Missing,
        &["vertex"],
    );
    fails(
        Pipeline::new(&gl, &[&painter(&gl, "", "1")]),
        ErrorKind::Invalid,
        &["separable"],
    );
    fails(
        try_value(&gl, &fragment),
        ErrorKind::Invalid,
        &["no vertex shader"],
    );
    Ok(())
}

#[test]
fn a_binary_draws_like_its_source_and_a_stale_one_is_refused() -> Result<()> {
    let (first, second) = (gl(), gl());
    let declared =
        "uniform float Gain = 2; uniform float Spare; uniform sampler2D A; uniform sampler2D B;";
    let original = painter(
        &first,
        declared,
        "texture(A, uv).r * Gain, texture(B, uv).rgb",
    );
    original.set("Gain", 5.0)?;
    original.use_program()?;
    // SAFETY: a query.
    let formats =
        unsafe { first.with_glow(|raw| raw.get_parameter_i32(glow::NUM_PROGRAM_BINARY_FORMATS))? };
    // Apple's driver has none, nor has Mesa with its disk cache off.
    if formats == 0 {
        fails(
            original.to_binary(),
            ErrorKind::Unsupported,
            &["link from source"],
        );
        return Ok(());
    }
    let binary = original.to_binary()?;
    let program = Program::from_binary(&second, &binary)?;
    program.set("Spare", 1.0)?;
    fails(program.set("Spar", 1.0), ErrorKind::UnknownName, &["Spare"]);
    program.set_texture("A", &texel(&second, [3.0; 4]))?;
    program.set_texture("B", &texel(&second, [4.0; 4]))?;
    assert_eq!(value(&second, &program), [6.0, 4.0, 4.0, 4.0]);

    for at in [0, 9, 12, binary.len() / 2, binary.len() - 1] {
        let mut damaged = binary.clone();
        damaged[at] ^= 1;
        fails(
            Program::from_binary(&second, &damaged),
            ErrorKind::StaleBinary,
            &["link from source"],
        );
        fails(
            Program::from_binary(&second, &binary[..at]),
            ErrorKind::StaleBinary,
            &[],
        );
    }
    Ok(())
}

#[test]
fn a_program_from_a_binary_still_captures_after_a_reload() -> glowline::Result<()> {
    use glowline::*;

    let gl = crate::support::gl();
    let text = "#version 410\nout float x; void main() { x = 7.0; gl_Position = vec4(0); }";
    let shader = Shader::new(&gl, Stage::Vertex, text)?;
    let linked = Program::create(&gl)?
        .attach(&shader)
        .capture(&["x"])
        .link()?;
    let binary = match linked.to_binary() {
        Err(error) if error.kind() == ErrorKind::Unsupported => return Ok(()),
        binary => binary?,
    };
    let mut program = Program::from_binary(&gl, &binary)?;
    program.reload()?;
    let (dot, captured) = (
        Mesh::empty(&gl, Primitive::Points, 1),
        Buffer::<f32>::zeroed(&gl, 1)?,
    );
    let target = Framebuffer::new(&gl, [1, 1], Format::Rgba8)?;
    target.draw(
        &program,
        dot.capture(&captured),
        &DrawState::new().discard(),
    )?;
    assert_eq!(captured.read()?, [7.0]);
    Ok(())
}
