//! Ctrl-C: stop at once, even in the middle of a slow frame, and leave nothing behind.

use std::io;
use std::process::{Child, Command, ExitStatus};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock, Mutex, MutexGuard, PoisonError, Weak};
use std::time::Duration;

use glowline::assets::OutputFile;

static SIGNALLED: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);

/// The child processes that have been started. After a signal this stays locked until the process ends.
static CHILDREN: Mutex<Vec<Weak<Mutex<Child>>>> = Mutex::new(Vec::new());

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// From now on, Ctrl-C and a request to terminate end the children, remove the drafts and exit.
pub fn clean_up_on_signal() {
    if let Err(error) = catch_signals() {
        log::warn!("Ctrl-C may leave a hidden draft file behind: {error}");
    }
    std::thread::spawn(|| {
        loop {
            std::thread::sleep(Duration::from_millis(20));
            exit_if_signalled();
        }
    });
}

#[cfg(unix)]
fn catch_signals() -> io::Result<()> {
    use signal_hook::consts::signal::{SIGHUP, SIGINT, SIGTERM, SIGXFSZ};
    use signal_hook::flag::register;
    register(SIGINT, SIGNALLED.clone())?;
    register(SIGTERM, SIGNALLED.clone())?;
    // Under nohup, which takes the terminal away, a hang-up must stay ignored.
    if io::IsTerminal::is_terminal(&io::stderr()) {
        register(SIGHUP, SIGNALLED.clone())?;
    }
    // With this signal caught, a limit on the size of files is an error from `write`, like a full disk.
    register(SIGXFSZ, Arc::default()).map(drop)
}

/// This uses the console's own handler, as the C runtime's signals crash signal-hook under Wine.
#[cfg(windows)]
fn catch_signals() -> Result<(), ctrlc::Error> {
    ctrlc::set_handler(|| SIGNALLED.store(true, Ordering::SeqCst))
}

/// Cleans up and exits if a signal has come. It is also called before an error is shown, as the signal may
/// have caused that error.
pub fn exit_if_signalled() {
    if !SIGNALLED.load(Ordering::SeqCst) {
        return;
    }
    let children = lock(&CHILDREN);
    // The children end first, or one might write its draft again.
    children
        .iter()
        .filter_map(Weak::upgrade)
        .for_each(|child| end(&child));
    OutputFile::abandon_all();
    crate::console::say("\ninterrupted");
    // No exit handlers run, as they would take the driver's compiler apart while it is at work.
    signal_hook::low_level::exit(130);
}

/// Another program, which ends when this is dropped or on Ctrl-C.
pub struct ChildProcess(Arc<Mutex<Child>>);

impl ChildProcess {
    pub fn spawn(command: &mut Command) -> io::Result<Self> {
        let mut children = lock(&CHILDREN);
        let child = Arc::new(Mutex::new(command.spawn()?));
        children.retain(|child| child.strong_count() > 0);
        children.push(Arc::downgrade(&child));
        Ok(Self(child))
    }

    /// Locks the child so that its pipes can be taken. The guard must not be kept.
    pub fn child(&self) -> MutexGuard<'_, Child> {
        lock(&self.0)
    }

    /// Waits by polling, so that a signal can end the child meanwhile.
    pub fn wait(&self) -> io::Result<ExitStatus> {
        loop {
            if let Some(status) = self.child().try_wait()? {
                return Ok(status);
            }
            std::thread::sleep(Duration::from_millis(5));
        }
    }
}

impl Drop for ChildProcess {
    fn drop(&mut self) {
        end(&self.0);
    }
}

fn end(child: &Mutex<Child>) {
    let mut child = lock(child);
    let _ = child.kill();
    let _ = child.wait();
}
