//! Which global names a shader declares, which it takes from outside, and which functions can run.

use std::collections::HashSet;

use crate::source::{Node, Syntax, Tree};

impl Tree {
    /// The first global variable of this name.
    pub fn global(&self, name: &str) -> Option<Node<'_>> {
        let variables = self.named(name).filter(|node| node.is(Syntax::Variable));
        variables.filter(|node| node.is_global()).last()
    }

    /// The functions of this name, with their prototypes.
    pub fn functions(&self, name: &str) -> impl Iterator<Item = Node<'_>> + use<'_> {
        self.named(name).filter(|node| node.is(Syntax::Function))
    }

    pub fn has_function(&self, name: &str) -> bool {
        self.functions(name).next().is_some()
    }

    /// The function of this name, if just one has a body.
    pub fn only_function(&self, name: &str) -> Option<Node<'_>> {
        let mut defined = self.functions(name).filter(|one| one.body().is_some());
        defined.next().filter(|_| defined.next().is_none())
    }

    /// Whether the text declares a global variable, a function or a struct of this name.
    pub fn declares(&self, name: &str) -> bool {
        self.named(name).any(Node::is_global)
    }

    /// The uses of a name that nothing in reach declares.
    pub fn free(&self, name: &str) -> impl Iterator<Item = Node<'_>> + use<'_> {
        self.named(name).filter(|node| node.is_free())
    }

    /// Whether the text may use a name that it leaves to GLSL or to its host to declare.
    pub fn needs(&self, name: &str) -> bool {
        let is_used = self.free(name).next().is_some() || self.hidden_names.contains(name);
        is_used && !self.declares(name)
    }

    /// Whether the text needs or declares a global name.
    pub fn uses(&self, name: &str) -> bool {
        self.needs(name) || self.declares(name)
    }

    /// Whether a global variable may be used other than in its declaration.
    pub fn is_used(&self, name: &str) -> bool {
        let is_use = |node: Node| node.declaration().is_some_and(Node::is_global);
        self.named(name).any(is_use) || self.hidden_names.contains(name)
    }

    /// Whether it may have a statement that drops the fragment.
    pub fn may_discard(&self) -> bool {
        ["discard", "demote"].into_iter().any(|word| {
            self.named(word).any(|node| node.is(Syntax::Jump)) || self.hidden_names.contains(word)
        })
    }

    /// Whether it may call a function that compares neighbouring pixels.
    pub fn may_differentiate(&self) -> bool {
        let hidden = self.hidden_names.iter().map(String::as_str);
        (self.words.spellings().chain(hidden))
            .any(|name| is_derivative(name) && (self.free(name).count() > 0 || self.needs(name)))
    }

    /// The initialisers of the global variables, which run before `main`.
    pub fn initialisers(&self) -> impl Iterator<Item = Node<'_>> {
        (self.declarations().flat_map(Node::variables)).filter_map(Node::initialiser)
    }

    /// The initialisers, and the bodies that they or `main` may come to call. All of a function's
    /// overloads count.
    pub fn reached(&self) -> Vec<Node<'_>> {
        let bodies = |name: &str| self.functions(name).filter_map(Node::body);
        let mut reached: Vec<Node> = self.initialisers().chain(bodies("main")).collect();
        let (mut called, mut next) = (HashSet::from(["main"]), 0);
        while let Some(&code) = reached.get(next) {
            for call in code.all(Syntax::Call) {
                if call.calls_own() && called.insert(call.text()) {
                    reached.extend(bodies(call.text()));
                }
            }
            next += 1;
        }
        reached
    }
}

impl<'t> Node<'t> {
    /// Whether it uses a name that nothing in reach declares.
    pub fn is_free(self) -> bool {
        matches!(self.syntax(), Syntax::Name | Syntax::Call | Syntax::Type)
            && self.declaration().is_none()
    }

    /// Whether it is a call that may go to one of the text's own functions.
    pub fn calls_own(self) -> bool {
        self.is(Syntax::Call)
            && self
                .declaration()
                .is_some_and(|one| one.is(Syntax::Function))
    }

    /// Whether it is a call of one of the text's functions that may use more than its arguments.
    pub fn may_reach_globals(self) -> bool {
        let is_global = |node: Node| node.declaration().is_some_and(Node::is_global);
        // A long function is not looked into.
        let reaches = |one: Self| one.words().len() > 200 || one.descendants().any(is_global);
        self.calls_own() && self.tree.only_function(self.text()).is_none_or(reaches)
    }

    /// Whether it is a call of a built-in function that compares neighbouring pixels.
    pub fn differentiates(self) -> bool {
        self.is(Syntax::Call) && self.is_free() && is_derivative(self.text())
    }

    /// The text's functions that a call may go to, by their name and how many parameters they have.
    pub fn callees(self) -> impl Iterator<Item = Self> {
        let (name, count) = match self.calls_own() {
            true => (self.text(), self.arguments().count()),
            false => ("", 0),
        };
        (self.tree.functions(name)).filter(move |one| one.parameters().count() == count)
    }
}

fn is_derivative(name: &str) -> bool {
    name.starts_with("dFd") || name.starts_with("fwidth") || name == "textureQueryLod"
}
