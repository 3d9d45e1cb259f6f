use glowline::Source;
use glowline::source::{Expanded, Severity};

use crate::{complaint_about, expand, place};

/// `shade` is on line 4 of the flat text.
fn nested() -> Expanded {
    Source::new(
        "main.frag",
        "#version 410\n\n#include \"outer.glsl\"\nvoid main() {}",
    )
    .embed("outer.glsl", "#include \"inner.glsl\"")
    .embed("inner.glsl", "// žár\n    float f() { return shade; }")
    .expand()
    .unwrap()
}

#[test]
fn every_drivers_form_leads_to_the_same_place() {
    for (log, severity, message) in [
        (
            "0:4(21): error: `shade' undeclared\n",
            Severity::Error,
            "`shade' undeclared",
        ),
        (
            "0:4(21): warning: `shade' used uninitialized",
            Severity::Warning,
            "`shade' used uninitialized",
        ),
        (
            "0:4(24): preprocessor error: odd\n\n",
            Severity::Error,
            "odd",
        ),
        (
            "0(4) : error C1008: undefined variable \"shade\"\r\n",
            Severity::Error,
            "C1008: undefined variable \"shade\"",
        ),
        (
            "0(4) : warning C7050: \"shade\" is unset",
            Severity::Warning,
            "C7050: \"shade\" is unset",
        ),
        (
            "ERROR: 0:4: 'shade' : undeclared identifier\n\0",
            Severity::Error,
            "'shade' : undeclared identifier",
        ),
        (
            "WARNING: 0:4: Use of 'shade'",
            Severity::Warning,
            "Use of 'shade'",
        ),
    ] {
        let [diagnostic] = &nested().diagnostics(log)[..] else {
            panic!("{log}")
        };
        assert_eq!(
            (diagnostic.severity(), diagnostic.message()),
            (severity, message)
        );
        assert_eq!(place(diagnostic), "inner.glsl:2:24", "{log}");
        assert_eq!(diagnostic.location().unwrap().end_column(), 29);
    }
}

#[test]
fn a_diagnostic_shows_the_line_and_the_includes() {
    let expected = "\
warning: `shade' is odd
 --> inner.glsl:2:24
  |
2 |     float f() { return shade; }
  |                        ^^^^^
  |
  = note: included from outer.glsl:1:10
  = note: included from main.frag:3:10";
    assert_eq!(
        nested().diagnostics("0:4(21): warning: `shade' is odd")[0].to_string(),
        expected
    );
}

#[test]
fn lines_without_a_place_are_kept() {
    let log = "Something odd:\nERROR: 0:4: bad\n(0) : error C0000: worse\nERROR: Out of registers.";
    let diagnostics = nested().diagnostics(log);
    let found: Vec<_> = diagnostics
        .iter()
        .map(|one| (one.severity(), one.line(), one.message()))
        .collect();
    assert_eq!(
        found,
        [
            (Severity::Note, None, "Something odd:"),
            (Severity::Error, Some(2), "bad"),
            (Severity::Error, None, "C0000: worse"),
            (Severity::Error, None, "Out of registers."),
        ]
    );
    assert!(nested().diagnostics(" \n").is_empty());
}

#[test]
fn a_users_line_directive_changes_nothing() {
    let shader = expand("#version 410\n#line 700 3\nwrong");
    assert!(!shader.text().contains("#line"));
    assert_eq!(place(&complaint_about("wrong", &shader)), "main.glsl:3:1");
}

#[test]
fn a_place_past_the_end_is_the_end() {
    assert_eq!(
        place(&expand("float a\n").diagnostics("0:99(99): error: x")[0]),
        "main.glsl:1:8"
    );
}

#[test]
fn a_very_long_line_is_cut_and_keeps_its_column() {
    let shader = expand(&format!("{}wrong;", "float a; ".repeat(10_000)));
    let printed = complaint_about("wrong", &shader).to_string();
    assert!(
        printed.contains("main.glsl:1:90001") && printed.contains("wrong;") && printed.len() < 1000,
        "{printed}"
    );
}

#[test]
fn a_flood_of_warnings_does_not_hide_the_error() {
    let log: String = (0..500)
        .map(|n| format!("0:1(1): warning: {n}\n"))
        .collect();
    let diagnostics = expand("a").diagnostics(&(log + "0:1(1): error: real"));
    assert_eq!(diagnostics[0].message(), "real");
    assert_eq!(
        diagnostics.last().unwrap().message(),
        "401 more messages are left out"
    );
}

#[test]
fn help_does_not_hang_on_mesas_words() {
    for (code, log, help) in [
        (
            "float a = 1,5;",
            "0(2) : error C0000: syntax error, unexpected integer constant at token \"<int-const>\"",
            "`1.5`",
        ),
        (
            "float a = 1,5;",
            "ERROR: 0:2: '' : syntax error, unexpected INTCONSTANT, expecting IDENTIFIER",
            "`1.5`",
        ),
        (
            "uniform vec2 A; B;",
            "ERROR: 0:2: 'B' : syntax error: syntax error",
            "write `,`",
        ),
        (
            "float a = clam(b);",
            "0(2) : error C1008: undefined variable \"clam\"",
            "`clamp`",
        ),
        (
            "float a = clam(b);",
            "ERROR: 0:2: 'clam' : no matching overloaded function found",
            "`clamp`",
        ),
        (
            "float a = clam(b);",
            "ERROR: 0:2: Invalid call of undeclared identifier 'clam'",
            "`clamp`",
        ),
        (
            "vec3 a = vec3(b, c, d, e);",
            "ERROR: 0:2: 'constructor' : too many arguments",
            "takes 3 values",
        ),
        (
            "vec3 l, r = reflect(-1, l);",
            "ERROR: 0:2: 'reflect' : no matching overloaded function found",
            "`-l`",
        ),
    ] {
        let diagnostic = expand(&format!("#version 400\n{code}"))
            .diagnostics(log)
            .remove(0);
        assert!(
            diagnostic.help().is_some_and(|text| text.contains(help)),
            "{diagnostic}"
        );
    }
}
