//! The effects that come with glowline. All else about one is in its GLSL file.

use std::sync::LazyLock;

use super::dialect::job::Job;
use super::plain;
use crate::Result;
use crate::assets::Picture;
use crate::effect::model::definition::{Definition, Fallback, Image};
use crate::effect::model::options::Loader;
use crate::effect::model::parameter::{Parameter, did_you_mean, list};
use crate::source::{Source, Stage};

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

/// The description of a built-in effect, which needs no context. [`builtins`] lists them all.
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

    /// A line that says what the effect does.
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
            let pictures = definition.slots.iter().map(|slot| slot.parameter());
            definition.parameters.extend(pictures);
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
    did_you_mean(name, names()).unwrap_or(format!("the built-in effects are {}", list(names())))
}

pub(crate) fn lower(loader: &Loader, (name, text): (&str, &str)) -> Result<Definition> {
    let source = Source::new(format!("glsl/effects/{name}.frag"), text);
    // The built-ins are written in GLSL 4.10, and are not upgraded.
    let mut job = Job::new(loader, &source, (4, 1));
    if job.others.is_empty() {
        job.source = job.source.define("GLOWLINE_PLACED_BY_VERTEX", 1);
    }
    if name == "shape" {
        let vertex = include_str!("../../../glsl/effects/shape.vert");
        let vertex = loader.prepare(Source::new("glsl/effects/shape.vert", vertex));
        job.others.push((Stage::Vertex, vertex));
        job.has_mesh = true;
    }
    let mut definition = plain::define(&job, job.with_others(job.source.expand()?)?, Vec::new())?;
    definition.traits.is_builtin = true;
    match name {
        "copy" => definition.traits.copies = Some(Image::Slot(0)),
        "blur" => definition.traits.copies = Some(Image::Blurred),
        // A test card of the target's own shape would leave no margins to fill.
        "edge_fill" if !definition.slots.is_empty() => {
            definition.slots[0].fallback = Fallback::Picture(Picture::test_card([960, 720]))
        }
        #[cfg(feature = "text")]
        "text" => {
            definition.slots.clear();
            definition.passes[0].bindings[0].image = Image::Lettering;
            let font =
                "`sans`, `bold`, `serif`, `mono`, a font file, or an installed family or face.";
            let text = Parameter::of_text("Text", "Text", "What it says.");
            let font = Parameter::of_text("Font", "sans", font);
            definition.parameters.splice(0..0, [text, font]);
        }
        "shape" => {
            definition.traits.on_clear = true;
            let start = if loader.mesh.is_some() { "" } else { "sphere" };
            let doc = "`sphere`, `plane`, `cube`, `torus` or an OBJ file.";
            definition
                .parameters
                .insert(0, Parameter::of_text("Shape", start, doc));
        }
        _ => {}
    }
    Ok(definition)
}
