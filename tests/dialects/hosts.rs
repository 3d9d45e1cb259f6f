//! The names of GLSL Sandbox, twigl, Bonzomatic, Processing and p5.js, and those that nobody feeds.

use glowline::effect::{Loader, Moment};
use glowline::{Context, Effect, Stage};

use crate::kit::*;
use crate::support;

fn shader(declarations: &str, color: &str) -> String {
    format!("{declarations}\nvoid main() {{ gl_FragColor = {color}; }}")
}

fn effect(gl: &Context, declarations: &str, color: &str) -> Effect {
    Effect::new(gl, shader(declarations, color)).unwrap()
}

#[test]
fn each_hosts_names_are_fed_until_they_are_set() {
    let gl = support::gl();
    let moment = Moment::at(2.5).frame(7).fps(4.0).pointer([1.0, 1.5], false);
    for (name, fed) in [
        ("time", &[2.5][..]),
        ("frame", &[7.0]),
        ("resolution", &[4.0, 2.0]),
        ("mouse", &[0.25, 0.75]),
        ("surfaceSize", &[2.0, 1.0]),
        ("fGlobalTime", &[2.5]),
        ("fFrameTime", &[0.25]),
        ("v2Resolution", &[4.0, 2.0]),
        ("canvasSize", &[4.0, 2.0]),
        ("texelSize", &[0.25, 0.5]),
    ] {
        let type_name = ["float", "vec2"][fed.len() - 1];
        let mut effect = effect(
            &gl,
            &format!("uniform {type_name} {name};"),
            &format!("vec4(vec2({name}), 0, 1)"),
        );
        assert!(effect.warnings().is_empty(), "{name}");
        near(
            draw(&gl, &mut effect, moment)[0],
            [fed[0], fed[fed.len() - 1], 0.0, 1.0],
        );
        effect.set(name, &[0.0; 2][..fed.len()]).unwrap();
        near(draw(&gl, &mut effect, moment)[0], [0.0, 0.0, 0.0, 1.0]);
        effect.set(name, &[9.0; 2][..fed.len()]).unwrap();
        effect.reload().unwrap();
        let mut chain = effect.then(Effect::builtin(&gl, "copy").unwrap());
        near(draw(&gl, &mut chain, moment)[0], [9.0, 9.0, 0.0, 1.0]);
    }
}

#[test]
fn a_name_with_a_default_a_range_or_another_type_is_the_shaders_own() {
    let gl = support::gl();
    let own = "uniform float time = 1.0;\nuniform float frame; // = 2\n/// @range 0 1\nuniform float fGlobalTime;\nuniform int mouse;";
    let mut effect = effect(&gl, own, "vec4(time, frame, fGlobalTime, mouse)");
    near(draw(&gl, &mut effect, 5.0)[0], [1.0, 2.0, 0.0, 0.0]);
    assert!(effect.warnings().is_empty());
}

#[test]
fn sandboxs_surface_and_pointer_start_in_the_middle() {
    let gl = support::gl();
    let mut effect = effect(
        &gl,
        "varying vec2 surfacePosition; uniform vec2 mouse;",
        "vec4(surfacePosition, mouse)",
    );
    assert_eq!(names(&effect), ["mouse"]);
    near(draw(&gl, &mut effect, 0.0)[0], [-0.75, -0.25, 0.5, 0.5]);
    near(
        draw(&gl, &mut effect, Moment::at(1.0).pointer([0.0; 2], false))[7],
        [0.75, 0.25, 0.0, 0.0],
    );
}

