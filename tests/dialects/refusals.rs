//! Files that look like shaders, and are refused by the name of what they are.

use glowline::effect::Loader;
use glowline::{Effect, ErrorKind, Source};

use crate::kit::*;
use crate::support::{self, fails};

const WHITE: &str = "void main() { gl_FragColor = vec4(1); }";

#[test]
fn retroarch_mpv_and_colour_tables_are_named() {
    let gl = support::gl();
    let both = format!(
        "#pragma parameter A \"a\" 1 0 2\n#ifdef VERTEX\nvoid main() {{}}\n#elif defined(FRAGMENT)\n{WHITE}\n#endif"
    );
    let slang = format!(
        "#version 450\n#pragma stage vertex\nvoid main() {{ gl_Position = vec4(0); }}\n#pragma stage fragment\n{WHITE}"
    );
    for (text, words) in [
        (&both[..], &["RetroArch", "-D FRAGMENT"][..]),
        (&slang, &["RetroArch slang"]),
        (
            "shaders = 1\nshader0 = \"glow.glsl\"\n",
            &["RetroArch preset"],
        ),
        (
            "#reference \"base.slangp\"\nGLOW = 2\n",
            &["RetroArch preset"],
        ),
        (
            "// A filter.\n//!DESC sharper\n//!HOOK LUMA\nvec4 hook() { return HOOKED_texOff(0); }",
            &["mpv"],
        ),
        (
            "# A grader's note.\nTITLE \"Film\"\nLUT_3D_SIZE 2\n0 0 0\n",
            &["a colour table", "--set Table=FILE"],
        ),
    ] {
        fails(Effect::new(&gl, text), ErrorKind::Unsupported, words);
    }
    let included = Source::new("glow.slang", "#version 450\n#include \"glow.inc\"\n");
    fails(
        Effect::new(&gl, included),
        ErrorKind::Unsupported,
        &["RetroArch slang"],
    );
    let mut alone = Loader::new()
        .define("FRAGMENT", 1)
        .source(&gl, both)
        .unwrap();
    near(draw(&gl, &mut alone, 0.0)[0], [1.0; 4]);
    near(
        first_pixel(
            &gl,
            &format!("//!HOOK a fish\n#if defined(VERTEX) || defined(FRAGMENT)\n#endif\n{WHITE}"),
        ),
        [1.0; 4],
    );
}

#[test]
fn a_markdown_fence_is_named_round_any_dialect() {
    let gl = support::gl();
    let isf = format!("/*{{\"INPUTS\": []}}*/\n{WHITE}");
    let export = r##"{"renderpass": [{"type": "image", "code": "#define K 1\nvoid mainImage(out vec4 c, vec2 p) { c = vec4(K); }"}]}"##;
    for code in [WHITE, &isf, export] {
        for (open, close) in [
            ("```glsl", "```"),
            ("~~~", "~~~"),
            ("# Title\n\nHere’s one:\n\n  ```", "```\nEnjoy!"),
        ] {
            fails(
                Effect::new(&gl, format!("{open}\n{code}\n{close}\n")),
                ErrorKind::Source,
                &["Markdown fence"],
            );
        }
        near(first_pixel(&gl, code), [1.0; 4]);
    }
    for harmless in ["/*\n```\n*/", "#if 0\n```\n#endif"] {
        near(first_pixel(&gl, &format!("{harmless}\n{WHITE}")), [1.0; 4]);
    }
}

#[test]
fn the_advice_for_porting_works() {
    let gl = support::gl();
    let shows_its_picture = |text: String, sampler| {
        let mut effect = Effect::new(&gl, text).unwrap();
        effect.set(sampler, &steps()).unwrap();
        near(draw(&gl, &mut effect, 0.0)[5], [0.2, 1.0, 0.0, 1.0]);
    };
    let mpv = "//!HOOK MAIN\n//!BIND HOOKED\nvec4 hook() { return HOOKED_tex(HOOKED_pos); }";
    let error = Effect::new(&gl, mpv).map(drop).unwrap_err();
    let quoted = error.diagnostics()[0].help().unwrap().split('`');
    let [above, below, new, old] = quoted.skip(1).step_by(2).collect::<Vec<_>>()[..] else {
        panic!("{error}");
    };
    shows_its_picture(
        format!("{above}\n{}\n{below}", mpv.replace(old, new)),
        "HOOKED",
    );

    let slang_part = "#pragma stage fragment
        layout(location = 0) in vec2 vTexCoord; layout(location = 0) out vec4 FragColor;
        uniform sampler2D Source; void main() { FragColor = texture(Source, vTexCoord); }";
    shows_its_picture(slang_part.into(), "Source");
}
