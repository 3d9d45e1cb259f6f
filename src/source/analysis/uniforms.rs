//! The uniforms that a text declares, with the comments around them.

use std::sync::Arc;

use crate::source::syntax::lexer::{Kind, Lexer};
use crate::source::{Expanded, Location, Node, Storage, Syntax};

/// A uniform, a uniform or storage block, or a member of one, as the text declares it.
///
/// The driver's own list leaves out what it optimised away. This one does not.
#[doc(hidden)]
#[derive(Clone, Debug)]
pub struct Declared {
    name: String,
    type_name: Option<String>,
    lengths: Vec<Option<u32>>,
    binding: Option<u32>,
    is_block: bool,
    block: Option<Arc<str>>,
    location: Location,
    initialiser: Option<String>,
    above: Arc<[Comment]>,
    after: Arc<[Comment]>,
}

/// A comment as the user wrote it.
#[derive(Clone, Debug)]
pub(crate) struct Comment(Location);

impl Comment {
    /// The text inside the markers, trimmed. Those of `///` and `/**` are taken off whole.
    pub fn text(&self) -> &str {
        let text = self.0.text();
        match text.strip_prefix("/*") {
            Some(rest) => rest
                .strip_suffix("*/")
                .unwrap_or(rest)
                .trim_start_matches('*')
                .trim(),
            None => text.trim_start_matches('/').trim(),
        }
    }

    /// The comment with its markers.
    pub fn location(&self) -> &Location {
        &self.0
    }
}

impl Declared {
    /// The name, without array brackets. For a block it is the block's name, not its instance's.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The type of one element, such as `vec3` or a struct's name. `None` for a block, and where macros hide it.
    pub fn type_name(&self) -> Option<&str> {
        self.type_name.as_deref()
    }

    /// The number in `layout(binding = …)`.
    pub fn binding(&self) -> Option<u32> {
        self.binding
    }

    /// The name of the block that it is a member of.
    pub fn block(&self) -> Option<&str> {
        self.block.as_deref()
    }

    /// Whether it is a block itself.
    pub fn is_block(&self) -> bool {
        self.is_block
    }

    /// The place of its name in its declaration.
    pub fn declared_at(&self) -> &Location {
        &self.location
    }

    /// The array lengths, outermost first, with `None` for one that is not known. Empty if it is no array.
    pub(crate) fn array_lengths(&self) -> &[Option<u32>] {
        &self.lengths
    }

    /// The code after `=`, with its macros expanded and no blanks.
    pub(crate) fn initialiser(&self) -> Option<&str> {
        self.initialiser.as_deref()
    }

    /// Takes on the initialiser of the same uniform in another stage.
    pub(crate) fn take_initialiser(&mut self, other: &Self) {
        self.initialiser.clone_from(&other.initialiser);
    }

    /// The comments just above its statement, with no blank line in between.
    pub(crate) fn comments_above(&self) -> &[Comment] {
        &self.above
    }

    /// The comments after it on its line, before or after the `;`.
    pub(crate) fn comments_after(&self) -> &[Comment] {
        &self.after
    }
}

impl Expanded {
    /// The uniforms, uniform and storage blocks and block members that the text declares, used or not.
    ///
    /// Those in a branch that only the driver can decide are among them.
    /// This is not part of the API: it is public for the tests, the fuzzers and the benchmarks.
    #[doc(hidden)]
    pub fn uniforms(&self) -> Vec<Declared> {
        let is_given =
            |one: &Node| matches!(one.storage(), Some(Storage::Uniform | Storage::Buffer));
        let mut list = Vec::new();
        for declaration in self.tree().declarations().filter(is_given) {
            let Some(block) = declaration.block() else {
                list.extend(variables(self, declaration, None));
                continue;
            };
            let instance = declaration.variables().next();
            list.push(Declared {
                name: block.text().to_owned(),
                type_name: None,
                lengths: instance.map_or_else(Vec::new, |one| one.declared_type().lengths),
                binding: declaration.layout("binding").value(),
                is_block: true,
                block: None,
                location: self.place_of(block),
                initialiser: None,
                above: above(self, declaration),
                after: Arc::default(),
            });
            let name: Arc<str> = block.text().into();
            for member in block.children_of(Syntax::Declaration) {
                list.extend(variables(self, member, Some(&name)));
            }
        }
        list
    }
}

