//! Bytes to text.

use crate::Result;
use crate::error::bail;

/// The character that [`decode`] puts in place of bytes that are not UTF-8. Each reader refuses it
/// where it could change the result.
pub(crate) const UNREADABLE: char = char::REPLACEMENT_CHARACTER;
pub(crate) const SAVE_AS_UTF8: &str = "save the file as UTF-8";

/// Decodes UTF-8, or what a byte-order mark says, and tells whether any bytes were [`UNREADABLE`].
/// The text is [`normalise`]d and has no NUL.
pub(crate) fn decode(name: &str, bytes: &[u8]) -> Result<(String, bool)> {
    let (text, _, is_damaged) = encoding_rs::UTF_8.decode(bytes);
    let text = normalise(text.into_owned());
    if let Some((before, _)) = text.split_once('\0') {
        let line = before.split('\n').count();
        bail!(
            Source,
            "{name} is not a text file in UTF-8: it has a NUL byte on line {line}. If it is text, {SAVE_AS_UTF8}"
        );
    }
    Ok((text, is_damaged))
}

/// Ends all lines with `\n`, and drops a byte-order mark and the end marks of C and DOS.
pub(crate) fn normalise(mut text: String) -> String {
    text.truncate(text.trim_end_matches(['\0', '\x1a']).len());
    text.drain(..text.len() - text.trim_start_matches('\u{feff}').len());
    if text.contains('\r') {
        text = text.replace("\r\n", "\n").replace('\r', "\n");
    }
    text
}
