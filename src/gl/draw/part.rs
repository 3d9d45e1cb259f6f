//! Which vertices and instances of a mesh a draw takes, and whether they are all there.

use std::ops::Range;

use crate::Result;
use crate::error::bail;
use crate::gl::buffer::Memory;
use crate::gl::data::bytes_mut;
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
    /// The commands are read back and checked against the buffers, so the draw waits for whatever
    /// writes them. A first instance other than 0 needs OpenGL 4.2.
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
pub(super) struct Span {
    pub first: usize,
    pub count: usize,
    pub instances: usize,
}

/// The fewest and the most elements in a mesh's buffers of vertices, or in those of instances.
#[inline]
fn lengths(mesh: &Mesh, instanced: bool) -> Option<(usize, usize)> {
    let own = mesh.streams.iter().filter(|stream| stream.1 == instanced);
    own.map(|stream| (stream.0.len.get(), stream.0.len.get()))
        .reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))
}

impl<'a> Draw<'a> {
    /// Only these vertices or, if the mesh has indices, these indices.
    pub fn range(mut self, range: Range<usize>) -> Draw<'a> {
        self.range = Some((range.start, range.end));
        self
    }

    /// This many instances.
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

    /// What a direct draw covers, if the buffers hold it.
    #[inline]
    pub(super) fn span(&self) -> Result<Span> {
        let mesh = self.mesh;
        let (vertices, instances) = (lengths(mesh, false), lengths(mesh, true));
        let (first, end) = self.range.unwrap_or_else(|| match &mesh.indices {
            Some((indices, _)) => (0, indices.len.get()),
            None => (0, vertices.map_or(mesh.count, |lengths| lengths.1)),
        });
        let Some(count) = end.checked_sub(first) else {
            bail!(OutOfBounds, "the range {first}..{end} runs backwards");
        };
        let span = Span {
            first,
            count,
            instances: self
                .instances
                .unwrap_or(instances.map_or(1, |lengths| lengths.1)),
        };
        check(
            mesh,
            span,
            [vertices, instances].map(|l| l.map(|l| l.0)),
            0,
            0,
        )?;
        Ok(span)
    }

    /// Checks each command of an indirect draw.
    pub(super) fn check_commands(&self, commands: &Memory) -> Result<()> {
        let (mesh, indexed) = (self.mesh, self.mesh.indices.is_some());
        mesh.context
            .owns(&commands.object.context, "command buffer")?;
        let words = if indexed { 5 } else { 4 };
        if commands.element_size != words * 4 {
            let has = if indexed { "has" } else { "has no" };
            bail!(
                TypeMismatch,
                "the mesh {has} indices, so each command is a `[u32; {words}]`"
            );
        }
        if self.range.is_some() || self.instances.is_some() {
            bail!(
                Invalid,
                "an indirect draw takes its range and instances from its commands alone"
            );
        }
        let available = [false, true].map(|instanced| lengths(mesh, instanced).map(|l| l.0));
        let mut chunk = [0_u32; 1000];
        for offset in (0..commands.size()).step_by(size_of_val(&chunk)) {
            let chunk = &mut chunk[..((commands.size() - offset) / 4).min(1000)];
            commands.read(offset, bytes_mut(chunk))?;
            for command in chunk.chunks_exact(words) {
                let [count, instances, first, last] =
                    [0, 1, 2, words - 1].map(|i| command[i] as usize);
                if last != 0 {
                    mesh.context
                        .require((4, 2), "commands with a first instance")?;
                }
                let base = if indexed { command[3] as usize } else { 0 };
                check(
                    mesh,
                    Span {
                        first,
                        count,
                        instances,
                    },
                    available,
                    base,
                    last,
                )?;
            }
        }
        Ok(())
    }
}

/// `available` are the vertices and the instances that the buffers hold, where there are buffers.
#[inline]
fn check(
    mesh: &Mesh,
    span: Span,
    [vertices, instances]: [Option<usize>; 2],
    base_vertex: usize,
    first_instance: usize,
) -> Result<()> {
    const MOST: usize = i32::MAX as usize;
    let (first, end) = (span.first, span.first.saturating_add(span.count));
    let last_instance = first_instance.saturating_add(span.instances);
    if let Some(has) = instances.filter(|&has| last_instance > has) {
        bail!(
            OutOfBounds,
            "the draw needs {last_instance} instances, and a buffer of them has {has}"
        );
    }
    match (&mesh.indices, vertices) {
        (Some((indices, _)), _) if end > indices.len.get() => {
            bail!(
                OutOfBounds,
                "the indices {first}..{end} run past the end of a buffer of {}",
                indices.len.get()
            )
        }
        (Some((indices, _)), Some(has)) => {
            let room = has.saturating_sub(base_vertex);
            if indices
                .index_bound
                .get()
                .is_none_or(|bound| bound as usize >= room)
            {
                check_indices(indices, span, room)?;
            }
        }
        (None, Some(has)) if end > has => {
            bail!(
                OutOfBounds,
                "the vertices {first}..{end} run past the end of a buffer of {has}"
            )
        }
        _ => {}
    }
    if end > MOST || last_instance > MOST {
        bail!(
            Limit,
            "a draw can have {MOST} vertices and as many instances; split it"
        );
    }
    Ok(())
}

/// Reads the indices back, which happens once unless they change on the GPU or some are too large.
#[cold]
fn check_indices(indices: &Memory, span: Span, vertices: usize) -> Result<()> {
    let (bound, whole) = (&indices.index_bound, indices.len.get());
    if bound.get().is_none() {
        bound.set(Some(indices.largest_index(0, whole)?));
    }
    if span.count == 0 || bound.get().is_some_and(|bound| (bound as usize) < vertices) {
        return Ok(());
    }
    let largest = indices.largest_index(span.first, span.count)?;
    if span.count == whole {
        bound.set(Some(largest));
    }
    if largest as usize >= vertices {
        bail!(
            OutOfBounds,
            "the index {largest} is past the end of a buffer of {vertices} vertices"
        );
    }
    Ok(())
}
