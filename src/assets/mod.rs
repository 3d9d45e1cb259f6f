//! Pictures and meshes, in and out.
//!
//! A [`Picture`] goes from a file to a texture, and from a framebuffer to a file. A [`Model`] is an
//! OBJ file or a built-in shape, ready to become a [`Mesh`](crate::Mesh). Every file is written
//! through an [`OutputFile`], whole or not at all.

mod alpha;
mod animation;
mod buffers;
mod decode;
mod encode;
mod light;
pub(crate) mod lut;
mod maps;
mod material;
mod memory;
mod metadata;
mod model;
mod obj;
#[cfg(feature = "effect")]
pub(crate) mod opacity;
mod output;
mod picture;
mod profile;
mod shapes;
mod test_card;
#[cfg(feature = "text")]
#[cfg_attr(not(feature = "effect"), allow(dead_code))]
pub(crate) mod text;
mod upload;
mod vertex;
mod write;

pub use animation::Animation;
pub use lut::open_lut;
pub use material::Material;
pub use model::{Model, Part};
pub use output::OutputFile;
pub use picture::Picture;
pub use vertex::Vertex;
