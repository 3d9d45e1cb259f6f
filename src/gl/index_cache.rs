//! What the CPU knows of the indices and commands in a buffer, so that checking a draw reads them
//! back only after the GPU has written them.

use std::cell::{Cell, Ref, RefCell};
use std::ops::Range;

use super::buffer::Memory;
use super::context::no_memory;
use crate::Result;

/// The indices that one [`Extent`] of a copy stands for.
const RUN: usize = 256;

/// Bounds on some indices. The one whose bits are all set is kept apart, as it may mean a restart.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Extent {
    lowest: u32,
    /// One more than the largest index.
    end: u32,
    all_ones: Option<u32>,
}

impl Extent {
    const NONE: Extent = Extent {
        lowest: u32::MAX,
        end: 0,
        all_ones: None,
    };

    fn of(data: &[u8], size: usize) -> Extent {
        fn scan<const N: usize>(data: &[u8], read: impl Fn([u8; N]) -> u32) -> Extent {
            let all_ones = read([255; N]);
            let (mut lowest, mut end, mut largest) = (u32::MAX, 0, 0);
            for index in data.as_chunks().0.iter().map(|&index| read(index)) {
                (lowest, largest) = (lowest.min(index), largest.max(index));
                end = end.max(index.wrapping_add(1) & all_ones);
            }
            Extent {
                lowest,
                end,
                all_ones: (largest == all_ones).then_some(all_ones),
            }
        }
        match size {
            1 => scan(data, |[index]| index.into()),
            2 => scan(data, |index| u16::from_ne_bytes(index).into()),
            4 => scan(data, u32::from_ne_bytes),
            _ => Extent::NONE,
        }
    }

    fn join(self, other: Extent) -> Extent {
        Extent {
            lowest: self.lowest.min(other.lowest),
            end: self.end.max(other.end),
            all_ones: self.all_ones.or(other.all_ones),
        }
    }

    /// An index that is not among those `allowed`.
    #[inline]
    fn outside(self, allowed: &Range<i64>, restart: bool) -> Option<u32> {
        let largest = self.all_ones.filter(|_| !restart);
        let largest = largest.or(self.end.checked_sub(1))?;
        let is_outside = |index: &u32| !allowed.contains(&i64::from(*index));
        [largest, self.lowest].into_iter().find(is_outside)
    }
}

#[derive(Debug, Default)]
pub(crate) struct IndexCache {
    /// The bounds on all its indices, once the buffer has served as indices. They may be too wide.
    extent: Cell<Option<Extent>>,
    /// A copy of the buffer, which is kept for commands, and for indices of which only some can be drawn.
    contents: RefCell<Contents>,
    is_copied: Cell<bool>,
    /// Once the GL name is out, raw calls may write to the buffer. This is the epoch of the state
    /// cache for which the rest holds.
    epoch: Cell<Option<u64>>,
}

#[derive(Debug, Default)]
struct Contents {
    bytes: Vec<u8>,
    runs: Vec<Extent>,
}

impl Contents {
    fn resize(&mut self, length: usize) -> Result<()> {
        let more = length.saturating_sub(self.bytes.len());
        (self.bytes.try_reserve(more)).map_err(|_| no_memory("a copy of the buffer"))?;
        self.bytes.resize(length, 0);
        Ok(())
    }

    /// Works out the bounds again for the runs that these bytes lie in.
    fn measure(&mut self, changed: Range<usize>, size: usize) {
        let (step, length) = (RUN * size, self.bytes.len());
        self.runs.resize(length.div_ceil(step), Extent::NONE);
        for run in changed.start / step..changed.end.div_ceil(step) {
            self.runs[run] =
                Extent::of(&self.bytes[run * step..length.min((run + 1) * step)], size);
        }
    }

    fn extent(&self, Range { start, end }: Range<usize>, size: usize) -> Extent {
        let scan = |from: usize, to: usize| Extent::of(&self.bytes[from * size..to * size], size);
        let whole = start.div_ceil(RUN)..end / RUN;
        if whole.is_empty() {
            return scan(start, end);
        }
        let ends = scan(start, whole.start * RUN).join(scan(whole.end * RUN, end));
        self.runs[whole].iter().copied().fold(ends, Extent::join)
    }
}

