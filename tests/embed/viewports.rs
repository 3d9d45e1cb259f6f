//! A host's viewport that hangs over an edge, and the viewports that a shader can pick.

use glow::*;
use glowline::{
    Compare, DrawState, Effect, ErrorKind, Format, Framebuffer, Mesh, Primitive, Program, Rect,
    Result, Shader, Stage,
};

use crate::raw::{self, App};
use crate::snapshot::{Snapshots, assert_same};
use crate::support::fails;

const SIDE: u32 = 8;
const BEFORE: [u8; 4] = [9; 4];
/// Corners of a viewport of 6x5, from inside the framebuffer to wholly outside it.
const CORNERS: [[i32; 2]; 7] = [
    [1, 2],
    [-2, 1],
    [1, -3],
    [-5, -1],
    [-2, 6],
    [-6, 0],
    [-900, -900],
];

/// Runs `work` on such a viewport, and checks that each of its pixels that shows is as wanted.
#[track_caller]
fn check(
    app: &App,
    [left, bottom]: [i32; 2],
    work: impl FnOnce(&Framebuffer) -> Result<()>,
    wanted: impl Fn(i32, i32) -> [f32; 4],
) -> Result<()> {
    let texture = raw::texture(RGBA8, [SIDE; 2], &BEFORE.repeat(64));
    raw::framebuffer(&[texture]);
    gl!(Viewport(left, bottom, 6, 5));
    app.adopted
        .scope(|host| work(&host.framebuffer(host.viewport()?)?))?;
    for (pixel, at) in raw::texels(texture, [SIDE; 2]).into_iter().zip(0..) {
        let (x, y) = (at % 8 - left, at / 8 - bottom);
        let wanted = match (0..6).contains(&x) && (0..5).contains(&y) {
            true => wanted(x, y).map(|channel| (channel * 255.0).round() as u8),
            false => BEFORE,
        };
        let is_near = (0..4).all(|i| pixel[i].abs_diff(wanted[i]) <= 1);
        assert!(
            is_near,
            "({x}, {y}) from ({left}, {bottom}) is {pixel:?}, not {wanted:?}"
        );
    }
    Ok(())
}

#[test]
fn an_effect_fills_the_whole_of_a_viewport_that_overhangs() -> Result<()> {
    let app = App::new();
    let text =
        "#version 410\nin vec2 UV; out vec4 c; void main() { c = vec4(UV, gl_FragCoord.xy / 8); }";
    let toy = "void mainImage(out vec4 c, vec2 p) { c = vec4(p / iResolution.xy, dFdx(p.x * p.x) / 16., 1); }";
    let load = |text| app.adopted.scope(|_| Effect::new(&app.adopted, text));
    let (mut plain, mut toy) = (load(text)?, load(toy)?);
    let middle = |x: i32, y: i32| [x as f32 + 0.5, y as f32 + 0.5];
    for corner in CORNERS {
        check(
            &app,
            corner,
            |target| plain.render(None, target, 0.0),
            |x, y| {
                let [x, y] = middle(x, y);
                [x / 6.0, y / 5.0, x / 8.0, y / 8.0]
            },
        )?;
        // A derivative is the difference within a pair of pixels, counted from the picture's corner.
        check(
            &app,
            corner,
            |target| toy.render(None, target, 0.0),
            |x, y| {
                let [u, v] = middle(x, y);
                [u / 6.0, v / 5.0, (x / 2 * 4 + 2) as f32 / 16.0, 1.0]
            },
        )?;
    }
    Ok(())
}

