use glowline::{ErrorKind, Source};

use crate::{complaint_about, expand, folder, place};

fn count(source: Source, what: &str) -> usize {
    source.expand().unwrap().text().matches(what).count()
}

#[test]
fn every_form_of_include_is_followed() {
    let folder = folder(&[("lib/a b.glsl", "float found;")]);
    for line in [
        "#include \"lib/a b.glsl\"",
        "#include <lib/a b.glsl>",
        "#include lib/a b.glsl",
        "@include lib/a b.glsl // why",
        "@include \"lib/a b.glsl\";",
        "  #  include\t\"lib//./a b.glsl\" /* a\n b */",
        "/* first */ #include\"lib\\a b.glsl\"",
        "#include lib/../lib/a b.glsl;",
    ] {
        let shader = Source::from(format!("{line}\nfloat after;"))
            .search_path(&folder)
            .expand()
            .unwrap();
        let lines: Vec<_> = shader
            .text()
            .lines()
            .map(|line| line.trim_start_matches("/* first */").trim())
            .collect();
        assert_eq!(lines, ["float found;", "float after;"], "{line}");
        assert_eq!(shader.files(), [folder.path().join("lib/a b.glsl")]);
    }
}

#[test]
fn quotes_look_beside_the_file_first_and_brackets_last() {
    let folder = folder(&[
        ("main.frag", "#include \"x\"\n#include <x>\n"),
        ("x", "beside"),
        ("one/x", "one"),
        ("two/x", "two"),
    ]);
    let at = |name| folder.path().join(name);
    let shader = Source::file(at("main.frag"))
        .unwrap()
        .search_path(at("one"))
        .search_path(at("two"))
        .expand()
        .unwrap();
    assert_eq!(shader.text(), "beside\none\n");
    assert_eq!(shader.files(), [at("main.frag"), at("x"), at("one/x")]);
}

#[test]
fn embedded_files_include_each_other_by_relative_paths() {
    let source = Source::from("#include <lib/a.glsl>")
        .embed("lib/a.glsl", "#include \"../b.glsl\"")
        .embed("b.glsl", "float b;");
    let shader = source.expand().unwrap();
    assert_eq!(shader.text(), "float b;\n");
    assert!(shader.files().is_empty());
}

#[test]
fn the_thesis_include_is_built_in_unless_it_is_on_disk() {
    let listing = "#version 400\n@include ../TextureUV.shader\n";
    assert!(expand(listing).text().contains("vec2 ResizeUV("));
    let folder = folder(&[
        ("effects/a.frag", listing),
        ("TextureUV.shader", "float own;"),
    ]);
    let shader = Source::file(folder.path().join("effects/a.frag"))
        .unwrap()
        .expand()
        .unwrap();
    assert_eq!(shader.text(), "#version 400\nfloat own;\n");
}

#[test]
fn every_file_of_the_library_can_be_included() {
    for entry in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/glsl/lib")).unwrap() {
        let name = entry.unwrap().file_name().into_string().unwrap();
        let include = format!("#include <glowline/{name}>\n");
        assert!(expand(&include).text().contains('('), "{name}");
    }
}

#[test]
fn the_macro_embeds_a_file_under_its_path() {
    let source = glowline::source!("../../glsl/lib/TextureUV.shader");
    assert_eq!(source.name(), "../../glsl/lib/TextureUV.shader");
    assert!(source.expand().unwrap().text().contains("vec2 TextureUV("));
}

#[test]
fn an_include_that_is_commented_out_or_switched_off_is_no_error() {
    for text in [
        "// #include \"gone\"",
        "// carried on \\\n#include \"gone\"",
        "/*\n#include \"gone\"\n*/",
        "#if 0\n#include \"gone\"\n#endif",
        "#if 0\n#if 1\n#else\n#endif\n#include \"gone\"\n#endif",
        "#ifdef NO\n@include gone\n#endif",
        "#define A 2\n#if A == 1\n#include <gone>\n#elif A * 2 + 1 == 5\n#else\n#include <gone>\n#endif",
        "#define A\n#undef A\n#if defined(A) || defined B\n#include <gone>\n#endif",
        "#define MAX(a, b) ((a) > (b))\n#if MAX(1, 0x10) || 010 != 8\n#include <gone>\n#endif",
        "#if 0 && defined(GL_ARB_x)\n#include <gone>\n#endif",
    ] {
        assert!(!expand(text).text().contains("#error"), "{text}");
    }
}

#[test]
fn branches_that_are_off_stay_in_the_text() {
    let text = "#if 0\nfloat off;\n#else\nfloat on;\n#endif\n";
    assert_eq!(expand(text).text(), text);
}

#[test]
fn the_driver_decides_whether_a_missing_include_matters() {
    for condition in [
        "#ifdef GL_ARB_gpu_shader5",
        "#if __VERSION__ > 400",
        "#ifdef GL_X\n#define A\n#endif\n#ifndef A",
        "#ifdef GL_X\n#define A 1\n#else\n#define A 2\n#endif\n#if A == 1",
        "#if 1 << 40",
    ] {
        let shader = expand(&format!("{condition}\n#include \"gone\"\n#endif\n"));
        let (index, line) = shader
            .text()
            .lines()
            .enumerate()
            .find(|(_, line)| line.starts_with("#error"))
            .unwrap();
        let reported =
            shader.diagnostics(&format!("0:{}(1): preprocessor error: {line}", index + 1));
        assert_eq!(reported[0].message(), "cannot find the include `gone`");
        assert_eq!(
            reported[0].line(),
            Some(condition.lines().count() as u32 + 1)
        );
    }
}

