//! Reloading programs and effects when their files are saved.

use std::time::{Duration, Instant};

use crate::files::{self, Look};
use crate::{Error, Result};

/// How often the files are looked at.
const INTERVAL: Duration = Duration::from_millis(100);

/// Reloads programs and effects when a file changes that the last attempt to load them read or looked for.
///
/// One watcher serves any number of them. What has no files, as a typed program has none once it is
/// shipped, never reloads.
///
/// ```
/// # use glowline::*;
/// # let gl = Context::headless()?;
/// let (vertex, fragment) = ("glsl/triangle/triangle.vert", "glsl/triangle/triangle.frag");
/// let mut program = Program::new(&gl, Source::file(vertex)?, Source::file(fragment)?)?;
/// let mut effect = Effect::open(&gl, "glsl/effects/pulse.frag")?;
///
/// let mut watcher = Watcher::default();
/// for _frame in 0..3 {
///     for outcome in [watcher.poll(&mut program), watcher.poll(&mut effect)] {
///         if let Err(error) = outcome {
///             eprintln!("{error}"); // The last good one goes on.
///         }
///     }
/// }
/// # Ok::<(), glowline::Error>(())
/// ```
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Watcher {}

/// What a [`Watcher`] can follow: a [`Program`](crate::Program), a typed program, or an `Effect`.
/// Only glowline and its macro implement it.
pub trait Reload {
    /// Lends out the record of its files.
    #[doc(hidden)]
    fn watch(&mut self, visit: &mut dyn FnMut(&mut Watch));

    /// Loads it again, and says whether that changed it.
    #[doc(hidden)]
    fn reload_if_due(&mut self) -> Result<bool>;
}

/// The record of one program's or effect's files, as they were last seen. Each keeps its own.
#[doc(hidden)]
#[derive(Clone, Debug)]
pub struct Watch {
    /// `None` if it is not yet known which they are.
    looks: Option<Vec<Look>>,
    looked: Instant,
    last_error: Option<String>,
}

impl Watch {
    pub(crate) fn of(looks: Vec<Look>) -> Self {
        Self {
            looks: Some(looks),
            ..Self::due()
        }
    }

    pub(crate) fn due() -> Self {
        Self {
            looks: None,
            looked: Instant::now(),
            last_error: None,
        }
    }

    fn has_changed(&mut self) -> bool {
        let Some(looks) = &mut self.looks else {
            return true;
        };
        if looks.is_empty() || self.looked.elapsed() < INTERVAL {
            return false;
        }
        self.looked = Instant::now();
        looks.iter_mut().any(Look::has_changed)
    }
}

impl Watcher {
    /// Makes a watcher, as `Watcher::default` does. It can poll any program or effect, and not only this one.
    ///
    /// # Errors
    ///
    /// It does not fail.
    pub fn new(_first: &impl Reload) -> Result<Self> {
        Ok(Self::default())
    }

    /// Reloads a program or an effect if one of its files was saved, and says whether it did. It does
    /// not wait, and looks at the files ten times a second at most, so call it for each frame.
    ///
    /// # Errors
    ///
    /// Each new mistake is returned once. What was polled stays as it was until a later save mends it.
    /// A typed program also fails, and says to build again, if its Rust types no longer fit.
    pub fn poll(&mut self, subject: &mut (impl Reload + ?Sized)) -> Result<bool> {
        let (mut has_changed, mut last_error) = (false, None);
        subject.watch(&mut |watch| {
            has_changed = watch.has_changed();
            last_error = watch.last_error.take_if(|_| has_changed);
        });
        if !has_changed {
            return Ok(false);
        }
        let (reloaded, looks) = files::record(|| subject.reload_if_due());
        let error = reloaded.as_ref().err().map(Error::to_string);
        subject.watch(&mut |watch| {
            *watch = Watch {
                last_error: error.clone(),
                ..Watch::of(looks.clone())
            }
        });
        match reloaded {
            Err(_) if error == last_error => Ok(false),
            reloaded => reloaded,
        }
    }
}
