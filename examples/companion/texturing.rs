//! Twelve uses of a texture: three ways to combine it with a colour, an atlas, three filters, a
//! projector and the four wrap modes. A second view shows how a texture is mapped at all, as the
//! thesis's figure 9 does. It takes a picture, and for that view an OBJ file.

#[path = "texturing/mapping.rs"]
mod mapping;
#[path = "../support/mod.rs"]
mod support;

use glam::camera::rh::{proj::opengl::perspective, view::look_at_mat4};
use glam::{Mat4, Vec3, vec2, vec3};
use glowline::{Model, Picture, Rect, Result, Sampled, Sampling, Wrap};
use glowline_macros::program;

program!(mod combine, "glsl/texturing/texturing.vert", "glsl/texturing/combine.frag", glam);
program!(mod atlas, "glsl/texturing/texturing.vert", "glsl/texturing/atlas.frag", glam);
program!(mod projected, "glsl/texturing/texturing.vert", "glsl/texturing/projected.frag", glam);

fn main() -> Result<()> {
    let mut app = support::App::new()?;
    let gl = app.gl();
    app.camera = support::Camera::new(5.2, 32.0, 22.0);
    app.camera.centre.y = -0.38;
    app.antialias = true;
    let show = app.choice('s', "Show", 0, &["uses", "mapping"]);
    let tiles = app.number('t', "Tiles", 2.5, 0.5..=8.5);
    let labels = app.labels()?;

    let picture = app.texture([256, 256])?;
    picture.generate_mipmaps()?;
    let mapping = mapping::Mapping::new(&mut app, &picture)?;
    let checks = Picture::from_fn([8, 8], check)?.to_texture(&gl)?;
    checks.generate_mipmaps()?; // glGenerateMipmap
    let dice = Picture::from_fn([288, 192], dice_faces)?.to_texture(&gl)?;

    let (combine, atlas) = (combine::Program::new(&gl)?, atlas::Program::new(&gl)?);
    let projected = projected::Program::new(&gl)?;
    let cube = Model::cube().to_mesh(&gl)?;
    let floor = Model::grid(1).to_mesh(&gl)?;
    let square = Model::plane(1).to_mesh(&gl)?;

    app.run(|frame| {
        if show.get() == 1 {
            return mapping.draw(frame, &labels);
        }
        let panes = frame.grid(4, 3)?;
        let camera = frame.camera.view_projection(&panes[0]);
        let [width, height] = panes[0].size();
        let above_label = Rect::new(width / 20, height / 8, width * 9 / 10, height * 5 / 6);
        let state = support::SOLID.scissor(above_label);
        let draw = |index: usize, name, mesh, transform, texture: Sampled, mode, tiles| {
            let (texture, blend_color) = (&texture, combine::Uniforms::BLEND_COLOR);
            let uniforms = combine::Uniforms {
                transform,
                tiles,
                texture,
                mode,
                blend_color,
            };
            combine.draw(&panes[index], mesh, &uniforms, &state)?;
            labels.draw(&panes[index], name)
        };

        for (mode, name) in (0..).zip(["Replace", "Modulate", "Blend"]) {
            draw(
                mode as usize,
                name,
                &cube,
                camera,
                (&picture).into(),
                mode,
                1.0,
            )?;
        }
        let uniforms = atlas::Uniforms {
            transform: camera,
            tiles: 1.0,
            texture: &dice,
        };
        atlas.draw(&panes[3], &cube, &uniforms, &state)?;
        labels.draw(&panes[3], "Atlas")?;

        // A floor that runs far away, where one pixel covers many texels.
        let far =
            camera * Mat4::from_translation(Vec3::Y * 1.1) * Mat4::from_scale(Vec3::splat(60.0));
        let filters = [
            ("Nearest", Sampling::NEAREST),
            ("Linear", Sampling::LINEAR),
            ("Mipmapped", Sampling::MIPMAPPED),
        ];
        for (index, (name, filter)) in (4..).zip(filters) {
            let texture = checks.sampled(filter.wrap(Wrap::Repeat));
            draw(index, name, &floor, far, texture, 0, 200.0)?;
        }

        let lamp = vec3(1.2 + 2.0 * frame.time.sin(), 0.8, 5.0);
        let lens = perspective(0.36, 1.4, 0.1, 20.0);
        let uniforms = projected::Uniforms {
            transform: camera,
            tiles: 1.0,
            texture: &picture.sampled(Sampling::MIPMAPPED.wrap(Wrap::Border)),
            projector: lens * look_at_mat4(lamp, vec3(0.4, -0.1, 0.0), Vec3::Y),
            projector_position: lamp,
        };
        projected.draw(&panes[7], &cube, &uniforms, &state)?;
        labels.draw(&panes[7], "Projected")?;

        let wraps = [
            ("Clamp", Wrap::Clamp),
            ("Repeat", Wrap::Repeat),
            ("Mirror", Wrap::Mirror),
            ("Border", Wrap::Border),
        ];
        let face_on = Mat4::from_translation(Vec3::Y * 0.08);
        for (index, (name, wrap)) in (8..).zip(wraps) {
            let sampling = Sampling::MIPMAPPED.border([0.25, 0.3, 0.4, 1.0]).wrap(wrap);
            let texture = picture.sampled(sampling);
            draw(index, name, &square, face_on, texture, 0, tiles.get())?;
        }
        Ok(())
    })
}

/// A chequerboard of two squares by two.
fn check(u: f32, v: f32) -> [f32; 4] {
    if (u < 0.5) == (v < 0.5) {
        [0.95, 0.9, 0.8, 1.0]
    } else {
        [0.15, 0.25, 0.5, 1.0]
    }
}

/// The six faces of a die, three by two. Each has a bit for the pips of a 3 by 3 grid.
fn dice_faces(u: f32, v: f32) -> [f32; 4] {
    const PIPS: [u32; 6] = [0o421, 0o020, 0o525, 0o505, 0o707, 0o401];
    let place = vec2(3.0 * u, 2.0 * v);
    let pips = PIPS[place.x as usize + 3 * place.y as usize];
    let centre = |bit: u32| vec2((bit % 3 + 1) as f32, (bit / 3 + 1) as f32) / 4.0;
    let distances = (0..9)
        .filter(|bit| pips >> bit & 1 == 1)
        .map(|bit| place.fract().distance(centre(bit)));
    let ink = ((0.1 - distances.fold(1.0, f32::min)) * 70.0).clamp(0.0, 1.0);
    vec3(0.95, 0.25, 0.28)
        .lerp(Vec3::ONE, ink)
        .extend(1.0)
        .into()
}
