//! `glowline probe`.

use glowline::Framebuffer;
use indicatif::ProgressBar;
use serde_json::{Value, json};

use crate::args::Probe;
use crate::colors::ColorSupport;
use crate::console;
use crate::failure::Outcome;
use crate::sequence::Sequence;

pub fn run(args: &Probe) -> Outcome {
    let mut sequence = Sequence::load(&args.sequence, true, ColorSupport::Profile)?;
    let target = Framebuffer::new(&sequence.gl, sequence.size, sequence.chain.format)?;
    sequence.next(&target, &ProgressBar::hidden())?;
    let moment = sequence.moment();
    let (effect, input) = (&mut sequence.chain.effect, &sequence.chain.input);

    let Some(pixel) = args.at else {
        let passes = effect.explain(input, &target, moment)?;
        return passes.iter().try_for_each(console::print);
    };
    let probe = effect.probe(input, &target, moment, pixel)?;
    let is_finite = |color: [f32; 4]| color.iter().all(|x| x.is_finite());
    if !probe.color().is_some_and(is_finite) {
        for pass in effect.explain(input, &target, moment)? {
            console::diagnostics(pass.faults());
        }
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
