//! Turns uniform blocks into loose uniforms, for hosts that set values by name and own no buffers.

use super::edits::Edits;
use super::outline::Outline;
use crate::Result;
use crate::source::Expanded;

/// The members of a block become uniforms. A block with an instance name becomes a struct.
pub(crate) fn dissolve_blocks(shader: &Expanded) -> Result<Expanded> {
    if !shader.uniforms().iter().any(|uniform| uniform.is_block()) {
        return Ok(shader.clone());
    }
    let outline = Outline::of(shader)?;
    let mut edits = Edits::new(&outline);
    let (mut start, mut at) = (0, 0);
    while at < outline.words.len() {
        match outline.text(at) {
            ";" => start = at + 1,
            "{" => {
                let close = outline.partner(at);
                let mut keyword = start;
                while outline.text(keyword) == "layout" {
                    keyword = outline.partner(keyword + 1) + 1;
                }
                let is_block = keyword + 2 == at && outline.text(keyword) == "uniform";
                if is_block && outline.is_certain(start..close + 2) && edits.remove(start..at - 1) {
                    dissolve(&outline, &mut edits, at, close);
                }
                (start, at) = (close + 1, close);
            }
            _ => {}
        }
        at += 1;
    }
    edits.into_shader()
}

fn dissolve(outline: &Outline, edits: &mut Edits, open: usize, close: usize) {
    let has_instance = outline.text(close + 1) != ";";
    if has_instance {
        let name = outline.text(open - 1);
        edits.set(open - 1, format!("struct {name}"));
        edits.set(close, format!("}}; uniform {name} "));
    } else {
        edits.remove(open - 1..open + 1);
        edits.remove(close..close + 2);
    }
    let mut member = open + 1;
    while let Some(end) = outline.statement_end(member) {
        while member < end && matches!(outline.text(member), "layout" | "uniform") {
            let is_layout = outline.text(member) == "layout";
            let next = if is_layout {
                outline.partner(member + 1).min(end)
            } else {
                member
            } + 1;
            edits.remove(member..next);
            member = next;
        }
        if !has_instance {
            edits.set(member, format!("uniform {}", outline.text(member)));
        }
        member = end + 1;
    }
}
