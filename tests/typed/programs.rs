//! What the generated types hand to the shaders.

#![forbid(unsafe_code)]

use glam::{Mat4, Vec3, Vec4, vec3};
use glowline::typed::*;
use glowline::*;
use glowline_macros::program;

use crate::support::{fails, gl, since};

program!(pub mod lit, "glsl/lit/lit.vert", "glsl/lit/lit.frag");
program!(mod with_glam, "glsl/lit/lit.vert", "./tests/../glsl/lit/lit.frag", glam);
program!(mod moved, "glsl/lit/lit.vert", "tests/typed/shaders/moved.frag", glam);
program!(mod every, "glsl/lit/lit.vert", "tests/typed/shaders/every.frag");
program!(mod copies, "tests/typed/shaders/copies.vert", "tests/typed/shaders/copies.frag", per_instance(stretch, shade));
program!(mod sum, "tests/typed/shaders/sum.comp");
program!(
    /// All five stages of a draw.
    mod stages,
    "tests/typed/shaders/stages.vert",
    "tests/typed/shaders/stages.tesc",
    "tests/typed/shaders/stages.tese",
    geometry("tests/typed/shaders/stages.glsl"),
    "tests/typed/shaders/stages.frag",
    define("BASE", 2.5),
    search_path("tests/typed/shaders/lib"),
);

const STATE: DrawState = DrawState::new();

fn cover(gl: &Context) -> Result<Mesh> {
    let corners = [[-1.0, -1.0], [3.0, -1.0], [-1.0, 3.0]].map(|position| lit::Vertex { position });
    Mesh::new(gl, Primitive::Triangles).vertices(&Buffer::new(gl, &corners)?)
}

#[test]
fn a_draw_takes_typed_and_plain_textures_and_targets() -> Result<()> {
    let gl = gl();
    let (program, mesh) = (lit::Program::new(&gl)?, cover(&gl)?);
    let texture = TypedTexture::<Rgba32F>::with_data(&gl, [1, 1], &[[0.2, 0.4, 0.8, 1.0]])?;
    let target = TypedFramebuffer::<Rgba32F>::new(&gl, [1, 1])?;
    let mut uniforms = lit::Uniforms {
        tint: lit::Uniforms::TINT,
        albedo: &texture,
    };
    program.draw(&target, &mesh, &uniforms, &STATE)?;
    assert_eq!(target.read()?, [[0.2, 0.2, 0.2, 1.0]]);

    let plain = Texture2D::with_data(&gl, [1, 1], Format::Rgba8, &[255_u8; 4])?;
    (uniforms.tint, uniforms.albedo) = ([3.0, 2.0, 1.0], &plain);
    program.draw(&*target, mesh.range(0..3), &uniforms, &STATE)?;
    assert_eq!(target.read()?, [[3.0, 2.0, 1.0, 1.0]]);

    // The plain program is the same one, and what it is given does not outlast the next typed draw.
    program.set("Tint", [7.0_f32; 3])?;
    target.draw(&*program, &mesh, &STATE)?;
    assert_eq!(target.read()?, [[7.0, 7.0, 7.0, 1.0]]);
    program.draw(&target, &mesh, &uniforms, &STATE)?;
    assert_eq!(target.read()?, [[3.0, 2.0, 1.0, 1.0]]);

    let integers = Texture2D::new(&gl, [1, 1], Format::R32Ui)?;
    uniforms.albedo = &integers;
    fails(
        program.draw(&target, &mesh, &uniforms, &STATE),
        ErrorKind::TypeMismatch,
        &["Albedo"],
    );
    Ok(())
}

#[test]
fn vectors_can_be_glams() -> Result<()> {
    let gl = gl();
    let white = TypedTexture::<R8>::with_data(&gl, [1, 1], &[255])?;
    let target = TypedFramebuffer::<R32F>::new(&gl, [1, 1])?;
    assert_eq!(with_glam::Uniforms::TINT, vec3(1.0, 0.5, 0.25));
    let uniforms = with_glam::Uniforms {
        tint: Vec3::X * 6.0,
        albedo: &white,
    };
    with_glam::Program::new(&gl)?.draw(&target, &cover(&gl)?, &uniforms, &STATE)?;
    assert_eq!(target.read()?, [6.0]);
    Ok(())
}

