//! A GL name that frees itself.

use std::num::NonZeroU32;

use glow::HasContext;

use super::context::{Context, Feature, Gl, no_memory};
use super::state::{Slot, SlotValue, value};
use crate::Result;
use crate::error::bail;

/// The kinds of object, as the identifiers that glObjectLabel takes.
#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(u32)]
pub(crate) enum Class {
    Buffer = glow::BUFFER,
    Shader = glow::SHADER,
    Program = glow::PROGRAM,
    Pipeline = glow::PROGRAM_PIPELINE,
    VertexArray = glow::VERTEX_ARRAY,
    Texture = glow::TEXTURE,
    Sampler = glow::SAMPLER,
    Renderbuffer = glow::RENDERBUFFER,
    Framebuffer = glow::FRAMEBUFFER,
    TransformFeedback = glow::TRANSFORM_FEEDBACK,
    Query = glow::QUERY,
}

/// An object to delete. If its context is not current when it is dropped, it waits until that is.
pub(crate) enum Garbage {
    Object(Class, NonZeroU32, u32),
    Fence(glow::NativeFence),
}

pub(crate) struct Object {
    pub context: Context,
    pub name: NonZeroU32,
    pub serial: u32,
    class: Class,
    owned: bool,
}

impl Object {
    /// Any object but a shader, which needs its stage.
    pub fn new(context: &Context, class: Class) -> Result<Object> {
        Self::create(context, class, 0)
    }

    pub fn create(context: &Context, class: Class, stage: u32) -> Result<Object> {
        let gl = context.enter()?;
        // SAFETY: the context is current, and each call writes one name.
        let name = unsafe {
            match class {
                Class::Buffer => gl.create_buffer().ok().map(|o| o.0),
                Class::Shader => gl.create_shader(stage).ok().map(|o| o.0),
                Class::Program => gl.create_program().ok().map(|o| o.0),
                Class::VertexArray => gl.create_vertex_array().ok().map(|o| o.0),
                Class::Texture => gl.create_texture().ok().map(|o| o.0),
                Class::Sampler => gl.create_sampler().ok().map(|o| o.0),
                Class::Renderbuffer => gl.create_renderbuffer().ok().map(|o| o.0),
                Class::Framebuffer => gl.create_framebuffer().ok().map(|o| o.0),
                Class::TransformFeedback => gl.create_transform_feedback().ok().map(|o| o.0),
                Class::Query => gl.create_query().ok().map(|o| o.0),
                Class::Pipeline => {
                    let mut name: u32 = 0;
                    (gl.0.extra.GenProgramPipelines)(1, &mut name);
                    NonZeroU32::new(name)
                }
            }
        };
        let Some(name) = name else {
            gl.check_reset()?;
            return Err(no_memory("another object"));
        };
        let mut object = Self::borrowed(gl, context, class, name);
        object.owned = true;
        Ok(object)
    }

    /// Someone else's object, which is never deleted.
    pub fn borrowed(gl: Gl<'_>, context: &Context, class: Class, name: NonZeroU32) -> Object {
        Object {
            context: context.clone(),
            name,
            serial: gl.next_serial(),
            class,
            owned: false,
        }
    }

    pub fn is_owned(&self) -> bool {
        self.owned
    }

    /// What stands for the object in the state cache. A later object of the same name differs.
    #[inline]
    pub fn key(&self) -> SlotValue {
        value([self.name.get(), self.serial])
    }

    pub fn set_label(&self, label: &str) -> Result<()> {
        self.context.need(Feature::Debug)?;
        if !self.owned {
            bail!(Invalid, "a borrowed object is the host's to label");
        }
        let most = self.context.limits().label_length().saturating_sub(1);
        let label = &label[..label.floor_char_boundary(most as usize)];
        let (gl, name) = (self.context.enter()?, self.name.get());
        // Some drivers take a length of 0 to mean a terminated string.
        let label = Some(label).filter(|label| !label.is_empty());
        // SAFETY: the object exists, and the label's length is passed with it.
        unsafe { gl.object_label(self.class as u32, name, label) };
        Ok(())
    }
}

impl std::fmt::Debug for Object {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{:?} {}", self.class, self.name)
    }
}

impl Drop for Object {
    fn drop(&mut self) {
        if self.owned {
            (self.context).discard(Garbage::Object(self.class, self.name, self.serial));
        }
    }
}

impl Gl<'_> {
    pub(super) fn next_serial(self) -> u32 {
        self.0.serial.update(|last| last.wrapping_add(1).max(1));
        self.0.serial.get()
    }

    pub(super) fn collect_garbage(self) {
        for garbage in self.0.garbage.take() {
            self.delete(garbage);
        }
    }

    pub(super) fn delete(self, garbage: Garbage) {
        let (class, name, serial) = match garbage {
            Garbage::Object(class, name, serial) => (class, name, serial),
            // SAFETY: the fence is this context's, and nothing refers to it any more.
            Garbage::Fence(fence) => return unsafe { self.delete_sync(fence) },
        };
        // A program in use would outlive its deletion.
        if class == Class::Program && self.holds(Slot::Program, value([name.get(), serial])) {
            self.set(Slot::Program, value([]));
        }
        if class == Class::Framebuffer && self.0.lent.get()[0] == name.get() {
            self.0.lent.take();
        }
        (self.0.cache.borrow_mut()).unsave(name.get(), |slot| slot.class() == Some(class));
        // SAFETY: the object is this context's, and nothing refers to it any more.
        unsafe {
            match class {
                Class::Buffer => self.delete_buffer(glow::NativeBuffer(name)),
                Class::Shader => self.delete_shader(glow::NativeShader(name)),
                Class::Program => self.delete_program(glow::NativeProgram(name)),
                Class::Pipeline => (self.0.extra.DeleteProgramPipelines)(1, &name.get()),
                Class::VertexArray => self.delete_vertex_array(glow::NativeVertexArray(name)),
                Class::Texture => self.delete_texture(glow::NativeTexture(name)),
                Class::Sampler => self.delete_sampler(glow::NativeSampler(name)),
                Class::Renderbuffer => self.delete_renderbuffer(glow::NativeRenderbuffer(name)),
                Class::Framebuffer => self.delete_framebuffer(glow::NativeFramebuffer(name)),
                Class::TransformFeedback => {
                    self.delete_transform_feedback(glow::NativeTransformFeedback(name));
                }
                Class::Query => self.delete_query(glow::NativeQuery(name)),
            }
        }
    }
}

impl Slot {
    /// The kind of object that the slot holds.
    fn class(self) -> Option<Class> {
        Some(match self {
            Slot::Program => Class::Program,
            Slot::Pipeline => Class::Pipeline,
            Slot::VertexArray => Class::VertexArray,
            Slot::DrawFramebuffer | Slot::ReadFramebuffer => Class::Framebuffer,
            Slot::Renderbuffer => Class::Renderbuffer,
            Slot::TransformFeedback => Class::TransformFeedback,
            Slot::Buffer(_) | Slot::BufferAt(..) => Class::Buffer,
            Slot::Texture(..) | Slot::Image(_) => Class::Texture,
            Slot::Sampler(_) => Class::Sampler,
            _ => return None,
        })
    }
}
