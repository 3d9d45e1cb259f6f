//! Whether a use of a name reads it or writes it, and whether an expression is constant.

use crate::source::syntax::built_ins;
use crate::source::{Node, Storage, Syntax};

/// GLSL's own functions that have `out` parameters, and how many others come before those.
const WRITERS: [(&str, usize); 6] = [
    ("modf", 1),
    ("frexp", 1),
    ("uaddCarry", 2),
    ("usubBorrow", 2),
    ("umulExtended", 2),
    ("imulExtended", 2),
];

impl Node<'_> {
    /// Whether it stands for its first child, or for a part of that.
    fn is_selection(self) -> bool {
        use Syntax::{Field, Index, Parentheses};
        matches!(self.syntax(), Parentheses | Field | Index)
    }

    /// The largest expression that stands for this one or for a part of it: `(a[i]).x` for `a`.
    pub fn access(self) -> Self {
        let mut access = self;
        while let Some(parent) = access.parent()
            && parent.is_selection()
            && parent.child(0) == Some(access)
        {
            access = parent;
        }
        access
    }

    /// The name that an expression is a part of: `a` for `(a[i]).x`.
    pub fn accessed(self) -> Option<Self> {
        let mut inner = self;
        while inner.is_selection() {
            inner = inner.child(0)?;
        }
        inner.is(Syntax::Name).then_some(inner)
    }

    /// The variable or member whose declaration has the type of `a`, `a.b[i]` or `a.xy`, and how many
    /// of its array dimensions are left. A swizzle or a column counts as the variable that it is of.
    pub fn variable(self) -> Option<(Self, usize)> {
        let name = self.accessed()?;
        let mut variable = name.declaration().filter(|one| one.is(Syntax::Variable))?;
        let mut left = variable.lengths().count();
        for outer in name.ancestors().take_while(|outer| self.holds(*outer)) {
            match (outer.syntax(), variable.definition()) {
                (Syntax::Index, _) => left = left.saturating_sub(1),
                (Syntax::Field, Some(owner)) => {
                    variable = owner.members().find(|one| one.text() == outer.text())?;
                    left = variable.lengths().count();
                }
                _ => {}
            }
        }
        Some((variable, left))
    }

    /// Whether an operator assigns to this use of a name, or to a part of it.
    pub fn is_assigned(self) -> bool {
        let access = self.access();
        access.parent().is_some_and(|parent| match parent.syntax() {
            Syntax::Assignment => parent.child(0) == Some(access),
            Syntax::Prefix | Syntax::Postfix => matches!(parent.text(), "++" | "--"),
            _ => false,
        })
    }

    /// Whether this use of a name may change it, by an operator or as an argument. In doubt it may.
    pub fn may_be_written(self) -> bool {
        let access = self.access();
        let Some(parent) = access.parent() else {
            return true;
        };
        if self.is_assigned() || !access.is_certain_in_place() || parent.is_broken() {
            return true;
        }
        // A constructor is set aside early, as a table may have too many arguments to search for each.
        let name = parent.text();
        let constructs = parent.is_free() && built_ins::is_type(name) && parent.is_certain();
        if constructs || !matches!(parent.syntax(), Syntax::Call | Syntax::Method) {
            return false;
        }
        let Some(index) = parent.arguments().position(|one| one == access) else {
            return false;
        };
        let is_built_in_writer = built_ins::is_of_extension(name)
            || (name.starts_with("atomic") && index == 0)
            || WRITERS
                .iter()
                .any(|&(writer, first)| name == writer && index >= first);
        // A subroutine is called by the name of its uniform, or by an element of that.
        let is_subroutine = parent.is(Syntax::Method)
            || parent
                .declaration()
                .is_some_and(|one| one.is(Syntax::Variable));
        is_built_in_writer
            || is_subroutine
            || !parent.is_certain()
            || (parent.callees()).any(|one| one.parameters().nth(index).is_some_and(Node::is_out))
    }

    /// Whether an expression is made of literals, constants and built-in functions alone.
    pub fn is_constant(self) -> bool {
        self.descendants().all(|node| match node.syntax() {
            Syntax::Name => node
                .declaration()
                .map_or(node.text().starts_with("gl_Max"), |one| {
                    one.storage() == Some(Storage::Const) && one.initialiser().is_some()
                }),
            _ => !node.calls_own(),
        })
    }

    /// Whether some version of GLSL asks for a constant where this expression stands.
    pub fn must_be_constant(self) -> bool {
        self.ancestors().any(|outer| match outer.syntax() {
            Syntax::Length | Syntax::Label | Syntax::LayoutItem => true,
            Syntax::Variable => outer.is_global() || outer.storage() == Some(Storage::Const),
            Syntax::Call => outer.is_free() && outer.text().contains("Offset"),
            _ => false,
        })
    }

    /// The value of a number as it is written, perhaps in parentheses.
    pub fn number(self) -> Option<f64> {
        let literal = Some(self.bare()).filter(|one| one.is(Syntax::Literal))?;
        let float = || literal.text().trim_end_matches(['f', 'F']).parse().ok();
        literal.value().map(f64::from).or_else(float)
    }
}
