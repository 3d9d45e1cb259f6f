//! The kinds of node, and the ways from one node to others.

use std::hash::{Hash, Hasher};
use std::iter::successors;
use std::ops::Range;

use super::tree::{Data, NONE, Tree};

/// What a node is. Each kind says what its [own word](Node::text) is, and lists its children.
/// A node that is [broken](Node::is_broken) may lack the later ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Syntax {
    /// The whole text: declarations and functions.
    Root,
    /// Words that are not GLSL, or a statement outside any function.
    Error,

    /// Qualifiers, then a type, struct or block, then variables. `invariant a, b;` has names instead.
    Declaration,
    /// The keyword. `layout` has items, and `subroutine` may have types.
    Qualifier,
    /// The key. It may have a value.
    LayoutItem,
    /// The type's name. It has lengths.
    Type,
    /// The name, or else `struct`. It has declarations, then lengths.
    Struct,
    /// The name of an interface block. It has declarations.
    Block,
    /// The `[` of an array's length. It may have a value.
    Length,
    /// The name. It has lengths, and may have an initialiser.
    Variable,
    /// The name. It has qualifiers, a type and parameters, and a body unless it is a prototype.
    Function,
    /// It has qualifiers and a type, and may have a variable.
    Parameter,

    /// The `{`. It has statements.
    Compound,
    /// A statement that is one expression, or that is empty.
    Statement,
    /// The `if`. It has a condition, and one statement or two.
    If,
    /// The `switch`. It has a value and a compound.
    Switch,
    /// `case` with its value, or `default`.
    Label,
    /// `for`, `while` or `do`. It has its parts in the order of the text.
    Loop,
    /// `return`, which may have a value, or `break`, `continue`, `discard` or `demote`.
    Jump,

    /// The name of a variable that is used.
    Name,
    /// The number, `true` or `false`.
    Literal,
    /// The name of a function or a type. It has lengths if it builds an array, then arguments.
    Call,
    /// The `(` of `a.length()` or `subroutines[i](…)`. It has what is called, then arguments.
    Method,
    /// The member or the swizzle. It has the value that it is taken from.
    Field,
    /// The `[`. It has the array and the index.
    Index,
    /// The operator. It has one operand.
    Prefix,
    /// `++` or `--`. It has one operand.
    Postfix,
    /// The operator. It has two operands.
    Binary,
    /// The operator. It has the target and the value.
    Assignment,
    /// The `?`. It has three operands.
    Conditional,
    /// The first `,`. It has the operands.
    Sequence,
    /// The `(`. It has one value.
    Parentheses,
    /// The `{` of an initialiser. It has values.
    List,
}

/// A node of a [`Tree`].
#[derive(Clone, Copy)]
pub(crate) struct Node<'t> {
    pub tree: &'t Tree,
    pub(super) id: u32,
}

