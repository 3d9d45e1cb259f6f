//! Steady frames that must not read back, wait or make objects.

use glowline::*;

use crate::loader::{cost, counted};
use crate::steady::{FRAGMENT, VERTEX, mesh, texture};
use crate::support::since;

/// Checks that warm frames make only these calls, and allocate nothing.
#[track_caller]
fn only(allowed: &[&str], frame: impl Fn(usize) -> Result<()>) {
    (0..2).try_for_each(&frame).unwrap();
    let (calls, allocations) = cost(|| (0..10).try_for_each(&frame));
    let is_allowed = |name: &String| allowed.contains(&name.as_str());
    assert!(
        calls.keys().all(is_allowed) && !calls.is_empty(),
        "{calls:?}"
    );
    assert_eq!(allocations, 0);
}

fn scene(gl: &Context) -> Result<(Framebuffer, Program)> {
    let program = Program::new(gl, VERTEX, FRAGMENT)?;
    program.set_texture("T", &texture(gl)?)?;
    Ok((Framebuffer::new(gl, [4, 4], Format::Rgba8)?, program))
}

#[test]
fn a_shader_that_only_reads_the_indices_costs_no_barrier_and_no_reading_back() -> Result<()> {
    let gl = counted();
    let (target, indices) = (scene(&gl)?.0, Buffer::new(&gl, &[0_u32, 1, 2])?);
    let mesh = mesh(&gl)?.indices(&indices)?;
    for qualifier in ["readonly", ""] {
        let vertex = format!(
            "#version 430\nin vec2 corner; {qualifier} buffer Indices {{ uint index[]; }};
             void main() {{ gl_Position = vec4(corner, index[0], 1); }}"
        );
        if let Some(program) = since(
            &gl,
            (4, 3),
            Program::new(&gl, vertex, "#version 410\nvoid main() {}"),
        ) {
            program.set_block("Indices", &indices)?;
            only(&["glDrawElements"], |_| {
                target.draw(&program, &mesh, &DrawState::new())
            });
        }
    }
    Ok(())
}

#[test]
fn indices_that_serve_several_meshes_are_read_back_once() -> Result<()> {
    let gl = counted();
    let (target, program) = scene(&gl)?;
    let all: Vec<u16> = (0..3000)
        .map(|i| if i < 2000 { i % 3 } else { i })
        .collect();
    let indices = Buffer::new(&gl, &all)?;
    let mesh = mesh(&gl)?.indices(&indices)?;
    let draw = |frame: usize| {
        target.draw(
            &program,
            mesh.range(frame..frame * 99 + 3),
            &DrawState::new(),
        )
    };
    only(&["glDrawElements"], draw);
    only(
        &["glDrawElements", "glBufferData", "glBufferSubData"],
        |frame| indices.stream(&all[..3000 - frame]).and(draw(frame)),
    );
    Ok(())
}

#[test]
fn commands_from_the_cpu_are_read_back_once() -> Result<()> {
    let gl = counted();
    let ((target, program), mesh) = (scene(&gl)?, mesh(&gl)?);
    let commands = Buffer::new(&gl, &[[3, 1, 0, 0, 0]; 2])?;
    only(&["glDrawElementsIndirect", "glBufferSubData"], |frame| {
        commands.write(1, &[[3, frame as u32, 0, 0, 0]])?;
        target.draw(&program, mesh.indirect(&commands), &DrawState::new())
    });
    Ok(())
}

#[test]
fn streaming_data_of_changing_length_asks_nothing() -> Result<()> {
    let gl = counted();
    let buffer = Buffer::new(&gl, &[0.0_f32])?;
    only(&["glBufferData", "glBufferSubData"], |frame| {
        buffer.stream(&[1.0; 99][..9 + frame % 2 * 90])
    });
    Ok(())
}

#[test]
fn a_sampler_with_no_texture_and_an_unused_member_cost_nothing_again() -> Result<()> {
    let gl = counted();
    let (target, mesh) = (scene(&gl)?.0, mesh(&gl)?);
    let fragment =
        "#version 410\nstruct L { float on, off; }; uniform L lights[2]; uniform sampler2D T;
        out vec4 c; void main() { c = lights[1].on > 0 ? texture(T, vec2(0)) : vec4(1); }";
    let program = Program::new(&gl, VERTEX, fragment)?;
    only(&["glDrawElements"], |_| {
        program.unset_textures();
        program.set("lights[1].off", 1.0)?;
        target.draw(&program, &mesh, &DrawState::new())
    });
    Ok(())
}

#[test]
fn stores_wait_for_the_draws_that_may_still_read() -> Result<()> {
    let gl = counted();
    let ((target, program), mesh) = (scene(&gl)?, mesh(&gl)?);
    let text =
        "#version 430\nlayout(local_size_x = 1) in; buffer B { uint n; }; void main() { n++; }";
    let Some(compute) = since(&gl, (4, 3), Program::compute(&gl, text)) else {
        return Ok(());
    };
    compute.set_block("B", &Buffer::new(&gl, &[0_u32])?)?;
    let barriers = || {
        cost(|| compute.dispatch_with([1; 3], Barriers::NONE))
            .0
            .remove("glMemoryBarrier")
    };
    target.draw(&program, &mesh, &DrawState::new())?;
    assert_eq!([barriers(), barriers()], [Some(1), None]);
    Ok(())
}
