//! Edits to an expanded text that keep its diagnostics on the user's own lines and columns.

use std::ops::Range;

use super::expanded::Flat;
use super::location::File;
use crate::Result;
use crate::error::bail;
use crate::source::syntax::lexer::Lexer;
use crate::source::{Branch, Expanded, Location, MAX_TEXT, MAX_TEXT_MIB};

/// A set of edits to the bytes of a text. Offsets are always those of the text that [`Expanded::rewrite`] was called on.
///
/// The result is, in order: the `#version`, the added directives, the `#extension`s if there is a preamble (they must
/// come before any declaration), the preambles, the edited text and the epilogues.
pub(crate) struct Rewrite<'a> {
    base: &'a Expanded,
    version: Option<String>,
    edits: Vec<(Range<usize>, String)>,
    directives: Vec<Location>,
    preambles: Vec<Location>,
    epilogues: Vec<Location>,
}

impl<'a> Rewrite<'a> {
    pub(in crate::source) fn new(base: &'a Expanded) -> Self {
        Self {
            base,
            version: None,
            edits: Vec::new(),
            directives: Vec::new(),
            preambles: Vec::new(),
            epilogues: Vec::new(),
        }
    }

    /// Sets or replaces what follows `#version`, such as `410 core`.
    pub fn version(&mut self, version: impl Into<String>) {
        self.version = Some(version.into());
    }

    /// Replaces the bytes `span`. Messages about the new text point at the old. Of edits that overlap, the one that
    /// starts first wins, and of those the one made first.
    pub fn replace(&mut self, span: Range<usize>, text: impl Into<String>) {
        self.edits.push((span, text.into()));
    }

    /// Inserts before the byte `at`, after earlier insertions there and before a replacement that starts there.
    pub fn insert(&mut self, at: usize, text: impl Into<String>) {
        self.replace(at..at, text);
    }

    /// Adds preprocessor lines just below `#version`. Messages about them give `name` as the file.
    pub fn directives(&mut self, name: &str, text: &str) {
        self.directives.push(Location::new(name, text));
    }

    /// Adds code above the user's.
    pub fn preamble(&mut self, name: &str, text: &str) {
        self.preambles
            .push(Location::whole(File::added(name, text)));
    }

    /// Adds code below the user's.
    pub fn epilogue(&mut self, name: &str, text: &str) {
        self.epilogues
            .push(Location::whole(File::added(name, text)));
    }

    /// Makes the edits. With nothing to change it gives the same text, whose tree is then not built again.
    pub fn finish(mut self) -> Result<Expanded> {
        let base = self.base;
        let added = [&self.directives, &self.preambles, &self.epilogues];
        let adds = added
            .into_iter()
            .flatten()
            .any(|one| !one.text().is_empty());
        if self.version.is_none() && self.edits.is_empty() && !adds {
            return Ok(base.clone());
        }
        let mut flat = Flat::replacing(base);
        let old_version = base.version_span();
        match (&self.version, old_version.clone()) {
            (Some(new), old) => {
                flat.push_instead(&format!("#version {new}"), base.locate(old.unwrap_or(0..0)))
            }
            (None, Some(old)) => flat.copy(base, old),
            (None, None) => {}
        }
        flat.end_line();
        if let Some(old) = old_version {
            let line = old.start..base.text().len().min(old.end + 1);
            self.edits.insert(0, (line, String::new()));
        }
        add(&mut flat, &self.directives);
        self.sort();
        if !self.preambles.is_empty() {
            self.raise_extensions(&mut flat);
        }
        add(&mut flat, &self.preambles);

        let mut copied = 0;
        for (span, text) in &self.edits {
            if span.start >= copied && base.text().get(span.clone()).is_some() {
                flat.copy(base, copied..span.start);
                flat.push_instead(text, base.locate(span.clone()));
                copied = span.end;
            }
        }
        flat.copy(base, copied..base.text().len());
        flat.end_line();
        add(&mut flat, &self.epilogues);
        if flat.len() > 2 * MAX_TEXT {
            let (name, mib) = (base.name(), 2 * MAX_TEXT_MIB);
            bail!(
                Limit,
                "{name} grows past the limit of {mib} MiB when it is adapted"
            );
        }
        Ok(flat.finish(base.name()))
    }

    fn sort(&mut self) {
        self.edits
            .sort_by_key(|(span, _)| (span.start, !span.is_empty()));
    }

    /// Moves each `#extension` that is not being edited to the end of `flat`.
    fn raise_extensions(&mut self, flat: &mut Flat) {
        let mut moved = Vec::new();
        for (directive, branch) in self.base.directives_named("extension") {
            let span = directive.span;
            let before = self
                .edits
                .partition_point(|(edit, _)| edit.start < span.end);
            if self.edits[..before]
                .last()
                .is_some_and(|(edit, _)| edit.end > span.start)
            {
                continue;
            }
            // Once it is moved out of its `#if`, it must not stop a driver that lacks the extension.
            match Lexer::new(directive.rest).significant().next() {
                Some(name) if branch == Branch::Maybe => {
                    let guarded = format!("#ifdef {0}\n#extension {0} : enable\n#endif", name.text);
                    flat.push_instead(&guarded, self.base.locate(span.clone()));
                }
                _ => flat.copy(self.base, span.clone()),
            }
            flat.end_line();
            moved.push((span, String::new()));
        }
        self.edits.extend(moved);
        self.sort();
    }
}

fn add(flat: &mut Flat, texts: &[Location]) {
    for text in texts {
        flat.push(text.text(), text.clone());
        flat.end_line();
    }
}

#[cfg(test)]
mod tests {
    use crate::Source;

    #[test]
    fn edits_keep_the_users_places_and_names() {
        let file = Source::new("x.json", "{}");
        let code =
            "#version 120\n#extension GL_X : enable\nfloat sample = 1.0, b = sample + wrong;";
        let shader = file.piece("Buffer A", code).expand().unwrap();
        let mut rewrite = shader.rewrite();
        for lexeme in shader
            .tokens()
            .filter(|lexeme| lexeme.token.text == "sample")
        {
            rewrite.replace(lexeme.token.span(), "renamed_sample");
        }
        rewrite.version("410");
        rewrite.preamble("<before>", "float first;");
        rewrite.epilogue("<after>", "float last;");
        let shader = rewrite.finish().unwrap();
        let expected = "#version 410\n#extension GL_X : enable\nfloat first;\n\n\
            float renamed_sample = 1.0, b = renamed_sample + wrong;\nfloat last;\n";
        assert_eq!((shader.text(), shader.version()), (expected, Some(410)));

        let log = "0:5(50): error: x\n0:5(33): error: `renamed_sample' y\n0:6(7): error: z";
        let found = shader.diagnostics(log);
        let found: Vec<_> = found
            .iter()
            .map(|one| format!("{} {}", one.location().unwrap(), one.message()))
            .collect();
        assert_eq!(
            found,
            [
                "x.json (Buffer A):3:34 x",
                "x.json (Buffer A):3:25 `sample' y",
                "<after>:1:7 z"
            ]
        );
    }
}
