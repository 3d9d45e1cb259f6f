//! The one error type.

use std::fmt;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Arc;

use crate::source::Diagnostic;

/// `Result` with glowline's [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// What went wrong, for code that reacts to it. The message is for people and may change.
///
/// Any call that reaches OpenGL can fail with [`WrongContext`](Self::WrongContext),
/// [`OutsideScope`](Self::OutsideScope), [`ContextLost`](Self::ContextLost) or
/// [`OutOfMemory`](Self::OutOfMemory), and with [`Platform`](Self::Platform) if its context cannot be made
/// current. One that uses a host's texture fails with [`Invalid`](Self::Invalid) once the host has changed or
/// deleted that. The "Errors" section of each function lists only the rest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// No OpenGL context or window could be made.
    Platform,
    /// The context's OpenGL version, or glowline, lacks the feature.
    Unsupported,
    /// The object belongs to another context.
    WrongContext,
    /// The context cannot be used now: an adopted one outside its scope, or any other inside it.
    OutsideScope,
    /// The driver reset the context. Make a new one.
    ContextLost,
    /// The driver ran out of memory.
    OutOfMemory,
    /// The driver reported an error that glowline did not foresee.
    Driver,
    /// Shader text could not be decoded, or an include could not be resolved.
    Source,
    /// A shader did not compile.
    Compile,
    /// A program did not link or validate.
    Link,
    /// A stage's inputs do not fit the outputs of the stage before it.
    Varying,
    /// The driver no longer takes this program binary. Link from source again.
    StaleBinary,
    /// Nothing has that name.
    UnknownName,
    /// A value, texture or attribute has another type than the one required.
    TypeMismatch,
    /// A Rust struct is not laid out like its GLSL block.
    Layout,
    /// An attribute, texture, buffer or picture that is needed was not given.
    Missing,
    /// Data is too short, or a range or index runs past the end.
    OutOfBounds,
    /// A size or count is zero or over a limit.
    Limit,
    /// A draw or a blit would read what it writes.
    FeedbackLoop,
    /// The attachments do not make a complete framebuffer.
    Incomplete,
    /// A value is not allowed, or the arguments do not go together.
    Invalid,
    /// A picture, mesh, scene or shader header is malformed.
    Parse,
    /// A file or pipe could not be read or written.
    Io,
}

/// An error that names its cause and the way out.
///
/// `Debug` prints the same text as `Display`, so `fn main() -> glowline::Result<()>` reads well.
/// Where a file could not be read or decoded, `source()` gives the I/O or `image` error, whose
/// gist is in the message already.
///
/// ```
/// use glowline::{ErrorKind, Source};
///
/// let error = Source::new("a.frag", "#include \"absent.glsl\"").expand().unwrap_err();
/// assert_eq!(error.kind(), ErrorKind::Source);
/// assert_eq!(error.diagnostics()[0].line(), Some(1));
/// ```
#[derive(Clone, thiserror::Error)]
#[error(transparent)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug, thiserror::Error)]
#[error("{message}{}", diagnostics.iter().map(|each| format!("\n\n{each}")).collect::<String>())]
struct Details {
    kind: ErrorKind,
    message: String,
    diagnostics: Vec<Diagnostic>,
    source: Option<Cause>,
}

/// A shared error. thiserror reaches through `Deref`, so `source()` gives the error itself, which
/// downcasts. A bare `Arc` is an error too, and would be given in its place.
#[derive(Clone, Debug)]
struct Cause(Arc<dyn std::error::Error + Send + Sync>);

impl std::ops::Deref for Cause {
    type Target = dyn std::error::Error + Send + Sync;

    fn deref(&self) -> &Self::Target {
        &*self.0
    }
}

// It is only ever read, so a panic cannot leave it half changed.
impl UnwindSafe for Cause {}
impl RefUnwindSafe for Cause {}

impl Error {
    /// An error of `kind` with a one-paragraph message.
    #[cold]
    pub fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self(Box::new(Details {
            kind,
            message: message.into(),
            diagnostics: Vec::new(),
            source: None,
        }))
    }

    /// Keeps the error that this one words anew, for `source()`.
    pub(crate) fn caused_by(
        mut self,
        cause: impl std::error::Error + Send + Sync + 'static,
    ) -> Self {
        self.0.source = Some(Cause(Arc::new(cause)));
        self
    }

    /// The same error, with its diagnostics and its source, under another summary.
    pub(crate) fn reworded(&self, message: impl Into<String>) -> Self {
        let mut error = self.clone();
        error.0.message = message.into();
        error
    }

    pub(crate) fn with_diagnostics(mut self, diagnostics: Vec<Diagnostic>) -> Self {
        self.0.diagnostics = diagnostics;
        self
    }

    /// The category of the error.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The summary, without the diagnostics.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The places in the user's files that the error is about, with any warnings beside them.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.0.diagnostics
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// For `?` on your own file operations. glowline's errors are made with the path in them instead.
impl From<std::io::Error> for Error {
    fn from(error: std::io::Error) -> Self {
        Self::new(ErrorKind::Io, error.to_string()).caused_by(error)
    }
}

/// Returns an [`Error`] of the given kind with a formatted message.
macro_rules! bail {
    ($kind:ident, $($message:tt)+) => {
        return Err($crate::Error::new($crate::ErrorKind::$kind, format!($($message)+)))
    };
}
pub(crate) use bail;
