//! Create, source, compile, attach, link, use.

use crate::kit::*;
use crate::support;

const SOLID: &str = "out vec4 color; void main() { color = vec4(1, 0, 0, 1); }";

#[test]
fn the_steps_draw_a_triangle_where_geometry_puts_it() -> Result<()> {
    let gl = gl();
    let vertex = Shader::create(&gl, Stage::Vertex)?
        .source(glsl("layout(location = 0) in vec2 position; void main() { gl_Position = vec4(position, 0, 1); }"))
        .compile()?;
    let fragment = Shader::create(&gl, Stage::Fragment)?
        .source(glsl(SOLID))
        .compile()?;
    let program = Program::create(&gl)?
        .attach(&vertex)
        .attach(&fragment)
        .link()?;
    drop((vertex, fragment));
    program.use_program()?;
    program.validate()?;
    let corners = Buffer::new(&gl, &[[-1.0_f32, -1.0], [1.1, -1.0], [-1.0, 1.1]])?;
    let mesh = Mesh::new(&gl, Primitive::Triangles).attribute("position", &corners)?;
    let target = target(&gl, 4, 4);
    target.draw(&program, &mesh, &PLAIN)?;
    assert_eq!(picture(&target), "#... ##.. ###. ####");
    assert_eq!(pixels(&target)[0], RED);
    Ok(())
}

#[test]
fn a_compile_error_points_into_the_include() {
    let gl = gl();
    let source = Source::new(
        "main.frag",
        "#version 410 core\n#include \"tint.glsl\"\nvoid main() {}\n",
    )
    .embed(
        "tint.glsl",
        "// A tint.\n\nvec3 tint() { return missing; }\n",
    );
    let error = Shader::new(&gl, Stage::Fragment, source).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Compile);
    let first = &error.diagnostics()[0];
    assert_eq!((first.file(), first.line()), (Some("tint.glsl"), Some(3)));
    assert!(first.column() == Some(22) || !support::is_mesa());
    assert!(
        error
            .to_string()
            .contains("vec3 tint() { return missing; }"),
        "{error}"
    );
}

#[test]
#[ignore = "needs Mesa's compiler, for its messages"]
fn warnings_are_kept_on_mesa() {
    let gl = gl();
    // The comment keeps the text out of the driver's disk cache, which does not keep warnings.
    let now = std::time::SystemTime::now();
    let program = program(
        &gl,
        COVER,
        &format!("#extension GL_no_such_thing : warn\nvoid main() {{}} // {now:?}"),
    );
    let warning = &program.warnings()[0];
    assert_eq!(
        (warning.severity(), warning.line()),
        (source::Severity::Warning, Some(2))
    );
}

#[test]
fn a_stage_takes_several_objects_and_an_object_serves_several_programs() -> Result<()> {
    let gl = gl();
    let vertex = Shader::new(&gl, Stage::Vertex, glsl(COVER))?;
    let main = glsl("vec4 tint(); out vec4 color; void main() { color = tint(); }");
    let main = Shader::new(&gl, Stage::Fragment, main)?;
    for number in [2.0, 3.0] {
        let tint = glsl(&format!("vec4 tint() {{ return vec4({number}); }}"));
        let tint = Shader::new(&gl, Stage::Fragment, tint)?;
        let program = Program::create(&gl)?
            .attach(&vertex)
            .attach(&main)
            .attach(&tint)
            .attach(&main);
        assert_eq!(value(&gl, &program.link()?), [number; 4]);
    }
    fails(
        Program::create(&gl)?.attach(&vertex).attach(&main).link(),
        ErrorKind::Link,
        support::if_mesa(&["tint"]),
    );
    fails(
        Program::create(&gl)?.link(),
        ErrorKind::Link,
        &["no shaders"],
    );
    Ok(())
}

#[test]
fn link_shows_both_sides_of_a_mismatched_varying() {
    let gl = gl();
    let vertex = Source::new(
        "a.vert",
        glsl("layout(location = 1) out vec3 a;\nvoid main() { a = vec3(0); }"),
    );
    let fragment =
        glsl("out vec4 color;\nlayout(location = 1) in vec4 b;\nvoid main() { color = b; }");
    let result = Program::new(&gl, vertex, Source::new("a.frag", fragment));
    fails(
        result,
        ErrorKind::Varying,
        &["a.vert:2", "a.frag:3", "vec3", "vec4"],
    );
}

#[test]
fn a_newer_version_line_names_the_opengl_that_it_needs() {
    let gl = gl();
    for minor in 2..=6 {
        let shader = Shader::new(
            &gl,
            Stage::Vertex,
            format!("#version 4{minor}0\nvoid main() {{}}"),
        );
        if let Some(shader) = since(&gl, (4, minor), shader) {
            assert_eq!(shader.glsl().version(), Some(400 + minor * 10));
        }
    }
}
