//! Probes list the values that the CPU works out, and end on the pixel that is drawn.

use glowline::effect::{Moment, Panel, Scene};
use glowline::*;

use crate::support::{fails, gl};
use crate::{COVER, program};

fn floats(gl: &Context, size: [u32; 2]) -> Framebuffer {
    Framebuffer::new(gl, size, Format::Rgba32F).unwrap()
}

fn listed(probe: &Probe) -> Vec<String> {
    Vec::from_iter(
        probe
            .steps()
            .iter()
            .map(|step| format!("{} {step}", step.location().line())),
    )
}

fn probed(gl: &Context, fragment: &str) -> Probe {
    let (program, mesh) = (
        program(gl, COVER, fragment),
        Mesh::empty(gl, Primitive::Triangles, 3),
    );
    floats(gl, [8, 8])
        .probe(&program, &mesh, &DrawState::new(), [2, 5])
        .unwrap()
}

#[test]
fn steps_come_in_order_through_calls_loops_macros_and_structs() {
    let probe = probed(
        &gl(),
        "#define BUMP(v) v += 1
        struct Hit { float depth; ivec2 cell; }; layout(location = 0) out vec4 color;
        float square(float x) { return x * x; }
        void split(out uint big) { big = 4000000001u; }
        void main() {
            vec2 p = gl_FragCoord.xy;
            float sum = 0;
            for (int i = 1; i < 3; i++)
                sum += square(p.x * i);
            Hit hit = Hit(sum, ivec2(-p));
            if (p.x > p.y) sum = -1; else BUMP(hit.depth);
            uint id; split(id);
            mat2 m = mat2(p, 1, 2); bool low = dFdy(p.y) < 0;
            color = vec4(hit.depth); color.ba = m[0];
        }",
    );
    let expected = [
        "7 p = (2.5, 5.5)",
        "8 sum = 0.0",
        "9 i = 1",
        "10 x = 2.5",
        "4 return 6.25",
        "10 sum = 6.25",
        "9 i = 2",
        "10 x = 5.0",
        "4 return 25.0",
        "10 sum = 31.25",
        "9 i = 3",
        "11 hit.depth = 31.25",
        "11 hit.cell = (-2, -5)",
        "12 hit.depth = 32.25",
        "5 big = 4000000001",
        "13 id = 4000000001",
        "14 m = (2.5, 5.5, 1.0, 2.0)",
        "14 low = false",
        "15 color = (32.25, 32.25, 32.25, 32.25)",
        "15 color.ba = (2.5, 5.5)",
    ];
    assert_eq!(listed(&probe), expected);
    assert_eq!(probe.color(), Some([32.25, 32.25, 2.5, 5.5]));
}

#[test]
fn a_long_run_lists_its_start_and_its_end_and_a_discard_ends_one() {
    let gl = gl();
    let long = probed(
        &gl,
        "out vec4 c; uniform int N = 3000; void main() { int i = 0; while (i < N) ++i; c = vec4(i); }",
    );
    assert_eq!((long.count(), long.steps().len()), (3002, 2000));
    let counted = long.steps().iter().filter(|step| step.name() == "i");
    assert!(
        counted
            .into_iter()
            .all(|step| step.value() == [f64::from(step.number() - 1)])
    );
    assert!(long.to_string().contains("1,002 steps left out"));

    let dropped = probed(
        &gl,
        "out vec4 c; void main() { float a = 1;\nif (a > 0) discard; else a = 2;\nc = vec4(a); }",
    );
    assert_eq!(
        (listed(&dropped), dropped.color()),
        (vec!["2 a = 1.0".into(), "3 discard".into()], None)
    );
}

#[test]
fn a_draw_is_probed_with_its_own_values_in_its_own_region_at_its_front() {
    let gl = gl();
    let vertex = "flat out int layer; void main() { layer = gl_InstanceID;
        gl_Position = vec4(vec2(gl_VertexID & 1, gl_VertexID >> 1) * 4 - 1, abs(layer - 1) * 0.5, 1); }";
    let fragment = "flat in int layer; uniform float Gain; uniform sampler2D Map; layout(std140) uniform B { vec4 given; };
        out vec4 c; void main() { c = vec4(layer, gl_FragCoord.x, Gain * texture(Map, vec2(0.5)).r, given.w); }";
    let program = program(&gl, vertex, fragment);
    program.set("Gain", 3.0).unwrap();
    program
        .set_texture(
            "Map",
            &Texture2D::with_data(&gl, [1, 1], Format::R32F, &[7.0_f32]).unwrap(),
        )
        .unwrap();
    program
        .set_block("B", &Buffer::new(&gl, &[[9.0_f32; 4]]).unwrap())
        .unwrap();
    let whole = Framebuffer::with_depth(&gl, [16, 16], Format::Rgba8).unwrap();
    let (target, mesh) = (
        whole.region(Rect::new(10, 2, 4, 4)).unwrap(),
        Mesh::empty(&gl, Primitive::Triangles, 3),
    );
    let probe = |pixel| {
        target.probe(
            &program,
            mesh.instances(3),
            &DrawState::new().depth_test(Compare::Less),
            pixel,
        )
    };
    assert_eq!(probe([1, 1]).unwrap().color(), Some([1.0, 11.5, 21.0, 9.0]));
    fails(probe([4, 0]), ErrorKind::OutOfBounds, &["4,0", "4x4"]);
}

