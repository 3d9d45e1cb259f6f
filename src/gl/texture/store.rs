//! The storage behind a texture or renderbuffer of any kind.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use glow::{HasContext, PixelUnpackData};

use super::Shape;
use crate::Result;
use crate::error::bail;
use crate::gl::buffer::{Memory, Padding};
use crate::gl::context::{Context, Feature, Gl};
use crate::gl::object::{Class, Object};
use crate::gl::state::{Slot, value};
use crate::gl::{Format, Sampling, Scalar};

#[derive(Debug)]
pub(crate) struct Store {
    pub object: Object,
    /// `None` for a renderbuffer.
    pub shape: Option<Shape>,
    /// The size of level 0. A cube is six layers deep. It changes only in [`Store::follow`].
    pub size: Cell<[u32; 3]>,
    pub format: Format,
    /// The internal format. That of a host's texture may be one that glowline lacks.
    pub code: u32,
    /// What shaders read from the format, which each draw asks.
    pub scalar: Scalar,
    /// The samples in a pixel, as the driver rounded them. It is 0 without multisampling.
    pub samples: u32,
    pub levels: Cell<u32>,
    /// The base and top levels that shaders see.
    pub visible: Cell<(u32, u32)>,
    pub sampling: Cell<Sampling>,
    /// What a buffer texture shows.
    pub buffer: Option<Rc<Memory>>,
    /// What a borrowed handle keeps alive, if the texture is glowline's own.
    pub(super) owner: Option<Rc<Store>>,
    /// The epoch of the state cache in which a host's texture was last looked at.
    pub(super) seen: Cell<u64>,
    /// Whether a host's texture has all its mipmaps, once that has been asked.
    pub(super) has_host_mipmaps: Cell<Option<bool>>,
    /// A bit for each level that still holds what the memory held before.
    pub(super) unwritten: Cell<u32>,
    pub(super) immutable: Cell<bool>,
    /// Whether shaders read a copy of the visible levels, and that copy with what it was made from.
    pub(super) needs_level_copy: Cell<bool>,
    pub(super) level_copy: RefCell<Option<(Rc<Store>, Option<Revision>)>>,
    /// How often what shaders see of it has changed.
    changes: Cell<u64>,
    /// Whether its name was handed out, so that it can change uncounted.
    exposed: Cell<bool>,
}

/// One state of one of a context's textures: its texels, its sampling and its level range.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Revision(u32, u64);

pub(super) fn check_uncompressed(format: Format) -> Result<()> {
    if format.is_compressed() {
        bail!(
            Invalid,
            "{format:?} is compressed, and so cannot be drawn to; use a format such as Rgba8"
        );
    }
    Ok(())
}

/// `target` is that of a renderbuffer or of a multisample texture.
pub(super) fn check_samples(
    context: &Context,
    format: Format,
    samples: u32,
    target: u32,
) -> Result<()> {
    check_uncompressed(format)?;
    let (gl, limits) = (context.enter()?, context.limits());
    let mut most = match format.scalar() {
        Scalar::Float if target == glow::RENDERBUFFER => limits.samples(),
        Scalar::Float if format.is_depth() => limits.depth_samples(),
        Scalar::Float => limits.color_samples(),
        _ => limits.integer_samples(),
    };
    if gl.has(Feature::SampleCounts) {
        let mut largest = [most as i32];
        // SAFETY: the slice's length is passed with it. The counts come in descending order.
        unsafe {
            gl.get_internal_format_i32_slice(target, format.code(), glow::SAMPLES, &mut largest)
        };
        most = most.min(largest[0] as u32);
    }
    if samples == 0 || samples > most {
        bail!(
            Limit,
            "{format:?} takes 1 to {most} samples on this driver, not {samples}"
        );
    }
    Ok(())
}

impl Store {
    pub fn describe(object: Object, shape: Option<Shape>, size: [u32; 3], format: Format) -> Store {
        Store {
            object,
            shape,
            size: Cell::new(size),
            format,
            code: format.code(),
            scalar: format.scalar(),
            samples: 0,
            levels: Cell::new(1),
            visible: Cell::new((0, 0)),
            sampling: Cell::default(),
            buffer: None,
            owner: None,
            seen: Cell::new(0),
            has_host_mipmaps: Cell::new(None),
            unwritten: Cell::new(0),
            immutable: Cell::new(false),
            needs_level_copy: Cell::new(false),
            level_copy: RefCell::default(),
            changes: Cell::new(0),
            exposed: Cell::new(false),
        }
    }

