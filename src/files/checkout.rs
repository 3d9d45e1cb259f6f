//! Lets a window that runs from glowline's checkout read the built-in shaders from their files.

use std::cell::RefCell;
use std::path::{Path, PathBuf};

use super::{is_file, read_text};

thread_local! {
    /// The checkout's `glsl` folder, or the one that `GLOWLINE_GLSL` names.
    static FOLDER: RefCell<Option<PathBuf>> = const { RefCell::new(None) };
}

/// Has this thread read the checkout from now on, if the program lies in it or cargo runs it from there.
/// `GLOWLINE_GLSL` may name a folder to read in place of its `glsl`.
#[cfg(feature = "cli")]
pub fn read_checkout() {
    use std::env::{current_exe, var_os};
    const CHECKOUT: &str = env!("CARGO_MANIFEST_DIR");
    let is_inside = current_exe().is_ok_and(|program| program.starts_with(CHECKOUT))
        || var_os("CARGO_MANIFEST_DIR").is_some_and(|own| own == CHECKOUT);
    let own = is_inside.then(|| PathBuf::from(CHECKOUT).join("glsl"));
    FOLDER.set(var_os("GLOWLINE_GLSL").map(PathBuf::from).or(own));
}

pub(crate) fn reads_checkout() -> bool {
    FOLDER.with_borrow(Option::is_some)
}

/// The file at this path within `glsl`, if the checkout is read and has it.
pub(super) fn in_checkout(within: &Path) -> Option<PathBuf> {
    let path = FOLDER.with_borrow(|folder| Some(folder.as_ref()?.join(within)));
    path.filter(|path| is_file(path))
}

/// What the file of a built-in text holds now, or else that text. Its name is a path into or within `glsl`.
pub(crate) fn edited(name: &str, text: &str) -> String {
    let within = name.rsplit_once("glsl/").map_or(name, |(_, within)| within);
    // The text shader is never reloaded, as the code that sets text relies on its parameters.
    let path = in_checkout(within.as_ref()).filter(|_| within != "effects/text.frag");
    let read = path.and_then(|path| read_text(&path, 1).ok());
    read.unwrap_or_else(|| text.to_owned())
}
