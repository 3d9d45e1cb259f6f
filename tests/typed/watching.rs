//! Plain programs that are built again when their files change.

use std::path::Path;
use std::time::{Duration, Instant};

use glowline::typed::Rgba32F;
use glowline::*;

use crate::support::{fails, gl};

const VERTEX: &str = "#version 410\nvoid main() { gl_Position = vec4(gl_VertexID % 2 * 4 - 1, gl_VertexID / 2 * 4 - 1, 0, 1); }";
const FRAGMENT: &str = "#version 410\n#include \"value.glsl\"\nout vec4 pixel;\nvoid main() { pixel = vec4(value()); }";

fn open(gl: &Context, folder: &Path, value: &str) -> Result<Program> {
    std::fs::write(folder.join("a.frag"), FRAGMENT).unwrap();
    save(folder, value);
    Program::new(gl, VERTEX, Source::file(folder.join("a.frag"))?)
}

fn save(folder: &Path, value: &str) {
    std::fs::write(folder.join("value.glsl"), value).unwrap();
}

fn drawn(gl: &Context, program: &Program) -> Result<f32> {
    let target = TypedFramebuffer::<Rgba32F>::new(gl, [1, 1])?;
    target.draw(
        program,
        &Mesh::empty(gl, Primitive::Triangles, 3),
        &DrawState::new(),
    )?;
    Ok(target.read()?[0][0])
}

fn reloaded(watcher: &mut Watcher, subject: &mut dyn Reload) -> Result<()> {
    let start = Instant::now();
    while !watcher.poll(subject)? {
        assert!(start.elapsed().as_secs() < 30, "the save was not seen");
        std::thread::sleep(Duration::from_millis(10));
    }
    Ok(())
}

#[test]
fn one_watcher_follows_programs_and_effects() -> Result<()> {
    let (gl, folder) = (gl(), tempfile::tempdir().unwrap());
    let folder = folder.path();
    let mut program = open(&gl, folder, "float value() { return 1.0; }")?;
    let mut second = Program::new(&gl, VERTEX, Source::file(folder.join("a.frag"))?)?;
    let mut effect = Effect::open(&gl, folder.join("a.frag"))?;
    let mut watcher = Watcher::default();
    assert!(!watcher.poll(&mut program)?);

    save(folder, "float value() { return 0.25; }");
    for subject in [&mut program as &mut dyn Reload, &mut second, &mut effect] {
        reloaded(&mut watcher, subject)?;
        assert!(!watcher.poll(subject)?);
    }
    assert_eq!([drawn(&gl, &program)?, drawn(&gl, &second)?], [0.25; 2]);

    save(folder, "float value() { return oops; }");
    fails(
        reloaded(&mut watcher, &mut program),
        ErrorKind::Compile,
        &["value.glsl:1", "oops"],
    );
    assert!(!watcher.poll(&mut program)?);
    assert_eq!(drawn(&gl, &program)?, 0.25);
    save(folder, "float value() { return 300.0; }  ");
    reloaded(&mut watcher, &mut program)?;
    assert_eq!(drawn(&gl, &program)?, 300.0);
    Ok(())
}

#[test]
fn what_a_program_was_given_outlasts_a_text_that_has_no_use_for_it() -> Result<()> {
    let (gl, folder) = (gl(), tempfile::tempdir().unwrap());
    let text = |start: &str| {
        format!(
            "uniform float Set[2], Left = {start}; uniform sampler2D Map; layout(std140) uniform B {{ float b; }};
            float value() {{ return Set[1] + Left + texture(Map, vec2(0)).r + b; }}"
        )
    };
    let mut program = open(&gl, folder.path(), &text("1.0"))?;
    program.set("Set", [0.0_f32, 20.0])?;
    program.set_texture(
        "Map",
        &Texture2D::with_data(&gl, [1, 1], Format::R32F, &[300.0_f32])?,
    )?;
    program.set_block("B", &Buffer::new(&gl, &[4000.0_f32])?)?;
    assert_eq!(drawn(&gl, &program)?, 4321.0);

    for (text, expected) in [
        ("float value() { return 7.0; }", 7.0),
        (&text("2.0"), 4322.0),
    ] {
        save(folder.path(), text);
        program.reload()?;
        assert_eq!(drawn(&gl, &program)?, expected);
    }
    Ok(())
}
