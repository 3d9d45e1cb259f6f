//! GLSL as text. Nothing here needs a context.

/// A message about a place in a file.
pub type Diagnostic = String;
