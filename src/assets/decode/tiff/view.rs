//! A TIFF file with a patched directory, for the decoder to read.
//!
//! The tiff crate decompresses every common kind, but gives all samples as they are stored only for
//! grey. So it is shown the file with a few entries of the first directory changed.

use std::io::{self, Cursor, Read, Seek, SeekFrom};

use tiff::tags::Tag;

/// A number that no tag has.
const NO_TAG: u16 = 65_535;

#[derive(Clone)]
pub(super) struct PatchedFile<'a> {
    file: Cursor<&'a [u8]>,
    is_big_endian: bool,
    /// The bytes of a count or an offset: 4, or 8 in BigTIFF.
    word: usize,
    /// Where the directory's entries start, and what is shown in their place.
    start: usize,
    entries: Vec<u8>,
    /// Whether the bits of each byte are shown in reverse, as data of `FillOrder` 2 needs.
    pub is_reversed: bool,
}

impl<'a> PatchedFile<'a> {
    /// `None` if the first directory is not in the file.
    pub fn new(bytes: &'a [u8]) -> Option<Self> {
        let word = if bytes.get(2..4)?.contains(&43) { 8 } else { 4 };
        let mut view = Self {
            file: Cursor::new(bytes),
            is_big_endian: bytes[0] == b'M',
            word,
            start: 0,
            entries: Vec::new(),
            is_reversed: false,
        };
        let directory = usize::try_from(view.read_number(bytes.get(word..2 * word)?)).ok()?;
        let (count, rest) =
            bytes
                .get(directory..)?
                .split_at_checked(if word == 8 { 8 } else { 2 })?;
        let count = usize::try_from(view.read_number(count)).ok()?;
        view.entries = rest
            .get(..count.checked_mul(view.entry_length())?)?
            .to_vec();
        view.start = bytes.len() - rest.len();
        Some(view)
    }

    pub fn has(&self, tag: Tag) -> bool {
        self.offsets(tag).next().is_some()
    }

    /// The value of a tag that is one whole number.
    pub fn number(&self, tag: Tag) -> Option<u32> {
        let entry = &self.entries[self.offsets(tag).last()?..];
        let length = match self.read_number(&entry[2..4]) {
            1 => 1,
            3 | 8 => 2,
            4 | 9 => 4,
            16 if self.word == 8 => 8,
            _ => return None,
        };
        let number = self.read_number(&entry[4 + self.word..][..length]);
        Some(u32::try_from(number).unwrap_or(u32::MAX))
    }

    /// Gives a tag one value, if the file has that tag.
    pub fn set(&mut self, tag: Tag, value: u32) {
        let word = self.word;
        // The type is LONG, or SHORT where that will do.
        let (kind, length) = if value > 65_535 { (4, 4) } else { (3, 2) };
        for offset in self.offsets(tag).collect::<Vec<_>>() {
            self.write_number(offset + 2, 2, kind);
            self.write_number(offset + 4, word, 1);
            self.write_number(offset + 4 + word, length, value.into());
        }
    }

    /// Gives a tag's values to another tag, or to none.
    pub fn rename(&mut self, tag: Tag, to: Option<Tag>) {
        for offset in self.offsets(tag).collect::<Vec<_>>() {
            self.write_number(offset, 2, to.map_or(NO_TAG, |to| to.to_u16()).into());
        }
    }

    fn entry_length(&self) -> usize {
        4 + 2 * self.word
    }

    fn offsets(&self, tag: Tag) -> impl Iterator<Item = usize> {
        let all = (0..self.entries.len()).step_by(self.entry_length());
        all.filter(move |&at| {
            self.read_number(&self.entries[at..at + 2]) == u64::from(tag.to_u16())
        })
    }

    fn read_number(&self, bytes: &[u8]) -> u64 {
        let append = |number: u64, byte: &u8| number << 8 | u64::from(*byte);
        match self.is_big_endian {
            true => bytes.iter().fold(0, append),
            false => bytes.iter().rev().fold(0, append),
        }
    }

    fn write_number(&mut self, offset: usize, length: usize, number: u64) {
        let bytes = &mut self.entries[offset..offset + length];
        bytes.copy_from_slice(&number.to_le_bytes()[..length]);
        if self.is_big_endian {
            bytes.reverse();
        }
    }
}

impl Read for PatchedFile<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let at = self.file.position() as usize;
        let length = self.file.read(buffer)?;
        let (from, to) = (
            at.max(self.start),
            (at + length).min(self.start + self.entries.len()),
        );
        if from < to {
            buffer[from - at..to - at]
                .copy_from_slice(&self.entries[from - self.start..to - self.start]);
        }
        if self.is_reversed {
            buffer[..length]
                .iter_mut()
                .for_each(|byte| *byte = byte.reverse_bits());
        }
        Ok(length)
    }
}

impl Seek for PatchedFile<'_> {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.file.seek(to)
    }
}
