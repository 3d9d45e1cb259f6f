//! Pastes a source and its includes into one text.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;
use std::sync::Arc;

use super::expanded::Flat;
use super::scanned_file::{MAX_STRAYS, Step, Unit};
use super::search::{Identity, Resolver};
use crate::error::bail;
use crate::files::{SAVE_AS_UTF8, note_read};
use crate::source::messages::pasted;
use crate::source::syntax::lexer::{Kind, Lexer};
use crate::source::syntax::macros::Macro;
use crate::source::syntax::preprocessor::{Branch, Preprocessor};
use crate::source::{Diagnostic, Expanded, Location, MAX_TEXT, MAX_TEXT_MIB, Source};
use crate::{Error, ErrorKind, Result};

/// How deep includes may nest.
const MAX_DEPTH: usize = 128;
/// How many includes one shader may follow, counting repeats.
const MAX_INCLUDES: usize = 200_000;

/// The file that an include names, or why there is none.
type Found = Result<Rc<Unit>, Box<Diagnostic>>;

struct Includer<'a> {
    source: &'a Source,
    resolver: Resolver<'a>,
    preprocessor: Preprocessor,
    flat: Flat,
    units: HashMap<Identity, Rc<Unit>>,
    /// What each include, known by its file and offset, was found to be.
    found: HashMap<(*const Unit, usize), Found>,
    /// The files that are known to include themselves without end.
    endless: HashSet<*const Unit>,
    /// The files being pasted, each with the count of macro changes when it was entered.
    stack: Vec<(Rc<Unit>, u64)>,
    includes: usize,
    /// How many bytes have been pasted so far.
    size: usize,
    strays: Vec<Diagnostic>,
}

pub(in crate::source) fn expand(source: &Source) -> Result<Expanded> {
    let includer = Includer {
        source,
        resolver: Resolver::new(source),
        preprocessor: Preprocessor::new(),
        flat: Flat::default(),
        units: HashMap::new(),
        found: HashMap::new(),
        endless: HashSet::new(),
        stack: Vec::new(),
        includes: 0,
        size: 0,
        strays: Vec::new(),
    };
    includer.run()
}

