//! A font file, if the input starts as one does, and else a text.
//!
//! Give it a folder of small fonts to start from.

#![no_main]

use std::{env, fs, process};

use glowline::effect::fuzzing::typeset;
use libfuzzer_sys::fuzz_target;

fuzz_target!(|input: &[u8]| {
    let result = if matches!(input, [0, 1, ..] | [b'O', b'T', ..] | [b't', b't', ..]) {
        let font = env::temp_dir().join(format!("glowline-fuzz-{}.ttf", process::id()));
        fs::write(&font, input).unwrap();
        let result = typeset(font.to_str().unwrap(), "AV fi\tá a\u{301}");
        fs::remove_file(font).unwrap();
        result
    } else {
        typeset("sans", &String::from_utf8_lossy(input))
    };
    if let Err(error) = result {
        assert!(!error.to_string().is_empty());
    }
});
