//! The pages of the guide and the manual that have whole programs in them, so that those are doc tests.

#[doc = include_str!("../docs/guide/triangle.md")]
mod triangle {}

#[doc = include_str!("../docs/guide/black.md")]
mod black {}

#[doc = include_str!("../docs/guide/05-types.md")]
mod types {}

#[doc = include_str!("../docs/guide/06-varyings.md")]
mod varyings {}

#[doc = include_str!("../docs/guide/07-scenes.md")]
mod scenes {}

#[doc = include_str!("../docs/guide/08-2-picture-effects.md")]
mod picture_effects {}

#[doc = include_str!("../docs/embedding.md")]
mod embedding {}

#[doc = include_str!("../docs/files.md")]
mod files {}

#[doc = include_str!("../docs/frames.md")]
mod frames {}

#[doc = include_str!("../docs/objects.md")]
mod objects {}

#[doc = include_str!("../README.md")]
mod readme {}

#[doc = include_str!("../docs/shaders.md")]
mod shaders_page {}

#[doc = include_str!("../docs/effects.md")]
mod effects_page {}

#[doc = include_str!("../docs/scenes.md")]
mod scenes_page {}

#[cfg(feature = "window")]
#[doc = include_str!("../docs/platforms.md")]
mod platforms_page {}

#[cfg(feature = "window")]
#[doc = include_str!("../docs/learnopengl.md")]
mod learnopengl_page {}
