//! Animated pictures, wherever an effect takes a file.

use glowline::Effect;

use crate::image::{Folder, builtin, render};
use crate::support;

/// Frames of red 0, 51 and 102 that last 0.1, 0.3 and 0.1 seconds.
fn gif(repeat: gif::Repeat) -> Vec<u8> {
    let mut gif = gif::Encoder::new(Vec::new(), 1, 1, &[]).unwrap();
    gif.set_repeat(repeat).unwrap();
    for (red, delay) in [(0, 10), (51, 30), (102, 0)] {
        let frame = gif::Frame {
            delay,
            ..gif::Frame::from_rgb(1, 1, &[red, 0, 0])
        };
        gif.write_frame(&frame).unwrap();
    }
    gif.into_inner().unwrap()
}

#[test]
fn an_animation_plays_by_the_effects_time() {
    let (gl, folder) = (support::gl(), Folder::new());
    let path = folder.write("a.gif", gif(gif::Repeat::Infinite));
    let mut effects = vec![builtin(
        &gl,
        "copy",
        &[&format!("Texture={}", path.display())],
    )];
    for (name, text) in [
        ("a.toml", "[[panel]]\npicture = 'a.gif'\nopacity = 0.999"),
        ("b.toml", "[[panel]]\nset.Texture = 'a.gif'"),
        (
            "c.toml",
            "[[panel]]\neffect = 'b.toml'\n[[panel.then]]\neffect = 'copy'",
        ),
        (
            "a.fs",
            r#"/*{"IMPORTED": {"p": {"PATH": "a.gif"}}}*/ void main() { gl_FragColor = IMG_THIS_PIXEL(p); }"#,
        ),
        (
            "a.glsl",
            "#iChannel0 \"a.gif\"\nvoid mainImage(out vec4 c, vec2 p) { c = texture(iChannel0, p); }",
        ),
    ] {
        effects.push(Effect::open(&gl, folder.write(name, text)).unwrap());
    }
    for mut effect in effects {
        effect.reload().unwrap();
        for (time, frame) in [
            (0.0, 0),
            (0.1, 1),
            (0.39, 1),
            (0.4, 2),
            (0.5, 0),
            (1e6 + 0.45, 2),
            (0.2, 1),
            (-3.0, 0),
        ] {
            let red = render(&gl, &mut effect, None, [1, 1], time).at(0, 0)[0];
            assert!(
                (red - 0.2 * f64::from(frame)).abs() < 0.002,
                "{effect:?} at {time}: {red}"
            );
        }
    }
}

#[test]
fn one_that_ends_stays_on_its_last_frame() {
    let (gl, folder) = (support::gl(), Folder::new());
    let path = folder.write("twice.gif", gif(gif::Repeat::Finite(1)));
    let mut effect = builtin(&gl, "copy", &[&format!("Texture={}", path.display())]);
    let reds =
        [7.0, 0.55, 0.7, 1.05].map(|time| render(&gl, &mut effect, None, [1, 1], time).at(0, 0)[0]);
    assert_eq!(
        reds.map(|red| (red * 255.0).round()),
        [102.0, 0.0, 51.0, 102.0]
    );
}

#[test]
fn one_that_is_cut_off_fails_to_load_unless_all_its_frames_are_whole() {
    let (gl, folder) = (support::gl(), Folder::new());
    let (whole, scene) = (
        gif(gif::Repeat::Infinite),
        folder.write("a.toml", "[[panel]]\npicture = 'a.gif'"),
    );
    folder.write("a.gif", &whole[..whole.len() - 1]);
    let mut effect = Effect::open(&gl, scene).unwrap();
    folder.write("a.gif", [&whole[..], b";\0more"].concat());
    effect.reload().unwrap();
    // Its last frame claims to be 65,535 a side.
    let (mut huge, place) = (
        whole.clone(),
        whole.iter().rposition(|&byte| byte == b',').unwrap(),
    );
    huge[place + 5..place + 9].fill(255);
    folder.write("a.gif", huge);
    support::fails(
        effect.reload(),
        glowline::ErrorKind::Parse,
        &["a.gif", "limit"],
    );
    folder.write("a.gif", &whole[..whole.len() - 5]);
    support::fails(
        effect.reload(),
        glowline::ErrorKind::Parse,
        &["a.gif", "cut off"],
    );
    assert!((render(&gl, &mut effect, None, [1, 1], 0.95).at(0, 0)[0] - 0.4).abs() < 0.002);
}
