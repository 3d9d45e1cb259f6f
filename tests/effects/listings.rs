//! Plain GLSL files, written in the manner of the thesis's listings.

use glowline::effect::{Loader, Moment};
use glowline::{Effect, ErrorKind, Model, Source, Stage};

use crate::image::{Folder, Image, assert_color, render, shader_text};
use crate::support::{self, fails};

const LISTING: &str = "\
// Tints the picture more as time goes by.
#version 400
@include ../TextureUV.shader

in vec2 UV;
in vec3 VertexPosition;
out vec4 result;

uniform sampler2D Texture;
uniform float Frame, FrameToTime;
uniform vec2 SourceSize, TargetSize;
uniform vec3 MinBoundingVertex, MaxBoundingVertex;
uniform int TextureMapping, ScaleMethod;
uniform vec3 MaterialAmbient;
uniform float MaterialAlpha;

float seconds = Frame * FrameToTime;

void main() {
    vec2 place = TextureUV(UV, TextureMapping, MinBoundingVertex, MaxBoundingVertex, VertexPosition);
    place = ResizeUV(place, SourceSize, TargetSize, ScaleMethod);
    vec3 seen = texture2D(Texture, place).rgb;
    result = vec4(seen + seconds * MaterialAmbient, MaterialAlpha);
}
";

#[test]
fn a_typed_in_listing_runs() {
    let (gl, folder) = (support::gl(), Folder::new());
    let ramp = Image::from_uv([32, 32], |u, v| [u, v, 0.0, 1.0]);
    for text in [
        LISTING.to_owned(),
        LISTING
            .replace("@include", "#include")
            .replace('\n', "\r\n"),
    ] {
        let path = folder.write("shaders/My Tint.fragmentshader", text);
        let mut tint = Effect::open(&gl, &path).unwrap();
        assert_eq!((tint.name(), tint.files()), ("My Tint", &[path][..]));
        let names = tint.parameters().iter().map(|parameter| parameter.name());
        assert!(names.eq([
            "TextureMapping",
            "ScaleMethod",
            "MaterialAmbient",
            "MaterialAlpha",
            "Texture"
        ]));
        render(&gl, &mut tint, Some(&ramp), [32, 32], 0.0).assert_near(&ramp, 0.1);

        tint.set_text("MaterialAmbient", "#0000ff").unwrap();
        tint.set_text("TextureMapping", "position").unwrap();
        tint.set_text("ScaleMethod", "fill").unwrap();
        let expected = Image::from_uv([16, 8], |u, v| [u, 0.25 + v / 2.0, 0.7, 1.0]);
        render(&gl, &mut tint, Some(&ramp), [16, 8], 0.7).assert_near(&expected, 0.1);
        render(
            &gl,
            &mut tint,
            Some(&ramp),
            [16, 8],
            Moment::at(0.7).fps(25.0),
        )
        .assert_near(&expected, 0.1);
    }
}

#[test]
fn a_slip_that_stops_the_compiler_gets_its_line_and_its_cure() {
    let (gl, folder) = (support::gl(), Folder::new());
    for (right, wrong, line) in [
        (
            "Frame * FrameToTime;",
            "sin(1,5 * Frame * FrameToTime);",
            17,
        ),
        ("SourceSize, TargetSize;", "SourceSize; TargetSize;", 11),
        (
            "texture2D(Texture, place).rgb",
            "vec3(place.x, place.y, 0.0, 1.0)",
            22,
        ),
        (
            "float seconds =",
            "float weights[2] = {1.0, 2.0}; float seconds =",
            17,
        ),
    ] {
        let path = folder.write("Slip.fragmentshader", LISTING.replacen(right, wrong, 1));
        let error = Effect::open(&gl, &path).expect_err(wrong);
        let first = &error.diagnostics()[0];
        assert_eq!(
            (error.kind(), first.file(), first.line()),
            (ErrorKind::Compile, path.to_str(), Some(line)),
            "{error}"
        );
        assert!(first.help().is_some(), "{error}");
    }
}

#[test]
fn the_loader_has_search_paths_and_defines() {
    let (gl, folder) = (support::gl(), Folder::new());
    let include = folder.write("lib/half.glsl", "float halved(float x) { return x / 2.0; }");
    let loader = Loader::new()
        .search_path(folder.path("lib"))
        .define("LEVEL", 0.5);
    let mut effect = loader
        .source(
            &gl,
            shader_text("#include <half.glsl>", "vec4(halved(LEVEL))"),
        )
        .unwrap();
    assert_eq!(
        render(&gl, &mut effect, None, [1, 1], 0.0).at(0, 0),
        [0.25; 4]
    );
    assert_eq!(effect.files(), [include]);
}

#[test]
fn varyings_are_fed_by_name_at_any_location() {
    let gl = support::gl();
    let inputs = "layout(location = 5) in vec4 v_position; in Extra { vec3 normal; vec2 texcoords[2]; } extra;";
    let mut effect = Effect::new(
        &gl,
        shader_text(
            inputs,
            "vec4(v_position.xy, extra.normal.z, extra.texcoords[1].x)",
        ),
    )
    .unwrap();
    let expected = Image::from_uv([4, 4], |u, v| [2.0 * u - 1.0, 2.0 * v - 1.0, 1.0, u]);
    render(&gl, &mut effect, None, [4, 4], 0.0).assert_near(&expected, 0.01);
}

