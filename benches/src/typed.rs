//! What `program!` costs: in a draw, and in a build.

use std::fmt::Write;
use std::path::Path;
use std::process::Command;

use glowline::{Buffer, DrawState, Format, Framebuffer, Mesh, Primitive, Texture2D};

use crate::Result;
use crate::draws::{CORNERS, SIZE, items};
use crate::driver::Driver;
use crate::race::{race, report, same_pixels};

glowline_macros::program!(mod tinted, "shaders/placed.vert", "shaders/tinted.frag");

pub fn draws() -> Result {
    draws_on(false, "5,000 typed draws")?;
    draws_on(true, "The same with empty draw and uniform functions")
}

fn draws_on(hollow: bool, work: &str) -> Result {
    let (gl, items, state) = (Driver::new(hollow)?.context, items(5000), DrawState::new());
    let [typed_target, plain_target] = [(); 2].map(|()| Framebuffer::new(&gl, SIZE, Format::Rgba8));
    let (typed_target, plain_target) = (typed_target?, plain_target?);
    let corners = Buffer::new(&gl, &CORNERS.map(|corner| tinted::Vertex { corner }))?;
    let mesh = Mesh::new(&gl, Primitive::Triangles).vertices(&corners)?;
    let grey = |level: u8| Texture2D::with_data(&gl, [1, 1], Format::Rgba8, &[level; 4]);
    let pictures = [grey(255)?, grey(128)?];
    let (typed, plain) = (tinted::Program::new(&gl)?, tinted::Program::new(&gl)?);
    let (place, tint) = (plain.uniform("Place")?, plain.uniform("Tint")?);
    let picture = plain.sampler("Picture")?;

    let mut by_types = || {
        for (index, &(place, tint)) in items.iter().enumerate() {
            let picture = &pictures[index / 100 % 2];
            typed.draw(
                &typed_target,
                &mesh,
                &tinted::Uniforms {
                    place,
                    tint,
                    picture,
                },
                &state,
            )?;
        }
        Ok(gl.finish()?)
    };
    let mut by_handles = || {
        for (index, item) in items.iter().enumerate() {
            place.set(item.0);
            tint.set(item.1);
            picture.set(&pictures[index / 100 % 2])?;
            plain_target.draw(&*plain, &mesh, &state)?;
        }
        Ok(gl.finish()?)
    };
    let [a, b] = race(401, [&mut by_types, &mut by_handles])?;
    if !hollow {
        same_pixels(&typed_target.read()?, &plain_target.read()?, 0)?;
    }
    report(work, "`Uniform<T>` handles", &a, &b, Some(1.0));
    Ok(())
}

/// A fragment shader of 1,000 lines, with 25 uniforms.
fn long_shader() -> Result<String> {
    let mut text = "#version 410 core\nout vec4 color;\nvec3 f0(vec3 p) { return p; }\n".to_owned();
    for index in 1..=124 {
        let (before, own) = (index - 1, index / 5);
        match index {
            _ if index == 1 || index % 5 == 0 => writeln!(text, "uniform vec3 Offset{own};")?,
            _ => writeln!(text, "// Turns and folds the point once more.")?,
        }
        writeln!(
            text,
            "vec3 f{index}(vec3 p) {{
                vec3 q = abs(f{before}(p) - Offset{own});
                float angle = dot(q, vec3(0.3, 0.6, 0.1)) + {index}.0;
                for (int i = 0; i < 2; i++)
                    q.xy = mat2(cos(angle), sin(angle), -sin(angle), cos(angle)) * q.xy;
                return q.x > 1.0 ? normalize(q) : mix(p, q, 0.5);
            }}"
        )?;
    }
    Ok(text + "\nvoid main() {\n    vec3 p = gl_FragCoord.xyz;\n    color = vec4(f124(p), 1);\n}\n")
}

/// A debug build after an edit of the shader, against one that only builds the same text in.
pub fn build() -> Result {
    let here = Path::new(env!("CARGO_MANIFEST_DIR"));
    let folder = here.join("target/typed-build");
    std::fs::create_dir_all(folder.join("src/bin"))?;
    std::fs::copy(here.join("Cargo.lock"), folder.join("Cargo.lock"))?;
    std::fs::copy(here.join("shaders/placed.vert"), folder.join("a.vert"))?;
    let manifest = "[workspace]\n[package]\nname = 'user'\nedition = '2024'\n[dependencies]
        glowline = { path = '../../..', default-features = false }
        glowline-macros = { path = '../../../src/macros' }";
    std::fs::write(folder.join("Cargo.toml"), manifest)?;
    let main = |make: &str| format!("fn main() {{ std::hint::black_box::<fn(&_) -> _>({make}); }}");
    let typed = r#"glowline_macros::program!(mod a, "a.vert", "typed.frag");"#;
    let plain = r#"|gl| glowline::Program::new(gl, include_str!("../../a.vert"), include_str!("../../plain.frag"))"#;
    std::fs::write(
        folder.join("src/bin/typed.rs"),
        main("a::Program::new") + typed,
    )?;
    std::fs::write(folder.join("src/bin/plain.rs"), main(plain))?;

    let shader = long_shader()?;
    let rebuild = |name: &'static str| {
        let (folder, shader, mut round) = (&folder, &shader, 0);
        move || -> Result {
            round += 1;
            std::fs::write(
                folder.join(name).with_extension("frag"),
                format!("{shader}// {round}"),
            )?;
            let mut cargo = Command::new(env!("CARGO"));
            cargo.args([
                "build",
                "--quiet",
                "--offline",
                "--target-dir",
                "target",
                "--bin",
                name,
            ]);
            match cargo.current_dir(folder).status()?.success() {
                true => Ok(()),
                false => Err(format!("{name} did not build").into()),
            }
        }
    };
    let [a, b] = race(21, [&mut rebuild("typed"), &mut rebuild("plain")])?;
    report(
        "A debug build with `program!` of 1,000 lines",
        "`include_str!`",
        &a,
        &b,
        None,
    );
    Ok(())
}
