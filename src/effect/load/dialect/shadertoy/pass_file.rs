//! One file of a Shadertoy shader, with what its `#iChannel` lines say.

use std::path::PathBuf;

use super::wiring::Wire;
use crate::source::Expanded;

/// One pass's file. The one that the user opened comes first in every list of them.
pub(super) struct PassFile {
    /// The stem of its file's name, numbered if another has the same.
    pub name: String,
    pub path: Option<PathBuf>,
    pub real_path: Option<PathBuf>,
    pub shader: Expanded,
    pub wires: [Wire; 4],
    /// The channels that it uses and that no line speaks of.
    pub is_open: [bool; 4],
    /// For each channel, the code whose picture a line gives it.
    pub reads: [Option<usize>; 4],
}
