//! A shader that reads its input only at its own pixel needs no filter, while both have one size.

use crate::effect::plan::draws::Plan;
use crate::gl::Sampling;

pub(super) fn apply(plan: &mut Plan) {
    for draw in &plan.draws {
        let first = plan.first_step(draw);
        if plan
            .inline_of(first)
            .is_some_and(|inline| inline.own_pixel_code.is_some())
            && let Some(read) = plan.input_of(first)
            && plan.surfaces[plan.reads[read].surface].size == draw.size
        {
            plan.reads[read].sampling = Sampling::NEAREST;
            plan.reads[read].is_exact = true;
        }
    }
}
