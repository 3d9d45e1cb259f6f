//! Builds the tree, and resolves each name as it goes.
//!
//! One grammar serves every version. A word that only some versions reserve, such as `sample`, is a
//! keyword where a name could not stand.

mod declarations;
mod expressions;
mod statements;

use std::collections::{HashMap, HashSet};

use super::built_ins;
use super::node::Syntax;
use super::scopes::{Role, Scopes, Symbol};
use super::tree::{Data, NONE, Tree};
use super::words::Words;

/// How deep brackets and blocks may nest. The parser calls itself for each.
pub(super) const MAX_NESTING: usize = 500;

/// `None` is a syntax error, which the nearest list of statements recovers from.
type Parsed = Option<()>;

struct Parser<'w> {
    words: &'w Words,
    /// The position of the next word.
    at: usize,
    nodes: Vec<Data>,
    owners: Vec<u32>,
    /// The nodes that have no parent yet.
    orphans: Vec<u32>,
    scopes: Scopes,
    nesting: usize,
    too_deep: Option<usize>,
}

/// Where a node starts: how many words, nodes and orphans come before it.
#[derive(Clone, Copy)]
struct Start {
    word: usize,
    node: usize,
    orphan: usize,
}

pub(super) fn parse(words: Words) -> Tree {
    let mut parser = Parser {
        words: &words,
        at: 0,
        nodes: Vec::with_capacity(words.len()),
        owners: vec![NONE; words.len()],
        orphans: Vec::new(),
        scopes: Scopes::new(words.spellings().len()),
        nesting: 0,
        too_deep: None,
    };
    parser.node(Syntax::Root, |this| {
        this.list(Parser::global, |_| false).or(Some(()))
    });
    Tree {
        nodes: parser.nodes,
        owners: parser.owners,
        too_deep: parser.too_deep,
        structs: HashMap::new(),
        hidden_names: HashSet::new(),
        words,
    }
}

