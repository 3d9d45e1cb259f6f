//! Effects whose files are built into the binary draw as they do from disk.

use glowline::*;

use crate::support::{fails, gl};

fn drawn(gl: &Context, effect: Result<Effect>) -> Vec<[u8; 4]> {
    let (mut effect, target) = (
        effect.unwrap(),
        Framebuffer::new(gl, [64, 36], Format::Rgba8).unwrap(),
    );
    effect.reload().unwrap();
    effect.render(None, &target, 0.6).unwrap();
    assert!(effect.warnings().is_empty(), "{:?}", effect.warnings());
    target.read().unwrap()
}

#[test]
fn a_scene_finds_its_shaders_stages_includes_pictures_and_tables() -> Result<()> {
    let gl = gl();
    let effect = Effect::new(
        &gl,
        source_in!(
            "$CARGO_MANIFEST_DIR/tests/effects/built_in",
            "scenes/all.toml"
        )?,
    )?;
    assert!(effect.files().is_empty());
    let pixels = drawn(&gl, Ok(effect));
    // The picture is (200, 100, 50), the vertex stage halves its red, and the table swaps red and blue.
    assert!(
        pixels.iter().all(|pixel| *pixel == [50, 100, 100, 255]),
        "{:?}",
        pixels[0]
    );
    let loader = effect::Loader::new().search_path("tests/effects/built_in");
    assert_eq!(
        pixels,
        drawn(
            &gl,
            loader.open(&gl, "tests/effects/built_in/scenes/all.toml")
        )
    );
    Ok(())
}

#[test]
#[cfg(feature = "text")]
fn a_scene_finds_its_font() -> Result<()> {
    let gl = gl();
    let built_in = Effect::new(
        &gl,
        source_in!("$CARGO_MANIFEST_DIR/tests/effects/built_in", "text.toml")?,
    );
    let pixels = drawn(&gl, built_in);
    assert!(pixels.contains(&[255; 4]));
    assert_eq!(
        pixels,
        drawn(&gl, Effect::open(&gl, "tests/effects/built_in/text.toml"))
    );
    Ok(())
}

#[test]
fn embedded_texts_serve_too() {
    let gl = gl();
    let isf = Source::new(
        "b.fs",
        "/*{ \"INPUTS\": [] }*/\nvarying vec4 tint; void main() { gl_FragColor = tint; }",
    );
    let isf = isf.embed(
        "b.vs",
        "varying vec4 tint; void main() { isf_vertShaderInit(); tint = vec4(0, 1, 0, 1); }",
    );
    assert_eq!(drawn(&gl, Effect::new(&gl, isf))[0], [0, 255, 0, 255]);

    let image = "#iChannel0 \"file://Buffer A.glsl\"\nvoid mainImage(out vec4 c, vec2 p) { c = texture(iChannel0, p); }";
    let toy = Source::new("toy/Image.glsl", image)
        .embed(
            "toy/Buffer A.glsl",
            "void mainImage(out vec4 c, vec2 p) { c = BLUE; }",
        )
        .embed("toy/Common.glsl", "#define BLUE vec4(0, 0, 1, 1)");
    assert_eq!(drawn(&gl, Effect::new(&gl, toy))[0], [0, 0, 255, 255]);

    // What is built in has no folder on disk, so it may name nothing there.
    let outside = std::path::absolute("tests/effects/built_in/shaders/flat.png").unwrap();
    let scene = |picture: &str| {
        Effect::new(
            &gl,
            Source::new("a.toml", format!("[[panel]]\npicture = '{picture}'")),
        )
    };
    fails(
        scene(&outside.to_string_lossy()),
        ErrorKind::Invalid,
        &["outside"],
    );
    fails(
        scene("tests/effects/built_in/shaders/flat.png"),
        ErrorKind::Io,
        &["<built in>", "no such file"],
    );
}
