//! Passes that run a fragment shader over a whole target.

use glowline::{
    Context, DrawState, Format, Framebuffer, Mesh, Picture, Primitive, Program, Rect, Result,
    Sampling, Source, Texture2D,
};
use glowline_macros::program;

use super::glsl;

program!(mod stored, "glsl/props/screen.vert", "glsl/props/stored.frag");

/// What `props/screen.vert` covers a target with. That gives `in vec2 UV` from 0 to 1.
pub fn triangle(gl: &Context) -> Mesh {
    Mesh::empty(gl, Primitive::Triangles, 3)
}

/// The square float picture that a fragment shader paints.
pub fn paint(gl: &Context, side: u32, fragment: Source) -> Result<Picture> {
    let canvas = Framebuffer::new(gl, [side; 2], Format::Rgba32F)?;
    let program = Program::new(gl, glsl("props/screen.vert")?, fragment)?;
    canvas.draw(&program, &triangle(gl), &DrawState::new())?;
    Picture::read(&canvas)
}

/// Shows what an earlier pass left in a texture.
pub struct Viewer(stored::Program, Mesh);

impl Viewer {
    pub fn new(gl: &Context) -> Result<Self> {
        Ok(Self(stored::Program::new(gl)?, triangle(gl)))
    }

    /// Fills `pane` with the middle of `texture`. For depths, `planes` are the near and the far one.
    pub fn draw(
        &self,
        pane: &Framebuffer,
        texture: &Texture2D,
        planes: Option<[f32; 2]>,
    ) -> Result<()> {
        let [width, height] = texture.size().map(|side| side as f32);
        let wider = super::aspect(pane) * height / width;
        let uniforms = stored::Uniforms {
            texture: &texture.sampled(Sampling::LINEAR),
            shown: [wider.min(1.0), wider.recip().min(1.0)],
            planes: planes.unwrap_or_default(),
        };
        self.0.draw(pane, &self.1, &uniforms, &DrawState::new())
    }
}

/// A pane in a row along the top of `target`, with this aspect ratio and share of its height.
pub fn inset(target: &Framebuffer, index: u32, aspect: f32, share: f32) -> Result<Framebuffer> {
    let [width, height] = target.size();
    let margin = width.min(height) / 50;
    let wide = (height as f32 * share * aspect).min(width as f32 * 0.3);
    let [wide, high] =
        [wide, (wide / aspect).min(height as f32 * share)].map(|side| (side as u32).max(1));
    let left = (margin + index * (wide + margin)).min(width - wide);
    target.region(Rect::new(left, height - high - margin, wide, high))
}

/// The size to draw at so that a blit to `target` averages four pixels into one.
pub fn doubled(target: &Framebuffer) -> [u32; 2] {
    target.size().map(|side| 2 * side)
}
