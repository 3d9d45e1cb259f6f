//! Says how to mend the mistakes that drivers word badly.
//!
//! Each rule takes the class of error from the message, in any driver's words, and the rest from the tokens.

use std::ops::Range;

use super::blamed_token::Code;
use super::driver_log::{Column, Entry};
use super::pasted;
use super::pieces;
use super::undeclared;
use super::vocabulary::{self, CONTROL, RESERVED, STORAGE, TYPES, VARIABLES};
use crate::source::syntax::lexer::{Kind, Token};
use crate::source::syntax::types::Shape;
use crate::source::{Diagnostic, Expanded, Location, has, nearest};

/// How many tokens from an error its cause is looked for.
const REACH: usize = 400;

pub(in crate::source) struct Hint {
    help: String,
    /// A better place for the marks than the driver's.
    instead: Option<Range<usize>>,
    related: Option<(Range<usize>, &'static str)>,
}

impl Hint {
    pub fn new(help: impl Into<String>) -> Self {
        Self {
            help: help.into(),
            instead: None,
            related: None,
        }
    }

    pub fn at(self, span: Range<usize>) -> Self {
        Self {
            instead: Some(span),
            ..self
        }
    }

    pub fn showing(self, token: &Token, label: &'static str) -> Self {
        Self {
            related: Some((token.span(), label)),
            ..self
        }
    }

    pub fn apply(self, mut diagnostic: Diagnostic, shader: &Expanded) -> Diagnostic {
        if let Some(span) = self.instead {
            diagnostic = diagnostic.at(shader.locate(span));
        }
        if let Some((span, label)) = self.related {
            diagnostic = diagnostic.with_related(shader.locate(span), label);
        }
        diagnostic.with_help(self.help)
    }
}

/// An error and the token at or after its place.
pub(in crate::source) struct Site<'a> {
    pub code: &'a Code<'a>,
    pub entry: &'a Entry<'a>,
    pub index: usize,
    offset: usize,
}

impl<'a> Site<'a> {
    pub fn new(code: &'a Code, entry: &'a Entry, offset: usize) -> Option<Self> {
        let index = code.index_at(offset).min(code.tokens.len().checked_sub(1)?);
        Some(Self {
            code,
            entry,
            index,
            offset,
        })
    }

    /// The text of a token, or nothing past either end.
    pub fn text(&self, index: usize) -> &'a str {
        self.code.tokens.get(index).map_or("", |token| token.text)
    }

    pub fn before(&self, index: usize) -> &'a str {
        self.text(index.wrapping_sub(1))
    }

    pub fn span(&self, index: usize) -> Range<usize> {
        self.code.tokens[index].span()
    }

    pub fn is(&self, index: usize, kind: Kind) -> bool {
        self.code
            .tokens
            .get(index)
            .is_some_and(|token| token.kind == kind)
    }

    /// Whether the token is a name that is being declared.
    pub fn declares(&self, index: usize) -> bool {
        let before = index.wrapping_sub(1);
        let follows_type = self.is(before, Kind::Identifier) && !has(CONTROL, self.text(before));
        let is_in_list = || {
            let (start, mut depth) = (self.statement(index), 0);
            for at in start..index {
                depth += i32::from(self.text(at) == "(") - i32::from(self.text(at) == ")");
            }
            depth == 0 && (has(TYPES, self.text(start)) || has(STORAGE, self.text(start)))
        };
        self.is(index, Kind::Identifier)
            && matches!(
                self.text(index + 1),
                ";" | "," | "=" | "[" | "(" | ")" | "{"
            )
            && (follows_type || (self.text(before) == "," && is_in_list()))
    }

    /// The tokens that a syntax error may be at: one, or all on the line where the driver gave no column.
    fn suspects(&self) -> Range<usize> {
        let (_, line) = self.code.shader.flat().line_at(self.offset);
        let index = |offset| self.code.index_at(offset);
        match (self.entry.column, self.entry.name()) {
            (Column::None, None) => index(line.start)..index(line.end).min(self.index + REACH),
            _ => self.index..self.index + 1,
        }
    }

    /// The tokens inside the parentheses of the call at, or first after, the error.
    fn arguments(&self) -> Range<usize> {
        let end = self.code.tokens.len().min(self.index + REACH);
        let open = (self.index..end)
            .find(|&at| self.text(at) == "(")
            .unwrap_or(end);
        let mut depth = 0;
        let close = (open..end).find(|&at| {
            depth += i32::from(self.text(at) == "(") - i32::from(self.text(at) == ")");
            depth == 0
        });
        open + 1..close.unwrap_or(end)
    }

    /// Where the statement that holds the token starts.
    fn statement(&self, index: usize) -> usize {
        let floor = index.saturating_sub(REACH);
        (floor..index)
            .rfind(|&at| matches!(self.text(at), ";" | "{" | "}"))
            .map_or(floor, |at| at + 1)
    }
}

