//! Pictures and meshes, in and out.
//!
//! A [`Picture`] goes from a file to a texture, and from a framebuffer to a file. A [`Model`] is an
//! OBJ file or a built-in shape, ready to become a [`Mesh`](crate::Mesh). Every file is written
//! through an [`OutputFile`], whole or not at all.

// Effects need only pictures and shapes in memory. The feature `assets` adds their files.
#![cfg_attr(not(feature = "assets"), allow(dead_code))]

#[cfg(feature = "assets")]
mod alpha;
#[cfg(feature = "assets")]
mod animation;
#[cfg(feature = "assets")]
mod buffers;
#[cfg(feature = "assets")]
mod decode;
#[cfg(feature = "assets")]
mod encode;
#[cfg(feature = "assets")]
mod light;
pub(crate) mod lut;
mod maps;
mod material;
mod memory;
#[cfg(feature = "assets")]
mod metadata;
mod model;
#[cfg(feature = "assets")]
mod obj;
#[cfg(feature = "effect")]
pub(crate) mod opacity;
#[cfg(feature = "assets")]
mod output;
mod picture;
#[cfg(feature = "assets")]
mod profile;
mod shapes;
mod test_card;
#[cfg(feature = "text")]
#[cfg_attr(not(feature = "effect"), allow(dead_code))]
pub(crate) mod text;
mod upload;
mod vertex;
#[cfg(feature = "assets")]
mod write;

#[cfg(feature = "assets")]
pub use animation::Animation;
pub use lut::open_lut;
pub use material::Material;
pub use model::{Model, Part};
#[cfg(feature = "assets")]
pub use output::OutputFile;
pub use picture::Picture;
pub use vertex::Vertex;

/// The error of a build that has no reader for a picture's or a model's file.
#[cfg(not(feature = "assets"))]
pub(crate) fn no_reader(path: &std::path::Path) -> crate::Error {
    let message = format!(
        "cannot read {}: build glowline with its feature `assets`",
        path.display()
    );
    crate::Error::new(crate::ErrorKind::Unsupported, message)
}
