//! Which vertices and instances of a mesh a draw takes, and whether they are all there.

use std::ops::Range;

use crate::Result;
use crate::error::bail;
use crate::gl::buffer::Memory;
use crate::gl::context::Feature;
use crate::gl::mesh::VertexArray;
use crate::gl::{Buffer, Data, Mesh};

/// What to draw of a mesh. `&mesh` converts to all of it.
#[derive(Clone, Copy, Debug)]
#[must_use = "pass it to `Framebuffer::draw`"]
pub struct Draw<'a> {
    pub(super) mesh: &'a Mesh,
    range: Option<(usize, usize)>,
    instances: Option<usize>,
    pub(super) commands: Option<&'a Memory>,
    pub(super) capture: Option<&'a Memory>,
}

impl<'a> From<&Draw<'a>> for Draw<'a> {
    #[inline]
    fn from(draw: &Draw<'a>) -> Draw<'a> {
        *draw
    }
}

impl<'a> From<&'a Mesh> for Draw<'a> {
    #[inline]
    fn from(mesh: &'a Mesh) -> Draw<'a> {
        Draw {
            mesh,
            range: None,
            instances: None,
            commands: None,
            capture: None,
        }
    }
}

impl Mesh {
    /// Short for `Draw::from(&mesh).range(range)`.
    pub fn range(&self, range: Range<usize>) -> Draw<'_> {
        Draw::from(self).range(range)
    }

    /// Short for `Draw::from(&mesh).instances(count)`.
    pub fn instances(&self, count: usize) -> Draw<'_> {
        Draw::from(self).instances(count)
    }

    /// Short for `Draw::from(&mesh).capture(buffer)`.
    pub fn capture<'a, T: Data>(&'a self, buffer: &'a Buffer<T>) -> Draw<'a> {
        Draw::from(self).capture(buffer)
    }

    /// One draw for each command in a buffer, which shaders may have written.
    ///
    /// | Mesh | A command's `u32`s |
    /// | --- | --- |
    /// | No indices | 4: vertices, instances, first vertex, first instance |
    /// | Indices | 5: indices, instances, first index, number added to each index, first instance |
    ///
    /// The number added to each index is an `i32`, cast to `u32`. The commands are checked against
    /// the buffers, so the first draw, and each after the GPU has written them, waits to read them
    /// back. A first instance other than 0 needs OpenGL 4.2.
    #[doc(alias = "glDrawArraysIndirect", alias = "glDrawElementsIndirect")]
    pub fn indirect<'a, const N: usize>(&'a self, commands: &'a Buffer<[u32; N]>) -> Draw<'a> {
        let commands = Some(&*commands.memory);
        Draw {
            commands,
            ..Draw::from(self)
        }
    }
}

/// A run of vertices or indices, and how many times it is drawn.
#[derive(Clone, Copy)]
pub(super) struct DrawRange {
    pub first: usize,
    pub count: usize,
    pub instances: usize,
}

impl<'a> Draw<'a> {
    /// The same part of another mesh, with nothing captured.
    pub(super) fn of(self, mesh: &'a Mesh) -> Draw<'a> {
        Draw {
            mesh,
            capture: None,
            ..self
        }
    }

    /// Draws only these vertices or, if the mesh has indices, these indices.
    pub fn range(mut self, range: Range<usize>) -> Draw<'a> {
        self.range = Some((range.start, range.end));
        self
    }

    /// Draws this many instances.
    #[doc(alias = "glDrawArraysInstanced", alias = "glDrawElementsInstanced")]
    pub fn instances(mut self, count: usize) -> Draw<'a> {
        self.instances = Some(count);
        self
    }

    /// Also writes the outputs named in [`capture`](crate::UnlinkedProgram::capture) to `buffer`,
    /// from its start, for as many whole primitives as fit.
    #[doc(alias = "glBeginTransformFeedback", alias = "glEndTransformFeedback")]
    pub fn capture<T: Data>(mut self, buffer: &'a Buffer<T>) -> Draw<'a> {
        self.capture = Some(&buffer.memory);
        self
    }
}

/// What a draw's spans are checked against.
#[derive(Clone, Copy)]
pub(super) struct Bounds<'a> {
    mesh: &'a Mesh,
    vertices: Lengths,
    instances: Lengths,
    restart: bool,
}

/// The fewest and the most elements in the buffers that the program reads.
#[derive(Clone, Copy)]
struct Lengths {
    fewest: usize,
    most: usize,
}

impl Lengths {
    /// With no buffer, nothing can be past the end of one.
    const UNREAD: Lengths = Lengths {
        fewest: usize::MAX,
        most: 0,
    };

    fn are_read(self) -> bool {
        self.fewest <= self.most
    }

    fn add(&mut self, len: usize) {
        (self.fewest, self.most) = (self.fewest.min(len), self.most.max(len));
    }
}

const MOST: usize = i32::MAX as usize;

