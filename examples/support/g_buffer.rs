//! Colours, normals and depths, drawn in one pass for a later one to read.

use glowline::{Context, Format, Framebuffer, Result, Sampling, Texture2D};

pub struct GBuffer {
    /// Takes the colour from output 0, and the normal from output 1.
    pub target: Framebuffer,
    /// The colours, the normals and the depths. They are unfiltered: a mix of two surfaces' depths is on neither.
    pub textures: [Texture2D; 3],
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
        let textures = [colors, normals, depths];
        textures
            .iter()
            .for_each(|texture| texture.set_sampling(Sampling::NEAREST));
        Ok(Self { target, textures })
    }
}
