//! What each channel of a Shadertoy shader in files is bound to.

use std::path::{Path, PathBuf};

use super::input::{NOT_PLAYED, silence};
use super::pass::{CHANNELS, slot_name};
use super::wiring::{Reads, Wiring, at_line};
use crate::effect::load::dialect::job::{Job, Stages};
use crate::effect::load::media;
use crate::effect::load::messages::warning;
use crate::effect::model::definition::{Binding, Definition, Dimension, Fallback, Image, Slot};
use crate::effect::model::parameter::Caveat;
use crate::gl::{Sampling, Wrap};
use crate::source::{Diagnostic, Expanded, Location, Node};
use crate::{Error, ErrorKind, Result};

const SOUNDS: [&str; 6] = ["mp3", "ogg", "oga", "wav", "flac", "m4a"];
const VIDEOS: [&str; 10] = [
    "mp4", "m4v", "mov", "mkv", "webm", "avi", "ogv", "mpg", "mpeg", "ts",
];

/// One pass's file. The one that the user opened comes first in every list of them.
pub(super) struct PassFile {
    /// The stem of its file's name, numbered if another has the same.
    pub name: String,
    pub path: Option<PathBuf>,
    pub real_path: Option<PathBuf>,
    pub shader: Expanded,
    pub wires: [Wiring; 4],
    /// The channels that it uses and that no line speaks of.
    pub is_open: [bool; 4],
    /// For each channel, the index of the file whose picture a line gives it.
    pub reads: [Option<usize>; 4],
}

pub(super) struct Channels<'a> {
    pub job: &'a Job<'a>,
    pub codes: &'a [PassFile],
    /// For each target, the index of the file that draws it.
    pub buffers: &'a [usize],
    /// Whether there is a Cube A, which a channel might read too.
    pub has_cube_tab: bool,
}

