//! The ways to add a surface or a draw to a plan.

use crate::effect::model::form::{Alpha, Form};
use crate::effect::model::graph::{Node, PictureSlot};
use crate::effect::model::id::TextureId;
use crate::effect::model::wire::Wire;
use crate::effect::plan::draws::{
    Backing, Conversion, Draw, OUTPUT, Plan, Read, Step, Surface, SurfaceId, Uses, Values, Work,
};
use crate::effect::plan::precision::{self, rgba};
use crate::gl::{Blend, Format, Sampling};

/// Writes a plan down, and a frame's values beside it.
#[derive(Default)]
pub(crate) struct Lister {
    pub plan: Plan,
    pub values: Values,
    /// Reused lists for the surfaces of one shader's slots, and for the reads of one of its passes.
    pub(super) slots: Vec<SurfaceId>,
    pub(super) pending: Vec<Read>,
    /// What each wire leads to, for the nodes that have been listed so far.
    pub(super) wired: Vec<(Wire, Option<SurfaceId>)>,
}

/// Where a result goes.
#[derive(Clone, Copy)]
pub(super) struct Output {
    pub surface: SurfaceId,
    pub blend: Option<Blend>,
}

impl Output {
    pub fn replacing(surface: SurfaceId) -> Self {
        Self {
            surface,
            blend: None,
        }
    }
}

/// The conversion from one form to another, and whether it turns the picture over.
pub(super) fn between(from: Form, to: Form) -> (Conversion, bool) {
    let conversion = Conversion {
        unpremultiply: (from.alpha, to.alpha) == (Alpha::Premultiplied, Alpha::Straight),
        premultiply: (from.alpha, to.alpha) == (Alpha::Straight, Alpha::Premultiplied),
        ..Conversion::default()
    };
    (conversion, from.rows != to.rows)
}

impl Lister {
    /// Adds a surface whose size is tied to no other's.
    pub(super) fn surface(
        &mut self,
        backing: Backing,
        size: [u32; 2],
        format: Format,
    ) -> SurfaceId {
        let id = self.plan.surfaces.len();
        self.plan.surfaces.push(Surface {
            backing,
            size,
            format,
            precision: format,
            sized_as: id,
            has_mipmaps: false,
            is_opaque: false,
            is_dynamic: false,
            is_kept: false,
            is_reused: false,
            is_needed: false,
            uses: Uses::default(),
        });
        id
    }

    /// Adds a scratch surface that always has the size of `other`.
    pub(super) fn scratch_like(&mut self, other: SurfaceId, format: Format) -> SurfaceId {
        let Surface { size, sized_as, .. } = self.plan.surfaces[other];
        let id = self.surface(Backing::Scratch, size, format);
        self.plan.surfaces[id].sized_as = sized_as;
        id
    }

    pub(super) fn given(&mut self, texture: TextureId) -> SurfaceId {
        let info = self.values.textures[&texture];
        let [width, height, _] = info.size;
        let id = self.surface(Backing::Given(texture), [width, height], info.format);
        let surface = &mut self.plan.surfaces[id];
        surface.is_opaque = info.is_opaque;
        surface.is_dynamic = info.revision.is_none();
        self.plan.reads_its_output |= info.is_output;
        id
    }

    /// Adds a texture or a video frame, as a picture that a `sampler2D` reads.
    pub(super) fn picture(&mut self, texture: TextureId) -> SurfaceId {
        let given = self.given(texture);
        let Some(coding) = self.values.textures[&texture].coding else {
            return given;
        };
        let colors = self.unpack(given, coding, self.depth_for(given));
        self.as_shaders_read(colors, coding.format.form)
    }

    /// What a slot was set to, if that is a picture or a wire.
    pub(super) fn set_picture(&mut self, slot: &PictureSlot, size: [u32; 2]) -> Option<SurfaceId> {
        let Some(wire) = slot.wire else {
            return slot.set.map(|texture| self.picture(texture));
        };
        let found = self.wired.iter().rfind(|(own, _)| *own == wire);
        let surface = found.and_then(|(_, surface)| *surface);
        Some(surface.unwrap_or_else(|| self.test_card(size)))
    }

