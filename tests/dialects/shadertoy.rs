//! Shadertoy files and exports.

use glowline::effect::{Loader, Moment};
use glowline::{Context, Effect, ErrorKind, Model, Result, Source};
use serde_json::{Value, json};

use crate::kit::*;
use crate::support::{self, fails};

pub fn code(color: &str) -> String {
    format!("void mainImage(out vec4 c, in vec2 p) {{\n  c = {color};\n}}")
}

pub fn image(color: &str, inputs: Value) -> Value {
    json!({"type": "image", "name": "Image", "code": code(color), "inputs": inputs, "outputs": []})
}

pub fn open(gl: &Context, export: Value) -> Result<Effect> {
    Effect::new(gl, Source::new("toy.json", format!("{export:#}")))
}

pub fn api(passes: Value) -> Value {
    json!({"Shader": {"info": {"name": "Toy", "username": "us"}, "renderpass": passes}})
}

fn texture(channel: u32, sampler: Value) -> Value {
    json!({"id": 5, "src": "/media/a/wood.png", "ctype": "texture", "channel": channel, "sampler": sampler})
}

#[test]
fn the_uniforms_are_fed_and_alpha_is_one() {
    let gl = support::gl();
    let date = "2026-01-31T00:01:00".parse().unwrap();
    let moment = Moment::at(2.0).frame(50).fps(25.0).date(date);
    for (color, [r, g, b]) in [
        ("vec4(p, 0, 0)", [0.5, 0.5, 0.0]),
        ("iResolution.xyzz", [4.0, 2.0, 1.0]),
        (
            "vec4(iTime, iGlobalTime, iChannelTime[3], 0.5)",
            [2.0, 2.0, 2.0],
        ),
        (
            "vec4(iTimeDelta, iFrameRate, iFrame, 0)",
            [0.04, 25.0, 50.0],
        ),
        ("iDate", [2026.0, 0.0, 31.0]),
        (
            "vec4(iDate.w, iSampleRate, __VERSION__, 0)",
            [62.0, 44100.0, 300.0],
        ),
    ] {
        near(
            draw(&gl, &mut Effect::new(&gl, code(color)).unwrap(), moment)[0],
            [r, g, b, 1.0],
        );
    }
}

#[test]
fn discarded_pixels_start_black_and_then_stay() {
    let gl = support::gl();
    let mut effect = Effect::new(&gl, code("vec4(0.5); if (int(p.x) != iFrame) discard")).unwrap();
    draw(&gl, &mut effect, 0.0);
    let (gray, black) = ([0.5, 0.5, 0.5, 1.0], [0.0, 0.0, 0.0, 1.0]);
    assert_eq!(draw(&gl, &mut effect, 1.0)[..4], [gray, gray, black, black]);
}

#[test]
fn the_mouse_has_the_sites_signs() {
    let gl = support::gl();
    let mut effect = Effect::new(&gl, code("iMouse.xzww")).unwrap();
    let steps = [
        ([3.0, 1.0], false, [0.0, 0.0, 0.0]),
        ([3.0, 1.0], true, [3.0, 3.0, 1.0]),
        ([2.0, 1.0], true, [2.0, 3.0, -1.0]),
        ([1.0, 1.0], false, [2.0, -3.0, -1.0]),
    ];
    for (time, (at, held, [r, g, b])) in (0..).zip(steps) {
        near(
            draw(&gl, &mut effect, Moment::at(time.into()).pointer(at, held))[0],
            [r, g, b, 1.0],
        );
    }
}

#[test]
fn a_files_channels_are_its_inputs_and_repeat() {
    let gl = support::gl();
    let color =
        "vec4(texture(iChannel2, p / iResolution.xy + 1.0).rg, iChannelResolution[2].x, 0) * gain";
    let mut effect =
        Effect::new(&gl, format!("uniform float gain = 2.0;\n{}", code(color))).unwrap();
    assert_eq!(effect.inputs().collect::<Vec<_>>(), ["iChannel2"]);
    effect.set("iChannel2", &steps()).unwrap();
    near(draw(&gl, &mut effect, 0.0)[5], [0.4, 2.0, 8.0, 1.0]);
}

