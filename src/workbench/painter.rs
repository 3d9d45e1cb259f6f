//! Draws egui's triangles. It uses glowline's own objects, so it needs no `unsafe` and disturbs no state.

use std::collections::HashMap;

use egui::epaint::{ImageData, Primitive as Painted};
use egui::{ClippedPrimitive, TextureId, TexturesDelta};

use crate::{
    Blend, Buffer, Context, DrawState, Format, Framebuffer, Mesh, Primitive, Program, Rect, Region,
    Result, Sampling, Texture2D, source,
};

pub(super) struct Painter {
    program: Program,
    vertices: Buffer<f32>,
    indices: Buffer<u32>,
    mesh: Mesh,
    textures: HashMap<TextureId, Texture2D>,
}

impl Painter {
    pub fn new(gl: &Context) -> Result<Self> {
        let (vertices, indices) = (Buffer::new(gl, &[0.0; 8])?, Buffer::new(gl, &[0; 3])?);
        let attributes = [("position", 2, 0), ("uv", 2, 2), ("tint", 4, 4)];
        Ok(Self {
            program: Program::new(
                gl,
                source!("../../glsl/panel/panel.vert"),
                source!("../../glsl/panel/panel.frag"),
            )?,
            mesh: Mesh::new(gl, Primitive::Triangles)
                .interleaved(&vertices, 8, &attributes)?
                .indices(&indices)?,
            vertices,
            indices,
            textures: HashMap::new(),
        })
    }

    /// `scale` is the pixels in one of egui's points.
    pub fn paint(
        &mut self,
        target: &Framebuffer,
        scale: f32,
        primitives: &[ClippedPrimitive],
        changes: TexturesDelta,
    ) -> Result<()> {
        for (id, delta) in &changes.set {
            let (ImageData::Color(image), [x, y]) = (&delta.image, delta.pos.unwrap_or_default());
            let [width, height] = image.size.map(|side| side as u32);
            if delta.pos.is_none() {
                self.textures.insert(
                    *id,
                    Texture2D::new(target.context(), [width, height], Format::Rgba8)?,
                );
            }
            let texels = Vec::from_iter(image.pixels.iter().map(egui::Color32::to_array));
            let region = Region::default().rect(Rect::new(x as u32, y as u32, width, height));
            self.textures
                .get(id)
                .map_or(Ok(()), |texture| texture.write_region(region, &texels))?;
        }
        let size = target.size().map(|side| side as f32);
        self.program.set("Size", size.map(|side| side / scale))?;
        for ClippedPrimitive {
            clip_rect,
            primitive,
        } in primitives
        {
            let Painted::Mesh(mesh) = primitive else {
                continue;
            };
            let Some(texture) = self.textures.get(&mesh.texture_id) else {
                continue;
            };
            let numbers = mesh.vertices.iter().flat_map(|vertex| {
                let [r, g, b, a] = vertex.color.to_normalized_gamma_f32();
                [
                    vertex.pos.x,
                    vertex.pos.y,
                    vertex.uv.x,
                    vertex.uv.y,
                    r,
                    g,
                    b,
                    a,
                ]
            });
            self.vertices.stream(&Vec::from_iter(numbers))?;
            self.indices.stream(&mesh.indices)?;
            self.program
                .set_texture("Atlas", texture.sampled(Sampling::LINEAR))?;
            let clip = *clip_rect * scale;
            let [left, right] =
                [clip.min.x, clip.max.x].map(|x| x.clamp(0.0, size[0]).round() as u32);
            let [bottom, top] =
                [clip.max.y, clip.min.y].map(|y| (size[1] - y).clamp(0.0, size[1]).round() as u32);
            let scissor = Rect::new(
                left,
                bottom,
                right.saturating_sub(left),
                top.saturating_sub(bottom),
            );
            let state = DrawState::new()
                .blend(Blend::PREMULTIPLIED)
                .scissor(scissor);
            target.draw(&self.program, &self.mesh, &state)?;
        }
        self.textures.retain(|id, _| !changes.free.contains(id));
        Ok(())
    }
}