    pub(super) fn test_card(&mut self, size: [u32; 2]) -> SurfaceId {
        const LONGEST_SIDE: u32 = 4096;
        let shrink = size[0].max(size[1]).div_ceil(LONGEST_SIDE).max(1);
        let size = size.map(|side| (side / shrink).max(1));
        let card = self.surface(Backing::TestCard, size, Format::Rgba8);
        self.plan.surfaces[card].is_opaque = true;
        card
    }

    /// The format for the colours of a video frame. They have more than 8 bits if the output has.
    pub(super) fn depth_for(&self, frame: SurfaceId) -> Format {
        match [frame, OUTPUT].map(|surface| rgba(self.plan.surfaces[surface].format)) {
            [Format::Rgba8, Format::Rgba8] => Format::Rgba8,
            [Format::Rgba8, _] => Format::Rgba16,
            [own, _] => own,
        }
    }

    /// The format between two steps on the way from `input` to `output`, for an effect that clamps.
    pub(super) fn precision(&self, input: Option<SurfaceId>, output: Output) -> Format {
        let of = |surface: SurfaceId| self.plan.surfaces[surface].precision;
        precision::between(input.map(of), of(output.surface))
    }

    /// The same for this node. If it does not clamp, the format also holds what a link of plain GLSL has passed on.
    pub(super) fn format_for(
        &self,
        node: &Node,
        input: Option<SurfaceId>,
        output: Output,
    ) -> Format {
        let of = |surface: SurfaceId| self.plan.surfaces[surface].format;
        match node.clamps() {
            true => self.precision(input, output),
            false => precision::between(input.map(of), of(output.surface)),
        }
    }

    /// Adds a draw of one step over the whole output.
    pub(super) fn draw(
        &mut self,
        work: Work,
        reads: &[Read],
        numbers: &[&[f64]],
        output: Output,
    ) -> &mut Draw {
        let (plan, values) = (&mut self.plan, &mut self.values);
        let (target, first) = (&plan.surfaces[output.surface], values.numbers.len());
        values.numbers.extend(numbers.iter().copied().flatten());
        plan.draws.push(Draw {
            steps: plan.steps.len()..plan.steps.len() + 1,
            target: output.surface,
            size: target.size,
            blend: output.blend,
            ..Draw::default()
        });
        plan.steps.push(Step {
            work,
            numbers: first..values.numbers.len(),
            reads: plan.reads.len()..plan.reads.len() + reads.len(),
            is_flipped: false,
            can_flip_input: false,
            format: target.format,
        });
        plan.reads.extend_from_slice(reads);
        let last = plan.draws.len() - 1;
        &mut plan.draws[last]
    }

    /// Converts `input` to what shaders read: stored values, straight alpha and the bottom row first.
    pub(super) fn as_shaders_read(&mut self, input: SurfaceId, form: Form) -> SurfaceId {
        let format = self.plan.surfaces[input].format;
        if form == Form::default() && !format.is_srgb() {
            return input;
        }
        let copy = self.scratch_like(input, rgba(format));
        self.plan.surfaces[copy].precision = self.plan.surfaces[input].precision;
        let conversion = between(form, Form::default());
        self.convert(input, conversion, Output::replacing(copy));
        copy
    }

    /// Draws `source` over the whole output. An sRGB texture gives its stored values.
    pub(super) fn convert(
        &mut self,
        source: SurfaceId,
        (conversion, is_flipped): (Conversion, bool),
        output: Output,
    ) {
        let from = self.plan.surfaces[source];
        let target = &mut self.plan.surfaces[output.surface];
        target.is_opaque = from.is_opaque && output.blend.is_none();
        // At one texel for each pixel, rounding must not mix in the neighbouring texels.
        let sampling = if from.size == target.size {
            Sampling::NEAREST
        } else {
            Sampling::LINEAR
        };
        let read = Read {
            is_flipped,
            ..Read::new(source, sampling)
        };
        let conversion = Conversion {
            encode_srgb: from.format.is_srgb(),
            ..conversion
        };
        self.draw(Work::Convert(conversion), &[read], &[], output);
    }
}
