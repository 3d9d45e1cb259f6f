//! Where a line may end.

use std::collections::BTreeSet;
use std::sync::LazyLock;

use unicode_linebreak::{BreakClass, break_property, linebreaks};

static THAI: LazyLock<kham_core::Tokenizer> = LazyLock::new(kham_core::Tokenizer::new);

/// The bytes of a paragraph at which a line may start, by Unicode's annex 14. That leaves the scripts with no
/// spaces to a dictionary. Thai has one here, and the others break between syllables.
pub(super) fn line_starts(text: &str) -> BTreeSet<usize> {
    let mut starts: BTreeSet<usize> = linebreaks(text).map(|(at, _)| at).collect();
    let letters: Vec<(usize, char)> = text.char_indices().collect();
    let is_unspaced = |c: char| break_property(c.into()) == BreakClass::ComplexContext;
    let is_thai = |c: char| ('\u{e00}'..'\u{e80}').contains(&c);
    let is_one_run =
        |a: char, b: char| is_unspaced(a) && is_unspaced(b) && is_thai(a) == is_thai(b);
    for run in letters
        .chunk_by(|a, b| is_one_run(a.1, b.1))
        .filter(|run| run.len() > 1)
    {
        let (from, (last, c)) = (run[0].0, run[run.len() - 1]);
        if is_thai(c) {
            let words = THAI.segment(&text[from..last + c.len_utf8()]);
            // The signs of repetition and of abbreviation belong to the word before them.
            let words = words
                .iter()
                .skip(1)
                .filter(|word| !word.text.starts_with(['ๆ', 'ฯ']));
            starts.extend(words.map(|word| from + word.span.start));
        } else {
            let letter = |i: usize| run.get(i).map_or(' ', |&(_, c)| c);
            let is_start = |&i: &usize| starts_syllable([i - 1, i, i + 1, i + 2].map(letter));
            starts.extend((1..run.len()).filter(is_start).map(|i| run[i].0));
        }
    }
    starts
}

/// Whether a syllable of Lao, Khmer or Burmese surely starts at the second of these.
fn starts_syllable([before, letter, next, after]: [char; 4]) -> bool {
    let leads = |c: char| ('ເ'..='ໄ').contains(&c);
    match letter {
        _ if leads(before) => false,
        _ if leads(letter) => true,
        // A Lao consonant that bears a vowel or a tone starts one, unless it is the second of a pair.
        'ວ' if !matches!(before, 'ະ'..='ຽ' | '\u{ec8}'..='\u{ecd}') => false,
        'ກ'..='ຮ' | 'ໜ' | 'ໝ' => {
            let bears = |c: char| matches!(c, 'ະ'..='ຽ' | '\u{ec8}'..='\u{ecb}' | '\u{ecd}');
            before != 'ຫ' && (bears(next) || letter == 'ຫ')
        }
        // So does a Khmer one that bears a vowel or another consonant, and is not itself borne.
        'ក'..='អ' => {
            before != '\u{17d2}' && matches!(next, '\u{17b6}'..='\u{17ca}' | '\u{17d2}')
        }
        // Any Burmese one does, unless it is silenced or stacked.
        'က'..='ဪ' => {
            let next = if next == '\u{1037}' { after } else { next };
            before != '\u{1039}' && !matches!(next, '\u{1039}' | '\u{103a}')
        }
        _ => false,
    }
}
