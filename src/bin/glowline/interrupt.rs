//! Ctrl-C: stop at once, even in the middle of a slow frame, and leave nothing behind.

use std::io;
use std::process::{Child, Command, ExitStatus};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};
use std::time::Duration;

use glowline::assets::OutputFile;

/// The helpers that have been started. The handler keeps this locked until the process ends.
static HELPERS: Mutex<Vec<Weak<Mutex<Child>>>> = Mutex::new(Vec::new());

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// From now on, Ctrl-C and a request to terminate end the helpers, remove the drafts and exit.
pub fn clean_up_on_signal() {
    let handler = || {
        let helpers = lock(&HELPERS);
        // They go first, or one might make its draft anew.
        helpers
            .iter()
            .filter_map(Weak::upgrade)
            .for_each(|child| end(&child));
        OutputFile::abandon_all();
        crate::console::say("\ninterrupted");
        std::process::exit(130);
    };
    if let Err(error) = ctrlc::set_handler(handler) {
        log::warn!("Ctrl-C may leave a hidden draft file behind: {error}");
    }
}

/// Never returns if the handler is at work: the errors that it causes are not worth reporting.
pub fn yield_to_handler() {
    drop(lock(&HELPERS));
}

/// Another program, which ends when this is dropped or on Ctrl-C.
pub struct Helper(Arc<Mutex<Child>>);

impl Helper {
    pub fn spawn(command: &mut Command) -> io::Result<Self> {
        let mut helpers = lock(&HELPERS);
        let child = Arc::new(Mutex::new(command.spawn()?));
        helpers.retain(|helper| helper.strong_count() > 0);
        helpers.push(Arc::downgrade(&child));
        Ok(Self(child))
    }

    /// For taking its pipes. Do not keep it.
    pub fn child(&self) -> MutexGuard<'_, Child> {
        lock(&self.0)
    }

    /// Waits by polling, so that the handler can get at the child meanwhile.
    pub fn wait(&self) -> io::Result<ExitStatus> {
        loop {
            if let Some(status) = self.child().try_wait()? {
                return Ok(status);
            }
            std::thread::sleep(Duration::from_millis(5));
        }
    }
}

impl Drop for Helper {
    fn drop(&mut self) {
        end(&self.0);
    }
}

fn end(child: &Mutex<Child>) {
    let mut child = lock(child);
    let _ = child.kill();
    let _ = child.wait();
}
