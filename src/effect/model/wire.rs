//! Wires, which make a chain a graph: a picture parameter that shows another part's result.

use std::collections::{HashMap, VecDeque};
use std::iter::once;

use super::graph::{Body, Node};
use super::id::NodeId;
use super::parameter::list;
use crate::Result;
use crate::error::bail;
use crate::source::nearest;

/// The name that stands for an effect's own input.
pub(crate) const INPUT: &str = "input";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Wire {
    InputOf(NodeId),
    ResultOf(NodeId),
}

/// The part that a picture's value names, as `@blur` does. A file's name has a dot or a slash.
pub(crate) fn part_named(value: &str) -> Option<&str> {
    value
        .trim()
        .strip_prefix('@')
        .filter(|name| !name.contains(['.', '/', '\\']))
}

impl Node {
    /// The nodes from this one down to the one with this id.
    pub fn path_to(&self, id: NodeId) -> Option<Vec<&Node>> {
        let mut path = match self.id == id {
            true => Vec::new(),
            false => self.parts.iter().find_map(|part| part.path_to(id))?,
        };
        path.insert(0, self);
        Some(path)
    }

    pub fn part_mut(&mut self, id: NodeId) -> Option<&mut Node> {
        match self.id == id {
            true => Some(self),
            false => self.parts.iter_mut().find_map(|part| part.part_mut(id)),
        }
    }

    /// Finds the link or the panel that `name` means to `reader`. Those of the nearest chain or scene win.
    pub fn wire(&self, reader: NodeId, name: &str) -> Result<Wire> {
        let path = self.path_to(reader).unwrap_or_default();
        let visible = || path.iter().rev().flat_map(|node| &node.parts);
        if name.eq_ignore_ascii_case(INPUT) {
            // A chain may yet become a part of a longer one, and its first link stays.
            let is_chain = matches!(self.body, Body::Chain);
            let first = self.parts.first().filter(|_| is_chain);
            return Ok(Wire::InputOf(first.unwrap_or(self).id));
        }
        let exact = visible().find(|part| part.label == name);
        let in_any_case = || visible().find(|part| part.label.eq_ignore_ascii_case(name));
        if let Some(part) = exact.or_else(in_any_case) {
            return Ok(Wire::ResultOf(part.id));
        }
        let names = || once(INPUT).chain(visible().map(|part| &*part.label));
        let help = match nearest(name, names()) {
            Some(near) => format!("did you mean `@{near}`?"),
            None => format!("after the @ may stand {}", list(names())),
        };
        bail!(UnknownName, "no link or panel is named `{name}`; {help}")
    }

    /// Takes wired pictures off the list of those that are given in order. If that list is empty, a picture that
    /// is wired to `@input` goes on it, as the effect then needs an input.
    pub fn review_inputs(&mut self) {
        let wire = |index: usize| self.picture(index).wire;
        let mut inputs = self.inputs.iter().copied();
        let reads_input = |&index: &usize| matches!(wire(index), Some(Wire::InputOf(_)));
        let first = inputs
            .next()
            .or_else(|| (0..self.parameters.len()).find(reads_input));
        let unwired = inputs.filter(|&index| wire(index).is_none());
        self.inputs = first.into_iter().chain(unwired).collect();
    }

    /// Fails unless what the wire leads to is drawn before `reader`.
    pub fn check_wire(&self, reader: NodeId, wire: Wire) -> Result<()> {
        let Wire::ResultOf(source) = wire else {
            return Ok(());
        };
        let mut order = Vec::new();
        self.list_reads(None, &mut order);
        let place = |id| order.iter().position(|(node, _)| node.id == id);
        let (Some(from), Some(to)) = (place(source), place(reader)) else {
            bail!(UnknownName, "the link that it read is gone");
        };
        let is_within = order[to].0.path_to(source).is_some();
        if from < to && !is_within {
            return Ok(());
        }

        // The search goes from the source along what each node reads, and notes where it came from.
        let nodes: HashMap<_, _> = order
            .iter()
            .map(|(node, reads)| (node.id, (&node.label, reads)))
            .collect();
        let (mut read_by, mut waiting) =
            (HashMap::from([(source, reader)]), VecDeque::from([source]));
        while let Some(node) = waiting.pop_front() {
            for &read in nodes.get(&node).into_iter().flat_map(|(_, reads)| *reads) {
                read_by.entry(read).or_insert_with(|| {
                    waiting.push_back(read);
                    node
                });
            }
        }
        let [reads, read] = [reader, source].map(|id| nodes[&id].0);
        if !read_by.contains_key(&reader) {
            bail!(
                Invalid,
                "`{reads}` cannot read `{read}`, which is drawn after it; put `{read}` first"
            );
        }
        let mut cycle = vec![reader, read_by[&reader]];
        while let Some(&last) = cycle.last().filter(|&&last| last != reader) {
            cycle.push(read_by[&last]);
        }
        let names = Vec::from_iter(cycle.iter().map(|id| format!("`{}`", nodes[id].0)));
        bail!(
            FeedbackLoop,
            "these pictures go round in a cycle: {}. Have one of them read something else; a link reads \
             the one before it unless its input is set",
            names.join(" -> ")
        )
    }

    /// Lists the nodes in the order in which they are finished, each with those whose results it reads.
    /// `input` is the one that gives this node its input.
    fn list_reads<'a>(
        &'a self,
        mut input: Option<NodeId>,
        order: &mut Vec<(&'a Node, Vec<NodeId>)>,
    ) {
        let wires = self.pictures.iter().filter_map(|slot| match slot.wire? {
            Wire::ResultOf(node) => Some(node),
            Wire::InputOf(_) => None,
        });
        let mut reads = Vec::from_iter(wires);
        match &self.body {
            Body::Shader(shader) => {
                let slot = shader.input.map(|slot| &self.pictures[slot]);
                reads.extend(slot.filter(|slot| !slot.is_set()).and(input));
            }
            Body::Chain => reads.extend(self.parts.last().map(|last| last.id)),
            Body::Scene(_) => reads.extend(self.parts.iter().map(|panel| panel.id)),
        }
        for part in &self.parts {
            part.list_reads(input, order);
            if matches!(self.body, Body::Chain) {
                input = Some(part.id);
            }
        }
        order.push((self, reads));
    }
}
