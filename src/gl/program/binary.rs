//! Program binaries: a cache of the driver's own, which only that driver can read.
//!
//! Ours is a checksum of 8 bytes, the separable flag, the driver's format number and the numbers of
//! shaders and of captured outputs. Then come the stage, the name and the text of each shader, which tell
//! what reflection does not, the outputs' names, and the driver's bytes. The checksum also covers the
//! driver's name and `REVISION`, so no driver is handed another's bytes, or damaged ones.

use std::hash::{DefaultHasher, Hash, Hasher};

use glow::HasContext;

use super::Program;
use super::link::LinkInfo;
use crate::error::bail;
use crate::gl::Context;
use crate::gl::data::zeroes;
use crate::gl::object::{Class, Object};
use crate::gl::shader::STAGES;
use crate::source::Source;
use crate::{Error, ErrorKind, Result};

const REVISION: &str = "glowline program 3";

/// Another release of Rust may hash differently, which only makes a binary stale.
fn checksum(context: &Context, body: &[u8]) -> [u8; 8] {
    let names = [
        REVISION,
        context.vendor(),
        context.renderer(),
        context.driver_version(),
    ];
    let mut hasher = DefaultHasher::new();
    (names, body).hash(&mut hasher);
    hasher.finish().to_le_bytes()
}

impl Program {
    /// The linked program as bytes, to cache on disk. They hold its source text too.
    ///
    /// # Errors
    ///
    /// [`Unsupported`](crate::ErrorKind::Unsupported) on a driver that has no binaries, such as Apple's.
    #[doc(alias = "glGetProgramBinary")]
    pub fn to_binary(&self) -> Result<Vec<u8>> {
        let (program, context) = (&*self.0, &self.0.object.context);
        let (gl, name) = (context.enter()?, program.object.name.get());
        let length = gl.program_parameter(name, glow::PROGRAM_BINARY_LENGTH);
        if length <= 0 {
            bail!(
                Unsupported,
                "this driver gives no program binaries; link from source each time"
            );
        }
        let (mut data, mut written, mut format) = (zeroes::<u8>(length as usize)?, 0, 0);
        // SAFETY: the buffer has the length that is passed.
        unsafe {
            (gl.0.extra.GetProgramBinary)(
                name,
                length,
                &mut written,
                &mut format,
                data.as_mut_ptr(),
            )
        };
        data.truncate(written as usize);
        let mut body = vec![program.separable.into()];
        body.extend(format.to_le_bytes());
        body.extend((program.sources.len() as u32).to_le_bytes());
        body.extend((program.captured.len() as u32).to_le_bytes());
        for (stage, glsl) in &program.sources {
            body.push(*stage as u8);
            put_text(&mut body, glsl.name());
            put_text(&mut body, glsl.text());
        }
        for output in &program.captured {
            put_text(&mut body, output);
        }
        body.extend(data);
        Ok([&checksum(context, &body)[..], &body].concat())
    }

    /// A program from the bytes of [`Program::to_binary`], its uniforms as just after linking.
    /// A binary is machine code, so load only those that you saved.
    ///
    /// # Errors
    ///
    /// [`StaleBinary`](crate::ErrorKind::StaleBinary) if the bytes are damaged, or from another driver or version
    /// of it. Link from source then.
    #[doc(alias = "glProgramBinary")]
    pub fn from_binary(context: &Context, binary: &[u8]) -> Result<Program> {
        let stale = || {
            let message =
                "the program binary is damaged or from another driver; link from source again";
            Error::new(ErrorKind::StaleBinary, message)
        };
        let (info, binary) = parse(context, binary).ok_or_else(stale)?;
        let object = Object::new(context, Class::Program)?;
        let (gl, name) = (context.enter()?, object.name.get());
        // SAFETY: the list has room for the count just asked, and the driver made these bytes.
        unsafe {
            let count = gl.get_parameter_i32(glow::NUM_PROGRAM_BINARY_FORMATS);
            let mut formats = vec![0; count.max(1) as usize];
            gl.get_parameter_i32_slice(glow::PROGRAM_BINARY_FORMATS, &mut formats);
            if count > 0 && formats.contains(&(binary.format as i32)) {
                (gl.0.extra.ProgramParameteri)(
                    name,
                    glow::PROGRAM_SEPARABLE,
                    info.separable.into(),
                );
                gl.program_binary(glow::NativeProgram(object.name), &binary);
            }
        }
        if gl.program_parameter(name, glow::LINK_STATUS) == 0 {
            return Err(stale());
        }
        Program::finish(object, info)
    }
}

fn parse(context: &Context, binary: &[u8]) -> Option<(LinkInfo, glow::ProgramBinary)> {
    let (sum, body) = binary.split_first_chunk()?;
    if *sum != checksum(context, body) || body.len() > i32::MAX as usize {
        return None;
    }
    let mut rest = body;
    let separable = *rest.split_off_first()? != 0;
    let (format, count) = (take_number(&mut rest)?, take_number(&mut rest)?);
    let outputs = take_number(&mut rest)?;
    let sources = (0..count).map(|_| {
        let (stage, ..) = *STAGES.get(usize::from(*rest.split_off_first()?))?;
        let source = Source::new(take_text(&mut rest)?, take_text(&mut rest)?);
        Some((stage, source.expand().ok()?))
    });
    let info = LinkInfo {
        separable,
        sources: sources.collect::<Option<_>>()?,
        captured: (0..outputs)
            .map(|_| take_text(&mut rest))
            .collect::<Option<_>>()?,
        warnings: Vec::new(),
    };
    let buffer = rest.to_vec();
    Some((info, glow::ProgramBinary { format, buffer }))
}

fn put_text(bytes: &mut Vec<u8>, text: &str) {
    bytes.extend((text.len() as u32).to_le_bytes());
    bytes.extend(text.as_bytes());
}

fn take_number(bytes: &mut &[u8]) -> Option<u32> {
    Some(u32::from_le_bytes(*bytes.split_off(..4)?.first_chunk()?))
}

fn take_text(bytes: &mut &[u8]) -> Option<String> {
    let length = take_number(bytes)? as usize;
    String::from_utf8(bytes.split_off(..length)?.to_vec()).ok()
}