pub(in crate::source) fn find(site: &Site) -> Option<Hint> {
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
        ];
        return line_numbers(site).or_else(|| {
            rules
                .into_iter()
                .find_map(|rule| site.suspects().find_map(|at| rule(site, at)))
        });
    }
    let location = site.code.shader.locate(site.span(site.index));
    if let Some(help) = pieces::several_stages(&location) {
        return Some(Hint::new(help));
    }
    if says(&["undeclared", "undefined variable", "no function with name"])
        && let Some(help) = pieces::continued(&location)
    {
        return Some(Hint::new(help));
    }
    if says(&[
        "undeclared",
        "undefined variable",
        "no function with name",
        "no matching overloaded",
    ]) && let Some(hint) = undeclared::explain(site)
    {
        return Some(hint);
    }
    if says(&[
        "no matching",
        "unable to find compatible",
        "too many",
        "too much data",
    ]) {
        let in_call =
            |rule: fn(&Site, usize) -> Option<Hint>| site.arguments().find_map(|at| rule(site, at));
        return in_call(comma_in_call)
            .or_else(|| constructor(site))
            .or_else(|| in_call(one_for_ell));
    }
    if says(&["too few components", "not enough data", "too little data"]) {
        return constructor(site);
    }
    conversion(site)
        .or_else(|| version(site))
        .or_else(|| declared_built_in(site))
}

fn unclosed(site: &Site) -> Option<Hint> {
    let mut open = Vec::new();
    for token in &site.code.tokens {
        match token.text {
            "{" => open.push(token),
            "}" => drop(open.pop()),
            _ => {}
        }
    }
    Some(
        Hint::new("this `{` is still open at the end: a `}` is missing where its block ends")
            .at(open.last()?.span()),
    )
}

