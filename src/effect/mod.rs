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

// Data goes through three rooms, one way: `describe`, `plan`, `run`. `handle` holds one of each.
mod describe;
mod dialect;
mod given;
mod handle;
mod loader;
mod moment;
mod plan;
mod reel;
mod reload;
mod run;
mod scene;
mod scene_file;
#[cfg(all(test, feature = "headless"))]
mod tests;
mod texture;
#[cfg(feature = "watch")]
mod watcher;

pub use describe::builtin::{Builtin, builtins};
pub use describe::form::{Alpha, Rows};
pub use describe::origin::Loader;
pub use describe::parameter::{Kind, Parameter};
#[cfg(fuzzing)]
#[doc(hidden)]
pub use dialect::fuzzing;
pub use given::Value;
pub use handle::Effect;
pub use moment::{Date, Moment};
pub use scene::{Panel, Scene};
#[cfg(feature = "watch")]
pub use watcher::Watcher;
