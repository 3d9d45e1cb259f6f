//! How glowline reads any file: within a limit, as text, only where the file that names it may
//! point, and with a record of what was looked at.

// Pictures, meshes and reloading use most of it.
#![cfg_attr(
    not(all(feature = "watch", feature = "assets")),
    allow(dead_code, unused_imports)
)]

mod built_in;
mod checkout;
mod confine;
mod read;
mod record;
mod text;

pub(crate) use built_in::{BUILT_IN, Folder, with_built_in};
#[cfg(feature = "cli")]
pub use checkout::read_checkout;
pub(crate) use checkout::{edited, reads_checkout};
pub(crate) use confine::{Allowed, is_shader};
pub(crate) use read::{
    io_error, open, out_of_memory, read, read_rest, read_text, real, while_doing,
};
pub(crate) use record::{Look, is_file, list, note_read, record};
pub(crate) use text::{SAVE_AS_UTF8, UNREADABLE, decode, normalise};
