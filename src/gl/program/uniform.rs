//! Finding uniforms by name, checking their types, and setting them.

use std::marker::PhantomData;

use super::{Program, TypeInfo, UniformValue, UniformValues, Variable};
use crate::Result;
use crate::error::bail;
use crate::gl::data::bytes;
use crate::gl::sealed::Value;
use crate::gl::{GlslType, Scalar};
use crate::source::Destination;

/// A uniform whose name and type have been checked, so that setting it is as cheap as can be. The
/// value stays with the program, and reaches the driver with the next draw if it has changed.
///
/// ```
/// # use glowline::*;
/// # let gl = Context::headless()?;
/// let program = Program::new(
///     &gl,
///     "#version 410\nuniform vec2 Offset; void main() { gl_Position = vec4(Offset, 0, 1); }",
///     "#version 410\nout vec4 color; void main() { color = vec4(1); }",
/// )?;
/// let offset = program.uniform::<[f32; 2]>("Offset")?;
/// offset.set([0.5, 0.0]);
/// assert_eq!(program.numbers("Offset")?, [0.5, 0.0]);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Uniform<T> {
    program: Program,
    resolved: ResolvedName,
    value: PhantomData<T>,
}

/// What a name refers to.
#[derive(Clone, Copy, Debug)]
pub(super) struct ResolvedName {
    /// The index of the uniform, unless it is optimised out.
    pub uniform: Option<usize>,
    /// The array element that the name starts at.
    pub first: usize,
    /// That element's offset in bytes, if the uniform is in use.
    pub offset: usize,
    /// How many elements are declared from there on.
    capacity: usize,
    pub glsl_type: Option<GlslType>,
}

impl Program {
    /// Looks up a uniform, such as `Tint`, `weights`, `weights[2]` or `lights[1].color`. One that is
    /// declared but optimised out is no error: setting it does nothing.
    ///
    /// # Errors
    ///
    /// [`UnknownName`](crate::ErrorKind::UnknownName) if no such uniform is declared,
    /// [`TypeMismatch`](crate::ErrorKind::TypeMismatch) if it has another type or lies in a block, and
    /// [`OutOfBounds`](crate::ErrorKind::OutOfBounds) for more elements than it has.
    #[doc(alias = "glGetUniformLocation")]
    pub fn uniform<T: UniformValue>(&self, name: &str) -> Result<Uniform<T>> {
        let resolved = self.find(name)?;
        let count = resolved.fit(name, T::TYPE_INFO, |has, given| has == given)?;
        resolved.check_count(name, count)?;
        let (program, value) = (self.clone(), PhantomData);
        Ok(Uniform {
            program,
            resolved,
            value,
        })
    }

