//! What may stay the same from frame to frame gets a texture that lasts.
//!
//! This only chooses where that is worth the memory. In each frame, `run::changes` finds what has
//! really stayed the same.

use crate::effect::plan::draws::{Backing, Plan, Step, Work};
use crate::effect::plan::precision::bytes;

/// The most memory in what one effect keeps. The last draws come first, as they spare the most.
const MAX_BYTES: u64 = 256 << 20;

pub(super) fn apply(plan: &mut Plan) {
    for i in 0..plan.draws.len() {
        let draw = &plan.draws[i];
        let follows_time = |step: &Step| {
            plan.pass_of(step)
                .is_some_and(|(_, pass)| pass.follows_time())
        };
        let steps = plan.steps_of(draw);
        let is_dynamic = steps.iter().any(follows_time)
            || plan
                .reads_of(draw)
                .any(|read| plan.surfaces[read.surface].is_dynamic);
        // A panel that is drawn straight into its place has no surface of its own.
        let is_panel = steps[steps.len() - 1].work == Work::LayOn
            && steps.iter().any(|step| plan.pass_of(step).is_some());
        plan.surfaces[draw.target].is_dynamic |= is_dynamic && !draw.is_skipped;
        plan.draws[i].keeps_panel = is_panel && !is_dynamic;
    }

    let mut available = MAX_BYTES;
    let mut fits = |bytes: u64| {
        available
            .checked_sub(bytes)
            .map(|rest| available = rest)
            .is_some()
    };
    for draw in plan.draws.iter_mut().rev() {
        draw.keeps_panel =
            draw.keeps_panel && fits(bytes(draw.size, plan.steps[draw.steps.end - 2].format));
        let target = &mut plan.surfaces[draw.target];
        if target.backing == Backing::Scratch
            && !(draw.is_skipped || target.is_dynamic || target.is_kept)
        {
            target.is_kept = fits(bytes(target.size, target.format));
        }
    }
}
