//! Links that read each other's results, with their own scales and formats.

use std::fs;

use glowline::*;

use crate::support::{fails, gl};

const BRIGHT: &str = "c = vec4(4, 2, 1, 1);";
const TONE: &str = "c = texture(T, UV); c.rgb /= 1.0 + c.rgb;";
const ADD: &str = "c = vec4(texture(T, UV).rgb + texture(Other, UV).rgb, 1);";
const QUARTER: &str = "c = vec4(texture(T, UV).rgb / 4.0, 1);";

fn text(body: &str) -> String {
    let samplers = ["T", "Other"].map(|name| match body.contains(&format!("({name},")) {
        true => format!("uniform sampler2D {name};"),
        false => String::new(),
    });
    format!(
        "#version 410\nin vec2 UV; out vec4 c; {}\nvoid main() {{ {body} }}",
        samplers.concat()
    )
}

fn link(gl: &Context, name: &str, body: &str) -> Effect {
    Effect::new(gl, Source::new(name, text(body))).unwrap()
}

/// A pixel of an 8-bit target, on an input of (40, 80, 120).
fn pixel(gl: &Context, effect: &mut Effect) -> [u8; 3] {
    let input =
        Texture2D::with_data(gl, [8, 4], Format::Rgba8, &[[40_u8, 80, 120, 255]; 32]).unwrap();
    let target = Framebuffer::new(gl, [8, 4], Format::Rgba8).unwrap();
    effect.render(&input, &target, 0.0).unwrap();
    let [r, g, b, _] = target.read::<[u8; 4]>().unwrap()[9];
    [r, g, b]
}

fn scene(gl: &Context, toml: &str) -> (tempfile::TempDir, Result<Effect>) {
    let folder = tempfile::tempdir().unwrap();
    for (name, body) in [
        ("bright", BRIGHT),
        ("tone", TONE),
        ("add", ADD),
        ("quarter", QUARTER),
    ] {
        fs::write(folder.path().join(format!("{name}.frag")), text(body)).unwrap();
    }
    fs::write(folder.path().join("a.toml"), toml).unwrap();
    let effect = Effect::open(gl, folder.path().join("a.toml"));
    (folder, effect)
}

#[test]
fn plain_glsl_passes_its_values_on_and_the_others_clamp() -> Result<()> {
    let gl = gl();
    let half = |[r, g, b]: [u8; 3]| {
        [r, g]
            .iter()
            .all(|one| one.abs_diff(b) == 0 && (127..=128).contains(one))
    };
    // The second is not merged.
    for tone in [TONE.into(), TONE.replace("UV", "UV.yx")] {
        let toned = |first: Effect| pixel(&gl, &mut first.then(link(&gl, "tone", &tone)));
        assert_eq!(toned(link(&gl, "bright", BRIGHT))[..2], [204, 170]);
        assert!(half(toned(
            link(&gl, "bright", BRIGHT).then(Effect::builtin(&gl, "copy")?)
        )));
        for other in [
            "void mainImage(out vec4 c, vec2 p) { c = vec4(4, 2, 1, 1); }",
            "/*{\"INPUTS\": []}*/ void main() { gl_FragColor = vec4(4, 2, 1, 1); }",
            "uniform float u_time; void main() { gl_FragColor = vec4(4, 2, 1, 1) + u_time; }",
        ] {
            assert!(half(toned(Effect::new(&gl, other)?)), "{other}");
        }
        let mut clamped = link(&gl, "bright", BRIGHT);
        clamped.set_format(Format::Rgba8)?;
        assert!(half(toned(clamped)));
    }
    Ok(())
}

#[test]
fn depth_keeps_its_precision_between_links() -> Result<()> {
    let gl = gl();
    let depth = Texture2D::with_data(&gl, [1, 1], Format::Depth24, &[0.99002_f32])?;
    let magnified = link(&gl, "b", "c = vec4(1e4 * (texture(T, UV.yx).r - 0.99));");
    let mut chain = Effect::builtin(&gl, "copy")?
        .then(link(&gl, "a", "c = texture(T, UV);"))
        .then(magnified);
    let target = Framebuffer::new(&gl, [1, 1], Format::Rgba8)?;
    chain.render(&depth, &target, 0.0)?;
    assert!(target.read::<u8>()?[0].abs_diff(51) <= 1);
    Ok(())
}

#[test]
fn a_result_that_is_read_twice_is_drawn_once_and_wires_outlive_joining_and_reloading() -> Result<()>
{
    let gl = gl();
    let mut graph = link(&gl, "quarter", QUARTER)
        .then(link(&gl, "add", ADD))
        .then(link(&gl, "add", ADD));
    assert_eq!(graph.inputs().count(), 3);
    graph.set_text("add.Other", "@quarter")?;
    graph.set_text("add2.Other", "@input")?;
    assert_eq!(
        (pixel(&gl, &mut graph), graph.inputs().count()),
        ([60, 120, 180], 1)
    );
    let plan = graph.plan(None, &Framebuffer::new(&gl, [2, 2], Format::Rgba8)?, 0.0)?;
    assert_eq!(plan.matches("`quarter`").count(), 1, "{plan}");

    let mut longer = link(&gl, "quarter", QUARTER).then(graph);
    assert_eq!(pixel(&gl, &mut longer), [15, 30, 45]);
    longer.reload()?;
    assert_eq!(pixel(&gl, &mut longer), [15, 30, 45]);
    Ok(())
}

