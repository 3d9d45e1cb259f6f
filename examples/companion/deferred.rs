//! Many lamps, lit from stored colours, normals and depths, or as each prop is drawn.
//! From Milet's lecture.

#[path = "../support/mod.rs"]
mod support;

use glam::Vec3;
use glowline::{
    Compare, Context, DrawState, Format, Framebuffer, Program, Result, Shader, Stage, Texture2D,
    source,
};
use support::props::{self, Prop};
use support::{App, Camera, PerSize, screen};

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

    let mut scene = props::ring(&gl)?;
    scene.push(Prop::new(
        &props::knot(&gl)?,
        Vec3::ZERO,
        Vec3::splat(1.2),
        props::WHITE,
    ));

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
        let Targets {
            canvas,
            g_buffer,
            textures,
        } = targets.get(size, |size| Targets::new(&gl, size))?;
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
        draw_scene(g_buffer, &store)?;
        let names = ["Colors", "Normals", "Depths"];
        for (name, texture) in names.into_iter().zip(textures) {
            light.program.set_texture(name, texture)?;
        }
        light
            .program
            .set("ClipToWorld", view_projection.inverse())?;
        canvas.clear(NIGHT)?;
        light.draw(canvas)?;
        canvas.blit_to(&frame.target)?;

        for (index, texture) in textures.iter().enumerate() {
            let planes = (index == 2).then_some([frame.camera.near, frame.camera.far]);
            let pane = insets.draw(&frame.target, index as u32, texture, planes)?;
            labels.draw(&pane, names[index])?;
        }
        Ok(())
    })
}

struct Targets {
    canvas: Framebuffer,
    /// Draws into all of `textures`: colours, normals and depths.
    g_buffer: Framebuffer,
    textures: [Texture2D; 3],
}

impl Targets {
    fn new(gl: &Context, size: [u32; 2]) -> Result<Self> {
        let colors = Texture2D::new(gl, size, Format::Rgba8)?;
        let normals = Texture2D::new(gl, size, Format::Rgba16)?;
        let depths = Texture2D::new(gl, size, Format::Depth24)?;
        // Any attachments will do. These are the lecture's.
        let g_buffer = Framebuffer::builder(gl)
            .color_at(3, &colors)
            .color_at(5, &normals)
            .outputs(&[3, 5]) // glDrawBuffers
            .depth(&depths)
            .build()?;
        Ok(Self {
            canvas: Framebuffer::with_depth(gl, size, Format::Rgba8)?,
            g_buffer,
            textures: [colors, normals, depths],
        })
    }
}
