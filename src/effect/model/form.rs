//! The conventions that a host's pixels may follow.

/// Which row of a picture comes first in a texture or a target.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Rows {
    /// The bottom row comes first, as OpenGL draws and shows it.
    #[default]
    BottomFirst,
    /// The top row comes first, as in video frames and most picture files.
    TopFirst,
}

/// Whether colours are multiplied by their alpha.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Alpha {
    /// A colour is the same however transparent it is, as in PNG.
    #[default]
    Straight,
    /// Colours are multiplied by alpha, as most compositors want.
    Premultiplied,
}

/// A picture's row order and alpha. The default is what shaders read and write.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Form {
    pub rows: Rows,
    pub alpha: Alpha,
}
