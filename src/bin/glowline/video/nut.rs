//! As much of ffmpeg's NUT container as one stream of raw frames needs.
//!
//! Of the containers that go through a pipe, it is the one that keeps any time exactly.

use std::io::{self, BufRead, Read, Write};

const SIGNATURE: &[u8; 25] = b"nut/multimedia container\0";
const MAIN_HEADER: u64 = 0x4E4D_7A56_1F5F_04AD;
const STREAM_HEADER: u64 = 0x4E53_1140_5BF2_F9DB;
const INFO: u64 = 0x4E49_AB68_B596_BA78;
const SYNC_POINT: u64 = 0x4E4B_E4AD_EECA_4569;
/// The first byte of every packet, and of no frame.
const PACKET: u8 = b'N';

// These flags say what a frame's header holds.
const IS_KEY: u64 = 1;
const HAS_TIME: u64 = 8;
const HAS_STREAM: u64 = 16;
const HAS_SIZE: u64 = 32;
const HAS_CHECKSUM: u64 = 64;
const HAS_RESERVED: u64 = 128;
const HAS_ELISION: u64 = 1024;
const HAS_MATCH_TIME: u64 = 2048;
const HAS_FLAGS: u64 = 4096;

/// What the first byte of a frame stands for.
#[derive(Clone, Copy, Default)]
struct FrameCode {
    flags: u64,
    time_step: i64,
    size_factor: u64,
    size: u64,
    reserved: u64,
    elision: u64,
}

/// Reads what ffmpeg writes.
pub struct Reader<R> {
    input: R,
    codes: Vec<FrameCode>,
    /// A small frame may leave out its first bytes, and name one of these in their place.
    elisions: Vec<Vec<u8>>,
    seconds_per_tick: f64,
    /// How many low bits of a time may stand for all of it.
    short_time_bits: u64,
    tick: i64,
}

impl<R: BufRead> Reader<R> {
    pub fn new(input: R) -> Self {
        Self {
            input,
            codes: Vec::new(),
            elisions: vec![Vec::new()],
            seconds_per_tick: 0.0,
            short_time_bits: 0,
            tick: 0,
        }
    }

    /// Fills `frame`, which must have a frame's length, and returns its time, or `None` at the end.
    pub fn read(&mut self, frame: &mut [u8]) -> io::Result<Option<f64>> {
        if self.codes.is_empty() && !self.input.fill_buf()?.is_empty() {
            bytes::<{ SIGNATURE.len() }>(&mut self.input)?;
        }
        loop {
            match self.input.fill_buf()?.first() {
                None => return Ok(None),
                Some(&PACKET) => self.packet()?,
                Some(_) => return self.frame(frame).map(Some),
            }
        }
    }

    fn packet(&mut self) -> io::Result<()> {
        let kind = u64::from_be_bytes(bytes(&mut self.input)?);
        let length = unsigned(&mut self.input)?;
        if length > 4096 {
            bytes::<4>(&mut self.input)?;
        }
        let mut whole = Vec::new();
        (&mut self.input).take(length).read_to_end(&mut whole)?;
        let body = &mut &whole[..whole.len().saturating_sub(4)];
        match kind {
            MAIN_HEADER => self.main_header(body)?,
            STREAM_HEADER => {
                let [_stream, _class] = unsigneds(body)?;
                let _fourcc = text(body)?;
                [_, self.short_time_bits] = unsigneds(body)?.map(|number| number.min(32));
            }
            SYNC_POINT => self.tick = unsigned(body)? as i64,
            _ => {}
        }
        Ok(())
    }

    fn main_header(&mut self, body: &mut &[u8]) -> io::Result<()> {
        let [3, 1, _longest_gap, 1, above, below] = unsigneds(body)? else {
            return Err(unexpected("header"));
        };
        self.seconds_per_tick = above as f64 / below as f64;
        self.codes.clear();
        // The codes come in runs. Each run gives as many fields as differ from the run before.
        let mut fields = [0, 1, 0, 0, 0, 0, 0, 0];
        while self.codes.len() < 256 {
            let [flags, given] = unsigneds(body)?;
            fields[3..5].fill(0);
            for index in 0..given as usize {
                let value = unsigned(body)?;
                if let Some(field) = fields.get_mut(index) {
                    *field = value;
                }
            }
            let [step, size_factor, _, size, reserved, count, _, elision] = fields;
            let count = match given {
                6.. => count,
                _ => size_factor.saturating_sub(size),
            };
            for size in size..size.saturating_add(count.min(256)) {
                if self.codes.len() == usize::from(PACKET) {
                    self.codes.push(FrameCode::default());
                }
                self.codes.push(FrameCode {
                    flags,
                    time_step: signed(step),
                    size_factor,
                    size,
                    reserved,
                    elision,
                });
            }
        }
        self.elisions.truncate(1);
        for _ in 0..unsigned(body).unwrap_or(0) {
            self.elisions.push(text(body)?);
        }
        Ok(())
    }

