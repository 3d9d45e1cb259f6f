//! Says how to mend the mistakes that drivers word badly.
//!
//! Each rule takes the class of error from the message, in any driver's words, and the rest from the tree.

use super::driver_log::Column;
use super::site::{Hint, REACH, Site};
use super::vocabulary::{self, STORAGE, TYPES};
use super::{pasted, pieces, undeclared};
use crate::source::syntax::lexer::Kind;
use crate::source::syntax::types::Numeric;
use crate::source::{Location, Node, Syntax, built_ins, has, nearest};

pub(super) fn find(site: &Site) -> Option<Hint> {
    let says = |phrases: &[&str]| site.entry.says(phrases);
    if says(&["unexpected end of file", "unexpected $end", "premature eof"]) {
        return unclosed(site);
    }
    if says(&["syntax error", "parse error", "reserved word"]) {
        let rules = [
            rest_of_comment,
            reserved_word,
            decimal_comma,
            suffix_without_point,
            semicolon_for_comma,
            brace_initialiser,
            pieces::outside_function,
            missing_semicolon,
            unknown_type,
            function_in_function,
        ];
        return line_numbers(site).or_else(|| {
            rules
                .into_iter()
                .find_map(|rule| site.suspects().find_map(|at| rule(site, at)))
        });
    }
    let location = site.locate(site.index);
    let is_undeclared = says(&["undeclared", "undefined variable", "no function with name"]);
    let continued = || is_undeclared.then(|| pieces::continued(site.tree, &location))?;
    if let Some(help) = pieces::several_stages(site.tree, &location).or_else(continued) {
        return Some(Hint::new(help));
    }
    if (is_undeclared || says(&["no matching overloaded"]))
        && let Some(hint) = undeclared::explain(site)
    {
        return Some(hint);
    }
    if says(&[
        "no matching",
        "unable to find compatible",
        "too many",
        "too much data",
    ]) {
        let call = site.next(|node| node.is(Syntax::Call))?;
        let comma = call
            .words()
            .take(REACH)
            .find_map(|at| comma_in_call(site, at));
        return comma
            .or_else(|| constructor(site, call))
            .or_else(|| one_for_ell(site, call));
    }
    if says(&["too few components", "not enough data", "too little data"]) {
        return constructor(site, site.next(|node| node.is(Syntax::Call))?);
    }
    conversion(site)
        .or_else(|| version(site))
        .or_else(|| declared_built_in(site))
}

fn unclosed(site: &Site) -> Option<Hint> {
    let is_open = |node: &Node| {
        matches!(
            node.syntax(),
            Syntax::Compound | Syntax::Struct | Syntax::Block
        ) && node.is_broken()
    };
    let block = site.tree.root().descendants().find(is_open)?;
    let brace = block.words().find(|&at| site.words.text(at) == "{")?;
    let help = "this `{` is still open at the end: a `}` is missing where its block ends";
    site.hint(help, brace, brace)
}

/// Helps with a function that starts while the one before it is open.
fn function_in_function(site: &Site, at: usize) -> Option<Hint> {
    let function = site
        .tree
        .owner(at)?
        .parent()
        .filter(|one| one.is(Syntax::Function))?;
    let ends_there =
        |block: &Node| block.is_broken() && block.words().end == function.words().start;
    let open = site.tree.all(Syntax::Compound).find(ends_there)?;
    let help = format!("a `}}` is missing above `{}`", function.text());
    Some(Hint::new(help).showing(open, "this is still open"))
}

fn line_numbers(site: &Site) -> Option<Hint> {
    let at = site.shader.locate(site.offset..site.offset);
    let (index, line) = at.file.line_at(at.span.start);
    at.file.text[line]
        .trim_start()
        .starts_with(|c: char| c.is_ascii_digit())
        .then_some(())?;
    let around = at.file.line(index.saturating_sub(2)).start..at.file.line(index + 8).end;
    pasted::line_numbers(&Location::whole(at.file).part(around))?;
    Some(Hint::new(
        "these lines begin with line numbers, as when a listing is pasted from a PDF: delete them",
    ))
}

/// Helps with words that broke off a `//` comment. Drivers stop at them, or at the first token after them.
fn rest_of_comment(site: &Site, at: usize) -> Option<Hint> {
    [at.checked_sub(1)?, at].into_iter().find_map(|at| {
        let words = pasted::rest_of_comment(&site.locate(at))?;
        let is_in_them = |&other: &usize| words.span.contains(&site.locate(other).span.start);
        let first = (0..=at).rev().take(REACH).take_while(is_in_them).last()?;
        site.hint(pasted::JOIN_COMMENT, first, at)
    })
}

