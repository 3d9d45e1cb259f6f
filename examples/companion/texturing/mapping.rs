//! How a texture gets onto a surface, as in the thesis's figure 9.

use glam::{Mat4, UVec2, Vec3, vec2};
use glowline::{Mesh, Model, Result, Texture2D};
use glowline_macros::program;

use crate::support::{self, App, Frame, Knob, Labels};

program!(mod mapping, "glsl/texturing/texturing.vert", "glsl/texturing/mapping.frag", glam);

pub struct Mapping {
    program: mapping::Program,
    picture: Texture2D,
    square: Mesh,
    shape: Mesh,
    marked: [Knob<f32>; 2],
}

impl Mapping {
    pub fn new(app: &mut App, picture: &Texture2D) -> Result<Self> {
        let gl = app.gl();
        Ok(Self {
            program: mapping::Program::new(&gl)?,
            picture: picture.clone(),
            square: Model::plane(1).to_mesh(&gl)?,
            shape: app.model(Model::sphere(64))?.to_mesh(&gl)?,
            marked: [
                app.number('u', "U", 0.625, 0.0..=1.0),
                app.number('v', "V", 0.625, 0.0..=1.0),
            ],
        })
    }

    pub fn draw(&self, frame: &Frame, labels: &Labels) -> Result<()> {
        let [flat, bare, covered] = frame.panes()?;
        let aspect = support::aspect(&flat);
        let half_side = 0.78 * vec2(1.0, aspect) / aspect.max(1.0);
        let face_on = Mat4::from_scale(half_side.extend(1.0));
        let centred = support::Camera {
            centre: Vec3::ZERO,
            ..frame.camera
        };
        let seen = centred.view_projection(&bare) * Mat4::from_scale(Vec3::splat(1.8));

        for (pane, mesh, transform, coordinates, name) in [
            (&flat, &self.square, face_on, false, "The texture"),
            (&bare, &self.shape, seen, true, "u as red, v as green"),
            (&covered, &self.shape, seen, false, "texture(Texture, uv)"),
        ] {
            let uniforms = mapping::Uniforms {
                transform,
                tiles: 1.0,
                texture: &self.picture,
                coordinates,
                marked: self.marked.each_ref().map(Knob::get).into(),
            };
            self.program.draw(pane, mesh, &uniforms, &support::SOLID)?;
            labels.draw(pane, name)?;
        }

        let pixels = UVec2::from(flat.size()).as_vec2();
        for (text, corner, anchor) in [
            ("(0, 0)", vec2(-1.0, -1.0), vec2(0.3, 1.1)),
            ("u", vec2(0.0, -1.0), vec2(0.5, 1.1)),
            ("(1, 0)", vec2(1.0, -1.0), vec2(0.7, 1.1)),
            ("v", vec2(-1.0, 0.0), vec2(1.6, 0.5)),
            ("(0, 1)", vec2(-1.0, 1.0), vec2(0.3, -0.1)),
            ("(1, 1)", vec2(1.0, 1.0), vec2(0.7, -0.1)),
        ] {
            let place = (1.0 + corner * half_side) / 2.0 * pixels;
            labels.note(&flat, text, pixels.min_element() / 16.0, place, anchor)?;
        }
        Ok(())
    }
}
