use glowline::{ErrorKind, Source, Stage};

use crate::{expand, fault, folder};

/// Files that each include the next `times` times, down to `last`.
fn chain(length: usize, times: usize, last: &str) -> Source {
    let source = Source::from("#include <0>").embed(length.to_string(), last);
    (0..length).fold(source, |source, n| {
        source.embed(
            n.to_string(),
            format!("#include <{}>\n", n + 1).repeat(times),
        )
    })
}

fn refusal(source: Source) -> String {
    let error = source.expand().unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit);
    assert!(error.to_string().lines().count() < 30);
    error.diagnostics()[0].message().to_owned()
}

#[test]
fn includes_nest_128_deep() {
    assert_eq!(chain(127, 1, "end").expand().unwrap().text(), "end\n");
    assert!(refusal(chain(128, 1, "end")).contains("limit of 128"));
}

#[test]
fn files_that_each_include_the_next_twice_are_refused() {
    assert!(refusal(chain(60, 2, "")).contains("200000 includes"));
    assert!(refusal(chain(60, 2, &"float a;\n".repeat(1000))).contains("32 MiB"));
    assert_eq!(
        chain(10, 2, &"float a;\n".repeat(1000))
            .expand()
            .unwrap()
            .text()
            .len(),
        9000 << 10
    );
}

#[test]
fn a_huge_file_is_not_read_whole() {
    let folder = folder(&[("huge", "")]);
    let path = folder.path().join("huge");
    std::fs::File::create(&path)
        .unwrap()
        .set_len(33 << 20)
        .unwrap();
    assert_eq!(Source::file(path).unwrap_err().kind(), ErrorKind::Limit);
    assert!(refusal(Source::from("#include <huge>").search_path(&folder)).contains("32 MiB"));
}

#[test]
fn macros_that_explode_are_left_to_the_driver() {
    let doubling: String = (0..60)
        .map(|n| format!("#define M{n} M{0} M{0}\n", n + 1))
        .collect();
    let pasting = format!(
        "#define P(x) x##x\n#define Q(x) P(x)\n{}a{};",
        "Q(".repeat(50),
        ")".repeat(50)
    );
    for text in [doubling + "void f() { M0 }", pasting] {
        assert_eq!(
            expand(&format!("{text}\nuniform float Last;")).uniforms()[0].name(),
            "Last"
        );
    }
}

#[test]
fn deep_nesting_does_not_overflow_the_stack() {
    let deep =
        |open: &str, close: &str| format!("{}1{}", open.repeat(20_000), close.repeat(20_000));
    for text in [
        format!("#if {}\n#endif", deep("(", ")")),
        format!("#if {}\n#endif", deep("!", "")),
        format!("{};", deep("\n#ifdef GL_X\n#define A\n", "\n#endif\n")),
        format!("{};", deep("struct S {", "} s;")),
        format!("out float a[{}];", deep("(", ")")),
        format!("#define F(x) x\n{};", deep("F(", ")")),
    ] {
        let shader = expand(&format!("{text}\nin vec2 last;"));
        assert_eq!(shader.interface(Stage::Fragment).inputs()[0].name(), "last");
    }
}

#[test]
fn a_branching_cycle_that_only_the_driver_can_rule_out_stays_small() {
    let text = "#ifdef GL_X\n#undef A\n#define A\n#include <a>\n#include <a>\n#endif\n";
    let shader = Source::from(text).embed("a", text).expand().unwrap();
    assert!(shader.text().len() < 100_000 && shader.text().contains("#error"));
}

#[test]
fn a_chain_of_variables_that_are_read_once_counts_as_one_expression() {
    let chain = |length: usize, link: &str| {
        let link = |n: usize| {
            link.replace('A', &format!("x{n}"))
                .replace('B', &format!("x{}", n + 1))
        };
        let links = String::from_iter((0..length).map(link));
        let text = format!("#version 410\nin float u; void main() {{ float x0 = u; {links} }}");
        fault(&text).map(|error| error.kind())
    };
    for link in ["float B = A * u + u;", "float B; B = sin(A) + u;"] {
        assert_eq!(chain(1200, link), None);
        assert_eq!(chain(1300, link), Some(ErrorKind::Limit));
    }
    // Mesa leaves these as statements.
    assert_eq!(chain(5000, "x0 = x0 * u + u;"), None);
    assert_eq!(chain(5000, "float B = A * A;"), None);
}

#[test]
fn brackets_that_never_close_are_not_searched_again_after_each_mistake() {
    let shader = expand(&("struct [ ) ".repeat(100_000) + "; in vec2 last;"));
    assert_eq!(shader.interface(Stage::Fragment).inputs()[0].name(), "last");
}
