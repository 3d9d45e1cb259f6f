//! What the program says. Results go to stdout and all else to stderr. Neither panics if it is closed.

use std::collections::BTreeSet;
use std::fmt::Display;
use std::io::{self, Write};
use std::sync::{Mutex, PoisonError};

use glowline::Effect;
use glowline::source::Diagnostic;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle, WeakProgressBar};

use crate::failure::{Outcome, fail};

static BAR: Mutex<Option<WeakProgressBar>> = Mutex::new(None);

/// Shows the library's warnings, each once: a sequence would repeat them for every frame.
struct WarningLogger(Mutex<BTreeSet<String>>);

impl log::Log for WarningLogger {
    fn enabled(&self, metadata: &log::Metadata) -> bool {
        // The driver's own log repeats, less clearly, what errors and diagnostics say.
        let target = metadata.target();
        target.starts_with("glowline") && !target.starts_with("glowline::gl")
    }

    fn log(&self, record: &log::Record) {
        let mut said = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if self.enabled(record.metadata()) && said.insert(record.args().to_string()) {
            say(format_args!("warning: {}", record.args()));
        }
    }

    fn flush(&self) {}
}

pub fn start() {
    static WARNINGS: WarningLogger = WarningLogger(Mutex::new(BTreeSet::new()));
    if log::set_logger(&WARNINGS).is_ok() {
        log::set_max_level(log::LevelFilter::Warn);
    }
}

/// Spells out the characters that a terminal would obey, as any text may have come from a file.
/// The spelling is JSON's, so JSON keeps its meaning.
fn harmless(text: &impl Display) -> String {
    let mut shown = String::new();
    for c in text.to_string().replace("\r\n", "\n").chars() {
        let reorders = matches!(c, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}');
        if reorders || (c.is_control() && c != '\n' && c != '\t') {
            shown += &format!("\\u{:04x}", u32::from(c));
        } else {
            shown.push(c);
        }
    }
    shown
}

/// Writes a line to stderr.
pub fn say(message: impl Display) {
    let write = || drop(writeln!(io::stderr(), "{}", harmless(&message)));
    let bar = BAR.lock().ok().and_then(|bar| bar.as_ref()?.upgrade());
    match bar {
        Some(bar) => bar.suspend(write),
        None => write(),
    }
}

pub fn error(error: &glowline::Error) {
    say(format_args!("error: {error}"));
}

pub fn diagnostics(diagnostics: &[Diagnostic]) {
    for diagnostic in diagnostics {
        say(format_args!("{diagnostic}\n"));
    }
}

pub fn reloaded(effect: &Effect) {
    diagnostics(effect.warnings());
    say(format_args!("reloaded {}", effect.name()));
}

/// Writes a command's result to stdout.
pub fn print(text: impl Display) -> Outcome {
    Ok(written(writeln!(io::stdout(), "{}", harmless(&text)))?)
}

/// Makes an error of a failed write to stdout, unless the reader has only closed the pipe.
pub fn written(result: io::Result<()>) -> glowline::Result<()> {
    match result {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            fail!(Io, "cannot write to the standard output: {error}")
        }
        _ => Ok(()),
    }
}

/// A bar over `frames`, or a counter if that is not known. It shows on a terminal only.
pub fn progress(frames: Option<u64>) -> ProgressBar {
    let (bar, template) = match frames {
        Some(1) => return ProgressBar::hidden(),
        Some(frames) => (
            ProgressBar::new(frames),
            "{wide_bar} {pos}/{len} frames, {eta} left",
        ),
        None => (ProgressBar::no_length(), "{spinner} {pos} frames"),
    };
    let style = ProgressStyle::with_template(template).expect("the template is valid");
    let bar = bar.with_style(style).with_finish(ProgressFinish::AndClear);
    *BAR.lock().unwrap_or_else(PoisonError::into_inner) = Some(bar.downgrade());
    bar
}