#[test]
fn a_link_is_drawn_at_its_scale() -> Result<()> {
    let gl = gl();
    let mut small = link(
        &gl,
        "small",
        "c = vec4(1.0 / dFdx(UV.x), 0, 0, 255) / 255.0;",
    );
    small.set_scale(0.25)?;
    assert_eq!(pixel(&gl, &mut small), [2, 0, 0]);
    let measure = link(
        &gl,
        "measure",
        "c = vec4(texture(T, UV).r, vec2(textureSize(T, 0)) / 255.0, 1);",
    );
    let mut chain = small.then(measure);
    assert_eq!(pixel(&gl, &mut chain), [2, 2, 1]);
    for scale in [0.0, -1.0, 8.5, f64::NAN] {
        fails(chain.set_scale(scale), ErrorKind::Invalid, &["at most 8"]);
    }
    fails(
        chain.set_format(Format::R32Ui),
        ErrorKind::Invalid,
        &["Rgba16F"],
    );
    Ok(())
}

#[test]
fn a_cycle_is_shown_and_changes_nothing() -> Result<()> {
    let gl = gl();
    let mut graph = link(&gl, "a", ADD)
        .then(link(&gl, "b", QUARTER))
        .then(link(&gl, "c", QUARTER))
        .then(link(&gl, "d", BRIGHT));
    fails(
        graph.set_text("Other", "@c"),
        ErrorKind::FeedbackLoop,
        &["`a` -> `b` -> `c` -> `a`"],
    );
    fails(
        graph.set_text("Other", "@a"),
        ErrorKind::FeedbackLoop,
        &["`a` -> `a`"],
    );
    fails(
        graph.set_text("Other", "@d"),
        ErrorKind::Invalid,
        &["put `d` first"],
    );
    fails(
        graph.set_text("Other", "@inptu"),
        ErrorKind::UnknownName,
        &["`@input`"],
    );
    assert_eq!(graph.parameter("Other")?.text(), None);
    Ok(())
}

#[test]
fn a_scene_file_holds_a_whole_graph_and_reloads_as_one() -> Result<()> {
    let gl = gl();
    let toml = "[[link]]\neffect = 'bright.frag'\nscale = 0.5\nformat = 'RGBA16F'\n\
                [[link]]\nname = 'dim'\neffect = 'quarter.frag'\nset.T = '@input'\n\
                [[link]]\neffect = 'add.frag'\nset.Other = '@bright'\n\
                [[link]]\neffect = 'tone.frag'\n";
    let (folder, effect) = scene(&gl, toml);
    let mut effect = effect?;
    let toned = |light: [f64; 3]| light.map(|one| (255.0 * one / (1.0 + one)).round() as u8);
    assert_eq!(
        pixel(&gl, &mut effect),
        toned([4.0 + 10.0 / 255.0, 2.0 + 20.0 / 255.0, 1.0 + 30.0 / 255.0])
    );
    assert_eq!(effect.inputs().count(), 1);

    effect.set_text("add.Other", "@dim")?;
    fs::write(
        folder.path().join("a.toml"),
        toml.replace("tone.frag", "copy"),
    )?;
    effect.reload()?;
    assert_eq!(pixel(&gl, &mut effect), [20, 40, 60]);
    Ok(())
}

#[test]
fn panels_read_links_and_each_other() -> Result<()> {
    let gl = gl();
    let toml = "[[link]]\neffect = 'quarter.frag'\n\
                [[panel]]\nname = 'live'\npicture = '@input'\nopacity = 0\n\
                [[panel]]\neffect = 'add.frag'\nset.Other = '@live'\n\
                [[panel.then]]\neffect = 'add.frag'\nset.Other = '@quarter'\n";
    assert_eq!(pixel(&gl, &mut scene(&gl, toml).1?), [60, 120, 180]);
    Ok(())
}

#[test]
fn a_files_mistakes_are_at_their_lines() {
    let gl = gl();
    let first = "[[link]]\neffect = 'add.frag'\n";
    for (rest, kind, words) in [
        (
            "set.Other = '@tone'\n[[link]]\neffect = 'tone.frag'",
            ErrorKind::FeedbackLoop,
            "`add` -> `tone` -> `add`",
        ),
        (
            "set.Other = '@tome'\n[[link]]\neffect = 'tone.frag'",
            ErrorKind::UnknownName,
            "`@tone`",
        ),
        ("scale = 0", ErrorKind::Invalid, "above 0"),
        ("scale = 0,5", ErrorKind::Parse, "decimal point"),
        ("format = 'float'", ErrorKind::Invalid, "rgba16f"),
        ("name = 'input'", ErrorKind::Invalid, "another name"),
        ("name = 'a.b'", ErrorKind::Invalid, "no dot"),
    ] {
        fails(
            scene(&gl, &format!("{first}{rest}")).1,
            kind,
            &[words, "a.toml:3"],
        );
    }
    fails(
        scene(&gl, &first.repeat(1025)).1,
        ErrorKind::Limit,
        &["1024"],
    );
}
