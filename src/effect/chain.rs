//! Effects that work on each other's results.

use std::mem::take;
use std::rc::Rc;

use super::instance::{Body, Effect};
use super::moment::Frame;
use super::runtime::{Canvas, Kit, Output, precision};
use crate::Result;
use crate::gl::Texture2D;

/// One flat chain of the links of both. It reads as the first did and writes as the second did.
pub(super) fn join(mut first: Effect, mut second: Effect) -> Effect {
    let forms = (
        take(&mut first.input_form),
        take(&mut second.output_form),
        second.blend,
    );
    let is_plain_chain = |effect: &Effect| {
        matches!(effect.body, Body::Chain)
            && (effect.input_form, effect.output_form) == Default::default()
    };
    let mut chain = if is_plain_chain(&first) {
        first
    } else {
        of(first, [])
    };
    if is_plain_chain(&second) {
        second
            .parts
            .into_iter()
            .for_each(|link| append(&mut chain, link));
    } else {
        append(&mut chain, second);
    }
    (chain.input_form, chain.output_form, chain.blend) = forms;
    chain
}

pub(super) fn of(first: Effect, rest: impl IntoIterator<Item = Effect>) -> Effect {
    let mut chain = Effect::empty(&first.gl, String::new(), Body::Chain);
    std::iter::once(first)
        .chain(rest)
        .for_each(|link| append(&mut chain, link));
    chain
}

fn append(chain: &mut Effect, link: Effect) {
    let earlier = chain
        .parts
        .iter()
        .filter(|part| part.name == link.name)
        .count();
    let label = numbered(&link.name, earlier);
    chain.name += if chain.parts.is_empty() { "" } else { "+" };
    chain.name += &link.name;

    // A later link's own input is the result before it.
    let inputs = match chain.parts.first() {
        None => link.inputs.clone(),
        Some(first) if first.inputs.is_empty() => Vec::new(),
        Some(_) => link.inputs.iter().skip(1).copied().collect(),
    };
    let offset = chain.add_part(&label, link);
    chain
        .inputs
        .extend(inputs.iter().map(|input| offset + input));
}

/// `blur`, then `blur2`, `blur3` and so on.
pub(super) fn numbered(name: &str, earlier: usize) -> String {
    if earlier == 0 {
        name.to_owned()
    } else {
        format!("{name}{}", earlier + 1)
    }
}

/// Each result is given back before the one after next is drawn, so two scratch targets serve any length.
pub(super) fn draw(
    links: &mut [Effect],
    input: Option<&Texture2D>,
    output: Output,
    frame: &Frame,
    kit: &mut Kit,
) -> Result<()> {
    let Some((last, others)) = links.split_last_mut() else {
        return Ok(());
    };
    let format = precision(input, output.target);
    let mut before: Option<Rc<Canvas>> = None;
    for link in others {
        let result = kit.scratch(output.target.size(), format)?;
        let input = before.as_ref().map(|canvas| &canvas.texture).or(input);
        link.draw(input, Output::replacing(&result.target), frame, kit)?;
        before = Some(result);
    }
    last.draw(
        before.as_ref().map(|canvas| &canvas.texture).or(input),
        output,
        frame,
        kit,
    )
}
