//! A draw that reads a result only at its own pixel takes over the steps that made it.
//!
//! Conversions and laying a panel on are such draws too. So this one rule also folds row order,
//! alpha, sRGB and a region's origin into the shader beside them, and draws a panel in its place.

use crate::effect::plan::draws::{Backing, Draw, OUTPUT, Plan, Read, Reason, Step, Work};

/// The most steps in one draw. Each has a few varyings, of which a driver need have only 128 numbers.
const MAX_STEPS: usize = 16;

pub(super) fn apply(plan: &mut Plan) {
    for i in 0..plan.draws.len() {
        let Some(read) = plan.input_of(plan.first_step(&plan.draws[i])) else {
            continue;
        };
        let source = &plan.surfaces[plan.reads[read].surface];
        if source.backing != Backing::Scratch {
            continue;
        }
        let before = source.uses.last_write;
        match check(plan, &plan.draws[before], &plan.draws[i], read) {
            Ok(()) => join(plan, before, i, read),
            Err(reason) => plan.draws[i].apart = reason,
        }
    }
    plan.draws.retain(|draw| !draw.steps.is_empty());
}

/// Why two draws stay apart. It is `None` where nobody would expect them to merge.
type Refusal = Option<Reason>;

fn because_of(step: &Step, text: &'static str) -> Result<(), Refusal> {
    let shader = match step.work {
        Work::Shader { shader, .. } => Some(shader),
        _ => None,
    };
    Err(Some(Reason { shader, text }))
}

fn because(text: &'static str) -> Result<(), Refusal> {
    Err(Some(Reason { shader: None, text }))
}

fn check(plan: &Plan, before: &Draw, draw: &Draw, read: usize) -> Result<(), Refusal> {
    let step = plan.first_step(draw);
    for step in plan.steps_of(before).iter().chain([step]) {
        check_is_inline(plan, step)?;
    }
    // A scene that is not merged with the packing can be put together in place.
    let is_gathered = |read: &Read| plan.surfaces[read.surface].uses.writes > 1;
    let packs_a_scene = matches!(step.work, Work::Pack(_))
        && before.steps.len() == 1
        && plan.reads_of(before).any(is_gathered);
    if is_gathered(&plan.reads[read]) || packs_a_scene {
        return because("a scene's panels are gathered first");
    }
    check_reads_own_pixel(plan, draw, read)?;
    if plan.reads_its_output {
        return because("the target is also one of the pictures");
    }
    if before.steps.len() == MAX_STEPS {
        return because("the pass before is full");
    }
    // llvmpipe ends all of a program's loops once they have had 65,535 rounds between them.
    let has_loops = |step: &Step| plan.inline_of(step).is_some_and(|inline| inline.has_loops);
    if has_loops(step) && plan.steps_of(before).iter().any(has_loops) {
        return because_of(
            step,
            "has a loop, as the pass before has, and a driver may limit their rounds together",
        );
    }
    let moves = plan.reads[read].is_flipped
        || step.work == Work::LayOn
        || (draw.target == OUTPUT && plan.is_off_origin);
    let mut steps = plan.steps_of(before).iter();
    match steps.find(|step| moves && has_derivatives(plan, step, None)) {
        Some(step) => because_of(step, "takes derivatives, which change when its pixels move"),
        None => Ok(()),
    }
}

/// Whether a step can be a part of a longer program.
fn check_is_inline(plan: &Plan, step: &Step) -> Result<(), Refusal> {
    match step.work {
        Work::Filter(_) | Work::Clear | Work::Plane(..) => Err(None),
        Work::Convert(_) | Work::LayOn | Work::Unpack(_) | Work::Pack(_) => Ok(()),
        Work::Shader { shader, pass } => match plan.shaders[shader].shader.inline(pass) {
            Ok(_) => Ok(()),
            Err(why) => because_of(step, why),
        },
    }
}

/// Whether all that anyone wants of `read`'s surface is its colour under each pixel of `draw`.
fn check_reads_own_pixel(plan: &Plan, draw: &Draw, read: usize) -> Result<(), Refusal> {
    let step = plan.first_step(draw);
    let source = &plan.surfaces[plan.reads[read].surface];
    let inline = plan.inline_of(step);
    if inline.is_some_and(|inline| inline.own_pixel_code.is_none()) {
        return because_of(step, "may read its input at other pixels than its own");
    }
    // Beyond the picture's edge, derivatives would see the step before go on, not the clamped texel.
    if has_derivatives(plan, step, Some(read)) {
        return because_of(
            step,
            "takes derivatives, which see the pixels beside its own",
        );
    }
    if source.uses.reads > 1 {
        return because("its input is read elsewhere too");
    }
    if step.work != Work::LayOn && source.sized_as != plan.surfaces[draw.target].sized_as {
        return because("its input may have another size");
    }
    Ok(())
}

/// Whether a step takes derivatives. Picking a mipmap level does, unless the read is merged or is `merging`.
fn has_derivatives(plan: &Plan, step: &Step, merging: Option<usize>) -> bool {
    let Some(((_, pass), inline)) = plan.pass_of(step).zip(plan.inline_of(step)) else {
        return false;
    };
    let is_real = |read: usize| !plan.reads[read].is_merged && Some(read) != merging;
    let mut both = pass.samplers.iter().zip(step.reads.clone());
    inline.has_derivatives || both.any(|(sampler, read)| sampler.mipmaps && is_real(read))
}

fn join(plan: &mut Plan, before: usize, draw: usize, read: usize) {
    let start = plan.steps.len();
    plan.steps
        .extend_from_within(std::mem::take(&mut plan.draws[before].steps));
    for step in &mut plan.steps[start..] {
        step.is_flipped ^= plan.reads[read].is_flipped;
    }
    plan.steps
        .extend_from_within(plan.draws[draw].steps.clone());
    plan.reads[read].is_merged = true;
    plan.draws[draw].steps = start..plan.steps.len();
    plan.draws[draw].apart = plan.draws[before].apart;
}
