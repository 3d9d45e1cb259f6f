//! Effects: shaders with named parameters, drawn over a whole target with one call.
//!
//! An [`Effect`] is one of the [`builtins`], a shader file in any dialect, a chain of effects, or a
//! [`Scene`] of panels. All are set and rendered alike.
//!
//! ```
//! use glowline::{Context, Effect, Format, Framebuffer, Picture};
//!
//! let gl = Context::headless()?;
//! let photo = Picture::test_card([320, 180]).to_texture(&gl)?;
//! let target = Framebuffer::new(&gl, [320, 180], Format::Rgba8)?;
//!
//! let mut effect = Effect::builtin(&gl, "spiral")?.then(Effect::builtin(&gl, "grayscale")?);
//! effect.set("SpiralDensity", 1.2)?;
//! effect.render(&photo, &target, 0.6)?;
//!
//! let [red, green, blue, _] = Picture::read(&target)?.pixel(10, 10).unwrap();
//! assert!(red == green && green == blue);
//! # Ok::<(), glowline::Error>(())
//! ```

// `load` makes a `model`, `plan` turns that into draws, and `run` makes their GL calls.
pub(crate) mod ends;
mod handle;
mod inspect;
mod load;
mod model;
mod moment;
mod plan;
mod run;
mod scene;
mod setting;
#[cfg(all(test, feature = "headless"))]
mod tests;
mod value;
mod video_frame;

#[cfg(feature = "watch")]
pub use crate::Watcher;
pub use ends::{Destination, Input, Output};
pub use handle::Effect;
pub use load::builtin::{Builtin, builtins};
#[cfg(feature = "fuzzing")]
#[doc(hidden)]
pub use load::dialect::fuzzing;
pub use model::form::{Alpha, Rows};
pub use model::options::Loader;
pub use model::parameter::{Kind, Parameter};
pub use model::video_format::{Matrix, Siting, VideoFormat};
pub use moment::{Date, Moment};
pub use scene::{Panel, Scene};
pub use value::Value;
pub use video_frame::VideoFrame;
