//! Turns a driver's log into diagnostics about the user's files.

use std::cell::LazyCell;

use super::blamed_token::Code;
use super::driver_log::{self, Column, Entry, stage_in};
use super::site::Site;
use super::{hints, pasted, pieces};
use crate::source::analysis::errors;
use crate::source::syntax::lexer::is_identifier;
use crate::source::text::expanded::DEFERRED;
use crate::source::{Diagnostic, Expanded, Location, Severity, Stage, UNNAMED, Varying};
use crate::{Error, ErrorKind, Result};

/// The most messages of one log that are kept.
const MAX_MESSAGES: usize = 100;

impl Expanded {
    /// Turns a driver's compile log for [`Self::text`] into messages about the files that it came from.
    #[doc(alias = "glGetShaderInfoLog")]
    pub fn diagnostics(&self, log: &str) -> Vec<Diagnostic> {
        self.explain(driver_log::parse(log))
    }

    fn explain(&self, mut entries: Vec<Entry>) -> Vec<Diagnostic> {
        let code = LazyCell::new(|| Code::new(self));
        entries.retain(|entry| !is_warning(entry) || !is_ours(entry, &code));
        report(entries, |entry| in_shader(entry, &code))
    }

    /// Fails, as compiling it as `stage` would, on the errors that need no driver to find.
    pub(in crate::source) fn check(&self, stage: Stage) -> Result<()> {
        self.checked_tree()?;
        let found = errors::find(self, stage);
        let entries = found.iter().map(|(at, message)| {
            let (index, line) = self.flat().line_at(*at);
            Entry {
                column: Column::Raw(at - line.start + 1),
                ..driver_log::entry(Severity::Error, index + 1, message)
            }
        });
        let diagnostics = self.explain(entries.collect());
        let summary = format!("the {stage} shader {} has an error", self.name());
        match diagnostics.is_empty() {
            true => Ok(()),
            false => Err(Error::new(ErrorKind::Compile, summary).with_diagnostics(diagnostics)),
        }
    }
}

fn is_warning(entry: &Entry) -> bool {
    entry.severity == Severity::Warning && entry.line.is_some()
}

/// Whether a message is about text that a rewrite added, which the user can neither see nor change.
fn is_ours(entry: &Entry, code: &Code) -> bool {
    let span = code.place(entry, entry.line.unwrap_or(1));
    let seen = &code.shader.text()[span.clone()];
    !code.shader.locate(span).is_users(seen)
}

/// Turns a link log into diagnostics. A message that names a varying, uniform or function shows its declarations.
pub(crate) fn link_diagnostics(log: &str, stages: &[(Stage, &Expanded)]) -> Vec<Diagnostic> {
    let codes = Vec::from_iter(
        (stages.iter()).map(|&(stage, shader)| (stage, LazyCell::new(move || Code::new(shader)))),
    );
    // A line means something only if it can be of one shader alone.
    let code_of = |entry: &Entry| {
        let mut own = (codes.iter()).filter(|one| entry.stage.is_none_or(|stage| stage == one.0));
        let code = own
            .next()
            .filter(|_| entry.line.is_some() && own.next().is_none());
        code.map(|code| &*code.1)
    };
    let mut entries = driver_log::parse(log);
    entries
        .retain(|entry| !is_warning(entry) || !code_of(entry).is_some_and(|c| is_ours(entry, c)));
    report(entries, |entry| match (code_of(entry), entry.line) {
        (Some(code), _) => in_shader(entry, code),
        (None, Some(line)) => in_program(entry, stages)
            .with_note(format!("on line {line} of a shader with its includes")),
        (None, None) => in_program(entry, stages),
    })
}

fn report(mut entries: Vec<Entry>, convert: impl FnMut(&Entry) -> Diagnostic) -> Vec<Diagnostic> {
    entries.dedup_by(|entry, before| entry == before || entry.follows_from(before));
    let left_out = entries.len().saturating_sub(MAX_MESSAGES);
    if left_out > 0 {
        entries.sort_by_key(|entry| entry.severity != Severity::Error);
    }
    let mut diagnostics: Vec<_> = entries.iter().take(MAX_MESSAGES).map(convert).collect();
    if left_out > 0 {
        let message = format!("{left_out} more messages are left out");
        diagnostics.push(Diagnostic::new(Severity::Note, message));
    }
    diagnostics
}

fn worded(entry: &Entry, message: &str) -> Diagnostic {
    let diagnostic = Diagnostic::new(entry.severity, message);
    if entry.notes.is_empty() {
        diagnostic
    } else {
        diagnostic.with_note(entry.notes.join("\n"))
    }
}

