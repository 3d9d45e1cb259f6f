//! Effects that work on each other's results.

use std::mem::take;

use super::form::Form;
use super::graph::{Body, Node};

/// Joins two effects into one flat chain, with the first's input form and the second's output form.
pub(crate) fn join(mut first: Node, mut second: Node) -> Node {
    let forms = (take(&mut first.input_form), take(&mut second.output_form));
    let is_plain_chain = |effect: &Node| {
        matches!(effect.body, Body::Chain)
            && effect.origin.is_none()
            && !effect.has_own_surface()
            && effect.forms() == [Form::default(); 2]
    };
    let mut chain = if is_plain_chain(&first) {
        first
    } else {
        of([first])
    };
    let links = match is_plain_chain(&second) {
        true => links_of(second),
        false => vec![second],
    };
    for link in links {
        append(&mut chain, link, None);
    }
    (chain.input_form, chain.output_form) = forms;
    chain
}

/// Takes a chain apart. Each link gets back the values that a reload has put aside for it.
fn links_of(mut chain: Node) -> Vec<Node> {
    for mut saved in chain.unplaced {
        let name = take(&mut saved.parameter.name);
        let owner = chain.parts.iter_mut().find_map(|link| {
            let own = name.strip_prefix(&link.label)?.strip_prefix('.')?;
            Some((link, own))
        });
        if let Some((link, own)) = owner {
            saved.parameter.name = own.into();
            link.unplaced.push(saved);
        }
    }
    chain.parts
}

pub(crate) fn of(links: impl IntoIterator<Item = Node>) -> Node {
    let mut chain = Node::default();
    for link in links {
        append(&mut chain, link, None);
    }
    chain
}

/// Adds a link to the end of a chain. With no `name`, the link is named after its effect.
pub(crate) fn append(chain: &mut Node, mut link: Node, name: Option<&str>) {
    // The result of the link before replaces a stand-in, so the warning about that goes.
    if let Some(&input) = link.inputs.first().filter(|_| !chain.parts.is_empty()) {
        let input = &mut link.parameters[input];
        input.caveat.take_if(|_| input.type_name == "sampler2D");
    }
    let is_taken = |label: &str| chain.parts.iter().any(|part| part.label == label);
    let namesakes = chain.parts.iter().filter(|part| part.name == link.name);
    let own = || free_name(&link.name, namesakes.count(), is_taken);
    let label = name.map_or_else(own, str::to_owned);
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

/// Numbers a name that has been used `earlier` times, until it is not taken: `blur`, `blur2`, `blur3` and so on.
pub(crate) fn free_name(name: &str, earlier: usize, is_taken: impl Fn(&str) -> bool) -> String {
    let mut names = (earlier..).map(|earlier| match earlier {
        0 => name.to_owned(),
        _ => format!("{name}{}", earlier + 1),
    });
    names.find(|name| !is_taken(name)).unwrap_or_default()
}
