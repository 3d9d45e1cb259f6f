//! The textures, images and buffers that a program has been given, and the units that they go on.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use glow::HasContext;

use super::block::BlockSlot;
use super::declared::Declarations;
use super::images::ImageSlot;
use super::samplers::{Recent, Sampler};
use super::uniform::ResolvedName;
use super::uniform_cache::UniformCache;
use super::{Block, BlockKind, Linked, Program, Variable, root};
use crate::Result;
use crate::error::bail;
use crate::gl::buffer::Memory;
use crate::gl::context::Gl;
use crate::gl::glsl_type::TypeClass;
use crate::gl::state::{Slot, value};
use crate::gl::texture::Store;
use crate::gl::{DrawState, Framebuffer};
use crate::source::{Expanded, Stage};

/// A count of texture units, image units, uniform buffer bindings and storage buffer bindings.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) struct Units([u32; 4]);

const TEXTURES: usize = 0;
const IMAGES: usize = 1;
const UNIFORM_BUFFERS: usize = 2;
const STORAGE_BUFFERS: usize = 3;

pub(crate) struct Resources {
    pub(super) samplers: Vec<Opaque<Sampler>>,
    pub(super) images: Vec<Opaque<ImageSlot>>,
    /// The buffer of each of the program's blocks.
    pub(super) buffers: Vec<BlockSlot>,
    recent: Recent,
    /// What the program's own units are counted from, which is not 0 later in a pipeline. `None`
    /// until the driver has been told.
    base: Option<Units>,
    used: Units,
}

/// A sampler or image uniform, or an element of an array of them.
pub(super) struct Opaque<T> {
    pub uniform: usize,
    pub element: usize,
    pub unit: u32,
    pub shadow: bool,
    pub given: T,
}

/// The textures that a draw's target is made of, and how it draws to them.
#[derive(Clone, Copy)]
pub(crate) struct Attached<'a> {
    target: Option<&'a Framebuffer>,
    pub state: &'a DrawState,
}

impl<'a> Attached<'a> {
    pub const NOTHING: Attached<'static> = Attached {
        target: None,
        state: &DrawState::new(),
    };

    #[inline]
    pub fn to(target: &'a Framebuffer, state: &'a DrawState) -> Attached<'a> {
        let target = Some(target);
        Attached { target, state }
    }

    /// Finds one of these levels of the texture that is attached to the target.
    #[inline]
    pub(super) fn level_of(self, store: &Store, levels: RangeInclusive<u32>) -> Option<u32> {
        self.target?.attached_level(store, levels)
    }
}

/// Gives each resource its explicit binding where that is free, and the others the lowest free numbers.
fn assign(requested: &[Option<u32>]) -> Vec<u32> {
    let mut taken = BTreeSet::new();
    let granted: Vec<_> = requested
        .iter()
        .map(|request| request.filter(|&unit| taken.insert(unit)))
        .collect();
    let mut free = (0..).filter(|unit| !taken.contains(unit));
    granted
        .into_iter()
        .map(|unit| unit.or_else(|| free.next()).unwrap_or(0))
        .collect()
}

fn opaque<T: Default>(
    uniforms: &[Variable],
    declared: &Declarations,
    values: &UniformCache,
    wanted: fn(TypeClass) -> bool,
) -> Vec<Opaque<T>> {
    let (mut slots, mut requested) = (Vec::new(), Vec::new());
    let all = uniforms.iter().enumerate();
    for (uniform, variable) in all.filter(|(_, one)| wanted(one.glsl_type().0)) {
        let shadow = matches!(variable.glsl_type().0, TypeClass::Sampler(.., true));
        for (element, &initial) in values.get(uniform).as_chunks().0.iter().enumerate() {
            requested.push(declared.explicit_binding(variable.name(), u32::from_ne_bytes(initial)));
            slots.push(Opaque {
                uniform,
                element,
                unit: 0,
                shadow,
                given: T::default(),
            });
        }
    }
    (slots.iter_mut().zip(assign(&requested))).for_each(|(slot, unit)| slot.unit = unit);
    slots
}

