//! A hierarchical depth buffer: each mipmap level holds the nearest and the farthest depth of the
//! blocks below it, so that one fetch can tell whether a whole object is hidden.

#[path = "../support/mod.rs"]
mod support;

#[path = "hi_z/pyramid.rs"]
mod pyramid;

use glam::{Mat4, Vec3, vec3};
use glowline::{DrawState, Mesh, Model, Primitive, Result};
use glowline_macros::program;
use pyramid::Pyramid;
use support::SOLID;

program!(mod lit, "glsl/transforms/transforms.vert", "glsl/transforms/transforms.frag", glam);
program!(mod depth, "glsl/transforms/transforms.vert", "glsl/hi_z/depth.frag", glam);
program!(mod show, "glsl/hi_z/point.vert", "glsl/hi_z/quad.geom", "glsl/hi_z/show.frag", glam);

fn main() -> Result<()> {
    let mut app = support::App::new()?;
    let gl = app.gl();
    app.camera = support::Camera::new(6.0, 10.0, 32.0);
    app.camera.centre.y = -0.4;
    app.antialias = true;
    let level = app.whole('l', "Level", 2, 0..=10);
    let labels = app.labels()?;

    let (lit, depth) = (lit::Program::new(&gl)?, depth::Program::new(&gl)?);
    let (reduce, show) = (
        pyramid::reduce::Program::new(&gl)?,
        show::Program::new(&gl)?,
    );
    let ring = Model::torus(0.27, 48).to_mesh(&gl)?;
    let point = Mesh::empty(&gl, Primitive::Points, 1);
    let mut pyramids = support::PerSize::new();

    app.run(|frame| {
        let panes = frame.grid(3, 2)?;
        let (view, projection) = (frame.camera.view(), frame.camera.projection(&panes[0]));
        let pyramid = pyramids.get(panes[0].size(), |size| Pyramid::new(&gl, size))?;
        pyramid.levels[0].clear([1.0; 4])?;
        for link in (0..8_u8).map(f32::from) {
            let round = Mat4::from_rotation_y(45_f32.to_radians() * link + 0.2 * frame.time);
            let twist = Mat4::from_rotation_x(90_f32.to_radians() * link + 0.6);
            let size = Mat4::from_scale(vec3(0.98, 0.62, 0.62));
            let model = round * Mat4::from_translation(Vec3::Z * 1.6) * twist * size;
            let color = vec3(0.55, 0.8, 0.95);
            lit.draw(
                &panes[0],
                &ring,
                &lit::Uniforms {
                    model,
                    view,
                    projection,
                    color,
                },
                &SOLID,
            )?;
            depth.draw(
                &pyramid.levels[0],
                &ring,
                &depth::Uniforms {
                    model,
                    view,
                    projection,
                },
                &SOLID,
            )?;
        }
        labels.draw(&panes[0], "Scene")?;
        pyramid.reduce(&reduce, &point)?;

        let (fine, coarse) = (level.get(), level.get() + 2);
        let views = [
            (fine, false),
            (coarse, false),
            (0, false),
            (fine, true),
            (coarse, true),
        ];
        for (pane, (level, farthest)) in panes[1..].iter().zip(views) {
            let level = level.min(pyramid.levels.len() as i32 - 1);
            let uniforms = show::Uniforms {
                pyramid: &pyramid.texture,
                unproject: projection.inverse(),
                middle: frame.camera.distance,
                level,
                farthest,
            };
            show.draw(pane, &point, &uniforms, &DrawState::new())?;
            let which = match (level, farthest) {
                (0, _) => "depth",
                (_, true) => "farthest",
                (_, false) => "nearest",
            };
            labels.draw(pane, &format!("Level {level}: {which}"))?;
        }
        Ok(())
    })
}
