//! What happens to a typed program when its files change.

use super::package::{Package, passed};

const VERTEX: &str = "#version 410\nvoid main() { gl_Position = vec4(gl_VertexID % 2 * 4 - 1, gl_VertexID / 2 * 4 - 1, 0, 1); }";
const FRAGMENT: &str = "#version 410\n#include \"../lib/value.glsl\"\nout float pixel;\nvoid main() { pixel = value(); }";

/// Saves each text in turn, and prints what the watcher says and what is then drawn.
const MAIN: &str = r#"
use glowline::{typed::R32F, *};
glowline_macros::program!(mod own, "shaders/a.vert", "shaders/a.frag");

fn main() -> Result<()> {
    let file = std::path::Path::new(&std::env::args().nth(1).unwrap()).join("lib/value.glsl");
    let gl = Context::headless()?;
    let (mut program, mut watcher) = (own::Program::new(&gl)?, Watcher::default());
    let (target, mesh) = (TypedFramebuffer::<R32F>::new(&gl, [1, 1])?, Mesh::empty(&gl, Primitive::Triangles, 3));
    assert!(!watcher.poll(&mut program)?);
    for text in [
        "uniform float Gain; /* Only the body changes. */ float value() { return Gain * 2.0; }",
        "uniform vec2 Gain; float value() { return Gain.x; }",
        "uniform float Gain; float value() { return Gain + vec2(1) * vec3(1); }",
        "uniform float Gain; float value() { return Gain + 1.0; }",
    ] {
        std::fs::write(&file, text).unwrap();
        std::thread::sleep(std::time::Duration::from_millis(250));
        let said = watcher.poll(&mut program).map_err(|error| (error.kind(), error.to_string().contains("build again")));
        program.draw(&target, &mesh, &own::Uniforms { gain: 10.0 }, &DrawState::new())?;
        println!("{said:?} {}", target.read()?[0]);
    }
    Ok(())
}
"#;

fn package() -> Package {
    let value = "uniform float Gain; float value() { return Gain; }";
    Package::new(&[
        ("main.rs", MAIN),
        ("shaders/a.vert", VERTEX),
        ("shaders/a.frag", FRAGMENT),
        ("lib/value.glsl", value),
    ])
}

#[test]
fn cargo_is_told_of_each_shader_and_include() {
    let package = package();
    passed(package.compile(&["--emit=dep-info"]));
    let listed = std::fs::read_to_string(package.folder().join("main.d")).unwrap();
    for name in ["shaders/a.vert", "shaders/a.frag", "lib/value.glsl"] {
        assert!(listed.contains(name), "{listed}");
    }
}

#[test]
fn an_edit_is_taken_up_unless_it_changes_the_types() {
    let expected =
        "Ok(true) 20\nErr((TypeMismatch, true)) 20\nErr((Compile, false)) 20\nOk(true) 11\n";
    assert_eq!(package().run(&[]), expected);
}

#[test]
fn a_shipped_program_reads_no_file() {
    let package = package();
    assert_eq!(
        package.run(&["-Cdebug-assertions=off"]),
        "Ok(false) 10\n".repeat(4)
    );
}
