//! Reloading an effect when its files are saved.

use std::time::{Duration, Instant};

use crate::effect::handle::Effect;
use crate::files::{self, Look};
use crate::{Error, Result};

/// How often the files are looked at.
const INTERVAL: Duration = Duration::from_millis(100);

/// Reloads an [`Effect`] when a file changes that the last attempt to load it read or looked for.
///
/// ```
/// # use glowline::{Context, Effect, Format, Framebuffer, effect::Watcher};
/// # let gl = Context::headless()?;
/// # let target = Framebuffer::new(&gl, [8, 8], Format::Rgba8)?;
/// # let mut effect = Effect::builtin(&gl, "pulse")?;
/// let mut watcher = Watcher::new(&effect)?;
/// for frame in 0..3 {
///     if let Err(error) = watcher.poll(&mut effect) {
///         eprintln!("{error}"); // The last good program goes on.
///     }
///     effect.render(None, &target, f64::from(frame) / 60.0)?;
/// }
/// # Ok::<(), glowline::Error>(())
/// ```
#[derive(Debug)]
pub struct Watcher {
    looks: Vec<Look>,
    looked: Instant,
    last_error: Option<String>,
}

impl Watcher {
    /// Starts to watch the effect's files, from the moment at which they were read.
    pub fn new(effect: &Effect) -> Result<Self> {
        Ok(Self {
            looks: effect.graph.looks.clone(),
            looked: Instant::now(),
            last_error: None,
        })
    }

    /// [Reloads](Effect::reload) the effect if a file was saved, and says whether it did. It does
    /// not wait, and looks at the files ten times a second at most, so call it for each frame.
    ///
    /// # Errors
    ///
    /// Each new mistake is returned once. The effect stays as it was until a later save mends it.
    pub fn poll(&mut self, effect: &mut Effect) -> Result<bool> {
        if self.looked.elapsed() < INTERVAL {
            return Ok(false);
        }
        self.looked = Instant::now();
        if !self.looks.iter_mut().any(Look::has_changed) {
            return Ok(false);
        }
        let reloaded;
        (reloaded, self.looks) = files::record(|| effect.reload());
        let error = reloaded.as_ref().err().map(Error::to_string);
        let is_old_news = std::mem::replace(&mut self.last_error, error) == self.last_error;
        match reloaded {
            Err(_) if is_old_news => Ok(false),
            reloaded => reloaded.map(|()| true),
        }
    }
}
