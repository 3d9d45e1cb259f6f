//! `glowline list`, `describe` and `info`.

use glowline::effect::{self, Kind, Parameter};
use glowline::{Context, Format, Framebuffer, Texture2D};
use serde_json::{Value, json};

use crate::args::{Describe, Report};
use crate::chain::{Chain, Purpose};
use crate::colors::ColorSupport;
use crate::console;
use crate::failure::Outcome;

pub fn list(args: &Report) -> Outcome {
    let builtins = effect::builtins().iter();
    if args.json {
        let effects = builtins.map(|b| effect_json(b.name(), b.description(), b.parameters()));
        return print_json(&effects.collect());
    }
    console::print(table(
        builtins
            .map(|b| [b.name().into(), b.description().into()])
            .collect(),
    ))
}

fn load(gl: &Context, args: &Describe) -> Outcome<Chain> {
    Chain::load(gl, &args.chain, Purpose::Still, ColorSupport::Srgb)
}

fn plan(args: &Describe) -> Outcome {
    let gl = crate::device::context()?;
    let mut chain = load(&gl, args)?;
    let (size, time) = (chain.size.unwrap_or([1920, 1080]), args.chain.time);
    let target = Framebuffer::new(&gl, size, chain.format)?;
    let plan = match &chain.input {
        Some(input) => chain.effect.plan(input, &target, time),
        None => (chain.effect).plan(&Texture2D::new(&gl, size, Format::Rgba8)?, &target, time),
    };
    console::print(plan?.trim_end())
}

pub fn describe(args: &Describe) -> Outcome {
    if args.plan {
        return plan(args);
    }
    let (first, is_alone) = (&args.chain.links[0], args.chain.links.len() == 1);
    // A built-in is described with no context, so this works where there is no driver.
    let builtin = effect::builtins()
        .iter()
        .find(|builtin| first.effect.as_os_str() == builtin.name());
    let loaded;
    let (name, description, parameters) = match builtin {
        Some(builtin) if is_alone && first.files.is_empty() && first.settings.is_empty() => {
            (builtin.name(), builtin.description(), builtin.parameters())
        }
        _ => {
            loaded = load(&crate::device::context()?, args)?.effect;
            (loaded.name(), loaded.description(), loaded.parameters())
        }
    };
    if args.report.json {
        return print_json(&effect_json(name, description, parameters));
    }
    let heading = if description.is_empty() {
        name.into()
    } else {
        format!("{name}: {description}")
    };
    if parameters.is_empty() {
        return console::print(format_args!("{heading}\n\nIt has no parameters."));
    }
    let titles = ["PARAMETER", "TYPE", "DEFAULT", "RANGE", "MEANING"].map(String::from);
    let rows = std::iter::once(titles).chain(parameters.iter().flat_map(parameter_rows));
    console::print(format_args!("{heading}\n\n{}", table(rows.collect())))
}

pub fn info(args: &Report) -> Outcome {
    let (devices, gl) = (Context::devices()?, crate::device::context()?);
    let (major, minor) = gl.version();
    let limits = gl.limits();
    let facts = [
        ("glowline", env!("CARGO_PKG_VERSION").to_owned()),
        ("opengl", format!("{major}.{minor}")),
        ("vendor", gl.vendor().into()),
        ("renderer", gl.renderer().into()),
        ("driver", gl.driver_version().into()),
    ];
    let limits = [
        ("texture_size", limits.texture_size()),
        ("texture_size_3d", limits.texture_size_3d()),
        ("texture_size_cube", limits.texture_size_cube()),
        ("texture_layers", limits.texture_layers()),
        ("texture_units", limits.texture_units()),
        ("samples", limits.samples()),
        ("color_attachments", limits.color_attachments()),
        ("patch_vertices", limits.patch_vertices()),
        ("clip_distances", limits.clip_distances()),
    ];
    if args.json {
        let mut info: Value = facts.into_iter().collect();
        info["devices"] = devices.into();
        info["limits"] = limits.into_iter().collect();
        return print_json(&info);
    }
    let limits = limits.map(|(name, value)| (name, value.to_string()));
    let rows = facts
        .into_iter()
        .chain(limits)
        .map(|(name, value)| [name.replace('_', " "), value]);
    let devices = (devices.into_iter().zip(0..)).map(|(name, n)| [format!("device {n}"), name]);
    console::print(table(rows.chain(devices).collect()))
}

