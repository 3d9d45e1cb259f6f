//! The check of varyings, and sets of them, against the real linker.

use glow::HasContext;
use glowline::source::{Expanded, check_varyings};
use glowline::{
    Context, DrawState, Format, Framebuffer, Mesh, Primitive, Program, Shader, Source, Stage,
    Varyings,
};

use crate::support;

/// Whether the driver links the shaders when nothing checks them first. They must compile.
fn driver_links(gl: &Context, stages: &[(Stage, &Expanded)]) -> bool {
    // SAFETY: the calls only use objects that they make, and change no binding.
    let links = unsafe {
        gl.with_glow(|gl| {
            let program = gl.create_program().unwrap();
            for (stage, text) in stages {
                let kinds = [
                    glow::VERTEX_SHADER,
                    glow::TESS_CONTROL_SHADER,
                    glow::TESS_EVALUATION_SHADER,
                    glow::GEOMETRY_SHADER,
                    glow::FRAGMENT_SHADER,
                ];
                let shader = gl.create_shader(kinds[*stage as usize]).unwrap();
                gl.shader_source(shader, text.text());
                gl.compile_shader(shader);
                assert!(
                    gl.get_shader_compile_status(shader),
                    "{}\n{}",
                    text.text(),
                    gl.get_shader_info_log(shader)
                );
                gl.attach_shader(program, shader);
                gl.delete_shader(shader);
            }
            gl.link_program(program);
            let links = gl.get_program_link_status(program);
            gl.delete_program(program);
            links
        })
    };
    links.unwrap()
}

/// Checks and links a program written in short. Objects are parted by `|` and begin with their stage's extension.
/// `@2` is a location, `@2.1` has a component too, and `{{ … }}` is `main`.
fn verdicts(gl: &Context, version: u32, short: &str) -> (glowline::Result<()>, bool) {
    let objects: Vec<(Stage, Expanded)> = short
        .split('|')
        .map(|object| {
            let (extension, code) = object.trim().split_once(' ').unwrap();
            let name = format!("a.{extension}");
            let words = code.split(' ').map(|word| match word.strip_prefix('@') {
                Some(place) => format!(
                    "layout(location = {})",
                    place.replace('.', ", component = ")
                ),
                None => word.replace("{{", "void main() {").replace("}}", "}"),
            });
            let head = match extension {
                "tesc" => "layout(vertices = 3) out;",
                "tese" => "layout(triangles) in;",
                "geom" => "layout(points) in; layout(points, max_vertices = 1) out;",
                "frag" => "out vec4 c;",
                _ => "",
            };
            let text = format!(
                "#version {version}\n{head}\n{}",
                words.collect::<Vec<_>>().join(" ")
            );
            (
                Stage::from_path(&name).unwrap(),
                Source::new(name, text).expand().unwrap(),
            )
        })
        .collect();
    let stages: Vec<_> = objects
        .iter()
        .map(|(stage, shader)| (*stage, shader))
        .collect();
    (check_varyings(&stages), driver_links(gl, &stages))
}

/// The lowest version for a case: components and blocks with locations came in 4.40.
fn version_for(gl: &Context, short: &str) -> Option<u32> {
    let has_component = short
        .split(' ')
        .any(|word| word.starts_with('@') && word.contains('.'));
    let is_new = has_component || (short.contains('@') && short.contains(" B {"));
    if is_new {
        (gl.version() >= (4, 4)).then_some(440)
    } else {
        Some(410)
    }
}