    /// Advances the revision. Call it when what shaders see of the texture may change.
    #[inline]
    pub fn touch(&self) {
        self.changes.set(self.changes.get() + 1);
    }

    /// Notes that the GL name has been handed out, after which the texture has no revision.
    pub fn expose(&self) {
        self.exposed.set(true);
        // If this fails, the context's next draw or raw call tries again and reports it.
        _ = self.zero_all();
    }

    /// Makes a texture that has no storage yet, if the driver takes its size.
    fn texture(context: &Context, shape: Shape, size: [u32; 3], format: Format) -> Result<Store> {
        shape.check_size(size, context.limits())?;
        let object = Object::new(context, Class::Texture)?;
        Ok(Store::describe(object, Some(shape), size, format))
    }

    /// Enters a new texture among the context's own, and has its storage start at zero.
    fn share(self) -> Result<Rc<Store>> {
        let store = Rc::new(self);
        let mut all = store.object.context.0.textures.borrow_mut();
        if all.len() == all.capacity() {
            all.retain(|_, store| store.strong_count() > 0);
        }
        all.insert(store.object.name, Rc::downgrade(&store));
        drop(all);
        if store.buffer.is_none() {
            store.start_at_zero()?;
        }
        Ok(store)
    }

    /// Whether something other than this handle decides its size, so that it has to be followed.
    #[inline]
    pub fn is_follower(&self) -> bool {
        self.buffer.is_some() || !self.object.is_owned()
    }

    /// Catches up with the buffer that it shows, or with the texture that it borrows.
    pub fn follow(&self) -> Result<()> {
        let Some(memory) = &self.buffer else {
            return self.follow_lender();
        };
        let texels = (memory.size() / self.format.size()) as u32;
        self.size.set([texels, 1, 1]);
        let most = self.object.context.limits().buffer_texels();
        if texels > most {
            bail!(
                Limit,
                "the texture's buffer has grown to {texels} texels, and this driver shows {most}; \
                 split it"
            );
        }
        Ok(())
    }

    pub fn revision(&self) -> Option<Revision> {
        let shared =
            self.exposed.get() || self.buffer.is_some() || self.object.context.0.aliased.get();
        (self.object.is_owned() && !shared)
            .then(|| Revision(self.object.key()[1], self.changes.get()))
    }

    pub fn new(
        context: &Context,
        shape: Shape,
        size: [u32; 3],
        format: Format,
        samples: u32,
        levels: u32,
    ) -> Result<Rc<Store>> {
        let mut store = Store::texture(context, shape, size, format)?;
        (format.features().iter()).try_for_each(|&feature| context.need(feature))?;
        let takes_blocks = matches!(shape, Shape::D2 | Shape::Cube | Shape::D2Array)
            || (shape == Shape::CubeArray && format.features().contains(&Feature::Bptc));
        if format.is_compressed() && !takes_blocks {
            bail!(
                Invalid,
                "a {} texture cannot hold {format:?} blocks; use a 2D, cube or 2D array texture",
                shape.suffix()
            );
        }
        if shape == Shape::D3 && format.is_depth() {
            bail!(
                Invalid,
                "a 3D texture cannot hold depth; use an array texture"
            );
        }
        store.samples = samples;
        let gl = context.enter()?;
        if samples > 0 {
            store.allocate(0)?;
            store.samples = store.level_parameter(gl, 0, glow::TEXTURE_SAMPLES) as u32;
            return store.share();
        }
        store.allocate_levels(levels)?;
        // We sample through sampler objects. These parameters are for hosts that borrow the name.
        let filter = match format.scalar() {
            Scalar::Float => glow::LINEAR,
            _ => glow::NEAREST,
        };
        for (parameter, to) in [
            (glow::TEXTURE_MIN_FILTER, filter),
            (glow::TEXTURE_MAG_FILTER, filter),
            (glow::TEXTURE_WRAP_S, glow::CLAMP_TO_EDGE),
            (glow::TEXTURE_WRAP_T, glow::CLAMP_TO_EDGE),
            (glow::TEXTURE_WRAP_R, glow::CLAMP_TO_EDGE),
        ] {
            // SAFETY: the texture is still bound.
            unsafe { gl.tex_parameter_i32(shape.target(), parameter, to as i32) };
        }
        if format.is_depth() && gl.has(Feature::Compatibility) {
            // The compatibility profile reads depth as luminance by default, and the core profile as red.
            const DEPTH_TEXTURE_MODE: u32 = 0x884B;
            // SAFETY: as above.
            unsafe { gl.tex_parameter_i32(shape.target(), DEPTH_TEXTURE_MODE, glow::RED as i32) };
        }
        store.share()
    }