impl Includer<'_> {
    fn run(mut self) -> Result<Expanded> {
        let defines = self.defines()?;
        let parts = self.source.parts.iter().enumerate();
        let units: Vec<_> = parts
            .map(|(index, part)| Unit::new(part.edited(), index, self.source.includes_once))
            .collect();
        for unit in &units {
            if let Some(path) = &unit.part.path
                && !self.flat.files.contains(path)
            {
                note_read(path);
                self.flat.files.push(path.clone());
            }
            if let Some(real) = unit.part.whole_file().and_then(crate::files::real) {
                self.units.insert(Identity::Disk(real), unit.clone());
            }
        }
        let first = Location::whole(units[0].part.file.clone());
        // No shader begins with a number. Numbered lines further down are named once the driver trips on them.
        let start = Lexer::new(first.text()).significant().next();
        let number = start.filter(|token| token.kind == Kind::Number);
        let numbered = number.and_then(|_| pasted::line_numbers(&first));
        if let Some(error) = numbered.or_else(|| pasted::markdown_fence(&first)) {
            return Err(self.fail(ErrorKind::Source, error));
        }
        for unit in &units {
            self.paste_once(unit, None)?;
        }
        if !self.strays.is_empty() {
            let summary = format!("{} has text that is not GLSL", self.source.name());
            return Err(Error::new(ErrorKind::Source, summary).with_diagnostics(self.strays));
        }
        let pasted = self.flat.finish(self.source.name());
        let mut rewrite = pasted.rewrite();
        rewrite.directives("<defines>", &defines);
        let expanded = rewrite.finish()?;
        match &self.source.varyings {
            Some((stage, varyings)) => varyings.add_to(*stage, &expanded),
            None => Ok(expanded),
        }
    }

    /// Checks the source's defines, makes them known and gives their lines.
    fn defines(&mut self) -> Result<String> {
        let (mut seen, mut lines) = (HashSet::new(), Vec::new());
        for (name, value) in self.source.defines.iter().rev() {
            let is_whole =
                |parsed: &Macro| parsed.body.is_empty() && name.starts_with(&parsed.name);
            let is_plain =
                |text: &str| text.bytes().all(|byte| matches!(byte, b' '..=b'~' | b'\t'));
            let Some(parsed) =
                Macro::parse(name).filter(|parsed| is_whole(parsed) && is_plain(name))
            else {
                bail!(
                    Source,
                    "cannot define {name:?}: a macro's name is letters, digits and `_`, with no digit first"
                );
            };
            let rest = format!("{name} {value}");
            let line = format!("#define {rest}\n");
            let last = Lexer::new(&line).last().map(|token| token.kind);
            if !is_plain(value) || last != Some(Kind::Newline) {
                bail!(
                    Source,
                    "cannot define {name} as {value:?}: a macro's value is one whole line of ASCII"
                );
            }
            if seen.insert(parsed.name) {
                self.preprocessor.apply("define", &rest);
                lines.push(line);
            }
        }
        Ok(lines.into_iter().rev().collect())
    }

    /// Pastes a file unless `#pragma once` forbids it. Where only the driver can tell, the file gets a guard.
    fn paste_once(&mut self, unit: &Rc<Unit>, parent: Option<Arc<Location>>) -> Result<()> {
        let file = Location {
            parent,
            ..Location::whole(unit.part.file.clone())
        };
        let Some(guard) = &unit.once else {
            return self.paste(unit, &file);
        };
        match self.preprocessor.is_defined(guard) {
            Some(true) => {}
            Some(false) if self.preprocessor.branch() == Branch::On => {
                self.preprocessor.apply("define", guard);
                self.paste(unit, &file)?;
            }
            _ => {
                self.generate("ifndef", guard, &file);
                self.generate("define", guard, &file);
                self.paste(unit, &file)?;
                self.generate("endif", "", &file);
            }
        }
        Ok(())
    }

    fn generate(&mut self, directive: &str, rest: &str, origin: &Location) {
        self.preprocessor.apply(directive, rest);
        self.flat
            .push_instead(&format!("#{directive} {rest}\n"), origin.part(0..0));
    }

    fn paste(&mut self, unit: &Rc<Unit>, file: &Location) -> Result<()> {
        self.size += unit.clean.len();
        if self.size > MAX_TEXT {
            let message = format!("the shader grows past the limit of {MAX_TEXT_MIB} MiB");
            return Err(self.over_limit(message, file.included_from()));
        }
        self.stack.push((unit.clone(), self.preprocessor.changes()));
        let (text, mut copied) = (&unit.clean, 0);
        for step in &unit.steps {
            match step {
                Step::Directive { name, rest } => self
                    .preprocessor
                    .apply(&text[name.clone()], &text[rest.clone()]),
                Step::Stray(span) => {
                    if self.preprocessor.branch() == Branch::On && self.strays.len() < MAX_STRAYS {
                        let stray = pasted::foreign(file.part(span.clone()));
                        let place = |one: &Diagnostic| one.location().map(Location::to_string);
                        if self.strays.last().map(place) != Some(place(&stray)) {
                            self.strays.push(stray);
                        }
                    }
                }
                Step::OpenComment(at) => {
                    let error = Diagnostic::error("this comment is never closed")
                        .with_help("end it with `*/`");
                    return Err(self.fail(ErrorKind::Source, error.at(file.part(*at..at + 2))));
                }
                Step::DoubtfulBackslash(span) => {
                    let error = Diagnostic::error(
                        "this comment is not UTF-8, and its last byte would take the next line into it",
                    );
                    let error = error.with_help(SAVE_AS_UTF8).at(file.part(span.clone()));
                    return Err(self.fail(ErrorKind::Source, error));
                }
                Step::Include { line, path } => {
                    self.flat
                        .push(&text[copied..line.start], file.part(copied..line.start));
                    copied = line.end;
                    if self.preprocessor.branch() != Branch::Off {
                        self.include(unit, file.part(path.clone()))?;
                        copied = text
                            .len()
                            .min(copied + usize::from(self.flat.is_at_line_start()));
                    }
                }
            }
        }
        self.flat
            .push(&text[copied..], file.part(copied..text.len()));
        self.flat.end_line();
        self.stack.pop();
        Ok(())
    }

    /// Follows the include whose file name stands at `site`.
    fn include(&mut self, from: &Rc<Unit>, site: Location) -> Result<()> {
        self.includes += 1;
        if self.includes > MAX_INCLUDES {
            let message = format!("the shader goes past the limit of {MAX_INCLUDES} includes");
            return Err(self.over_limit(message, Some(&site)));
        }
        let error = match self.find(from, &site)? {
            Err(error) => *error,
            Ok(unit) => match self.cycle(&unit) {
                Some(error) => error,
                None if self.stack.len() > MAX_DEPTH => {
                    let error = Diagnostic::error(format!(
                        "includes nest deeper than the limit of {MAX_DEPTH}"
                    ));
                    return Err(self.fail(ErrorKind::Limit, error.at(site)));
                }
                None => return self.paste_once(&unit, Some(Arc::new(site))),
            },
        };
        if self.preprocessor.branch() == Branch::On {
            return Err(self.fail(ErrorKind::Source, error.at(site)));
        }
        self.flat.defer(error, site);
        Ok(())
    }

    fn find(&mut self, from: &Rc<Unit>, site: &Location) -> Result<Found> {
        let key = (Rc::as_ptr(from), site.span.start);
        if let Some(found) = self.found.get(&key) {
            return Ok(found.clone());
        }
        let found = match self.resolver.find(site.text(), &from.part) {
            Err(error) => Err(error),
            Ok((identity, _)) if self.units.contains_key(&identity) => {
                Ok(self.units[&identity].clone())
            }
            Ok((identity, shown)) => match self.resolver.load(&identity, shown) {
                Ok(part) => {
                    self.flat.files.extend(part.path.clone());
                    let number = self.source.parts.len() + self.units.len();
                    let unit = Unit::new(part, number, self.source.includes_once);
                    self.units.insert(identity, unit.clone());
                    Ok(unit)
                }
                Err(error) if error.kind() == ErrorKind::Limit => {
                    let error = Diagnostic::error(error.message()).at(site.clone());
                    return Err(self.fail(ErrorKind::Limit, error));
                }
                Err(error) => Err(Diagnostic::error(error.message()).into()),
            },
        };
        self.found.insert(key, found.clone());
        Ok(found)
    }

    /// The error for including `unit` now, if that would never end.
    ///
    /// A file may come again inside itself, as a guarded one does, so long as a macro has changed in between.
    fn cycle(&mut self, unit: &Rc<Unit>) -> Option<Diagnostic> {
        let start = self
            .stack
            .iter()
            .rposition(|(open, _)| Rc::ptr_eq(open, unit))?;
        let changed = self.stack[start].1 != self.preprocessor.changes();
        let may_end = changed && self.stack.len() <= MAX_DEPTH;
        if unit.once.is_some() || (may_end && !self.endless.contains(&Rc::as_ptr(unit))) {
            return None;
        }
        self.endless.insert(Rc::as_ptr(unit));
        let mut names = Vec::from_iter(
            self.stack[start..]
                .iter()
                .map(|open| &*open.0.part.file.name),
        );
        names.push(&unit.part.file.name);
        let error = Diagnostic::error(format!("endless include cycle: {}", names.join(" -> ")));
        Some(error.with_help(
            "put `#pragma once` at the top of these files, or their includes inside a guard",
        ))
    }

    fn over_limit(&self, message: String, site: Option<&Location>) -> Error {
        let mut error = Diagnostic::error(message);
        if let Some(site) = site {
            error = error
                .at(site.clone())
                .with_help("`#pragma once` in a file keeps it from being pasted again and again");
        }
        self.fail(ErrorKind::Limit, error)
    }

    fn fail(&self, kind: ErrorKind, error: Diagnostic) -> Error {
        error.into_error(kind, format!("cannot load {}", self.source.name()))
    }
}