fn variables(shader: &Expanded, declaration: Node, block: Option<&Arc<str>>) -> Vec<Declared> {
    let above = above(shader, declaration);
    let binding = declaration.layout("binding").value();
    let (mut list, mut comments) = (Vec::new(), Arc::default());
    // The list is read backwards, as the names of `float a, b; // …` share the comment.
    for variable in Vec::from_iter(declaration.variables()).into_iter().rev() {
        comments = after(shader, variable).unwrap_or(comments);
        let ty = variable.declared_type();
        list.push(Declared {
            name: variable.text().to_owned(),
            type_name: Some(ty.name).filter(|name| !name.is_empty()),
            lengths: ty.lengths,
            binding,
            is_block: false,
            block: block.cloned(),
            location: shader.place_of(variable),
            initialiser: variable.initialiser().map(Node::compact_code),
            above: above.clone(),
            after: comments.clone(),
        });
    }
    list.reverse();
    list
}

/// The comments above a variable or a block, or else those after it, in one line and with no `@` tags.
pub(super) fn doc(shader: &Expanded, named: Node) -> String {
    let mut comments = above(shader, named.parent().unwrap_or(named));
    if comments.is_empty() {
        comments = after(shader, named).unwrap_or_default();
    }
    let lines = comments
        .iter()
        .map(Comment::text)
        .filter(|line| !line.starts_with('@'));
    Vec::from_iter(lines.flat_map(str::split_whitespace)).join(" ")
}

/// The comments just before a declaration, but for those on the last line of the code before.
fn above(shader: &Expanded, declaration: Node) -> Arc<[Comment]> {
    let (words, first) = (&shader.tree().words, declaration.words().start);
    let end = words.span(first).start;
    let lead = first
        .checked_sub(1)
        .map_or(0, |last| words.span(last).end.min(end))..end;
    let (mut spans, mut line_is_empty, mut line_has_code) = (Vec::new(), false, lead.start > 0);
    for token in Lexer::within(shader.text(), lead) {
        match token.kind {
            Kind::Space => continue,
            Kind::Comment if line_has_code => {}
            Kind::Comment => spans.push(token.span()),
            Kind::Newline if line_is_empty || line_has_code => {
                spans.clear();
                line_has_code = false;
            }
            Kind::Newline => {}
            _ => line_has_code = true,
        }
        line_is_empty = token.kind == Kind::Newline;
    }
    spans
        .into_iter()
        .map(|span| Comment(shader.locate(span)))
        .collect()
}

/// The comments from the end of a node to the end of the line. `None` if other code comes before any.
fn after(shader: &Expanded, node: Node) -> Option<Arc<[Comment]>> {
    let start = node.tree.words.span(node.last_word()).end;
    let mut comments = Vec::new();
    for token in Lexer::within(shader.text(), start..shader.text().len()) {
        match (token.kind, token.text) {
            (Kind::Space, _) | (_, "," | ";") => {}
            (Kind::Comment, _) => comments.push(Comment(shader.locate(token.span()))),
            (Kind::Newline, _) => break,
            _ if comments.is_empty() => return None,
            _ => break,
        }
    }
    Some(comments.into())
}

#[cfg(test)]
mod tests {
    use super::Comment;
    use crate::Source;

    #[test]
    fn comments_go_with_the_uniform_that_they_touch() {
        let text = "// A title.\n\n/// Šířka,\n// in pixels.\nuniform float A = 1.0 + 2.0; // 0 to 9\n\
            uniform vec2 B /* = vec2(1) */, C, D; // both\n// Not E's.\n#define X\nuniform int E;";
        let uniforms = Source::from(text).expand().unwrap().uniforms();
        let joined = |comments: &[Comment]| {
            comments
                .iter()
                .map(Comment::text)
                .collect::<Vec<_>>()
                .join(" ")
        };
        let found = uniforms.iter().map(|one| {
            format!(
                "{}|{}",
                joined(one.comments_above()),
                joined(one.comments_after())
            )
        });
        assert_eq!(
            found.collect::<Vec<_>>(),
            [
                "Šířka, in pixels.|0 to 9",
                "|= vec2(1)",
                "|both",
                "|both",
                "|"
            ]
        );
        assert_eq!(
            (uniforms[0].initialiser(), uniforms[1].initialiser()),
            (Some("1.0+2.0"), None)
        );
    }
}
