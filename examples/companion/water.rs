//! A model standing in water, which mirrors it, ripples and lets the floor show through.
//! Takes an OBJ file. Ondruška, chapter 6.

#[path = "../support/mod.rs"]
mod support;

use glam::{Mat4, Vec3, vec3};
use glowline::{DrawState, Format, Framebuffer, Model, Result, Texture2D};
use glowline_macros::program;
use support::props::{self, Prop};
use support::{App, Camera, PerSize, SOLID, glsl, screen, tiling};

program!(mod lit, "glsl/water/clipped.vert", "glsl/props/daylight.frag", glam);
program!(mod floor, "glsl/water/clipped.vert", "glsl/water/floor.frag", glam);
program!(mod sky, "glsl/props/prop.vert", "glsl/props/sky.frag", glam);
program!(mod surface, "glsl/props/prop.vert", "glsl/water/surface.frag", glam);

const CLIPPED: DrawState = SOLID.clip_distances(1);

fn main() -> Result<()> {
    let mut app = App::new()?;
    let gl = app.gl();
    // The water's colour comes from the depth buffer, so the near plane sets how murky it is.
    app.camera = Camera {
        near: 0.8,
        far: props::FAR,
        ..Camera::new(5.4, 15.0, 10.0)
    };
    app.antialias = true;
    let distortion = app.number('d', "Distortion", 0.005, 0.0..=0.04);

    // Whatever its shape, the model's foot is 0.3 below the surface.
    let (model, lowest) = app.model_or_knot()?;
    let ball = Model::sphere(48).to_mesh(&gl)?;
    let things = [
        (&model, Vec3::Y * (-0.3 - 1.2 * lowest), 1.2, props::RED),
        (&ball, vec3(-2.9, 0.2, -0.6), 0.45, props::WHITE),
        (&ball, vec3(2.1, 0.25, -2.2), 0.55, props::YELLOW),
    ]
    .map(|(mesh, centre, size, color)| Prop::new(mesh, centre, Vec3::splat(size), color));
    let dome = Prop::sky(&gl)?;
    let (bed, level) = (Prop::level(&gl, -0.7)?, Prop::level(&gl, 0.0)?);

    let (lit, floor) = (lit::Program::new(&gl)?, floor::Program::new(&gl)?);
    let (sky, surface) = (sky::Program::new(&gl)?, surface::Program::new(&gl)?);

    // From heights to normals, and from normals to du/dv offsets.
    let heights = screen::paint(&gl, 256, glsl("water/waves.frag")?)?;
    let normals = heights.normal_map(0.085)?;
    let normal_map = &tiling(&gl, &normals)?;
    let du_dv_map = &tiling(&gl, &normals.dudv_map()?)?;
    let tiles = &tiling(&gl, &screen::paint(&gl, 256, glsl("water/tiles.frag")?)?)?;

    let mut passes = PerSize::new();
    app.run(|frame| {
        let (above, below, [reflection, refraction, depths]) =
            passes.get(frame.target.size(), |size| {
                let new = |format| Texture2D::new(&gl, size, format);
                let all = [
                    new(Format::Rgba8)?,
                    new(Format::Rgba8)?,
                    new(Format::Depth24)?,
                ];
                // The mirrored pass comes first, so the two can share the depths.
                let pass = |color| Framebuffer::builder(&gl).color(color).depth(&all[2]);
                Ok((pass(&all[0]).build()?, pass(&all[1]).build()?, all))
            })?;
        // The camera stays out of the water.
        let camera = Camera {
            pitch: frame.camera.pitch.max(3.0),
            ..frame.camera
        };
        let (view_projection, eye) = (camera.view_projection(&frame.target), camera.eye());
        let scroll = (0.03 * frame.clock).fract() as f32;

        // Draws what is on one side of the water: 1 for above, and -1 for below.
        let draw_side = |target: &Framebuffer, view_projection: Mat4, eye: Vec3, side: f32| {
            for thing @ &Prop {
                model,
                color,
                checks,
                ..
            } in &things
            {
                let uniforms = lit::Uniforms {
                    model,
                    view_projection,
                    side,
                    color,
                    checks,
                    eye,
                };
                lit.draw(target, &thing.mesh, &uniforms, &CLIPPED)?;
            }
            if side > 0.0 {
                let uniforms = sky::Uniforms {
                    model: dome.model,
                    view_projection,
                    eye,
                };
                return sky.draw(target, &dome.mesh, &uniforms, &SOLID);
            }
            let uniforms = floor::Uniforms {
                model: bed.model,
                view_projection,
                side,
                tiles,
                du_dv_map,
                scroll,
            };
            floor.draw(target, &bed.mesh, &uniforms, &CLIPPED)
        };

        let mirror = vec3(1.0, -1.0, 1.0);
        let mirrored = view_projection * Mat4::from_scale(mirror);
        above.clear([0.0; 4])?;
        draw_side(above, mirrored, eye * mirror, 1.0)?;
        below.clear([0.0; 4])?;
        draw_side(below, view_projection, eye, -1.0)?;

        let uniforms = surface::Uniforms {
            model: level.model,
            view_projection,
            reflection,
            refraction,
            depths,
            normal_map,
            du_dv_map,
            eye,
            scroll,
            distortion: distortion.get(),
            water_color: surface::Uniforms::WATER_COLOR,
        };
        surface.draw(&frame.target, &level.mesh, &uniforms, &SOLID)?;
        draw_side(&frame.target, view_projection, eye, 1.0)
    })
}