#[test]
fn a_port_may_bring_its_own_main_and_uniforms() {
    let gl = support::gl();
    let main = "void main() { mainImage(gl_FragColor, gl_FragCoord.xy); }";
    let text = format!(
        "uniform float iTime;\n{}\n{main}",
        code("vec4(iTime, iResolution.xy, 0.5)")
    );
    near(
        draw(&gl, &mut Effect::new(&gl, text).unwrap(), 3.0)[0],
        [3.0, 4.0, 2.0, 0.5],
    );
}

#[test]
fn on_a_mesh_the_picture_follows_its_uv() {
    let gl = support::gl();
    let mut effect = Loader::new()
        .mesh(Model::cube())
        .source(&gl, code("vec4(p / iResolution.xy, 1, 0)"))
        .unwrap();
    let pixels = draw_at(&gl, &mut effect, 0.0, [9, 9]).unwrap();
    near(pixels[40], [0.5, 0.5, 1.0, 1.0]);
    assert!(
        pixels[41][0] > 0.68 && pixels[0][2] == 0.0,
        "{:?}",
        pixels[41]
    );
}

/// A reads itself and B, both from the frame before. B reads this frame's A.
#[test]
fn buffers_run_in_order_in_both_forms_of_export() {
    let gl = support::gl();
    let forms = [
        ("ctype", [json!(257), json!(258), json!(260)]),
        ("type", [json!("4dXGR8"), json!("XsXGR8"), json!("XdfGR8")]),
    ];
    for (kind, [a, b, d]) in forms {
        let input = |channel, id| json!({"channel": channel, "id": id, kind: "buffer", "sampler": {"filter": "nearest"}});
        let buffer = |name, id, color, inputs| json!({"type": "buffer", "name": name, "code": code(color), "inputs": inputs, "outputs": [{"id": id}]});
        let passes = json!([
            image("vec4(AT(iChannel0).a, AT(iChannel1).a, AT(iChannel3).a + iChannelResolution[0].x, 0)", json!([input(0, &a), input(1, &b), input(3, &d)])),
            buffer("Buf B", &b, "-10.0 * AT(iChannel0)", json!([input(0, &a)])),
            buffer("Buffer A", &a, "AT(iChannel0) - AT(iChannel1) + 1.0", json!([input(0, &a), input(1, &b)])),
            {"type": "common", "code": "#define AT(channel) texelFetch(channel, ivec2(p), 0)"},
        ]);
        let export = if kind == "ctype" {
            api(passes)
        } else {
            json!([{"ver": "0.1", "renderpass": passes}])
        };
        let mut effect = open(&gl, export).unwrap();
        assert!(effect.has_feedback());
        for (time, a) in [(0.0, 1.0), (1.0, 12.0), (2.0, 133.0)] {
            near(draw(&gl, &mut effect, time)[3], [a, -10.0 * a, 4.0, 1.0]);
        }
    }
}

#[test]
fn sampler_settings_are_kept() {
    let gl = support::gl();
    for (sampler, place, [r, g]) in [
        (
            json!({"filter": "nearest", "wrap": "clamp", "vflip": "true"}),
            "0.51, 0.9",
            [0.4, 1.0],
        ),
        (
            json!({"filter": "linear", "wrap": "clamp", "vflip": "false"}),
            "0.5, 0.9",
            [0.3, 0.0],
        ),
        (
            json!({"filter": "nearest", "wrap": "clamp"}),
            "1.3, 0.1",
            [0.6, 0.0],
        ),
        (
            json!({"filter": "nearest", "wrap": "repeat"}),
            "1.3, 0.1",
            [0.2, 0.0],
        ),
        (
            json!({"filter": "mipmap", "wrap": "repeat"}),
            "p * 64.0",
            [0.3, 0.5],
        ),
        (
            json!({"filter": "nearest", "srgb": "true"}),
            "0.9, 0.1",
            [(0.655_f32 / 1.055).powf(2.4), 0.0],
        ),
    ] {
        let color = format!("texture(iChannel1, vec2({place}))");
        let mut effect = open(
            &gl,
            api(json!([image(&color, json!([texture(1, sampler)]))])),
        )
        .unwrap();
        effect.set("iChannel1", &steps()).unwrap();
        near(draw(&gl, &mut effect, 0.0)[0], [r, g, 0.0, 1.0]);
    }
}

