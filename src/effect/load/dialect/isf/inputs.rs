//! An ISF header's `INPUTS` and `IMPORTED`.

use std::collections::HashSet;

use super::{HeaderUniform, Supply};
use crate::assets::Picture;
use crate::effect::load::dialect::json::{Document, Json};
use crate::effect::load::media::{self, NOT_THERE};
use crate::effect::model::definition::{Definition, Dimension, Fallback, Feed, Image, Slot};
use crate::effect::model::parameter::{Kind, Parameter, did_you_mean};
use crate::files::{Allowed, UNREADABLE};
use crate::source::Diagnostic;
use crate::source::lexer::is_identifier;
use crate::{ErrorKind, Result};

/// For the inputs, the imported pictures and the choices of one input, each.
const MAX_INPUTS: usize = 1024;
const TYPES: [&str; 10] = [
    "event", "bool", "long", "float", "point2D", "color", "image", "audio", "audioFFT", "cube",
];

/// Adds the parameters and slots to `definition`, and returns their uniforms.
pub(super) fn read(
    document: &Document,
    header: &Json,
    allowed: Allowed,
    definition: &mut Definition,
) -> Result<Vec<HeaderUniform>> {
    let (mut uniforms, mut seen) = (Vec::new(), HashSet::new());
    let mut inputs = entries(document, header, "INPUTS", MAX_INPUTS)?;
    // A filter's picture comes first, wherever it is listed.
    let first = inputs
        .iter()
        .position(|(name, _)| matches!(*name, "inputImage" | "startImage"));
    inputs[..first.map_or(0, |first| first + 1)].rotate_right(usize::from(first.is_some()));

    for (name, input) in inputs.into_iter().filter(|(name, _)| seen.insert(*name)) {
        let mut slot = Slot {
            doc: input.text_of("LABEL").into(),
            ..Slot::new(name, Dimension::D2)
        };
        match input.text_of("TYPE").to_ascii_lowercase().as_str() {
            "image" => {}
            "cube" => slot.dimension = Dimension::Cube,
            "audio" => (slot.positional, slot.fallback) = (false, silence(input, 128)?),
            "audiofft" => (slot.positional, slot.fallback) = (false, silence(input, 0)?),
            kind => {
                let parameter =
                    parameter(name, kind, input).ok_or_else(|| unknown_type(document, input))?;
                let feed = Feed::Parameter(definition.parameters.len());
                uniforms.push((parameter.type_name.clone(), name.into(), Supply::Feed(feed)));
                definition.parameters.push(parameter);
                continue;
            }
        }
        uniforms.push(add_slot(definition, slot));
    }

    let imported = entries(document, header, "IMPORTED", MAX_INPUTS)?;
    for (name, import) in imported.into_iter().filter(|(name, _)| seen.insert(*name)) {
        let path = import.get("PATH").unwrap_or(import);
        let Some(file) = path.text() else {
            let error = Diagnostic::error(format!("`{name}` needs the `PATH` of one picture"))
                .with_help("for a cube map, join the six faces into one strip");
            return Err(document.error(ErrorKind::Parse, path, error));
        };
        let dimension = if import.text_of("TYPE") == "cube" {
            Dimension::Cube
        } else {
            Dimension::D2
        };
        let place = allowed.beside(file);
        let fallback = allowed.find(&place).and_then(|found| match found {
            None if !file.contains(UNREADABLE) => Ok(Fallback::Missing(format!(
                "{}, {NOT_THERE}",
                place.display()
            ))),
            _ => media::fallback(&place, dimension, allowed),
        });
        let fallback = fallback.map_err(|error| {
            document.error(error.kind(), path, Diagnostic::error(error.message()))
        })?;
        let mut slot = Slot::new(name, dimension);
        slot.doc = format!("Imported from {file}.");
        (slot.positional, slot.fallback) = (false, fallback);
        uniforms.push(add_slot(definition, slot));
    }
    Ok(uniforms)
}

/// The entries under a key, each with its name. They may be a map, or a list of names or of objects with a `NAME`.
pub(super) fn entries<'a>(
    document: &Document,
    header: &'a Json,
    key: &str,
    limit: usize,
) -> Result<Vec<(&'a str, &'a Json)>> {
    let Some(all) = header.get(key) else {
        return Ok(Vec::new());
    };
    let listed = all.items().iter();
    let listed = listed.map(|item| (item.text().unwrap_or(item.text_of("NAME")), item));
    let mapped = all.members().iter().map(|(name, item)| (&**name, item));
    let entries: Vec<_> = listed.chain(mapped).collect();
    if let Some((_, over)) = entries.get(limit) {
        let error = Diagnostic::error(format!(
            "`{key}` may have {limit} entries, not {}",
            entries.len()
        ));
        return Err(document.error(ErrorKind::Limit, over, error));
    }
    for (name, entry) in &entries {
        check_name(document, name, entry.get("NAME").unwrap_or(entry))?;
    }
    Ok(entries)
}