    fn frame(&mut self, frame: &mut [u8]) -> io::Result<f64> {
        let input = &mut self.input;
        let [first] = bytes(input)?;
        let code = (self.codes.get(usize::from(first))).ok_or_else(|| unexpected("frame"))?;
        let mut flags = code.flags;
        if flags & HAS_FLAGS != 0 {
            flags ^= unsigned(input)?;
        }
        let mut field = |flag: u64| (flags & flag != 0).then(|| unsigned(input)).transpose();
        field(HAS_STREAM)?;
        let short = 1 << self.short_time_bits;
        self.tick = match field(HAS_TIME)?.map(|time| time as i64) {
            None => self.tick.wrapping_add(code.time_step),
            Some(time) if time >= short => time - short,
            Some(low_bits) => {
                let least = self.tick.wrapping_sub((short - 1) / 2);
                least.wrapping_add(low_bits.wrapping_sub(least) & (short - 1))
            }
        };
        let high = field(HAS_SIZE)?.unwrap_or(0);
        let size = (code.size).saturating_add(code.size_factor.saturating_mul(high));
        field(HAS_MATCH_TIME)?;
        let elision = field(HAS_ELISION)?.unwrap_or(code.elision);
        for _ in 0..field(HAS_RESERVED)?.unwrap_or(code.reserved) {
            unsigned(input)?;
        }
        if flags & HAS_CHECKSUM != 0 {
            bytes::<4>(input)?;
        }
        if size != frame.len() as u64 {
            return Err(unexpected("size of frame"));
        }
        let start = self.elisions.get(elision as usize).filter(|_| size <= 4096);
        (start.map_or(&[][..], Vec::as_slice).chain(input)).read_exact(frame)?;
        Ok(self.tick as f64 * self.seconds_per_tick)
    }
}

fn unexpected(what: &str) -> io::Error {
    io::Error::other(format!("it sent an unexpected {what}"))
}

fn bytes<const N: usize>(input: &mut impl Read) -> io::Result<[u8; N]> {
    let mut bytes = [0; N];
    input.read_exact(&mut bytes).map(|()| bytes)
}

/// Reads a number of seven bits a byte, the highest first. The top bit says that more bytes follow.
fn unsigned(input: &mut impl Read) -> io::Result<u64> {
    let mut number = 0;
    loop {
        let [byte] = bytes(input)?;
        number = number << 7 | u64::from(byte & 127);
        if byte < 128 {
            return Ok(number);
        }
    }
}

fn unsigneds<const N: usize>(input: &mut impl Read) -> io::Result<[u64; N]> {
    let mut numbers = [0; N];
    for number in &mut numbers {
        *number = unsigned(input)?;
    }
    Ok(numbers)
}

/// 0, 1, 2, 3, 4 stand for 0, 1, -1, 2, -2.
fn signed(coded: u64) -> i64 {
    coded.div_ceil(2) as i64 * if coded % 2 == 1 { 1 } else { -1 }
}

fn text(input: &mut impl Read) -> io::Result<Vec<u8>> {
    let (length, mut text) = (unsigned(input)?, Vec::new());
    input.take(length).read_to_end(&mut text).map(|_| text)
}

/// The start of a stream. `rate` is its usual frames a second, as a fraction.
pub fn header(fourcc: [u8; 4], size: [u32; 2], ticks_per_second: u64, rate: [u64; 2]) -> Vec<u8> {
    let every_frame = IS_KEY | HAS_TIME | HAS_SIZE | HAS_CHECKSUM;
    let main = Fields::default()
        .numbers(&[3, 1, 65_536, 1, 1, ticks_per_second])
        // One run of all 255 codes, and no elisions.
        .numbers(&[every_frame, 6, 0, 1, 0, 0, 0, 255, 0]);
    let stream = Fields::default()
        .numbers(&[0, 0])
        .text(&fourcc)
        // Time base 0, whole times, no reordering, and no data for the codec.
        .numbers(&[0, 0, ticks_per_second, 0, 0, 0])
        // Square pixels.
        .numbers(&[size[0].into(), size[1].into(), 1, 1, 0]);
    let info = Fields::default()
        // One entry on the first stream, whose value is text.
        .numbers(&[1, 0, 0, 0, 1])
        .text(b"r_frame_rate")
        .numbers(&[2])
        .text(format!("{}/{}", rate[0], rate[1]).as_bytes());
    [
        SIGNATURE.to_vec(),
        main.packet(MAIN_HEADER),
        stream.packet(STREAM_HEADER),
        info.packet(INFO),
    ]
    .concat()
}

pub fn write_frame(output: &mut impl Write, tick: u64, frame: &[u8]) -> io::Result<()> {
    let sync_point = Fields::default().numbers(&[tick, 0]).packet(SYNC_POINT);
    let header = Fields::default().numbers(&[0, tick + 1, frame.len() as u64]);
    output.write_all(&[sync_point, header.with_checksum()].concat())?;
    output.write_all(frame)
}

#[derive(Default)]
struct Fields(Vec<u8>);

impl Fields {
    fn numbers(mut self, numbers: &[u64]) -> Self {
        for number in numbers {
            for group in (0..=number.max(&1).ilog2() / 7).rev() {
                let more = if group > 0 { 128 } else { 0 };
                self.0.push((number >> (7 * group)) as u8 & 127 | more);
            }
        }
        self
    }

    fn text(self, text: &[u8]) -> Self {
        Self([&self.numbers(&[text.len() as u64]).0, text].concat())
    }

    fn with_checksum(mut self) -> Vec<u8> {
        let checksum = self.0.iter().fold(0_u32, |sum, &byte| {
            (0..8).fold(sum ^ u32::from(byte) << 24, |sum, _| {
                (sum << 1) ^ ((sum >> 31) * 0x04C1_1DB7)
            })
        });
        self.0.extend(checksum.to_be_bytes());
        self.0
    }

    fn packet(self, kind: u64) -> Vec<u8> {
        let start = Self(kind.to_be_bytes().to_vec());
        start.text(&self.with_checksum()).0
    }
}
