//! Statements, numbers and names, as exporters write them in OBJ and MTL files.

use std::borrow::Cow;

/// Calls `take` with each statement's last line number, its keyword and the rest of it.
pub(super) fn each_statement<E>(
    text: &str,
    mut take: impl FnMut(usize, &str, &str) -> Result<(), E>,
) -> Result<(), E> {
    let mut continued = String::new();
    // The empty line ends a last statement that is continued.
    for (index, line) in text.lines().chain([""]).enumerate() {
        // A byte-order mark may stand inside a file that was joined from several.
        let line = line.trim_start_matches('\u{feff}').trim();
        // Only geometry goes on to the next line: a path may end in a backslash.
        if (!continued.is_empty() || line.starts_with(['v', 'f']))
            && let Some(start) = uncommented(line).strip_suffix('\\')
        {
            continued.extend([start, " "]);
            continue;
        }
        let whole = match continued.is_empty() {
            true => Cow::Borrowed(line),
            false => Cow::Owned(std::mem::take(&mut continued) + line),
        };
        let (keyword, rest) = first_word(&whole);
        take(index + 1, keyword, rest)?;
    }
    Ok(())
}

/// The first word, and what follows its spaces.
pub(super) fn first_word(text: &str) -> (&str, &str) {
    let (word, rest) = text.split_once(char::is_whitespace).unwrap_or((text, ""));
    (word, rest.trim_start())
}

/// Drops a comment after numbers. Windows programs print a NaN as `1.#IND`, which starts none.
pub(super) fn uncommented(text: &str) -> &str {
    let starts_comment = |&at: &usize| {
        !text[..at].ends_with("1.")
            || !["#IN", "#QNAN", "#SNAN"]
                .iter()
                .any(|nan| text[at..].starts_with(nan))
    };
    before_comment(text, starts_comment)
}

/// Drops a comment after a name. It needs a space on both sides, for `Material #25` is a name.
pub(super) fn name(text: &str) -> &str {
    let starts_comment = |&at: &usize| {
        text[..at].ends_with(char::is_whitespace) && text[at + 1..].starts_with(char::is_whitespace)
    };
    before_comment(text, starts_comment)
}

/// The name of an object, a group or a material, cut to a length that is quick to compare.
pub(super) fn label(text: &str) -> &str {
    const LONGEST: usize = 1024;
    let name = name(text);
    &name[..name.floor_char_boundary(LONGEST)]
}

/// The text before the first `#` at whose offset a comment starts.
fn before_comment(text: &str, starts_comment: impl Fn(&usize) -> bool) -> &str {
    let end = text
        .match_indices('#')
        .map(|(at, _)| at)
        .find(starts_comment);
    text[..end.unwrap_or(text.len())].trim_end()
}

/// A number, which may be NaN or infinite, and whether it has a comma for its decimal point.
pub(super) fn number(word: &str) -> Option<(f64, bool)> {
    if let Ok(number) = word.parse() {
        return Some((number, false));
    }
    if word.contains("1.#") || word.to_ascii_lowercase().contains("nan(") {
        return Some((f64::NAN, false));
    }
    let word = word.strip_suffix(',').unwrap_or(word);
    Some((word.replacen(',', ".", 1).parse().ok()?, word.contains(',')))
}

/// The start of a word of the file, fit for a message.
pub(super) fn shown(word: &str) -> String {
    let show = |c: char| match c.is_control() {
        true => c.escape_debug().to_string(),
        false => c.into(),
    };
    word.chars().take(80).map(show).collect()
}
