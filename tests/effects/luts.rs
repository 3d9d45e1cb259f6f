//! Colour tables from `.cube` files.

use glowline::*;

use crate::support::{fails, gl};

const GRADE: &str = "#version 410\n#include <glowline/lut.glsl>
    uniform sampler3D Table; out vec4 c; void main() { c = vec4(Graded(Table, vec3(0.1, 0.5, 0.8)), 1); }";

/// A table of three points a side that makes (g, b, 2 r) of the place (r, g, b) within it.
fn colors() -> String {
    let point = |i: u8| {
        [i / 3 % 3, i / 9, 2 * (i % 3)]
            .map(|at| format!("{:.6}", f32::from(at) / 2.0))
            .join(" ")
            + "\n"
    };
    (0..27).map(point).collect()
}

fn graded(gl: &Context, file: impl AsRef<[u8]>) -> Result<[f32; 4]> {
    let folder = tempfile::tempdir()?;
    let path = folder.path().join("a.CUBE");
    std::fs::write(&path, file)?;
    let (mut effect, target) = (
        Effect::new(gl, GRADE)?,
        Framebuffer::new(gl, [1, 1], Format::Rgba32F)?,
    );
    effect.set_text("Table", &path.to_string_lossy())?;
    effect.render(None, &target, 0.0)?;
    Ok(target.read::<[f32; 4]>()?[0])
}

#[test]
fn a_table_gives_its_colours_however_it_was_saved() -> Result<()> {
    let gl = gl();
    let plain = format!(
        "# Made for a test\nTITLE \"Ten #1\"\n\nLUT_3D_SIZE 3\n{}",
        colors()
    );
    let utf16: Vec<u8> = format!("\u{feff}{plain}")
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    let whole = [0.5, 0.8, 0.2];
    for (file, wanted) in [
        (plain.clone().into_bytes(), whole),
        (
            format!(
                "\u{feff}{}",
                plain.replace('\n', " \r\n").replace(' ', "\t ")
            )
            .into(),
            whole,
        ),
        (
            plain
                .trim_end()
                .replace('\n', "\r")
                .replace('.', ",")
                .into(),
            whole,
        ),
        (
            [b"# Caf\xe9\n", plain.replace("0.500000", "5e-1").as_bytes()].concat(),
            whole,
        ),
        (utf16, whole),
        (
            format!("DOMAIN_MIN 0 0 0\nDOMAIN_MAX 1 2 4\n{plain}").into(),
            [0.25, 0.2, 0.2],
        ),
        (
            format!("LUT_3D_INPUT_RANGE -1 1\n{plain}").into(),
            [0.75, 0.9, 1.1],
        ),
    ] {
        let got = graded(&gl, &file)?;
        assert!(
            (0..3).all(|i| (got[i] - wanted[i]).abs() < 0.003),
            "{got:?} for {}",
            String::from_utf8_lossy(&file)
        );
    }
    Ok(())
}

#[test]
fn a_damaged_table_is_refused_with_its_line() {
    let (gl, colors) = (gl(), colors());
    let with = |head: &str| format!("{head}\nLUT_3D_SIZE 3\n{colors}");
    for (file, kind, words) in [
        (String::new(), ErrorKind::Parse, "no `LUT_3D_SIZE`"),
        (colors.clone(), ErrorKind::Parse, "line 1 has a colour"),
        (
            format!("LUT_3D_SIZE 4\n{colors}"),
            ErrorKind::Parse,
            "after 27 of its 64",
        ),
        (
            format!("LUT_3D_SIZE 2\n{colors}"),
            ErrorKind::Parse,
            "line 10 has more",
        ),
        (
            "LUT_3D_SIZE 2\n0 0".into(),
            ErrorKind::Parse,
            "line 2 is not three",
        ),
        ("LUT_3D_SIZE 2\nnan 0 0".into(), ErrorKind::Parse, "finite"),
        (
            "LUT_3D_SIZE 99999999999".into(),
            ErrorKind::Limit,
            "limit is 160",
        ),
        ("LUT_3D_SIZE 1".into(), ErrorKind::Parse, "from 2 to 160"),
        (with("LUT_3D_SIZE 3"), ErrorKind::Parse, "second"),
        (with("LUT_1D_SIZE 2"), ErrorKind::Unsupported, "1D"),
        (with("DOMAIN_MIN 0 1 0"), ErrorKind::Parse, "below"),
        (with("<html>"), ErrorKind::Parse, "line 1"),
    ] {
        fails(graded(&gl, file), kind, &["a.CUBE", words]);
    }
}
