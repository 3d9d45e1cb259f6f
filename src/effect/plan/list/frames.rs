//! The draws that read the planes of a video frame, and those that write them.

use super::writer::{Lister, Output};
use crate::effect::model::form::{Alpha, Form};
use crate::effect::model::video_format::{Packing, VideoFormat};
use crate::effect::plan::draws::{Backing, OUTPUT, Read, SurfaceId, Work};
use crate::effect::plan::planes::Coding;
use crate::gl::{Format, Sampling};

/// The form of the colours that go into a frame. Where it has no alpha, they are laid over black.
pub(super) fn form_for(format: VideoFormat) -> Form {
    let mut form = format.form;
    if !format.has_alpha {
        form.alpha = Alpha::Premultiplied;
    }
    form
}

impl Lister {
    /// Draws a frame's colours to a surface of `format`. They keep the frame's own row order and alpha.
    pub(super) fn unpack(&mut self, frame: SurfaceId, coding: Coding, format: Format) -> SurfaceId {
        let is_readable = coding.format.is_rgba() && !coding.has_rectangles;
        if is_readable {
            return frame;
        }
        let colors = self.scratch_like(frame, format);
        self.plan.surfaces[colors].is_opaque = !coding.format.has_alpha;
        let mut reads = std::mem::take(&mut self.pending);
        reads.clear();
        reads.extend(coding.reads().map(|(plane, sampling)| Read {
            plane,
            ..Read::new(frame, sampling)
        }));
        self.draw(Work::Unpack(coding), &reads, &[], Output::replacing(colors));
        self.pending = reads;
        colors
    }

    /// Writes `colors`, which are in the frame's form, to the frame that is the output. The first draw
    /// writes the luma plane, and every sample of every pixel beside it. The other planes are made from that.
    pub(super) fn pack(&mut self, colors: SurfaceId, coding: Coding) {
        let reads = [Read::new(colors, Sampling::NEAREST)];
        self.draw(Work::Pack(coding), &reads, &[], Output::replacing(OUTPUT));
        self.plan.surfaces[OUTPUT].is_opaque = self.plan.surfaces[colors].is_opaque;
        let size = self.plan.surfaces[OUTPUT].size;
        let samples = self.surface(Backing::Samples, size, coding.format.depth());
        self.plan.surfaces[samples].is_dynamic = true;
        let reads = [Read::new(samples, Sampling::NEAREST)];
        let written = usize::from(!matches!(coding.format.packing, Packing::Pairs(_)));
        for (plane, (format, block)) in coding.format.planes().enumerate().skip(written) {
            let size = [0, 1].map(|i| size[i] / block[i]);
            let output = Output::replacing(self.surface(Backing::Plane(plane), size, format));
            self.draw(Work::Plane(coding, plane), &reads, &[], output);
        }
    }
}
