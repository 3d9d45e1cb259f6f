//! Effects that work on each other's results.

use std::mem::take;

use super::graph::{Body, Node};

/// Joins two effects into one flat chain, with the first's input form and the second's output form.
pub(crate) fn join(mut first: Node, mut second: Node) -> Node {
    let forms = (take(&mut first.input_form), take(&mut second.output_form));
    let is_plain_chain = |effect: &Node| {
        matches!(effect.body, Body::Chain)
            && effect.origin.is_none()
            && !effect.has_own_surface()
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
            .for_each(|link| append(&mut chain, link, None));
    } else {
        append(&mut chain, second, None);
    }
    (chain.input_form, chain.output_form) = forms;
    chain
}

pub(crate) fn of(links: impl IntoIterator<Item = Node>) -> Node {
    let mut chain = Node::default();
    links
        .into_iter()
        .for_each(|link| append(&mut chain, link, None));
    chain
}

/// With no `name` for the link, it takes its effect's.
pub(crate) fn append(chain: &mut Node, mut link: Node, name: Option<&str>) {
    // The result of the link before replaces a stand-in, so the warning about that goes.
    if let Some(&input) = link.inputs.first().filter(|_| !chain.parts.is_empty()) {
        let input = &mut link.parameters[input];
        input.caveat.take_if(|_| input.type_name == "sampler2D");
    }
    let is_free = |label: &String| chain.parts.iter().all(|part| part.label != *label);
    let earlier = chain
        .parts
        .iter()
        .filter(|part| part.name == link.name)
        .count();
    let own = (earlier..)
        .map(|earlier| numbered(&link.name, earlier))
        .find(is_free);
    let label = name.map(str::to_owned).or(own).unwrap_or_default();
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

/// Numbers a name that has been used `earlier` times: `blur`, then `blur2`, `blur3` and so on.
pub(crate) fn numbered(name: &str, earlier: usize) -> String {
    if earlier == 0 {
        name.to_owned()
    } else {
        format!("{name}{}", earlier + 1)
    }
}