impl Channels<'_> {
    /// Completes the binding of a channel of `codes[index]`, with a slot if it needs one.
    pub fn bind(
        &self,
        binding: &mut Binding,
        index: usize,
        channel: usize,
        program: &Stages,
        definition: &mut Definition,
    ) -> Result<()> {
        let (code, uniforms) = (&self.codes[index], program[0].1.uniforms());
        let declared = uniforms.iter().find(|one| one.name() == CHANNELS[channel]);
        let Some(dimension) = declared.and_then(|one| Dimension::of_sampler(one.type_name()?))
        else {
            return Ok(());
        };
        let wire = &code.wires[channel];
        let name = slot_name(&definition.slots, &code.name, CHANNELS[channel]);
        let mut slot = Slot {
            positional: false,
            ..Slot::new(name, dimension)
        };
        (binding.sampling, binding.mipmaps) = wire.sampling(Wrap::Repeat);
        match (&wire.reads, code.reads[channel]) {
            (_, Some(read)) => {
                (binding.sampling, binding.mipmaps) = wire.sampling(Wrap::Clamp);
                let target = self.buffers.iter().position(|&buffer| buffer == read);
                binding.image = target.map_or(Image::Blank, Image::Target);
                return Ok(());
            }
            (Some((Reads::Keyboard | Reads::Itself, _)), _) => {
                (binding.sampling, binding.mipmaps) = (Sampling::NEAREST, false);
                binding.image = Image::Keyboard;
                return Ok(());
            }
            (Some((Reads::Input, _)), _) => slot.positional = true,
            (Some((Reads::Web(address), _)), _) => {
                slot.fallback = Fallback::Missing(format!("{address}, which is never fetched"))
            }
            (Some((Reads::File(path), line)), _) => {
                (self.open(&mut slot, path, wire)).map_err(|error| at_line(line, error))?
            }
            (None, _) => {
                // This is what the site picks for a picture.
                (binding.sampling, binding.mipmaps) =
                    (Sampling::MIPMAPPED.wrap(Wrap::Repeat), true);
                if self.buffers.is_empty() {
                    return Ok(());
                }
                self.leave_open(&mut slot, index, channel);
            }
        }
        binding.image = Image::Slot(definition.slots.len());
        definition.slots.push(slot);
        Ok(())
    }

    fn open(&self, slot: &mut Slot, path: &Path, wire: &Wiring) -> Result<()> {
        let allowed = self.job.allowed(wire.named_in.as_deref());
        let extension = path.extension().unwrap_or_default();
        let is = |kinds: &[&str]| kinds.iter().any(|one| extension.eq_ignore_ascii_case(one));
        let shown = path.display().to_string();
        slot.doc = format!("From {shown}.");
        if is(&SOUNDS) {
            silence(slot, &shown)?;
        } else if is(&VIDEOS) {
            allowed.require(path)?;
            slot.fallback = Fallback::Missing(format!("the video {shown}, {NOT_PLAYED}"));
            slot.video = Some(path.into());
        } else {
            slot.fallback = media::fallback(path, slot.dimension, allowed)?;
        }
        Ok(())
    }

    /// Gives a channel that no line speaks of the only buffer that it can be, or else an error.
    fn leave_open(&self, slot: &mut Slot, index: usize, channel: usize) {
        let is_elsewhere = |is_it: &dyn Fn(&PassFile, usize) -> bool| {
            let mut others = (0..4).filter(|&other| other != channel);
            others.any(|other| self.codes.iter().any(|code| is_it(code, other)))
        };
        let can_be_buffer = self.buffers.len() == 1
            && !self.has_cube_tab
            && slot.dimension == Dimension::D2
            && !is_elsewhere(&|code, other| code.reads[other].is_some());
        let code = &self.codes[index];
        if can_be_buffer
            && self.buffers == [index]
            && !is_elsewhere(&|code, other| code.is_open[other])
        {
            let message = format!(
                "in {}, `{}` reads that buffer's frame before",
                code.name, CHANNELS[channel]
            );
            let help = format!(
                "`#{0} \"self\"` at its top says so. If it is a picture, write `#{0} \"file://picture.png\"`",
                CHANNELS[channel]
            );
            slot.caveat = Some(Caveat::Warning(warning(message).with_help(help)));
        }
        slot.doc = format!("In {}: a picture, or the name of a buffer.", code.name);
        slot.fallback = Fallback::Open {
            channel,
            only_buffer: can_be_buffer.then_some(0),
            refusal: self.refusal(&slot.name, index, channel),
        };
    }

    fn refusal(&self, parameter: &str, index: usize, channel: usize) -> Error {
        let (code, channel) = (&self.codes[index], CHANNELS[channel]);
        let file = code.shader.name();
        let mut error = Diagnostic::error(format!("nothing says what `{channel}` reads in {file}"));
        if let Some(place) = first_use(code, channel) {
            error = error.at(place);
        }
        let folder = code.path.as_deref().and_then(Path::parent);
        let paths = (self.buffers.iter()).filter_map(|&buffer| self.codes[buffer].path.as_deref());
        let names = paths.map(|path| {
            path.strip_prefix(folder.unwrap_or(Path::new("")))
                .unwrap_or(path)
        });
        let lines = names
            .chain([Path::new("picture.png")])
            .map(|name| format!("\n#{channel} \"file://{}\"", name.display()));
        let help = format!(
            "add one of these lines at the top of that file:{}\nor give a buffer's file or a picture \
             with `--set {parameter}=FILE`",
            lines.collect::<String>()
        );
        let summary = format!("{file} does not say what its channels read");
        error
            .with_help(help)
            .into_error(ErrorKind::Missing, summary)
    }
}

fn first_use(code: &PassFile, channel: &str) -> Option<Location> {
    let shader = &code.shader;
    let is_it = |node: &Node| node.is_free() || node.is_global();
    Some(shader.place_of(shader.tree().named(channel).filter(is_it).last()?))
}
