//! Mistakes that compile. Each warning is given only where the text leaves no doubt.

mod numbers;
mod unwritten;

use crate::source::{Diagnostic, Expanded, Node, Severity, Stage};

/// A longer shader is machine-made, and is not looked through.
const MAX_WORDS: usize = 100_000;
/// The most warnings for one shader.
const MAX_WARNINGS: usize = 20;

/// The likely mistakes in the shaders of one program.
pub(crate) fn mistakes(stages: &[(Stage, &Expanded)]) -> Vec<Diagnostic> {
    let mut all = Vec::new();
    for &(stage, shader) in stages {
        let tree = shader.tree();
        if tree.words.len() > MAX_WORDS || tree.words.has_hidden {
            continue;
        }
        let mut reader = Reader {
            shader,
            stage,
            code: tree.reached(),
            found: Vec::new(),
        };
        reader.numbers();
        reader.locals();
        // Another shader of the same stage may write what this one declares.
        if stages.iter().filter(|other| other.0 == stage).count() == 1 {
            let later = stages.iter().filter(|other| other.0 > stage);
            reader.globals(later.min_by_key(|other| other.0).copied());
        }
        reader.found.sort_by_key(|(word, _)| *word);
        // A macro gives the same warning for each of its parts.
        let mut found = Vec::from_iter(reader.found.into_iter().map(|(_, warning)| warning));
        found.dedup_by(|a, b| (a.message(), a.line()) == (b.message(), b.line()));
        all.extend(found.into_iter().take(MAX_WARNINGS));
    }
    all
}

/// Looks through one shader.
struct Reader<'a> {
    shader: &'a Expanded,
    stage: Stage,
    /// The code that can run.
    code: Vec<Node<'a>>,
    /// Each warning, after the position of its word.
    found: Vec<(usize, Diagnostic)>,
}

impl<'a> Reader<'a> {
    fn nodes(&self) -> Vec<Node<'a>> {
        Vec::from_iter(self.code.iter().flat_map(|code| code.descendants()))
    }

    fn warn(&mut self, node: Node, message: String, help: impl Into<String>) {
        if self.shader.is_users(node) {
            let warning = Diagnostic::new(Severity::Warning, message);
            let warning = warning.at(self.shader.place_of(node)).with_help(help);
            self.found.push((node.word(), warning));
        }
    }
}
