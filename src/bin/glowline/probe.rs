//! `glowline probe`.

use glowline::Framebuffer;
use serde_json::{Value, json};

use crate::args::Probe;
use crate::chain::{Chain, DEFAULT_SIZE, Purpose};
use crate::colors::ColorSupport;
use crate::console;
use crate::failure::{Outcome, fail};
use crate::playhead::Playhead;
use crate::values::MOST_FRAMES;

pub fn run(args: &Probe) -> Outcome {
    let gl = crate::device::context()?;
    let is_still = args.frames.is_none() && args.clock.time == 0.0;
    let purpose = if is_still {
        Purpose::Still
    } else {
        Purpose::Animation
    };
    let mut chain = Chain::load(&gl, &args.chain, purpose, ColorSupport::Profile)?;
    let size = args.size.or(chain.size).unwrap_or(DEFAULT_SIZE);
    let target = Framebuffer::new(&gl, size, chain.format)?;
    let (timeline, wanted) = (
        chain.timeline(&args.clock),
        args.frames.map_or(0, |frames| frames.start),
    );
    let follows_video = !chain.clips.is_empty() && args.clock.fps.is_none();
    let mut playhead = Playhead::new(timeline, &chain.clips, follows_video);
    match chain.effect.has_feedback() {
        true if timeline.first + wanted > MOST_FRAMES => fail!(
            Limit,
            "feedback runs from frame 0, and the limit is {MOST_FRAMES} frames. Probe an earlier one"
        ),
        true => playhead.rewind(&mut chain.clips)?,
        false => playhead.skip_to(wanted, &mut chain.clips)?,
    }
    if let Some(done) = args
        .frames
        .and_then(|frames| playhead.share_done(frames, &chain.clips))
    {
        for name in &chain.progresses {
            chain.effect.set(name, done as f32)?;
        }
    }
    let (effect, input) = (&mut chain.effect, &chain.input);
    playhead.show(&mut chain.clips)?;
    while playhead.index < Some(wanted) {
        effect.render(input, &target, playhead.moment())?;
        gl.finish()?;
        playhead.advance(&mut chain.clips)?;
        playhead.show(&mut chain.clips)?;
    }

    let Some(pixel) = args.at else {
        let passes = effect.explain(input, &target, playhead.moment())?;
        return passes.iter().try_for_each(console::print);
    };
    let probe = effect.probe(input, &target, playhead.moment(), pixel)?;
    if probe
        .color()
        .is_none_or(|color| color.iter().any(|x| !x.is_finite()))
    {
        let passes = effect.explain(input, &target, playhead.moment())?;
        passes
            .iter()
            .for_each(|pass| console::diagnostics(pass.faults()));
    }
    if !args.json {
        return console::print(probe);
    }
    let steps = probe.steps().iter().map(|step| {
        let is_whole = step.type_name().starts_with(['i', 'u', 'b']);
        let value = step.value().iter().map(|&x| {
            if is_whole {
                json!(x as i64)
            } else {
                float(x as f32)
            }
        });
        json!({
            "step": step.number(),
            "file": step.location().file(),
            "line": step.location().line(),
            "name": step.name(),
            "type": step.type_name(),
            "value": Vec::from_iter(value),
        })
    });
    console::print(json!({
        "at": pixel,
        "count": probe.count(),
        "notes": probe.notes(),
        "steps": Vec::from_iter(steps),
        "color": probe.color().map(|color| color.map(float)),
    }))
}

/// JSON has no NaN and no infinity, so those are strings.
fn float(number: f32) -> Value {
    let text = number.to_string();
    let shortest = text.parse().ok().and_then(serde_json::Number::from_f64);
    shortest.map_or(Value::String(text), Value::Number)
}
