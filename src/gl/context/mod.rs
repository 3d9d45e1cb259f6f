//! The context: who owns it, and which one is current on this thread.

mod current;
mod debug;
mod entry_points;
mod features;
mod limits;
mod scope;

use std::cell::{Cell, RefCell};
use std::collections::HashMap;
use std::ffi::{CStr, c_void};
use std::fmt;
use std::num::NonZeroU32;
use std::ops::Deref;
use std::rc::{Rc, Weak};
use std::sync::atomic::{AtomicUsize, Ordering};

use glow::HasContext;

use super::draw::Observers;
use super::mesh::AttributeSets;
use super::object::Garbage;
use super::sampling::SamplerPool;
use super::state::Cache;
use super::texture::Store;
use crate::error::bail;
use crate::{ErrorKind, Result};

use current::Identity;
pub(super) use debug::no_memory;
pub(super) use entry_points::{EntryPoints, read_string};
pub(crate) use features::Feature;
use features::Features;
pub use limits::Limits;
pub use scope::Host;

thread_local! {
    /// The context that was last entered, or 0. Only the system knows whether it is still current.
    static CURRENT: Cell<usize> = const { Cell::new(0) };
    /// The context whose scope is open, or 0. Nothing else may become current meanwhile.
    static SCOPED: Cell<usize> = const { Cell::new(0) };
}

/// The window system's side of a context that glowline made.
pub(crate) trait Backend {
    fn is_current(&self) -> bool;
    fn make_current(&self) -> Result<()>;
    /// Looks up a GL function, or gives null.
    fn entry_point(&self, name: &CStr) -> *const c_void;
}

/// An OpenGL 4.1 or later context, and the handle that every object is made from.
///
/// Get one from `Context::headless`, from a `Window`, or from your own application through
/// [`Context::adopt`]. Clones are handles to the same context. It lives as long as any object made
/// from it, so things can be dropped in any order, and it makes itself current when it is used, so
/// several can share a thread.
///
/// ```
/// let gl = glowline::Context::headless()?;
/// assert!(gl.version() >= (4, 1), "{}", gl.renderer());
/// # Ok::<(), glowline::Error>(())
/// ```
///
/// Neither it nor its objects can go to another thread:
///
/// ```compile_fail,E0277
/// fn send(buffer: glowline::Buffer<f32>) {
///     std::thread::spawn(move || buffer.len());
/// }
/// ```
#[derive(Clone)]
pub struct Context(pub(super) Rc<Inner>);

pub(crate) struct Inner {
    /// The window system's side of the context. An adopted context has none.
    backend: Option<Rc<dyn Backend>>,
    identity: Option<Identity>,
    id: usize,
    glow: glow::Context,
    pub(super) extra: EntryPoints,
    version: (u32, u32),
    features: Features,
    pub(super) limits: Limits,
    pub(super) cache: RefCell<Cache>,
    pub(super) garbage: RefCell<Vec<Garbage>>,
    pub(super) samplers: SamplerPool,
    pub(super) attribute_sets: AttributeSets,
    /// The counter that gives each object a serial number, as GL reuses names after deletion.
    pub(super) serial: Cell<u32>,
    /// Whether a shader may have written to memory since the last full barrier.
    pub(super) unsynchronised: Cell<bool>,
    /// Whether a draw may have read memory since then, which a shader's store could overtake.
    pub(super) has_drawn: Cell<bool>,
    /// Whether a framebuffer of ours was borrowed as a host's, and so is drawn to uncounted.
    pub(super) aliased: Cell<bool>,
    /// The name and serial number of the host's framebuffer that the open scope has lent, or zeroes.
    pub(super) lent: Cell<[u32; 2]>,
    /// Our own textures by name, which tells them from a host's.
    pub(super) textures: RefCell<HashMap<NonZeroU32, Weak<Store>>>,
    /// The textures that may have levels still to be zeroed.
    pub(super) unwritten: RefCell<Vec<Weak<Store>>>,
    pub(super) observers: Observers,
    names: [String; 3],
    lost: Cell<bool>,
}

impl Drop for Inner {
    fn drop(&mut self) {
        debug::log_messages();
    }
}

/// Proof that a context is current: the only way to its GL functions.
#[derive(Clone, Copy)]
pub(crate) struct Gl<'a>(pub(super) &'a Inner);

impl Deref for Gl<'_> {
    type Target = glow::Context;

    #[inline]
    fn deref(&self) -> &glow::Context {
        &self.0.glow
    }
}

