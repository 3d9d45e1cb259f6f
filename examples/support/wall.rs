//! A brick wall, for the examples that need a surface with relief.

use glowline::{
    Context, DrawState, Format, Framebuffer, Picture, Result, Sampling, Texture2D, Wrap,
};
use glowline_macros::program;

program!(mod painter, "glsl/props/screen.vert", "glsl/wall/wall.frag");

/// The wall's colour map and its height map. Both tile.
pub fn wall(gl: &Context) -> Result<[Picture; 2]> {
    let (painter, triangle) = (painter::Program::new(gl)?, super::screen::triangle(gl));
    let target = Framebuffer::new(gl, [512, 512], Format::Rgba16)?;
    let paint = |heights: bool| {
        let uniforms = painter::Uniforms { heights };
        painter.draw(&target, &triangle, &uniforms, &DrawState::new())?;
        Picture::read(&target)
    };
    Ok([paint(false)?, paint(true)?])
}

/// `picture` as a texture that repeats, with mipmaps.
pub fn tiling(gl: &Context, picture: &Picture) -> Result<Texture2D> {
    let texture = picture.to_texture(gl)?;
    texture.generate_mipmaps()?;
    texture.set_sampling(Sampling::MIPMAPPED.wrap(Wrap::Repeat));
    Ok(texture)
}