#[test]
fn a_blocks_members_can_be_glams() -> Result<()> {
    let gl = gl();
    let camera = moved::Camera {
        view: Mat4::from_translation(vec3(2.0, 0.0, 0.0)),
        by_rows: [Vec4::W * 3.0, Vec4::ZERO, Vec4::ZERO, Vec4::ZERO],
        eye: vec3(0.0, 4.0, 0.0).into(),
        corners: [Vec4::ZERO, Vec4::W * 5.0],
    };
    let camera = &Buffer::new(&gl, &[camera])?;
    let target = TypedFramebuffer::<Rgba32F>::new(&gl, [1, 1])?;
    let uniforms = moved::Uniforms { camera };
    moved::Program::new(&gl)?.draw(&target, &cover(&gl)?, &uniforms, &STATE)?;
    assert_eq!(target.read()?, [[2.0, 3.0, 4.0, 5.0]]);
    Ok(())
}

#[test]
fn a_draw_is_explained_and_probed_with_its_own_arguments_and_feeds_an_effect() -> Result<()> {
    let gl = gl();
    let (program, mesh) = (lit::Program::new(&gl)?, cover(&gl)?);
    let albedo = &TypedTexture::<Rgba8>::with_data(&gl, [1, 1], &[[255; 4]])?;
    let (tint, target) = (
        [0.25, 0.5, 1.0],
        TypedFramebuffer::<Rgba32F>::new(&gl, [4, 2])?,
    );
    let uniforms = lit::Uniforms { tint, albedo };
    let probe = program.probe(&target, &mesh, &uniforms, &STATE, [1, 1])?;
    assert_eq!(probe.color(), Some([0.25, 0.5, 1.0, 1.0]));
    assert_eq!(
        program.explain(&target, &mesh, &uniforms, &STATE)?.passed(),
        8
    );
    let culled = program.explain(&target, &mesh, &uniforms, &STATE.cull(Face::Front))?;
    assert!(culled.to_string().contains("all culled"), "{culled}");

    program.draw(&target, &mesh, &uniforms, &STATE)?;
    let copy = TypedFramebuffer::<Rgba32F>::new(&gl, [4, 2])?;
    Effect::builtin(&gl, "copy")?.render(&target.texture(), &copy, 0.0)?;
    assert_eq!(copy.read()?, [[0.25, 0.5, 1.0, 1.0]; 8]);
    Ok(())
}

#[test]
fn every_kind_of_uniform_arrives() -> Result<()> {
    use every::{Camera, Fog, Lamp, Uniforms};
    let gl = gl();
    let map = |red| TypedTexture::<R32F>::with_data(&gl, [1, 1], &[red]);
    let (dark, bright) = (map(0.0)?, map(9.0)?);
    let depths = TypedTexture::<Depth32F>::with_data(&gl, [1, 1], &[0.75])?;
    let near = Camera {
        gains: [1.0, 20.0].map(Padded::new),
        ..Camera::default()
    };
    let mut far = Camera::default();
    far.turn[2][1] = 300.0;
    assert_eq!(
        Uniforms::FOG,
        Fog {
            density: 0.25,
            steps: [3, -4]
        }
    );
    let uniforms = Uniforms {
        lamps: [
            Lamp {
                place: [1.0, 2.0],
                is_on: true,
                map: &dark,
            },
            Lamp {
                place: [3.0, 4.0],
                is_on: false,
                map: &bright,
            },
        ],
        fog: Uniforms::FOG,
        mvp_matrix: Uniforms::MVP_MATRIX,
        weights: Uniforms::WEIGHTS,
        r#type: [false, true],
        self_: 77,
        exact: 0.125,
        time: 5.0,
        Time: 2.0,
        unused: 1.0,
        ids: &TypedTexture::<R8Ui>::with_data(&gl, [1, 1], &[200])?,
        depths: &depths.sampled(Sampling::NEAREST.compare(Compare::Less)),
        camera: [&Buffer::new(&gl, &[near])?, &Buffer::new(&gl, &[far])?],
    };
    let [first, second] = [(); 2].map(|()| TypedTexture::<Rgba32F>::new(&gl, [1, 1]).unwrap());
    let third = TypedTexture::<Rgba32I>::new(&gl, [1, 1])?;
    let target = Framebuffer::builder(&gl)
        .color(&first)
        .color(&second)
        .color(&third)
        .build()?;
    let target = target.typed::<(Rgba32F, Rgba32F, Rgba32I)>()?;
    every::Program::new(&gl)?.draw(&target, &cover(&gl)?, &uniforms, &STATE)?;
    assert_eq!(first.read()?, [[4.0, 9.0, 4.0, -1.75]]);
    assert_eq!(second.read()?, [[0.125, 3.25, 1.0, 320.0]]);
    assert_eq!(third.read()?, [[3, 77, 200, -4]]);
    Ok(())
}

