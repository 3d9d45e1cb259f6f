//! A scene's draws: each panel alone, so that it sees its own size, and then laid over the others.

use super::writer::{Lister, Output, between};
use crate::effect::model::form::{Alpha, Form};
use crate::effect::model::graph::{Node, SceneSpec};
use crate::effect::model::scene::{background_now, is_moving, panel_now};
use crate::effect::model::wire::Wire;
use crate::effect::moment::Frame;
use crate::effect::plan::draws::{Backing, Draw, Read, Surface, SurfaceId, Work};
use crate::effect::plan::precision::with_headroom;
use crate::gl::{Blend, Sampling};

impl Lister {
    pub(super) fn scene(
        &mut self,
        scene: &Node,
        spec: &SceneSpec,
        input: Option<SurfaceId>,
        (output, form): (Output, Form),
        frame: &Frame,
    ) {
        let size = self.plan.surfaces[output.surface].size;
        let slot = scene.pictures.first();
        let live = slot.and_then(|slot| self.set_picture(slot, size)).or(input);
        self.wired.push((Wire::InputOf(scene.id), live));
        let format = self.precision(live, output);

        // Panels are gathered with premultiplied alpha.
        let gathered = self.scratch_like(output.surface, with_headroom(format));
        let [r, g, b, a] = background_now(scene);
        let color = [r * a, g * a, b * a, a];
        self.draw(Work::Clear, &[], &[&color], Output::replacing(gathered));
        self.plan.surfaces[gathered].is_opaque = a == 1.0;

        for (i, (panel, panel_spec)) in scene.parts.iter().zip(&spec.panels).enumerate() {
            let (rect, opacity) = panel_now(scene, i);
            // Edges are rounded rather than sizes, so that panels that meet leave no gap.
            let pixels = |axis: usize, part: f64| (part * f64::from(size[axis])).round();
            let low = [0, 1].map(|i| pixels(i, rect[i]));
            // A moving panel has its size rounded instead, or that would wobble as it slides.
            let extent = match is_moving(scene, i) {
                true => [0, 1].map(|i| pixels(i, rect[i + 2]) as u32),
                false => [0, 1].map(|i| (pixels(i, rect[i] + rect[i + 2]) - low[i]) as u32),
            };

            let own = panel_spec.picture.map(|picture| self.picture(picture));
            let alone = self.surface(Backing::Scratch, extent.map(|side| side.max(1)), format);
            let frame = frame.with_pointer(|[x, y]| [x - low[0], y - low[1]]);
            let (input, output) = (own.or(live), Output::replacing(alone));
            self.node(panel.forms(), panel, input, output, &frame);
            let opacity = if extent.contains(&0) { 0.0 } else { opacity };
            self.lay_on(alone, gathered, low.map(|at| at as i64), opacity)
                .is_lowest = i == 0;
        }

        let premultiplied = Form {
            alpha: Alpha::Premultiplied,
            ..Form::default()
        };
        self.convert(gathered, between(premultiplied, form), output);
    }

    /// Blends `panel`, which has straight alpha, over `below`.
    fn lay_on(
        &mut self,
        panel: SurfaceId,
        below: SurfaceId,
        origin: [i64; 2],
        opacity: f64,
    ) -> &mut Draw {
        let Surface {
            size, is_opaque, ..
        } = self.plan.surfaces[panel];
        let available = self.plan.surfaces[below].size;
        let is_inside = |axis: usize| {
            (1 - i64::from(size[axis])..available[axis].into()).contains(&origin[axis])
        };
        let output = Output {
            surface: below,
            blend: Some(Blend::PREMULTIPLIED),
        };
        let reads = [Read::new(panel, Sampling::NEAREST)];
        let draw = self.draw(Work::LayOn, &reads, &[&[opacity]], output);
        (draw.origin, draw.size) = (origin, size);
        draw.is_opaque = is_opaque && opacity == 1.0;
        draw.is_skipped = !(opacity > 0.0 && is_inside(0) && is_inside(1));
        draw
    }
}
