//! What a program's stages hand to the fixed-function ones. GL leaves undefined whatever those take
//! and no shader writes, so a draw switches it off.

use super::{Variable, of_stage};
use crate::gl::Scalar;
use crate::source::{Expanded, Stage};

/// The outputs that are told apart. Drivers have 8.
const OUTPUTS: u32 = 16;

#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) struct Writes {
    /// Four bits for each output of the fragment stage: its channels.
    channels: u64,
    /// A bit for each output that is known to be of floats, of `int`s, and of `uint`s.
    kinds: [u16; 3],
    clip_distances: u8,
    /// How many clip distances a draw must switch on, as the shaders are known to write them.
    pub least_clip_distances: u8,
    pub point_size: bool,
    /// Whether the shaders may pick a viewport.
    pub viewport: bool,
}

const KINDS: [Scalar; 3] = [Scalar::Float, Scalar::Int, Scalar::Uint];

impl Writes {
    /// `is_listed` says whether `outputs` are sure to be all that the fragment stage declares.
    pub(super) fn of(
        sources: &[(Stage, Expanded)],
        outputs: &[Variable],
        is_listed: bool,
    ) -> Writes {
        let fragments = || of_stage(sources, Stage::Fragment);
        let fragment_uses = |name: &str| fragments().any(|glsl| glsl.tree().may_use(name));
        let mut writes = Writes::default();
        let is_split = fragments().any(|glsl| glsl.tree().may_have_layout("component"));
        for output in outputs {
            let (glsl, first) = (output.glsl_type(), output.location());
            let channels = if is_split { 15 } else { (1 << glsl.rows()) - 1 };
            for at in first..OUTPUTS.min(first + output.len() as u32) {
                writes.channels |= channels << (4 * at);
                for (bits, kind) in writes.kinds.iter_mut().zip(KINDS) {
                    *bits |= u16::from(glsl.scalar() == Some(kind)) << at;
                }
            }
        }
        // A shader that declares outputs may not write the built-in ones.
        if outputs.is_empty() && (fragment_uses("gl_FragColor") || fragment_uses("gl_FragData")) {
            writes.channels = u64::MAX;
            let is_one_color = fragment_uses("gl_FragColor");
            writes.kinds[0] = if is_one_color { u16::MAX } else { 1 };
        } else if !is_listed {
            writes.channels = u64::MAX;
        }
        let stages = sources.iter().map(|source| source.0);
        let last = stages.filter(|&stage| stage < Stage::Fragment).max();
        for glsl in last.into_iter().flat_map(|last| of_stage(sources, last)) {
            let tree = glsl.tree();
            writes.point_size |= tree.may_use("gl_PointSize");
            writes.viewport |= tree.may_use("gl_ViewportIndex") || tree.may_use("gl_ViewportMask");
            let clips = tree.clip_distances();
            writes.clip_distances |= clips;
            let least = match clips {
                // The indices are not known, and a macro may hide that there are none.
                u8::MAX => tree.may_use("gl_ClipDistance").into(),
                known => 8 - known.leading_zeros() as u8,
            };
            writes.least_clip_distances = writes.least_clip_distances.max(least);
        }
        writes
    }

    /// With the colours of the fragment stage's program.
    pub fn with_colors(self, fragment: Writes) -> Writes {
        Writes {
            channels: fragment.channels,
            kinds: fragment.kinds,
            ..self
        }
    }

    pub fn channels(self, output: u32) -> [bool; 4] {
        [0, 1, 2, 3]
            .map(|channel| output >= OUTPUTS || self.channels >> (4 * output + channel) & 1 != 0)
    }

    /// What an output is made of, if that is known.
    pub fn scalar(self, output: u32) -> Option<Scalar> {
        let is_it = |kind: &usize| output < OUTPUTS && self.kinds[*kind] >> output & 1 != 0;
        (0..3).find(is_it).map(|kind| KINDS[kind])
    }

    pub fn clip_distance(self, index: u32) -> bool {
        self.clip_distances >> index.min(7) & 1 != 0
    }
}
