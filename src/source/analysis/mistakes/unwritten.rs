//! Outputs that are never written, and variables that are read before they are.

use super::Reader;
use crate::source::syntax::types::Numeric;
use crate::source::{Expanded, Node, Stage, Syntax};

/// A variable with more uses than this is taken to be in order.
const MAX_USES: usize = 256;
/// A set of a vector's components has one bit for each component.
const ALPHA: u8 = 8;
const ALL: u8 = 15;

impl Reader<'_> {
    pub(super) fn locals(&mut self) {
        for variable in self.nodes().into_iter().filter(|&node| is_bare(node)) {
            self.read_too_early(variable);
        }
        for function in Vec::from_iter(self.code.iter().filter_map(|body| body.parent())) {
            let outputs = function.parameters().filter(|one| one.is_out());
            for variable in outputs.flat_map(Node::variables) {
                // A tab that is switched off, or is there only for its sound, has an empty `mainImage`.
                let is_work = |node: Node| matches!(node.syntax(), Syntax::Name | Syntax::Literal);
                if function.text() == "mainImage" && function.descendants().any(is_work) {
                    self.output(variable, variable.text(), variable.uses().collect(), false);
                }
                if variable.has("out") && !variable.has("in") {
                    self.read_too_early(variable);
                }
            }
        }
    }

    /// Checks the outputs and the other global variables. `next` is the stage that comes after this one.
    pub(super) fn globals(&mut self, next: Option<(Stage, &Expanded)>) {
        let tree = self.shader.tree();
        let Some(main) = tree.only_function("main") else {
            return;
        };
        let (stage, is_fragment) = (self.stage, self.stage == Stage::Fragment);
        let variables = || tree.declarations().flat_map(Node::variables);
        let is_output =
            |one: &Node| one.is_input_of(stage) == Some(false) && one.head().block().is_none();
        // Where there are several outputs, they hold data and not a colour.
        let is_color = is_fragment && variables().filter(is_output).count() == 1;
        for variable in variables().filter(|one| one.head().is_certain()) {
            let name = variable.text();
            let is_read = is_fragment || next.is_some_and(|next| next.1.tree().is_used(name));
            if is_output(&variable) && is_read && !name.starts_with("gl_") {
                let has_alpha = is_color && variable.type_name() == "vec4" && !variable.is_array();
                if self.output(variable, name, variable.uses().collect(), has_alpha) {
                    self.read_too_early(variable);
                }
            } else if is_bare(variable) {
                // The upgrade makes an output of under four numbers a plain variable, which added code reads.
                let is_added = |name| self.shader.place_of(name).file.is_added;
                match variable.uses().any(is_added) {
                    true => _ = self.output(variable, name, variable.uses().collect(), false),
                    false => self.read_too_early(variable),
                }
            }
        }
        let is_last = next.is_some_and(|next| next.0 == Stage::Fragment);
        if is_last && !tree.may_use("gl_Position") {
            let message = "`gl_Position` is never written, so the vertices have no place".into();
            self.warn(
                main,
                message,
                "write it, as in `gl_Position = vec4(position, 1.0);`",
            );
        } else if is_last && self.stage == Stage::Vertex {
            let uses = Vec::from_iter(tree.named("gl_Position").filter(|one| one.is(Syntax::Name)));
            if let Some(&first) = uses.last() {
                self.output(first, "gl_Position", uses, true);
            }
        }
    }

    /// Warns unless the output is written, and its fourth number too if `needs_four`. Returns
    /// whether it is written.
    fn output(&mut self, at: Node, name: &str, uses: Vec<Node>, needs_four: bool) -> bool {
        let (shader, tree) = (self.shader, at.tree);
        // The zero that a dialect starts an output with is no write of the user's.
        let is_write = |one: &&Node| !shader.is_inserted(**one) && one.may_be_written();
        let writes = Vec::from_iter(uses.iter().take(MAX_USES).filter(is_write).copied());
        // glowline declares `gl_FragColor`, so the user knows it by its uses.
        let mut places = [at].into_iter().chain(uses.iter().copied());
        let place = places.find(|&one| shader.is_users(one)).unwrap_or(at);
        let shown = shader.name_of(place);
        let is_read = |name: Node| !is_overwritten(name);
        let hides = |local: &Node| {
            local.is(Syntax::Variable)
                && local.within(Syntax::Compound).is_some()
                && local.member_of().is_none()
                && local.is_certain()
                && (at.within(Syntax::Function)).is_none_or(|function| function.holds(*local))
                && (writes.is_empty()
                    || local.type_name() == at.type_name() && !local.uses().any(is_read))
        };
        // A local of `main` is the likeliest to be meant as the output, and `main` comes last.
        if let Some(local) = tree.named(name).find(hides) {
            let message = format!("this declares a new `{shown}`, which hides the output");
            let help = format!("leave out `{}`, to write the output", local.type_name());
            self.warn(local, message, help);
            return false;
        }
        let Some(&first) = writes.iter().min_by_key(|one| one.word()) else {
            let message = format!("the output `{shown}` is never written");
            if uses.len() <= MAX_USES {
                self.warn(place, message, format!("give it a value: `{shown} = …;`"));
            }
            return false;
        };
        if needs_four && writes.iter().all(|&one| components(one) & ALPHA == 0) {
            let (what, member) = match self.stage {
                Stage::Fragment => ("alpha", 'a'),
                _ => ("w", 'w'),
            };
            let shown = shader.name_of(first);
            let message = format!("the {what} of `{shown}` is never written");
            self.warn(first, message, format!("add `{shown}.{member} = 1.0;`"));
            return false;
        }
        true
    }

    /// Warns of the first read that no write can come before.
    fn read_too_early(&mut self, variable: Node) {
        let uses = Vec::from_iter(variable.uses().take(MAX_USES + 1));
        let is_sure = |name: &Node| name.access().parent().is_some_and(Node::is_certain);
        if uses.len() > MAX_USES || !variable.head().is_certain() || !uses.iter().all(is_sure) {
            return;
        }
        let ty = variable.type_name();
        let vector = Numeric::vector(ty).filter(|_| !variable.is_array());
        let is_vector = vector.is_some();
        let part = |name: Node| if is_vector { components(name) } else { ALL };
        // `x += 1` and `x++` give no first value.
        let gives =
            |name: &Node| is_overwritten(*name) || !name.is_assigned() && name.may_be_written();
        let (writes, reads): (Vec<Node>, Vec<Node>) = uses.into_iter().partition(gives);
        for read in reads {
            let user = read.access().parent().unwrap_or(read);
            let runs = || self.code.iter().any(|code| code.holds(read));
            if user.is(Syntax::Method) || user.is(Syntax::Statement) || !runs() {
                continue;
            }
            let name = self.shader.name_of(read);
            let earlier = writes
                .iter()
                .filter(|write| may_precede(**write, read, variable));
            let written = earlier.fold(0, |all, &write| all | part(write));
            if let [write] = writes[..]
                && let Some(branch) = skippable(write, read, variable)
            {
                let line = self.shader.place_of(branch).line();
                let message = format!(
                    "`{name}` is used uninitialized whenever the `if` on line {line} is not taken"
                );
                return self.warn(read, message, "give it a first value, or add an `else`");
            }
            let is_output = |target: Node| target.declaration().is_some_and(|v| v.has("out"));
            let is_shown = self.stage == Stage::Fragment
                && user.is(Syntax::Assignment)
                && user.child(0).is_some_and(is_output);
            // A vector that is handed on whole may have a part that is never looked at.
            let needed = match (part(read), vector) {
                (ALL, Some(vector)) if is_shown => (1 << vector.rows) - 1,
                (ALL, _) => 0,
                (named, _) => named,
            };
            let missing = needed & !written;
            let subject = match (written, missing) {
                (0, _) => format!("`{name}`"),
                (_, 0) => continue,
                (_, ALPHA) if is_shown => format!("the alpha of `{name}`"),
                _ => format!(
                    "`{name}.{}`",
                    ["x", "y", "z", "w"][missing.trailing_zeros() as usize]
                ),
            };
            let help = match variable.storage() {
                _ if variable.head().is(Syntax::Parameter) => {
                    "write it first, or make it `inout` to take the caller's value".to_owned()
                }
                None if variable.is_global() && writes.is_empty() => {
                    format!("give it a value, or declare it `uniform {ty} {name};`")
                }
                None if is_vector => format!("give it a first value: `{ty} {name} = {ty}(0);`"),
                _ => "give it a value first".to_owned(),
            };
            let message = format!("{subject} is used uninitialized: nothing has written it yet");
            return self.warn(read, message, help);
        }
    }
}