    /// A 2D texture that is never sampled, of the internal format `code`, which `format` is nearest to.
    pub fn with_code(
        context: &Context,
        [w, h]: [u32; 2],
        format: Format,
        code: u32,
    ) -> Result<Rc<Store>> {
        let mut store = Store::texture(context, Shape::D2, [w, h, 1], format)?;
        store.code = code;
        store.allocate_levels(1)?;
        store.share()
    }

    pub fn over_buffer(memory: Rc<Memory>, format: Format) -> Result<Rc<Store>> {
        if !format.suits_buffers() {
            bail!(
                Invalid,
                "a buffer cannot be read as {format:?}; use 1, 2 or 4 linear channels of one size"
            );
        }
        memory.pad(Padding::Unwanted)?;
        let context = &memory.object.context;
        let size = [(memory.size() / format.size()) as u32, 1, 1];
        let mut store = Store::texture(context, Shape::Buffer, size, format)?;
        let buffer = Some(glow::NativeBuffer(memory.object.name));
        // SAFETY: the texture is bound, and keeps the buffer alive.
        unsafe {
            store
                .edit()?
                .tex_buffer(glow::TEXTURE_BUFFER, format.code(), buffer)
        };
        store.buffer = Some(memory);
        store.share()
    }

    /// The GL level that is level `level` to the user: a borrowed texture starts at its base.
    pub fn gl_level(&self, level: u32) -> u32 {
        match self.object.is_owned() {
            true => level,
            false => self.visible.get().0 + level,
        }
    }

    /// The shape of a texture. A renderbuffer is laid out like a 2D one.
    #[inline]
    pub fn form(&self) -> Shape {
        self.shape.unwrap_or(Shape::D2)
    }

    /// Binds the texture to the active unit, whatever the cache says: a read is as large as what is bound.
    pub fn edit(&self) -> Result<Gl<'_>> {
        let gl = self.object.context.enter()?;
        gl.force(Slot::ActiveTexture, value([0]));
        gl.force(Slot::Texture(self.form(), 0), self.object.key());
        Ok(gl)
    }

    /// Calls glGetTexLevelParameteriv. The texture must be bound.
    pub fn level_parameter(&self, gl: Gl<'_>, level: u32, parameter: u32) -> i32 {
        let target = self.form().image_target(0);
        // SAFETY: each level parameter has one value.
        unsafe { gl.get_tex_level_parameter_i32(target, level as i32, parameter) }
    }

    pub fn level_size(&self, level: u32) -> [u32; 3] {
        self.form().level_size(self.size.get(), level)
    }

    pub fn check_level(&self, level: u32) -> Result<()> {
        let top = self.levels.get() - 1;
        if level > top {
            bail!(
                OutOfBounds,
                "there is no level {level}: the texture has levels 0 to {top}. \
                 `with_mipmaps` and `generate_mipmaps` give it all of them"
            );
        }
        Ok(())
    }

    pub(super) fn allocate(&self, level: u32) -> Result<()> {
        let (gl, shape) = (self.edit()?, self.form());
        let packing = self.format.any_packing()?;
        let (target, internal) = (shape.target(), self.code as i32);
        let (format, kind, samples) = (packing.format, packing.kind, self.samples as i32);
        let ([w, h, d], at) = (self.level_size(level).map(|side| side as i32), level as i32);
        let none = || PixelUnpackData::Slice(None);
        gl.set(Slot::Buffer(glow::PIXEL_UNPACK_BUFFER), value([]));
        // SAFETY: the texture is bound, and with no pixel buffer a null pointer means no data.
        unsafe {
            match shape {
                Shape::D1 => gl.tex_image_1d(target, at, internal, w, 0, format, kind, none()),
                Shape::D3 | Shape::D2Array | Shape::CubeArray => {
                    gl.tex_image_3d(target, at, internal, w, h, d, 0, format, kind, none());
                }
                Shape::Multisample => {
                    gl.tex_image_2d_multisample(target, samples, internal, w, h, true)
                }
                Shape::MultisampleArray => {
                    (gl.0.extra.TexImage3DMultisample)(
                        target,
                        samples,
                        internal as u32,
                        w,
                        h,
                        d,
                        1,
                    );
                }
                _ => (0..d as u32)
                    .map(|face| shape.image_target(face))
                    .for_each(|target| {
                        gl.tex_image_2d(target, at, internal, w, h, 0, format, kind, none());
                    }),
            }
        }
        let present = self.level_parameter(gl, level, glow::TEXTURE_WIDTH) == w;
        gl.check_allocation(present, "the texture")
    }
}
