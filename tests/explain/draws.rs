//! Each way for a draw to show nothing is named, with real counts, and its mended twin has no fault.

use glam::camera::rh::proj::opengl::perspective;
use glam::{Mat4, Vec3};
use glowline::*;

use crate::support::{fails, gl};
use crate::{COVER, program};

const WHITE: &str = "out vec4 color; void main() { color = vec4(1); }";
const PLAIN: DrawState = DrawState::new();

fn target(gl: &Context) -> Framebuffer {
    Framebuffer::with_depth(gl, [48, 48], Format::Rgba8).unwrap()
}

fn cover(gl: &Context) -> Mesh {
    Mesh::empty(gl, Primitive::Triangles, 3)
}

fn triangle(gl: &Context) -> Mesh {
    let corners = Buffer::new(
        gl,
        &[[-0.5_f32, -0.5, 0.0], [0.5, -0.5, 0.0], [0.0, 0.5, 0.0]],
    )
    .unwrap();
    Mesh::new(gl, Primitive::Triangles)
        .attribute("p", &corners)
        .unwrap()
}

#[track_caller]
fn names(explained: Result<Explanation>, words: &str) -> Explanation {
    let explained = explained.unwrap();
    let is_named = explained
        .faults()
        .iter()
        .any(|fault| fault.message().contains(words));
    assert!(is_named, "`{words}` in:\n{explained}");
    explained
}

#[track_caller]
fn is_sound(explained: Result<Explanation>) -> Explanation {
    let explained = explained.unwrap();
    assert!(explained.faults().is_empty(), "{explained}");
    explained
}

#[test]
fn vertices_in_the_wrong_place() {
    let gl = gl();
    let explain = |position: &str| {
        let vertex = format!("in vec3 p; void main() {{ gl_Position = {position}; }}");
        target(&gl).explain(&program(&gl, &vertex, WHITE), &triangle(&gl), &PLAIN)
    };
    names(explain("vec4(p, 0)"), "3 vertices, all with w = 0");
    names(explain("vec4(p, -1)"), "behind the camera");
    names(
        explain("vec4(p + vec3(0, 0, 2), 1)"),
        "beyond the far plane",
    );
    names(explain("vec4(p + vec3(2, 0, 0), 1)"), "right of the view");
    names(explain("vec4(p.x, p.x, 0, 1)"), "too thin");
    names(explain("vec4(p / p.z, 1)"), "NaN");
    let sound = is_sound(explain("vec4(p, 1)"));
    // Its base and its height are 24 pixels.
    assert_eq!(
        (sound.vertices(), sound.primitives(), sound.fragments()),
        (3, 1, 24 * 24 / 2)
    );
    assert!(
        sound
            .to_string()
            .contains("gl_Position = (0.5, -0.5, 0.0, 1.0)"),
        "{sound}"
    );
}

#[test]
fn matrices_unset_or_out_of_order() {
    let gl = gl();
    let (lens, camera) = (
        perspective(1.0, 1.0, 0.1, 100.0),
        Mat4::from_translation(Vec3::NEG_Z * 3.0),
    );
    let explain = |product: &str, a: Option<Mat4>, b: Mat4| {
        let vertex = format!(
            "in vec3 p; uniform mat4 A, B; void main() {{ vec4 v = vec4(p, 1); gl_Position = {product}; }}"
        );
        let program = program(&gl, &vertex, WHITE);
        a.map_or(Ok(()), |a| program.set("A", a))?;
        program.set("B", b)?;
        target(&gl).explain(&program, &triangle(&gl), &PLAIN)
    };
    let turned = camera * Mat4::from_rotation_y(0.4) * Mat4::from_translation(Vec3::X * 0.1);
    for camera in [camera, turned] {
        is_sound(explain("A * B * v", Some(lens), camera));
        is_sound(explain("B * v", None, lens * camera));
        is_sound(explain(
            "v * B * A",
            Some(lens.transpose()),
            camera.transpose(),
        ));
        names(explain("A * B * v", None, camera), "`A` was never set");
        names(explain("B * A * v", Some(lens), camera), "wrong order");
        names(explain("v * A * B", Some(lens), camera), "wrong order");
        names(explain("v * B", None, lens * camera), "wrong order");
        names(explain("B * v", None, camera * lens), "wrong order");
    }
    names(
        explain("A * B * v", Some(lens), camera.inverse()),
        "behind the camera",
    );
}

