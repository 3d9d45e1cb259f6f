//! Files to one flat text: includes, the table of lines, and edits that keep it right.

pub(super) mod edits;
pub(super) mod embedded;
pub(super) mod expanded;
pub(super) mod include;
pub(super) mod library;
pub(super) mod location;
pub(super) mod rewrite;
pub(super) mod scanned_file;
pub(super) mod search;
pub(super) mod source;
