//! Makes any text fit to be shaped, or refuses it.

use unicode_segmentation::UnicodeSegmentation;

use crate::Result;
use crate::error::bail;

const LONGEST_TEXT: usize = 100_000;
/// The time to place a letter's marks grows with the square of their number.
const LONGEST_LETTER: usize = 256;
/// Font fallback takes time by the square of a word's length, so a longer word may break after this.
const LONGEST_WORD: usize = 4000;
/// Each mark of direction can add two of the 125 levels that Unicode allows, and cosmic-text panics at the
/// last.
const DEEPEST_DIRECTIONS: usize = 60;

/// The text with `\n` for every line end, and with no other control character but the tab.
pub(super) fn prepare(text: &str) -> Result<String> {
    if text.len() > LONGEST_TEXT {
        bail!(
            Limit,
            "a text may have {LONGEST_TEXT} bytes; this one has {}",
            text.len()
        );
    }
    // Unicode has more ends of a paragraph than cosmic-text splits lines at.
    let is_break = |c: char| {
        matches!(
            c,
            '\r' | '\x0b' | '\x0c' | '\u{85}' | '\u{2028}' | '\u{2029}'
        )
    };
    let text: String = (text.replace("\r\n", "\n").chars())
        .map(|c| if is_break(c) { '\n' } else { c })
        .filter(|&c| !c.is_control() || matches!(c, '\n' | '\t'))
        .collect();
    text.lines().try_for_each(check_directions)?;
    in_short_words(&text)
}

fn in_short_words(text: &str) -> Result<String> {
    let (mut parted, mut word) = (String::new(), 0);
    for letter in text.graphemes(true) {
        if letter.chars().count() > LONGEST_LETTER {
            bail!(
                Limit,
                "a letter with its marks may have {LONGEST_LETTER} code points. Take some marks off"
            );
        }
        if matches!(letter, " " | "\n") {
            word = 0;
        } else if word >= LONGEST_WORD {
            parted.push('\u{200b}');
            word = 0;
        }
        parted += letter;
        word += letter.len();
    }
    Ok(parted)
}

/// Follows embeddings, overrides and isolates by rules X2 to X7 of Unicode's annex 9.
fn check_directions(line: &str) -> Result<()> {
    // The stack says of each open mark whether it is an isolate.
    let mut open: Vec<bool> = Vec::new();
    for c in line.chars() {
        match c {
            '\u{202a}' | '\u{202b}' | '\u{202d}' | '\u{202e}' => open.push(false),
            '\u{2066}'..='\u{2068}' => open.push(true),
            '\u{202c}' => drop(open.pop_if(|is_isolate| !*is_isolate)),
            '\u{2069}' => {
                let isolate = open.iter().rposition(|&is_isolate| is_isolate);
                open.truncate(isolate.unwrap_or(open.len()));
            }
            _ => {}
        }
        if open.len() > DEEPEST_DIRECTIONS {
            bail!(
                Limit,
                "the marks that change a text's direction may nest {DEEPEST_DIRECTIONS} deep. \
                 Close each with U+202C, or an isolate with U+2069"
            );
        }
    }
    Ok(())
}
