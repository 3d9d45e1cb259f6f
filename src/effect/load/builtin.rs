//! The effects that come with glowline. All else about one is in its GLSL file.

use std::sync::LazyLock;

use super::options::Loader;
use super::plain;
use crate::Result;
use crate::assets::Picture;
use crate::effect::model::definition::{Definition, Fallback};
use crate::effect::model::parameter::{self, Parameter};
use crate::source::{Source, Stage, nearest};

macro_rules! files {
    ($($(#[$only:meta])? $name:literal,)*) => {
        const FILES: &[(&str, &str)] =
            &[$($(#[$only])? ($name, include_str!(concat!("../../../glsl/effects/", $name, ".frag")))),*];
    };
}

files! {
    "copy",
    "gradient",
    "pulse",
    "point_light",
    "moving_band",
    "clock",
    "strips",
    "spiral",
    "corner_pin",
    "grayscale",
    "gauss",
    "blur",
    "edge_fill",
    "edges",
    #[cfg(feature = "text")]
    "text",
    "shape",
}

/// What a built-in effect is and takes, known with no context.
#[derive(Clone, Debug)]
pub struct Builtin {
    name: &'static str,
    description: String,
    parameters: Vec<Parameter>,
}

impl Builtin {
    /// The name for [`Effect::builtin`](crate::Effect::builtin).
    pub fn name(&self) -> &str {
        self.name
    }

    /// What it does, in a line.
    pub fn description(&self) -> &str {
        &self.description
    }

    /// Its parameters, at their defaults.
    pub fn parameters(&self) -> &[Parameter] {
        &self.parameters
    }
}

/// All the built-in effects.
///
/// ```
/// let spiral = glowline::effect::builtins().iter().find(|effect| effect.name() == "spiral").unwrap();
/// assert_eq!(spiral.parameters()[0].name(), "SpiralDensity");
/// ```
pub fn builtins() -> &'static [Builtin] {
    static ALL: LazyLock<Vec<Builtin>> = LazyLock::new(|| {
        let describe = |&(name, text)| {
            let mut definition = lower(&Loader::new(), (name, text))
                .expect("the built-in shaders include only the library");
            definition
                .parameters
                .extend(definition.slots.iter().map(|slot| slot.parameter()));
            Builtin {
                name,
                description: definition.description,
                parameters: definition.parameters,
            }
        };
        FILES.iter().map(describe).collect()
    });
    &ALL
}

fn source(name: &str, text: &str) -> Source {
    Source::new(format!("glsl/effects/{name}.frag"), text)
}

/// The built-in that `name` means, in any letter case, with a dash or a space for an underscore.
pub(crate) fn find(name: &str) -> Option<(&'static str, &'static str)> {
    let name = name.trim().replace(['-', ' '], "_");
    FILES
        .iter()
        .copied()
        .find(|(known, _)| known.eq_ignore_ascii_case(&name))
}

/// The advice for a name that no built-in has.
pub(crate) fn suggestion(name: &str) -> String {
    let names = || FILES.iter().map(|(name, _)| *name);
    match nearest(name, names()) {
        Some(near) => format!("did you mean `{near}`?"),
        None => format!("the built-in effects are {}", parameter::list(names())),
    }
}

pub(crate) fn lower(loader: &Loader, (name, text): (&str, &str)) -> Result<Definition> {
    let mut request = loader.request(source(name, text));
    if request.stages.is_empty() {
        request.source = request.source.define("GLOWLINE_PLACED_BY_VERTEX", 1);
    }
    let was_given_a_mesh = request.has_mesh;
    if name == "shape" {
        let vertex = include_str!("../../../glsl/effects/shape.vert");
        let vertex = request.prepare(Source::new("glsl/effects/shape.vert", vertex));
        request.stages.push((Stage::Vertex, vertex));
        request.has_mesh = true;
    }
    let mut definition = plain::lower(&request)?;
    definition.is_builtin = true;
    match name {
        // A test card of the target's own shape would leave no margins to fill.
        "edge_fill" if !definition.slots.is_empty() => {
            definition.slots[0].fallback = Fallback::Picture(Picture::test_card([960, 720]))
        }
        #[cfg(feature = "text")]
        "text" => {
            definition.slots.clear();
            definition.passes[0].bindings[0].image =
                crate::effect::model::definition::Image::Lettering;
            let font =
                "`sans`, `bold`, `serif`, `mono`, a font file, or an installed family or face.";
            definition.parameters.splice(
                0..0,
                [
                    Parameter::of_text("Text", "Text", "What it says."),
                    Parameter::of_text("Font", "sans", font),
                ],
            );
        }
        "shape" => {
            definition.on_clear = true;
            let start = if was_given_a_mesh { "" } else { "sphere" };
            let doc = "`sphere`, `plane`, `cube`, `torus` or an OBJ file.";
            definition
                .parameters
                .insert(0, Parameter::of_text("Shape", start, doc));
        }
        _ => {}
    }
    Ok(definition)
}