#[test]
fn instances_have_a_type_of_their_own() -> Result<()> {
    let gl = gl();
    let corner = |corner| copies::Vertex {
        corner,
        ..Default::default()
    };
    let corners = [[0.0, -3.0], [3.0, 0.0], [0.0, 3.0]].map(corner);
    let copy = |side: f32, id| copies::Instance {
        stretch: [[side, 0.0], [0.0, 1.0]],
        shade: [0, id],
    };
    let mesh = Mesh::new(&gl, Primitive::Triangles)
        .vertices(&Buffer::new(&gl, &corners)?)?
        .per_instance(&Buffer::new(&gl, &[copy(1.0, 5), copy(-1.0, -6)])?)?;
    let target = TypedFramebuffer::<R32I>::new(&gl, [2, 1])?;
    copies::Program::new(&gl)?.draw(&target, mesh.instances(2), &copies::Uniforms {}, &STATE)?;
    assert_eq!(target.read()?, [-6, 5]);
    Ok(())
}

#[test]
fn five_stages_share_a_define_an_include_and_an_initialiser() -> Result<()> {
    let gl = gl();
    let target = TypedFramebuffer::<R32F>::new(&gl, [1, 1])?;
    let patch = Mesh::empty(&gl, Primitive::Patches(3), 3);
    // The include's other uniform is none of this program's.
    assert_eq!(
        stages::Uniforms::default(),
        stages::Uniforms {
            growth: 2.5,
            offset: 1.0
        }
    );
    stages::Program::new(&gl)?.draw(&target, &patch, &Default::default(), &STATE)?;
    assert!((target.read()?[0] - (2.5 + 1.0) * 10.0 * 2.5).abs() < 1e-3);
    Ok(())
}

#[test]
fn a_dispatch_fills_open_arrays_counters_and_images() -> Result<()> {
    let gl = gl();
    let Some(program) = since(&gl, (4, 3), sum::Program::new(&gl)) else {
        return Ok(());
    };
    let body = |x: f32| sum::Body {
        place: [x, 0.0, 1.0],
        mass: x + 1.0,
        speed: [2.0, 4.0].into(),
    };
    let bodies = sum::BodiesBuffer::new(
        &gl,
        &sum::Bodies { count: 10 },
        &[body(1.0), body(0.0), body(3.0)],
    )?;
    bodies.write(1, &[body(2.0)])?;
    fails(
        bodies.write(3, &[body(0.0)]),
        ErrorKind::OutOfBounds,
        &["3..4"],
    );
    let (sums, calls) = (Buffer::zeroed(&gl, 3)?, Buffer::zeroed(&gl, 1)?);
    let masses = TypedTexture::<R32F>::new(&gl, [3, 1])?;
    let uniforms = sum::Uniforms {
        bodies: &bodies,
        sums: &sums,
        calls: &calls,
        masses: &masses.level(0),
        step: sum::Uniforms::STEP,
    };
    program.dispatch([1, 1, 1], &uniforms)?;

    let (head, moved) = bodies.read()?;
    assert_eq!(
        (head.count, moved.len(), moved[2].place),
        (13, 3, [4.0, 2.0, 1.0])
    );
    assert_eq!(*sums.read()?[1], [9.0, 6.0, 3.0]);
    assert_eq!(calls.read()?, [sum::WORK_GROUP[0]]);
    assert_eq!(masses.read()?, [2.0, 3.0, 4.0]);
    Ok(())
}

#[test]
fn a_program_can_be_linked_step_by_step() -> Result<()> {
    let gl = gl();
    let linked = |fragment| Program::new(&gl, lit::vertex_source(), fragment);
    let program = lit::Program::from_linked(linked(lit::fragment_source())?)?;
    assert_eq!(program.uniforms().len(), 2);
    let other = lit::Program::from_linked(linked(every::fragment_source())?);
    fails(other, ErrorKind::TypeMismatch, &["lit.frag", "build again"]);
    Ok(())
}
