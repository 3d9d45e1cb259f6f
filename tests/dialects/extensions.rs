//! The functions and constants of old GLSL, and of the extensions whose lines the upgrade removes.
//!
//! The pictures are linear in their coordinates, so a lookup's colour follows from where it reads.

use glowline::effect::Loader;
use glowline::{Context, Effect, ErrorKind, Picture, Stage};

use crate::kit::*;
use crate::support::{self, fails};

const HEAD: &str = "#version 120
#extension GL_EXT_gpu_shader4 : require
#extension GL_EXT_texture_array : require
#extension GL_ARB_texture_rectangle : require
#extension GL_ARB_shader_texture_lod : require
";

/// The pictures have this many texels along each axis.
const SIDE: f32 = 8.0;
/// The lookups read the centre of this texel, or of the one that is [`OFFSET`] from it.
const TEXEL: [f32; 3] = [3.0, 4.0, 2.0];
const OFFSET: [f32; 3] = [1.0, -2.0, 4.0];

/// The endings of a lookup's name that the extensions define, with or without `Proj` before them.
const ENDINGS: [&str; 7] = [
    "",
    "Lod",
    "Grad",
    "GradARB",
    "Offset",
    "LodOffset",
    "GradOffset",
];

/// An expression, and the colour that it must have.
type Case = (String, [f32; 4]);

fn color([s, t, r]: [f32; 3]) -> [f32; 4] {
    [(s + 2.0 * t + r) / 4.0, s, t, 1.0]
}

fn picture(axes: usize) -> Picture {
    let side = SIDE as u32;
    let slice = |u: f32| ((u * SIDE).floor() + 0.5) / SIDE;
    let picture = match axes {
        1 => Picture::from_fn([side, 1], |u, _| color([u, 0.0, 0.0])),
        2 => Picture::from_fn([side, side], |u, v| color([u, v, 0.0])),
        _ => Picture::from_fn([side * side, side], |u, v| {
            color([(u * SIDE).fract(), v, slice(u)])
        }),
    };
    picture.unwrap()
}

fn expected(axes: usize, has_offset: bool) -> [f32; 4] {
    color(std::array::from_fn(|axis| {
        let texel = TEXEL[axis] + f32::from(has_offset) * OFFSET[axis];
        f32::from(axis < axes) * (texel + 0.5) / SIDE
    }))
}

/// A constructor of the type `scalar`, or of a vector of it.
fn vector(scalar: &str, values: &[f32]) -> String {
    let list: Vec<_> = values.iter().map(|value| format!("{value:?}")).collect();
    let name = match (scalar, values.len()) {
        (_, 1) => scalar.into(),
        ("int", length) => format!("ivec{length}"),
        (_, length) => format!("vec{length}"),
    };
    format!("{name}({})", list.join(", "))
}

/// The arguments after the coordinates, for a lookup whose name has this ending.
fn further_arguments(ending: &str, axes: usize) -> String {
    let slope = vector("float", &[0.01; 3][..axes]);
    let arguments = [
        ("Lod", ", 0.0".into()),
        ("Grad", format!(", {slope}, {slope}")),
        ("Offset", format!(", {}", vector("int", &OFFSET[..axes]))),
    ];
    let wanted = arguments.into_iter().filter(|one| ending.contains(one.0));
    wanted.map(|(_, text)| text).collect()
}

/// Every form of `texture` or `shadow` for one kind of sampler, such as `2DRect`.
fn lookups(family: &str, kind: &str, axes: usize, stage: Stage) -> Vec<Case> {
    let (is_shadow, is_rect) = (family == "shadow", kind.ends_with("Rect"));
    let scale = if is_rect { 1.0 } else { SIDE };
    let centre = TEXEL.map(|texel| (texel + 0.5) / scale);
    // Each form has a word in its name, and a number of coordinates.
    let mut forms = vec![("", if is_shadow { 3 } else { axes }), ("Proj", 4)];
    forms.extend((!is_shadow && axes < 3).then_some(("Proj", axes + 1)));

    let mut cases = Vec::new();
    for ending in ENDINGS
        .iter()
        .filter(|one| !is_rect || !one.contains("Lod"))
    {
        let takes_bias = stage == Stage::Fragment && !is_rect && matches!(*ending, "" | "Offset");
        let biases = &["", ", -1.0"][..1 + usize::from(takes_bias)];
        let seen = expected(axes, ending.contains("Offset"));
        for (&(proj, length), bias) in forms
            .iter()
            .flat_map(|a| biases.iter().map(move |b| (a, b)))
        {
            let call = |depth: f32| {
                // A coordinate that the lookup must ignore is far outside the picture.
                let mut p = vec![9.0; length];
                p[..axes].copy_from_slice(&centre[..axes]);
                if is_shadow {
                    p[2] = depth;
                }
                if !proj.is_empty() {
                    p[length - 1] = 1.0;
                    p.iter_mut().for_each(|value| *value *= 2.0);
                }
                let (p, rest) = (vector("float", &p), further_arguments(ending, axes));
                format!("{family}{kind}{proj}{ending}(map, {p}{rest}{bias})")
            };
            if is_shadow {
                cases.push((call(seen[0] - 0.01), [1.0; 4]));
                cases.push((call(seen[0] + 0.01), [0.0, 0.0, 0.0, 1.0]));
            } else {
                cases.push((call(0.0), seen));
            }
        }
    }
    cases
}

