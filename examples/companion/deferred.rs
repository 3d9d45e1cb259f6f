//! Many lamps, lit from stored colours, normals and depths, or as each prop is drawn.
//! From Milet's lecture.

#[path = "../support/mod.rs"]
mod support;

use glowline::{Compare, DrawState, Format, Framebuffer, Program, Result, Shader, Stage, source};
use support::{App, Camera, GBuffer, PerSize, props, screen};

const SOLID: DrawState = DrawState::new().depth_test(Compare::Less);
const NIGHT: [f32; 4] = [0.07, 0.08, 0.12, 1.0];

fn main() -> Result<()> {
    let mut app = App::new()?;
    let gl = app.gl();
    app.camera = Camera {
        near: 1.0,
        far: 30.0,
        ..Camera::new(7.0, 4.0, 24.0)
    };
    let shading = app.choice('s', "Shading", 0, &["deferred", "forward"]);
    let count = app.whole('l', "Lamps", 20, 1..=128);
    let labels = app.labels()?;

    let scene = props::still_life(&gl)?;

    let vertex = |source| Shader::new(&gl, Stage::Vertex, source);
    let fragment = |source| Shader::new(&gl, Stage::Fragment, props::with_includes(source));
    let placed = vertex(source!("../../glsl/props/prop.vert"))?;
    // One shader object can be in several programs, and one stage can have several objects.
    let lamps = fragment(source!("../../glsl/deferred/lamps.frag"))?;
    let forward = Program::create(&gl)?
        .attach(&placed)
        .attach(&fragment(source!("../../glsl/deferred/forward.frag"))?)
        .attach(&lamps)
        .link()?;
    let store = Program::create(&gl)?
        .attach(&placed)
        .attach(&fragment(source!("../../glsl/deferred/store.frag"))?)
        .link()?;
    let light = Program::create(&gl)?
        .attach(&vertex(screen::vertex())?)
        .attach(&fragment(source!("../../glsl/deferred/light.frag"))?)
        .attach(&lamps)
        .link()?;
    let light = screen::Pass::of(&gl, light);
    let insets = screen::Insets::new(&gl)?;

    let mut targets = PerSize::new();
    app.run(|frame| {
        // Lighting once a pixel rules out multisampling, so this draws large and scales down.
        let size = screen::doubled(&frame.target);
        let (canvas, g_buffer) = targets.get(size, |size| {
            let canvas = Framebuffer::with_depth(&gl, size, Format::Rgba8)?;
            Ok((canvas, GBuffer::new(&gl, size)?))
        })?;
        let view_projection = frame.camera.view_projection(canvas);
        for program in [&forward, &light.program] {
            program.set("Eye", frame.camera.eye())?;
            program.set("Lamps", count.get())?;
            program.set("Turn", 0.3 * frame.time)?;
        }
        let draw_scene = |target: &Framebuffer, program: &Program| {
            target.clear(NIGHT)?;
            program.set("ViewProjection", view_projection)?;
            scene
                .iter()
                .try_for_each(|prop| prop.draw(target, program, &SOLID))
        };

        if shading.get() == 1 {
            draw_scene(canvas, &forward)?;
            return canvas.blit_to(&frame.target);
        }
        draw_scene(&g_buffer.target, &store)?;
        g_buffer.set_on(&light.program)?;
        light
            .program
            .set("ClipToWorld", view_projection.inverse())?;
        canvas.clear(NIGHT)?;
        light.draw(canvas)?;
        canvas.blit_to(&frame.target)?;

        for (index, (name, texture)) in g_buffer.textures.iter().enumerate() {
            let planes = (*name == "Depths").then_some([frame.camera.near, frame.camera.far]);
            let pane = insets.draw(&frame.target, index as u32, texture, planes)?;
            labels.draw(&pane, name)?;
        }
        Ok(())
    })
}
