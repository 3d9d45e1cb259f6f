//! What reads an upturned copy of a picture reads the picture itself, upside down.
//!
//! `merge` has seen to those that read only their own pixel. This is for the others, such as a warp
//! or a blur of top-first video. The copy is skipped once nothing reads it.

use crate::effect::plan::draws::{Backing, Conversion, Plan, Step, SurfaceId, Work};
use crate::gl::Sampling;

pub(super) fn apply(plan: &mut Plan) {
    if plan.reads_its_output || (0..plan.surfaces.len()).all(|copy| original(plan, copy).is_none())
    {
        return;
    }
    for i in 0..plan.draws.len() {
        let first = plan.draws[i].steps.start;
        let Some(read) = plan
            .input_of(&plan.steps[first])
            .filter(|_| can_flip(plan, &plan.steps[first]))
        else {
            continue;
        };
        // This is set even if a smaller copy is read for now, so that no parameter changes the program.
        plan.steps[first].can_flip_input = plan.pass_of(&plan.steps[first]).is_some();
        if let Some(original) = original(plan, plan.reads[read].surface) {
            plan.reads[read].surface = original;
            plan.reads[read].is_flipped ^= true;
            plan.draws[i].apart = None;
        }
    }
}

/// Finds the given picture of which `copy` is only an upturned copy.
fn original(plan: &Plan, copy: SurfaceId) -> Option<SurfaceId> {
    let copy = &plan.surfaces[copy];
    if copy.backing != Backing::Scratch || copy.uses.writes != 1 || copy.has_mipmaps {
        return None;
    }
    let [step] = plan.steps_of(&plan.draws[copy.uses.last_write]) else {
        return None;
    };
    let read = plan.reads[plan.input_of(step)?];
    let is_given = matches!(plan.surfaces[read.surface].backing, Backing::Given(_));
    (step.work == Work::Convert(Conversion::default()) && read.is_flipped && is_given)
        .then_some(read.surface)
}

fn can_flip(plan: &Plan, step: &Step) -> bool {
    // Between two texels, the nearest would be another once the picture is upside down.
    let is_bilinear = || {
        plan.input_of(step)
            .is_some_and(|read| plan.reads[read].sampling == Sampling::LINEAR)
    };
    match step.work {
        Work::Shader { .. } => {
            plan.inline_of(step)
                .is_some_and(|inline| inline.flipping_code.is_some())
                && is_bilinear()
        }
        _ => true,
    }
}
