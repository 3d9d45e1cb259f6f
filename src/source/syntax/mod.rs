//! What a text says. It is read once, in steps: tokens, the preprocessor, and a tree with scopes.

pub(crate) mod built_ins;
pub(super) mod constants;
pub(super) mod declarations;
pub(crate) mod lexer;
pub(super) mod macros;
pub(super) mod node;
mod parser;
pub(super) mod preprocessor;
mod scopes;
#[cfg(test)]
mod tests;
pub(super) mod tree;
pub(super) mod types;
pub(super) mod words;