#[test]
fn valid_programs_pass() {
    let gl = support::gl();
    for short in [
        "vert @1 out vec2 a; {{ }} | frag @1 in vec2 b; {{ c.xy = b; }}",
        "vert out vec2 spare; {{ }} | frag in vec3 unread; @3 in vec3 also; {{ }}",
        "vert {{ }} | frag in float a; float f(float a) { return a; } {{ float b = 1.0, a = b; c.x = f(a); }}",
        "vert {{ }} | frag in float x; struct S { float x; }; {{ c.x = S(1.0).x; }}",
        "vert {{ }} | frag in float a; {{ \n#ifdef GL_NO_SUCH\n c.x = a; \n#endif\n }}",
        "vert \n#define N 3\n out highp float a[N]; {{ }} | frag const int M = 1 + 2; in mediump float[M] a; {{ c.x = a[0]; }}",
        "vert out float a[int(2.0)]; {{ }} | frag in float a[2]; {{ c.x = a[0]; }}",
        "vert out mat2 a; {{ }} | frag in mat2x2 a; {{ c.xy = a[0]; }}",
        "vert struct S { vec2 p; mat2 m; }; @0 out S s; @3 out float f; {{ }} | frag struct S { vec2 p; mat2 m; }; @0 in S s; {{ c.xy = s.p; }}",
        "vert out B { vec2 a; flat int b; } o; {{ }} | frag in B { vec2 a; flat int b; }; {{ c.xy = a; }}",
        "vert @2 out B { mat2 a; float b; } o; @5 out float f; {{ }} | frag @2 in B { mat2 a; float b; } i; {{ c.x = i.b; }}",
        "vert @0.0 out vec2 a; @0.2 out vec2 b; {{ }} | frag @0.2 in vec2 x; {{ c.xy = x; }}",
        "vert @0.0 out float a[2]; @1.1 out vec3 b; {{ }} | frag @1.1 in vec3 b; {{ c.xyz = b; }}",
        "vert @0 out vec2 a; void f(); {{ f(); }} | vert @0 out vec2 a; out float b; void f() { b = 1.0; } | frag in float b; {{ c.x = b; }}",
        "vert varying vec2 a; {{ }} | frag varying vec2 a; {{ c.xy = a; }}",
        "vert \n#ifdef GL_NO_SUCH\n @0 out vec3 a; \n#else\n @0 out vec2 b; \n#endif\n {{ }} | frag @0 in vec2 a; {{ c.xy = a; }}",
        "vert \n#ifdef GL_NO_SUCH\n#define D\n#else\n#define D out float a;\n#endif\n D {{ }} | frag in float a; {{ c.x = a; }}",
        "vert out vec2 a; {{ }} | geom in vec2 a[]; out vec3 b; {{ b.xy = a[0]; }} | frag in vec3 b; {{ c.xyz = b; }}",
        "vert {{ }} | tesc patch out vec2 p[2]; out float v[]; {{ }} | tese patch in vec2 p[2]; in float v[]; {{ gl_Position = vec4(p[0], v[0], 1); }}",
        "vert @0 in dvec2 a; @1 in vec2 b; {{ }} | frag layout(location = 1) out vec4 d; {{ }}",
    ] {
        let Some(version) = version_for(&gl, short) else {
            continue;
        };
        let (ours, links) = verdicts(&gl, version, short);
        assert!(ours.is_ok() && links, "{short}\n{ours:?}");
    }
}

#[test]
fn what_the_check_refuses_the_driver_refuses() {
    let gl = support::gl();
    for (short, words) in [
        (
            "vert out vec2 a; {{ }} | frag in vec3 a; {{ }}",
            "is vec3, but the vertex output `a` is vec2",
        ),
        (
            "vert @1 out vec4 a; {{ }} | frag @1 flat in ivec4 b; {{ c.x = b.x; }}",
            "at location 1 is ivec4",
        ),
        (
            "vert out float a[2]; {{ }} | frag in float a[3]; {{ c.x = a[0]; }}",
            "float[3]",
        ),
        (
            "vert out vec2 UV; {{ }} | frag in vec2 uv; {{ c.xy = uv; }}",
            "did you mean `UV`?",
        ),
        (
            "vert @0 out vec2 a; {{ }} | frag @1 in vec2 a; {{ c.xy = a; }}",
            "the same location",
        ),
        (
            "vert out vec2 other; {{ }} | frag in float a; {{ c = vec4(0, a, 0, 1); }}",
            "declare `out float a;`",
        ),
        (
            "vert @0 out mat4 m; {{ }} | frag @2 in vec4 a; {{ c = a; }}",
            "in the middle",
        ),
        (
            "vert @0 out mat4 m; @3 out vec2 a; {{ }} | frag {{ }}",
            "overlap at location 3",
        ),
        (
            "vert @0 flat out dvec4 d; @1 out vec2 a; {{ }} | frag {{ }}",
            "overlap at location 1",
        ),
        (
            "vert @0.0 out vec3 a; @0.2 out vec2 b; {{ }} | frag {{ }}",
            "overlap at location 0",
        ),
        (
            "vert out B { vec2 a; } o; {{ }} | frag in B { vec3 a; } i; {{ c.xyz = i.a; }}",
            "vec3 B.a",
        ),
        (
            "vert out B { vec2 a; } o; {{ }} | frag in B { vec2 b; } i; {{ c.xy = i.b; }}",
            "the block `B` differs",
        ),
        (
            "vert out B { vec2 a, b; } o; {{ }} | frag in B { vec2 a; } i; {{ c.xy = i.a; }}",
            "but 2 in the vertex stage",
        ),
        (
            "vert out B { vec2 a; } o; {{ }} | frag in C { vec2 a; } o; {{ c.xy = o.a; }}",
            "no matching output block",
        ),
        (
            "vert struct S { vec2 p; }; out S s; {{ }} | frag struct S { vec3 p; }; in S s; {{ c.xyz = s.p; }}",
            "a different S",
        ),
        (
            "vert out vec2 a; {{ }} | geom {{ }} | frag in vec2 a; {{ c.xy = a; }}",
            "no matching output in the geometry stage",
        ),
        (
            "vert {{ }} | tesc out float p[]; {{ }} | tese patch in float p; {{ gl_Position.x = p; }}",
            "`patch`",
        ),
    ] {
        let Some(version) = version_for(&gl, short) else {
            continue;
        };
        let version = if gl.version() >= (4, 4) { 440 } else { version };
        let (ours, links) = verdicts(&gl, version, short);
        // The specification never allowed reading an input that has no output, but before 4.30 Mesa only warns.
        let is_unmatched = ours
            .as_ref()
            .is_err_and(|error| error.to_string().contains("no matching"));
        assert!(!links || (is_unmatched && version < 430), "{short}");
        support::fails(ours, glowline::ErrorKind::Varying, &[words]);
    }
}