/// Whether it is a plain variable that starts with no value.
fn is_bare(node: Node) -> bool {
    node.is(Syntax::Variable)
        && node.initialiser().is_none()
        && node.storage().is_none()
        && !node.has("subroutine")
        && node.member_of().is_none()
}

/// Whether this use of a name stands on the left of a plain `=`.
fn is_overwritten(name: Node) -> bool {
    name.is_assigned() && name.access().parent().is_some_and(|one| one.text() == "=")
}

/// The components that this use of a vector names.
fn components(name: Node) -> u8 {
    let Some(swizzle) = name.parent().filter(|one| one.is(Syntax::Field)) else {
        return ALL;
    };
    let bit = |letter| "xyzwrgbastpq".find(letter).map_or(ALL, |at| 1 << (at % 4));
    swizzle
        .text()
        .chars()
        .fold(0, |all, letter| all | bit(letter))
}

/// The `if` with no `else` that holds a local's write, where a read after it is sure to run either way.
fn skippable<'t>(write: Node<'t>, read: Node, variable: Node) -> Option<Node<'t>> {
    let block = variable
        .head()
        .parent()
        .filter(|one| one.is(Syntax::Compound))?;
    let branch = write.ancestors().find(|one| one.parent() == Some(block))?;
    let chooses = |node: Node| {
        matches!(
            node.text(),
            "if" | "?" | "&&" | "||" | "switch" | "for" | "while" | "do" | "mix"
        )
    };
    let leaves =
        |jump: Node| (branch.word()..read.word()).contains(&jump.word()) && !jump.holds(read);
    let is_skippable = branch.is(Syntax::If)
        && branch.child(2).is_none()
        && branch.child(1)?.holds(write)
        && !branch.child(0)?.is_constant()
        && branch.last_word() < read.word()
        && !read
            .ancestors()
            .take_while(|one| *one != block)
            .any(chooses)
        && !block.all(Syntax::Jump).any(leaves);
    is_skippable.then_some(branch)
}

