//! Uploads pictures to textures.

use std::borrow::Cow;

use super::memory::reserve;
use super::picture::{Picture, Sample, Samples};
use crate::Result;
use crate::error::bail;
use crate::gl::{Context, Data, Format, Region, Texture2D, TextureCube};

impl Picture {
    /// Uploads the picture to a texture of its own depth, which is bilinear, clamped to the edge and has no mipmaps.
    ///
    /// # Errors
    ///
    /// [`Limit`](crate::ErrorKind::Limit) if a side is longer than the driver's textures may be.
    pub fn to_texture(&self, gl: &Context) -> Result<Texture2D> {
        self.to_texture_as(gl, self.format())
    }

    /// Uploads the picture as [`Picture::to_texture`] does, but in another format. A format with fewer
    /// than four channels gets the first ones.
    ///
    /// With [`Format::Srgba8`] or `Srgb8`, shaders read linear light, as lighting needs of a colour
    /// map, and the picture's [profile](Self::profile) is applied.
    ///
    /// # Errors
    ///
    /// As for [`Picture::to_texture`], and [`TypeMismatch`](crate::ErrorKind::TypeMismatch) for a format that
    /// cannot take the picture's values, such as a compressed one.
    #[doc(alias = "GL_SRGB8_ALPHA8")]
    pub fn to_texture_as(&self, gl: &Context, format: Format) -> Result<Texture2D> {
        let picture = self.for_format(format)?;
        let texture = Texture2D::new(gl, self.size(), format)?;
        picture.write_to(&texture)?;
        Ok(texture)
    }

    /// Puts the stored values in a texture of the picture's size.
    pub(crate) fn write_to(&self, texture: &Texture2D) -> Result<()> {
        fn upload<T: Data>(texture: &Texture2D, rgba: &[T]) -> Result<()> {
            texture.write(&first_channels(rgba, texture.format())?)
        }
        match &self.samples {
            Samples::Bytes(data) => upload(texture, data),
            Samples::Words(data) => upload(texture, data),
            Samples::Floats(data) => upload(texture, data),
        }?;
        #[cfg(feature = "effect")]
        super::opacity::record(self, texture);
        Ok(())
    }

    /// Makes a cube map from six square pictures of one size, for +x, −x, +y, −y, +z and −z: a sky box's
    /// right, left, top, bottom, front and back. None needs flipping. `format` is as for
    /// [`Picture::to_texture_as`].
    ///
    /// OpenGL's cube maps are left-handed. In a right-handed world, read one at `vec3(d.x, d.y, -d.z)`:
    /// the front is then ahead, along −z, and no face is mirrored.
    ///
    /// # Errors
    ///
    /// [`Invalid`](crate::ErrorKind::Invalid) if the faces are not squares of one size, and otherwise as for
    /// [`Picture::to_texture_as`].
    #[doc(alias = "GL_TEXTURE_CUBE_MAP", alias = "skybox")]
    pub fn cube_map(gl: &Context, faces: [&Self; 6], format: Format) -> Result<TextureCube> {
        // Unlike any other texture, a face has its top row first.
        fn upload<T: Data + Sample>(cube: &TextureCube, index: u32, face: &Picture) -> Result<()> {
            let region = Region::default().layers(index..index + 1);
            cube.write_region(
                region,
                &first_channels(&face.top_first::<T>()?, cube.format())?,
            )
        }
        let side = faces[0].size()[0];
        for (face, name) in faces.iter().zip(["+x", "-x", "+y", "-y", "+z", "-z"]) {
            let [width, height] = face.size();
            if [width, height] != [side; 2] {
                bail!(
                    Invalid,
                    "a cube map's faces are squares of one size, but {name} is {width}x{height}, \
                     not {side}x{side}"
                );
            }
        }
        let cube = TextureCube::new(gl, side, format)?;
        for (index, face) in (0..).zip(faces) {
            let face = face.for_format(format)?;
            match face.samples {
                Samples::Bytes(_) => upload::<u8>(&cube, index, &face),
                Samples::Words(_) => upload::<u16>(&cube, index, &face),
                Samples::Floats(_) => upload::<f32>(&cube, index, &face),
            }?;
        }
        Ok(cube)
    }

    fn for_format(&self, format: Format) -> Result<Cow<'_, Self>> {
        if format.is_compressed() {
            bail!(
                TypeMismatch,
                "a picture has pixels, and {format:?} takes compressed blocks. Take a format such \
                 as Rgba8, or give the blocks to `Texture::write`"
            );
        }
        #[cfg(feature = "assets")]
        if format.is_srgb() && self.profile.is_some() {
            return Ok(Cow::Owned(self.clone().into_srgb()));
        }
        Ok(Cow::Borrowed(self))
    }
}

fn first_channels<T: Copy>(rgba: &[T], format: Format) -> Result<Cow<'_, [T]>> {
    let channels = format.channels();
    if channels == 4 {
        return Ok(Cow::Borrowed(rgba));
    }
    let mut kept = reserve(rgba.len() / 4 * channels)?;
    for pixel in rgba.as_chunks::<4>().0 {
        kept.extend_from_slice(&pixel[..channels]);
    }
    Ok(Cow::Owned(kept))
}
