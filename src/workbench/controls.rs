//! A control for each parameter, and their values as a command line.

use egui::Ui;

use crate::effect::{Kind, Parameter};
use crate::{Effect, Result};

/// The most numbers of one parameter that get a control.
const MAX_NUMBERS: usize = 16;

/// A value that the user gave the parameter of this name.
pub enum Change {
    /// Its numbers.
    Numbers(String, Vec<f64>),
    /// Its text, or its formulas.
    Text(String, String),
}

impl Change {
    /// Sets the effect's parameter.
    pub fn apply(&self, effect: &mut Effect) -> Result<()> {
        match self {
            Self::Numbers(name, numbers) => effect.set(name, &numbers[..]),
            Self::Text(name, text) => effect.set_text(name, text),
        }
    }
}

/// A parameter of one number that belongs to no effect. `values` are its default and its value now.
pub fn knob(
    name: &str,
    doc: String,
    kind: Kind,
    values: [f64; 2],
    range: [f64; 2],
    choices: &[(i32, String)],
) -> Parameter {
    let mut knob = Parameter::new(name, kind, "float", vec![values[0]]);
    knob.set_range(range, true);
    (knob.doc, knob.value[0], knob.choices) = (doc, values[1], choices.to_vec());
    knob
}

/// Shows a parameter's label and its control. `typing` is the text that is being edited, after its name.
pub(super) fn control(
    ui: &mut Ui,
    parameter: &Parameter,
    typing: &mut Option<(String, String)>,
) -> Option<Change> {
    let name = parameter.name();
    let label = ui.scope(|ui| {
        ui.set_max_width(120.0);
        ui.add(egui::Label::new(parameter.label()).wrap())
    });
    if !parameter.doc().is_empty() {
        label.inner.on_hover_text(parameter.doc());
    }
    if let Some(text) = parameter.text() {
        let own = typing.take_if(|(edited, _)| edited == name);
        let mut edited = own.map_or(text.to_owned(), |(_, edited)| edited);
        let field = ui.text_edit_singleline(&mut edited);
        if field.has_focus() {
            *typing = Some((name.to_owned(), edited.clone()));
        }
        return (field.lost_focus() && edited != text)
            .then(|| Change::Text(name.to_owned(), edited));
    }
    let mut value = parameter.value().to_vec();
    ui.vertical(|ui| match parameter.kind() {
        Kind::Event if ui.button("Trigger").clicked() => value.fill(1.0),
        Kind::Event => {}
        Kind::Color if matches!(value.len(), 3 | 4) => color(ui, &mut value),
        Kind::Choice => {
            let choices = || {
                parameter
                    .choices()
                    .iter()
                    .map(|(number, label)| (f64::from(*number), label))
            };
            let chosen = choices()
                .find(|choice| choice.0 == value[0])
                .map_or("", |choice| choice.1);
            egui::ComboBox::from_id_salt(name)
                .selected_text(chosen)
                .show_ui(ui, |ui| {
                    choices().for_each(|(number, label)| {
                        _ = ui.selectable_value(&mut value[0], number, label)
                    });
                });
        }
        _ => (0..MAX_NUMBERS)
            .zip(&mut value)
            .for_each(|(index, value)| number(ui, parameter, index, value)),
    });
    (value != parameter.value()).then(|| Change::Numbers(name.to_owned(), value))
}

/// An effect's colours are stored values, which egui calls sRGB.
fn color(ui: &mut Ui, value: &mut [f64]) {
    let mut bytes = [0, 1, 2, 3].map(|i| value.get(i).map_or(255, |x| (x * 255.0).round() as u8));
    let picker = match (value.len(), bytes.first_chunk_mut()) {
        (3, Some(rgb)) => ui.color_edit_button_srgb(rgb),
        _ => ui.color_edit_button_srgba_unmultiplied(&mut bytes),
    };
    for (value, byte) in value.iter_mut().zip(bytes).filter(|_| picker.changed()) {
        *value = f64::from(byte) / 255.0;
    }
}

fn number(ui: &mut Ui, parameter: &Parameter, index: usize, value: &mut f64) {
    let (mut edited, mut is_on) = (*value, *value != 0.0);
    if parameter.kind() == Kind::Bool {
        ui.checkbox(&mut is_on, "");
        return *value = is_on.into();
    }
    // With no range of its own, a slider reaches from 0 to twice the default.
    let twice = 2.0 * parameter.default().get(index).unwrap_or(&0.0);
    let end = |ends: Option<&[f64]>| ends?.get(index).copied().filter(|end| end.abs() < 1e30);
    let is_whole = parameter.kind() == Kind::Int;
    let low = end(parameter.min()).unwrap_or(twice.min(0.0));
    let high =
        end(parameter.max()).unwrap_or(twice.max(low.max(0.0) + if is_whole { 10.0 } else { 1.0 }));
    let slider = egui::Slider::new(&mut edited, low..=high).clamping(egui::SliderClamping::Never);
    if ui
        .add(if is_whole {
            slider.integer()
        } else {
            slider.max_decimals(4)
        })
        .changed()
    {
        let [least, most] = parameter.limits(index);
        *value = if is_whole { edited.round() } else { edited }
            .max(least)
            .min(most);
    }
}

/// The `--set` options that give the values which are not at their defaults.
pub(super) fn as_options(parameters: &[&Parameter]) -> String {
    let option = |parameter: &&Parameter| {
        let numbers = parameter.value().iter().map(|&x| {
            if x.fract() == 0.0 {
                x.to_string()
            } else {
                (x as f32).to_string()
            }
        });
        let value = match parameter.text() {
            Some(text) => parameter.set_by.map(|_| text.to_owned())?,
            None if parameter.value() == parameter.default() => return None,
            None => Vec::from_iter(numbers).join(","),
        };
        Some(format!(
            "--set {}",
            quoted(&format!("{}={value}", parameter.name()))
        ))
    };
    Vec::from_iter(parameters.iter().filter_map(option)).join(" ")
}

/// One word for a POSIX shell, or on Windows for PowerShell.
fn quoted(word: &str) -> String {
    if word
        .chars()
        .all(|c| c.is_ascii_alphanumeric() || "_.=-".contains(c) || c == ',' && cfg!(not(windows)))
    {
        return word.to_owned();
    }
    let escaped = word.chars().map(|c| match c {
        '\'' | '‘' | '’' | '‚' | '‛' if cfg!(windows) => format!("{c}{c}"),
        '\'' => r"'\''".to_owned(),
        _ => c.to_string(),
    });
    format!("'{}'", String::from_iter(escaped))
}

#[cfg(all(test, unix))]
mod tests {
    #[test]
    fn a_shell_takes_copied_text_as_one_word() {
        let text = "Text=it's $HOME; `echo a` \"b\" * \\ \n#";
        let script = format!("printf %s/ {}", super::quoted(text));
        let run = std::process::Command::new("sh")
            .args(["-c", &script])
            .output()
            .unwrap();
        assert_eq!(run.stdout, format!("{text}/").as_bytes());
    }
}