impl Context {
    /// Takes up a context that your application made, from the function that looks up its entry
    /// points. glowline then works on it inside [`Context::scope`] only, and leaves no trace.
    ///
    /// # Safety
    ///
    /// - `loader` returns null or the GL function of that name, for a context that is current on
    ///   this thread now.
    /// - That same context is current whenever `scope` is called, and stays current until it returns.
    /// - Inside a scope, GL calls of your own go through [`Context::with_glow`].
    /// - You never delete glowline's objects or give them new storage.
    ///
    /// Under EGL, GLX, WGL and CGL, a call made while another context is current fails.
    ///
    /// The context and its objects may be dropped at any time, even after yours has gone.
    ///
    /// # Errors
    ///
    /// [`Platform`](crate::ErrorKind::Platform) if no context is current or the loader lacks a function, and
    /// [`Unsupported`](crate::ErrorKind::Unsupported) if the context does not have desktop OpenGL 4.1.
    pub unsafe fn adopt(mut loader: impl FnMut(&CStr) -> *const c_void) -> Result<Context> {
        // SAFETY: the caller vouches for the loader and for the current context.
        let loaded = unsafe { Self::load(None, &mut loader) };
        loaded.map_err(|error| match error.kind() {
            ErrorKind::Unsupported => error.reworded(format!(
                "{error}. Ask for a 4.1 core context, or update the graphics driver"
            )),
            _ => error,
        })
    }

    /// # Safety
    ///
    /// `backend` is current, and `loader` gives its entry points.
    #[cfg(any(feature = "headless", feature = "raw-window-handle"))]
    pub(crate) unsafe fn own(
        backend: Rc<dyn Backend>,
        loader: &mut dyn FnMut(&CStr) -> *const c_void,
    ) -> Result<Context> {
        // SAFETY: passed on to the caller.
        let context = unsafe { Self::load(Some(backend), loader) }?;
        if cfg!(debug_assertions) && context.has(Feature::Debug) {
            context.set_debug_output(true)?;
        }
        Ok(context)
    }

    /// # Safety
    ///
    /// A context is current, and `loader` gives its entry points.
    unsafe fn load(
        backend: Option<Rc<dyn Backend>>,
        loader: &mut dyn FnMut(&CStr) -> *const c_void,
    ) -> Result<Context> {
        static NEXT_ID: AtomicUsize = AtomicUsize::new(1);
        // SAFETY: passed on to the caller. `load` refuses what would make glow panic: no current
        // context, or a version that it cannot use.
        unsafe {
            let (extra, version, features) = EntryPoints::load(loader)?;
            let glow = glow::Context::from_loader_function_cstr(loader);
            let names = [glow::VENDOR, glow::RENDERER, glow::VERSION]
                .map(|name| extra.string(name).unwrap_or_default());
            Ok(Context(Rc::new(Inner {
                backend,
                identity: Identity::of_current(),
                id: NEXT_ID.fetch_add(1, Ordering::Relaxed),
                version,
                features,
                limits: Limits::query(&glow, &features),
                cache: RefCell::default(),
                garbage: RefCell::default(),
                samplers: SamplerPool::default(),
                attribute_sets: AttributeSets::default(),
                serial: Cell::new(0),
                unsynchronised: Cell::new(false),
                has_drawn: Cell::new(false),
                aliased: Cell::new(false),
                lent: Cell::default(),
                textures: RefCell::default(),
                unwritten: RefCell::default(),
                observers: Observers::default(),
                names,
                lost: Cell::new(false),
                extra,
                glow,
            })))
        }
    }

    /// The OpenGL version, as (major, minor). An adopted 3.3 or 4.0 context whose extensions make up
    /// 4.1 counts as that. What a later version added is also there if its extension is.
    pub fn version(&self) -> (u32, u32) {
        self.0.version
    }

    /// Who made the driver.
    #[doc(alias = "glGetString")]
    pub fn vendor(&self) -> &str {
        &self.0.names[0]
    }

    /// The GPU, or the software rasteriser.
    pub fn renderer(&self) -> &str {
        &self.0.names[1]
    }

    /// The driver's whole version string.
    pub fn driver_version(&self) -> &str {
        &self.0.names[2]
    }

    /// The largest sizes and counts that the driver takes.
    #[doc(alias = "glGetIntegerv")]
    pub fn limits(&self) -> &Limits {
        &self.0.limits
    }

    /// The address of a GL function, for another library to draw on this context with, or null. Make
    /// its calls inside [`Context::with_glow`]. An adopted context gives null: its host has the loader.
    #[doc(alias = "eglGetProcAddress", alias = "wglGetProcAddress")]
    pub fn get_proc_address(&self, name: &CStr) -> *const c_void {
        // WGL answers for the current context.
        match &self.0.backend {
            Some(backend) if self.enter().is_ok() => backend.entry_point(name),
            _ => std::ptr::null(),
        }
    }

    /// Hands all commands so far to the GPU, without waiting for them.
    ///
    /// # Errors
    ///
    /// Only the errors of [any GL call](crate::ErrorKind).
    #[doc(alias = "glFlush")]
    pub fn flush(&self) -> Result<()> {
        // SAFETY: the context is current.
        unsafe { self.enter()?.flush() };
        Ok(())
    }

    /// Waits until all commands so far are done. Reading results back does not need it.
    ///
    /// # Errors
    ///
    /// Only the errors of [any GL call](crate::ErrorKind).
    #[doc(alias = "glFinish")]
    pub fn finish(&self) -> Result<()> {
        let gl = self.enter()?;
        // SAFETY: the context is current.
        unsafe { gl.finish() };
        gl.check_reset()
    }