#[test]
fn the_frame_before_is_there_until_a_picture_is_set() {
    let gl = support::gl();
    for name in ["backbuffer", "texPreviousFrame", "ppixels"] {
        let color = format!(
            "texture2D({name}, gl_FragCoord.xy / vec2(4, 2)) + texture2D(other, vec2(0)) * gl_FragCoord.x"
        );
        let mut effect = effect(&gl, &format!("uniform sampler2D {name}, other;"), &color);
        assert!(effect.has_feedback() && effect.inputs().eq(["other"]));
        effect.set("other", &solid([255; 4])).unwrap();
        for frames in [1.0, 2.0, 3.0] {
            near(
                draw(&gl, &mut effect, f64::from(frames))[1],
                [1.5 * frames; 4],
            );
        }
        effect.set(name, &solid([51; 4])).unwrap();
        near(draw(&gl, &mut effect, 4.0)[1], [1.7; 4]);
    }
    assert!(!effect(&gl, "uniform sampler2D backbuffer;", "vec4(1)").has_feedback());
}

#[test]
fn bonzomatic_is_opaque_and_says_what_it_lacks() {
    let gl = support::gl();
    let text = "#version 410 core
        uniform vec2 v2Resolution; uniform sampler1D texFFT, texFFTSmoothed; uniform sampler2D texNoise, texTex1;
        layout(location = 0) out vec4 out_color;
        void main() { out_color = vec4(texture(texFFT, 0.1).r, texture(texNoise, gl_FragCoord.xy / v2Resolution + 1.0).rg, 0); }";
    let mut effect = Effect::new(&gl, text).unwrap();
    warns(&effect, "`texFFT` is silent");
    warns(&effect, "stand-in");
    let pixels = draw(&gl, &mut effect, 0.0);
    assert!(pixels[0][0] == 0.0 && pixels[0][1] != pixels[1][1]);
    effect.set("texNoise", &steps()).unwrap();
    effect.set("texFFT", &solid([255; 4])).unwrap();
    assert!(effect.warnings().is_empty());
    // A file is decoded from sRGB, and its green top row is at v = 0.
    let linear = ((0.6_f32 + 0.055) / 1.055).powf(2.4);
    near(draw(&gl, &mut effect, 0.0)[3], [1.0, linear, 1.0, 1.0]);
}

#[test]
fn processings_filters_and_lit_pairs_are_fed() {
    let gl = support::gl();
    let declarations =
        "uniform sampler2D texture; uniform vec2 texOffset; varying vec4 vertColor, vertTexCoord;";
    let filter = shader(
        declarations,
        "texture2D(texture, vertTexCoord.st + texOffset) * vertColor",
    );
    let vertex = "uniform mat4 transformMatrix, texMatrix; attribute vec4 position, color; attribute vec2 texCoord;
        varying vec4 vertColor, vertTexCoord;
        void main() { gl_Position = transformMatrix * position; vertColor = color; vertTexCoord = texMatrix * vec4(texCoord, 1, 1); }";
    for loader in [Loader::new(), Loader::new().stage(Stage::Vertex, vertex)] {
        let mut effect = loader.source(&gl, &filter).unwrap();
        effect.set("texture", &steps()).unwrap();
        near(
            draw_at(&gl, &mut effect, 0.0, [12, 6]).unwrap()[13],
            [0.2, 1.0, 0.0, 1.0],
        );
    }

    // The sphere's nearest point is (0, 0, 1), and the light is at (3, 4, 6).
    let vertex = "uniform mat4 modelview, transform; uniform vec4 lightPosition[8]; uniform vec3 lightNormal[8];
        attribute vec4 vertex; varying vec4 seen;
        void main() { gl_Position = transform * vertex; seen = vec4((lightPosition[0] - modelview * vertex).xyz / 10.0, lightNormal[0].z); }";
    let mut lit = Loader::new()
        .stage(Stage::Vertex, vertex)
        .source(&gl, shader("varying vec4 seen;", "seen"))
        .unwrap();
    near(
        draw_at(&gl, &mut lit, 0.0, [33, 33]).unwrap()[33 * 33 / 2],
        [0.3, 0.4, 0.5, -6.0 / 61_f32.sqrt()],
    );
}