const VERTEX: &str = "void main() {
    vec2 corners[4] = vec2[](vec2(0, 0), vec2(2, 0), vec2(0, 2), vec2(2, 2));
    uv = corners[gl_VertexID];
    turn = mat2(0.0, 0.25, 0.5, 0.0);
    id = 3;
    gl_Position = vec4(2.0 * uv - 1.0, 0, 1);
}";
const FRAGMENT: &str = "out vec4 color;\nvoid main() { color = vec4(uv, turn[1][0], id); }";
const GEOMETRY: &str = "layout(triangles) in;\nlayout(triangle_strip, max_vertices = 3) out;
void main() {
    for (int i = 0; i < 3; i++) { pass_varyings(i); id += 1; gl_Position = gl_in[i].gl_Position; EmitVertex(); }
}";
const CONTROL: &str = "layout(vertices = 4) out;
void main() {
    pass_varyings();
    uv[gl_InvocationID] = uv_in[int[](0, 1, ORDER)[gl_InvocationID]];
    gl_TessLevelOuter = float[](2, 2, 2, 2);
    gl_TessLevelInner = float[](3, 3);
}";
const EVALUATION: &str = "layout(DOMAIN) in;\nvoid main() { pass_varyings(AT); gl_Position = vec4(2.0 * uv - 1.0, 0, 1); }";

/// Draws with the set in every stage, and checks that each varying arrives.
fn assert_arrives(gl: &Context, varyings: &Varyings, stages: &[(Stage, Source)], id: f32) {
    let mut program = Program::create(gl).unwrap();
    for (stage, source) in stages {
        program = program
            .attach(&Shader::new(gl, *stage, source.clone().varyings(*stage, varyings)).unwrap());
    }
    let mesh = match stages.iter().any(|(stage, _)| *stage == Stage::TessControl) {
        true => Mesh::empty(gl, Primitive::Patches(4), 4),
        false => Mesh::empty(gl, Primitive::Triangles, 3),
    };
    let target = Framebuffer::new(gl, [4, 4], Format::Rgba32F).unwrap();
    target.clear([0.0; 4]).unwrap();
    target
        .draw(&program.link().unwrap(), &mesh, &DrawState::default())
        .unwrap();
    for (pixel, n) in target.read::<[f32; 4]>().unwrap().iter().zip(0_u8..) {
        let expected = [
            (f32::from(n % 4) + 0.5) / 4.0,
            (f32::from(n / 4) + 0.5) / 4.0,
            0.5,
            id,
        ];
        assert!(
            pixel
                .iter()
                .zip(expected)
                .all(|(a, b)| (a - b).abs() < 0.002),
            "{pixel:?} for {expected:?}"
        );
    }
}

#[test]
fn stages_go_in_between_two_unchanged_shaders() {
    let gl = support::gl();
    let mut set = vec!["mat2 turn", "vec2 uv", "int id", "centroid vec3 spare"];
    set.extend((gl.version() >= (4, 3)).then_some("float weights[2]"));
    let varyings = Varyings::new(set).unwrap();
    let source = |code: &str| Source::from("#version 410").then(code);
    let ends = [
        (Stage::Vertex, source(VERTEX)),
        (Stage::Fragment, source(FRAGMENT)),
    ];
    let geometry = [(Stage::Geometry, source(GEOMETRY))];
    assert_arrives(&gl, &varyings, &ends, 3.0);
    assert_arrives(&gl, &varyings, &[&ends[..], &geometry].concat(), 4.0);
    for (domain, at, order) in [
        ("triangles", "gl_TessCoord", "2, 3"),
        ("quads", "gl_TessCoord.xy", "3, 2"),
    ] {
        let tessellation = [
            (Stage::TessControl, source(CONTROL).define("ORDER", order)),
            (
                Stage::TessEvaluation,
                source(EVALUATION).define("DOMAIN", domain).define("AT", at),
            ),
        ];
        assert_arrives(
            &gl,
            &varyings,
            &[&ends[..], &tessellation, &geometry].concat(),
            4.0,
        );
    }
}

#[test]
fn shaders_that_match_by_name_are_given_locations() {
    let gl = support::gl();
    let varyings = Varyings::new(["mat2 turn", "vec2 uv", "int id"]).unwrap();
    // Mesa, cut down to 4.1, loses the extension that 3.30 needs for this.
    for version in [400]
        .into_iter()
        .chain((gl.version() > (4, 1)).then_some(330))
    {
        let head = |code| Source::from(format!("#version {version}\n{code}"));
        let stages = [
            (
                Stage::Vertex,
                head("out mat2 turn; out vec2 uv; flat out int id;").then(VERTEX),
            ),
            (Stage::Geometry, head("").then(GEOMETRY)),
            (
                Stage::Fragment,
                head("flat in int id; in vec2 unread, uv; in mat2 turn;").then(FRAGMENT),
            ),
        ];
        assert_arrives(&gl, &varyings, &stages, 4.0);
    }
}
