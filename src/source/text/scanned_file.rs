//! Scans one file for its directives and stray characters, before it is pasted into a flat text.

use std::ops::Range;
use std::rc::Rc;

use super::source::Part;
use crate::files::UNREADABLE;
use crate::source::messages::pasted;
use crate::source::syntax::lexer::{Item, Kind, Lexer, block_comment, items, with_whole_tokens};

/// How many stray characters are reported.
pub(in crate::source) const MAX_STRAYS: usize = 10;

/// A file, read once however often it is included.
pub(in crate::source) struct Unit {
    pub part: Part,
    /// The text with the same offsets, but with all that drivers choke on replaced by a space or a `$`.
    pub clean: String,
    pub steps: Vec<Step>,
    /// For a file with `#pragma once`, the macro that stands for its having been included.
    pub once: Option<String>,
}

/// A place in a file at which the code that pastes it has something to do.
pub(in crate::source) enum Step {
    Directive {
        name: Range<usize>,
        rest: Range<usize>,
    },
    Include {
        line: Range<usize>,
        path: Range<usize>,
    },
    /// A character that GLSL does not have.
    Stray(Range<usize>),
    OpenComment(usize),
    /// A backslash that continues a comment, and may be the second byte of a letter.
    DoubtfulBackslash(Range<usize>),
}

impl Unit {
    pub fn new(part: Part, number: usize, is_once: bool) -> Rc<Self> {
        let text = &*with_whole_tokens(&part.file.text);
        let mut clean = text.as_bytes().to_vec();
        let mut blank = |span: Range<usize>| {
            for line in clean[span].split_mut(|&byte| byte == b'\n') {
                line.fill(b' ');
            }
        };
        let (mut steps, mut once, mut end, mut strays) = (Vec::new(), is_once, 0, 0);
        steps.extend(doubtful_backslash(text).map(Step::DoubtfulBackslash));
        for item in items(text) {
            let directive = match item {
                Item::Directive(directive) => directive,
                Item::Code(token) => {
                    if token.kind == Kind::Foreign && strays < MAX_STRAYS {
                        steps.push(Step::Stray(token.span()));
                        strays += 1;
                    }
                    end = token.end();
                    continue;
                }
            };
            (end, strays) = (directive.span.start, 0);
            let rest = directive.span.end - directive.rest.len()..directive.span.end;
            let mut tokens = Lexer::within(text, directive.span.clone())
                .significant()
                .skip(1 + directive.name.len().min(1));
            let first = tokens.clone().next();
            match (directive.name, first.map_or("", |token| token.text)) {
                ("include", _) | ("pragma", "include") => {
                    let first = tokens.nth(usize::from(directive.name == "pragma"));
                    let path = first.map_or(rest.start..rest.start, |token| token.span());
                    steps.push(Step::Include {
                        line: directive.span,
                        path,
                    });
                }
                ("pragma", "once") => {
                    once = true;
                    blank(directive.span);
                }
                // The driver's line numbers must be those of the flat text, and it never sees an include.
                ("line", _)
                | (
                    "extension",
                    "GL_GOOGLE_include_directive" | "GL_ARB_shading_language_include",
                ) => {
                    blank(directive.span);
                }
                ("pragma" | "error" | "warning", _) => {}
                // An `#iChannel0` line names a file, and the Shadertoy front end takes it out.
                (name, _) if name.starts_with("iChannel") => {}
                (name, _) => {
                    let stray = tokens.find(|token| {
                        // A macro that is never used may hold anything.
                        token.kind == Kind::Foreign
                            && (name != "define"
                                || token.text.chars().any(|c| pasted::lookalike(c).is_some()))
                    });
                    steps.extend(stray.map(|token| Step::Stray(token.span())));
                    steps.push(Step::Directive {
                        name: rest.start - name.len()..rest.start,
                        rest,
                    });
                }
            }
        }
        let last = Lexer::within(text, end..text.len())
            .last()
            .filter(|token| token.kind == Kind::Comment);
        let open =
            last.filter(|last| last.text.starts_with("/*") && block_comment(last.text).is_none());
        steps.extend(open.map(|comment| Step::OpenComment(comment.start)));
        for byte in &mut clean {
            *byte = match *byte {
                plain @ (b' '..=b'~' | b'\n' | b'\t') => plain,
                0x0b | 0x0c => b' ',
                _ => b'$',
            };
        }
        let clean = String::from_utf8(clean).expect("only ASCII is left");
        Rc::new(Self {
            part,
            clean,
            steps,
            once: once.then(|| format!("GLOWLINE_ONCE_{number}")),
        })
    }
}

/// In Shift-JIS, Big5 and GBK, a letter's second byte may be that of a backslash. At the end of a `//`
/// comment it hides the next line, which matters if that line has code.
fn doubtful_backslash(text: &str) -> Option<Range<usize>> {
    if !text.contains(UNREADABLE) {
        return None;
    }
    let mut comments = Lexer::new(text).filter(|token| token.text.starts_with("//"));
    comments.find_map(|comment| {
        let is_doubtful = |&at: &usize| {
            let next = comment.text[at + 2..].lines().next().unwrap_or_default();
            comment.text[..at].ends_with(|last: char| !last.is_ascii())
                && !next.trim().is_empty()
                && !next.trim_start().starts_with("//")
        };
        let mut ends = comment.text.match_indices("\\\n").map(|(at, _)| at);
        let at = comment.start + ends.find(is_doubtful)?;
        Some(at..at + 1)
    })
}
