//! The buffer of a storage block that has some members and then an array of any length.

use std::marker::PhantomData;

use super::data::{Layout, bytes, bytes_mut, zero, zeroes};
use super::{Buffer, Context, Data};
use crate::Result;
use crate::error::bail;

/// Four bytes of such a buffer. It shows no fields, so only the block's size is checked against it.
#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
#[repr(transparent)]
pub struct Word(u32);

// SAFETY: it is transparent.
unsafe impl Data for Word {
    const LAYOUT: Layout = Layout::Struct("OpenBuffer", &[], 4);
}

/// The buffer of a block such as `{ uint count; Particle particles[]; }`: a head `H`, and from the byte
/// `START` on any number of elements `E`. `program!` gives each such block its own name for this.
#[derive(Clone, Debug)]
pub struct OpenBuffer<H, E, const START: usize> {
    #[doc(hidden)]
    pub words: Buffer<Word>,
    parts: PhantomData<(H, E)>,
}

impl<H: Data, E: Data, const START: usize> OpenBuffer<H, E, START> {
    /// The words before the first element, and those of each element.
    const WORDS: [usize; 2] = {
        assert!(START.is_multiple_of(4) && size_of::<E>().is_multiple_of(4) && size_of::<E>() > 0);
        [START / 4, size_of::<E>() / 4]
    };

    /// A buffer that holds this head and these elements.
    ///
    /// # Errors
    ///
    /// [`Limit`](crate::ErrorKind::Limit) if it would be empty, or take 2 GiB or more.
    pub fn new(context: &Context, head: &H, elements: &[E]) -> Result<Self> {
        let words = Buffer::zeroed(context, Self::WORDS[0] + elements.len() * Self::WORDS[1])?;
        let buffer = Self {
            words,
            parts: PhantomData,
        };
        buffer.write_head(head)?;
        buffer.write(0, elements).map(|()| buffer)
    }

    /// Replaces the head.
    ///
    /// # Errors
    ///
    /// Only the errors of [any GL call](crate::ErrorKind).
    pub fn write_head(&self, head: &H) -> Result<()> {
        let head = bytes(std::slice::from_ref(head));
        self.words.write(0, &words(&head[..head.len().min(START)])?)
    }

    /// Replaces the elements from `start` on.
    ///
    /// # Errors
    ///
    /// [`OutOfBounds`](crate::ErrorKind::OutOfBounds) if the elements run past the end.
    pub fn write(&self, start: usize, elements: &[E]) -> Result<()> {
        let (end, count) = (start.saturating_add(elements.len()), self.count());
        if end > count {
            bail!(
                OutOfBounds,
                "the elements {start}..{end} are not inside a buffer of {count}"
            );
        }
        (self.words).write(
            Self::WORDS[0] + start * Self::WORDS[1],
            &words(bytes(elements))?,
        )
    }

    /// The head and all the elements. It waits for the GPU.
    ///
    /// # Errors
    ///
    /// Only the errors of [any GL call](crate::ErrorKind).
    pub fn read(&self) -> Result<(H, Vec<E>)> {
        let all = self.words.read()?;
        let (before, after) = bytes(&all).split_at(START);
        let (mut head, mut elements) = ([zero::<H>()], zeroes::<E>(self.count())?);
        let shared = size_of::<H>().min(START);
        bytes_mut(&mut head)[..shared].copy_from_slice(&before[..shared]);
        let into = bytes_mut(&mut elements);
        into.copy_from_slice(&after[..into.len()]);
        Ok((head[0], elements))
    }

    fn count(&self) -> usize {
        self.words.len().saturating_sub(Self::WORDS[0]) / Self::WORDS[1]
    }
}

fn words(from: &[u8]) -> Result<Vec<Word>> {
    let mut words = zeroes::<Word>(from.len().div_ceil(4))?;
    bytes_mut(&mut words)[..from.len()].copy_from_slice(from);
    Ok(words)
}