fn line_numbers(site: &Site) -> Option<Hint> {
    let at = site.code.shader.locate(site.offset..site.offset);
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

/// Drivers stop at such words, or at the first token after them.
fn rest_of_comment(site: &Site, at: usize) -> Option<Hint> {
    let locate = |at| site.code.shader.locate(site.span(at));
    [at.checked_sub(1)?, at].into_iter().find_map(|at| {
        let words = pasted::rest_of_comment(&locate(at))?;
        let is_in_them = |&other: &usize| words.span.contains(&locate(other).span.start);
        let first = (0..=at).rev().take(REACH).take_while(is_in_them).last()?;
        Some(Hint::new(pasted::JOIN_COMMENT).at(site.span(first).start..site.span(at).end))
    })
}

fn reserved_word(site: &Site, at: usize) -> Option<Hint> {
    let word = site.text(at);
    let help = match word {
        "attribute" => "`attribute` is old GLSL: write `in`".to_owned(),
        "varying" => "`varying` is old GLSL: write `out` in the vertex shader and `in` in the fragment shader".to_owned(),
        _ if has(RESERVED, word) && site.declares(at) => {
            format!("`{word}` is a reserved word in this version of GLSL: rename it, say to `{word}_`")
        }
        _ => return None,
    };
    Some(Hint::new(help).at(site.span(at)))
}

/// `1,5`, with `at` on the `5`. Gives the two forms and the place.
fn split_number(site: &Site, at: usize) -> Option<(String, String, Range<usize>)> {
    let [whole, comma, fraction] = site.code.tokens.get(at.checked_sub(2)?..=at)? else {
        return None;
    };
    let is_digits = |text: &str| text.trim_end_matches('f').parse::<u64>().is_ok();
    let is_tight = comma.text == "," && whole.end() == comma.start && comma.end() == fraction.start;
    let (a, b) = (whole.text, fraction.text);
    (is_tight && is_digits(a) && is_digits(b)).then(|| {
        (
            format!("{a},{b}"),
            format!("{a}.{b}"),
            whole.start..fraction.end(),
        )
    })
}

fn decimal_comma(site: &Site, at: usize) -> Option<Hint> {
    let (written, meant, span) = split_number(site, at)?;
    Some(
        Hint::new(format!(
            "GLSL has a decimal point, not a comma: write `{meant}` for `{written}`"
        ))
        .at(span),
    )
}

/// `1f`, which NVIDIA's compiler takes and GLSL does not have.
fn suffix_without_point(site: &Site, at: usize) -> Option<Hint> {
    let whole = site.text(at).strip_suffix(['f', 'F'])?;
    whole.parse::<u64>().ok()?;
    Some(Hint::new(format!("a float needs its point: write `{whole}.0`")).at(site.span(at)))
}

/// Among arguments, `1,5` may be two numbers: it surely is in `1,0,0,1`.
fn comma_in_call(site: &Site, at: usize) -> Option<Hint> {
    let (written, meant, span) = split_number(site, at)?;
    let is_in_row = split_number(site, at - 2)
        .or_else(|| split_number(site, at + 2))
        .is_some();
    let help = format!(
        "if `{written}` is one number, write `{meant}`: GLSL has a decimal point, not a comma"
    );
    (!is_in_row).then(|| Hint::new(help).at(span))
}

fn semicolon_for_comma(site: &Site, at: usize) -> Option<Hint> {
    let (name, mark) = (site.text(at), at.checked_sub(1)?);
    has(STORAGE, site.text(site.statement(mark))).then_some(())?;
    let help = match site.text(mark) {
        ";" if site.is(at, Kind::Identifier)
            && matches!(site.text(at + 1), "," | ";" | "=" | "[") =>
        {
            format!(
                "this `;` ends the declaration before `{name}`: write `,` to go on with the list"
            )
        }
        "," if has(STORAGE, name) || (has(TYPES, name) && site.is(at + 1, Kind::Identifier)) => {
            "a declaration ends with `;`: write that for this `,`".to_owned()
        }
        _ => return None,
    };
    Some(Hint::new(help).at(site.span(mark)))
}

const BRACES: &str = "brace initialisers need `#version 420`; before that, write a constructor, as in `float[](1.0, 2.0)`";

fn brace_initialiser(site: &Site, at: usize) -> Option<Hint> {
    let is_old = site
        .code
        .shader
        .version()
        .is_none_or(|version| version < 420);
    (is_old && site.text(at) == "{" && site.before(at) == "=")
        .then(|| Hint::new(BRACES).at(site.span(at)))
}

fn missing_semicolon(site: &Site, at: usize) -> Option<Hint> {
    let last = site.code.tokens.get(at.checked_sub(1)?)?;
    let ends_value = matches!(last.kind, Kind::Identifier | Kind::Number)
        || matches!(last.text, ")" | "]" | "++" | "--" | "}");
    let is_on_new_line = site.code.shader.text()[last.end()..site.span(at).start].contains('\n');
    let starts_statement =
        site.text(at) == "}" || (is_on_new_line && site.is(at, Kind::Identifier));
    // Without a column, the first token of the line is a suspect only if the driver wanted a `;`.
    let is_wanted = site.entry.says(&["';'", "semicolon"])
        || (site.entry.column != Column::None && last.text != "}");
    (ends_value && starts_statement && is_wanted)
        .then(|| Hint::new("a `;` is missing after this").at(last.span()))
}

fn unknown_type(site: &Site, at: usize) -> Option<Hint> {
    // Drivers stop at the unknown word or at the name after it.
    [at.checked_sub(1)?, at].into_iter().find_map(|at| {
        let word = site.text(at);
        let known = || TYPES.split(' ').chain(STORAGE.split(' '));
        let is_unknown = site.is(at, Kind::Identifier)
            && Shape::of(word) == Shape::Other
            && known().all(|other| other != word);
        (is_unknown && site.is(at + 1, Kind::Identifier) && !has(CONTROL, word)).then_some(())?;
        let meant = vocabulary::foreign(word).or_else(|| nearest(word, known()))?;
        Some(Hint::new(format!("did you mean `{meant}`?")).at(site.span(at)))
    })
}

/// A vector built from too many or too few values.
fn constructor(site: &Site) -> Option<Hint> {
    let at = site
        .arguments()
        .start
        .checked_sub(2)
        .filter(|_| site.entry.says(&["construct"]))?;
    let name = site.text(at);
    let Shape::Numeric {
        rows, columns: 1, ..
    } = Shape::of(name)
    else {
        return None;
    };
    // A wider vector would not fit `color.rgb`, and a narrower one would leave the alpha unset.
    let is_swizzle_assigned = site.before(at) == "=" && site.before(at.wrapping_sub(2)) == ".";
    let help = if !site.entry.says(&["too many", "too much"]) {
        format!(
            "a `{name}` takes {rows} values in all, or one for all of them: add what is missing"
        )
    } else if rows == 3 && is_swizzle_assigned {
        let color = site.before(at.wrapping_sub(3));
        format!(
            "a `{name}` takes 3 values in all. If the fourth is the alpha, write `{color} = vec4(…)`"
        )
    } else if (2..4).contains(&rows) {
        let wider = format!("{}{}", &name[..name.len() - 1], rows + 1);
        format!("a `{name}` takes {rows} values in all: drop the extra one, or make it a `{wider}`")
    } else {
        format!("a `{name}` takes {rows} values in all: drop the extra one")
    };
    Some(Hint::new(help).at(site.span(at)))
}

/// The digit 1 as a whole argument, where a variable is called `l`.
fn one_for_ell(site: &Site, at: usize) -> Option<Hint> {
    let start = at - usize::from(site.before(at) == "-");
    let is_argument =
        matches!(site.before(start), "(" | ",") && matches!(site.text(at + 1), ")" | ",");
    (site.text(at) == "1" && is_argument).then_some(())?;
    (0..at).rfind(|&other| site.text(other) == "l" && site.declares(other))?;
    let sign = if start < at { "-" } else { "" };
    let help = format!("this is the digit 1: did you mean `{sign}l`, with the letter?");
    Some(Hint::new(help).at(site.span(start).start..site.span(at).end))
}

/// A value assigned to a variable of another type.
fn conversion(site: &Site) -> Option<Hint> {
    let (given, wanted) = site
        .entry
        .message
        .split_once(" cannot be assigned to variable of type ")?;
    let given = given.rsplit(' ').next()?;
    let (
        Shape::Numeric {
            rows: from,
            columns: 1,
            ..
        },
        Shape::Numeric {
            rows: to,
            columns: 1,
            ..
        },
    ) = (Shape::of(given), Shape::of(wanted))
    else {
        return None;
    };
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

/// `in bool gl_FrontFacing;`, as the specification lists it.
fn declared_built_in(site: &Site) -> Option<Hint> {
    let start = site.statement(site.index);
    let name = site.text(start + 2);
    let is_one = matches!(site.text(start), "in" | "out")
        && has(VARIABLES, name)
        && site.text(start + 3) == ";";
    is_one.then(|| {
        Hint::new(format!(
            "`{name}` is built in, and needs no declaration: delete this line"
        ))
        .at(site.span(start + 2))
    })
}

/// What another `#version` would mend.
fn version(site: &Site) -> Option<Hint> {
    let says = |phrases: &[&str]| site.entry.says(phrases);
    let shader = site.code.shader;
    let is_below = |number| shader.version().is_some_and(|version| version < number);
    Some(Hint::new(
        if says(&["c-style init", "initializer list", "{ } style init"]) {
            BRACES
        } else if says(&["arrays of arrays"]) {
            "arrays of arrays need `#version 430`; before that, use one array and index it with `row * width + column`"
        } else if says(&["`binding'"]) && is_below(420) {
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
