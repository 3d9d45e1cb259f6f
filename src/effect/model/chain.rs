//! Effects that work on each other's results.

use std::mem::take;

use super::graph::{Body, Node};

/// One flat chain of the links of both. It reads as the first did and writes as the second did.
pub(crate) fn join(mut first: Node, mut second: Node) -> Node {
    let forms = (take(&mut first.input_form), take(&mut second.output_form));
    let is_plain_chain = |effect: &Node| {
        matches!(effect.body, Body::Chain)
            && (effect.input_form, effect.output_form) == Default::default()
    };
    let mut chain = if is_plain_chain(&first) {
        first
    } else {
        of([first])
    };
    if is_plain_chain(&second) {
        second
            .parts
            .into_iter()
            .for_each(|link| append(&mut chain, link));
    } else {
        append(&mut chain, second);
    }
    (chain.input_form, chain.output_form) = forms;
    chain
}

pub(crate) fn of(links: impl IntoIterator<Item = Node>) -> Node {
    let mut chain = Node::default();
    links.into_iter().for_each(|link| append(&mut chain, link));
    chain
}

fn append(chain: &mut Node, mut link: Node) {
    // What comes down the chain takes the place of a stand-in.
    if let Some(&input) = link.inputs.first().filter(|_| !chain.parts.is_empty()) {
        let input = &mut link.parameters[input];
        input.caveat.take_if(|_| input.type_name == "sampler2D");
    }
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
pub(crate) fn numbered(name: &str, earlier: usize) -> String {
    if earlier == 0 {
        name.to_owned()
    } else {
        format!("{name}{}", earlier + 1)
    }
}
