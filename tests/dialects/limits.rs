//! Headers and texts that are too big are refused by name.

use glowline::{Effect, ErrorKind};

use crate::kit::*;
use crate::support::{self, fails};

fn isf(header: &str) -> String {
    format!("/*{{\"ISFVSN\": 2, {header}}}*/ void main() {{ gl_FragColor = IMG_THIS_PIXEL(a); }}")
}

#[test]
fn too_much_of_anything_is_refused() {
    let gl = support::gl();
    let pass = |width: &str| format!(r#""PASSES": [{{"TARGET": "a", "WIDTH": "{width}"}}]"#);
    let buffers: String = (0..64)
        .map(|n| format!("#ifdef BUFFER_{n}\n#endif\n"))
        .collect();
    for (text, part) in [
        (
            isf(&format!("\"PASSES\": [{}]", "{},".repeat(65))),
            "64 passes",
        ),
        (
            isf(&format!("\"INPUTS\": [{}]", "{},".repeat(1025))),
            "1024 entries",
        ),
        (
            isf(&format!("\"INPUTS\": {}", "[".repeat(100_000))),
            "limit of 512",
        ),
        (isf(&pass(&"1+".repeat(1000))), "1000 characters"),
        (
            (0..2049)
                .map(|n| format!("uniform samplerCube c{n};"))
                .collect(),
            "2048 pictures",
        ),
        (
            format!(
                r#"{{"renderpass": [{{"type": "image", "code": "", "inputs": [{}]}}]}}"#,
                r#"{"channel": 0, "type": "cubemap"},"#.repeat(2049)
            ),
            "2048 pictures",
        ),
        (";".repeat(4_000_001), "4000000 tokens"),
        ("[".repeat(100_000), "limit of 512"),
        (format!("[{}]", "0,".repeat(1_000_000)), "limit of 1000000"),
        (
            format!(
                "{{\"renderpass\": [{}]}}",
                "{\"type\": \"buffer\"},".repeat(5)
            ),
            "four buffers",
        ),
        (
            format!("uniform sampler2D u_buffer0;\n{buffers}"),
            "64 passes",
        ),
    ] {
        fails(Effect::new(&gl, text), ErrorKind::Limit, &[part]);
    }
    fails(
        Effect::new(&gl, isf(&pass(&"(".repeat(900)))),
        ErrorKind::Parse,
        &["64 deep"],
    );
}

#[test]
fn a_pass_of_a_wild_size_is_refused_when_drawn() {
    let gl = support::gl();
    for size in ["1e9", "$WIDTH / 0"] {
        let header = format!(
            r#""PASSES": [{{"TARGET": "a", "WIDTH": "{size}", "HEIGHT": "{size}"}}, {{}}]"#
        );
        let mut effect = Effect::new(&gl, isf(&header)).unwrap();
        fails(
            draw_at(&gl, &mut effect, 0.0, SIZE),
            ErrorKind::Limit,
            &["`a`"],
        );
    }
}
