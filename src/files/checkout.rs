//! Lets a window that runs from glowline's checkout read the built-in shaders from their files.

use std::cell::Cell;
use std::path::Path;

use super::{is_file, read_text};

const CHECKOUT: &str = env!("CARGO_MANIFEST_DIR");

thread_local! {
    static IS_READ: Cell<bool> = const { Cell::new(false) };
}

/// Has this thread read the checkout from now on, if the program lies in it or cargo runs it from there.
#[cfg(feature = "cli")]
pub fn read_checkout() {
    let is_inside = std::env::current_exe().is_ok_and(|program| program.starts_with(CHECKOUT));
    IS_READ.set(
        is_inside || std::env::var_os("CARGO_MANIFEST_DIR").is_some_and(|own| own == CHECKOUT),
    );
}

pub(crate) fn reads_checkout() -> bool {
    IS_READ.get()
}

/// What the file of a built-in text holds now, or else that text. Its name is a path into or within `glsl`.
pub(crate) fn edited(name: &str, text: &str) -> String {
    let within = name.rsplit_once("glsl/").map_or(name, |(_, within)| within);
    let path = || Path::new(CHECKOUT).join("glsl").join(within);
    // The code that sets text counts on that shader's parameters.
    let is_open = reads_checkout() && within != "effects/text.frag";
    let read = (is_open && is_file(&path())).then(|| read_text(&path(), 1).ok());
    read.flatten().unwrap_or_else(|| text.to_owned())
}
