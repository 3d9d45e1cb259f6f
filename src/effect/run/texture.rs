//! Makes pictures into the textures that samplers of each dimension read.

use std::collections::HashMap;
use std::f32::consts::{PI, TAU};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::Path;

#[cfg(feature = "assets")]
use super::animated::AnimatedTexture;
use crate::Result;
use crate::assets::{Picture, opacity};
use crate::effect::VideoFrame;
use crate::effect::ends::Destination;
use crate::effect::load::media;
use crate::effect::model::definition::Dimension;
use crate::effect::model::id::TextureId;
use crate::effect::model::parameter::Parameter;
use crate::effect::plan::draws::TextureInfo;
use crate::effect::plan::planes::Coding;
use crate::error::bail;
use crate::gl::kind::{self, Kind};
use crate::gl::{Context, GlslType, Sampled, Sampling, Texture, Texture1D, Texture3D, TextureCube};

/// The textures that the model refers to.
pub(crate) type Textures = HashMap<TextureId, AnyTexture>;

/// What a picture parameter holds.
#[derive(Clone, Debug)]
pub(crate) enum AnyTexture {
    /// A texture that glowline made, or the input. The shader's dialect says how it is read.
    Plain(Sampled),
    /// A texture that the user set, which may say how it is read.
    Given(Sampled),
    /// A 2D texture that changes with the time.
    #[cfg(feature = "assets")]
    Animated(std::rc::Rc<AnimatedTexture>),
    Frame(VideoFrame),
}

impl<K: Kind> From<Texture<K>> for AnyTexture {
    fn from(texture: Texture<K>) -> Self {
        Self::Plain((&texture).into())
    }
}

impl AnyTexture {
    /// Fails unless the parameter's sampler can read it.
    pub fn check_for(&self, parameter: &Parameter) -> Result<()> {
        let (name, wanted) = (parameter.name(), parameter.type_name());
        let (what, needs) = match self {
            Self::Plain(texture) | Self::Given(texture) => {
                let needs = texture.glsl_type(wanted.ends_with("Shadow"));
                if GlslType::from_name(wanted) == Some(needs) {
                    return Ok(());
                }
                (
                    format!("this {:?} texture", texture.store.format),
                    needs.to_string(),
                )
            }
            _ if wanted == "sampler2D" => return Ok(()),
            _ => ("a video frame".into(), "sampler2D".into()),
        };
        bail!(
            TypeMismatch,
            "`{name}` is a {wanted}, but {what} needs a {needs}"
        )
    }

    /// Reads a picture file into a 2D texture, in sRGB. An animated one plays.
    pub fn open(gl: &Context, path: &Path) -> Result<Self> {
        #[cfg(feature = "assets")]
        if let Some(frames) = crate::assets::Animation::open(path)? {
            return Ok(Self::Animated(AnimatedTexture::new(gl, frames)?.into()));
        }
        Ok(media::picture(path)?.to_texture(gl)?.into())
    }

    /// Brings an animation to this time.
    #[cfg_attr(not(feature = "assets"), expect(unused_variables))]
    pub fn play(&self, time: f64) -> Result<()> {
        match self {
            #[cfg(feature = "assets")]
            Self::Animated(animated) => animated.show(time),
            _ => Ok(()),
        }
    }

    /// Makes a picture into the texture that this kind of sampler reads. All but 2D textures get their mipmaps
    /// here, as no copy is made of them later.
    pub fn upload(gl: &Context, picture: &Picture, dimension: Dimension) -> Result<Self> {
        fn with_mipmaps<K: kind::Plain>(texture: Texture<K>) -> Result<AnyTexture> {
            texture.generate_mipmaps().map(|()| texture.into())
        }
        let ([width, height], format) = (picture.size(), picture.format());
        let pixel = |x, y| picture.pixel(x, y).unwrap_or_default();
        // The side of the squares in a strip, how many there are, and the pixel (x, y) of one.
        let (side, length) = (width.min(height), width.max(height));
        let squares = (length % side == 0).then_some(length / side);
        let in_square = |x, y, i| match width > height {
            true => pixel(i * side + x, y),
            false => pixel(x, i * side + y),
        };
        match dimension {
            Dimension::D2 => Ok(picture.to_texture(gl)?.into()),
            Dimension::Other(sampler) => bail!(
                TypeMismatch,
                "a {sampler} cannot be made from a picture; in Rust, set it to a texture"
            ),
            Dimension::D1 => {
                let texels = texels([width, 1, 1], |x, _, _| pixel(x, height / 2));
                with_mipmaps(Texture1D::with_data(gl, width, format, &texels)?)
            }
            Dimension::Cube if squares == Some(6) => {
                let texels = texels([side, side, 6], in_square);
                with_mipmaps(TextureCube::with_data(gl, side, format, &texels)?)
            }
            Dimension::Cube => {
                let side = (width / 4).clamp(1, 1024);
                let nearest = |at: f32, length: u32| ((at * length as f32) as u32).min(length - 1);
                let texels = texels([side, side, 6], |x, y, face| {
                    let on_face = [x, y].map(|at| (2 * at + 1) as f32 / side as f32 - 1.0);
                    let [u, v] = on_panorama(face, on_face);
                    pixel(nearest(u, width), nearest(v, height))
                });
                with_mipmaps(TextureCube::with_data(gl, side, format, &texels)?)
            }
            Dimension::D3 => {
                let size = squares.map_or([width, height, 1], |count| [side, side, count]);
                let texels = texels(size, |x, y, i| in_square(x, size[1] - 1 - y, i));
                with_mipmaps(Texture3D::with_data(gl, size, format, &texels)?)
            }
        }
    }

    /// Its one texture, or a video frame's planes.
    pub fn planes(&self) -> &[Sampled] {
        match self {
            Self::Plain(texture) | Self::Given(texture) => std::slice::from_ref(texture),
            #[cfg(feature = "assets")]
            Self::Animated(animated) => std::slice::from_ref(&animated.sampled),
            Self::Frame(frame) => frame.textures(),
        }
    }

    /// What the planner needs to know of it, in a frame that is drawn to `output`.
    pub fn info(&self, output: Destination) -> Result<TextureInfo> {
        let (planes, mut state) = (self.planes(), DefaultHasher::new());
        let mut revisions = planes.iter().map(|plane| plane.store.revision());
        let is_known =
            revisions.all(|revision| revision.inspect(|one| one.hash(&mut state)).is_some());
        let [width, height, depth] = planes[0].size()?;
        let is_cube = planes[0].texture::<kind::Cube>().is_some();
        let mut info = TextureInfo {
            size: [width, height, if is_cube { 1 } else { depth }],
            format: planes[0].store.format,
            revision: is_known.then(|| state.finish()),
            is_opaque: planes[0]
                .texture()
                .is_some_and(|flat| opacity::is_opaque(&flat)),
            is_output: planes.iter().any(|plane| output.draws_to(plane)),
            sampling: None,
            coding: None,
        };
        match self {
            Self::Given(texture) => info.sampling = texture.chosen_sampling(),
            Self::Frame(frame) => {
                let (format, has_rectangles) = (frame.format(), frame.has_rectangles());
                info.coding = Some(Coding {
                    format,
                    has_rectangles,
                    is_paired: false,
                });
                info.size[0] = frame.size()[0];
                if !format.is_rgb() {
                    info.format = format.depth();
                }
            }
            _ => {}
        }
        Ok(info)
    }

    pub fn sampled(&self, plane: usize, sampling: Sampling) -> Sampled {
        self.planes()[plane].read_with(sampling)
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