/// An effect that shows the case numbered `which`, as one of the two stages works it out.
fn chooser(gl: &Context, head: &str, stage: Stage, cases: &[Case]) -> Effect {
    let branches = cases.iter().enumerate();
    let branches = branches.map(|(i, (text, _))| format!("if (which == {i}) return vec4({text});"));
    let branches = branches.collect::<Vec<_>>().join("\n");
    let pick =
        format!("{head}\nuniform int which;\nvec4 pick() {{\n{branches}\nreturn vec4(-1.0); }}\n");
    let effect = if stage == Stage::Vertex {
        let main = "attribute vec4 position; varying vec4 seen;
            void main() { seen = pick(); gl_Position = position; }";
        let fragment = "varying vec4 seen; void main() { gl_FragColor = seen; }";
        (Loader::new().stage(stage, pick + main)).source(gl, fragment)
    } else {
        Effect::new(gl, pick + "void main() { gl_FragColor = pick(); }")
    };
    effect.unwrap_or_else(|error| panic!("{error}"))
}

#[track_caller]
fn check(gl: &Context, head: &str, map: Option<&Picture>, stage: Stage, cases: &[Case]) {
    let mut effect = chooser(gl, head, stage, cases);
    if let Some(map) = map {
        effect.set("map", map).unwrap();
    }
    for (index, (text, expected)) in cases.iter().enumerate() {
        effect.set("which", index as i32).unwrap();
        println!("{stage:?}: {text}");
        near(draw(gl, &mut effect, 0.0)[0], *expected);
    }
}

#[track_caller]
fn check_both_stages(gl: &Context, head: &str, map: Option<&Picture>, cases: &[(&str, [f32; 4])]) {
    let cases: Vec<Case> = cases.iter().map(|&(a, b)| (a.into(), b)).collect();
    for stage in [Stage::Vertex, Stage::Fragment] {
        check(gl, head, map, stage, &cases);
    }
}

fn declaring(sampler: &str) -> String {
    format!("{HEAD}uniform {sampler} map;")
}

#[test]
fn each_lookup_reads_where_its_arguments_say() {
    let gl = support::gl();
    for (kind, axes) in [("1D", 1), ("2D", 2), ("3D", 3), ("2DRect", 2)] {
        for stage in [Stage::Vertex, Stage::Fragment] {
            let head = declaring(&format!("sampler{kind}"));
            let cases = lookups("texture", kind, axes, stage);
            check(&gl, &head, Some(&picture(axes)), stage, &cases);
        }
    }
}

#[test]
fn each_shadow_lookup_compares_with_the_red_there() {
    let gl = support::gl();
    for (kind, axes) in [("1D", 1), ("2D", 2), ("2DRect", 2)] {
        for stage in [Stage::Vertex, Stage::Fragment] {
            let head = declaring(&format!("sampler{kind}Shadow"));
            let cases = lookups("shadow", kind, axes, stage);
            check(&gl, &head, Some(&picture(axes)), stage, &cases);
        }
    }
}

#[track_caller]
fn check_texels(kind: &str, axes: usize, level: &str) {
    let (at, by) = (
        vector("int", &TEXEL[..axes]),
        vector("int", &OFFSET[..axes]),
    );
    let fetch = format!("texelFetch{kind}(map, {at}{level})");
    let moved = format!("texelFetch{kind}Offset(map, {at}{level}, {by})");
    let size = format!("textureSize{kind}(map, 0){}", ", 0".repeat(4 - axes));
    let cases = [
        (&*fetch, expected(axes, false)),
        (&moved, expected(axes, true)),
        (&size, std::array::from_fn(|i| f32::from(i < axes) * SIDE)),
    ];
    let head = declaring(&format!("sampler{kind}"));
    check_both_stages(&support::gl(), &head, Some(&picture(axes)), &cases);
}

