//! What a plan is: draws in order, each of one or more steps, from surfaces to a surface.
//!
//! Everything refers to everything else by its index, so a plan is a few flat lists.

use std::collections::HashMap;
use std::ops::Range;
use std::rc::Rc;

use super::planes::Coding;
use crate::effect::model::definition::Dimension;
use crate::effect::model::id::TextureId;
use crate::effect::model::inline::Inline;
use crate::effect::model::shader::{Shader, ShaderPass};
use crate::effect::moment::Keys;
use crate::gl::{Blend, Format, Rect, Sampling};

/// An index into [`Plan::surfaces`].
pub(crate) type SurfaceId = usize;
/// The target of `render`.
pub(crate) const OUTPUT: SurfaceId = 0;

#[derive(Default, PartialEq)]
pub(crate) struct Plan {
    pub draws: Vec<Draw>,
    pub steps: Vec<Step>,
    pub reads: Vec<Read>,
    pub surfaces: Vec<Surface>,
    pub shaders: Vec<ShaderUse>,
    /// Whether some value of the parameters would need [`FilterPass::Average`], or the blur's filters.
    pub may_average: bool,
    pub may_blur: bool,
    /// Whether the output lies away from its framebuffer's origin.
    pub is_off_origin: bool,
    /// Whether a picture is the very texture that the output is. It must then be read before the
    /// output is written, so no work may move.
    pub reads_its_output: bool,
}

/// What may change from frame to frame with no new plan.
#[derive(Default)]
pub(crate) struct Values {
    pub numbers: Vec<f64>,
    pub textures: HashMap<TextureId, TextureInfo>,
    /// The values of [`LETTERING`](crate::effect::model::definition::LETTERING).
    pub letterings: Vec<[f64; 11]>,
    pub keys: [Keys; 3],
    /// Whether this is the frame before, drawn again.
    pub is_paused: bool,
    /// Whether a pass's numbers start with those of its [`dropped`](ShaderPass::dropped) uniforms.
    pub has_dropped: bool,
}

/// What the planner knows of a texture that the effect was given.
#[derive(Clone, Copy)]
pub(crate) struct TextureInfo {
    pub size: [u32; 3],
    pub format: Format,
    /// The hash of its planes' revisions stays equal for as long as the texels do. It is `None` if they can change unnoticed.
    pub revision: Option<u64>,
    /// Whether its alpha is known to be 1 everywhere.
    pub is_opaque: bool,
    /// Whether the frame is drawn to this very texture.
    pub is_output: bool,
    /// How the user wants it read, if they have said.
    pub sampling: Option<Sampling>,
    /// What its planes hold, if it is a video frame.
    pub coding: Option<Coding>,
}

#[derive(Clone, PartialEq)]
pub(crate) struct ShaderUse {
    pub shader: Rc<Shader>,
    /// The surfaces of its targets.
    pub targets: Range<SurfaceId>,
    /// This follows [`Shader::kept_apart`], so that a change there makes a new plan.
    pub is_kept_apart: bool,
}

/// One draw call, or one clear.
#[derive(Clone, Default, PartialEq)]
pub(crate) struct Draw {
    /// Indices into [`Plan::steps`]. Each step but the first works on the colour of the one before.
    pub steps: Range<usize>,
    pub target: SurfaceId,
    /// Where its picture's corner lies on the target, and that picture's size. It may hang over.
    pub origin: [i64; 2],
    pub size: [u32; 2],
    /// With no blend, the draw replaces what the target holds.
    pub blend: Option<Blend>,
    /// The premultiplied colour that it lays its panel on, as indices into [`Values::numbers`]. If
    /// there are none, it is clear.
    pub background: Range<usize>,
    /// Whether it lays on the lowest panel of a scene, and whether it lays one on that nothing shows through.
    pub is_lowest: bool,
    pub is_opaque: bool,
    /// Whether its one step gives exactly what it reads. See
    /// [`Traits::copies`](crate::effect::model::definition::Traits::copies).
    pub only_copies: bool,
    /// Whether it draws a mesh whose front faces hide its back faces, and whether those are culled.
    pub is_solid: bool,
    pub skips_back_faces: bool,
    /// A skipped draw is not drawn. Its program is still compiled, as a parameter may bring it back.
    pub is_skipped: bool,
    /// Whether `Sampled` need not weigh colours by their alpha.
    pub is_unweighed: bool,
    /// Whether its last step, which lays an opaque panel on, is left out.
    pub skips_laying: bool,
    /// Whether its panel's picture is kept, for the frames in which that does not change.
    pub keeps_panel: bool,
    /// Why it was not merged with the draw whose result it reads.
    pub apart: Option<Reason>,
}

/// Why two draws are not merged. The text follows the shader's name, if there is a shader.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Reason {
    /// An index into [`Plan::shaders`].
    pub shader: Option<usize>,
    pub text: &'static str,
}

