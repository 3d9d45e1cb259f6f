//! Colours, normals and depths, drawn in one pass for a later one to read.

use glowline::{Context, Format, Framebuffer, Program, Result, Sampling, Texture2D};

pub struct GBuffer {
    /// Takes the colour from output 0, and the normal from output 1.
    pub target: Framebuffer,
    /// Each texture, and the name of the sampler that reads it.
    pub textures: [(&'static str, Texture2D); 3],
}

impl GBuffer {
    pub fn new(gl: &Context, size: [u32; 2]) -> Result<Self> {
        let colors = Texture2D::new(gl, size, Format::Rgba8)?;
        let normals = Texture2D::new(gl, size, Format::Rgba16)?;
        let depths = Texture2D::new(gl, size, Format::Depth24)?;
        // Any attachments will do. These are the ones in Milet's lecture.
        let target = Framebuffer::builder(gl)
            .color_at(3, &colors)
            .color_at(5, &normals)
            .outputs(&[3, 5]) // glDrawBuffers
            .depth(&depths)
            .build()?;
        let textures = [("Colors", colors), ("Normals", normals), ("Depths", depths)];
        Ok(Self { target, textures })
    }

    /// Gives `program` the textures, unfiltered: a mix of two surfaces' depths is on neither.
    pub fn set_on(&self, program: &Program) -> Result<()> {
        for (name, texture) in &self.textures {
            program.set_texture(name, texture.sampled(Sampling::NEAREST))?;
        }
        Ok(())
    }
}