#[test]
fn the_keyboard_has_rows_for_held_pressed_and_toggled() {
    let gl = support::gl();
    let rows = [0, 1, 2].map(|row| format!("texelFetch(iChannel0, ivec2(65, {row}), 0).x"));
    let pass = image(
        &format!("vec4({}, 0)", rows.join(", ")),
        json!([{"channel": 0, "ctype": "keyboard"}]),
    );
    let mut effect = open(&gl, api(json!([pass]))).unwrap();
    let steps = [
        (true, [1.0, 1.0, 1.0]),
        (true, [1.0, 0.0, 1.0]),
        (false, [0.0, 0.0, 1.0]),
        (true, [1.0, 1.0, 0.0]),
    ];
    for (time, (held, [r, g, b])) in (0..).zip(steps) {
        near(
            draw(&gl, &mut effect, Moment::at(time.into()).key(65, held))[0],
            [r, g, b, 1.0],
        );
    }
}

#[test]
fn missing_media_is_named_with_the_option_that_supplies_it() {
    let gl = support::gl();
    let export = api(json!([image(
        "texture(iChannel3, p / iResolution.xy)",
        json!([texture(3, json!({}))])
    )]));
    let folder = folder(&[("toy.json", &export.to_string())]);
    let mut effect = Effect::open(&gl, folder.path().join("toy.json")).unwrap();
    assert_eq!(effect.description(), "Toy, by us");
    fails(
        draw_at(&gl, &mut effect, 0.0, SIZE),
        ErrorKind::Missing,
        &["/media/a/wood.png", "--set iChannel3="],
    );

    steps().save(folder.path().join("wood.png")).unwrap();
    effect.reload().unwrap();
    near(draw(&gl, &mut effect, 0.0)[7], [0.6, 1.0, 0.0, 1.0]);
}

#[test]
fn cube_maps_volumes_and_music_have_their_own_samplers() {
    let gl = support::gl();
    let inputs = (0..)
        .zip(["cubemap", "volume", "music"])
        .map(|(n, kind)| json!({"channel": n, "ctype": kind, "src": kind}));
    let color = "vec4(texture(iChannel0, vec3(1)).r, texture(iChannel1, vec3(1)).r, \
        texture(iChannel2, vec2(0.25)).r + texture(iChannel2, vec2(0.75)).r, 0)";
    let mut effect = open(&gl, api(json!([image(color, inputs.collect())]))).unwrap();
    warns(&effect, "is silent");
    effect.set("iChannel0", &solid([51; 4])).unwrap();
    effect.set("iChannel1", &solid([102; 4])).unwrap();
    near(draw(&gl, &mut effect, 0.0)[0], [0.2, 0.4, 0.5, 1.0]);
}

#[test]
fn what_is_not_run_is_said() {
    let gl = support::gl();
    let passes = json!([image("vec4(1)", json!([])), {"type": "sound", "code": "?"}, {"type": "cubemap", "code": "?"}]);
    let effect = open(&gl, api(passes)).unwrap();
    warns(&effect, "the sound pass is not run");
    warns(&effect, "the cube pass is not run");

    let sound = "vec2 mainSound(int n, float t) { return vec2(0); }";
    fails(
        Effect::new(&gl, sound),
        ErrorKind::Unsupported,
        &["sound pass"],
    );
    fails(
        open(&gl, json!({"Error": "Shader not found"})),
        ErrorKind::Parse,
        &["Shader not found"],
    );
    fails(
        open(&gl, json!({"name": "x"})),
        ErrorKind::Parse,
        &["Shadertoy export", "`image`"],
    );
}