impl<'t> Node<'t> {
    fn data(self) -> &'t Data {
        &self.tree.nodes[self.id as usize]
    }

    pub fn syntax(self) -> Syntax {
        self.data().syntax
    }

    pub fn is(self, syntax: Syntax) -> bool {
        self.syntax() == syntax
    }

    /// The position of its own word: its name, keyword or operator.
    pub fn word(self) -> usize {
        self.data().own_word as usize
    }

    /// Its own word.
    pub fn text(self) -> &'t str {
        self.tree.words.text(self.word())
    }

    /// Where its own word stands in the flat text, from which `Expanded::locate` leads to the user's file.
    pub fn span(self) -> Range<usize> {
        self.tree.words.span(self.word())
    }

    /// The positions of all its words.
    pub fn words(self) -> Range<usize> {
        let [start, end] = self.data().words;
        start as usize..end as usize
    }

    /// The position of its last word.
    pub fn last_word(self) -> usize {
        self.words().end.saturating_sub(1)
    }

    /// All its words, with a space between each two.
    pub fn code(self) -> String {
        self.tree.words.joined(self.words())
    }

    /// All its words, with nothing between them.
    pub fn compact_code(self) -> String {
        self.words().map(|at| self.tree.words.text(at)).collect()
    }

    /// Whether a syntax error cut it short, or left it unclear where it starts.
    pub fn is_broken(self) -> bool {
        self.data().is_broken
    }

    /// Whether the compiler is sure to read it as we do.
    pub fn is_certain(self) -> bool {
        !self.is_broken() && self.tree.words.are_certain(self.words())
    }

    /// Whether the compiler is sure to see its words as we do, and also the word on either side.
    pub fn is_certain_in_place(self) -> bool {
        let Range { start, end } = self.words();
        self.tree
            .words
            .are_certain(start.saturating_sub(1)..end + 1)
    }

    /// Its value, if it is an integer constant that we can work out.
    pub fn value(self) -> Option<i32> {
        self.data().value
    }

    pub fn parent(self) -> Option<Self> {
        self.tree.node(self.data().parent)
    }

    /// The nodes that it is within, from the innermost.
    pub fn ancestors(self) -> impl Iterator<Item = Self> {
        successors(self.parent(), |node| node.parent())
    }

    /// The innermost node of this kind that it is within.
    pub fn within(self, syntax: Syntax) -> Option<Self> {
        self.ancestors().find(|node| node.is(syntax))
    }

    pub fn children(self) -> impl Iterator<Item = Self> + Clone {
        let first = self.tree.node(self.data().first_child);
        successors(first, |node| node.tree.node(node.data().next_sibling))
    }

    pub fn children_of(self, syntax: Syntax) -> impl Iterator<Item = Self> + Clone {
        self.children().filter(move |child| child.is(syntax))
    }

    pub fn child(self, index: usize) -> Option<Self> {
        self.children().nth(index)
    }

    pub fn last_child(self) -> Option<Self> {
        let id = self.id.wrapping_sub(1);
        self.tree
            .node(id)
            .filter(|_| self.data().first_child != NONE)
    }

    /// All that is within it, and then itself.
    pub fn descendants(self) -> impl ExactSizeIterator<Item = Self> + Clone {
        (self.data().first_descendant..self.id + 1).map(move |id| Self { id, ..self })
    }

    /// Those of its [`descendants`](Self::descendants) that are of one kind.
    pub fn all(self, syntax: Syntax) -> impl Iterator<Item = Self> {
        self.descendants().filter(move |node| node.is(syntax))
    }

    /// Whether `other` is among its [`descendants`](Self::descendants).
    pub fn holds(self, other: Self) -> bool {
        (self.data().first_descendant..=self.id).contains(&other.id)
    }

    /// The variable, function or struct that a name, a call or a type stands for. `None` if it is
    /// built in or not declared. Among overloads it is the first, as only the driver can choose.
    pub fn declaration(self) -> Option<Self> {
        self.tree.owner(self.data().declared_by as usize)
    }

    /// The nodes whose [`declaration`](Self::declaration) this is.
    pub fn uses(self) -> impl Iterator<Item = Self> {
        let next = |node: &Self| node.tree.node(node.data().next_use);
        successors(next(&self), next)
    }

    /// The arguments of a call.
    pub fn arguments(self) -> impl Iterator<Item = Self> + Clone {
        let callee = usize::from(self.is(Syntax::Method));
        (self.children().skip(callee)).skip_while(|child| child.is(Syntax::Length))
    }

    /// The expression without the parentheses around it.
    pub fn bare(self) -> Self {
        let inner = |node: &Self| node.child(0).filter(|_| node.is(Syntax::Parentheses));
        successors(Some(self), inner).last().unwrap_or(self)
    }
}

impl PartialEq for Node<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.id == other.id
    }
}

impl Eq for Node<'_> {}

impl Hash for Node<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.id.hash(state);
    }
}
