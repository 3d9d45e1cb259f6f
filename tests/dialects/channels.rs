//! What the channels of a Shadertoy shader in files read.

use glowline::{Context, Effect, ErrorKind, Format, Framebuffer};
use tempfile::TempDir;

use crate::kit::*;
use crate::shadertoy::code;
use crate::support::{self, fails};

/// A tab with these lines at its top, in which `AT(n)` is channel n at the pixel.
fn tab(lines: &str, color: &str) -> String {
    let color = (0..4).fold(color.to_owned(), |color, n| {
        color.replace(
            &format!("AT({n})"),
            &format!("texelFetch(iChannel{n}, ivec2(p), 0)"),
        )
    });
    format!("{lines}\n{}", code(&color))
}

fn open(gl: &Context, folder: &TempDir) -> Effect {
    Effect::open(gl, folder.path().join("Image.glsl")).unwrap()
}

fn third_frame(gl: &Context, effect: &mut Effect) -> [f32; 4] {
    effect.reset();
    [0.0, 1.0, 2.0].map(|time| draw(gl, effect, time)[0])[2]
}

#[test]
fn one_buffer_on_one_channel_needs_no_line() {
    let gl = support::gl();
    let (count, shown) = (
        tab("", "AT(2) + STEP"),
        tab("", "vec4(AT(2).r, STEP, 0, 0)"),
    );
    for [image, buffer, common, sound] in [
        ["Image.glsl", "Buffer A.glsl", "Common.glsl", "Sound.glsl"],
        ["mainImage.frag", "bufC.glsl", "common.glsl", "sound.glsl"],
        ["image.txt", "buffer_d.txt", "common.txt", "sound.txt"],
        [
            "toy_image.frag",
            "toy_bufA.frag",
            "toy_common.frag",
            "toy_sound.frag",
        ],
    ] {
        let folder = folder(&[
            (image, &shown),
            (buffer, &count),
            (common, "const float STEP = 2.0;"),
            (sound, "?"),
            ("other_bufB.frag", "?"),
        ]);
        let mut effect = Effect::open(&gl, folder.path().join(image)).unwrap();
        warns(&effect, sound);
        assert_eq!((effect.files().len(), effect.inputs().count()), (3, 0));
        near(third_frame(&gl, &mut effect), [6.0, 2.0, 0.0, 1.0]);

        // Neither a live input nor a picture for Image takes the buffer's own frame from it.
        let target = Framebuffer::new(&gl, SIZE, Format::Rgba32F).unwrap();
        effect
            .render(&steps().to_texture(&gl).unwrap(), &target, 3.0)
            .unwrap();
        near(target.read().unwrap()[0], [8.0, 2.0, 0.0, 1.0]);
        effect.set("iChannel2", &steps()).unwrap();
        near(draw(&gl, &mut effect, 4.0)[1], [0.2, 2.0, 0.0, 1.0]);

        let mut alone = Effect::open(&gl, folder.path().join(buffer)).unwrap();
        near(third_frame(&gl, &mut alone), [6.0, 6.0, 6.0, 1.0]);
    }
}

