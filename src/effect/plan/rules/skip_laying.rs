//! An opaque panel needs no step that weighs it by its alpha and mixes a background in.
//!
//! That takes a second program, so it is done only for a scene's lowest panel, which is usually its largest.

use crate::effect::plan::draws::Plan;
use crate::effect::plan::precision::levels;

pub(super) fn apply(plan: &mut Plan) {
    for draw in plan
        .draws
        .iter_mut()
        .filter(|draw| draw.is_lowest && draw.steps.len() > 1)
    {
        // The step also clamps, unless the target does that by itself.
        let clamps = |format| levels(format).is_some();
        let own = plan.steps[draw.steps.end - 2].format;
        draw.skips_laying =
            draw.is_opaque && (clamps(plan.surfaces[draw.target].format) || !clamps(own));
    }
}
