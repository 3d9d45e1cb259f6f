//! The `glowline` program.

#![forbid(unsafe_code)]

mod args;
mod chain;
mod check;
mod colors;
mod console;
mod device;
mod failure;
mod file_name;
mod in_place;
mod input;
mod interrupt;
mod live_chain;
mod output;
mod pixels;
mod probe;
mod render;
mod report;
mod sequence;
mod stream;
mod timeline;
mod values;
mod video;
mod view;
#[cfg(windows)]
mod wildcards;
mod writer;

use std::process::ExitCode;

use args::Command;
use failure::Failure;

fn main() -> ExitCode {
    console::start();
    let outcome = match args::parse() {
        Command::Render(args) => render::run(&args),
        Command::View(_) if device::NAMED.get().is_some() => Err(Failure::Usage(
            "the desktop chooses a window's GPU, so `view` takes no --device. On Linux, set \
             DRI_PRIME=1, or __NV_PRIME_RENDER_OFFLOAD=1 for NVIDIA's driver"
                .into(),
        )),
        Command::View(args) => view::run(&args),
        Command::Probe(args) => probe::run(&args),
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
