//! The include resolver, the parser, the reader of logs, and what `program!` asks of a tree.
//!
//! An input is a shader, a driver's log and a second shader, with the byte 1 between them. Each shader is also a file
//! that both may include: `a` and `b`.

#![no_main]

use glowline::__private::Signature;
use glowline::source::{Expanded, check_varyings};
use glowline::{Source, Stage, Varyings};
use libfuzzer_sys::fuzz_target;

fuzz_target!(|input: &[u8]| {
    let input = String::from_utf8_lossy(input);
    let mut parts = input.split('\x01');
    let [first, log, second] = [(); 3].map(|()| parts.next().unwrap_or_default());
    let source = |text| Source::from(text).embed("a", first).embed("b", second);

    let Some(shader) = expand(source(first)) else {
        return;
    };
    for diagnostic in shader.diagnostics(log) {
        assert!(!diagnostic.to_string().is_empty());
        assert!(
            diagnostic
                .location()
                .is_none_or(|at| at.column() <= at.end_column())
        );
    }
    // Logs with a place and a known wording are too rare to come by chance.
    if let [which, line, column, ..] = log.as_bytes() {
        let messages = [
            "syntax error",
            "syntax error, unexpected end of file",
            "`a' undeclared",
            "no matching function for call to `a(int)'",
            "too many parameters to `vec3' constructor",
            "`a' redeclared",
            "value of type vec4 cannot be assigned to variable of type vec3",
        ];
        let (message, line) = (
            messages[usize::from(*which) % messages.len()],
            line % 32 + 1,
        );
        let log = format!(
            "0:{line}({}): error: {message}\nERROR: 0:{line}: {message}",
            column % 64
        );
        assert!(
            shader
                .diagnostics(&log)
                .iter()
                .all(|diagnostic| diagnostic.to_string().contains("-->"))
        );
    }
    for uniform in shader.uniforms() {
        assert!(!uniform.name().is_empty() && uniform.declared_at().line() > 0);
    }

    drop(Signature::of(&[(Stage::Vertex, shader.clone())]));

    let Some(next) = expand(source(second).define("N", 2)) else {
        return;
    };
    for (from, to) in [
        (Stage::Vertex, Stage::Fragment),
        (Stage::TessControl, Stage::TessEvaluation),
    ] {
        if let Err(error) = check_varyings(&[(from, &shader), (to, &next)]) {
            assert!(error.to_string().contains("-->"));
        }
    }
    if let Ok(varyings) = Varyings::new(["vec2 a", log]).or_else(|_| Varyings::new(["vec2 a"])) {
        expand(source(first).varyings(Stage::Vertex, &varyings));
    }
});

fn expand(source: Source) -> Option<Expanded> {
    let shader = source
        .expand()
        .inspect_err(|error| assert!(!error.to_string().is_empty()))
        .ok()?;
    assert!(shader.text().is_ascii() && !shader.text().contains('\0'));
    Some(shader)
}
