//! Renderbuffer objects.

use std::rc::Rc;

use glow::HasContext;

use super::Store;
use super::shape::check_sides;
use super::store::{check_samples, check_uncompressed};
use crate::Result;
use crate::gl::object::{Class, Object};
use crate::gl::state::Slot;
use crate::gl::{Context, Format};

/// Pixels that a framebuffer draws to and no shader reads, such as most depth buffers. They start at zero.
#[doc(alias = "glGenRenderbuffers", alias = "glDeleteRenderbuffers")]
#[derive(Clone, Debug)]
pub struct Renderbuffer(pub(crate) Rc<Store>);

impl Renderbuffer {
    /// A renderbuffer with one sample in a pixel.
    ///
    /// # Errors
    ///
    /// [`Limit`](crate::ErrorKind::Limit) if a side is 0 or over the driver's limit,
    /// [`Invalid`](crate::ErrorKind::Invalid) for a compressed format, and
    /// [`Incomplete`](crate::ErrorKind::Incomplete) for another that cannot be drawn to.
    #[doc(alias = "glRenderbufferStorage")]
    pub fn new(context: &Context, size: [u32; 2], format: Format) -> Result<Renderbuffer> {
        check_uncompressed(format)?;
        Self::create(context, size, format, 0)
    }

    /// A renderbuffer with at least this many samples in a pixel.
    ///
    /// # Errors
    ///
    /// As for [`new`](Self::new), and [`Limit`](crate::ErrorKind::Limit) if `samples` is 0 or more than the format
    /// takes.
    #[doc(alias = "glRenderbufferStorageMultisample")]
    pub fn with_samples(
        context: &Context,
        size: [u32; 2],
        format: Format,
        samples: u32,
    ) -> Result<Renderbuffer> {
        check_samples(context, format, samples, glow::RENDERBUFFER)?;
        Self::create(context, size, format, samples)
    }

    /// The GL name, for calls of your own. It stays glowline's to delete.
    pub fn gl_name(&self) -> u32 {
        self.0.object.name.get()
    }

    fn create(context: &Context, [w, h]: [u32; 2], format: Format, samples: u32) -> Result<Self> {
        const TARGET: u32 = glow::RENDERBUFFER;
        let most = context.limits().renderbuffer_size();
        check_sides([w, h, 1], [most; 3], "renderbuffer")?;
        let object = Object::new(context, Class::Renderbuffer)?;
        let mut store = Store::describe(object, None, [w, h, 1], format);
        let gl = context.enter()?;
        gl.set(Slot::Renderbuffer, store.object.key());
        // SAFETY: the renderbuffer is bound, and each parameter has one value.
        let [width, samples] = unsafe {
            let code = format.code();
            gl.renderbuffer_storage_multisample(TARGET, samples as i32, code, w as i32, h as i32);
            [glow::RENDERBUFFER_WIDTH, glow::RENDERBUFFER_SAMPLES]
                .map(|parameter| gl.get_renderbuffer_parameter_i32(TARGET, parameter) as u32)
        };
        gl.check_allocation(width == w, "the renderbuffer")?;
        store.samples = samples;
        let store = Rc::new(store);
        store.start_at_zero().map(|()| Renderbuffer(store))
    }
}