#[derive(Clone, PartialEq)]
pub(crate) struct Step {
    pub work: Work,
    /// Indices into [`Values::numbers`]: its uniforms, one after another.
    pub numbers: Range<usize>,
    /// Indices into [`Plan::reads`]: one for each of its samplers.
    pub reads: Range<usize>,
    /// Whether its picture lands upside down.
    pub is_flipped: bool,
    /// Whether a shader's program is one that can read its input upside down.
    pub can_flip_input: bool,
    /// The format that its result has, or had before it was merged with the next.
    pub format: Format,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Work {
    /// Clears the target to the colour in the step's numbers.
    Clear,
    /// Runs a pass. The indices are into [`Plan::shaders`], and into that shader's passes.
    Shader {
        shader: usize,
        pass: usize,
    },
    Convert(Conversion),
    /// Makes a panel's colour ready to blend. Its one number is the opacity.
    LayOn,
    Filter(FilterPass),
    /// Reads the planes of a video frame as a colour.
    Unpack(Coding),
    /// Turns a colour into the samples of the video frame that is the output.
    Pack(Coding),
    /// Makes one plane of that frame from those samples.
    Plane(Coding, usize),
}

/// Changes to a colour, which apply in the order of the fields. With none, the step is a copy.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(crate) struct Conversion {
    pub encode_srgb: bool,
    pub unpremultiply: bool,
    pub decode_srgb: bool,
    pub premultiply: bool,
}

impl Conversion {
    /// The parts that are on, in order, each with its name in a plan and in `convert.glsl`.
    pub fn parts(self) -> impl Iterator<Item = (&'static str, &'static str)> {
        let all = [
            (self.encode_srgb, ("encode sRGB", "encoded")),
            (self.unpremultiply, ("unpremultiply", "unpremultiplied")),
            (self.decode_srgb, ("decode sRGB", "decoded")),
            (self.premultiply, ("premultiply", "premultiplied")),
        ];
        all.into_iter()
            .filter_map(|(is_on, names)| is_on.then_some(names))
    }
}

/// A shader of `glsl/effects/passes`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum FilterPass {
    Average,
    /// The flag says whether colours have yet to be weighed by their alpha.
    Halve(bool),
    Quarter(bool),
    Gaussian,
    /// A Gaussian of one of [`Self::RADII`], which weighs nothing by its alpha.
    ShortGaussian(u8),
    Fade,
}

impl FilterPass {
    pub const RADII: [u8; 4] = [3, 6, 9, 12];

