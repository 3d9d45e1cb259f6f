//! `*` and `?` in arguments, which the shells of Windows leave to each program.

use std::ffi::OsString;

/// The files that `word` stands for, in order, or the word itself if it matches none. No name on
/// Windows can hold `*` or `?`, so nothing is lost by not knowing whether it was quoted.
pub fn expand(word: OsString) -> Vec<OsString> {
    let is_pattern = |text: &&str| {
        let path = text.strip_prefix(r"\\?\").unwrap_or(text);
        !text.starts_with('-') && path.contains(['*', '?'])
    };
    let options = glob::MatchOptions {
        case_sensitive: false,
        require_literal_separator: true,
        require_literal_leading_dot: true,
    };
    let pattern = word.to_str().filter(is_pattern);
    // Brackets are ordinary characters there.
    let found = pattern.and_then(|text| glob::glob_with(&text.replace('[', "[[]"), options).ok());
    let paths = found.into_iter().flatten().flatten();
    let files: Vec<OsString> = paths.map(Into::into).collect();
    if files.is_empty() { vec![word] } else { files }
}