#[test]
fn fragments_that_are_culled_discarded_hidden_or_clear() {
    let gl = gl();
    let (target, white, mesh) = (target(&gl), program(&gl, COVER, WHITE), cover(&gl));
    let explain = |state| target.explain(&white, &mesh, &state);
    is_sound(explain(PLAIN.cull(Face::Back)));
    names(
        explain(PLAIN.cull(Face::Front)),
        "1 triangle, all culled as anticlockwise",
    );
    let mirrored = program(&gl, &COVER.replace("uv * 2", "uv.yx * 2"), WHITE);
    names(
        target.explain(&mirrored, &mesh, &PLAIN.cull(Face::Back)),
        "culled as clockwise",
    );
    names(explain(PLAIN.scissor(Rect::new(50, 0, 4, 4))), "scissor");
    names(explain(PLAIN.color_mask([false; 4])), "masked out");
    names(
        explain(PLAIN.stencil(Stencil::new(Compare::Equal, 1))),
        "stencil",
    );
    target.clear_depth(0.25).unwrap();
    names(
        explain(PLAIN.depth_test(Compare::Less)),
        "2,304 fragments, all behind the depth buffer",
    );
    // A new target, as zink 22 loses a clear of a part of the depths that follows a draw and a flush.
    let partly_clear = self::target(&gl);
    partly_clear.clear_depth(0.25).unwrap();
    let strip = partly_clear.region(Rect::new(0, 0, 48, 10)).unwrap();
    strip.clear_depth(1.0).unwrap();
    let explained = partly_clear.explain(&white, &mesh, &PLAIN.depth_test(Compare::Less));
    assert_eq!(is_sound(explained).passed(), 480);

    let painted = |body: &str, state| {
        let fragment = format!("in vec2 uv; out vec4 color; void main() {{ {body} }}");
        target.explain(&program(&gl, COVER, &fragment), &mesh, &state)
    };
    names(
        painted("if (uv.x < 2) discard; color = vec4(1);", PLAIN),
        "all discarded",
    );
    let half = is_sound(painted("if (uv.x < 0.5) discard; color = vec4(1);", PLAIN));
    assert_eq!((half.fragments(), half.passed()), (2304, 1152));
    names(
        painted("color = vec4(uv, 0, 0);", PLAIN.blend(Blend::ALPHA)),
        "alpha is 0 everywhere",
    );
    is_sound(painted("color = vec4(0, 0, 0, 1);", PLAIN));
    is_sound(painted("color = vec4(0);", PLAIN.blend(Blend::ALPHA)));
}

#[test]
fn a_nan_or_an_infinity_is_traced_to_the_line_that_made_it() {
    let gl = gl();
    for (value, words) in [
        ("sqrt(uv.x - 0.25)", "NaN"),
        ("1 / step(0.25, uv.x)", "infinite"),
    ] {
        let fragment = format!(
            "in vec2 uv; out vec4 color;
            float twice(float x) {{ return 2 * x; }}
            void main() {{
                float harmless = uv.y > 0.5 ? 1.0 : 0.0;
                float gray = twice({value});
                color = vec4(vec3(gray + harmless), 1);
            }}"
        );
        let explained = target(&gl).explain(&program(&gl, COVER, &fragment), &cover(&gl), &PLAIN);
        let explained = names(explained, words);
        let fault = &explained.faults()[0];
        assert!(
            fault.line() == Some(6) && fault.message().contains("25.0%"),
            "{fault}"
        );
    }
}

#[test]
fn every_stage_reports_and_the_target_is_left_alone() {
    let gl = gl();
    let stages = [
        (Stage::Vertex, "in vec3 p; void main() { gl_Position = vec4(p, 1); }"),
        (Stage::TessEvaluation, "layout(quads) in; void main() { gl_Position = vec4(gl_TessCoord.xy, gl_in[0].gl_Position.zw); }"),
        (Stage::Geometry, "layout(triangles) in; layout(points, max_vertices = 2) out;
            void main() { for (int i = 0; i < 2; i++) { gl_Position = gl_in[i].gl_Position * vec4(0.5, 0.5, 1, 1); EmitVertex(); } }"),
        (Stage::Fragment, WHITE),
    ];
    let shaders = stages
        .map(|(stage, text)| Shader::new(&gl, stage, format!("#version 410\n{text}")).unwrap());
    let program = shaders
        .iter()
        .fold(Program::create(&gl).unwrap(), |all, one| all.attach(one))
        .link()
        .unwrap();
    let (target, mesh) = (
        target(&gl),
        triangle(&gl).with_primitive(Primitive::Patches(3)),
    );
    target.clear([0.2, 0.4, 0.6, 0.8]).unwrap();
    let contents = || {
        (
            target.read::<u8>().unwrap(),
            target.read_depth().unwrap(),
            target.read_stencil().unwrap(),
        )
    };
    let before = contents();
    let stencil = Stencil::new(Compare::Always, 7).on_pass(StencilOp::Replace);
    let state = PLAIN.depth_test(Compare::Less).stencil(stencil);
    let text = is_sound(target.explain(&program, mesh.instances(5), &state)).to_string();
    for words in ["15 vertices", "10 triangles", "20 points"] {
        assert!(text.contains(words), "{text}");
    }
    target.probe(&program, &mesh, &state, [24, 24]).unwrap();
    assert!(before == contents());
    let query = Query::new(&gl, QueryKind::PrimitivesGenerated).unwrap();
    fails(
        query.measure(|| target.explain(&program, &mesh, &state)),
        ErrorKind::Invalid,
        &["running"],
    );
}
