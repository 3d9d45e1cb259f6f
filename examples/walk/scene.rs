//! What is on the GPU, and the passes that make a frame of it.

use std::collections::hash_map::{Entry, HashMap};
use std::ops::Range;
use std::path::Path;

use glam::camera::rh::{proj::opengl, view::look_at_mat4};
use glam::{Mat3, Mat4, Vec2, Vec3, Vec4, vec3};
use glowline::typed::Depth24;
use glowline::*;
use glowline_macros::program;

program!(mod lit, "glsl/walk/place.vert", "glsl/walk/lit.frag", glam);
program!(mod depth, "glsl/walk/place.vert", "glsl/walk/depth.frag", glam);
program!(mod sky, "glsl/walk/sky.vert", "glsl/walk/sky.frag", glam);

const TO_SUN: Vec3 = vec3(-0.64, 0.48, -0.6);
const SOLID: DrawState = DrawState::new().depth_test(Compare::Less);

/// A shader or a scene file that is built into the program, with all that it names.
pub fn glsl(name: &str) -> Result<Source> {
    source_in!("$CARGO_MANIFEST_DIR/glsl", &format!("walk/{name}"))
}

/// What an effect draws, as a picture. A game would open a file.
pub fn paint(gl: &Context, effect: &mut Effect, format: Format) -> Result<Picture> {
    let target = Framebuffer::new(gl, [384, 384], format)?;
    effect.render(None, &target, 0.0)?;
    Picture::read(&target)
}

/// Triangles of one material, and how many copies of them to draw.
struct Batch {
    mesh: Mesh,
    range: Range<usize>,
    copies: usize,
    map: Texture2D,
    color: Vec3,
    emitted: Vec3,
}

impl Batch {
    /// One for each part of `model`. A place is an offset, and a scale in w. The parts that have no
    /// picture of their own get `plain`.
    fn all(gl: &Context, model: &Model, places: &[Vec4], plain: &Picture) -> Result<Vec<Self>> {
        let mesh = model.to_mesh(gl)?;
        let mesh = mesh.instance_attribute("place", &Buffer::new(gl, places)?)?;
        let (mut batches, mut maps) = (Vec::new(), HashMap::new());
        for part in model.parts() {
            let path = part.material().and_then(|its| its.texture_path("map_Kd"));
            let color = |keyword| part.material()?.color(keyword).map(Vec3::from);
            if let Entry::Vacant(entry) = maps.entry(path) {
                let own = path.map(Picture::open).transpose()?;
                let map = (own.as_ref().unwrap_or(plain)).to_texture_as(gl, Format::Srgba8)?;
                map.generate_mipmaps()?;
                // On a GPU, add `.anisotropy(8)`. On llvmpipe it takes seconds over the horizon.
                map.set_sampling(Sampling::MIPMAPPED.wrap(Wrap::Repeat));
                entry.insert(map);
            }
            batches.push(Self {
                mesh: mesh.clone(),
                range: part.range(),
                copies: places.len(),
                map: maps[&path].clone(),
                color: color("Kd").unwrap_or(Vec3::splat(0.6)),
                emitted: color("Ke").unwrap_or_default(),
            });
        }
        Ok(batches)
    }

    fn triangles(&self) -> Draw<'_> {
        self.mesh.range(self.range.clone()).instances(self.copies)
    }
}

/// A cypress is sixteen balls of leaves. They stand on a spiral round the model.
fn leaves(index: u16) -> Vec4 {
    let (tree, up) = (f32::from(index / 16), f32::from(index % 16) / 16.0);
    let size = 1.0 + 0.3 * (7.0 * tree).sin();
    let radius = 0.85 * size * (1.15 - up);
    let trunk = Vec2::from_angle(2.4 * tree) * (13.0 + tree / 3.0);
    let at = trunk + Vec2::from_angle(2.4 * f32::from(index)) * 0.3 * radius;
    Vec4::new(at.x, size * (0.5 + up * (11.0 - 4.5 * up)), at.y, radius)
}

pub struct Scene {
    batches: Vec<Batch>,
    lit: lit::Program,
    sun: (Mat4, TypedTexture<Depth24>),
    sky: (sky::Program, TextureCube),
    triangle: Mesh,
    pub effects: Effect,
    target: Option<Framebuffer>,
}

