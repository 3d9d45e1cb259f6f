//! Pictures of our own in place of the media that other hosts come with.

#[cfg(feature = "text")]
mod font;
mod stock;

pub(super) use stock::{Painting, Stock};

use crate::Result;
use crate::effect::model::definition::{Definition, Fallback, Feed, Pass, Target};
use crate::effect::model::formula::Expression;
use crate::gl::Format;
use crate::source::{Expanded, Source, Stage};

const PAINTS: &str = concat!(
    include_str!("../../../../../glsl/dialects/stand_ins/noise.glsl"),
    include_str!("../../../../../glsl/dialects/stand_ins/surfaces.glsl"),
    include_str!("../../../../../glsl/dialects/stand_ins/places.glsl"),
    include_str!("../../../../../glsl/dialects/stand_ins/figure.glsl"),
);

/// A fragment stage whose colour is `paint`, an expression as a [`Painting`] holds it.
fn shader(paint: &str, [width, height]: [u32; 2], is_mirrored: bool) -> Result<Expanded> {
    let up = if is_mirrored { -1 } else { 1 };
    let text = format!(
        "#version 410 core\n{PAINTS}\nuniform float time;\nout vec4 color;\nvoid main() {{
            vec2 uv = gl_FragCoord.xy / vec2({width}, {height});
            ivec2 pixel = ivec2(gl_FragCoord.x, {height} - gl_FragCoord.y);
            vec3 to = direction(uv) * vec3(1, {up}, 1);
            color = {paint};\n}}"
    );
    Source::new("<stand-in>", text).expand()
}

/// Makes the stand-in for a flat picture that does not move.
pub(super) fn still(paint: &str, size: [u32; 2]) -> Result<Fallback> {
    Ok(Fallback::Drawn(shader(paint, size, false)?, size))
}

/// What stands in for a stock file, if this build can make it. A video gets a pass before all others.
/// `is_mirrored` turns a cube map upside down.
pub(super) fn of(
    stock: &Stock,
    is_mirrored: bool,
    definition: &mut Definition,
) -> Result<Option<Fallback>> {
    Ok(Some(match stock.painting {
        Painting::Flat(paint) | Painting::Cube(paint) | Painting::Volume(paint) => {
            Fallback::Drawn(shader(paint, stock.size, is_mirrored)?, stock.size)
        }
        Painting::Video(paint) => {
            let (program, target) = (definition.programs.len(), definition.targets.len());
            let fragment = shader(paint, stock.size, false)?;
            definition.programs.push(vec![(Stage::Fragment, fragment)]);
            definition.targets.push(Target {
                name: stock.title.into(),
                format: Some(Format::Rgba8),
                size: stock.size.map(|side| Some(Expression::Number(side.into()))),
                ..Target::default()
            });
            let time = Feed::Expression(Expression::parse("mod(TIME, 2 * PI)")?);
            let pass = Pass {
                program,
                target: Some(target),
                feeds: vec![("time".into(), time)],
                ..Pass::default()
            };
            definition.passes.insert(0, pass);
            Fallback::Target(target)
        }
        #[cfg(feature = "text")]
        Painting::Font => Fallback::Picture(font::atlas()?),
        #[cfg(not(feature = "text"))]
        Painting::Font => return Ok(None),
    }))
}