    /// The filter's uniforms, each with its count of numbers.
    pub fn uniforms(self) -> &'static [(&'static str, usize)] {
        match self {
            Self::Average => &[("Window", 4), ("Step", 2), ("Reach", 1)],
            Self::ShortGaussian(_) => &[("Window", 4), ("Step", 2), ("Weights", 16)],
            Self::Quarter(_) => &[("Window", 4), ("Step", 2)],
            Self::Halve(_) => &[("Window", 4), ("Step", 2), ("First", 1)],
            Self::Gaussian => &[
                ("Window", 4),
                ("Step", 2),
                ("First", 1),
                ("Radius", 1),
                ("Falloff", 1),
            ],
            Self::Fade => &[("Window", 4), ("OtherWindow", 4), ("Share", 1)],
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Read {
    pub surface: SurfaceId,
    /// Which plane is read, if the surface is a video frame.
    pub plane: usize,
    pub sampling: Sampling,
    /// Whether the surface is read upside down.
    pub is_flipped: bool,
    /// Whether each pixel reads just the texel under it.
    pub is_exact: bool,
    /// Whether the step before gives the colour, so that the surface is not read at all.
    pub is_merged: bool,
}

impl Read {
    pub fn new(surface: SurfaceId, sampling: Sampling) -> Self {
        Self {
            surface,
            plane: 0,
            sampling,
            is_flipped: false,
            is_exact: false,
            is_merged: false,
        }
    }
}

/// An image that draws read or write.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Surface {
    pub backing: Backing,
    pub size: [u32; 2],
    pub format: Format,
    /// The format that it would have if every link clamped. A link that does clamp takes its own format from this.
    pub precision: Format,
    /// Surfaces with the same value here have one size, whatever the parameters are.
    pub sized_as: SurfaceId,
    pub has_mipmaps: bool,
    /// Whether its alpha is known to be 1 everywhere.
    pub is_opaque: bool,
    /// Whether it is likely to change in every frame, or may change unnoticed.
    pub is_dynamic: bool,
    /// Whether it lasts from frame to frame, and is drawn only when it would change.
    pub is_kept: bool,
    /// Whether its texture serves another surface after its last read.
    pub is_reused: bool,
    /// Whether a draw that is not skipped reads it.
    pub is_needed: bool,
    pub uses: Uses,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Backing {
    Output,
    /// A plane of the video frame that is the output, and the texture with all the samples that it is made from.
    Plane(usize),
    Samples,
    /// A texture that draws of this plan fill.
    Scratch,
    /// A shader's own target. The indices are into [`Plan::shaders`], and into that shader's targets.
    Target {
        shader: usize,
        target: usize,
    },
    /// A texture that the effect was given, which [`Values::textures`] describes.
    Given(TextureId),
    TestCard,
    Keyboard,
    /// The text of one of [`Plan::shaders`]. It is set by [`Values::letterings`]`[values]`.
    Lettering {
        shader: usize,
        values: usize,
    },
    Blank(Dimension),
    Black,
    /// A slot whose media did not come with its shader. Reading it is an error.
    Missing {
        shader: usize,
        slot: usize,
    },
}

/// How draws use a surface. This is counted anew before each rule, and skipped draws count too.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) struct Uses {
    pub reads: usize,
    pub writes: usize,
    /// Indices into [`Plan::draws`].
    pub last_read: usize,
    pub last_write: usize,
}

impl Plan {
    pub fn clear(&mut self) {
        self.copy_from(&Self::default());
    }

    /// Copies a plan, and allocates nothing if the lists have the capacity.
    pub fn copy_from(&mut self, other: &Self) {
        self.draws.clone_from(&other.draws);
        self.steps.clone_from(&other.steps);
        self.reads.clone_from(&other.reads);
        self.surfaces.clone_from(&other.surfaces);
        self.shaders.clone_from(&other.shaders);
        (self.may_average, self.may_blur) = (other.may_average, other.may_blur);
        (self.is_off_origin, self.reads_its_output) = (other.is_off_origin, other.reads_its_output);
    }

    pub fn count_uses(&mut self) {
        self.surfaces
            .iter_mut()
            .for_each(|surface| surface.uses = Uses::default());
        for (i, draw) in self.draws.iter().enumerate() {
            for read in reads_of(&self.steps, &self.reads, draw) {
                let uses = &mut self.surfaces[read.surface].uses;
                (uses.reads, uses.last_read) = (uses.reads + 1, i);
            }
            let uses = &mut self.surfaces[draw.target].uses;
            (uses.writes, uses.last_write) = (uses.writes + 1, i);
        }
    }

    pub fn first_step(&self, draw: &Draw) -> &Step {
        &self.steps[draw.steps.start]
    }

    pub fn steps_of(&self, draw: &Draw) -> &[Step] {
        &self.steps[draw.steps.clone()]
    }

    /// The reads of a draw that sample a surface, without those that were merged away.
    pub fn reads_of<'a>(&'a self, draw: &Draw) -> impl Iterator<Item = &'a Read> + use<'a> {
        reads_of(&self.steps, &self.reads, draw)
    }

    /// The shader and the pass that a step runs, if it runs one.
    pub fn pass_of(&self, step: &Step) -> Option<(&Shader, &ShaderPass)> {
        let Work::Shader { shader, pass } = step.work else {
            return None;
        };
        let shader = &self.shaders[shader].shader;
        Some((shader, &shader.passes[pass]))
    }

    /// The text of a shader's step in the form for merging, if it can be merged.
    pub fn inline_of(&self, step: &Step) -> Option<&Inline> {
        let Work::Shader { shader, pass } = step.work else {
            return None;
        };
        self.shaders[shader].shader.inline(pass).ok()
    }

    /// Whether a step reads through `Sampled`, in a text that can be written without the weighing.
    pub fn weighs(&self, step: &Step) -> bool {
        self.inline_of(step).is_some_and(|inline| inline.weighs)
    }

    /// The read, as an index into [`Self::reads`], of the picture that a step works on.
    pub fn input_of(&self, step: &Step) -> Option<usize> {
        match step.work {
            Work::Clear => None,
            Work::Shader { shader, pass } => {
                Some(step.reads.start + self.shaders[shader].shader.input_sampler(pass)?)
            }
            _ => Some(step.reads.start),
        }
    }

    /// The part of its target that a draw covers.
    pub fn area_of(&self, draw: &Draw) -> Rect {
        let within =
            |axis: usize, at: i64| at.clamp(0, self.surfaces[draw.target].size[axis].into()) as u32;
        let [x, y] = [0, 1].map(|axis| within(axis, draw.origin[axis]));
        let [right, top] =
            [0, 1].map(|axis| within(axis, draw.origin[axis] + i64::from(draw.size[axis])));
        Rect::new(x, y, right - x, top - y)
    }

    /// Whether a draw matters even if nothing reads its target in this frame.
    pub fn is_wanted(&self, draw: &Draw) -> bool {
        match self.surfaces[draw.target].backing {
            Backing::Target { shader, .. } => self.shaders[shader].shader.has_feedback(),
            backing => matches!(backing, Backing::Output | Backing::Plane(_)),
        }
    }
}

/// Does what [`Plan::reads_of`] does, for a rule that changes the plan's other lists meanwhile.
pub(crate) fn reads_of<'a>(
    steps: &'a [Step],
    reads: &'a [Read],
    draw: &Draw,
) -> impl Iterator<Item = &'a Read> + use<'a> {
    let all = steps[draw.steps.clone()]
        .iter()
        .flat_map(|step| &reads[step.reads.clone()]);
    all.filter(|read| !read.is_merged)
}
