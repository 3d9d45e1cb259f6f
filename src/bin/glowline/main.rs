//! The `glowline` program.

#![forbid(unsafe_code)]

mod args;
mod chain;
mod check;
mod console;
mod ffmpeg;
mod interrupt;
mod media;
mod render;
mod report;
mod sink;
mod stream;
mod values;
mod view;

use std::process::ExitCode;

use args::Command;

/// Why a command did not succeed.
enum Failure {
    /// The arguments make no sense, whatever the files hold.
    Usage(String),
    Error(glowline::Error),
}

type Outcome<T = ()> = Result<T, Failure>;

impl From<glowline::Error> for Failure {
    fn from(error: glowline::Error) -> Self {
        Self::Error(error)
    }
}

/// Returns a [`Failure::Usage`].
macro_rules! misuse {
    ($($message:tt)+) => {
        return Err($crate::Failure::Usage(format!($($message)+)))
    };
}

/// Returns an error of the given kind.
macro_rules! fail {
    ($kind:ident, $($message:tt)+) => {
        return Err(glowline::Error::new(glowline::ErrorKind::$kind, format!($($message)+)).into())
    };
}
use {fail, misuse};

fn main() -> ExitCode {
    console::start();
    let outcome = match args::parse() {
        Command::Render(args) => render::run(&args),
        Command::View(args) => view::run(&args),
        Command::Stream(args) => stream::run(&args),
        Command::Check(args) => check::run(args),
        Command::List(args) => report::list(&args),
        Command::Describe(args) => report::describe(&args),
        Command::Info(args) => report::info(&args),
    };
    if outcome.is_err() {
        interrupt::exit_if_signalled();
    }
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(Failure::Error(error)) => {
            console::error(&error);
            ExitCode::FAILURE
        }
        Err(Failure::Usage(message)) => {
            console::say(format_args!(
                "error: {message}\n\nFor more information, try '--help'."
            ));
            ExitCode::from(2)
        }
    }
}
