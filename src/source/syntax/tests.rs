//! The shape of trees, and where their names lead.

use crate::source::{Expanded, Node, Source, Syntax};

fn expand(text: &str) -> Expanded {
    Source::new("a.frag", text).expand().unwrap()
}

/// An expression with its structure in parentheses.
fn grouped(node: Node) -> String {
    let children: String = node
        .children()
        .map(|one| format!(" {}", grouped(one)))
        .collect();
    match children.is_empty() {
        true => node.text().to_owned(),
        false => format!("({}{children})", node.text()),
    }
}

#[test]
fn operators_group_as_the_specification_says() {
    for (text, expected) in [
        ("a - b - c * -d++", "(- (- a b) (* c (- (++ d))))"),
        (
            "a = b += c ? d = e : f = g",
            "(= a (+= b (? c (= d e) (= f g))))",
        ),
        (
            "a || b ^^ c && d | e ^ f & g",
            "(|| a (^^ b (&& c (| d (^ e (& f g))))))",
        ),
        ("a == b < c << d + e", "(== a (< b (<< c (+ d e))))"),
        ("a, b, c", "(, a b c)"),
        ("f(a, b).c[d].length()", "(( (length ([ (c (f a b)) d)))"),
        ("float[2](a, b)[c]", "([ (float ([ 2) a b) c)"),
    ] {
        let shader = expand(&format!("void main() {{ {text}; }}"));
        let statement = shader.tree().all(Syntax::Statement).next().unwrap();
        assert_eq!(grouped(statement.child(0).unwrap()), expected);
    }
}

#[test]
fn each_use_leads_to_the_declaration_in_reach() {
    // Each use of `a` has the type that it should lead to in the name of the call around it.
    let shader = expand(
        "vec2 a; struct S { bool a; }; uniform B { uint a; } b;
         void f(vec3 a) { is_vec3(a); { int a = is_vec3(a); is_int(a); } is_vec3(a); }
         void g() {
             for (mat2 a; bool c = is_mat2(a); is_mat2(a)) is_mat2(a);
             if (true) mat3 a; else is_vec2(a);
             switch (1) { case 1: mat4 a; default: is_mat4(a); }
             do { float a; } while (is_vec2(a));
             { ivec2 , a, b; is_ivec2(a); }
             struct T { int x; } t, a[2]; is_T(a);
         }",
    );
    let uses = shader.tree().named("a").filter(|one| one.is(Syntax::Name));
    let types = uses.map(|name| {
        (
            name.parent().unwrap().text(),
            name.declaration().unwrap().type_name(),
        )
    });
    let checked = types.inspect(|(call, ty)| assert_eq!(call[3..], **ty));
    assert_eq!(checked.count(), 12);
    assert_eq!(shader.tree().all(Syntax::Error).count(), 0);
}

#[test]
fn a_mistake_gives_an_error_node_and_the_rest_is_read() {
    for mistake in [
        "float x = 1.0 +;",
        "uniform float x",
        "void f(int a int b) { a = ; }",
        "void f() { if (a) { b = 1; }",
        "} } x = 2;",
        "struct S { float x y; int z };",
        "@ ? ) ]",
    ] {
        let shader = expand(&format!(
            "{mistake}\nuniform vec2 last; void main() {{ last; }}"
        ));
        let tree = shader.tree();
        assert!(tree.all(Syntax::Error).count() > 0, "{mistake}");
        assert_eq!(tree.global("last").unwrap().uses().count(), 1, "{mistake}");
        assert!(
            tree.only_function("main").unwrap().is_certain(),
            "{mistake}"
        );
    }
}

#[test]
fn a_node_leads_to_its_file_through_includes_and_macros() {
    let source = Source::new(
        "a.frag",
        "#define TWICE(x) (x + x * scale)\n#include \"b.glsl\"",
    );
    let shader = source
        .embed("b.glsl", "\nfloat a = TWICE( b );")
        .expand()
        .unwrap();
    let place = |name| {
        shader
            .place_of(shader.tree().named(name).next().unwrap())
            .to_string()
    };
    assert_eq!(
        [place("a"), place("b"), place("scale")],
        ["b.glsl:2:7", "b.glsl:2:18", "b.glsl:2:11"]
    );
}

#[test]
fn what_only_the_driver_can_decide_is_not_certain() {
    let shader = expand(
        "float a;\n#ifdef GL_X\n#define Q flat\nfloat b;\n#endif\nQ in float c;\n#if 0\nfloat d;\n#endif",
    );
    let certainty = |name| Some(shader.tree().global(name)?.head().is_certain());
    assert_eq!(
        ["a", "b", "c", "d"].map(certainty),
        [Some(true), Some(false), Some(false), None]
    );
}