#[test]
fn texels_are_fetched_and_counted() {
    for (kind, axes) in [("1D", 1), ("2D", 2), ("3D", 3)] {
        check_texels(kind, axes, ", 0");
    }
}

#[test]
fn a_rectangles_texels_are_fetched_and_counted() {
    check_texels("2DRect", 2, "");
}

/// The faces are 2×2, and their reds rise from 0 to 1 in the order +x, −x, +y, −y, +z, −z.
fn cube() -> Picture {
    Picture::from_fn([12, 2], |u, _| [(u * 6.0).floor() / 5.0, 0.0, 0.0, 1.0]).unwrap()
}

#[test]
fn a_cube_is_read_in_a_direction() {
    let red = |red| [red, 0.0, 0.0, 1.0];
    let cases = [
        (
            "textureCubeGrad(map, vec3(-1, 0, 0), flat3, flat3)",
            red(0.2),
        ),
        (
            "textureCubeGradARB(map, vec3(0, 2, 0), flat3, flat3)",
            red(0.4),
        ),
        ("textureCubeLod(map, vec3(0, 0, 3), 0.0)", red(0.8)),
        ("textureSizeCube(map, 0), 0, 0", [2.0, 2.0, 0.0, 0.0]),
    ];
    let head = declaring("samplerCube") + "const vec3 flat3 = vec3(0.0);";
    check_both_stages(&support::gl(), &head, Some(&cube()), &cases);
}

#[test]
fn a_shadow_cube_compares_with_the_red_in_a_direction() {
    let (lit, dark) = ([1.0; 4], [0.0, 0.0, 0.0, 1.0]);
    let cases = [
        ("shadowCube(map, vec4(0, 1, 0, 0.39))", lit),
        ("shadowCube(map, vec4(0, 1, 0, 0.41))", dark),
        (
            "shadowCubeGrad(map, vec4(0, 0, 1, 0.79), vec3(0), vec3(0))",
            lit,
        ),
        (
            "shadowCubeGrad(map, vec4(0, 0, 1, 0.81), vec3(0), vec3(0))",
            dark,
        ),
    ];
    let head = declaring("samplerCubeShadow");
    check_both_stages(&support::gl(), &head, Some(&cube()), &cases);
}

#[test]
fn the_lookups_of_es_extensions_read_where_their_arguments_say() {
    let gl = support::gl();
    let head = |extension: &str, sampler: &str| {
        format!(
            "#version 100\n#extension GL_{extension} : require
            precision highp float; uniform highp {sampler} map; const vec2 d = vec2(0.01);"
        )
    };
    let seen = color([0.25, 0.75, 0.0]);
    let levels = [
        ("texture2DLodEXT(map, vec2(0.25, 0.75), 0.0)", seen),
        ("texture2DProjLodEXT(map, vec3(1, 3, 4), 0.0)", seen),
        ("texture2DGradEXT(map, vec2(0.25, 0.75), d, d)", seen),
        ("texture2DProjGradEXT(map, vec4(1, 3, 9, 4), d, d)", seen),
    ];
    let shadows = [
        ("shadow2DEXT(map, vec3(0.25, 0.75, 0.42))", [1.0; 4]),
        ("shadow2DProjEXT(map, vec4(1.0, 3.0, 1.8, 4.0))", [0.0; 4]),
    ];
    let outside = [("texture2DProj(map, vec3(1, 3, 4))", seen)];
    let volume = [(
        "texture3DProj(map, vec4(1, 3, 2, 4))",
        color([0.25, 0.75, 0.5]),
    )];
    for (extension, sampler, axes, cases) in [
        ("EXT_shader_texture_lod", "sampler2D", 2, &levels[..]),
        ("EXT_shadow_samplers", "sampler2DShadow", 2, &shadows),
        ("OES_EGL_image_external", "samplerExternalOES", 2, &outside),
        ("OES_texture_3D", "sampler3D", 3, &volume),
    ] {
        check_both_stages(&gl, &head(extension, sampler), Some(&picture(axes)), cases);
    }
}

