use glowline::{ErrorKind, Source, Stage};

use crate::{complaint_about, expand, folder, place};

const MAIN: &str =
    "// Příliš žluťoučký kůň\n\n#version 410\n#include \"part 1.glsl\"\n/* šíře */ wrong;";
const PART: &str = "// „šíře“\nuniform float Width;\n  faulty;";

fn windows_1250(text: &str) -> Vec<u8> {
    let codes = b"\xf8\xed\x9a\x9e\x9d\xe8\xfd\xf9\xf2\xe1\x84\x93";
    let code = |c| {
        "říšžťčýůňá„“"
            .chars()
            .position(|other| other == c)
            .map_or(c as u8, |at| codes[at])
    };
    text.chars().map(code).collect()
}

#[test]
fn every_way_of_saving_gives_the_same_shader_and_places() {
    let encodings: [fn(&str) -> Vec<u8>; 5] = [
        |text| text.into(),
        |text| format!("\u{feff}{text}").into(),
        |text| {
            format!("\u{feff}{text}")
                .encode_utf16()
                .flat_map(u16::to_le_bytes)
                .collect()
        },
        |text| {
            format!("\u{feff}{text}")
                .encode_utf16()
                .flat_map(u16::to_be_bytes)
                .collect()
        },
        windows_1250,
    ];
    let clean = Source::from(MAIN)
        .embed("part 1.glsl", PART)
        .expand()
        .unwrap();
    assert!(clean.text().is_ascii());
    for encode in encodings {
        for (line_end, file_end) in [("\n", ""), ("\r\n", "\r\n"), ("\r", "\r\x1a"), ("\n", "\0")] {
            let save = |text: &str| encode(&(text.replace('\n', line_end) + file_end));
            let folder = folder(&[("Můj efekt.FRAG", save(MAIN)), ("part 1.glsl", save(PART))]);
            let shader = Source::file(folder.path().join("Můj efekt.FRAG"))
                .unwrap()
                .expand()
                .unwrap();
            let code = |text: &str| text.replace('$', "");
            assert_eq!(
                (code(shader.text()), shader.version()),
                (code(clean.text()), Some(410))
            );
            assert!(place(&complaint_about("faulty", &shader)).ends_with("part 1.glsl:3:3"));
            let wrong = complaint_about("wrong", &shader);
            assert!(place(&wrong).ends_with("Můj efekt.FRAG:5:12"));
            assert_eq!(
                wrong.to_string().contains("/* šíře */"),
                encode("š") != [0x9a]
            );
        }
    }
    assert_eq!(Stage::from_path("Můj efekt.FRAG"), Some(Stage::Fragment));
}

#[test]
fn what_a_pdf_pastes_is_named() {
    for (text, name, at) in [
        ("float\u{a0}a;", "non-breaking space", "1:6"),
        ("#version\u{a0}400", "non-breaking space", "1:9"),
        ("#define A\u{a0}1", "non-breaking space", "1:10"),
        ("#include\u{a0}\"a\"", "non-breaking space", "1:9"),
        ("\n#include “a.glsl”", "curly quote", "2:10"),
        ("a = b − c;", "typographic dash", "1:7"),
        ("a = b ∗ c;", "multiplication sign", "1:7"),
        ("ﬂoat a;", "ligature", "1:1"),
        ("a\u{200b};", "invisible character", "1:2"),
        ("float šíře;", "not part of GLSL", "1:7"),
        ("a\0;", "U+0000", "1:2"),
        ("1 #version 400\n2\n3 in vec2 UV;", "line numbers", "1:1"),
        (
            "// a\n9. in vec2 UV;\n10. void main() {\n11. }",
            "line numbers",
            "2:1",
        ),
        ("1\n2\n3\n#version 400", "line numbers", "1:1"),
    ] {
        let error = Source::new("a", text).expand().unwrap_err();
        let first = &error.diagnostics()[0];
        assert!(
            first.message().contains(name) && first.help().is_some(),
            "{error}"
        );
        assert_eq!(
            (error.kind(), place(first)),
            (ErrorKind::Source, format!("a:{at}"))
        );
    }
}

#[test]
fn any_character_may_stand_where_the_compiler_does_not_look() {
    let shader = expand("// “a”\0\n#if 0\nšíře − 1\n#endif\n#define UNUSED ž\n#pragma ž\nfloat a;");
    assert!(shader.text().is_ascii() && !shader.text().contains('\0'));
}

#[test]
fn what_is_no_text_file_is_refused_by_name() {
    let folder = folder(&[("photo.frag", b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR")]);
    let error = Source::file(folder.path().join("photo.frag")).unwrap_err();
    assert!(
        error.message().contains("photo.frag is not a text file"),
        "{error}"
    );
    for path in [folder.path().join("gone.frag"), folder.path().to_owned()] {
        let error = Source::file(&path).unwrap_err();
        assert!(
            error.kind() == ErrorKind::Io && error.message().contains(path.to_str().unwrap()),
            "{error}"
        );
    }
}

#[test]
fn bytes_that_are_not_utf_8_are_refused_where_they_could_matter() {
    let open = |bytes: &[u8]| {
        let folder = folder(&[("a.frag", bytes), ("část.glsl", b"float b;")]);
        Source::file(folder.path().join("a.frag")).and_then(|source| source.expand())
    };
    // 0x95 0x5C is one letter in Shift-JIS, and 0xA5 0x5C one in Big5.
    let utf_16: Vec<u8> = "\nfloat a;"
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    for (bytes, line) in [
        (&b"float a;\r\n// \x95\\\r\nfloat b;"[..], "a.frag:2:"),
        (b"\n\n#define A 1 // \xa5\\\n#define B 2", "a.frag:3:"),
        (b"float \xe8as;", "a.frag:1:7"),
        (b"\n#include \"\xe8\xe1st.glsl\"", "a.frag:2:"),
        (&utf_16, "line 2"),
    ] {
        let error = open(bytes).unwrap_err().to_string();
        assert!(
            error.contains(line) && error.contains("as UTF-8"),
            "{error}"
        );
    }
    for harmless in [
        &b"// \x95\\\n\nfloat a;"[..],
        b"// \x95\\\n  // \x95\\ \nfloat a;",
        b"/* \x95\\\n*/ float a;",
        b"#if 0\n\xe8\n#endif\nfloat a;",
        "#include \"část.glsl\"\nfloat a; // é\\\nmeant to go on".as_bytes(),
    ] {
        assert!(open(harmless).unwrap().text().contains("float a;"));
    }
}
