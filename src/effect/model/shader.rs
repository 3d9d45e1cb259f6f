//! A definition once it is linked: what each pass really reads, and what its text tells.

use std::cell::Cell;
use std::path::Path;

use super::definition::{Binding, Dimension, Feed, Image, Target, Traits};
use super::graph::PictureSlot;
use super::id::ShaderId;
use super::inline::Inline;
use crate::Error;
use crate::files::is_shader;
use crate::gl::GlslType;

/// The leaf of a graph. It holds no GL object.
pub(crate) struct Shader {
    pub id: ShaderId,
    pub name: String,
    /// The passes run in order. Only the last may draw to the output.
    pub passes: Vec<ShaderPass>,
    pub targets: Vec<Target>,
    pub slots: Vec<SlotUse>,
    /// The slot that `render`'s picture goes to.
    pub input: Option<usize>,
    /// The parameter `Sigma`, if a pass reads [`Image::Blurred`].
    pub sigma: Option<usize>,
    pub traits: Traits,
    /// Why it may no longer be merged, if that has come up since it was loaded.
    pub kept_apart: Cell<Option<&'static str>>,
}

pub(crate) struct SlotUse {
    pub name: String,
    pub dimension: Dimension,
    /// The error for reading the slot while it is empty. With none, the slot shows the test card.
    pub refusal: Option<Error>,
    /// The target that it shows until it is set.
    pub target: Option<usize>,
    /// The number of a channel that is [open](super::definition::Fallback::Open), and that a pass reads.
    pub open_channel: Option<usize>,
}

pub(crate) struct ShaderPass {
    /// An index into [`Shader::targets`]. `None` is the output.
    pub target: Option<usize>,
    pub on_mesh: bool,
    pub bounds: [[f32; 3]; 2],
    /// Whether it writes every pixel.
    pub covers: bool,
    /// Whether its result depends on where its target lies in a framebuffer.
    pub depends_on_position: bool,
    pub uniforms: Vec<FedUniform>,
    /// The uniforms that the driver has optimised out. A probe brings them back.
    pub dropped: Vec<FedUniform>,
    /// What each of its active samplers reads.
    pub samplers: Vec<Binding>,
    /// Its text in the form for merging, or the reason why it cannot be merged.
    pub inline: Result<Inline, &'static str>,
}

/// An active uniform, and where its numbers come from.
pub(crate) struct FedUniform {
    pub name: String,
    pub count: usize,
    pub glsl_type: GlslType,
    pub feed: Feed,
}

impl Shader {
    pub fn has_feedback(&self) -> bool {
        self.targets.iter().any(|target| target.is_feedback)
    }

    /// The target that a slot shows now, if it shows one.
    pub fn target_in(&self, slot: usize, pictures: &[PictureSlot]) -> Option<usize> {
        let (own, picture) = (&self.slots[slot], &pictures[slot]);
        let is_only_channel = |channel: usize| {
            let unset = (self.slots.iter().zip(pictures)).filter(|(_, one)| !one.is_set());
            let mut channels = unset.filter_map(|(other, _)| other.open_channel);
            channels.all(|other| other == channel)
        };
        let is_due = |_: &usize| !picture.is_set() && own.open_channel.is_none_or(is_only_channel);
        picture.buffer.or(own.target.filter(is_due))
    }

    /// The target that an open channel is set to by its name, or by its file's.
    pub fn buffer_for(&self, slot: &str, name: &str) -> Option<usize> {
        let slot = self.slots.iter().find(|one| one.name == slot)?;
        slot.open_channel?;
        let path = Path::new(name.strip_prefix("file://").unwrap_or(name));
        let stem = if is_shader(path) || path.extension() == Some("txt".as_ref()) {
            path.file_stem()?
        } else {
            path.as_os_str()
        };
        (self.targets.iter()).position(|own| stem.eq_ignore_ascii_case(&own.name))
    }

    /// The text of a pass in the form for merging, or the reason why it cannot be merged.
    pub fn inline(&self, pass: usize) -> Result<&Inline, &'static str> {
        self.kept_apart.get().map_or(Ok(()), Err)?;
        self.passes[pass].inline.as_ref().map_err(|why| *why)
    }

    /// Which of a pass's samplers reads the input.
    pub fn input_sampler(&self, pass: usize) -> Option<usize> {
        let input = Image::Slot(self.input?);
        let samplers = &self.passes[pass].samplers;
        samplers.iter().position(|sampler| sampler.image == input)
    }
}

impl PartialEq for Shader {
    fn eq(&self, other: &Self) -> bool {
        self.id == other.id
    }
}

impl ShaderPass {
    /// The uniforms in the order of a step's numbers.
    pub fn fed(&self, has_dropped: bool) -> impl Iterator<Item = &FedUniform> {
        (self.dropped.iter().take_while(move |_| has_dropped)).chain(&self.uniforms)
    }

    /// Whether any of its uniforms is likely to change in every frame.
    pub fn follows_time(&self) -> bool {
        self.uniforms.iter().any(|one| follows_time(&one.feed))
    }
}

fn follows_time(feed: &Feed) -> bool {
    match feed {
        Feed::Time | Feed::FrameNumber | Feed::TimeInFrames | Feed::Date { .. } => true,
        Feed::Expression(formula) => formula
            .unknown_name(&|name| !matches!(name, "TIME" | "DAYTIME"))
            .is_some(),
        Feed::Unless(_, feed) => follows_time(feed),
        Feed::List(feeds) => feeds.iter().any(|(feed, _)| follows_time(feed)),
        _ => false,
    }
}