    /// Looks up a uniform and sets it to a [`UniformValue`], or to a slice or `Vec` of them. Those
    /// and arrays fill an array uniform from the element named on. Here `f64` values also serve
    /// `float` uniforms, and the reverse.
    ///
    /// # Errors
    ///
    /// As for [`uniform`](Self::uniform).
    #[doc(
        alias = "glUniform1f",
        alias = "glUniform3f",
        alias = "glUniformMatrix4fv"
    )]
    pub fn set<T: UniformValues>(&self, name: &str, value: T) -> Result<()> {
        let (resolved, type_info) = (self.find(name)?, value.type_info());
        let real = |t: GlslType| {
            matches!(t.scalar(), Some(Scalar::Float | Scalar::Double))
                .then(|| (t.columns(), t.rows()))
        };
        let same = |has: GlslType, given: GlslType| {
            has == given || real(has).is_some_and(|r| Some(r) == real(given))
        };
        resolved.check_count(name, resolved.fit(name, type_info, same)?)?;
        let scalar = type_info.whole.scalar().unwrap_or(Scalar::Int);
        if resolved.uniform.is_some() && resolved.scalar() == Some(scalar) {
            for (index, &item) in value.items().iter().enumerate() {
                self.put(resolved, index, item);
            }
        } else {
            let numbers = value.items().iter().flat_map(|item| {
                let stored = [item.store()];
                let starts = (0..size_of_val(&stored)).step_by(scalar.size());
                starts.map(move |start| first_number(scalar, &bytes(&stored)[start..]))
            });
            self.put_numbers(name, resolved, numbers);
        }
        Ok(())
    }

    /// Sets a uniform whose type is known only at run time, converting each number to it. A matrix
    /// takes its columns in turn, and an array any number of whole elements.
    ///
    /// # Errors
    ///
    /// As for [`uniform`](Self::uniform), with [`TypeMismatch`](crate::ErrorKind::TypeMismatch) unless the numbers
    /// make whole elements.
    pub fn set_numbers(&self, name: &str, numbers: &[f64]) -> Result<()> {
        let resolved = self.find(name)?;
        if let Some(glsl_type) = resolved.glsl_type {
            if glsl_type.scalar().is_none() {
                return mismatch(name, glsl_type, f64::TYPE_INFO);
            }
            let (each, given) = (glsl_type.components(), numbers.len());
            if given == 0 || !given.is_multiple_of(each) {
                bail!(
                    TypeMismatch,
                    "`{name}` is a {glsl_type}, which takes {each} numbers, not {given}"
                );
            }
            resolved.check_count(name, given / each)?;
        }
        self.put_numbers(name, resolved, numbers.iter().copied());
        Ok(())
    }

    /// Like `set_numbers`, but an array that has become shorter takes as many elements as it has.
    pub(super) fn set_leading_numbers(&self, name: &str, numbers: &[f64]) -> Result<()> {
        let resolved = self.find(name)?;
        let each = resolved
            .glsl_type
            .filter(|_| resolved.capacity > 1)
            .map(GlslType::components);
        let most = each.map_or(usize::MAX, |each| each.saturating_mul(resolved.capacity));
        self.set_numbers(name, &numbers[..numbers.len().min(most)])
    }

    /// The numbers that a uniform holds: its initialiser until it is set, and none if it is
    /// optimised out.
    ///
    /// # Errors
    ///
    /// [`UnknownName`](crate::ErrorKind::UnknownName) if no such uniform is declared,
    /// [`TypeMismatch`](crate::ErrorKind::TypeMismatch) if it has parts or lies in a block, and
    /// [`OutOfBounds`](crate::ErrorKind::OutOfBounds) for an index past its end.
    #[doc(alias = "glGetUniformfv")]
    pub fn numbers(&self, name: &str) -> Result<Vec<f64>> {
        let resolved = self.find(name)?;
        let (Some(uniform), Some(glsl_type)) = (resolved.uniform, resolved.glsl_type) else {
            return Ok(Vec::new());
        };
        let values = self.0.values.borrow();
        let data = &values.get(uniform)[resolved.offset..];
        Ok(decode(glsl_type.scalar().unwrap_or(Scalar::Int), data).collect())
    }

    #[inline(always)]
    fn put<T: UniformValue>(&self, resolved: ResolvedName, index: usize, value: T) {
        if let Some(uniform) = resolved.uniform {
            let offset = resolved.offset + index * size_of::<T::Stored>();
            (self.0.values.borrow_mut()).put_bytes(uniform, offset, bytes(&[value.store()]));
        }
    }

    /// Converts the numbers to the uniform's type. If it is optimised out, they go on the shelf.
    fn put_numbers(&self, name: &str, resolved: ResolvedName, numbers: impl Iterator<Item = f64>) {
        let (Some(uniform), Some(scalar)) = (resolved.uniform, resolved.scalar()) else {
            return self.0.shelve_numbers(name, numbers);
        };
        let mut values = self.0.values.borrow_mut();
        for (number, at) in numbers.zip(resolved.offset / scalar.size()..) {
            match scalar {
                Scalar::Bool => values.put(uniform, at, i32::from(number != 0.0)),
                Scalar::Int => values.put(uniform, at, number as i32),
                Scalar::Uint => values.put(uniform, at, number as u32),
                Scalar::Float => values.put(uniform, at, number as f32),
                Scalar::Double => values.put(uniform, at, number),
            }
        }
    }

    pub(super) fn find(&self, name: &str) -> Result<ResolvedName> {
        let program = &*self.0;
        let indexed = name
            .strip_suffix(']')
            .and_then(|name| name.rsplit_once('['));
        let indexed = indexed.and_then(|(stem, index)| Some((stem, index.parse::<usize>().ok()?)));
        let (stem, first) = match program.uniform_index.contains_key(name) {
            true => (name, 0),
            false => indexed.unwrap_or((name, 0)),
        };
        let uniform = program.uniform_index.get(stem).copied();
        let active = uniform.map(|index| &program.uniforms[index]);
        if let Some(active) = active.filter(|active| active.array_len().is_none() && stem == name) {
            let glsl_type = Some(active.glsl_type());
            return Ok(ResolvedName {
                uniform,
                first,
                offset: 0,
                capacity: 1,
                glsl_type,
            });
        }
        let declared = program.declared.find(stem);
        if active.is_none() {
            self.check_inactive(name, declared.map(|declared| declared.in_block))?;
        }
        // Reflection tells only the length of the part in use.
        let plain = declared.filter(|declared| declared.glsl_type.is_some() && !stem.contains('['));
        let len = match (active, plain.and_then(|declared| declared.len)) {
            (Some(active), _) if active.array_len().is_none() => 0,
            (_, Some(len)) if active.is_some() => len as usize,
            (_, len) => (self.declared_capacity(name)?)
                .map(|capacity| first.saturating_add(capacity))
                .or(len.map(|len| len as usize))
                .unwrap_or(usize::MAX),
        };
        if first >= len {
            bail!(
                OutOfBounds,
                "`{name}` is past the end: `{stem}` has {len} array elements"
            );
        }
        let used = active.filter(|active| first < active.len());
        Ok(ResolvedName {
            uniform: uniform.filter(|_| used.is_some()),
            glsl_type: active
                .map(Variable::glsl_type)
                .or(declared.and_then(|d| d.glsl_type)),
            offset: used.map_or(0, |used| first * used.glsl_type().size()),
            capacity: len - first,
            first,
        })
    }

    /// The elements from the one named on, if the sources tell. GL ignores a part of a uniform that
    /// is not there, as it does one that is unused, and this fails for it.
    fn declared_capacity(&self, name: &str) -> Result<Option<usize>> {
        match (self.0.sources.iter()).find_map(|source| source.1.tree().follow(name)) {
            Some(Destination::NoMember(owner, member, Some(near))) => bail!(
                UnknownName,
                "there is no `{name}`: `{owner}` has no member `{member}`; did you mean `{}`?",
                name.replacen(&format!(".{member}"), &format!(".{near}"), 1)
            ),
            Some(Destination::NoMember(owner, member, None)) => bail!(
                UnknownName,
                "there is no `{name}`: `{owner}` has no member `{member}`; name the uniform as the \
                 shader would, with an index for each array"
            ),
            Some(Destination::NoElement(array, 0)) => bail!(
                OutOfBounds,
                "there is no `{name}`: `{array}` is no array; leave out the index"
            ),
            Some(Destination::NoElement(array, len)) => bail!(
                OutOfBounds,
                "`{name}` is past the end: `{array}` has {len} array elements, counted from 0"
            ),
            Some(Destination::Elements(capacity)) => Ok(Some(capacity)),
            None => Ok(None),
        }
    }

    /// Fails unless a name that reflection lacks is a uniform that was optimised out.
    fn check_inactive(&self, name: &str, declared_in_block: Option<bool>) -> Result<()> {
        let program = &*self.0;
        let mut names = program.uniforms.iter().map(Variable::name);
        let inside = |other: &&str| {
            other
                .strip_prefix(name)
                .is_some_and(|rest| rest.starts_with(['.', '[']))
        };
        match declared_in_block {
            None => Err(program.declared.unknown("uniform", name, names)),
            Some(true) => {
                bail!(
                    TypeMismatch,
                    "`{name}` comes from a block's buffer; give that with `set_block`"
                )
            }
            Some(false) => match names.find(inside) {
                Some(part) => bail!(
                    TypeMismatch,
                    "`{name}` has parts; set each, such as `{part}`"
                ),
                None => Ok(()),
            },
        }
    }
}

