//! The readers of text that effects use, with no context, for `tests/fuzz`.

#![allow(clippy::missing_errors_doc, reason = "none of it is part of the API")]

use super::job::{Job, Stages};
use super::lower;
use crate::Result;
use crate::effect::Loader;
use crate::effect::load::inline::Supplies;
use crate::effect::model::definition::{Feed, Image};
use crate::effect::model::inline::Inline;
use crate::effect::model::parameter::Parameter;
use crate::effect::model::parse;
use crate::source::{EqualNames, Source, Stage};

/// Runs the front ends.
pub fn lower_text(text: &str, version: (u32, u32)) -> Result<Vec<Stages>> {
    let source = Source::new("any.frag", text);
    Ok(lower(&Job::new(&Loader::new(), &source, version))?.programs)
}

/// Runs what linking and the merging of passes read from a shader, whose input is `Texture` and
/// whose size is `Size`. Gives the templates that merging would use.
pub fn merge_text(text: &str) -> Result<Vec<String>> {
    let shader = Source::from(text).expand()?;
    let usage = shader.checked_tree()?;
    let _ = (usage.always_sampled(), usage.clip_distances());
    let _ = shader.undeclared_per_vertex(Stage::Vertex);
    for uniform in shader.uniforms().iter().take(8) {
        usage.may_store(uniform.name());
    }
    let stages = [Stage::Vertex, Stage::Geometry, Stage::Fragment].map(|stage| (stage, &shader));
    EqualNames::of(&stages).apply(Stage::Geometry, &shader)?;

    let supplies = Supplies {
        input: Some(("Texture", Image::Slot(0))),
        samplers: vec!["Other"],
        feed: &|name| (name == "Size").then_some(&Feed::Resolution),
    };
    let inline = Inline::of(&shader, &supplies).into_iter();
    let templates = inline.flat_map(|one| [Some(one.code), one.own_pixel_code, one.flipping_code]);
    Ok(templates.flatten().collect())
}

/// Sets a parameter of each of many types from a text, and works out its formulas. Gives the values
/// of those that take it.
pub fn set_text(value: &str) -> Result<Vec<Vec<f64>>> {
    let declarations = "#version 410
        uniform float a; uniform uint b; uniform bool c; uniform ivec3 d; uniform mat2 e;
        /// @color
        uniform vec4 f;
        /// @choices off, soft, hard
        uniform int g;
        /// @range -1 1
        uniform vec2 h;
        void main() {}";
    let set = |mut parameter: Parameter| {
        parameter.start_at(vec![0.0; parse::numeric_type(parameter.type_name())?.1]);
        parse::assign(&mut parameter, value).ok()?;
        parameter.follow(2.0, 3.0);
        Some(parameter.value)
    };
    let parameters = lower(&Job::new(&Loader::new(), &declarations.into(), (4, 1)))?.parameters;
    Ok(parameters.into_iter().filter_map(set).collect())
}

/// Sets a text in a font, which may be a file, in each way. Gives how much ink that took.
#[cfg(feature = "fuzzing")]
pub fn typeset(font: &str, text: &str) -> Result<usize> {
    use crate::assets::text::{Fit, TextBox, Typesetter};

    let mut typesetter = Typesetter::new(font)?;
    typesetter.set_text(text)?;
    let (mut coverage, mut ink) = (Vec::new(), 0);
    for fit in [Fit::Shrink, Fit::Wrap, Fit::Crawl] {
        let layout = TextBox {
            area: [48, 24],
            size: 10.0,
            margin: [1.0; 2],
            align: [0.5; 2],
            fit,
        };
        typesetter.paint(&layout, 3.0, &mut coverage)?;
        ink += coverage.iter().filter(|&&share| share > 0).count();
    }
    Ok(ink)
}

/// Reads a colour table, and gives its side and its colours.
#[cfg(feature = "fuzzing")]
pub fn read_lut(text: &str) -> Result<(usize, Vec<[f32; 3]>)> {
    crate::assets::lut::read(text)
}
