//! Many lamps, lit from stored colours, normals and depths, or as each prop is drawn.
//! From Milet's lecture.

#[path = "../support/mod.rs"]
mod support;

use glowline::{DrawState, Format, Framebuffer, Result};
use glowline_macros::program;
use support::{App, Camera, GBuffer, PerSize, SOLID, props, screen};

// One stage can have several shader objects, which call each other's functions.
program!(mod forward, "glsl/props/prop.vert", "glsl/deferred/forward.frag", "glsl/deferred/lamps.frag", glam);
program!(mod store, "glsl/props/prop.vert", "glsl/deferred/store.frag", glam);
program!(mod light, "glsl/props/screen.vert", "glsl/deferred/light.frag", "glsl/deferred/lamps.frag", glam);

const NIGHT: [f32; 4] = [0.07, 0.08, 0.12, 1.0];

fn main() -> Result<()> {
    let mut app = App::new()?;
    let gl = app.gl();
    app.camera = Camera {
        near: 2.0,
        far: 30.0,
        ..Camera::new(6.6, 4.0, 24.0)
    };
    let shading = app.choice('s', "Shading", 0, &["deferred", "forward"]);
    let count = app.whole('l', "Lamps", 20, 1..=128);
    let labels = app.labels()?;

    let scene = props::still_life(&gl)?;
    let (forward, store) = (forward::Program::new(&gl)?, store::Program::new(&gl)?);
    let (light, triangle) = (light::Program::new(&gl)?, screen::triangle(&gl));
    let viewer = screen::Viewer::new(&gl)?;

    let mut targets = PerSize::new();
    app.run(|frame| {
        let panes = frame.tiles(2, 2)?;
        let lit = &panes[3];
        // Lighting once a pixel rules out multisampling, so this draws large and scales down.
        let size = screen::doubled(lit);
        let (canvas, g_buffer) = targets.get(size, |size| {
            let canvas = Framebuffer::with_depth(&gl, size, Format::Rgba8)?;
            Ok((canvas, GBuffer::new(&gl, size)?))
        })?;
        let view_projection = frame.camera.view_projection(canvas);
        let (eye, lamps, turn) = (frame.camera.eye(), count.get(), 0.3 * frame.time);
        canvas.clear(NIGHT)?;

        if shading.get() == 1 {
            for prop @ &props::Prop {
                model,
                color,
                checks,
                ..
            } in &scene
            {
                let uniforms = forward::Uniforms {
                    model,
                    view_projection,
                    color,
                    checks,
                    eye,
                    lamps,
                    turn,
                };
                forward.draw(canvas, &prop.mesh, &uniforms, &SOLID)?;
            }
            canvas.blit_to(lit)?;
            return labels.title(lit, "One pass: lit as it is drawn");
        }
        g_buffer.target.clear(NIGHT)?;
        for prop @ &props::Prop {
            model,
            color,
            checks,
            ..
        } in &scene
        {
            let uniforms = store::Uniforms {
                model,
                view_projection,
                color,
                checks,
            };
            store.draw(&g_buffer.target, &prop.mesh, &uniforms, &SOLID)?;
        }
        let ([colors, normals, depths], clip_to_world) =
            (&g_buffer.textures, view_projection.inverse());
        let uniforms = light::Uniforms {
            colors,
            normals,
            depths,
            clip_to_world,
            eye,
            lamps,
            turn,
        };
        light.draw(canvas, &triangle, &uniforms, &DrawState::new())?;
        canvas.blit_to(lit)?;

        for (index, name) in ["Colors", "Normals", "Depths"].into_iter().enumerate() {
            let planes = (index == 2).then_some([frame.camera.near, frame.camera.far]);
            viewer.draw(&panes[index], &g_buffer.textures[index], planes)?;
            labels.title(&panes[index], &format!("Pass 1 stores: {name}"))?;
        }
        labels.title(lit, "Pass 2 lights those three")
    })
}