impl ResolvedName {
    #[inline]
    fn scalar(self) -> Option<Scalar> {
        self.glsl_type?.scalar()
    }

    /// Fails if more elements are given than are declared.
    fn check_count(self, name: &str, count: usize) -> Result<()> {
        if count > self.capacity {
            bail!(
                OutOfBounds,
                "`{name}` has room for {} elements, not {count}; give fewer, or lengthen the array",
                self.capacity
            );
        }
        Ok(())
    }

    /// How many of the uniform's elements a value fills, if their types are the `same`.
    #[inline]
    fn fit(
        self,
        name: &str,
        given: TypeInfo,
        same: impl Fn(GlslType, GlslType) -> bool,
    ) -> Result<usize> {
        let Some(has) = self.glsl_type else {
            return Ok(0);
        };
        if same(has, given.whole) {
            return Ok(given.count);
        }
        let (all, each) = (given.count * given.whole.components(), has.components());
        let is_list = self.capacity > 1 && same(has, given.part);
        let is_flat = given.count > 1
            && all.is_multiple_of(each)
            && has
                .scalar()
                .is_some_and(|scalar| same(scalar.alone(), given.whole));
        match is_list || is_flat {
            true => Ok(all / each),
            false => mismatch(name, has, given),
        }
    }
}

