//! Shadows in two passes: the depths that the light sees, then a comparison with them.
//! The Czech slides name the samplers and the lookups for it.

#[path = "../support/mod.rs"]
mod support;

use glam::camera::rh::{proj::opengl::perspective, view::look_at_mat4};
use glam::{Mat4, Quat, Vec3, vec3};
use glowline::{Compare, Framebuffer, Result, Sampling, TypedTexture, typed::Depth24};
use glowline_macros::program;
use support::{App, Camera, PerSize, SOLID, props, screen};

program!(mod depth, "glsl/props/prop.vert", "glsl/shadow_map/depth.frag", glam);
program!(mod shadowed, "glsl/props/prop.vert", "glsl/shadow_map/shadowed.frag", glam);

const NEAR: f32 = 3.5;
const FAR: f32 = 40.0;

fn main() -> Result<()> {
    let mut app = App::new()?;
    let gl = app.gl();
    app.camera = Camera {
        centre: Vec3::NEG_Y * 0.5,
        ..Camera::new(6.8, 0.0, 30.0)
    };
    app.antialias = true;
    let size = app.choice('m', "MapSize", 2, &["128", "512", "2048"]);
    let softness = app.whole('s', "Softness", 1, 0..=3);
    let bias = app.number('b', "Bias", 2.0, 0.0..=40.0);
    let labels = app.labels()?;

    let scene = props::still_life(&gl)?;
    let (depth, shadowed) = (depth::Program::new(&gl)?, shadowed::Program::new(&gl)?);
    let viewer = screen::Viewer::new(&gl)?;

    let mut maps = PerSize::new();
    app.run(|frame| {
        let (map, from_light) = maps.get([128 << (2 * size.get()); 2], |size| {
            let map = TypedTexture::<Depth24>::new(&gl, size)?;
            let target = Framebuffer::builder(&gl).depth(&map).build()?;
            Ok((map, target))
        })?;
        let light = Quat::from_rotation_y(0.3 * frame.time) * vec3(-5.0, 4.6, 2.2);
        let light_view_projection = perspective(70_f32.to_radians(), 1.0, NEAR, FAR)
            * look_at_mat4(light, Vec3::ZERO, Vec3::Y);

        // The depths are pushed back a little, or each surface would shadow itself in stripes.
        // A softer shadow compares further afield, and needs more.
        let pushed_back =
            SOLID.polygon_offset(bias.get() * (1 + softness.get()) as f32, bias.get());
        from_light.clear_depth(1.0)?;
        for prop in &scene {
            let (model, view_projection) = (prop.model, light_view_projection);
            let uniforms = depth::Uniforms {
                model,
                view_projection,
            };
            depth.draw(from_light, &prop.mesh, &uniforms, &pushed_back)?;
        }

        let panes = frame.tiles(2, 2)?;
        viewer.draw(&panes[1], map, Some([NEAR, FAR]))?;
        labels.title(&panes[1], "Pass 1 keeps its depths: near is white")?;

        // The light's view is square, and a pane shows the middle of it.
        let aspect = support::aspect(&panes[0]);
        let cropped = Mat4::from_scale(vec3(aspect.recip().max(1.0), aspect.max(1.0), 1.0));
        let lamp = (cropped * light_view_projection, light);
        let camera = (frame.camera.view_projection(&panes[3]), frame.camera.eye());
        for (pane, (view_projection, eye), shadows, name) in [
            (&panes[0], lamp, true, "What the light sees"),
            (&panes[2], camera, false, "Without the map"),
            (&panes[3], camera, true, "Pass 2 compares with the map"),
        ] {
            pane.clear([0.0, 0.0, 0.0, 1.0])?;
            for prop in &scene {
                let uniforms = shadowed::Uniforms {
                    model: prop.model,
                    color: prop.color,
                    checks: prop.checks,
                    shadow_map: &map.sampled(Sampling::LINEAR.compare(Compare::LessOrEqual)),
                    softness: softness.get(),
                    view_projection,
                    eye,
                    light_view_projection,
                    light,
                    shadows,
                };
                shadowed.draw(pane, &prop.mesh, &uniforms, &SOLID)?;
            }
            labels.title(pane, name)?;
        }
        Ok(())
    })
}
