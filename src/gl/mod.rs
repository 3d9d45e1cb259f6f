//! The typed objects and the draw call: the only code that calls GL.
//!
//! Every call goes through a `Gl`, which only a current context hands out, and every change of GL
//! state through its cache. Objects are edited by binding them, which OpenGL 4.1 requires and later
//! versions allow.

#![allow(unsafe_code)]

mod buffer;
mod context;
pub(crate) mod data;
mod draw;
mod fence;
mod format;
mod framebuffer;
mod frames;
mod glsl_type;
mod index_cache;
mod mesh;
mod object;
pub(crate) mod open_buffer;
mod pixel_store;
#[cfg(feature = "bytemuck")]
mod pod;
pub(crate) mod program;
mod query;
mod rect;
mod sampling;
mod sealed;
mod shader;
mod state;
mod texture;
pub mod typed;

pub use buffer::Buffer;
#[cfg(any(feature = "headless", feature = "raw-window-handle"))]
pub(crate) use context::Backend;
pub use context::{Context, Host, Limits};
pub use data::{Data, Normalized};
#[cfg(feature = "effect")]
pub(crate) use draw::DrawCall;
pub use draw::{
    Blend, Compare, Draw, DrawState, Equation, Explanation, Face, Factor, PolygonMode, Primitive,
    Probe, ProbeStep, Stencil, StencilOp,
};
pub use fence::Fence;
pub use format::Format;
pub use framebuffer::{Framebuffer, FramebufferBuilder, TypedFramebuffer};
pub use frames::{FrameDownloader, FrameUploader};
pub use glsl_type::{GlslType, Scalar};
pub use mesh::{Index, Mesh, NameOrLocation};
#[cfg(feature = "bytemuck")]
pub use pod::PodData;
pub use program::{
    Barriers, Block, BlockKind, BlockMember, Pipeline, Program, SamplerUniform, Shaders, Uniform,
    UniformValue, UniformValues, UnlinkedProgram, Variable,
};
pub use query::{Query, QueryKind};
pub use rect::Rect;
pub use sampling::{Filter, Sampling, Wrap};
pub use shader::{EmptyShader, IntoGlsl, Shader, SourcedShader};
#[cfg(feature = "effect")]
pub(crate) use texture::Revision;
pub use texture::{
    Image, Region, Renderbuffer, Sampled, Texture, Texture1D, Texture2D, Texture3D, TextureArray,
    TextureCube, TextureMultisample, TypedTexture, kind,
};