#[cold]
fn mismatch<T>(name: &str, has: GlslType, TypeInfo { whole, count, .. }: TypeInfo) -> Result<T> {
    let many = if count == 1 {
        String::new()
    } else {
        format!("{count} of ")
    };
    bail!(
        TypeMismatch,
        "`{name}` has the type {has}, but was given {many}`{}`, which is for {whole}; use `{}`",
        whole.rust(),
        has.rust()
    )
}

pub(super) fn decode(scalar: Scalar, data: &[u8]) -> impl Iterator<Item = f64> {
    let numbers = data.chunks_exact(scalar.size());
    numbers.map(move |number| first_number(scalar, number))
}

#[inline]
fn first_number(scalar: Scalar, data: &[u8]) -> f64 {
    let word = data.first_chunk().copied().unwrap_or_default();
    match scalar {
        Scalar::Bool | Scalar::Int => i32::from_ne_bytes(word).into(),
        Scalar::Uint => u32::from_ne_bytes(word).into(),
        Scalar::Float => f32::from_ne_bytes(word).into(),
        Scalar::Double => f64::from_ne_bytes(data.first_chunk().copied().unwrap_or_default()),
    }
}

impl<T: UniformValue> Uniform<T> {
    /// Sets the uniform.
    #[doc(alias = "glUniform", alias = "glProgramUniform")]
    #[inline]
    pub fn set(&self, value: T) {
        self.program.put(self.resolved, 0, value);
    }

    /// Sets the elements of an array, from the one that the name refers to.
    ///
    /// # Errors
    ///
    /// [`OutOfBounds`](crate::ErrorKind::OutOfBounds) for more elements than the array has from there on.
    #[doc(alias = "glUniform1fv", alias = "glUniform4fv")]
    pub fn set_slice(&self, values: &[T]) -> Result<()> {
        let name = self
            .resolved
            .uniform
            .map(|index| self.program.0.uniforms[index].name());
        let each = (self.resolved.glsl_type).map_or(1, |has| size_of::<T::Stored>() / has.size());
        (self.resolved).check_count(name.unwrap_or("the uniform"), values.len() * each)?;
        for (index, &value) in values.iter().enumerate() {
            self.program.put(self.resolved, index, value);
        }
        Ok(())
    }

    /// Whether the program uses the uniform, rather than only declaring it.
    pub fn is_active(&self) -> bool {
        self.resolved.uniform.is_some()
    }
}
