//! Finds the places where a shader gives something a value, and puts a note at each.

use super::{Keep, Site};
use crate::source::{Edits, Expanded, Node, Storage, Syntax, built_ins};

/// The most members and elements that are noted of one struct or array.
const MAX_PARTS: usize = 32;

/// A variable or a member, and how many of its array dimensions are left, as [`Node::variable`] gives them.
type Part<'t> = (Node<'t>, usize);

pub(super) struct Sites<'a, 'e> {
    shader: &'a Expanded,
    edits: &'a mut Edits<'e>,
    keep: Keep<'a>,
    list: Vec<Site>,
}

impl<'a, 'e> Sites<'a, 'e> {
    pub fn add(shader: &'a Expanded, edits: &'a mut Edits<'e>, keep: Keep<'a>) -> Vec<Site> {
        let code = edits.tree.reached();
        let mut sites = Self {
            shader,
            edits,
            keep,
            list: Vec::new(),
        };
        let bodies = || code.iter().filter(|code| code.is(Syntax::Compound));
        // A node comes after those within it, so its note goes round theirs.
        for node in bodies().flat_map(|body| body.descendants()) {
            if node.is_certain() && shader.is_users(node) {
                sites.visit(node);
            }
        }
        if matches!(keep, Keep::Variable(..)) && sites.list.is_empty() {
            bodies().for_each(|&body| sites.on_entry(body));
        }
        sites.list
    }

    fn visit(&mut self, node: Node) -> Option<()> {
        match (node.syntax(), node.text()) {
            (Syntax::Assignment, _) | (Syntax::Prefix | Syntax::Postfix, "++" | "--") => {
                self.assignment(node, node.child(0)?)
            }
            (Syntax::Variable, _) => self.declaration(node, node.initialiser()?),
            (Syntax::Call, _) if !node.must_be_constant() => self.call(node),
            (Syntax::Jump, "return") => {
                let value = node.child(0)?;
                numeric_result(node.within(Syntax::Function)?)?;
                self.wrap(value, node, "return", "", 0.0)
            }
            (Syntax::Jump, "discard") => self.discard(node),
            _ => None,
        }
    }

    fn assignment(&mut self, node: Node, target: Node) -> Option<()> {
        let root = target.accessed()?;
        let is_built_in_array = root == target && root.text() == "gl_FragData";
        if !target.variable().map_or(!is_built_in_array, is_numeric) {
            return self.after(node, target);
        }
        if let Keep::Variable(wanted, _) = self.keep {
            let is_whole = root.variable().is_none_or(is_numeric);
            let shown = match self.name(root) == wanted && is_whole {
                true => root,
                false => Some(target).filter(|&target| is_idle(target))?,
            };
            let site = self.site(node, &self.name(shown), 0.0)?;
            let note = format!(
                "), glowline_note({site}, {}))",
                self.edits.written(shown.words())
            );
            return self.surround(node, "glowline_first((", &note);
        }
        let change = match (node.syntax(), node.text()) {
            (Syntax::Postfix, "++") => 1.0,
            (Syntax::Postfix, _) => -1.0,
            _ => 0.0,
        };
        self.wrap(node, root, &self.name(target), "", change)
    }

    fn declaration(&mut self, variable: Node, value: Node) -> Option<()> {
        let name = self.shader.name_of(variable);
        if !self.shader.is_users(value) {
            return None;
        }
        if is_numeric(whole(variable)) && !variable.has("const") && !value.is(Syntax::List) {
            return self.wrap(value, variable, &name, variable.type_name(), 0.0);
        }
        let declaration = variable.head();
        declaration
            .parent()
            .filter(|one| one.is(Syntax::Compound))?;
        let notes = self.notes(variable, whole(variable), &name, variable.text());
        let notes = String::from_iter(notes.iter().map(|note| format!(" {note};")));
        self.edits
            .suffix(declaration.last_word(), &notes)
            .then_some(())
    }