/// A Shadertoy channel has mipmaps. Stripes one texel wide are grey from level 1 on.
#[test]
fn levels_and_derivatives_choose_the_mipmap() {
    let gl = support::gl();
    let stripes = Picture::from_fn([8, 8], |u, _| [(u * 8.0).floor() % 2.0, 0.0, 0.0, 1.0]);
    let stripes = stripes.unwrap();
    for (call, red) in [
        ("texture2DGrad(iChannel0, p, d / 16.0, d / 16.0)", 1.0),
        ("texture2DGrad(iChannel0, p, d, d)", 0.5),
        ("texture2DProjGrad(iChannel0, vec3(p, 1), d, d)", 0.5),
        ("texture2DLodOffset(iChannel0, p, 0.0, ivec2(1, 0))", 0.0),
        ("texture2DLodOffset(iChannel0, p, 2.0, ivec2(1, 0))", 0.5),
        ("texture2DGradOffset(iChannel0, p, d, d, ivec2(1, 0))", 0.5),
        ("texelFetch2D(iChannel0, ivec2(1), 1)", 0.5),
        ("textureSize2D(iChannel0, 2)", 2.0),
    ] {
        let text = format!(
            "void mainImage(out vec4 c, vec2 at) {{ vec2 p = vec2(1.5 / 8.0), d = vec2(0.5); c.r = float({call}); }}"
        );
        let mut effect = Effect::new(&gl, text).unwrap();
        effect.set("iChannel0", &stripes).unwrap();
        near(draw(&gl, &mut effect, 0.0)[0], [red, 0.0, 0.0, 1.0]);
    }
}

/// The calls that the extensions define for one kind of array, on a sampler called `map`.
fn array_lookups(family: &str, axes: usize) -> Vec<String> {
    let p = vector(
        "float",
        &vec![0.5; axes + 1 + usize::from(family == "shadow")],
    );
    let has_levels = family == "texture" || axes == 1;
    let mut calls = Vec::new();
    for ending in ENDINGS.iter().filter(|one| !one.ends_with("ARB")) {
        let rest = further_arguments(ending, axes);
        let call = |bias| format!("{family}{axes}DArray{ending}(map, {p}{rest}{bias})");
        calls.extend((has_levels || !ending.contains("Lod")).then(|| call("")));
        calls.extend((has_levels && matches!(*ending, "" | "Offset")).then(|| call(", 1.0")));
    }
    if family == "texture" {
        let (at, by) = (
            vector("int", &TEXEL[..=axes]),
            vector("int", &OFFSET[..axes]),
        );
        calls.push(format!("texelFetch{axes}DArray(map, {at}, 0)"));
        calls.push(format!("texelFetch{axes}DArrayOffset(map, {at}, 0, {by})"));
        calls.push(format!("vec4(textureSize{axes}DArray(map, 0).y)"));
    }
    calls
}

#[test]
fn a_sampler_with_no_picture_is_refused_only_if_it_is_read() {
    let gl = support::gl();
    let buffer = "texelFetchBuffer(map, textureSizeBuffer(map) - 1)";
    for (sampler, calls) in [
        ("sampler1DArray", array_lookups("texture", 1)),
        ("sampler2DArray", array_lookups("texture", 2)),
        ("sampler1DArrayShadow", array_lookups("shadow", 1)),
        ("sampler2DArrayShadow", array_lookups("shadow", 2)),
        ("samplerBuffer", vec![buffer.into()]),
    ] {
        let (head, sum) = (declaring(sampler), calls.join(" + "));
        let text = |color| {
            format!(
                "{head} vec4 sum() {{ return {sum}; }} void main() {{ gl_FragColor = {color}; }}"
            )
        };
        near(first_pixel(&gl, &text("vec4(0.5)")), [0.5; 4]);
        let mut reader = Effect::new(&gl, text("sum()")).unwrap();
        assert_eq!(reader.parameter("map").unwrap().type_name(), sampler);
        let target = glowline::Framebuffer::new(&gl, [1, 1], glowline::Format::Rgba8).unwrap();
        fails(
            reader.render(None, &target, 0.0),
            ErrorKind::Missing,
            &["`map`", "never set"],
        );
    }
}

#[test]
fn truncate_rounds_towards_zero() {
    let cases = [
        (
            "truncate(vec4(1.9, -1.9, 0.5, -3.0))",
            [1.0, -1.0, 0.0, -3.0],
        ),
        ("WHOLE", [2.0; 4]),
    ];
    let head = format!("{HEAD}const float WHOLE = truncate(2.5);");
    check_both_stages(&support::gl(), &head, None, &cases);
}