    /// The escape hatch: runs `calls` on the raw glow context, then forgets what glowline knew of
    /// the GL state, so the next draw resets it. To keep state for a draw, use
    /// [`draw_with_glow`](crate::Framebuffer::draw_with_glow). glow's functions are in
    /// [`reexports::glow::HasContext`](crate::reexports::glow).
    ///
    /// What glowline last used is still bound, the framebuffer too, so bind all that you need.
    ///
    /// # Safety
    ///
    /// The calls are sound, use no glowline object meanwhile, neither delete glowline's objects nor
    /// change their storage or parameters, and leave this context current. In a scope, state that
    /// they change is theirs to put back.
    ///
    /// # Errors
    ///
    /// Only the errors of [any GL call](crate::ErrorKind).
    pub unsafe fn with_glow<R>(&self, calls: impl FnOnce(&glow::Context) -> R) -> Result<R> {
        let gl = self.enter()?;
        self.zero_unwritten()?;
        gl.forget();
        let result = calls(&gl);
        debug::log_messages();
        Ok(result)
    }

    /// Call this before the window system is asked to make another context current.
    pub(crate) fn leave_current() -> Result<()> {
        if SCOPED.get() != 0 {
            bail!(
                OutsideScope,
                "another context cannot be used inside a scope; use it after the scope returns"
            );
        }
        CURRENT.set(0);
        Ok(())
    }

    /// Makes the context current. It always asks the system, because code outside glowline may have
    /// switched contexts. For the same reason no `Gl` is kept across a call of the user's code.
    #[inline]
    pub(crate) fn enter(&self) -> Result<Gl<'_>> {
        match self.if_current() {
            Some(gl) => Ok(gl),
            None => self.switch(),
        }
    }

    /// The context, if using it takes no switch.
    #[inline]
    fn if_current(&self) -> Option<Gl<'_>> {
        (self.is_entered() && self.is_current()).then_some(Gl(&self.0))
    }

    #[inline]
    fn is_current(&self) -> bool {
        match (self.0.identity, &self.0.backend) {
            (Some(identity), _) => identity.is_current(),
            (None, Some(backend)) => backend.is_current(),
            // Nobody can be asked, which leaves the contract of `adopt`.
            (None, None) => true,
        }
    }

    pub(super) fn is_adopted(&self) -> bool {
        self.0.backend.is_none()
    }

    /// Enters an adopted context, which only its host can make current.
    fn enter_adopted(&self) -> Result<Gl<'_>> {
        if !self.is_current() {
            bail!(
                WrongContext,
                "the adopted context is not current on this thread; make it current before \
                 `Context::scope`, and leave it so until that returns"
            );
        }
        Ok(self.became_current())
    }

    #[cold]
    fn switch(&self) -> Result<Gl<'_>> {
        debug::log_messages();
        if self.0.lost.get() {
            return Err(debug::lost());
        }
        let Some(backend) = &self.0.backend else {
            if SCOPED.get() == self.0.id {
                return self.enter_adopted();
            }
            bail!(
                OutsideScope,
                "an adopted context works only inside its scope; move this call into `Context::scope`"
            );
        };
        if SCOPED.get() != self.0.id {
            Self::leave_current()?;
        }
        if !(self.is_current() && backend.is_current()) {
            backend.make_current()?;
        }
        Ok(self.became_current())
    }

    fn became_current(&self) -> Gl<'_> {
        CURRENT.set(self.0.id);
        let gl = Gl(&self.0);
        gl.collect_garbage();
        gl
    }

    /// Deletes now or, rather than switch contexts in a destructor, when this one is next used.
    pub(super) fn discard(&self, garbage: Garbage) {
        match self.if_current() {
            Some(gl) => gl.delete(garbage),
            None => self.0.garbage.borrow_mut().push(garbage),
        }
    }

    /// The epoch changes whenever calls may have been made behind the state cache.
    #[inline]
    pub(super) fn epoch(&self) -> u64 {
        self.0.cache.borrow().epoch()
    }

    /// Whether this is the context that was last entered. The system is not asked.
    #[inline]
    pub(super) fn is_entered(&self) -> bool {
        CURRENT.get() == self.0.id
    }

    /// Fails unless `other`, the context of `what`, is this one.
    #[inline]
    pub(super) fn owns(&self, other: &Context, what: &str) -> Result<()> {
        #[cold]
        fn refuse(what: &str) -> Result<()> {
            bail!(
                WrongContext,
                "the {what} belongs to another context; make it again from this one"
            )
        }
        if self == other { Ok(()) } else { refuse(what) }
    }
}

/// Two handles are equal when they stand for the same context.
impl PartialEq for Context {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

impl Eq for Context {}

impl fmt::Debug for Context {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Context({}, {})", self.renderer(), self.driver_version())
    }
}
