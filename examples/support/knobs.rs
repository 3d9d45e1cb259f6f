//! Values that the panel, a key or `--set` changes.

use std::cell::Cell;
use std::ops::RangeInclusive;
use std::rc::Rc;

use glowline::effect::{Kind, Parameter};
use glowline::workbench;

use super::args;

/// How many key presses take a number from one end of its range to the other.
const STEPS: f64 = 40.0;

/// A value that the user can change. Read it anew in each frame.
#[derive(Clone)]
pub struct Knob<T> {
    pub(super) value: Rc<Cell<f64>>,
    pub(super) convert: fn(f64) -> T,
}

impl<T> Knob<T> {
    pub fn get(&self) -> T {
        (self.convert)(self.value.get())
    }
}

/// The values that a knob can have.
pub enum Scale {
    Switch,
    Number(RangeInclusive<f64>),
    Whole(RangeInclusive<f64>),
    Choice(Vec<(i32, String)>),
}

/// The user's side of a knob.
pub struct Control {
    pub key: char,
    pub name: String,
    pub scale: Scale,
    pub default: f64,
    pub value: Rc<Cell<f64>>,
}

impl Control {
    /// Takes a value from the command line.
    pub fn set(&self, text: &str) {
        let number = args::number(text);
        let (value, allowed) = match &self.scale {
            Scale::Switch => {
                let words = ["off", "on", "false", "true", "0", "1"];
                let found = words
                    .iter()
                    .position(|word| word.eq_ignore_ascii_case(text));
                (
                    found.map(|index| (index % 2) as f64),
                    "on or off".to_owned(),
                )
            }
            // The ends were given as floats, so that is how 0.1 must be compared with them.
            Scale::Number(range) => (
                number.filter(|&number| range.contains(&f64::from(number as f32))),
                format!(
                    "a number from {} to {}",
                    *range.start() as f32,
                    *range.end() as f32
                ),
            ),
            Scale::Whole(range) => (
                number.filter(|number| range.contains(number) && number.fract() == 0.0),
                format!("a whole number from {} to {}", range.start(), range.end()),
            ),
            Scale::Choice(choices) => {
                let found = choices.iter().find(|(value, label)| {
                    label.eq_ignore_ascii_case(text) || number == Some(f64::from(*value))
                });
                let labels: Vec<&str> = choices.iter().map(|(_, label)| label.as_str()).collect();
                (
                    found.map(|(value, _)| f64::from(*value)),
                    format!("one of {}", labels.join(", ")),
                )
            }
        };
        match value {
            Some(value) => self.value.set(value),
            None => args::misuse(&format!("{} is {allowed}, not `{text}`", self.name)),
        }
    }

    /// The knob's key steps it up, and the same with Shift steps it down.
    pub fn press(&self, key: char) {
        if !key.eq_ignore_ascii_case(&self.key) {
            return;
        }
        let direction = if key == self.key { 1.0 } else { -1.0 };
        let value = self.value.get();
        let step = |size: f64, range: &RangeInclusive<f64>| {
            (value + direction * size).clamp(*range.start(), *range.end())
        };
        self.value.set(match &self.scale {
            Scale::Switch => 1.0 - value,
            Scale::Number(range) => step((range.end() - range.start()) / STEPS, range),
            Scale::Whole(range) => step(1.0, range),
            Scale::Choice(choices) => {
                let next = self.place_in(choices) as f64 + direction;
                choices[next.rem_euclid(choices.len() as f64) as usize]
                    .0
                    .into()
            }
        });
    }

    /// The knob as the panel shows it.
    pub fn parameter(&self) -> Parameter {
        let (kind, range, choices) = match &self.scale {
            Scale::Switch => (Kind::Bool, &(0.0..=1.0), &[][..]),
            Scale::Number(range) => (Kind::Float, range, &[][..]),
            Scale::Whole(range) => (Kind::Int, range, &[][..]),
            Scale::Choice(choices) => (Kind::Choice, &(0.0..=1.0), &choices[..]),
        };
        let doc = format!(
            "The key {} changes it too; with Shift, the other way.",
            self.key
        );
        let (values, range) = (
            [self.default, self.value.get()],
            [*range.start(), *range.end()],
        );
        workbench::knob(&self.name, doc, kind, values, range, choices)
    }

    fn place_in(&self, choices: &[(i32, String)]) -> usize {
        let is_chosen = |choice: &(i32, String)| f64::from(choice.0) == self.value.get();
        choices.iter().position(is_chosen).unwrap_or(0)
    }
}
