//! A draw that writes a buffer which it also reads. Its commands and indices were checked before it
//! began, so it must not be able to change them. An attribute could get the old value or the new.

use std::ptr::eq;

use super::Draw;
use crate::Result;
use crate::error::bail;
use crate::gl::Program;
use crate::gl::buffer::Memory;
use crate::gl::mesh::VertexArray;

/// Checks a draw that captures vertices, or whose shaders write to memory.
#[cold]
pub(super) fn check(programs: &[Program], draw: &Draw<'_>, array: &VertexArray) -> Result<()> {
    let read_as = |memory: &Memory| match (&draw.mesh.indices, draw.commands) {
        (Some((indices, _)), _) if eq(&**indices, memory) => Some("indices"),
        (_, Some(commands)) if eq(commands, memory) => Some("commands"),
        _ => (array.streams.iter().any(|s| eq(&*s.memory, memory))).then_some("vertices"),
    };
    if let Some(buffer) = draw.capture
        && let Some(role) = read_as(buffer)
    {
        bail!(
            FeedbackLoop,
            "the draw would capture into the buffer of its own {role}; use two in turn"
        );
    }
    for program in programs.iter().map(|program| &*program.0) {
        program.each_buffer(|name, memory, stores| {
            if draw.capture.is_some_and(|buffer| eq(buffer, memory)) {
                bail!(
                    FeedbackLoop,
                    "the draw would capture into the buffer of `{name}`; use two in turn"
                );
            }
            if let Some(role) = read_as(memory).filter(|_| stores) {
                bail!(
                    FeedbackLoop,
                    "the shaders may write to `{name}`, whose buffer holds the draw's own {role}; \
                     use two in turn, or declare it `readonly`"
                );
            }
            Ok(())
        })?;
    }
    Ok(())
}
