//! Help for a text that is only a piece of a shader, or whose pieces were joined wrongly, as when it is typed in
//! from a book.

use super::hints::{Hint, Site};
use crate::source::syntax::lexer::{Kind, Lexer, Token};
use crate::source::{Location, has};

/// Keywords that begin a statement, and never a declaration.
const STATEMENTS: &str = "if else for while do switch return discard";

/// For a file that begins or ends with `// ...`, which stands for the rest of the shader.
pub(super) fn continued(location: &Location) -> Option<&'static str> {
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
        let has_main = tokens().any(|token| matches!(token.text, "main" | "mainImage"));
        (!has_main && tokens().last().is_some_and(is_ellipsis))
            .then_some("this file ends with `// ...`: put the part that comes after it there")
    }
}

/// For a file without `main` whose comments head the lines of several stages.
pub(super) fn several_stages(location: &Location) -> Option<&'static str> {
    let tokens = || Lexer::new(&location.file.text);
    let mentions = |stage: &str| {
        tokens()
            .any(|token| token.kind == Kind::Comment && token.text.to_lowercase().contains(stage))
    };
    let has_code = tokens().any(|token| token.text == "void");
    (!has_code && mentions("vertex shader") && mentions("fragment shader")).then_some(
        "these lines belong to several stages: put each stage's above `void main()` in a file of its own, \
        such as `a.vert` and `a.frag`",
    )
}

/// For a program in which a stage has no `main`.
pub(super) fn no_main(file: &Location) -> &'static str {
    let pieces = continued(file).or_else(|| several_stages(file));
    pieces.unwrap_or(
        "a stage starts at `void main() { … }`: add that, and call your functions from it",
    )
}

/// A statement that stands outside any function.
pub(super) fn outside_function(site: &Site, at: usize) -> Option<Hint> {
    let is_statement = has(STATEMENTS, site.text(at))
        || (site.is(at, Kind::Identifier)
            && matches!(site.text(at + 1), "=" | "+=" | "-=" | "*=" | "/=" | "."));
    (is_statement && matches!(site.before(at), "" | ";" | "}")).then_some(())?;
    let blocks = closed_blocks(site, at)?;
    let location = site.code.shader.locate(site.span(at));
    let is_own = |&&[open, _]: &&[usize; 2]| {
        let file = site.code.shader.locate(site.span(open)).file;
        site.before(open) == ")" && file.name == location.file.name
    };
    let Some(&[_, end]) = blocks.iter().rfind(is_own) else {
        return Some(Hint::new(continued(&location).unwrap_or(
            "a statement belongs in a function: put these lines inside `void main() { … }`, \
            and declare the names that they use above it",
        )));
    };

    // The blocks that end together with the function were closed too early if later lines use their names.
    let later = || site.code.tokens[end..].iter();
    let together = (blocks.iter().rev())
        .skip_while(|[_, close]| *close > end)
        .zip(0..MOST_BRACES)
        .take_while(|([_, close], inward)| close + inward == end);
    let is_needed = |&(&[open, close], _): &(&[usize; 2], usize)| {
        let mut declared = (open..close)
            .filter(|&name| site.declares(name))
            .take(MOST_NAMES);
        declared.any(|name| later().any(|token| token.text == site.text(name)))
    };
    let early = together
        .filter(is_needed)
        .last()
        .map_or(1, |(_, inward)| inward + 1);
    let count = |brace| later().skip(1).filter(|token| token.text == brace).count();
    let spare = count("}").saturating_sub(count("{"));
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
    Some(Hint::new(help).at(site.span(end + 1 - early).start..site.span(end).end))
}

/// How many closing braces in a row, and how many names in each block, are looked at.
const MOST_BRACES: usize = 8;
const MOST_NAMES: usize = 32;

/// Each pair of braces before `at`, in the order that they close. `None` if one is still open.
fn closed_blocks(site: &Site, at: usize) -> Option<Vec<[usize; 2]>> {
    let (mut open, mut closed) = (Vec::new(), Vec::new());
    for index in 0..at {
        match site.text(index) {
            "{" => open.push(index),
            "}" => closed.push([open.pop()?, index]),
            _ => {}
        }
    }
    open.is_empty().then_some(closed)
}
