//! A filter whose result would only be copied draws to the copy's target.

use crate::effect::plan::draws::Plan;

pub(super) fn apply(plan: &mut Plan) {
    for i in 0..plan.draws.len() {
        let copy = &plan.draws[i];
        let mut sources = plan.reads_of(copy).map(|read| &plan.surfaces[read.surface]);
        let (Some(source), None) = (sources.next(), sources.next()) else {
            continue;
        };
        drop(sources);
        let (target, blend, filter) = (copy.target, copy.blend, source.uses.last_write);
        if copy.only_copies && copy.steps.len() == 1 && source.uses.reads == 1 {
            (plan.draws[filter].target, plan.draws[filter].blend) = (target, blend);
            plan.draws[i].is_skipped = true;
        }
    }
}