#[test]
fn a_vertex_stage_covers_the_screen_whichever_quad_it_expects() {
    let gl = support::gl();
    for (body, is_p5) in [
        (
            "vec4 p = vec4(aPosition, 1.0); p.xy = p.xy * 2.0 - 1.0; gl_Position = p;",
            true,
        ),
        (
            "gl_Position = vec4(2. * aPosition.xy - vec2(1.), 0, 1);",
            true,
        ),
        (
            "gl_Position = vec4(aPosition, 1); gl_Position.xy *= 2.0; gl_Position.xy -= 1.0;",
            true,
        ),
        (
            "gl_Position = vec4(aPosition, 1); vec2 centred = aTexCoord * 2.0 - 1.0;",
            false,
        ),
        (
            "gl_Position = vec4(aPosition, 1); vec3 other = aPosition * 2.0 - 1.0;",
            false,
        ),
    ] {
        let vertex = format!(
            "attribute vec3 aPosition; attribute vec2 aTexCoord; varying vec2 at; void main() {{ at = aTexCoord; {body} }}"
        );
        let fragment = shader(
            "varying vec2 at; uniform sampler2D tex0;",
            "vec4(at, texture2D(tex0, at).g, 1)",
        );
        let mut effect = Loader::new()
            .stage(Stage::Vertex, vertex)
            .source(&gl, fragment)
            .unwrap();
        effect.set("tex0", &steps()).unwrap();
        near(
            draw(&gl, &mut effect, 0.0)[0],
            [0.125, 0.25, f32::from(is_p5), 1.0],
        );
    }
}

/// Each warning's advice is followed, by editing and by setting.
#[test]
fn an_unfed_time_or_size_is_said_with_advice_that_works() {
    let gl = support::gl();
    let moment = Moment::at(2.5).frame(7).fps(8.0);
    for (type_name, name, fed) in [
        ("float", "uTime", 2.5),
        ("float", "elapsed_seconds", 2.5),
        ("vec4", "_Time", 2.5),
        ("int", "frameCount", 7.0),
        ("float", "screenWidth", 4.0),
        ("int", "height", 2.0),
        ("float", "aspectRatio", 2.0),
        ("vec2", "uResolution", 4.0),
        ("ivec2", "destSize", 4.0),
        ("vec2", "u_texel", 0.25),
        ("vec2", "inputSize", 4.0),
        ("float", "millis", 2500.0),
        ("float", "deltaTime", 0.125),
    ] {
        let text = shader(
            &format!("uniform {type_name} {name};"),
            &format!("vec4({name})").replace(
                ')',
                if type_name.ends_with('2') {
                    ", 0, 0)"
                } else {
                    ")"
                },
            ),
        );
        let mut effect = Effect::new(&gl, &text).unwrap();
        warns(&effect, &format!("`{name}` looks like"));
        let help = effect.warnings()[0].help().unwrap().to_owned();
        let mended = match help.split('`').nth(1).unwrap() {
            tag if tag.starts_with("///") => format!("{tag}\n{text}"),
            other => text.replace(name, other.rsplit(' ').next().unwrap()),
        };
        let mut mended = Effect::new(&gl, mended).unwrap();
        assert_eq!(draw(&gl, &mut mended, moment)[0][0], fed, "{help}");
        let count = effect.parameter(name).unwrap().value().len();
        effect.set(name, &[1.0; 4][..count]).unwrap();
        assert!(effect.warnings().is_empty() && mended.warnings().is_empty());
    }
    let quiet =
        "uniform float lineWidth, times, uTime = 1.0, unusedTime, iTime; uniform vec3 fresnel;";
    let effect = effect(
        &gl,
        quiet,
        "vec4(fresnel, lineWidth + times + uTime + iTime)",
    );
    assert!(effect.warnings().is_empty(), "{:?}", effect.warnings());
}