#[test]
fn more_than_one_possibility_is_refused_until_it_is_set() {
    let gl = support::gl();
    let two = folder(&[
        ("Image.glsl", &tab("", "AT(0)")),
        ("Buffer A.glsl", &tab("", "vec4(1, 0, 0, 0)")),
        ("Buffer B.glsl", &tab("", "AT(0) + vec4(0, 1, 0, 0)")),
    ]);
    let mut effect = open(&gl, &two);
    let lines = [
        "Image.glsl:3:",
        "#iChannel0 \"file://Buffer A.glsl\"",
        "#iChannel0 \"file://Buffer B.glsl\"",
    ];
    fails(
        draw_at(&gl, &mut effect, 0.0, SIZE),
        ErrorKind::Missing,
        &lines,
    );
    effect.set_text("iChannel0", "Buffer B.glsl").unwrap();
    fails(
        draw_at(&gl, &mut effect, 0.0, SIZE),
        ErrorKind::Missing,
        &["--set BufferB_iChannel0="],
    );
    effect.set_text("BufferB_iChannel0", "buffer a").unwrap();
    near(third_frame(&gl, &mut effect), [1.0, 1.0, 0.0, 1.0]);
    effect.set_text("BufferB_iChannel0", "Buffer B").unwrap();
    effect.reload().unwrap();
    near(third_frame(&gl, &mut effect), [0.0, 3.0, 0.0, 1.0]);

    // With one buffer and two channels, a picture for either leaves one possibility.
    let one = folder(&[
        ("Image.glsl", &tab("", "vec4(AT(0).r, AT(1).g, 0, 0)")),
        ("Buffer A.glsl", &tab("", "vec4(5)")),
    ]);
    for (channel, color) in [
        ("iChannel0", [0.2, 5.0, 0.0, 1.0]),
        ("iChannel1", [5.0, 0.2, 0.0, 1.0]),
    ] {
        let mut effect = open(&gl, &one);
        fails(
            draw_at(&gl, &mut effect, 0.0, SIZE),
            ErrorKind::Missing,
            &["#iChannel"],
        );
        effect.set(channel, &solid([51; 4])).unwrap();
        near(third_frame(&gl, &mut effect), color);
    }
}

#[test]
fn lines_say_what_each_tab_reads() {
    let gl = support::gl();
    let image = "#iChannel3 \"file://Buffer A.glsl\"\n#iChannel0 'Buffer B.glsl' // B\n#iChannel1 \"šum.png\"
        // #iChannel0 \"self\"\n#if 0\n#iChannel3 \"self\"\n#endif";
    let folder = folder(&[
        (
            "Image.glsl",
            &tab(
                image,
                "vec4(AT(3).r, AT(0).r, texture(iChannel1, vec2(1.375, 0.25)).r, 0)",
            ),
        ),
        // A runs first, so it has B's frame before.
        (
            "Buffer A.glsl",
            &tab("#iChannel0 \"file://./Buffer B.glsl\"", "AT(0)"),
        ),
        ("Buffer B.glsl", &tab("#iChannel1 \"self\"", "AT(1) + 1.0")),
        ("Buffer C.glsl", "Nothing reads this."),
    ]);
    steps().save(folder.path().join("šum.png")).unwrap();
    let mut effect = open(&gl, &folder);
    assert!(effect.warnings().is_empty() && effect.inputs().count() == 0);
    near(third_frame(&gl, &mut effect), [2.0, 3.0, 0.2, 1.0]);
}

#[test]
fn any_file_may_be_a_pass_and_runs_before_its_reader() {
    let gl = support::gl();
    let main = "#iChannel0 \"file://b.glsl\"\n#iChannel1 \"file://self\"
        void main() { gl_FragColor = texture2D(iChannel0, vec2(0.5)) + texture2D(iChannel1, vec2(0.5)).aaaa; }";
    let folder = folder(&[
        ("Image.glsl", main),
        (
            "b.glsl",
            &tab("#iChannel0 \"file://a.glsl\"", "10.0 * AT(0)"),
        ),
        ("a.glsl", &tab("", "vec4(iFrame + 1)")),
    ]);
    near(
        third_frame(&gl, &mut open(&gl, &folder)),
        [60.0, 60.0, 60.0, 1.0],
    );
}