    /// An argument is noted under its parameter's name, and one that is handed back under its own.
    fn call(&mut self, call: Node) -> Option<()> {
        for (index, argument) in call.arguments().enumerate().take(MAX_PARTS) {
            if argument
                .accessed()
                .is_some_and(|name| name.access() == argument && name.may_be_written())
            {
                self.after(call, argument);
                continue;
            }
            let of = |callee: Node<'_>| {
                let variable = callee.parameters().nth(index)?.variables().next()?;
                let is_plain = is_numeric(whole(variable));
                (is_plain && self.shader.is_users(variable)).then(|| self.shader.name_of(variable))
            };
            let defined = call.callees().filter(|one| one.body().is_some());
            let names: Option<Vec<String>> = defined.map(of).collect();
            // Only the driver knows which overload is called, so they must agree.
            if let Some(names @ [name, ..]) = names.as_deref()
                && names.iter().all(|other| other == name)
                && !built_ins::is_function(call.text())
            {
                self.wrap(argument, argument, name, "", 0.0);
            }
        }
        None
    }

    /// A discarded fragment can go on, so that it still reports. It then notes nothing more.
    fn discard(&mut self, jump: Node) -> Option<()> {
        let function = jump.within(Syntax::Function)?;
        let leave = match (function.type_name(), numeric_result(function)) {
            ("void", _) => "return;".to_owned(),
            (_, Some(ty)) => format!("return {ty}(0);"),
            _ => String::new(),
        };
        let site = self.site(jump, "discard", 0.0)?;
        let rest = format!(" glowline_note({site}, true); glowline_isLive = false; {leave} }}");
        self.surround(jump, "{ if (glowline_Wanted.z == 0) ", &rest)
    }

    /// Notes the parameters of a function, and in `main` the globals: these may never be assigned to.
    fn on_entry(&mut self, body: Node) {
        let Some(function) = body.parent() else {
            return;
        };
        let is_seen = |one: &Node| function.text() == "main" && one.word() < body.word();
        let globals = body.tree.declarations().filter(is_seen);
        let heads = function
            .parameters()
            .chain(globals.filter(|one| one.storage() != Some(Storage::Out)));
        for variable in heads.flat_map(Node::variables) {
            let name = self.shader.name_of(variable);
            for note in self.notes(variable, whole(variable), &name, variable.text()) {
                self.edits.suffix(body.word(), &format!(" {note};"));
            }
        }
    }

    /// Notes each part of `target` after an expression that is a whole statement.
    fn after(&mut self, node: Node, target: Node) -> Option<()> {
        node.parent()
            .filter(|one| one.is(Syntax::Statement) && is_idle(target))?;
        let code = self.edits.written(target.words());
        let notes = self.notes(node, target.variable()?, &self.name(target), &code);
        let notes = String::from_iter(notes.iter().map(|note| format!(", {note}")));
        self.edits.suffix(node.last_word(), &notes).then_some(())
    }

    /// The calls that note each numeric part of a value, which has this `name` and this `code`.
    fn notes(&mut self, at: Node, value: Part, name: &str, code: &str) -> Vec<String> {
        let (mut notes, mut left) = (Vec::new(), vec![(value, String::new())]);
        for _ in 0..4 * MAX_PARTS {
            let Some((part @ (variable, dimensions), path)) =
                left.pop().filter(|_| notes.len() < MAX_PARTS)
            else {
                break;
            };
            let first = left.len();
            if is_numeric(part) {
                let site = self.site(at, &format!("{name}{path}"), 0.0);
                notes.extend(site.map(|site| format!("glowline_note({site}, {code}{path})")));
            } else if dimensions > 0 {
                let length = variable
                    .lengths()
                    .nth(variable.lengths().count() - dimensions);
                let length = length
                    .and_then(|length| length.child(0)?.value())
                    .unwrap_or(0);
                let elements = (0..length).take(MAX_PARTS);
                left.extend(elements.map(|i| ((variable, dimensions - 1), format!("{path}[{i}]"))));
            } else if let Some(definition) = variable.definition() {
                let members = definition.members().take(MAX_PARTS);
                left.extend(members.map(|one| (whole(one), format!("{path}.{}", one.text()))));
            }
            left[first..].reverse();
        }
        notes
    }

    /// Notes the value of an expression, converted to the type `ty` unless that is empty.
    fn wrap(&mut self, value: Node, at: Node, name: &str, ty: &str, change: f64) -> Option<()> {
        let site = self.site(at, name, change)?;
        self.surround(value, &format!("glowline_noted({site}, {ty}("), "))")
    }

    /// Makes both edits or neither.
    fn surround(&mut self, node: Node, before: &str, after: &str) -> Option<()> {
        let (first, last) = (node.words().start, node.last_word());
        let all = format!(
            "{before} {} {} {after}",
            self.edits.written(first..first + 1),
            self.edits.written(last..last + 1)
        );
        let can = self.edits.can_change(first)
            && self.edits.can_change(last)
            && self.edits.is_inert(&all, last);
        (can && self.edits.prefix(first, &format!(" {before}")) && self.edits.suffix(last, after))
            .then_some(())
    }

    /// The number of a new site, unless another variable is wanted.
    fn site(&mut self, at: Node, name: &str, change: f64) -> Option<usize> {
        let location = self.shader.place_of(at);
        if let Keep::Variable(wanted, line) = self.keep
            && (name != wanted || line.is_some_and(|line| line != location.line()))
        {
            return None;
        }
        self.list.push(Site {
            name: name.to_owned(),
            location,
            change,
        });
        Some(self.list.len())
    }

    /// An expression such as `hits[i].depth`, in the user's own names.
    fn name(&self, target: Node) -> String {
        let word = |at| match target.tree.owner(at).filter(|one| one.is(Syntax::Name)) {
            Some(name) => self.shader.name_of(name),
            None => target.tree.words.text(at).to_owned(),
        };
        String::from_iter(target.words().map(word))
    }
}

fn whole(variable: Node<'_>) -> Part<'_> {
    (variable, variable.lengths().count())
}

fn is_numeric((variable, dimensions): Part) -> bool {
    dimensions == 0 && variable.numeric_type().is_some()
}

/// The type that a function returns, if that is a number, a vector or a matrix.
fn numeric_result(function: Node<'_>) -> Option<&str> {
    let is_array = function.specifier()?.child(0).is_some();
    (!is_array && is_numeric((function, 0))).then(|| function.type_name())
}

/// Whether an expression can be worked out a second time with no effect.
fn is_idle(node: Node) -> bool {
    let acts = |one: Node| {
        one.calls_own()
            || one.is(Syntax::Name)
                && one != node.accessed().unwrap_or(node)
                && one.may_be_written()
    };
    !node.descendants().any(acts)
}
