//! Over an opaque background, premultiplied alpha is the same as straight. Such a scene is put
//! together right where it is to go, and upside down if that is wanted.

use crate::effect::plan::draws::{Draw, Plan, Work};
use crate::effect::plan::precision::levels;

pub(super) fn apply(plan: &mut Plan) {
    for clear in 0..plan.draws.len() {
        let gathered = plan.draws[clear].target;
        let is_clear = plan.first_step(&plan.draws[clear]).work == Work::Clear;
        if !is_clear || !plan.surfaces[gathered].is_opaque || plan.reads_its_output {
            continue;
        }
        let copy = plan.surfaces[gathered].uses.last_read;
        let Draw {
            target,
            blend,
            size,
            ..
        } = plan.draws[copy];
        let [step] = plan.steps_of(&plan.draws[copy]) else {
            continue;
        };
        // A target that holds only 0 to 1 clamps a colour before it blends it.
        let panels = plan.draws[clear + 1..copy]
            .iter()
            .filter(|draw| draw.target == gathered);
        let mut formats = panels.map(|draw| {
            plan.surfaces[plan.reads[plan.steps[draw.steps.end - 1].reads.start].surface].format
        });
        let would_clamp = levels(plan.surfaces[target].format).is_some()
            && formats.any(|format| levels(format).is_none());
        if blend.is_some() || would_clamp {
            continue;
        }
        let is_flipped = plan.reads[step.reads.start].is_flipped;
        for draw in plan.draws[clear..copy]
            .iter_mut()
            .filter(|draw| draw.target == gathered)
        {
            draw.target = target;
            if is_flipped {
                draw.origin[1] = i64::from(size[1]) - draw.origin[1] - i64::from(draw.size[1]);
                plan.steps[draw.steps.clone()]
                    .iter_mut()
                    .for_each(|step| step.is_flipped ^= true);
            }
        }
        plan.draws[copy].is_skipped = true;
    }
}