#[test]
fn a_vertex_stage_works_on_a_quad() {
    let gl = support::gl();
    let vertex = "#version 410\nin vec2 corner; in vec2 a_texcoord; out vec2 UV;
        void main() { UV = a_texcoord; gl_Position = vec4(corner / 2.0, 0.0, 1.0); }";
    let vertex = vertex.replace("in vec2 corner", "layout(location = 0) in vec2 corner");
    let mut effect = Loader::new()
        .stage(Stage::Vertex, &vertex)
        .source(&gl, shader_text("", "vec4(UV, 0, 1)"))
        .unwrap();
    let drawn = render(&gl, &mut effect, None, [4, 4], 0.0);
    assert_eq!(
        (drawn.at(0, 0), drawn.at(2, 1)),
        ([0.0; 4], [0.75, 0.25, 0.0, 1.0])
    );

    fails(
        Effect::new(&gl, Source::new("alone.vert", vertex)),
        ErrorKind::Missing,
        &["no fragment shader"],
    );
}

#[test]
fn a_mesh_is_seen_by_the_orbit_camera() {
    let gl = support::gl();
    let vertex = "#version 410\nin vec3 position, normal; out vec2 UV; out vec3 world, eye;
        uniform mat4 u_projectionMatrix, ModelView; uniform mat3 normalMatrix;
        void main() { UV = vec2(0); world = normal; eye = normalMatrix * normal;
            gl_Position = u_projectionMatrix * ModelView * vec4(position, 1); }";
    let fragment = shader_text("in vec3 world, eye;", "vec4(world, eye.z)");
    let mut cube = Loader::new()
        .stage(Stage::Vertex, vertex)
        .mesh(Model::cube())
        .source(&gl, fragment)
        .unwrap();
    assert!(cube.parameters().is_empty());
    let quarter = std::f64::consts::FRAC_PI_2;
    for (yaw, pitch, [x, y, z]) in [
        (0.0, 0.0, [0.0, 0.0, 1.0]),
        (quarter, 0.0, [1.0, 0.0, 0.0]),
        (0.0, quarter, [0.0, 1.0, 0.0]),
    ] {
        let drawn = render(
            &gl,
            &mut cube,
            None,
            [33, 21],
            Moment::at(0.0).orbit(yaw, pitch, 1.0),
        );
        assert_color(drawn.at(16, 10), [x, y, z, 1.0]);
        assert_color(drawn.at(0, 0), [0.0, 0.0, 0.0, 1.0]);
    }

    // A unit sphere seen from 3.2 away, in a view of 40°.
    let mut ball = Loader::new()
        .mesh(Model::sphere(64))
        .source(&gl, shader_text("", "vec4(1)"))
        .unwrap();
    let covered: f64 = render(&gl, &mut ball, None, [150, 100], 0.0)
        .pixels
        .iter()
        .map(|color| color[0])
        .sum();
    let radius = 50.0 * (1.0_f64 / 3.2).asin().tan() / 20_f64.to_radians().tan();
    assert!(
        (covered / (std::f64::consts::PI * radius * radius) - 1.0).abs() < 0.01,
        "{covered}"
    );
}

#[test]
fn what_an_effect_cannot_feed_is_said() {
    let gl = support::gl();
    let open = |declarations, expression| Effect::new(&gl, shader_text(declarations, expression));
    let stored = shader_text("buffer Lamps { vec4 glow[]; };", "glow[1]").replace("410", "430");
    if gl.version() >= (4, 3) {
        fails(
            Effect::new(&gl, stored),
            ErrorKind::Unsupported,
            &["`Lamps`"],
        );
    } else {
        fails(
            Effect::new(&gl, stored),
            ErrorKind::Compile,
            &["buffer Lamps"],
        );
    }
    let mut ids = open("uniform usampler2D Ids;", "texture(Ids, UV)").unwrap();
    let target = glowline::Framebuffer::new(&gl, [1, 1], glowline::Format::Rgba8).unwrap();
    fails(
        ids.render(None, &target, 0.0),
        ErrorKind::Missing,
        &["`Ids`", "a texture"],
    );
}

#[test]
fn frames_are_counted_and_timed() {
    let gl = support::gl();
    let declarations = "uniform int u_frame; uniform float u_delta; uniform vec4 u_date;";
    let mut effect = Effect::new(
        &gl,
        shader_text(declarations, "vec4(u_frame, u_delta, u_date.zw)"),
    )
    .unwrap();
    let start = Moment::at(0.0).date("2026-01-31 23:59:59".parse().unwrap());
    let at = |effect: &mut Effect, moment| render(&gl, effect, None, [1, 1], moment).at(0, 0);
    assert_eq!(at(&mut effect, start.fps(4.0)), [0.0, 0.25, 31.0, 86_399.0]);
    assert_eq!(at(&mut effect, start.time(1.5)), [1.0, 1.5, 1.0, 0.5]);
    assert_eq!(
        at(&mut effect, start.time(2.0).frame(9)),
        [9.0, 0.5, 1.0, 1.0]
    );
    effect.reset();
    assert_eq!(at(&mut effect, start)[0], 0.0);

    let target = glowline::Framebuffer::new(&gl, [1, 1], glowline::Format::Rgba8).unwrap();
    fails(
        effect.render(None, &target, f64::NAN),
        ErrorKind::Invalid,
        &["time"],
    );
    fails(
        effect.render(None, &target, start.fps(0.0)),
        ErrorKind::Invalid,
        &["frame rate"],
    );
    fails(
        "tomorrow".parse::<glowline::effect::Date>(),
        ErrorKind::Invalid,
        &["2026-01-01T10:09:35"],
    );
}
