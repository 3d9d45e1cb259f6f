//! A copy of a program's uniforms. Setting one changes only the copy, which needs no context and
//! cannot fail, and a draw sends those that differ from what the driver has.

use std::num::NonZeroU32;

use glow::HasContext;

use super::Variable;
use crate::gl::context::Gl;
use crate::gl::data::{bytes, bytes_mut};
use crate::gl::glsl_type::TypeClass;
use crate::gl::{Data, GlslType, Scalar};

pub(crate) struct UniformCache {
    /// The values' bytes. The elements are `f64` so that doubles are aligned.
    memory: Vec<f64>,
    entries: Vec<CachedUniform>,
    changed: Vec<usize>,
}

struct CachedUniform {
    location: glow::NativeUniformLocation,
    send: Sender,
    glsl_type: GlslType,
    /// The offset into `memory` is in bytes, and is a multiple of 8.
    offset: usize,
    size: usize,
    changed: bool,
    /// Whether a change has ever been sent.
    was_sent: bool,
}

impl UniformCache {
    /// Starts from what the shaders initialise their uniforms to.
    pub fn read(gl: Gl<'_>, program: NonZeroU32, uniforms: &[Variable]) -> UniformCache {
        let native = glow::NativeProgram(program);
        let (mut memory, mut entries) = (Vec::new(), Vec::new());
        for uniform in uniforms {
            let (glsl_type, offset) = (uniform.glsl_type(), memory.len() * 8);
            let size = glsl_type.size() * uniform.len();
            memory.resize((offset + size).div_ceil(8), 0.0);
            let elements =
                bytes_mut(&mut memory)[offset..offset + size].chunks_mut(glsl_type.size());
            for (index, element) in elements.enumerate() {
                // SAFETY: the name holds no NUL, and no value is larger than a dmat4.
                unsafe {
                    let location = match index {
                        0 => Some(glow::NativeUniformLocation(uniform.location())),
                        _ => {
                            gl.get_uniform_location(native, &format!("{}[{index}]", uniform.name()))
                        }
                    };
                    let Some(at) = location else { continue };
                    let mut copy = |from: &[u8]| element.copy_from_slice(&from[..element.len()]);
                    match glsl_type.0 {
                        TypeClass::Numeric(Scalar::Double, ..) => {
                            let mut doubles = [0.0; 16];
                            (gl.0.extra.GetUniformdv)(
                                program.get(),
                                at.0 as i32,
                                doubles.as_mut_ptr(),
                            );
                            copy(bytes(&doubles));
                        }
                        TypeClass::Numeric(Scalar::Float, ..) => {
                            copy(bytes(&filled(|v| gl.get_uniform_f32(native, &at, v))));
                        }
                        TypeClass::Numeric(Scalar::Uint, ..) => {
                            copy(bytes(&filled(|v| gl.get_uniform_u32(native, &at, v))));
                        }
                        TypeClass::Other(_) => {}
                        _ => copy(bytes(&filled(|v| gl.get_uniform_i32(native, &at, v)))),
                    }
                }
            }
            entries.push(CachedUniform {
                location: glow::NativeUniformLocation(uniform.location()),
                send: sender(glsl_type),
                glsl_type,
                offset,
                size,
                changed: false,
                was_sent: false,
            });
        }
        let changed = Vec::with_capacity(entries.len());
        UniformCache {
            memory,
            entries,
            changed,
        }
    }

    /// The bytes of a uniform.
    pub fn get(&self, uniform: usize) -> &[u8] {
        let entry = &self.entries[uniform];
        &bytes(&self.memory)[entry.offset..][..entry.size]
    }

    /// Whether a uniform has ever held anything but its initialiser.
    pub fn was_changed(&self, uniform: usize) -> bool {
        self.entries[uniform].changed || self.entries[uniform].was_sent
    }

    /// Sets the `index`th `T` of a uniform.
    pub fn put<T: Data>(&mut self, uniform: usize, index: usize, value: T) {
        self.put_bytes(uniform, index * size_of::<T>(), bytes(&[value]));
    }

    /// Sets the bytes of a uniform from `offset` on. Past its end nothing happens: the driver leaves
    /// out the last elements of an array if they are unused.
    #[inline(always)]
    pub fn put_bytes(&mut self, uniform: usize, offset: usize, new: &[u8]) {
        match self.entries[uniform].size.saturating_sub(offset) {
            left if left >= new.len() => self.overwrite(uniform, offset, new),
            0 => {}
            left => self.overwrite(uniform, offset, &new[..left]),
        }
    }

    #[inline(always)]
    fn overwrite(&mut self, uniform: usize, offset: usize, new: &[u8]) {
        let entry = &mut self.entries[uniform];
        let old = &mut bytes_mut(&mut self.memory)[entry.offset + offset..][..new.len()];
        // For a value of known size this becomes a few vector instructions, where `!=` would be a call.
        let words = old.as_chunks().0.iter().zip(new.as_chunks().0);
        let differs =
            |(a, b): (&[u8; 4], &[u8; 4])| u32::from_ne_bytes(*a) ^ u32::from_ne_bytes(*b);
        if words.map(differs).fold(0, |all, bits| all | bits) != 0 {
            old.copy_from_slice(new);
            if !std::mem::replace(&mut entry.changed, true) {
                self.changed.push(uniform);
            }
        }
    }

