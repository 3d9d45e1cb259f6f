//! Each setting of a draw, and that none carries over to the next.

use crate::kit::*;

const RED_FRAGMENT: &str = "out vec4 color; void main() { color = vec4(1, 0, 0, 1); }";

fn tinted(gl: &Context) -> Program {
    painter(gl, "uniform vec4 Tint;", "Tint")
}

#[test]
fn depth_is_tested_written_and_offset() -> Result<()> {
    let gl = gl();
    let (target, program, mesh) = (target(&gl, 1, 1), tinted(&gl), cover(&gl));
    let less = PLAIN.depth_test(Compare::Less);
    let draw = |depth: f32, color: [u8; 4], state: DrawState| {
        program.set("Depth", depth).unwrap();
        program
            .set("Tint", color.map(|c| f32::from(c) / 255.0))
            .unwrap();
        target.draw(&program, &mesh, &state).unwrap();
        (
            pixels(&target)[0],
            (target.read_depth().unwrap()[0] * 100.0).round(),
        )
    };
    assert_eq!(draw(0.0, RED, less), (RED, 50.0));
    assert_eq!(draw(0.5, GREEN, less), (RED, 50.0));
    assert_eq!(draw(0.0, GREEN, less), (RED, 50.0));
    assert_eq!(
        draw(0.0, GREEN, less.polygon_offset(0.0, -64.0)),
        (GREEN, 50.0)
    );
    assert_eq!(draw(-0.5, RED, less.depth_write(false)), (RED, 50.0));
    assert_eq!(draw(0.9, GREEN, PLAIN), (GREEN, 50.0));
    target.clear_depth(0.25)?;
    assert_eq!(
        draw(0.5, RED, PLAIN.depth_test(Compare::Greater)),
        (RED, 75.0)
    );
    let flat = Framebuffer::new(&gl, [1, 1], Format::Rgba8)?;
    fails(
        flat.draw(&program, &mesh, &less),
        ErrorKind::Missing,
        &["with_depth"],
    );
    Ok(())
}

#[test]
fn the_stencil_masks_a_later_draw() -> Result<()> {
    let gl = gl();
    let (target, program, mesh) = (target(&gl, 4, 1), painter(&gl, "", "1"), cover(&gl));
    target.clear_stencil(0x10)?;
    let mark = Stencil::new(Compare::Always, 0xF7)
        .on_pass(StencilOp::Replace)
        .masks(255, 0x0F);
    let unseen = PLAIN.color_mask([false; 4]);
    target.draw(
        &program,
        &mesh,
        &unseen.stencil(mark).scissor(Rect::new(1, 0, 2, 1)),
    )?;
    assert_eq!(
        (target.read_stencil()?, picture(&target).as_str()),
        (vec![0x10, 0x17, 0x17, 0x10], "....")
    );
    let inside = Stencil::new(Compare::Equal, 7)
        .masks(0x0F, 255)
        .on_fail(StencilOp::Increment);
    let never = Stencil::new(Compare::Never, 0);
    target.draw(
        &program,
        &mesh,
        &PLAIN.stencil_each(never, inside).clockwise(true),
    )?;
    assert_eq!(
        (target.read_stencil()?, picture(&target).as_str()),
        (vec![0x11, 0x17, 0x17, 0x11], ".##.")
    );
    target.clear([0.0; 4])?;
    assert_eq!(target.read_stencil()?, [0; 4]);
    Ok(())
}

#[test]
fn blending_follows_its_equations() -> Result<()> {
    let gl = gl();
    let (target, program) = (Framebuffer::new(&gl, [1, 1], Format::Rgba32F)?, tinted(&gl));
    program.set("Tint", [0.8, 0.4, 0.0, 0.25])?;
    let constant =
        Blend::new(Factor::Constant, Equation::ReverseSubtract, Factor::One).constant([0.5; 4]);
    for (state, wanted) in [
        (PLAIN.blend(Blend::ALPHA), [0.5, 0.7, 0.15, 0.625]),
        (PLAIN.blend(Blend::PREMULTIPLIED), [1.1, 1.0, 0.15, 0.625]),
        (
            PLAIN
                .blend(Blend::ADD)
                .color_mask([true, false, true, true]),
            [1.2, 0.8, 0.2, 0.75],
        ),
        (
            PLAIN.blend(constant.alpha(Factor::One, Equation::Max, Factor::One)),
            [0.0, 0.6, 0.2, 0.5],
        ),
        (PLAIN, [0.8, 0.4, 0.0, 0.25]),
    ] {
        target.clear([0.4, 0.8, 0.2, 0.5])?;
        target.draw(&program, &cover(&gl), &state)?;
        assert_near(&target.read()?, &wanted, 1e-6);
    }
    Ok(())
}