#[test]
fn every_built_in_ends_on_its_rendered_pixel() {
    let gl = gl();
    let (target, moment) = (
        floats(&gl, [64, 48]),
        Moment::at(0.7).date("2026-01-01T10:09:35".parse().unwrap()),
    );
    for builtin in effect::builtins() {
        let mut effect = Effect::builtin(&gl, builtin.name()).unwrap();
        effect.render(None, &target, moment).unwrap();
        let drawn = target.read::<[f32; 4]>().unwrap()[21 * 64 + 35];
        let probe = effect.probe(None, &target, moment, [35, 21]).unwrap();
        let is_near = probe
            .color()
            .unwrap()
            .iter()
            .zip(drawn)
            .all(|(a, b)| (a - b).abs() < 1.0 / 255.0);
        // `shape` averages four samples, which come from more than one triangle.
        assert!(
            is_near || builtin.name() == "shape" && probe.color().unwrap()[3] == 1.0,
            "{}: {drawn:?}\n{probe}",
            builtin.name()
        );
        assert!(
            effect
                .explain(None, &target, moment)
                .unwrap()
                .iter()
                .all(|pass| pass.faults().is_empty())
        );
    }
}

const RAMP: &str = "void mainImage(out vec4 color, vec2 place) {
    float level = place.x;
    if (place.y > 1.0) { float upper = place.x / 4.0; level = -upper; }
    color = vec4(0, 1, 0, 1); }";

#[test]
fn a_pixel_of_a_scene_is_followed_into_its_panel() {
    let gl = gl();
    let scene =
        Scene::new().panel(Panel::new(Effect::new(&gl, RAMP).unwrap()).rect([0.5, 0.0, 0.5, 1.0]));
    let mut scene = scene.build(&gl).unwrap();
    let target = floats(&gl, [8, 1]);
    assert_eq!(
        listed(&scene.probe(None, &target, 0.0, [6, 0]).unwrap())[0],
        "2 level = 2.5"
    );
    assert_eq!(scene.probe(None, &target, 0.0, [1, 0]).unwrap().count(), 0);
}

#[test]
fn a_variable_is_painted_over_the_picture_with_its_range() {
    let gl = gl();
    let (target, mut effect) = (floats(&gl, [4, 2]), Effect::new(&gl, RAMP).unwrap());
    let mut show = |name| effect.render_variable(None, &target, 0.0, name);
    let gray = |level: f32| [level, level, level, 1.0];
    assert_eq!(show("level").unwrap(), Some([-0.875, 3.5]));
    assert_eq!(show("level:2").unwrap(), Some([0.5, 3.5]));
    assert_eq!(
        target.read::<[f32; 4]>().unwrap()[..4],
        [0.0, 1.0 / 3.0, 2.0 / 3.0, 1.0].map(gray)
    );
    assert_eq!(show("upper").unwrap(), Some([0.125, 0.875]));
    let pixels = target.read::<[f32; 4]>().unwrap();
    assert_eq!((pixels[0], pixels[5]), ([0.0, 1.0, 0.0, 1.0], gray(0.375)));
    assert_eq!(show("place").unwrap(), Some([0.5, 3.5]));
    fails(
        show("levle"),
        ErrorKind::UnknownName,
        &["did you mean `level`"],
    );
    fails(
        show("level:4"),
        ErrorKind::UnknownName,
        &["line 4", "[2, 3]"],
    );
}

