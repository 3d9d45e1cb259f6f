//! Logs of drivers that the tests cannot run. Each is quoted from the GitHub issue that is named
//! above it, and the shaders are our own.

use glowline::source::Severity;
use glowline::{Diagnostic, Source};

use crate::place;

/// The messages for a shader that has each piece of code on that line of the flat text. The pieces
/// are includes, named `0.glsl`, `1.glsl` and so on.
fn said(pieces: &[(usize, &str)], log: &str) -> Vec<Diagnostic> {
    let source = |gaps: &[usize]| {
        let includes = (gaps.iter().zip(0..))
            .map(|(gap, i)| format!("{}#include \"{i}.glsl\"\n", "\n".repeat(*gap)));
        let main = format!("#version 410\n{}", String::from_iter(includes));
        let source = (pieces.iter().zip(0..))
            .fold(Source::new("main.frag", main), |all, (one, i)| {
                all.embed(format!("{i}.glsl"), one.1)
            });
        source.expand().unwrap()
    };
    let mut gaps = vec![0; pieces.len()];
    for (index, (wanted, code)) in pieces.iter().enumerate() {
        let text = source(&gaps).text().to_owned();
        let has = text.lines().position(|line| line == *code).unwrap() + 1;
        gaps[index] = wanted - has;
    }
    source(&gaps).diagnostics(log)
}

/// The place and the width of each message's marks. All are errors.
fn marks(said: &[Diagnostic]) -> Vec<(String, u32)> {
    let mark = |one: &Diagnostic| {
        assert_eq!(one.severity(), Severity::Error, "{one}");
        let at = one.location().unwrap();
        (place(one), at.end_column() - at.column())
    };
    said.iter().map(mark).collect()
}

#[test]
fn nvidias_second_place_is_in_the_users_files_too() {
    // What42Pizza/I-Like-Vanilla#15
    let log = r#"0(219) : error C1038: declaration of "fogColor" conflicts with previous declaration at 0(182)"#;
    let said = said(
        &[(182, "uniform vec3 fogColor;"), (219, "vec3 fogColor;")],
        log,
    );
    assert_eq!(marks(&said), [("1.glsl:1:6".into(), 8)]);
    assert!(said[0].message().ends_with("declaration at 0.glsl:1"));
    let (first, _) = said[0].related().next().unwrap();
    assert_eq!(first.to_string(), "0.glsl:1:14");
}

#[test]
fn a_message_that_names_only_types_blames_the_line() {
    // Eldeston/Super-Duper-Vanilla#157
    let log = r#"0(354) : error C7011: implicit cast from "vec4" to "vec3""#;
    let code = "  vec3 a = f(vec4(1)); // Why?";
    assert_eq!(
        marks(&said(&[(354, code)], log)),
        [("0.glsl:1:3".into(), 20)]
    );
}

#[test]
fn older_amd_drivers_name_without_quotes_and_repeat_themselves() {
    // Sildurs-shaders/sildurs-shaders.github.io#316
    let log = r#"Vertex shader failed to compile with the following errors:
ERROR: 0:47: error(#143) Undeclared identifier: eyeBrightnessSmooth
ERROR: 0:47: error(#216) Vector field selection out of range "y"
ERROR: 0:52: error(#143) Undeclared identifier: rainStrength
ERROR: error(#273) 3 compilation errors.  No code generated"#;
    let pieces = [
        (47, "float a = eyeBrightnessSmooth.y;"),
        (52, "float rainStrengths, b = 2.0 * rainStrength;"),
    ];
    let said = said(&pieces, log);
    assert_eq!(
        marks(&said),
        [("0.glsl:1:11".into(), 19), ("1.glsl:1:32".into(), 12)]
    );
    assert_eq!(
        said[1].message(),
        "(#143) Undeclared identifier: rainStrength"
    );
    assert!(said[1].help().unwrap().contains("`rainStrengths`"));
}

#[test]
fn older_amd_drivers_quote_the_token_of_a_syntax_error() {
    // TheCherno/Sparky#66
    let log = r#"Fragment shader failed to compile with the following errors:
ERROR: 0:151: error(#143) Undeclared identifier: A
ERROR: 0:152: error(#132) Syntax error: "return" parse error
ERROR: error(#273) 2 compilation errors.  No code generated"#;
    let said = said(
        &[(151, "float f() { float b; A"), (152, "  return b; }")],
        log,
    );
    assert_eq!(
        marks(&said),
        [("0.glsl:1:22".into(), 1), ("1.glsl:1:3".into(), 6)]
    );
}

#[test]
fn glslangs_echoes_and_closing_lines_are_no_errors() {
    // stuntrally/stuntrally3#46
    let log = "ERROR: 0:522: 'worldMaterialIdx' : undeclared identifier 
ERROR: 0:522: 'worldMaterialIdx' :  left of '[' is not of type array, matrix, or vector  
ERROR: 0:522: 'assign' :  cannot convert from ' const float' to ' flat out uint'
ERROR: 0:522: '' : compilation terminated 
ERROR: 4 compilation errors.  No code generated.";
    let pieces = [(522, "void f() { id = worldMaterialIdx[0]; }")];
    assert_eq!(marks(&said(&pieces, log)), [("0.glsl:1:17".into(), 16)]);
    // With nothing else to show, the count stays.
    assert_eq!(said(&pieces, log.lines().last().unwrap()).len(), 1);
}

#[test]
fn apples_wording_gets_its_help() {
    // kmkolasinski/AwesomeBump#2
    let log = "ERROR: 0:59: Call to undeclared function 'texture2D'";
    let said = said(&[(59, "vec4 c = texture2D(t, uv);")], log);
    assert_eq!(marks(&said), [("0.glsl:1:10".into(), 9)]);
    assert!(said[0].help().unwrap().contains("call `texture`"));
}
