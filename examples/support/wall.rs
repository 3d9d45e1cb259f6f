//! A brick wall, for the examples that need a surface with relief.

use glowline::{
    Context, DrawState, Format, Framebuffer, Mesh, Picture, Primitive, Program, Result, Sampling,
    Texture2D, Wrap, source,
};

/// The wall's colour map and its height map. Both tile.
pub fn wall(gl: &Context) -> Result<[Picture; 2]> {
    let program = Program::new(
        gl,
        source!("../../glsl/effects/passes/screen.vert"),
        source!("../../glsl/wall/wall.frag"),
    )?;
    let target = Framebuffer::new(gl, [512, 512], Format::Rgba16)?;
    let paint = |heights: bool| {
        program.set("Heights", heights)?;
        target.draw(
            &program,
            &Mesh::empty(gl, Primitive::Triangles, 3),
            &DrawState::new(),
        )?;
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