#[test]
fn unsigned_int_is_a_type() {
    let head = format!(
        "{HEAD}#define WORD unsigned int
        const unsigned int MASK = 6u; struct Bits {{ unsigned /* low */ int low; }};
        unsigned int halved(in unsigned int x) {{ WORD y = x >> 1u; return y; }}"
    );
    let cases = [(
        "halved(MASK), Bits(5u).low & MASK, unsigned int(2.5), 0",
        [3.0, 4.0, 2.0, 0.0],
    )];
    check_both_stages(&support::gl(), &head, None, &cases);
}

#[test]
fn a_variable_may_have_the_name_that_later_glsl_gives_a_lookup() {
    let head = declaring("sampler2D")
        + "const vec2 textureSize = vec2(8.0), textureOffset = vec2(3.5, 4.5); const int texelFetch = 3;";
    let cases = [
        (
            "texture2DOffset(map, textureOffset / textureSize, ivec2(1, -2))",
            expected(2, true),
        ),
        (
            "texelFetch2D(map, ivec2(texelFetch, 4), 0)",
            expected(2, false),
        ),
        ("textureSize2D(map, 0), textureSize", [SIDE; 4]),
    ];
    check_both_stages(&support::gl(), &head, Some(&picture(2)), &cases);
}

/// Each is at least what the specification of its version promises, and can be an array's length.
#[test]
fn the_constants_of_old_versions_are_there() {
    let gl = support::gl();
    let desktop = "MaxLights 8 MaxClipPlanes 6 MaxTextureUnits 2 MaxTextureCoords 2 \
        MaxVertexAttribs 16 MaxVertexUniformComponents 512 MaxVaryingFloats 32 MaxDrawBuffers 1 \
        MaxCombinedTextureImageUnits 2 MaxTextureImageUnits 2 MaxFragmentUniformComponents 64";
    let es = "MaxVertexUniformVectors 128 MaxVaryingVectors 8 MaxFragmentUniformVectors 16";
    let es3 = "MaxVertexOutputVectors 16 MaxFragmentInputVectors 15 MaxProgramTexelOffset 7 \
        MinProgramTexelOffset*-1 8 MaxSamples 4";
    for (version, limits) in [
        ("110", desktop),
        ("100", es),
        ("300 es\n#extension GL_OES_sample_variables : enable", es3),
    ] {
        let words: Vec<_> = limits.split_whitespace().collect();
        let [ink, declared] = match limits == es3 {
            true => ["ink", "out lowp vec4 ink;"],
            false => ["gl_FragColor", ""],
        };
        for pair in words.chunks(2) {
            let (name, least) = (pair[0], pair[1]);
            let text = format!(
                "#version {version}\nprecision highp float; {declared}
                void main() {{ float a[gl_{name} >= {least} ? 2 : -1]; a[1] = 0.5; {ink} = vec4(a[1]); }}"
            );
            near(first_pixel(&gl, &text), [0.5; 4]);
        }
    }
}

#[test]
fn the_noise_functions_and_the_depth_range_are_there() {
    let text = "#version 110
        void main() {
            vec4 sum = noise4(0.5) + vec4(noise3(vec2(0.5)), noise1(vec3(0.5))) + noise2(0.5).xyxy;
            gl_FragColor = vec4(gl_DepthRange.near, gl_DepthRange.far, gl_DepthRange.diff, length(sum) <= 6.0);
        }";
    near(first_pixel(&support::gl(), text), [0.0, 1.0, 1.0, 1.0]);
}

#[test]
fn a_shaders_only_picture_needs_no_setting_whatever_its_kind() -> glowline::Result<()> {
    let gl = crate::support::gl();
    let text = "uniform sampler1D ramp; void main() { gl_FragColor = vec4(0, 1, 0, texture1D(ramp, 0.5).a); }";
    let target = glowline::Framebuffer::new(&gl, [1, 1], glowline::Format::Rgba8)?;
    let mut effect = glowline::Effect::new(&gl, text)?;
    effect.render(None, &target, 0.0)?;
    assert_eq!(target.read::<[u8; 4]>()?, [[0, 255, 0, 255]]);
    assert!(effect.warnings()[0].message().contains("test card"));
    Ok(())
}