fn reserved_word(site: &Site, at: usize) -> Option<Hint> {
    let word = site.words.text(at);
    let is_reserved = built_ins::reserved_words(u32::MAX).any(|one| one == word);
    let help = match word {
        "attribute" => "`attribute` is old GLSL: write `in`".to_owned(),
        "varying" => "`varying` is old GLSL: write `out` in the vertex shader and `in` in the fragment shader".to_owned(),
        _ if is_reserved && site.tree.owner(at).is_some_and(Node::is_declaring) => {
            format!("`{word}` is a reserved word in this version of GLSL: rename it, say to `{word}_`")
        }
        _ => return None,
    };
    Some(Hint::new(help).at(site.words.span(at)))
}

/// Helps with `1,5`, where the driver stops at the `5`.
fn decimal_comma(site: &Site, at: usize) -> Option<Hint> {
    let (a, b) = site.words.decimal_comma(at.checked_sub(1)?)?;
    let help = format!("GLSL has a decimal point, not a comma: write `{a}.{b}` for `{a},{b}`");
    site.hint(help, at - 2, at)
}

/// Helps with `1f`, which NVIDIA's compiler takes and GLSL does not have.
fn suffix_without_point(site: &Site, at: usize) -> Option<Hint> {
    let whole = site.words.text(at).strip_suffix(['f', 'F'])?;
    whole.parse::<u64>().ok()?;
    Some(Hint::new(format!("a float needs its point: write `{whole}.0`")).at(site.words.span(at)))
}

/// Among arguments, `1,5` may be two numbers: it surely is in `1,0,0,1`.
fn comma_in_call(site: &Site, comma: usize) -> Option<Hint> {
    let split = |comma| site.words.decimal_comma(comma);
    let (a, b) = split(comma)?;
    let is_in_row = split(comma.saturating_sub(2))
        .or(split(comma + 2))
        .is_some();
    let help = format!(
        "if `{a},{b}` is one number, write `{a}.{b}`: GLSL has a decimal point, not a comma"
    );
    site.hint(help, comma - 1, comma + 1).filter(|_| !is_in_row)
}

fn semicolon_for_comma(site: &Site, at: usize) -> Option<Hint> {
    let (name, mark) = (site.words.text(at), at.checked_sub(1)?);
    site.declaration_around(mark)?.storage()?;
    let help = match site.words.text(mark) {
        ";" if site.words.is_name(at)
            && matches!(site.words.text(at + 1), "," | ";" | "=" | "[") =>
        {
            format!(
                "this `;` ends the declaration before `{name}`: write `,` to go on with the list"
            )
        }
        "," if has(STORAGE, name) || (has(TYPES, name) && site.words.is_name(at + 1)) => {
            "a declaration ends with `;`: write that for this `,`".to_owned()
        }
        _ => return None,
    };
    Some(Hint::new(help).at(site.words.span(mark)))
}

const BRACES: &str = "brace initialisers need `#version 420`; before that, write a constructor, as in `float[](1.0, 2.0)`";

fn brace_initialiser(site: &Site, at: usize) -> Option<Hint> {
    let is_old = site.shader.version().is_none_or(|version| version < 420);
    (is_old && site.words.text(at) == "{" && site.words.before(at) == "=")
        .then(|| Hint::new(BRACES).at(site.words.span(at)))
}

fn missing_semicolon(site: &Site, at: usize) -> Option<Hint> {
    let (words, last) = (site.words, at.checked_sub(1)?);
    let ends_value = words.is_name(last)
        || words.is(last, Kind::Number)
        || matches!(words.text(last), ")" | "]" | "++" | "--" | "}");
    let between = site
        .shader
        .text()
        .get(words.span(last).end..words.span(at).start)?;
    let starts_statement = words.text(at) == "}" || (between.contains('\n') && words.is_name(at));
    // Without a column, the first token of the line is a suspect only if the driver wanted a `;`.
    let is_wanted = site.entry.says(&["';'", "semicolon"])
        || (site.entry.column != Column::None && words.text(last) != "}");
    (ends_value && starts_statement && is_wanted)
        .then(|| Hint::new("a `;` is missing after this").at(words.span(last)))
}

fn unknown_type(site: &Site, at: usize) -> Option<Hint> {
    // Drivers stop at the unknown word or at the name after it.
    [at.checked_sub(1)?, at].into_iter().find_map(|at| {
        let is_type = |node: &Node| node.is(Syntax::Type) && node.is_free();
        let word = site.tree.owner(at).filter(is_type)?.text();
        let known = || TYPES.split(' ').chain(STORAGE.split(' '));
        (!built_ins::is_type(word) && !has(STORAGE, word)).then_some(())?;
        let meant = vocabulary::foreign(word).or_else(|| nearest(word, known()))?;
        Some(Hint::new(format!("did you mean `{meant}`?")).at(site.words.span(at)))
    })
}