impl Resources {
    pub(super) fn new(
        uniforms: &[Variable],
        blocks: &[Block],
        declared: &Declarations,
        values: &UniformCache,
        sources: &[(Stage, Expanded)],
    ) -> Self {
        let samplers = opaque(uniforms, declared, values, |form| {
            matches!(form, TypeClass::Sampler(..))
        });
        let mut images: Vec<Opaque<ImageSlot>> = opaque(uniforms, declared, values, |form| {
            matches!(form, TypeClass::Image(..))
        });
        let may_store = |path: &str| {
            let answers = sources
                .iter()
                .filter_map(|(_, glsl)| glsl.tree().may_store(root(path)));
            answers.max() != Some(false)
        };
        for slot in &mut images {
            slot.given.stores = may_store(uniforms[slot.uniform].name());
        }
        let slot = |block: &Block| BlockSlot {
            binding: block.binding(),
            stores: match block.kind() {
                BlockKind::Uniform => false,
                BlockKind::Storage => may_store(block.name()),
                BlockKind::AtomicCounters => block.members().iter().any(|m| may_store(m.name())),
            },
            given: None,
            checked: None,
        };
        let mut buffers: Vec<BlockSlot> = blocks.iter().map(slot).collect();
        let mut used = Units::default();
        used.0[TEXTURES] = samplers.iter().map(|slot| slot.unit + 1).max().unwrap_or(0);
        used.0[IMAGES] = images.iter().map(|slot| slot.unit + 1).max().unwrap_or(0);
        for (kind, row) in [
            (BlockKind::Uniform, UNIFORM_BUFFERS),
            (BlockKind::Storage, STORAGE_BUFFERS),
        ] {
            let own: Vec<usize> = (0..blocks.len())
                .filter(|&i| blocks[i].kind() == kind)
                .collect();
            let request =
                |&i: &usize| declared.explicit_binding(blocks[i].name(), blocks[i].binding());
            for (&index, binding) in own
                .iter()
                .zip(assign(&own.iter().map(request).collect::<Vec<_>>()))
            {
                buffers[index].binding = binding;
                used.0[row] = used.0[row].max(binding + 1);
            }
        }
        Resources {
            recent: Vec::with_capacity(samplers.len()),
            samplers,
            images,
            buffers,
            base: None,
            used,
        }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.samplers.is_empty() && self.images.is_empty() && self.buffers.is_empty()
    }

    /// Whether the shaders may write to memory.
    pub(super) fn stores(&self) -> bool {
        self.images.iter().any(|slot| slot.given.stores)
            || self.buffers.iter().any(|slot| slot.stores)
    }
}

pub(super) fn position<T>(slots: &[Opaque<T>], resolved: ResolvedName) -> Option<usize> {
    (slots.iter())
        .position(|slot| Some(slot.uniform) == resolved.uniform && slot.element == resolved.first)
}

impl Linked {
    pub(super) fn name_of<T>(&self, slot: &Opaque<T>) -> String {
        let uniform = &self.uniforms[slot.uniform];
        match uniform.array_len() {
            Some(_) => format!("{}[{}]", uniform.name(), slot.element),
            None => uniform.name().to_owned(),
        }
    }

    /// Shows each buffer that the shaders reach, with what they call it and whether they may write it.
    pub fn each_buffer(
        &self,
        mut visit: impl FnMut(&str, &Memory, bool) -> Result<()>,
    ) -> Result<()> {
        let resources = self.resources.borrow();
        let sampled = (resources.samplers.iter())
            .filter_map(|slot| Some((slot.uniform, &slot.given.texture.as_ref()?.store, false)));
        let images = (resources.images.iter()).filter_map(|slot| {
            Some((
                slot.uniform,
                &slot.given.image.as_ref()?.store,
                slot.given.stores,
            ))
        });
        for (uniform, store, stores) in sampled.chain(images) {
            if let Some(memory) = &store.buffer {
                visit(self.uniforms[uniform].name(), memory, stores)?;
            }
        }
        for (block, slot) in self.blocks.iter().zip(&resources.buffers) {
            if let Some(given) = &slot.given {
                visit(block.name(), &given.memory, slot.stores)?;
            }
        }
        Ok(())
    }

    /// Binds all that the program reads, on the units from `next` on, and sends its uniforms.
    /// [`Linked::complete`] comes first.
    #[inline(always)]
    pub fn prepare(&self, gl: Gl<'_>, next: &mut Units, attached: Attached<'_>) -> Result<()> {
        if self.has_resources {
            self.bind_resources(gl, next, attached)?;
        }
        if self.values.borrow().is_changed() {
            self.send_uniforms(gl);
        }
        Ok(())
    }

    #[inline(always)]
    fn bind_resources(&self, gl: Gl<'_>, next: &mut Units, attached: Attached<'_>) -> Result<()> {
        let resources = &mut *self.resources.borrow_mut();
        if resources.base != Some(*next) {
            self.move_units(gl, resources, *next)?;
        }
        let base = next.0;
        next.0 = std::array::from_fn(|i| base[i] + resources.used.0[i]);
        let (samplers, recent) = (&mut resources.samplers, &mut resources.recent);
        self.bind_textures(gl, samplers, recent, base[TEXTURES], attached)?;
        if !resources.images.is_empty() {
            self.bind_images(gl, &resources.images, base[IMAGES], attached)?;
        }
        if !resources.buffers.is_empty() {
            self.bind_blocks(gl, &resources.buffers, base)?;
        }
        Ok(())
    }

