//! A texture whose mipmap levels hold the least and the greatest depth of ever larger blocks.

use glowline::{Context, DrawState, Format, Framebuffer, Mesh, Renderbuffer, Result, Texture2D};
use glowline_macros::program;

program!(pub mod reduce, "glsl/hi_z/point.vert", "glsl/hi_z/quad.geom", "glsl/hi_z/reduce.frag");

pub struct Pyramid {
    pub texture: Texture2D,
    /// A target for each level. The first has a depth buffer, for drawing the scene.
    pub levels: Vec<Framebuffer>,
}

impl Pyramid {
    pub fn new(gl: &Context, size: [u32; 2]) -> Result<Self> {
        let texture = Texture2D::with_mipmaps(gl, size, Format::Rg32F)?;
        let depth = Renderbuffer::new(gl, size, Format::Depth24)?;
        let level = |level| Framebuffer::builder(gl).color(texture.level(level));
        let mut levels = vec![level(0).depth(&depth).build()?];
        for above in 1..texture.levels() {
            levels.push(level(above).build()?);
        }
        Ok(Self { texture, levels })
    }

    /// Fills each level from the one below it.
    pub fn reduce(&self, program: &reduce::Program, point: &Mesh) -> Result<()> {
        let uniforms = reduce::Uniforms {
            below: &self.texture,
        };
        for (below, target) in (0..).zip(&self.levels[1..]) {
            // A texture can be read and drawn to at once only if the levels are kept apart.
            self.texture.set_level_range(below..=below)?; // GL_TEXTURE_BASE_LEVEL, GL_TEXTURE_MAX_LEVEL
            program.draw(target, point, &uniforms, &DrawState::new())?;
        }
        self.texture.set_level_range(0..=self.texture.levels() - 1)
    }
}