fn drawn(gl: &Context, program: &Program, mesh: &Mesh, state: DrawState) -> String {
    let target = target(gl, 5, 3);
    target.draw(program, mesh, &state).unwrap();
    picture(&target)
}

#[test]
fn culling_scissor_viewport_and_clip_distances_cut_the_picture() {
    let gl = gl();
    let vertex = "void main() {
        gl_Position = vec4(vec2(gl_VertexID & 1, gl_VertexID >> 1) * 4 - 1, 0, 1);
        gl_ClipDistance[0] = gl_Position.x - 0.2; gl_ClipDistance[1] = -gl_Position.y - 0.4;
    }";
    let (clipper, program, mesh) = (
        program(&gl, vertex, RED_FRAGMENT),
        painter(&gl, "", "1"),
        cover(&gl),
    );
    let (all, none) = ("##### ##### #####", "..... ..... .....");
    for (state, wanted) in [
        (PLAIN.cull(Face::Back), all),
        (PLAIN.cull(Face::Front), none),
        (PLAIN.cull(Face::Back).clockwise(true), none),
        (PLAIN.scissor(Rect::new(3, 1, 9, 1)), "..... ...## ....."),
        (PLAIN.viewport(Rect::new(1, 0, 2, 2)), "..... .##.. .##.."),
        (PLAIN.discard(), none),
        (PLAIN, all),
    ] {
        assert_eq!(drawn(&gl, &program, &mesh, state), wanted, "{state:?}");
    }
    // Zink would clip by both, so there the draw is refused.
    if !gl.renderer().contains("zink") {
        assert_eq!(
            drawn(&gl, &clipper, &mesh, PLAIN.clip_distances(1)),
            "...## ...## ...##"
        );
    }
    assert_eq!(
        drawn(&gl, &clipper, &mesh, PLAIN.clip_distances(2)),
        "..... ..... ...##"
    );
    let refused = |state: DrawState| target(&gl, 1, 1).draw(&program, &mesh, &state);
    fails(refused(PLAIN.clip_distances(99)), ErrorKind::Limit, &["99"]);
    fails(
        refused(PLAIN.viewport(Rect::new(0, 0, u32::MAX, 1))),
        ErrorKind::Limit,
        &["viewport"],
    );
    fails(
        refused(PLAIN.point_size(f32::NAN)),
        ErrorKind::Invalid,
        &["NaN"],
    );
}

#[test]
fn points_take_their_size_and_polygons_their_mode() -> Result<()> {
    let gl = gl();
    // A program for each case: zink keeps the point size that a program was first drawn with.
    let dot = || {
        program(
            &gl,
            "void main() { gl_Position = vec4(0, 0, 0, 1); gl_PointSize = 5; }",
            RED_FRAGMENT,
        )
    };
    let point = Mesh::empty(&gl, Primitive::Points, 1);
    assert_eq!(
        drawn(&gl, &dot(), &point, PLAIN.point_size(3.0)),
        ".###. .###. .###."
    );
    assert_eq!(
        drawn(&gl, &dot(), &point, PLAIN.program_point_size()),
        "##### ##### #####"
    );
    let plain = program(
        &gl,
        "void main() { gl_Position = vec4(0, 0, 0, 1); }",
        RED_FRAGMENT,
    );
    assert_eq!(drawn(&gl, &plain, &point, PLAIN), "..... ..#.. .....");

    // The corners lie on pixel centres of a 9×9 target.
    let vertex = "void main() { gl_Position = vec4(vec2(gl_VertexID & 1, gl_VertexID >> 1) * 16 - 8, 0, 9); }";
    let program = program(&gl, vertex, RED_FRAGMENT);
    for (mode, wanted) in [
        (PolygonMode::Line, [RED, CLEAR]),
        (PolygonMode::Point, [CLEAR, CLEAR]),
    ] {
        let target = target(&gl, 9, 9);
        target.draw(&program, &cover(&gl), &PLAIN.polygon_mode(mode))?;
        let pixels = pixels(&target);
        assert_eq!([pixels[4], pixels[2 * 9 + 2]], wanted, "{mode:?}");
        assert!(pixels.contains(&RED));
    }
    Ok(())
}