#[test]
fn errors_name_the_tab_and_its_line() {
    let gl = support::gl();
    assert_eq!(
        place_of_error(&gl, "toy.glsl", &code("wrong")),
        "toy.glsl:2:7"
    );
    for (common, color, place) in [
        ("\r\n\r\nfloat a = wrong;", "vec4(a)", "(Common):3:11"),
        ("\n\n", "wrong", "(Image):2:7"),
    ] {
        let export = api(json!([image(color, json!([])), {"type": "common", "code": common}]));
        assert_eq!(
            place_of_error(&gl, "toy.json", &export.to_string()),
            format!("toy.json {place}")
        );
    }
    assert_eq!(
        place_of_error(&gl, "toy.json", "{\n  \"Shader\": {\n  \"info\" {}"),
        "toy.json:3:10"
    );
}

#[test]
fn an_empty_channel_is_opaque_black_and_has_no_size() {
    let gl = support::gl();
    let color = "vec4(texture(iChannel2, p).ra, iChannelResolution[2].x, 0)";
    let mut effect = open(&gl, api(json!([image(color, json!([]))]))).unwrap();
    near(draw(&gl, &mut effect, 0.0)[0], [0.0, 1.0, 0.0, 1.0]);
}

/// Each texel adds its own direction to what it held, so after n frames a lookup gives n times that.
#[test]
fn cube_a_is_drawn_in_every_direction_and_may_read_itself() {
    let gl = support::gl();
    let input =
        json!([{"channel": 0, "ctype": "cubemap", "id": 41, "sampler": {"filter": "mipmap"}}]);
    let cube = "void mainCubemap(out vec4 c, vec2 p, vec3 from, vec3 to) {
        bool is_placed = p == gl_FragCoord.xy && p.x < 1024.0 && iResolution.xy == vec2(1024);
        c = textureLod(iChannel0, to, 0.0) + vec4(to + from, is_placed); }";
    let color = "textureLod(iChannel0, (int(p.y) == 0 ? 1.0 : -1.0) * mat3(6, 2, 3, -3, 6, 2, 2, -3, 6)[int(p.x) % 3], 0.0);
        if (p.x > 3.0) c = vec4(textureLod(iChannel0, vec3(1), 10.0).a, iChannelResolution[0].xy, 0)";
    let passes =
        json!([image(color, input.clone()), {"type": "cubemap", "code": cube, "inputs": input}]);
    let mut effect = open(&gl, api(passes)).unwrap();
    assert!(effect.has_feedback() && effect.warnings().is_empty());
    for frames in [1.0, 2.0] {
        let pixels = draw(&gl, &mut effect, f64::from(frames));
        for (x, to) in [[6.0, 2.0, 3.0], [-3.0, 6.0, 2.0], [2.0, -3.0, 6.0]]
            .into_iter()
            .enumerate()
        {
            for (row, sign) in [(0, 1.0), (4, -1.0)] {
                let [r, g, b] = to.map(|part: f32| sign * frames * part / 7.0);
                near(pixels[row + x], [r, g, b, 1.0]);
            }
        }
        near(pixels[3], [frames, 1024.0, 1024.0, 1.0]);
    }
}

#[test]
#[ignore = "needs Mesa's compiler, for its messages"]
fn a_warning_about_common_is_given_once_on_mesa() {
    // A driver gives no warnings for a text that it has in its cache.
    let fresh = std::time::UNIX_EPOCH.elapsed().unwrap().as_nanos();
    let common = json!({"type": "common", "code": format!("#extension GL_no_{fresh} : warn\n")});
    let buffer = json!({"type": "buffer", "code": code("vec4(1)")});
    let passes = json!([common, buffer, image("vec4(1)", json!([]))]);
    let effect = open(&support::gl(), api(passes)).unwrap();
    assert_eq!(effect.warnings().len(), 1, "{:?}", effect.warnings());
}

#[test]
fn a_macro_named_main_image_gets_the_uniforms_that_it_names() -> Result<()> {
    let gl = support::gl();
    let text = "#define mainImage(c, p) c = vec4(iFrame, iResolution.x, 0, 1)";
    let pass = json!({"type": "image", "code": text, "inputs": [], "outputs": []});
    let target = glowline::Framebuffer::new(&gl, [4, 2], glowline::Format::Rgba32F)?;
    open(&gl, api(json!([pass])))?.render(None, &target, Moment::at(0.0).frame(7))?;
    assert_eq!(target.read::<[f32; 4]>()?[0], [7.0, 4.0, 0.0, 1.0]);
    Ok(())
}