fn print_json(value: &Value) -> Outcome {
    console::print(format_args!("{value:#}"))
}

fn effect_json(name: &str, description: &str, parameters: &[Parameter]) -> Value {
    let parameters = parameters.iter().map(|parameter| {
        let choices = parameter.choices().iter();
        let choices = choices.map(|(value, label)| json!({ "value": value, "label": label }));
        let value = |numbers: Option<&[f64]>| match numbers.unwrap_or_default() {
            [] => Value::Null,
            [one] => component(parameter, *one),
            many => many
                .iter()
                .map(|&number| component(parameter, number))
                .collect(),
        };
        json!({
            "name": parameter.name(),
            "type": parameter.type_name(),
            "kind": parameter.kind().to_string(),
            "default": value(Some(parameter.default())),
            "text": parameter.text(),
            "min": value(parameter.min()),
            "max": value(parameter.max()),
            "strict": parameter.is_strict(),
            "choices": choices.collect::<Value>(),
            "description": parameter.doc(),
        })
    });
    json!({ "name": name, "description": description, "parameters": parameters.collect::<Value>() })
}

/// One number of a value, as its type would be written: `true`, `3`, or `0.1` with no float noise.
fn component(parameter: &Parameter, number: f64) -> Value {
    match parameter.kind() {
        Kind::Bool | Kind::Event => (number != 0.0).into(),
        Kind::Int | Kind::Choice => (number as i64).into(),
        _ if f64::from(number as f32) == number => {
            (number as f32).to_string().parse::<f64>().ok().into()
        }
        _ => number.into(),
    }
}

/// A parameter's row, and one more for each of its choices.
fn parameter_rows(parameter: &Parameter) -> Vec<[String; 5]> {
    let text = |numbers: &[f64]| {
        let parts = numbers
            .iter()
            .map(|&number| component(parameter, number).to_string());
        let parts: Vec<_> = parts
            .map(|part| part.trim_end_matches(".0").to_owned())
            .collect();
        match parts.get(..4) {
            Some(start) if parts.len() > 4 => start.join(",") + ",…",
            _ => parts.join(","),
        }
    };
    // One number stands for a bound that all the components share.
    let bound = |numbers: &[f64]| match numbers {
        [first, rest @ ..] if rest.iter().all(|other| other == first) => text(&[*first]),
        _ => text(numbers),
    };
    let range = match (parameter.min().map(bound), parameter.max().map(bound)) {
        _ if matches!(parameter.kind(), Kind::Bool | Kind::Event) => String::new(),
        (Some(min), Some(max)) => format!("{min} to {max}"),
        (Some(min), None) => format!("from {min}"),
        (None, Some(max)) => format!("up to {max}"),
        (None, None) => String::new(),
    };
    let (name, type_name) = (parameter.name().into(), parameter.type_name().into());
    let mut rows = vec![[
        name,
        type_name,
        match (parameter.kind(), parameter.text()) {
            (Kind::Text, Some(words)) => Value::from(words).to_string(),
            (_, Some(formula)) => formula.into(),
            (_, None) => text(parameter.default()),
        },
        range,
        parameter.doc().into(),
    ]];
    for (value, label) in parameter.choices() {
        rows.push(["", "", "", "", &format!("  {value}: {label}")].map(String::from));
    }
    rows
}

fn table<const N: usize>(rows: Vec<[String; N]>) -> String {
    let widths: [usize; N] = std::array::from_fn(|column| {
        let widest = rows.iter().map(|row| row[column].chars().count()).max();
        widest.unwrap_or(0).min(60)
    });
    let line = |row: &[String; N]| {
        let cells = row
            .iter()
            .zip(widths)
            .map(|(cell, width)| format!("{cell:width$}  "));
        cells.collect::<String>().trim_end().to_owned()
    };
    rows.iter().map(line).collect::<Vec<_>>().join("\n")
}
