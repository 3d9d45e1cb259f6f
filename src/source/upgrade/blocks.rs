//! Turns uniform blocks into loose uniforms, for hosts that set values by name and own no buffers.

use std::collections::HashMap;

use super::PREFIX;
use crate::Result;
use crate::source::{Edits, Expanded, Node, Stage, Storage, Syntax};

/// The members of a block become uniforms. A block with an instance name becomes a struct.
///
/// Such a host picks units and locations by itself, so explicit ones are removed if the version lacks them.
pub(crate) fn dissolve_blocks(stages: &[(Stage, Expanded)]) -> Result<Vec<(Stage, Expanded)>> {
    let mut blocks = HashMap::new();
    let each = stages
        .iter()
        .map(|(stage, shader)| Ok((*stage, in_stage(shader, &mut blocks)?)));
    each.collect()
}

/// Dissolves the blocks of one stage. `blocks` maps each instance name of the earlier stages to its block.
fn in_stage<'a>(shader: &'a Expanded, blocks: &mut HashMap<&'a str, &'a str>) -> Result<Expanded> {
    let mut edits = Edits::new(shader);
    let is_uniform = |one: &Node| one.storage() == Some(Storage::Uniform) && !one.is_broken();
    for declaration in shader.tree().declarations().filter(is_uniform) {
        let is_missing = |item: Node| match item.text() {
            "binding" => shader.is_older_than(420) && declaration.type_name().contains("sampler"),
            key => key == "location" && shader.is_older_than(430),
        };
        if let Some(block) = declaration.block().filter(|_| declaration.is_certain()) {
            // An instance name holds only in its own stage, and a uniform's name in all.
            if let Some(instance) = declaration.variables().next()
                && *blocks.entry(instance.text()).or_insert(block.text()) != block.text()
            {
                let new = format!("{}_{}", instance.text(), block.text());
                edits.rename(instance.text(), &new, |node| {
                    node.declaration().unwrap_or(node) != instance
                });
            }
            dissolve(&mut edits, declaration, block);
        } else if let Some(layout) = declaration.qualifier("layout")
            && layout.children().all(is_missing)
        {
            edits.remove(layout.words());
        }
    }
    edits.finish()
}

fn dissolve(edits: &mut Edits, declaration: Node, block: Node) {
    if !edits.remove(declaration.words().start..block.word()) {
        return;
    }
    let (name, close) = (format!("{PREFIX}Block_{}", block.text()), block.last_word());
    let has_instance = declaration.variables().next().is_some();
    if has_instance {
        edits.set(block.word(), format!("struct {name}"));
        edits.suffix(close, &format!("; uniform {name} "));
    } else {
        edits.remove(block.word()..block.word() + 2);
        edits.remove(close..close + 2);
    }
    for member in block.children_of(Syntax::Declaration) {
        for qualifier in member
            .qualifiers()
            .filter(|one| matches!(one.text(), "layout" | "uniform"))
        {
            edits.remove(qualifier.words());
        }
        if !has_instance {
            edits.prefix(member.words().start, "uniform ");
        }
    }
}
