//! The conventions that a host's pixels may follow.

/// Which row of a picture comes first in a texture or a target.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Rows {
    /// As OpenGL draws and shows them.
    #[default]
    BottomFirst,
    /// As video frames and most picture files hold them.
    TopFirst,
}

/// How colours stand to their alpha.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Alpha {
    /// A colour is the same however transparent it is, as in PNG.
    #[default]
    Straight,
    /// Colours are multiplied by alpha, as most compositors want.
    Premultiplied,
}

/// The default is what shaders read and write.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Form {
    pub rows: Rows,
    pub alpha: Alpha,
}