#[test]
fn no_two_uniforms_are_told_to_take_one_name() {
    let gl = support::gl();
    let helps = |declarations| {
        let effect = effect(&gl, declarations, "vec4(aSize, bSize)");
        let warnings = effect.warnings().iter();
        let renames = warnings.map(|one| one.help().unwrap().contains("rename"));
        renames.collect::<Vec<_>>()
    };
    assert_eq!(helps("uniform vec2 aSize, bSize;"), [true, false]);
    assert_eq!(
        helps("uniform vec2 aSize, bSize, u_resolution;"),
        [false; 2]
    );
}

#[test]
fn what_a_sketch_would_set_is_named_until_it_is_set() {
    let gl = support::gl();
    for mark in ["#define PROCESSING_COLOR_SHADER", "uniform float time;"] {
        let own = format!("{mark}\nuniform float depth, unread, rate = 1.0;");
        let mut effect = effect(&gl, &own, "vec4(depth * rate)");
        warns(&effect, "nothing feeds or sets `depth`");
        effect.set_text("depth", "0.5").unwrap();
        assert!(effect.warnings().is_empty());
        near(draw(&gl, &mut effect, 0.0)[0], [0.5; 4]);
    }
}

#[test]
fn what_a_scene_file_sets_is_set_until_the_file_changes() {
    let gl = support::gl();
    let own = shader("uniform float time, depth;", "vec4(time, depth, 0, 1)");
    let panel = "[[panel]]\neffect = 'a.frag'\nset.depth = 0.5\n";
    let folder = folder(&[
        ("a.frag", &own),
        ("a.toml", &format!("{panel}set.time = 0.25")),
    ]);
    let path = folder.path().join("a.toml");
    let mut scene = Effect::open(&gl, &path).unwrap();
    assert!(scene.warnings().is_empty());
    near(draw(&gl, &mut scene, 0.75)[0], [0.25, 0.5, 0.0, 1.0]);
    std::fs::write(path, panel).unwrap();
    scene.reload().unwrap();
    near(draw(&gl, &mut scene, 0.75)[0], [0.75, 0.5, 0.0, 1.0]);
    let hint = scene.set("a.opacity", 1.0).unwrap_err().to_string();
    assert!(hint.contains("`a.panel.opacity`"), "{hint}");
}

#[test]
fn a_comment_or_one_name_does_not_make_a_shader_bonzomatics() {
    let gl = support::gl();
    let seen = |declared: &str| {
        let declared = format!("uniform sampler2D tex; {declared}");
        let color = "vec4(texture2D(tex, gl_FragCoord.xy / vec2(4, 2)).rgb, 0.5)";
        let mut effect = effect(&gl, &declared, color);
        effect.set("tex", &steps()).unwrap();
        draw(&gl, &mut effect, 0.0)
    };
    for other in ["// v2Resolution, fGlobalTime", "uniform vec2 v2Resolution;"] {
        assert_eq!(seen(other), seen(""), "{other}");
    }
    assert_ne!(
        seen("uniform vec2 v2Resolution; uniform float fGlobalTime;"),
        seen("")
    );

    let template = "uniform vec2 v2Resolution; uniform sampler2D texPreviousFrame, texChecker;";
    assert!(effect(&gl, template, "vec4(1)").inputs().eq(["texChecker"]));
}

#[test]
fn only_a_doubled_place_is_p5s_and_only_a_stage_pragma_is_retroarchs() {
    let gl = support::gl();
    for depth in ["aPosition.z * 2.0 - 1.0", "2.0 * aPosition.z - 1.0"] {
        let vertex = format!(
            "attribute vec3 aPosition; void main() {{ gl_Position = vec4(aPosition.xy, {depth}, 2) * vec4(1, 1, 1, 0.5); }}"
        );
        let fragment = shader("#pragma vertex vert\n// the last stage", "vec4(1)");
        let loader = Loader::new().stage(Stage::Vertex, vertex);
        let mut effect = loader.source(&gl, fragment).unwrap();
        near(draw(&gl, &mut effect, 0.0)[0], [1.0; 4]);
    }
}
