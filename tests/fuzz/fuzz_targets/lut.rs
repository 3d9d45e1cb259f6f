//! Colour tables. Give it a folder of small `.cube` files to start from.

#![no_main]

use glowline::effect::fuzzing::read_lut;
use libfuzzer_sys::fuzz_target;

fuzz_target!(|text: &str| {
    if let Ok((side, colors)) = read_lut(text) {
        assert_eq!(colors.len(), side.pow(3));
    }
});