/// Whether a write may have run by the time that a read first does.
fn may_precede(write: Node, read: Node, variable: Node) -> bool {
    let function = read.within(Syntax::Function);
    let is_in_main = function.is_some_and(|one| one.text() == "main");
    if variable.is_global() && !(is_in_main && write.within(Syntax::Function) == function) {
        return true;
    }
    let writer = write.access().parent().unwrap_or(write);
    if writer.last_word() < read.word() {
        return true;
    }
    // A write further down comes first only in an earlier round of a loop, which passed the read by.
    let mut may_be_passed = false;
    for outer in read.ancestors().take_while(|outer| !outer.holds(variable)) {
        if outer.is(Syntax::Loop) && outer.holds(write) {
            let body = outer.last_child().filter(|_| outer.text() != "do");
            let is_in_head = body.is_some_and(|body| !body.holds(read));
            let skips = |jump: Node| jump.text() == "continue" && jump.word() < read.word();
            if may_be_passed || is_in_head || outer.all(Syntax::Jump).any(skips) {
                return true;
            }
        }
        may_be_passed |= match outer.syntax() {
            Syntax::If | Syntax::Conditional => {
                !outer.child(0).is_some_and(|test| test.holds(read))
            }
            Syntax::Binary => matches!(outer.text(), "&&" | "||"),
            syntax => matches!(syntax, Syntax::Loop | Syntax::Switch),
        };
    }
    // A counter that is declared in a loop's head is first read in that loop's step.
    let head = variable.head().parent().filter(|one| one.is(Syntax::Loop));
    head.is_some_and(|head| !head.last_child().is_some_and(|body| body.holds(read)))
        && !writer.holds(read)
}