#[test]
fn unusual_shaders_and_targets_are_probed_and_explained() {
    let gl = gl();
    let image = |format| Texture2D::new(&gl, [4, 4], format).unwrap();
    let two = Framebuffer::builder(&gl)
        .color(&image(Format::Rgba8))
        .color(&image(Format::R32I))
        .build()
        .unwrap();
    let smooth = Framebuffer::with_samples(&gl, [4, 4], Format::Srgba8, 4).unwrap();
    let whole = Framebuffer::new(&gl, [4, 4], Format::Rgba32I).unwrap();
    for (target, fragment, color) in [
        (&two, "layout(location = 1) out int id; layout(location = 0) out vec3 c; void main() { id = 7; c = vec3(2); }", [2.0, 2.0, 2.0, 1.0]),
        (&whole, "out ivec4 c; void main() { c = ivec4(-3); }", [-3.0; 4]),
        (&smooth, "out vec4 c[1]; void main() { double d = 0.5lf; float a[2] = float[](1, d > 0 ? 2 : 3); c[0] = vec4(a[1]); }", [2.0; 4]),
        (&smooth, "out vec4 c; void f(out int i) { i = 1; }
            void main() { int i; for (f(i); i < 3; i++) switch (i) { case 2: const float k = 4; c = vec4(k); } }", [4.0; 4]),
    ] {
        let (program, mesh) = (program(&gl, COVER, fragment), Mesh::empty(&gl, Primitive::Triangles, 3));
        let probe = target.probe(&program, &mesh, &DrawState::new(), [1, 2]).unwrap();
        assert_eq!(probe.color(), Some(color), "{fragment}");
        let explained = target.explain(&program, &mesh, &DrawState::new()).unwrap();
        assert!(explained.passed() == 16 && explained.faults().is_empty(), "{explained}");
    }
}

#[test]
fn values_that_never_reach_the_colour_are_right_or_said_not_to_be() {
    let gl = gl();
    let target = floats(&gl, [4, 2]);
    let text = "#version 410
        in vec2 UV; uniform float u_time, Gain = 2.0; uniform sampler2D Map; out vec4 color;
        void main() { vec3 dead = vec3(UV.x, u_time, Gain); vec4 texel = texture(Map, UV); color = vec4(1); }";
    let mut effect = Effect::new(&gl, text).unwrap();
    effect.set("Gain", 3.0).unwrap();
    let probe = effect.probe(None, &target, 7.0, [0, 0]).unwrap();
    assert_eq!(probe.steps()[0].value(), [0.125, 7.0, 3.0]);
    assert!(
        matches!(probe.notes(), [note] if note.contains("`Map`")),
        "{probe}"
    );
    assert_eq!(
        effect.render_variable(None, &target, 9.0, "dead").unwrap(),
        Some([0.125, 9.0])
    );

    let program = program(
        &gl,
        COVER,
        "uniform ivec2 Given; out vec4 c; void main() { ivec2 dead = Given; c = vec4(1); }",
    );
    program.set("Given", [4, -5]).unwrap();
    let probe = target.probe(
        &program,
        &Mesh::empty(&gl, Primitive::Triangles, 3),
        &DrawState::new(),
        [0, 0],
    );
    assert_eq!(probe.unwrap().steps()[0].value(), [4.0, -5.0]);
}

#[test]
fn a_program_with_files_is_probed_with_the_textures_that_the_driver_dropped() -> Result<()> {
    let (gl, folder) = (gl(), tempfile::tempdir()?);
    let path = folder.path().join("dead.frag");
    let text = "#version 410
        uniform sampler2D Map; out vec4 c;
        void main() { float dead = texture(Map, vec2(0.5)).r; c = vec4(1); }";
    std::fs::write(&path, text)?;
    let vertex = "#version 410\nvoid main() { gl_Position = vec4(0, 0, 0, 1); }";
    let program = Program::new(&gl, vertex, Source::file(path)?)?;
    let map = Texture2D::with_data(&gl, [1, 1], Format::R32F, &[0.25_f32])?;
    program.set_texture("Map", &map)?;
    let dot = Mesh::empty(&gl, Primitive::Points, 1);
    let probe = floats(&gl, [1, 1]).probe(&program, &dot, &DrawState::new(), [0, 0])?;
    assert_eq!(probe.steps()[0].value(), [0.25]);
    assert!(probe.notes().is_empty(), "{probe}");
    Ok(())
}

#[test]
fn notes_name_a_uniform_that_is_still_0_and_a_fragment_that_the_depth_hides() {
    let gl = gl();
    let fragment = "uniform vec3 Light; out vec4 color; void main() { color = vec4(Light, 1); }";
    let program = program(&gl, COVER, fragment);
    let mesh = Mesh::empty(&gl, Primitive::Triangles, 3);
    let target = Framebuffer::with_depth(&gl, [8, 8], Format::Rgba8).unwrap();
    let spot = target.region(Rect::new(6, 1, 1, 1)).unwrap();
    spot.clear_depth(0.0).unwrap();
    let notes = |test, pixel| {
        let (draw, state) = (&mesh.range(0..3), DrawState::new().depth_test(test));
        let probe = target.probe(&program, draw, &state, pixel).unwrap();
        probe.notes().join("\n")
    };
    let unset = notes(Compare::Less, [2, 5]);
    assert_eq!(unset, "these uniforms are still 0: `Light`");
    program.set("Light", [1.0; 3]).unwrap();
    assert!(notes(Compare::Greater, [2, 5]).contains("fails the tests"));
    // Only the probed pixel counts.
    assert_eq!(notes(Compare::Less, [2, 5]), "");
    assert!(notes(Compare::Less, [6, 1]).contains("fails the tests"));
}
