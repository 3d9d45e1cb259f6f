//! Which vertices and instances of a mesh a draw takes, and whether they are all there.

use std::ops::Range;

use crate::Result;
use crate::error::bail;
use crate::gl::buffer::Memory;
use crate::gl::context::{Feature, Gl};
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
}

/// What a draw's spans are checked against.
pub(super) struct Bounds<'a> {
    gl: Gl<'a>,
    mesh: &'a Mesh,
    /// The fewest and the most elements in the buffers that the program reads, if it reads any.
    vertices: Option<(usize, usize)>,
    instances: Option<(usize, usize)>,
    restart: bool,
}

impl<'a> Bounds<'a> {
    #[inline(always)]
    pub fn new(gl: Gl<'a>, mesh: &'a Mesh, array: &VertexArray, restart: bool) -> Bounds<'a> {
        let mut lengths: [Option<(usize, usize)>; 2] = [None; 2];
        for stream in &array.streams {
            let (len, known) = (stream.len(), &mut lengths[usize::from(stream.instanced)]);
            *known = Some(known.map_or((len, len), |l| (l.0.min(len), l.1.max(len))));
        }
        let [vertices, instances] = lengths;
        Bounds {
            gl,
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
        let (first, end) = match (draw.range, &mesh.indices, self.vertices) {
            (Some(range), ..) => range,
            (_, Some((indices, _)), _) => (0, indices.len.get()),
            (.., Some((_, most))) => (0, most),
            _ => (0, mesh.longest(false).unwrap_or(mesh.count)),
        };
        let Some(count) = end.checked_sub(first) else {
            bail!(OutOfBounds, "the range {first}..{end} runs backwards");
        };
        let instances = match (draw.instances, self.instances) {
            (Some(count), _) | (_, Some((_, count))) => count,
            _ => mesh.longest(true).unwrap_or(1),
        };
        let span = DrawRange {
            first,
            count,
            instances,
        };
        self.check(span, 0, 0)?;
        Ok(span)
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
        for command in commands.bytes(self.gl)?.as_chunks().0.chunks_exact(words) {
            let [count, instances, first, first_instance] =
                [0, 1, 2, words - 1].map(|i| u32::from_ne_bytes(command[i]) as usize);
            if first_instance != 0 {
                context.need(Feature::BaseInstance)?;
            }
            let base = indexed.then(|| i32::from_ne_bytes(command[3]));
            let span = DrawRange {
                first,
                count,
                instances,
            };
            self.check(span, base.unwrap_or(0).into(), first_instance)?;
        }
        Ok(())
    }

    #[inline(always)]
    fn check(&self, span: DrawRange, base_vertex: i64, first_instance: usize) -> Result<()> {
        const MOST: usize = i32::MAX as usize;
        let (first, end) = (span.first, span.first.saturating_add(span.count));
        let last_instance = first_instance.saturating_add(span.instances);
        if let Some((has, _)) = self.instances.filter(|has| last_instance > has.0) {
            bail!(
                OutOfBounds,
                "the draw needs {last_instance} instances, and a buffer of them has {has}"
            );
        }
        match (&self.mesh.indices, self.vertices) {
            (Some((indices, _)), _) => self.check_indices(indices, first..end, base_vertex)?,
            (None, Some((has, _))) if end > has => bail!(
                OutOfBounds,
                "the vertices {first}..{end} run past the end of a buffer of {has}"
            ),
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

    fn check_indices(&self, indices: &Memory, taken: Range<usize>, base: i64) -> Result<()> {
        if taken.end > indices.len.get() {
            bail!(
                OutOfBounds,
                "the indices {taken:?} run past the end of a buffer of {}",
                indices.len.get()
            );
        }
        let has = match self.vertices {
            Some((has, _)) => has as i64,
            None if base >= 0 => return Ok(()),
            None => 1 << 32,
        };
        let Some(index) = indices.stray_index(self.gl, taken, -base..has - base, self.restart)?
        else {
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