impl<'a> Bounds<'a> {
    #[inline(always)]
    pub fn new(mesh: &'a Mesh, array: &VertexArray, restart: bool) -> Bounds<'a> {
        let (mut vertices, mut instances) = (Lengths::UNREAD, Lengths::UNREAD);
        for stream in &array.streams {
            match stream.instanced {
                false => vertices.add(stream.len()),
                true => instances.add(stream.len()),
            }
        }
        Bounds {
            mesh,
            vertices,
            instances,
            restart,
        }
    }

    /// What a direct draw covers, if the buffers hold it.
    #[inline(always)]
    pub fn span(&self, draw: &Draw<'_>) -> Result<DrawRange> {
        let mesh = self.mesh;
        let (first, end) = match (draw.range, &mesh.indices) {
            (Some((first, end)), _) if first > end => {
                bail!(OutOfBounds, "the range {:?} runs backwards", first..end)
            }
            (Some(range), _) => range,
            (_, Some((indices, _))) => (0, indices.len.get()),
            _ if self.vertices.are_read() => (0, self.vertices.most),
            _ => (0, mesh.longest(false).unwrap_or(mesh.count)),
        };
        let instances = match draw.instances {
            Some(count) => count,
            _ if !mesh.instanced => 1,
            _ if self.instances.are_read() => self.instances.most,
            _ => mesh.longest(true).unwrap_or(1),
        };
        self.check(first..end, instances, 0)?;
        Ok(DrawRange {
            first,
            count: end - first,
            instances,
        })
    }

    /// Checks each command of an indirect draw.
    pub fn check_commands(&self, draw: &Draw<'_>, commands: &Memory) -> Result<()> {
        let (context, indexed) = (&self.mesh.context, self.mesh.indices.is_some());
        context.owns(&commands.object.context, "command buffer")?;
        let words = if indexed { 5 } else { 4 };
        if commands.element_size != words * 4 {
            let has = if indexed { "has" } else { "has no" };
            bail!(
                TypeMismatch,
                "the mesh {has} indices, so each command is a `[u32; {words}]`"
            );
        }
        if draw.range.is_some() || draw.instances.is_some() {
            bail!(
                Invalid,
                "an indirect draw takes its range and instances from its commands alone"
            );
        }
        for command in commands.bytes()?.as_chunks().0.chunks_exact(words) {
            let [count, instances, first, first_instance] =
                [0, 1, 2, words - 1].map(|i| u32::from_ne_bytes(command[i]) as usize);
            if first_instance != 0 {
                context.need(Feature::BaseInstance)?;
            }
            let base = indexed.then(|| i32::from_ne_bytes(command[3]));
            let (taken, base) = (first..first.saturating_add(count), base.unwrap_or(0));
            self.check(taken, first_instance.saturating_add(instances), base.into())?;
        }
        Ok(())
    }

    /// `instances` is one past the last that is drawn. The messages format copies, so that the
    /// numbers themselves can stay in registers.
    #[inline(always)]
    fn check(&self, taken: Range<usize>, instances: usize, base_vertex: i64) -> Result<()> {
        if instances > self.instances.fewest {
            let (needs, has) = (instances, self.instances.fewest);
            bail!(
                OutOfBounds,
                "the draw needs {needs} instances, and a buffer of them has {has}"
            );
        }
        if let Some((indices, _)) = &self.mesh.indices {
            self.check_indices(indices, taken.clone(), base_vertex)?;
        } else if taken.end > self.vertices.fewest {
            let (taken, has) = (taken.clone(), self.vertices.fewest);
            bail!(
                OutOfBounds,
                "the vertices {taken:?} run past the end of a buffer of {has}"
            );
        }
        if taken.end > MOST || instances > MOST {
            bail!(
                Limit,
                "a draw can have {MOST} vertices and as many instances; split it"
            );
        }
        Ok(())
    }

    fn check_indices(self, indices: &Memory, taken: Range<usize>, base: i64) -> Result<()> {
        if taken.end > indices.len.get() {
            bail!(
                OutOfBounds,
                "the indices {taken:?} run past the end of a buffer of {}",
                indices.len.get()
            );
        }
        let has = match self.vertices.are_read() {
            true => self.vertices.fewest as i64,
            false if base >= 0 => return Ok(()),
            false => 1 << 32,
        };
        let Some(index) = indices.stray_index(taken, -base..has - base, self.restart)? else {
            return Ok(());
        };
        let place = match i64::from(index) + base {
            ..0 => "before the first vertex".to_owned(),
            _ => format!("past the end of a buffer of {has} vertices"),
        };
        match base {
            0 if index == restart_index(indices) => bail!(
                OutOfBounds,
                "the index {index} is {place}; to start a new strip there, draw with `primitive_restart`"
            ),
            0 => bail!(OutOfBounds, "the index {index} is {place}"),
            _ => bail!(OutOfBounds, "the index {index}, plus {base}, is {place}"),
        }
    }
}

/// The largest index of a buffer's type.
pub(super) fn restart_index(indices: &Memory) -> u32 {
    u32::MAX >> (32 - 8 * indices.element_size)
}
