use glowline::source::check_varyings;
use glowline::{ErrorKind, Source, Stage, Varyings};

use crate::expand;

fn listed(stage: Stage, text: &str) -> [String; 2] {
    let interface = expand(text).interface(stage);
    [interface.inputs(), interface.outputs()].map(|list| {
        list.iter()
            .map(|one| one.to_string())
            .collect::<Vec<_>>()
            .join(", ")
    })
}

#[test]
fn wide_types_span_the_locations_that_the_specification_gives() {
    for (declaration, count) in [
        ("float a", 1),
        ("uvec4 a", 1),
        ("dvec2 a", 1),
        ("dvec3 a", 2),
        ("dvec4 a", 2),
        ("mat4 a", 4),
        ("mat2x4 a", 2),
        ("mat4x2 a", 4),
        ("dmat3x2 a", 3),
        ("dmat2x3 a", 4),
        ("float a[5]", 5),
        ("mat3[2] a[N]", 24),
        ("dvec4 a[M * 2u]", 12),
        ("S a[2]", 10),
    ] {
        let text = format!(
            "#define M 3\nconst int N = M + 1;\nstruct S {{ vec2 p, q; mat3 m; }};\nlayout(location = 2) out {declaration};"
        );
        let interface = expand(&text).interface(Stage::Vertex);
        assert_eq!(
            interface.outputs()[0].locations(),
            Some(2..2 + count),
            "{declaration}"
        );
    }
    let attributes =
        expand("in dvec4 a; in dmat4 b; in float c[int(2.0)];").interface(Stage::Vertex);
    assert_eq!(
        attributes
            .inputs()
            .iter()
            .map(|input| input.location_count())
            .collect::<Vec<_>>(),
        [Some(1), Some(4), None]
    );
}

#[test]
fn per_vertex_arrays_drop_their_outer_dimension() {
    let text =
        "layout(location = 0) in vec2 a[][3]; in vec3[] b; out float c[4]; patch out float d[4];";
    assert_eq!(
        listed(Stage::TessControl, text),
        [
            "vec2[3] a (locations 0 to 2), vec3 b",
            "float c, patch float[4] d"
        ]
    );
    assert_eq!(
        listed(Stage::Geometry, "in float a[3]; out float b[3];"),
        ["float a", "float[3] b"]
    );
}

#[test]
fn block_members_take_consecutive_locations() {
    let text = "layout(triangles) in;
        in gl_PerVertex { vec4 gl_Position; } gl_in[];
        layout(location = 1) in Data { mat2 a; flat int b; layout(location = 7) vec2 c; float d; } data[];";
    let inputs = "mat2 Data.a (locations 1 to 2), flat int Data.b (location 3), vec2 Data.c (location 7), float Data.d (location 8)";
    assert_eq!(listed(Stage::Geometry, text), [inputs, ""]);
}

#[test]
fn old_keywords_go_by_the_stage() {
    assert_eq!(
        listed(
            Stage::Vertex,
            "attribute vec3 a; varying lowp vec2 b; invariant b;"
        ),
        ["vec3 a", "vec2 b"]
    );
    assert_eq!(
        listed(Stage::Fragment, "centroid varying vec2 b;"),
        ["vec2 b", ""]
    );
}

#[test]
fn a_mismatch_shows_both_declarations() {
    let vertex = Source::new(
        "a.vert",
        "#version 410\nlayout(location = 1) out vec3 normal;",
    )
    .expand()
    .unwrap();
    let fragment = Source::new("a.frag", "#version 410\n\nlayout(location = 1) in vec2 uv;")
        .expand()
        .unwrap();
    let error =
        check_varyings(&[(Stage::Fragment, &fragment), (Stage::Vertex, &vertex)]).unwrap_err();
    let expected = "\
error: the fragment input `uv` at location 1 is vec2, but the vertex output `normal` is vec3
 --> a.frag:3:30
  |
3 | layout(location = 1) in vec2 uv;
  |                              ^^ vec2 uv (location 1)
  |
 ::: a.vert:2:31
  |
2 | layout(location = 1) out vec3 normal;
  |                               ------ vec3 normal (location 1)
  |
  = help: give both the same type";
    assert_eq!(
        (error.kind(), error.diagnostics()[0].to_string().as_str()),
        (ErrorKind::Varying, expected)
    );
}

#[test]
fn a_set_assigns_locations_by_width() {
    let varyings = Varyings::new([
        "vec2 a",
        "mat3 b",
        "dvec4 c",
        "float d[2];",
        "layout(location = 12) int e",
        "vec4 f",
    ])
    .unwrap();
    assert_eq!(
        ["a", "b", "c", "d", "e", "f"].map(|name| varyings.location(name).unwrap()),
        [0, 1, 4, 6, 12, 13]
    );
    assert_eq!(varyings.location("g"), None);
}

#[test]
fn a_bad_set_is_refused() {
    let sets: [&[&str]; 9] = [
        &["vec2"],
        &["bool a"],
        &["vec5 a"],
        &["vec2 a, b"],
        &["float a[]"],
        &["float a = 1.0; void f() {}"],
        &["vec2 a", "vec3 a"],
        &["vec2 a_in", "vec3 a"],
        &["mat4 a", "layout(location = 3) vec2 b"],
    ];
    for set in sets {
        assert_eq!(
            Varyings::new(set).unwrap_err().kind(),
            ErrorKind::Varying,
            "{set:?}"
        );
    }
}

#[test]
fn a_shader_that_contradicts_its_set_is_shown_where() {
    let varyings = Varyings::new(["vec2 uv"]).unwrap();
    for text in [
        "\nin vec3 uv;",
        "\nlayout(location = 1) in vec2 uv;",
        "\nin Data { vec2 uv; };",
    ] {
        let error = Source::from(text)
            .varyings(Stage::Fragment, &varyings)
            .expand()
            .unwrap_err();
        assert_eq!(
            (error.kind(), error.diagnostics()[0].line()),
            (ErrorKind::Varying, Some(2))
        );
    }
}