    #[inline]
    pub fn is_changed(&self) -> bool {
        !self.changed.is_empty()
    }

    /// Sends the changed uniforms to the driver. The program must be in use.
    #[inline(always)]
    pub fn send(&mut self, gl: Gl<'_>) {
        for &uniform in &self.changed {
            let entry = &mut self.entries[uniform];
            (entry.changed, entry.was_sent) = (false, true);
            let data = &bytes(&self.memory)[entry.offset..][..entry.size];
            // SAFETY: each entry starts at a multiple of 8, and has the size of its values.
            unsafe { (entry.send)(gl, entry, data) };
        }
        self.changed.clear();
    }
}

/// The values that a getter writes, with room for the largest type.
fn filled<T: Data>(get: impl FnOnce(&mut [T])) -> [T; 16] {
    let mut values = crate::gl::data::zero::<[T; 16]>();
    get(&mut values);
    values
}

/// Makes the GL call for a uniform of the program in use.
///
/// # Safety
///
/// The bytes are aligned to 8, and are a whole number of values of the uniform's own type.
type Sender = unsafe fn(Gl<'_>, &CachedUniform, &[u8]);

fn sender(glsl_type: GlslType) -> Sender {
    use Scalar::*;
    macro_rules! call {
        ($function:ident $(, $transpose:literal)?) => {
            // SAFETY: passed on to the caller.
            |gl, uniform, data| unsafe {
                let numbers = std::slice::from_raw_parts(data.as_ptr().cast(), data.len() / 4);
                gl.$function(Some(&uniform.location), $($transpose,)? numbers)
            }
        };
    }
    let TypeClass::Numeric(scalar, columns, rows) = glsl_type.0 else {
        return call!(uniform_1_i32_slice);
    };
    match (scalar, columns, rows) {
        (Float, 1, 1) => call!(uniform_1_f32_slice),
        (Float, 1, 2) => call!(uniform_2_f32_slice),
        (Float, 1, 3) => call!(uniform_3_f32_slice),
        (Float, 1, _) => call!(uniform_4_f32_slice),
        (Float, 2, 2) => call!(uniform_matrix_2_f32_slice, false),
        (Float, 2, 3) => call!(uniform_matrix_2x3_f32_slice, false),
        (Float, 2, _) => call!(uniform_matrix_2x4_f32_slice, false),
        (Float, 3, 2) => call!(uniform_matrix_3x2_f32_slice, false),
        (Float, 3, 3) => call!(uniform_matrix_3_f32_slice, false),
        (Float, 3, _) => call!(uniform_matrix_3x4_f32_slice, false),
        (Float, _, 2) => call!(uniform_matrix_4x2_f32_slice, false),
        (Float, _, 3) => call!(uniform_matrix_4x3_f32_slice, false),
        (Float, ..) => call!(uniform_matrix_4_f32_slice, false),
        (Int | Bool, _, 1) => call!(uniform_1_i32_slice),
        (Int | Bool, _, 2) => call!(uniform_2_i32_slice),
        (Int | Bool, _, 3) => call!(uniform_3_i32_slice),
        (Int | Bool, ..) => call!(uniform_4_i32_slice),
        (Uint, _, 1) => call!(uniform_1_u32_slice),
        (Uint, _, 2) => call!(uniform_2_u32_slice),
        (Uint, _, 3) => call!(uniform_3_u32_slice),
        (Uint, ..) => call!(uniform_4_u32_slice),
        (Double, ..) => send_doubles,
    }
}

/// # Safety
///
/// As for a [`Sender`].
unsafe fn send_doubles(gl: Gl<'_>, uniform: &CachedUniform, data: &[u8]) {
    let (e, glsl_type, start) = (&gl.0.extra, uniform.glsl_type, data.as_ptr().cast());
    let (at, count) = (
        uniform.location.0 as i32,
        (data.len() / glsl_type.size()) as i32,
    );
    let vectors = [e.Uniform1dv, e.Uniform2dv, e.Uniform3dv, e.Uniform4dv];
    let matrices = [
        [
            e.UniformMatrix2dv,
            e.UniformMatrix2x3dv,
            e.UniformMatrix2x4dv,
        ],
        [
            e.UniformMatrix3x2dv,
            e.UniformMatrix3dv,
            e.UniformMatrix3x4dv,
        ],
        [
            e.UniformMatrix4x2dv,
            e.UniformMatrix4x3dv,
            e.UniformMatrix4dv,
        ],
    ];
    // SAFETY: passed on to the caller.
    unsafe {
        match (glsl_type.columns(), glsl_type.rows()) {
            (1, rows) => vectors[rows - 1](at, count, start),
            (columns, rows) => matrices[columns - 2][rows - 2](at, count, 0, start),
        }
    }
}