#[test]
fn guarded_files_may_come_twice_and_include_each_other() {
    let guarded = |name: &str, other: &str| {
        format!("#ifndef {name}\n#define {name}\n#include \"{other}\"\nfloat x{name};\n#endif")
    };
    for text in [
        "#include \"A\"\n#include \"B\"",
        "#ifdef GL_X\n#include \"A\"\n#endif\n#include \"B\"",
    ] {
        let shader = Source::from(text)
            .embed("A", guarded("A", "B"))
            .embed("B", guarded("B", "A"))
            .expand()
            .unwrap();
        assert!(!shader.text().contains("#error"), "{}", shader.text());
    }
}

#[test]
fn pragma_once_knows_a_file_by_any_path() {
    let folder = folder(&[
        (
            "main.frag",
            "#pragma once\n#include \"lib/a\"\n#include \"lib/../lib/a\"\nfloat m;",
        ),
        ("lib/a", "#pragma once\n#include \"../main.frag\"\nfloat a;"),
    ]);
    let source = Source::file(folder.path().join("main.frag")).unwrap();
    assert_eq!(
        (count(source.clone(), "float a;"), count(source, "float m;")),
        (1, 1)
    );
}

#[test]
fn pragma_once_becomes_a_guard_where_the_driver_decides() {
    let text = "#ifdef GL_X\n#include \"a\"\n#endif\n#include \"a\"\n#include \"a\"";
    let source = Source::from(text).embed("a", "#pragma once\nfloat a;");
    assert_eq!(
        (count(source.clone(), "float a;"), count(source, "#ifndef")),
        (2, 2)
    );
}

#[test]
fn an_endless_cycle_shows_its_chain() {
    for body in ["", "#undef X\n#define X\n"] {
        let source = Source::from("#include \"a\"")
            .embed("a", format!("{body}#include \"b\""))
            .embed("b", "#include \"a\"");
        let error = source.expand().unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Source);
        assert_eq!(
            error.diagnostics()[0].message(),
            "endless include cycle: a -> b -> a"
        );
    }
}

#[test]
fn a_missing_include_suggests_a_neighbour() {
    let folder = folder(&[
        ("main", "\n#include \"lib/Noise.glsl\""),
        ("lib/nosie.glsl", ""),
        ("lib/light.glsl", ""),
    ]);
    let error = Source::file(folder.path().join("main"))
        .unwrap()
        .expand()
        .unwrap_err();
    let diagnostic = &error.diagnostics()[0];
    assert_eq!(
        (diagnostic.line(), diagnostic.column()),
        (Some(2), Some(10))
    );
    assert_eq!(diagnostic.help(), Some("did you mean `lib/nosie.glsl`?"));
}

#[test]
fn malformed_includes_are_named() {
    let folder = folder(&[("lib/a", "")]);
    for (text, words) in [
        ("#include", "names no file"),
        ("#include \"\"", "names no file"),
        ("#include \"a", "not closed"),
        ("#include <lib>", "not a plain file"),
        ("float a; /* b", "never closed"),
    ] {
        let error = Source::from(text)
            .search_path(&folder)
            .expand()
            .unwrap_err()
            .to_string();
        assert!(error.contains(words), "{error}");
    }
}

#[test]
fn defines_follow_the_version_and_steer_includes() {
    let source = Source::new(
        "main",
        "// top\n#include \"version\"\n#if N == 2\n#include \"two\"\n#endif\nwrong",
    )
    .embed("version", "#version 330 core")
    .embed("two", "float two;")
    .define("N", 1)
    .define("TWICE(x)", "(2 * (x))")
    .define("N", 2);
    let shader = source.expand().unwrap();
    assert!(
        shader
            .text()
            .starts_with("#version 330 core\n#define TWICE(x) (2 * (x))\n#define N 2\n")
    );
    assert!(shader.text().contains("float two;"));
    assert_eq!(shader.version(), Some(330));
    assert_eq!(place(&complaint_about("wrong", &shader)), "main:6:1");
}

#[test]
fn a_define_cannot_spill_into_the_shader() {
    for (name, value) in [
        ("", "1"),
        ("1A", "1"),
        ("A B", "1"),
        ("A", "1\nfloat x;"),
        ("A", "1 \\"),
        ("A", "/* 1"),
        ("A", "\0"),
    ] {
        assert_eq!(
            Source::from("")
                .define(name, value)
                .expand()
                .unwrap_err()
                .kind(),
            ErrorKind::Source,
            "{name} {value}"
        );
    }
}

#[test]
fn several_strings_keep_their_own_names_and_lines() {
    let shader = Source::from("#version 410")
        .then(Source::new("body", "\n wrong"))
        .expand()
        .unwrap();
    assert_eq!(shader.text(), "#version 410\n\n wrong\n");
    assert_eq!(place(&complaint_about("wrong", &shader)), "body:2:2");
}

#[test]
fn only_desktop_versions_are_versions() {
    for (text, version) in [
        ("/* a */\n\n # version 120 // b", Some(120)),
        ("#version 300 es", None),
        ("#version 100", None),
        ("", None),
    ] {
        assert_eq!(expand(text).version(), version, "{text}");
    }
}
