//! EXR and Radiance hold linear light, and other formats what a display is sent.

use glowline::Picture;

use crate::Folder;

/// IEC 61966-2-1.
fn light(byte: u8) -> f32 {
    ((f32::from(byte) / 255.0 + 0.055) / 1.055).powf(2.4)
}

#[test]
fn the_curve_is_applied_to_and_from_a_display_format() {
    let folder = Folder::new();
    let stored = [light(118), light(30), 4.0, 1.0];
    Picture::from_fn([1, 1], |_, _| stored)
        .unwrap()
        .save(folder.path("in.exr"))
        .unwrap();
    folder.write_picture("in.png", [1, 1], &[[118, 30, 255, 255]]);
    // 0.5, 0.25 and 0.125 are 128, 64 and 32 with an exponent of 0.
    folder.write(
        "in.hdr",
        b"#?RGBE\nFORMAT=32-bit_rle_rgbe\n\n-Y 1 +X 1\n\x80\x40\x20\x80",
    );
    folder.write("exr.toml", "[[panel]]\npicture = 'in.exr'");
    folder.write(
        "plain.frag",
        "void main() { gl_FragColor = vec4(0.18, 0.6, 4.0, 1.0); }",
    );

    for (line, shown) in [
        ("copy in.exr", [118, 30, 255, 255]),
        ("copy --set Texture=in.exr", [118, 30, 255, 255]),
        ("exr.toml", [118, 30, 255, 255]),
        ("plain.frag in.exr", [46, 153, 255, 255]),
        ("copy in.hdr", [188, 137, 99, 255]),
    ] {
        for out in ["out.png", "out.bmp", "out.webp", "out.gif"] {
            folder.succeeds(&format!("render {line} --size 1x1 -o {out}"));
            assert_eq!(
                (folder.pixels(out), folder.picture(out).profile()),
                (vec![shown], None),
                "{line} to {out}"
            );
        }
    }
    folder.succeeds("render copy in.exr -o floats.tiff");
    for (line, wanted) in [
        ("copy in.exr", stored),
        ("copy floats.tiff", stored),
        ("exr.toml", stored),
        ("copy in.png", [light(118), light(30), 1.0, 1.0]),
        (
            "text --set Text= --set Background=#761eff",
            [light(118), light(30), 1.0, 1.0],
        ),
        ("plain.frag in.png", [0.18, 0.6, 4.0, 1.0]),
        ("plain.frag", [0.18, 0.6, 4.0, 1.0]),
    ] {
        for (out, within) in [("out.exr", 1e-4), ("out.hdr", 0.032)] {
            folder.succeeds(&format!("render {line} --size 1x1 -o {out}"));
            let found = folder.picture(out).pixel(0, 0).unwrap();
            assert!(
                found
                    .iter()
                    .zip(wanted)
                    .all(|(a, b)| (a - b).abs() < within),
                "{line} to {out}: {found:?}"
            );
        }
    }
}