    /// Tells the driver which unit each sampler, image and block is on.
    #[cold]
    fn move_units(&self, gl: Gl<'_>, resources: &mut Resources, base: Units) -> Result<()> {
        let limits = &gl.0.limits;
        let rows = [
            (limits.texture_units(), "texture units"),
            (limits.image_units(), "image units"),
            (limits.uniform_bindings(), "uniform buffer bindings"),
            (limits.storage_bindings(), "storage buffer bindings"),
        ];
        for (row, (most, what)) in rows.into_iter().enumerate() {
            let needed = base.0[row] + resources.used.0[row];
            if needed > most {
                bail!(
                    Limit,
                    "the shaders need {needed} {what}, and the driver has {most}"
                );
            }
        }
        let mut values = self.values.borrow_mut();
        for slot in &resources.samplers {
            values.put(slot.uniform, slot.element, base.0[TEXTURES] + slot.unit);
        }
        for slot in &resources.images {
            values.put(slot.uniform, slot.element, base.0[IMAGES] + slot.unit);
        }
        let program = glow::NativeProgram(self.object.name);
        for (block, slot) in self.blocks.iter().zip(&resources.buffers) {
            let (index, (_, binding)) = (block.index, slot.binding_point(block, base.0));
            // SAFETY: the index is the driver's own, and the binding is within its limit.
            unsafe {
                match block.kind() {
                    BlockKind::Uniform => gl.uniform_block_binding(program, index, binding),
                    BlockKind::Storage => gl.shader_storage_block_binding(program, index, binding),
                    BlockKind::AtomicCounters => {}
                }
            }
        }
        resources.base = Some(base);
        Ok(())
    }

    fn bind_blocks(&self, gl: Gl<'_>, slots: &[BlockSlot], base: [u32; 4]) -> Result<()> {
        for (block, slot) in self.blocks.iter().zip(slots) {
            let Some(given) = &slot.given else {
                let name = block.name();
                bail!(
                    Missing,
                    "the block `{name}` has no buffer; give it one with `set_block`"
                );
            };
            let (offset, size) = given.bytes(block)?;
            if slot.stores {
                given.memory.written_by_gpu();
            }
            let (target, binding) = slot.binding_point(block, base);
            let [name, serial, ..] = given.memory.object.key();
            let range = value([name, serial, offset as u32, 0, size as u32]);
            gl.set(Slot::BufferAt(target, binding), range);
        }
        Ok(())
    }
}

/// A counter's binding cannot be moved, so the programs of a pipeline may share one.
pub(crate) fn check_counters(programs: &[Program]) -> Result<()> {
    fn counters(program: &Program) -> impl Iterator<Item = (usize, &Block)> {
        let blocks = program.0.blocks.iter().enumerate();
        blocks.filter(|(_, block)| block.kind() == BlockKind::AtomicCounters)
    }
    for (at, one) in programs.iter().enumerate() {
        for (other, (i, a)) in programs[..at]
            .iter()
            .flat_map(|o| counters(one).map(move |c| (o, c)))
        {
            let (own, others) = (one.0.resources.borrow(), other.0.resources.borrow());
            let differs = |(j, b): &(usize, &Block)| {
                a.binding() == b.binding() && own.buffers[i].given != others.buffers[*j].given
            };
            if let Some((_, b)) = counters(other).find(differs) {
                bail!(
                    Invalid,
                    "the pipeline's counters `{}` and `{}` share binding {}; give them one buffer, \
                     or different bindings",
                    b.name(),
                    a.name(),
                    a.binding()
                );
            }
        }
    }
    Ok(())
}

impl BlockSlot {
    /// The target and the index that the buffer is bound to.
    fn binding_point(&self, block: &Block, base: [u32; 4]) -> (u32, u32) {
        match block.kind() {
            BlockKind::Uniform => (glow::UNIFORM_BUFFER, base[UNIFORM_BUFFERS] + self.binding),
            BlockKind::Storage => (
                glow::SHADER_STORAGE_BUFFER,
                base[STORAGE_BUFFERS] + self.binding,
            ),
            BlockKind::AtomicCounters => (glow::ATOMIC_COUNTER_BUFFER, self.binding),
        }
    }
}
