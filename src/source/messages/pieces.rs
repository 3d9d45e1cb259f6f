//! Help for a text that is only a piece of a shader, or whose pieces were joined wrongly, as when it is typed in
//! from a book.

use super::site::{Hint, Site};
use crate::source::syntax::lexer::{Kind, Lexer, Token};
use crate::source::{Location, Node, Syntax, Tree};

/// How many closing braces in a row are looked at.
const MOST_BRACES: usize = 8;

/// The help for a file that begins or ends with `// ...`, which stands for the rest of the shader.
pub(super) fn continued(tree: &Tree, location: &Location) -> Option<&'static str> {
    let tokens = || {
        let all = Lexer::new(&location.file.text);
        all.filter(|token| !matches!(token.kind, Kind::Space | Kind::Newline))
    };
    let is_ellipsis = |token: Token| {
        token.kind == Kind::Comment && matches!(token.text[2..].trim(), "..." | "…" | ". . .")
    };
    if location.included_from().is_some() {
        None
    } else if tokens().next().is_some_and(is_ellipsis) {
        Some("this file begins with `// ...`: put the part that comes before it there")
    } else {
        let has_main = tree.has_function("main") || tree.has_function("mainImage");
        (!has_main && tokens().last().is_some_and(is_ellipsis))
            .then_some("this file ends with `// ...`: put the part that comes after it there")
    }
}

/// The help for a file with no function, whose comments speak of both a vertex and a fragment shader.
pub(super) fn several_stages(tree: &Tree, location: &Location) -> Option<&'static str> {
    let tokens = || Lexer::new(&location.file.text);
    let mentions = |stage: &str| {
        tokens()
            .any(|token| token.kind == Kind::Comment && token.text.to_lowercase().contains(stage))
    };
    let has_code = tree.all(Syntax::Function).next().is_some();
    (!has_code && mentions("vertex shader") && mentions("fragment shader")).then_some(
        "these lines belong to several stages: put each stage's above `void main()` in a file of its own, \
        such as `a.vert` and `a.frag`",
    )
}

/// The help for a program in which a stage has no `main`.
pub(super) fn no_main(tree: &Tree, file: &Location) -> &'static str {
    let pieces = continued(tree, file).or_else(|| several_stages(tree, file));
    pieces.unwrap_or(
        "a stage starts at `void main() { … }`: add that, and call your functions from it",
    )
}

/// Helps with a statement that stands outside any function.
pub(super) fn outside_function(site: &Site, at: usize) -> Option<Hint> {
    let (tree, location) = (site.tree, site.locate(at));
    let mistakes = || tree.root().children_of(Syntax::Error);
    let statement = mistakes().find(|one| one.words().start == at)?.child(0)?;
    let assigns = statement
        .child(0)
        .is_some_and(|one| one.is(Syntax::Assignment));
    (assigns
        || matches!(
            statement.syntax(),
            Syntax::If | Syntax::Loop | Syntax::Switch | Syntax::Jump
        ))
    .then_some(())?;
    let is_own =
        |body: &Node| body.word() < at && site.locate(body.word()).file() == location.file();
    let bodies = tree.root().children().filter_map(Node::body);
    let Some(body) = bodies.filter(is_own).last() else {
        return Some(Hint::new(continued(tree, &location).unwrap_or(
            "a statement belongs in a function: put these lines inside `void main() { … }`, \
            and declare the names that they use above it",
        )));
    };

    // The blocks that end together with the function were closed too early if later lines use their names.
    let end = body.last_word();
    let is_needed = |&inward: &usize| {
        let mut blocks = body
            .all(Syntax::Compound)
            .filter(|one| one.last_word() + inward == end);
        let mut names = blocks
            .next()
            .into_iter()
            .flat_map(|block| block.all(Syntax::Variable));
        names.any(|name| {
            tree.free(name.text())
                .next()
                .is_some_and(|last| last.word() > end)
        })
    };
    let together =
        (0..MOST_BRACES).take_while(|inward| site.words.text(end.wrapping_sub(*inward)) == "}");
    let early = together
        .filter(is_needed)
        .last()
        .map_or(1, |inward| inward + 1);
    let is_spare = |one: &Node| one.word() > end && one.text() == "}" && !one.words().is_empty();
    let spare = mistakes().filter(is_spare).count();
    let early = if spare > early { 1 } else { early };
    let delete = match early {
        1 => "delete this `}`".to_owned(),
        _ => format!("delete these {early} `}}`"),
    };
    let add = match early.saturating_sub(spare) {
        0 => String::new(),
        missing => format!(", and add {missing} `}}` after its last statement"),
    };
    let line = location.line();
    let help = format!("the function ends here, so line {line} is outside it: {delete}{add}");
    site.hint(help, end + 1 - early, end)
}