impl<'w> Parser<'w> {
    /// The word that is this many after the next.
    fn peek(&self, ahead: usize) -> &'w str {
        self.words.text(self.at + ahead)
    }

    fn take(&mut self, text: &str) -> bool {
        let is_next = self.peek(0) == text;
        self.at += usize::from(is_next);
        is_next
    }

    fn expect(&mut self, text: &str) -> Parsed {
        self.take(text).then_some(())
    }

    fn symbol(&self, at: usize) -> Option<Symbol> {
        self.scopes.find(self.words.spelling(at)?)
    }

    fn declare(&mut self, at: usize, role: Role) {
        if let Some(spelling) = self.words.spelling(at) {
            self.scopes.declare(spelling, at, role);
        }
    }

    fn is_type(&self, at: usize) -> bool {
        match self.symbol(at) {
            Some(symbol) => symbol.role == Role::Type,
            None => built_ins::is_type(self.words.text(at)),
        }
    }

    fn start(&self) -> Start {
        Start {
            word: self.at,
            node: self.nodes.len(),
            orphan: self.orphans.len(),
        }
    }

    /// Makes a node of all that was read since `start`, and hands `parsed` on.
    fn finish(&mut self, start: Start, syntax: Syntax, own_word: usize, parsed: Parsed) -> Parsed {
        let id = self.nodes.len() as u32;
        let mut first_child = NONE;
        for child in self.orphans.drain(start.orphan..).rev() {
            let data = &mut self.nodes[child as usize];
            (data.parent, data.next_sibling) = (id, first_child);
            first_child = child;
        }
        let symbol = self.words.spelling(own_word).and_then(|one| match syntax {
            Syntax::Call => self.scopes.find(one),
            Syntax::Name => self.scopes.find_value(one),
            Syntax::Type => self
                .scopes
                .find(one)
                .filter(|one| one.role != Role::Variable),
            _ => None,
        });
        if own_word < self.at && self.owners[own_word] == NONE {
            self.owners[own_word] = id;
        }
        self.orphans.push(id);
        self.nodes.push(Data {
            syntax,
            is_broken: parsed.is_none(),
            own_word: own_word as u32,
            words: [start.word as u32, self.at as u32],
            parent: NONE,
            first_child,
            next_sibling: NONE,
            first_descendant: start.node as u32,
            declared_by: symbol.map_or(NONE, |symbol| symbol.word as u32),
            next_use: NONE,
            value: None,
        });
        parsed
    }

    /// Reads a node whose own word is its first.
    fn node(&mut self, syntax: Syntax, read: impl FnOnce(&mut Self) -> Parsed) -> Parsed {
        let start = self.start();
        let parsed = read(self);
        self.finish(start, syntax, start.word, parsed)
    }

    /// Reads a node whose own word is its first, which `read` finds already taken.
    fn after_word(&mut self, syntax: Syntax, read: impl FnOnce(&mut Self) -> Parsed) -> Parsed {
        let start = self.start();
        self.at += 1;
        let parsed = read(self);
        self.finish(start, syntax, start.word, parsed)
    }

    /// Reads a node of one word.
    fn leaf(&mut self, syntax: Syntax) -> Parsed {
        self.after_word(syntax, |_| Some(()))
    }

    /// Every rule that can come to call itself goes through this.
    fn nested(&mut self, read: impl FnOnce(&mut Self) -> Parsed) -> Parsed {
        if self.nesting == MAX_NESTING {
            self.too_deep.get_or_insert(self.at);
            return None;
        }
        self.nesting += 1;
        let parsed = read(self);
        self.nesting -= 1;
        parsed
    }

    fn scoped(&mut self, read: impl FnOnce(&mut Self) -> Parsed) -> Parsed {
        let scope = self.scopes.enter();
        let parsed = read(self);
        self.scopes.leave(scope);
        parsed
    }

    /// Reads one item or more, with commas between them.
    fn separated(&mut self, mut item: impl FnMut(&mut Self) -> Parsed) -> Parsed {
        item(self)?;
        while self.take(",") {
            item(self)?;
        }
        Some(())
    }

    /// Reads items until `ends` holds, and goes on after each mistake. Fails at the end of the text.
    fn list(&mut self, item: fn(&mut Self) -> Parsed, ends: fn(&Self) -> bool) -> Parsed {
        let mut starts_cleanly = true;
        while !ends(self) {
            (self.at < self.words.len()).then_some(())?;
            let start = self.start();
            let parsed = item(self);
            if !starts_cleanly && let Some(&node) = self.orphans.get(start.orphan) {
                self.nodes[node as usize].is_broken = true;
            }
            if parsed.is_none() {
                self.node(Syntax::Error, |this| this.skip_mistake(start.word));
            }
            starts_cleanly = parsed.is_some() || matches!(self.words.before(self.at), ";" | "}");
        }
        Some(())
    }

    /// Passes over the rest of the statement that began at `start`, or up to where another seems to begin.
    fn skip_mistake(&mut self, start: usize) -> Parsed {
        let mut braces = 0_usize;
        while self.at < self.words.len() {
            let word = self.peek(0);
            let begins = word == "{" || (self.words.is_name(self.at) && self.starts_plainly());
            // Past the limit, whatever began here would be too deep as well.
            let stops = word == "}" || (begins && self.too_deep.is_none());
            if stops && braces == 0 && self.at > start {
                break;
            }
            braces = (braces + usize::from(word == "{")).saturating_sub(usize::from(word == "}"));
            self.skip_word();
            if matches!(word, ";" | "}") && braces == 0 {
                break;
            }
        }
        None
    }

    /// A name among words that make no sense still counts as a use.
    fn skip_word(&mut self) {
        match self.words.is_name(self.at) && self.words.before(self.at) != "." {
            true => _ = self.leaf(Syntax::Name),
            false => self.at += 1,
        }
    }
}
