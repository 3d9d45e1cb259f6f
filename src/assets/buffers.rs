//! Converts between a picture and the image crate's buffers.

use image::metadata::Orientation;
use image::{DynamicImage, ImageBuffer};

use super::picture::{Picture, Samples, check_size};
use crate::Result;

impl Picture {
    pub(super) fn from_image(image: DynamicImage) -> Result<Self> {
        let (size, color) = ([image.width(), image.height()], image.color());
        let sample_bytes = color.bytes_per_pixel() / color.channel_count();
        let count = check_size(size, sample_bytes.into())?;
        // A buffer may be longer than its pixels.
        fn cut<T>(mut samples: Vec<T>, count: usize) -> Vec<T> {
            samples.truncate(count);
            samples
        }
        let samples = match sample_bytes {
            1 => Samples::Bytes(cut(image.into_rgba8().into_raw(), count)),
            2 => Samples::Words(cut(image.into_rgba16().into_raw(), count)),
            _ => Samples::Floats(cut(image.into_rgba32f().into_raw(), count)),
        };
        Ok(Self::from_top_first(size, samples))
    }

    fn into_image(self) -> DynamicImage {
        let [width, height] = self.size();
        let image = match self.samples {
            Samples::Bytes(data) => {
                ImageBuffer::from_raw(width, height, data).map(DynamicImage::ImageRgba8)
            }
            Samples::Words(data) => {
                ImageBuffer::from_raw(width, height, data).map(DynamicImage::ImageRgba16)
            }
            Samples::Floats(data) => {
                ImageBuffer::from_raw(width, height, data).map(DynamicImage::ImageRgba32F)
            }
        };
        let mut image = image.expect("four samples for each pixel");
        image.apply_orientation(Orientation::FlipVertical);
        image
    }

    /// The picture as it is to be shown, if it was stored with this orientation.
    pub(super) fn turned(mut self, orientation: Orientation) -> Result<Self> {
        if orientation == Orientation::NoTransforms {
            return Ok(self);
        }
        let (profile, mut metadata) = (self.profile.take(), std::mem::take(&mut self.metadata));
        // EXIF's codes from 5 on lay a picture on its side.
        if orientation.to_exif() >= 5 {
            metadata.resolution = metadata.resolution.map(|[across, down]| [down, across]);
        }
        let mut image = self.into_image();
        super::memory::reserve::<u8>(image.as_bytes().len())?;
        image.apply_orientation(orientation);
        let mut turned = Self::from_image(image)?;
        (turned.profile, turned.metadata) = (profile, metadata);
        Ok(turned)
    }
}

/// Keeps the depth, and adds the channels that RGBA has. Fails on a size outside the limits.
#[cfg(feature = "image")]
impl TryFrom<DynamicImage> for Picture {
    type Error = crate::Error;

    fn try_from(image: DynamicImage) -> Result<Self> {
        Self::from_image(image)
    }
}

/// Converts as from a `DynamicImage`.
#[cfg(feature = "image")]
impl<P: image::Pixel> TryFrom<ImageBuffer<P, Vec<P::Subpixel>>> for Picture
where
    DynamicImage: From<ImageBuffer<P, Vec<P::Subpixel>>>,
{
    type Error = crate::Error;

    fn try_from(buffer: ImageBuffer<P, Vec<P::Subpixel>>) -> Result<Self> {
        Self::from_image(buffer.into())
    }
}

/// Gives RGBA of the picture's depth, with no copy. An image holds no profile, so the values are
/// [sRGB's](Picture::into_srgb). For the stored ones, take the profile off with `with_profile(None)`.
#[cfg(feature = "image")]
impl From<Picture> for DynamicImage {
    fn from(picture: Picture) -> Self {
        picture.into_srgb().into_image()
    }
}
