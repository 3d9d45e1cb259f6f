//! Makes the textures that a shader's slots show until the user sets them.

use super::compile::compile;
use super::vertex_stage::TRANSFORM;
use crate::Result;
use crate::assets::Picture;
use crate::effect::model::definition::{Definition, Dimension, Fallback};
use crate::effect::model::graph::PictureSlot;
use crate::effect::model::id::TextureId;
use crate::effect::run::{AnyTexture, Canvas, Faces, Geometry, Textures};
use crate::gl::{Context, DrawState, Format, Primitive};
use crate::source::{Expanded, Stage};

/// Makes what each slot shows until it is set, and adds those textures to `textures`.
pub(super) fn fallbacks(
    gl: &Context,
    definition: &Definition,
    textures: &mut Textures,
) -> Result<Vec<PictureSlot>> {
    let mut pictures = Vec::new();
    for slot in &definition.slots {
        let upload = |picture: &Picture| AnyTexture::upload(gl, picture, slot.dimension).map(Some);
        let fallback = match &slot.fallback {
            Fallback::TestCard
                if !matches!(slot.dimension, Dimension::D2 | Dimension::Other(_))
                    && definition.has_test_cards =>
            {
                upload(&Picture::test_card([512, 288]))?
            }
            Fallback::TestCard
            | Fallback::Target(_)
            | Fallback::Missing(_)
            | Fallback::Open { .. } => None,
            Fallback::Drawn(shader, size) => Some(drawn(gl, shader, *size, slot.dimension)?),
            Fallback::Picture(picture) => upload(picture)?,
            Fallback::File(path) => Some(AnyTexture::open(gl, path)?),
        };
        let id = fallback.is_some().then(TextureId::next);
        textures.extend(id.zip(fallback));
        pictures.push(PictureSlot {
            fallback: id,
            ..PictureSlot::default()
        });
    }
    Ok(pictures)
}

/// What a fragment stage with no inputs draws, as a texture of that shape.
fn drawn(
    gl: &Context,
    shader: &Expanded,
    size: [u32; 2],
    dimension: Dimension,
) -> Result<AnyTexture> {
    let stages = [(Stage::Fragment, shader.clone())];
    let program = compile(gl, shader.name(), &stages, &mut Vec::new())?;
    let mesh =
        Geometry::Oversized.mesh(gl, &program, Primitive::Triangles, &[], &mut Vec::new())?;
    program.set_numbers(TRANSFORM, &glam::DMat4::IDENTITY.to_cols_array())?;
    let canvas = Canvas::new(gl, size, Format::Rgba8)?;
    canvas.target.draw(&program, &mesh, &DrawState::new())?;
    Ok(match dimension {
        Dimension::D2 => canvas.texture.into(),
        Dimension::Cube => Faces::of(gl, &canvas.target, Format::Rgba8, true)?
            .cube
            .into(),
        _ => AnyTexture::upload(gl, &Picture::read(&canvas.target)?, dimension)?,
    })
}