#[test]
fn draws_regions_blits_and_reads_keep_their_place_in_it() -> Result<()> {
    let app = App::new();
    let gl = &app.adopted;
    let vertex = "#version 410\nout vec2 uv;
        void main() { uv = vec2(gl_VertexID & 1, gl_VertexID >> 1) * 2; gl_Position = vec4(uv * 2 - 1, 0, 1); }";
    let fragment = "#version 410\nin vec2 uv; out vec4 c; void main() { c = vec4(uv, 0, 1); }";
    let program = gl.scope(|_| Program::new(gl, vertex, fragment))?;
    let triangle = Mesh::empty(gl, Primitive::Triangles, 3);
    let drawn = |x: i32, y: i32| match x >= 4 && y >= 3 {
        true => [1.0; 4],
        false => [(x as f32 + 0.5) / 6.0, (y as f32 + 0.5) / 5.0, 0.0, 1.0],
    };
    // The last of the corners that show something also hangs over the top, where reads are undefined.
    for corner in CORNERS.into_iter().filter(|corner| corner[1] < 4) {
        let work = |target: &Framebuffer| {
            assert_eq!(target.size(), [6, 5]);
            target.draw(&program, &triangle, &DrawState::new())?;
            target.region(Rect::new(4, 3, 2, 2))?.clear([1.0; 4])?;
            let copy = Framebuffer::new(gl, [6, 5], Format::Rgba8)?;
            copy.clear([0.5; 4])?;
            target.blit_to(&copy)?;
            let read = target.read::<[u8; 4]>()?;
            assert_eq!(read, copy.read::<[u8; 4]>()?);
            for (pixel, at) in read.into_iter().zip(0..) {
                let shows = at % 6 + corner[0] >= 0 && at / 6 + corner[1] >= 0;
                assert_eq!(pixel != [0; 4], shows);
            }
            target.clear([0.5; 4])?;
            copy.blit_to(target)
        };
        check(&app, corner, work, drawn)?;
    }
    gl.scope(|_| {
        let whole = Framebuffer::with_depth(gl, [4, 4], Format::Rgba8)?;
        let over = Rect::signed(-1, 0, 3, 3);
        fails(
            whole.region(over)?.read_depth(),
            ErrorKind::OutOfBounds,
            &["hangs over"],
        );
        let texture = whole.texture().unwrap();
        let written = texture.write_region(glowline::Region::default().rect(over), &[0_u8; 36]);
        fails(written, ErrorKind::OutOfBounds, &["not inside"]);
        let inner = whole.region(Rect::new(1, 1, 3, 3))?;
        fails(inner.region(over), ErrorKind::OutOfBounds, &["(-1, 0)"]);
        Ok(())
    })
}

#[test]
fn every_viewport_that_a_shader_picks_is_the_draws() -> Result<()> {
    let app = App::new();
    // A snapshot asks about much that the driver does not know.
    app.own.set_debug_output(false).ok();
    let snapshots = Snapshots::discover(app.adopted.version());
    for gl in [&app.adopted, &*app.own] {
        let geometry = "#version 410\nlayout(points) in; layout(triangle_strip, max_vertices = 3) out;
            uniform int Index;
            void main() { for (int i = 0; i < 3; i++) {
                gl_ViewportIndex = Index; gl_Position = vec4(vec2(i & 1, i >> 1) * 4 - 1, 0.5, 1); EmitVertex();
            } }";
        let stages = [
            (Stage::Vertex, "#version 410\nvoid main() {}"),
            (Stage::Geometry, geometry),
            (
                Stage::Fragment,
                "#version 410\nout vec4 c; void main() { c = vec4(1); }",
            ),
        ];
        let work = || {
            let mut program = Program::create(gl)?;
            for (stage, text) in stages {
                program = program.attach(&Shader::new(gl, stage, text)?);
            }
            let (program, point) = (program.link()?, Mesh::empty(gl, Primitive::Points, 1));
            let state = DrawState::new().depth_test(Compare::Less);
            for index in [1, 15, 0] {
                for (width, state, lit) in [
                    (4, state.scissor(Rect::new(1, 0, 2, 1)), 1..3),
                    (7, state, 0..7),
                    (5, state.viewport(Rect::new(3, 0, 2, 1)), 3..5),
                ] {
                    let target = Framebuffer::with_depth(gl, [width, 1], Format::R8)?;
                    program.set("Index", index)?;
                    target.draw(&program, &point, &state)?;
                    let depths = target.read_depth()?.into_iter();
                    let quarters = Vec::from_iter(depths.map(|depth| (depth * 4.0).round()));
                    let wanted = (0..width).map(|x| if lit.contains(&x) { 3.0 } else { 4.0 });
                    assert_eq!(quarters, Vec::from_iter(wanted), "viewport {index}");
                }
            }
            Ok(())
        };
        for index in 0..16_u32 {
            gl!(ViewportIndexedf(
                index,
                1.0_f32,
                index as f32,
                2.5_f32,
                9.0_f32
            ));
            gl!(DepthRangeIndexed(index, 0.1_f64, 0.2_f64));
            gl!(ScissorIndexed(index, 9, index, 1, 1));
            gl!(Enablei(SCISSOR_TEST, index | 1));
        }
        let before = snapshots.take(&[]);
        gl.scope(|_| work())?;
        assert_same(&before, &snapshots.take(&[]), "viewports");
        if gl == &*app.own {
            work()?;
        }
    }
    Ok(())
}
