//! No draw or dispatch depends on what came before it: each gives after every other what it gives
//! on a context of its own.

use crate::kit::*;

type Job = Box<dyn Fn() -> Result<Vec<f32>>>;

const VERTEX: &str = "in vec3 p; uniform samplerBuffer Shift;
    void main() {
        gl_Position = vec4(p + texelFetch(Shift, 0).r, 1); gl_PointSize = 3; gl_ClipDistance[0] = p.x;
    }";
const FRAGMENT: &str = "uniform sampler2D A, B; layout(std140) uniform Block { vec4 tint; }; out vec4 c[2];
    void main() { c[0] = c[1] = tint * texture(A, vec2(1.25)).r + texture(B, vec2(-1)).r + gl_FragCoord.z; }";
const COMPUTE: &str =
    "#version 430\nlayout(local_size_x = 1) in; uniform sampler2D A; buffer Out { float n; };
    layout(std140) uniform Block { vec4 tint; }; layout(r32f) uniform image2D I;
    void main() { n = tint.x + textureLod(A, vec2(1.25), 0).r + imageLoad(I, ivec2(0)).r; }";

fn jobs(gl: &Context) -> Result<Vec<Job>> {
    let test = Stencil::new(Compare::Equal, 0).on_pass(StencilOp::Increment);
    let states = [
        PLAIN,
        PLAIN
            .depth_test(Compare::Less)
            .depth_clamp()
            .polygon_offset(0.0, 9e4),
        PLAIN
            .depth_test(Compare::Less)
            .depth_write(false)
            .alpha_to_coverage(),
        PLAIN
            .blend_output(1, Some(Blend::ADD))
            .color_mask_output(0, [true, false, true, false]),
        PLAIN.blend(Blend::new(Factor::Constant, Equation::Add, Factor::One).constant([0.5; 4])),
        PLAIN.stencil(test).cull(Face::Front).clockwise(true),
        PLAIN
            .polygon_mode(PolygonMode::Point)
            .program_point_size()
            .scissor(Rect::new(0, 0, 3, 2)),
        PLAIN
            .polygon_mode(PolygonMode::Line)
            .viewport(Rect::new(1, 1, 3, 3))
            .clip_distances(1),
        PLAIN.primitive_restart(),
        PLAIN.discard(),
    ];
    let ramp = Texture2D::with_data(gl, [2, 1], Format::R32F, &[0.25_f32, 0.5])?;
    // With 256 vertices, the index 255 is one of them unless the draw restarts.
    let mut corners = vec![[0.9_f32, 0.9, 3.0]; 256];
    corners[..3].copy_from_slice(&[[-0.9, -0.9, 0.0], [0.9, -0.9, 0.5], [-0.9, 0.9, 0.0]]);
    let mesh =
        Mesh::new(gl, Primitive::TriangleStrip).attribute("p", &Buffer::new(gl, &corners)?)?;
    let mesh = mesh.indices(&Buffer::new(gl, &[0_u8, 1, 2, 255])?)?;
    let clipping = program(gl, VERTEX, FRAGMENT);
    let shared = program(
        gl,
        &VERTEX.replace("gl_ClipDistance[0] = p.x;", ""),
        FRAGMENT,
    );
    let mut jobs: Vec<Job> = Vec::new();
    for (state, n) in states.into_iter().zip(0_u8..) {
        let part = f32::from(n) / 16.0;
        let attach = |format| Renderbuffer::with_samples(gl, [4, 4], format, 4);
        let builder = Framebuffer::builder(gl)
            .color(&attach(Format::Rgba16F)?)
            .color(&attach(Format::Rgba16F)?);
        let target = builder.depth(&attach(Format::Depth24Stencil8)?).build()?;
        let program = if state == state.clip_distances(1) {
            &clipping
        } else {
            &shared
        };
        let (program, mesh, ramp) = (program.clone(), mesh.clone(), ramp.clone());
        let tint = Buffer::new(gl, &[[part - 1.0; 4]])?;
        let shift = Texture::from_buffer(&Buffer::new(gl, &[part / 8.0])?, Format::R32F)?;
        jobs.push(Box::new(move || {
            let wrap = [Wrap::Repeat, Wrap::Clamp][usize::from(n % 2)];
            program.set_texture("A", ramp.sampled(Sampling::NEAREST.wrap(wrap)))?;
            program.set_texture("B", ramp.sampled(Sampling::NEAREST.border([part; 4])))?;
            program.set_texture("Shift", &shift)?;
            program.set_block("Block", &tint)?;
            target.clear([0.25; 4])?;
            target.draw(&program, &mesh, &state)?;
            Ok([target.read()?, target.attachment(1)?.read()?].concat())
        }));
    }
    for part in [1.0_f32, 2.0] {
        let Some(program) = since(gl, (4, 3), Program::compute(gl, COMPUTE)) else {
            break;
        };
        let out = Buffer::new(gl, &[0.0_f32])?;
        program.set_texture("A", ramp.sampled(Sampling::NEAREST.border([part; 4])))?;
        program.set_block("Block", &Buffer::new(gl, &[[part * 10.0; 4]])?)?;
        program.set_image(
            "I",
            &Texture2D::with_data(gl, [1, 1], Format::R32F, &[part * 100.0])?,
        )?;
        program.set_block("Out", &out)?;
        jobs.push(Box::new(move || {
            out.write(0, &[0.0])?;
            program.dispatch_with([1; 3], Barriers::NONE)?;
            out.read().inspect(|sum| assert_eq!(sum, &[part * 111.0]))
        }));
    }
    Ok(jobs)
}

#[test]
fn each_draw_and_dispatch_gives_the_same_after_any_other() -> Result<()> {
    let shared = gl();
    let all = jobs(&shared)?;
    let alone: Vec<_> = (0..all.len())
        .map(|n| jobs(&gl())?[n]())
        .collect::<Result<_>>()?;
    for (n, job) in all.iter().enumerate() {
        assert!(
            !alone[..n].contains(&alone[n]),
            "{n} shows nothing of its own"
        );
        for (before, earlier) in all.iter().enumerate() {
            earlier()?;
            assert_eq!(job()?, alone[n], "{n} after {before}");
        }
    }
    Ok(())
}

#[test]
fn a_sampler_keeps_its_sampling_while_another_runs_through_many() -> Result<()> {
    let gl = gl();
    let program = painter(
        &gl,
        "uniform sampler2D A, B;",
        "texture(A, vec2(1.25)).r, texture(B, vec2(-1)).rgb",
    );
    let ramp = Texture2D::with_data(&gl, [2, 1], Format::R32F, &[3.0_f32, 4.0])?;
    program.set_texture("A", ramp.sampled(Sampling::NEAREST.wrap(Wrap::Repeat)))?;
    for border in (0..200_u8).map(|n| f32::from(n) / 256.0) {
        program.set_texture("B", ramp.sampled(Sampling::NEAREST.border([border; 4])))?;
        assert_eq!(value(&gl, &program)[..2], [3.0, border]);
    }
    Ok(())
}