impl Scene {
    pub fn new(gl: &Context, obj: &Path) -> Result<Self> {
        let white = Picture::from_rgba8([1, 1], vec![255; 4])?;
        let mut batches = Batch::all(gl, &Model::open(obj)?, &[Vec4::W], &white)?;
        // Sixty trees in one draw.
        let places: Vec<Vec4> = (0..60 * 16).map(leaves).collect();
        let mut foliage = Effect::new(gl, glsl("surface.frag")?)?;
        let foliage = paint(gl, &mut foliage, Format::Rgba8)?;
        batches.extend(Batch::all(gl, &Model::sphere(8), &places, &foliage)?);

        // Nothing moves, so the depths that the sun sees are drawn once.
        let view_projection = opengl::orthographic(-24.0, 24.0, -16.0, 16.0, -60.0, 60.0)
            * look_at_mat4(Vec3::ZERO, -TO_SUN, Vec3::Y);
        let shadow_map = TypedTexture::<Depth24>::new(gl, [2048, 2048])?;
        let from_sun = Framebuffer::builder(gl).depth(&shadow_map).build()?;
        let (depth, pushed_back) = (depth::Program::new(gl)?, SOLID.polygon_offset(3.0, 4.0));
        from_sun.clear_depth(1.0)?;
        for batch @ Batch { map, .. } in &batches {
            let uniforms = depth::Uniforms {
                view_projection,
                map,
            };
            depth.draw(&from_sun, batch.triangles(), &uniforms, &pushed_back)?;
        }
        // Outside the map all is lit.
        let comparing = Sampling::LINEAR.wrap(Wrap::Border).border([1.0; 4]);
        shadow_map.set_sampling(comparing.compare(Compare::LessOrEqual));

        let (mut face, mut faces) = (Effect::new(gl, glsl("sky_face.frag")?)?, Vec::new());
        face.set("ToSun", TO_SUN)?;
        for index in 0..6 {
            face.set("Face", index)?;
            faces.push(paint(gl, &mut face, Format::Rgba16F)?);
        }
        let faces = std::array::from_fn(|index| &faces[index]);
        let cube = Picture::cube_map(gl, faces, Format::Rgba16F)?;

        Ok(Self {
            batches,
            lit: lit::Program::new(gl)?,
            sun: (view_projection, shadow_map),
            sky: (sky::Program::new(gl)?, cube),
            triangle: Mesh::empty(gl, Primitive::Triangles, 3),
            effects: Effect::new(gl, glsl("stack.toml")?)?,
            target: None,
        })
    }

    pub fn draw(&mut self, view: Mat4, output: &Framebuffer) -> Result<()> {
        let (gl, size) = (output.context(), output.size());
        let multisampled = match &mut self.target {
            Some(target) if target.size() == size => target,
            stale => {
                let light = TextureMultisample::with_samples(gl, size, Format::Rgba16F, 4)?;
                let depth = TextureMultisample::with_samples(gl, size, Format::Depth24, 4)?;
                self.effects.set("Light", &light)?;
                _ = self.effects.set("Depth", &depth); // An edit may leave the fog out.
                let target = Framebuffer::builder(gl).color(&light).depth(&depth);
                stale.insert(target.build()?)
            }
        };
        let aspect = size[0] as f32 / size[1] as f32;
        let projection = opengl::perspective(60_f32.to_radians(), aspect, 0.1, 400.0);

        // The sky turns with the eye, but never comes nearer.
        let turned = projection * Mat4::from_mat3(Mat3::from_mat4(view));
        let (clip_to_world, (program, sky)) = (turned.inverse(), &self.sky);
        let uniforms = sky::Uniforms { clip_to_world, sky };
        multisampled.clear_depth(1.0)?;
        program.draw(multisampled, &self.triangle, &uniforms, &DrawState::new())?;

        // A map's alpha chooses how many samples are drawn, which cuts leaves out with no sorting.
        let cut_out = (SOLID.alpha_to_coverage()).color_mask([true, true, true, false]);
        for batch in &self.batches {
            let uniforms = lit::Uniforms {
                view_projection: projection * view,
                map: &batch.map,
                color: batch.color,
                emitted: batch.emitted,
                shadow_map: &self.sun.1,
                sun_view: self.sun.0,
                to_sun: TO_SUN,
            };
            (self.lit).draw(multisampled, batch.triangles(), &uniforms, &cut_out)?;
        }

        _ = self.effects.set("InverseProjection", projection.inverse());
        self.effects.render(None, output, 0.0)
    }
}