/// Helps with a vector that is built from too many or too few values.
fn constructor(site: &Site, call: Node) -> Option<Hint> {
    let name = Some(call.text()).filter(|_| site.entry.says(&["construct"]))?;
    let rows = Numeric::vector(name)?.rows;
    // A wider vector would not fit `color.rgb`, and a narrower one would leave the alpha unset.
    let target = call
        .parent()
        .filter(|one| one.is(Syntax::Assignment))
        .and_then(|one| one.child(0));
    let color = target
        .filter(|one| one.is(Syntax::Field))
        .and_then(|one| one.child(0));
    let help = if !site.entry.says(&["too many", "too much"]) {
        format!(
            "a `{name}` takes {rows} values in all, or one for all of them: add what is missing"
        )
    } else if let (3, Some(color)) = (rows, color) {
        let color = color.compact_code();
        format!(
            "a `{name}` takes 3 values in all. If the fourth is the alpha, write `{color} = vec4(…)`"
        )
    } else if (2..4).contains(&rows) {
        let wider = format!("{}{}", &name[..name.len() - 1], rows + 1);
        format!("a `{name}` takes {rows} values in all: drop the extra one, or make it a `{wider}`")
    } else {
        format!("a `{name}` takes {rows} values in all: drop the extra one")
    };
    Some(Hint::new(help).at(call.span()))
}

/// Helps with the digit 1 as a whole argument, where a variable is called `l`.
fn one_for_ell(site: &Site, call: Node) -> Option<Hint> {
    let arguments = call.all(Syntax::Call).flat_map(Node::arguments);
    let is_one = |one: &Node| one.words().len() <= 2 && matches!(&*one.code(), "1" | "- 1");
    let one = arguments.into_iter().find(is_one)?;
    site.tree
        .named("l")
        .find(|other| other.is_declaring() && site.can_see(*other))?;
    let meant = one.compact_code().replace('1', "l");
    let help = format!("this is the digit 1: did you mean `{meant}`, with the letter?");
    site.hint(help, one.words().start, one.last_word())
}

/// Helps with a value that is assigned to a variable of another type.
fn conversion(site: &Site) -> Option<Hint> {
    let (given, wanted) = site
        .entry
        .message
        .split_once(" cannot be assigned to variable of type ")?;
    let given = given.rsplit(' ').next()?;
    let (from, to) = (Numeric::vector(given)?.rows, Numeric::vector(wanted)?.rows);
    Some(Hint::new(if from > to {
        format!(
            "take the first components with `.{}`, or make the variable a `{given}`",
            &"xyz"[..to as usize]
        )
    } else if from == to || from == 1 {
        format!("convert it with `{wanted}(…)`")
    } else {
        format!(
            "add what is missing, as in `{wanted}(…{})`",
            ", 1.0".repeat((to - from) as usize)
        )
    }))
}

/// Helps with `in bool gl_FrontFacing;` and its like, which people copy from the specification.
fn declared_built_in(site: &Site) -> Option<Hint> {
    let variable = site.declaration_around(site.index)?.variables().next()?;
    let name = variable.text();
    let is_one = (variable.has("in") || variable.has("out"))
        && built_ins::is_variable(name)
        && variable.head().words().len() == 4;
    let help = format!("`{name}` is built in, and needs no declaration: delete this line");
    is_one.then(|| Hint::new(help).at(variable.span()))
}

/// Helps with the errors that another `#version` would mend.
fn version(site: &Site) -> Option<Hint> {
    let says = |phrases: &[&str]| site.entry.says(phrases);
    let shader = site.shader;
    Some(Hint::new(
        if says(&["c-style init", "initializer list", "{ } style init"]) {
            BRACES
        } else if says(&["arrays of arrays"]) {
            "arrays of arrays need `#version 430`; before that, use one array and index it with `row * width + column`"
        } else if says(&["`binding'"]) && shader.is_older_than(420) {
            "`layout(binding)` needs `#version 420`; without it, glowline assigns the units for you"
        } else if says(&["#version must", "must occur first"]) {
            "only comments and blank lines may stand above `#version`, and an included file must not have another"
        } else if says(&["glsl 1.10"]) && shader.version_span().is_none() {
            "a shader with no `#version` is GLSL 1.10: begin it with `#version 410 core`"
        } else {
            return None;
        },
    ))
}