#[test]
fn lines_give_sampling_cube_maps_keys_and_the_input() {
    let gl = support::gl();
    let picture = "#iChannel0 \"file://a.png\"\n#iChannel0::";
    let cube = "#iChannel0 \"file://sky_{}.png\"\n#iChannel0::Type \"CubeMap\"";
    for (lines, at, red) in [
        (
            format!("{picture}WrapMode \"Clamp\""),
            "vec2(1.375, 0)",
            0.6,
        ),
        (
            format!("{picture}WrapMode \"Mirror\""),
            "vec2(1.375, 0)",
            0.4,
        ),
        (
            format!("{picture}MagFilter \"Linear\""),
            "vec2(0.45, 0)",
            0.26,
        ),
        (
            format!("{picture}MagFilter \"Nearest\""),
            "vec2(0.45, 0)",
            0.2,
        ),
        (
            format!("{picture}MinFilter \"LinearMipMapNearest\""),
            "vec2(0.1, 0) + 64.0 * p",
            0.3,
        ),
        (cube.into(), "vec3(0, -1, 0)", 0.6),
        (
            "#iChannel0 \"keyboard\"".into(),
            "vec2(32.5 / 256.0, 0.1)",
            1.0,
        ),
        ("#iChannel0 \"webcam\"".into(), "vec2(0.625, 0)", 0.4),
    ] {
        let folder = folder(&[(
            "Image.glsl",
            &tab(&lines, &format!("texture(iChannel0, {at})")),
        )]);
        steps().save(folder.path().join("a.png")).unwrap();
        for (face, name) in (0..).zip(["px", "nx", "py", "ny", "pz", "nz"]) {
            solid([51 * face, 0, 0, 255])
                .save(folder.path().join(format!("sky_{name}.png")))
                .unwrap();
        }
        let target = Framebuffer::new(&gl, SIZE, Format::Rgba32F).unwrap();
        let moment = glowline::effect::Moment::at(0.0).key(32, true);
        open(&gl, &folder)
            .render(&steps().to_texture(&gl).unwrap(), &target, moment)
            .unwrap();
        let found = target.read::<f32>().unwrap()[0];
        assert!((found - red).abs() < 0.006, "{lines}: {found}");
    }
}

#[test]
fn a_web_address_is_not_fetched_and_a_slip_is_shown_at_its_line() {
    let gl = support::gl();
    let mut effect = Effect::new(
        &gl,
        tab("#iChannel0 \"https://example.invalid/a.png\"", "AT(0)"),
    )
    .unwrap();
    fails(
        draw_at(&gl, &mut effect, 0.0, SIZE),
        ErrorKind::Missing,
        &["never fetched", "--set iChannel0="],
    );
    effect.set("iChannel0", &solid([255; 4])).unwrap();
    near(draw(&gl, &mut effect, 0.0)[0], [1.0; 4]);

    for (line, kind, part) in [
        (
            "#iChannel7 \"self\"",
            ErrorKind::Parse,
            "`iChannel0` to `iChannel3`",
        ),
        ("#iChannel0 “a.png”", ErrorKind::Parse, "straight quotes"),
        (
            "#iChannel0::WrapMode \"Twice\"",
            ErrorKind::Parse,
            "`Mirror`",
        ),
        ("#iChannel0 \"file://gone.png\"", ErrorKind::Io, "gone.png"),
        (
            "#iChannel0 \"file://gone.glsl\"",
            ErrorKind::Io,
            "gone.glsl",
        ),
    ] {
        let folder = folder(&[("a.glsl", &tab(&format!("\n{line}"), "AT(0)"))]);
        fails(
            Effect::open(&gl, folder.path().join("a.glsl")),
            kind,
            &["a.glsl:2:1", part],
        );
    }
}

#[test]
fn common_goes_above_every_tab_once() {
    let gl = support::gl();
    let common = "#define TWICE\nfloat shade(float x) { return x + 1.0; }";
    for (head, color) in [
        (
            "vec3 shade(vec3 c) { return c; }",
            "shade(vec3(shade(1.0))).rrrr",
        ),
        ("#include \"Common.glsl\"", "vec4(shade(1.0))"),
        (
            "#ifdef TWICE\n#define N 2\n#else\n#define N 1\n#endif",
            "vec4(N)",
        ),
    ] {
        let (own, shown) = (tab(head, color), tab("", "AT(0)"));
        for tabs in [
            &[("Image.glsl", &*own)][..],
            &[("Image.glsl", &shown), ("Buffer A.glsl", &own)],
        ] {
            let folder = folder(&[tabs, &[("Common.glsl", common)]].concat());
            near(
                draw(&gl, &mut open(&gl, &folder), 0.0)[0],
                [2.0, 2.0, 2.0, 1.0],
            );
        }
    }
}