impl Memory {
    /// Forgets what is cached. Call it when the GPU may write to the buffer.
    #[inline]
    pub fn written_by_gpu(&self) {
        self.index_cache.extent.set(None);
        self.index_cache.is_copied.set(false);
    }

    /// Updates the cache after the CPU has written `data` at this offset.
    pub(super) fn written_by_cpu(&self, offset: usize, data: &[u8]) {
        let (index_cache, size) = (&self.index_cache, self.element_size);
        if let Some(old) = index_cache.extent.get() {
            let is_all = data.len() == self.size();
            let kept = if is_all { Extent::NONE } else { old };
            index_cache
                .extent
                .set(Some(kept.join(Extent::of(data, size))));
        }
        let mut contents = index_cache.contents.borrow_mut();
        if index_cache.is_copied.take() && contents.resize(self.size()).is_ok() {
            contents.bytes[offset..][..data.len()].copy_from_slice(data);
            contents.measure(offset..offset + data.len(), size);
            index_cache.is_copied.set(true);
        }
    }

    /// Notes that the GL name has been handed out, so that raw calls may write to the buffer.
    pub(super) fn expose(&self) {
        self.index_cache
            .epoch
            .set(self.index_cache.epoch.get().or(Some(0)));
    }

    #[inline]
    fn forget_if_exposed(&self) {
        if let Some(epoch) = self.index_cache.epoch.get() {
            let now = self.object.context.epoch();
            if now != epoch {
                self.written_by_gpu();
                self.index_cache.epoch.set(Some(now));
            }
        }
    }

    fn contents(&self) -> Result<Ref<'_, Contents>> {
        if !self.index_cache.is_copied.get() {
            let mut contents = self.index_cache.contents.borrow_mut();
            contents.resize(self.size())?;
            self.read(0, &mut contents.bytes)?;
            contents.measure(0..self.size(), self.element_size);
            self.index_cache.is_copied.set(true);
        }
        Ok(self.index_cache.contents.borrow())
    }

    /// All the bytes, as the next draw will find them.
    pub fn bytes(&self) -> Result<Ref<'_, [u8]>> {
        self.forget_if_exposed();
        Ok(Ref::map(self.contents()?, |all| &all.bytes[..]))
    }

    /// An index among the `taken` elements, which must exist, that is not `allowed`.
    #[inline]
    pub fn stray_index(
        &self,
        taken: Range<usize>,
        allowed: Range<i64>,
        restart: bool,
    ) -> Result<Option<u32>> {
        self.forget_if_exposed();
        let extent = match self.index_cache.extent.get() {
            Some(extent) => extent,
            None => self.read_extent()?,
        };
        if taken.is_empty() || extent.outside(&allowed, restart).is_none() {
            return Ok(None);
        }
        let exact = self.contents()?.extent(taken, self.element_size);
        Ok(exact.outside(&allowed, restart))
    }

    #[cold]
    fn read_extent(&self) -> Result<Extent> {
        let (mut chunk, mut extent) = ([0; 16384], Extent::NONE);
        for offset in (0..self.size()).step_by(chunk.len()) {
            let chunk = &mut chunk[..(self.size() - offset).min(16384)];
            self.read(offset, chunk)?;
            extent = extent.join(Extent::of(chunk, self.element_size));
        }
        self.index_cache.extent.set(Some(extent));
        Ok(extent)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_runs_of_a_copy_bound_any_range_exactly() {
        let indices: Vec<u16> = (0..1000_u32)
            .map(|i| {
                if i % 333 == 7 {
                    65535
                } else {
                    (i * 7919 % 60013) as u16
                }
            })
            .collect();
        let mut contents = Contents {
            bytes: crate::gl::data::bytes(&indices).to_vec(),
            runs: Vec::new(),
        };
        contents.measure(0..2000, 2);
        for start in [0, 1, 7, 255, 256, 257, 700] {
            for end in (start + 1..=1000).step_by(3).chain([768, 1000]) {
                let (taken, extent) = (&indices[start..end], contents.extent(start..end, 2));
                let all = || taken.iter().map(|&index| u32::from(index));
                assert_eq!(extent.outside(&(0..0), false), all().max());
                assert_eq!(
                    extent.outside(&(0..0), true),
                    all().filter(|&i| i != 65535).max()
                );
                assert_eq!(Some(extent.lowest), all().min());
            }
        }
    }
}
