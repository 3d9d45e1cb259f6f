//! The tree of one text. It is built once, and every question about the code is put to it.

use std::collections::{HashMap, HashSet};

use super::node::{Node, Syntax};
use super::parser::{self, MAX_NESTING};
use super::types::Element;
use super::words::{MAX_WORDS, Words};
use crate::source::Diagnostic;

/// The index that stands for no node.
pub(super) const NONE: u32 = u32::MAX;
/// How many nodes may lie on the way from the root to a leaf. A driver calls itself for each.
const MAX_HEIGHT: u32 = 2500;

/// Any text has a tree. What is not GLSL becomes [`Syntax::Error`] nodes, and the rest is still read.
///
/// Both sides of an `#if` that only the driver can decide are in it, one after the other, and are
/// not [certain](Node::is_certain).
pub(crate) struct Tree {
    pub words: Words,
    /// Each node comes just after all those below it, so the root is the last.
    pub(super) nodes: Vec<Data>,
    /// For each word, the node whose [own word](Node::text) it is.
    pub(super) owners: Vec<u32>,
    /// The first word that is nested past a limit.
    pub(super) too_deep: Option<usize>,
    /// The type of each struct whose members are all known, by its node.
    pub(super) structs: HashMap<u32, Element>,
    /// The names in the bodies of macros, if some macro could not be expanded.
    pub hidden_names: HashSet<String>,
}

/// One node. Its links are indices into [`Tree::nodes`], or [`NONE`].
pub(super) struct Data {
    pub syntax: Syntax,
    /// Whether a syntax error cut it short.
    pub is_broken: bool,
    pub own_word: u32,
    pub words: [u32; 2],
    pub parent: u32,
    pub first_child: u32,
    pub next_sibling: u32,
    pub first_descendant: u32,
    /// The position of the word that declares the name that it uses.
    pub declared_by: u32,
    /// A declaration's first use, or a use's next one.
    pub next_use: u32,
    /// Its value, if it is an integer constant that we can work out.
    pub value: Option<i32>,
}

impl Tree {
    pub(in crate::source) fn new(words: Words) -> Self {
        let mut tree = parser::parse(words);
        for id in (0..tree.nodes.len() as u32).rev() {
            if let Some(declaration) = tree.node(id).and_then(|node| Some(node.declaration()?.id)) {
                let first = &mut tree.nodes[declaration as usize].next_use;
                tree.nodes[id as usize].next_use = std::mem::replace(first, id);
            }
        }
        // All that a value or a struct depends on comes before it.
        for id in 0..tree.nodes.len() as u32 {
            let node = Node { tree: &tree, id };
            if node.is(Syntax::Struct) {
                let members = node.members().map(Node::declared_type);
                let element = Element::of_struct(members).filter(|_| node.is_certain());
                tree.structs.extend(element.map(|element| (id, element)));
            } else {
                tree.nodes[id as usize].value = node.work_out();
            }
        }
        tree.too_deep = tree.too_deep.or_else(|| tree.first_too_high());
        tree
    }

    /// The word of the first node that is higher than [`MAX_HEIGHT`].
    ///
    /// Mesa moves the value of a variable that is read once to the place where it is read, so a
    /// chain of such statements becomes one expression. It is measured as one here.
    fn first_too_high(&self) -> Option<usize> {
        let mut heights = vec![0; self.nodes.len()];
        // For each variable that is read once, this has the height of its latest value.
        let mut values = heights.clone();
        for node in self.root().descendants() {
            let below = node.children().map(|child| heights[child.id as usize]);
            let below = below.max().unwrap_or(0);
            if below >= MAX_HEIGHT {
                return Some(node.word());
            }
            let target = match node.syntax() {
                Syntax::Variable => Some(node),
                Syntax::Assignment => node.child(0).and_then(Node::declaration),
                _ => None,
            };
            if let Some(variable) = target.filter(is_read_once) {
                values[variable.id as usize] = below;
            }
            let moved = node.declaration().map_or(0, |one| values[one.id as usize]);
            heights[node.id as usize] = moved.max(below + 1);
        }
        None
    }

    pub(super) fn node(&self, id: u32) -> Option<Node<'_>> {
        (id != NONE).then_some(Node { tree: self, id })
    }

    pub fn root(&self) -> Node<'_> {
        let id = self.nodes.len() as u32 - 1;
        Node { tree: self, id }
    }

    /// Every node of one kind. Each comes after those within it, and before those further down the text.
    pub fn all(&self, syntax: Syntax) -> impl Iterator<Item = Node<'_>> {
        self.root().all(syntax)
    }

    /// The declarations outside functions, other than those of functions.
    pub fn declarations(&self) -> impl Iterator<Item = Node<'_>> {
        self.root().children_of(Syntax::Declaration)
    }

    /// The node whose own word is at this position.
    pub fn owner(&self, at: usize) -> Option<Node<'_>> {
        self.node(*self.owners.get(at)?)
    }

    /// The innermost node that holds the word at this position.
    pub fn around(&self, at: usize) -> Node<'_> {
        let mut node = self.root();
        while let Some(child) = node.children().find(|child| child.words().contains(&at)) {
            node = child;
        }
        node
    }

    /// Every node whose own word is `name`, in any role, from the last to the first.
    pub fn named(&self, name: &str) -> impl Iterator<Item = Node<'_>> + use<'_> {
        self.words.find(name).filter_map(|at| self.owner(at))
    }

    /// The error for a text that is past a limit, and the position of the word that it is about.
    pub(in crate::source) fn excess(&self) -> Option<(Diagnostic, usize)> {
        if self.words.is_cut {
            let message = format!("the code goes past the limit of {MAX_WORDS} tokens");
            let error = Diagnostic::error(message).with_help("put large tables in a texture");
            return Some((error, MAX_WORDS));
        }
        let at = self.too_deep?;
        let error = Diagnostic::error("the code is nested past the limit")
            .with_note(format!(
                "brackets and blocks may be {MAX_NESTING} deep, and a chain of operators or of \
                 `else if` may be {MAX_HEIGHT} long; drivers run out of stack on more. A chain \
                 runs on through each variable that is read only once"
            ))
            .with_help("split it into several statements that update one variable, or use a loop");
        Some((error, at))
    }
}

/// Whether it is a plain variable with one use, or with one assignment and then one use.
fn is_read_once(variable: &Node) -> bool {
    let is_set = |name: Node| name.tree.words.text(name.word() + 1) == "=";
    let sets = usize::from(variable.uses().next().is_some_and(is_set));
    variable.storage().is_none() && variable.uses().nth(1 + sets).is_none()
}
