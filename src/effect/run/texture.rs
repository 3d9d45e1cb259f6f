//! Makes pictures into the textures that samplers of each dimension read.

use std::collections::HashMap;
use std::f32::consts::{PI, TAU};
use std::path::Path;
use std::rc::Rc;

use super::animated::AnimatedTexture;
use crate::Result;
use crate::assets::{Animation, Picture, opacity};
use crate::effect::model::definition::Dimension;
use crate::effect::model::parameter::Parameter;
use crate::effect::model::texture::TextureId;
use crate::effect::plan::draws::TextureInfo;
use crate::error::bail;
use crate::gl::{
    Context, Format, Framebuffer, Sampled, Sampling, Texture1D, Texture2D, Texture3D, TextureCube,
};

/// The textures that the model refers to.
pub(crate) type Textures = HashMap<TextureId, AnyTexture>;

/// A texture of any [`Dimension`].
#[derive(Clone, Debug)]
pub(crate) enum AnyTexture {
    D2(Texture2D),
    /// A 2D texture that changes with the time.
    Animated(Rc<AnimatedTexture>),
    D1(Texture1D),
    Cube(TextureCube),
    D3(Texture3D),
}

impl AnyTexture {
    /// Takes a user's texture, if the parameter is a `sampler2D`.
    pub fn given(texture: &Texture2D, parameter: &Parameter) -> Result<Self> {
        if Dimension::of_parameter(parameter) != Dimension::D2 {
            bail!(
                TypeMismatch,
                "`{}` is a {}; give it a `Picture`, not a texture",
                parameter.name(),
                parameter.type_name()
            );
        }
        Ok(Self::D2(texture.clone()))
    }

    /// Reads a picture file into a 2D texture, in sRGB. An animated one plays.
    pub fn open(gl: &Context, path: &Path) -> Result<Self> {
        Ok(match Animation::open(path)? {
            Some(frames) => Self::Animated(Rc::new(AnimatedTexture::new(gl, frames)?)),
            None => Self::D2(Picture::open(path)?.into_srgb().to_texture(gl)?),
        })
    }

    /// Brings an animation to this time.
    pub fn play(&self, time: f64) -> Result<()> {
        match self {
            Self::Animated(animated) => animated.show(time),
            _ => Ok(()),
        }
    }

    /// All but 2D textures get their mipmaps here, as no copy is made of them later.
    pub fn upload(gl: &Context, picture: &Picture, dimension: Dimension) -> Result<Self> {
        let ([width, height], format) = (picture.size(), picture.format());
        let pixel = |x, y| picture.pixel(x, y).unwrap_or_default();
        // The side of the squares in a strip, how many there are, and the pixel (x, y) of one.
        let side = width.min(height);
        let squares = if width.max(height) % side == 0 {
            width.max(height) / side
        } else {
            0
        };
        let in_square = |i, x, y| {
            if width > height {
                pixel(i * side + x, y)
            } else {
                pixel(x, i * side + y)
            }
        };
        Ok(match dimension {
            Dimension::D2 => Self::D2(picture.to_texture(gl)?),
            Dimension::D1 => {
                let line = Texture1D::with_data(
                    gl,
                    width,
                    format,
                    &texels([width, 1, 1], |x, _, _| pixel(x, height / 2)),
                )?;
                line.generate_mipmaps()?;
                Self::D1(line)
            }
            Dimension::Cube => {
                let face = if squares == 6 {
                    side
                } else {
                    (width / 4).clamp(1, 1024)
                };
                let texels = texels([face, face, 6], |x, y, i| match squares {
                    6 => in_square(i, x, y),
                    _ => {
                        let [u, v] = on_panorama(
                            i,
                            [x, y].map(|at| (2 * at + 1) as f32 / face as f32 - 1.0),
                        );
                        pixel(
                            ((u * width as f32) as u32).min(width - 1),
                            ((v * height as f32) as u32).min(height - 1),
                        )
                    }
                });
                let cube = TextureCube::with_data(gl, face, format, &texels)?;
                cube.generate_mipmaps()?;
                Self::Cube(cube)
            }
            Dimension::D3 => {
                let size = if squares == 0 {
                    [width, height, 1]
                } else {
                    [side, side, squares]
                };
                let texels = texels(size, |x, y, i| in_square(i, x, size[1] - 1 - y));
                let volume = Texture3D::with_data(gl, size, format, &texels)?;
                volume.generate_mipmaps()?;
                Self::D3(volume)
            }
        })
    }

    /// One transparent black texel.
    pub fn blank(gl: &Context, dimension: Dimension) -> Result<Self> {
        Self::upload(gl, &Picture::from_rgba8([1, 1], vec![0; 4])?, dimension)
    }

    /// What the planner needs to know of it, in a frame that is drawn to `output`.
    pub fn info(&self, output: &Framebuffer) -> TextureInfo {
        let of_2d = |texture: &Texture2D| TextureInfo {
            size: [texture.size()[0], texture.size()[1], 1],
            format: texture.format(),
            revision: texture.revision(),
            is_opaque: opacity::is_opaque(texture),
            is_output: output.draws_to(texture),
        };
        let (size, revision) = match self {
            Self::D2(texture) => return of_2d(texture),
            Self::Animated(animated) => return of_2d(&animated.texture),
            Self::D1(line) => ([line.size(), 1, 1], line.revision()),
            Self::Cube(cube) => ([cube.size(), cube.size(), 1], cube.revision()),
            Self::D3(volume) => (volume.size(), volume.revision()),
        };
        TextureInfo {
            size,
            format: Format::Rgba8,
            revision,
            is_opaque: false,
            is_output: false,
        }
    }

    pub fn sampled(&self, sampling: Sampling) -> Sampled {
        match self {
            Self::D2(texture) => texture.sampled(sampling),
            Self::Animated(animated) => animated.texture.sampled(sampling),
            Self::D1(line) => line.sampled(sampling),
            Self::Cube(cube) => cube.sampled(sampling),
            Self::D3(volume) => volume.sampled(sampling),
        }
    }
}

fn texels(
    [width, height, depth]: [u32; 3],
    texel: impl Fn(u32, u32, u32) -> [f32; 4],
) -> Vec<[f32; 4]> {
    let places =
        (0..depth).flat_map(|z| (0..height).flat_map(move |y| (0..width).map(move |x| (x, y, z))));
    places.map(|(x, y, z)| texel(x, y, z)).collect()
}

/// Where a point of a cube's face lies on a panorama, from its top left. Its middle is towards -z.
fn on_panorama(face: u32, [s, t]: [f32; 2]) -> [f32; 2] {
    let [x, y, z] = match face {
        0 => [1.0, -t, -s],
        1 => [-1.0, -t, s],
        2 => [s, 1.0, t],
        3 => [s, -1.0, -t],
        4 => [s, -t, 1.0],
        _ => [-s, -t, -1.0],
    };
    [0.5 + x.atan2(-z) / TAU, x.hypot(z).atan2(y) / PI]
}