pub(super) fn check_name(document: &Document, name: &str, at: &Json) -> Result<()> {
    match name {
        "" => Err(document.malformed(at, "this needs a `NAME`")),
        _ if is_identifier(name) => Ok(()),
        _ => {
            let error = Diagnostic::error(format!("{name:?} cannot be the name of a uniform"))
                .with_help("use letters, digits and `_`, with no digit first; other text can go in `LABEL`");
            Err(document.error(ErrorKind::Parse, at, error))
        }
    }
}

fn add_slot(definition: &mut Definition, slot: Slot) -> HeaderUniform {
    let image = Supply::Image(Image::Slot(definition.slots.len()));
    let uniform = (slot.dimension.sampler(), slot.name.clone(), image);
    definition.slots.push(slot);
    uniform
}

fn unknown_type(document: &Document, input: &Json) -> crate::Error {
    let help = did_you_mean(input.text_of("TYPE"), TYPES)
        .unwrap_or(format!("the types are {}", TYPES.join(", ")));
    let error = Diagnostic::error("this input has no `TYPE` that ISF knows").with_help(help);
    document.error(ErrorKind::Parse, input.get("TYPE").unwrap_or(input), error)
}

/// Makes the picture of a silent sound, which has two channels of `MAX` samples at one level.
fn silence(input: &Json, level: u8) -> Result<Fallback> {
    let samples = input.get("MAX").and_then(Json::number).unwrap_or(256.0);
    let samples = samples.clamp(1.0, 16384.0) as u32;
    let pixels = [level, level, level, 255].repeat(2 * samples as usize);
    Picture::from_rgba8([samples, 2], pixels).map(Fallback::Picture)
}

fn parameter(name: &str, kind: &str, input: &Json) -> Option<Parameter> {
    let (kind, type_name, count) = match kind {
        "event" => (Kind::Event, "bool", 1),
        "bool" => (Kind::Bool, "bool", 1),
        "long" | "int" => (Kind::Int, "int", 1),
        "float" => (Kind::Float, "float", 1),
        "point2d" => (Kind::Float, "vec2", 2),
        "color" => (Kind::Color, "vec4", 4),
        _ => return None,
    };
    let numbers = |key: &str| {
        let mut numbers = input.get(key)?.numbers()?;
        if let [all] = numbers[..] {
            numbers = vec![all; count.min(3)];
        }
        numbers.resize(count, 1.0);
        Some(Vec::from_iter(numbers.iter().map(|&x| fit(x, kind))))
    };
    let mut parameter = Parameter::new(name, kind, type_name, vec![0.0; count]);
    parameter.label = input.text_of("LABEL").into();
    parameter.doc = input.text_of("DESCRIPTION").into();
    if kind == Kind::Color {
        parameter.set_range([0.0, 1.0], false);
    } else if matches!(kind, Kind::Float | Kind::Int) {
        (parameter.min, parameter.max) = (numbers("MIN"), numbers("MAX"));
    }
    if kind == Kind::Int {
        let labels = input.items_of("LABELS");
        let values = input.items_of("VALUES").iter().take(MAX_INPUTS).enumerate();
        let choices = values.filter_map(|(i, value)| {
            let value = value.number()? as i32;
            let label = labels.get(i).and_then(Json::label);
            Some((value, label.unwrap_or(value.to_string())))
        });
        parameter.choices = choices.collect();
    }

    let unstated = match (&parameter.min, &parameter.max, parameter.choices.first()) {
        (.., Some((first, _))) => vec![f64::from(*first)],
        _ if kind == Kind::Color => vec![0.0, 0.0, 0.0, 1.0],
        (Some(min), Some(max), _) if type_name == "float" => vec![min[0].midpoint(max[0])],
        (Some(min), ..) => min.iter().map(|min| min.max(0.0)).collect(),
        _ => vec![0.0; count],
    };
    let default = numbers("DEFAULT")
        .filter(|_| kind != Kind::Event)
        .unwrap_or(unstated);
    if !parameter.choices.is_empty() {
        parameter.kind = Kind::Choice;
        let value = default[0] as i32;
        if parameter.choices.iter().all(|(choice, _)| *choice != value) {
            parameter.choices.push((value, value.to_string()));
        }
    }
    parameter.start_at(default);
    Some(parameter)
}

/// The nearest number that a uniform of this kind holds.
fn fit(number: f64, kind: Kind) -> f64 {
    match kind {
        Kind::Bool | Kind::Event => (number != 0.0).into(),
        Kind::Int => (number as i32).into(),
        _ => number.clamp(f32::MIN.into(), f32::MAX.into()),
    }
}