fn in_shader(entry: &Entry, code: &Code) -> Diagnostic {
    let shader = code.shader;
    let deferred = entry
        .message
        .split_once(DEFERRED)
        .and_then(|(_, rest)| rest.split(' ').next()?.parse().ok());
    if let Some(error) = deferred.and_then(|index| shader.deferred(index)) {
        return error.clone();
    }
    let Some(line) = entry.line else {
        return worded(entry, entry.message);
    };
    let span = code.place(entry, line);
    let location = shader.locate(span.clone());
    if entry.severity == Severity::Error && is_in_a_name(&location) {
        return worded(entry, entry.message).at(location).with_help(
            "a string is taken as GLSL, not as a name. For a file, use `Source::file` or \
             `Effect::open`; for a built-in effect, `Effect::builtin`",
        );
    }
    let (seen, written) = (&shader.text()[span.clone()], location.text());
    if seen == "$" && written != "$" {
        return pasted::foreign(location);
    }
    // Where a name was rewritten for the driver, speak of the one that the user wrote.
    let is_renamed = entry.name() == Some(seen) && is_identifier(written);
    let mut message = if is_renamed {
        entry.message.replacen(seen, written, 1)
    } else {
        entry.message.to_owned()
    };
    let other = entry.other_line().map(|(line, words)| {
        let other = shader.locate(code.place(entry, line));
        message = message.replacen(words, &format!("{}:{}", other.file(), other.line()), 1);
        other
    });
    // A driver that gives neither a column nor a name on the line blames all of it.
    let location = match entry.column == Column::None && entry.name() != Some(seen) {
        true => location.to_end_of_line(),
        false => location,
    };
    let mut diagnostic = worded(entry, &message).at(location);
    if let Some(other) = other {
        diagnostic = diagnostic.with_related(other, "the first is here");
    }
    if let Some(definition) = code.definition_of(span.clone()) {
        diagnostic = diagnostic.with_related(definition, "the macro is defined here");
    }
    let hint = Site::new(shader, entry, span.start)
        .filter(|_| entry.severity == Severity::Error)
        .and_then(|site| hints::find(&site));
    match hint {
        Some(hint) => hint.apply(diagnostic, shader),
        None => diagnostic,
    }
}

/// Whether the whole source is a bare string that reads like a path or a name rather than code.
fn is_in_a_name(location: &Location) -> bool {
    let file = &location.file;
    file.name == UNNAMED && !file.text.trim_end().contains(['\n', ';', '{', '(', '#'])
}

fn in_program(entry: &Entry, stages: &[(Stage, &Expanded)]) -> Diagnostic {
    /// The most declarations that are shown.
    const SHOWN: usize = 4;

    let mut diagnostic = worded(entry, entry.message);
    if entry.says(&[
        "lacks `main'",
        "missing main",
        "no program defined",
        "no definition of main",
    ]) && let Some((_, shader)) = stages
        .iter()
        .find(|(_, one)| !one.tree().has_function("main"))
    {
        let end = shader.text().trim_end().len();
        let file = shader.locate(end.saturating_sub(1)..end);
        return diagnostic.with_help(pieces::no_main(shader.tree(), &file));
    }
    let unquoted = || entry.message.split_once("varying ")?.1.split(' ').next();
    let Some(name) = entry.name().or_else(unquoted) else {
        return diagnostic;
    };
    let mut stages = stages.to_vec();
    let main = stage_in(entry.message);
    stages.sort_by_key(|&(stage, _)| (Some(stage) != main, stage));

    let (mut places, mut located): (Vec<(Location, String)>, Vec<bool>) = Default::default();
    for &(stage, shader) in &stages {
        let own = shader.interface(stage);
        let is_named = |one: &&Varying| one.name() == name || one.block() == Some(name);
        for (side, varyings) in [("input", own.inputs()), ("output", own.outputs())] {
            if let Some(varying) = varyings.iter().find(is_named) {
                let label = format!("{stage} {side} {varying}");
                places.push((varying.declared_at().clone(), label));
                located.push(varying.location().is_some());
            }
        }
        let label = format!("in the {stage} stage");
        let uniform = shader.uniforms().into_iter().find(|one| one.name() == name);
        places.extend(uniform.map(|one| (one.declared_at().clone(), label.clone())));
        if entry.message.contains("function") {
            let first = shader.tree().functions(name).last();
            places.extend(first.map(|one| (shader.place_of(one), label)));
        }
    }
    for (index, (location, label)) in places.into_iter().take(SHOWN).enumerate() {
        diagnostic = if index == 0 {
            diagnostic.at(location).with_label(label)
        } else {
            diagnostic.with_related(location, label)
        };
    }
    if entry.message.contains("no matching output")
        && located.contains(&true)
        && located.contains(&false)
    {
        diagnostic.with_help("give both the same `layout(location = …)`, or neither")
    } else if entry.message.contains("interpolation qualifier") {
        diagnostic
            .with_help("before GLSL 4.40, write the same `flat` or `noperspective` in both stages")
    } else if entry.message.contains("unresolved reference") {
        diagnostic.with_help(format!(
            "give `{name}` a body, or attach the shader of this stage that has one"
        ))
    } else {
        diagnostic
    }
}
