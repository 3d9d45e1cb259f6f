//! `walk`'s scene file at 1080p, against the same passes by hand on glow, in one context.

use glow::*;
use glowline::{Effect, Source, assets::open_lut, kind};

use crate::by_hand::{COVER, Raw};
use crate::effects::FULL_HD;
use crate::race::{race, report, same_pixels};

const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../glsl/walk");
/// Lights and depths with edges in them.
const PAINT: &str = "#version 410 core
    in vec2 UV; out vec4 color;
    void main() {
        float ring = step(0.5, fract(9.0 * length(UV - 0.4)));
        color = vec4(4.0 * ring * UV, 0.3, 1.0);
        gl_FragDepth = 0.99 + 0.009 * ring * UV.y;
    }";
/// The inverse of a perspective from 0.1 to 400.
const INVERSE: [f32; 16] = [
    1., 0., 0., 0., 0., 1., 0., 0., 0., 0., 0., -4.99875, 0., 0., -1., 5.00125,
];

/// Each pass's shader, how many times smaller it is, and its samplers with what they read. Pictures 0 to 2
/// are the light, the depth and the table, and each pass adds one.
type Pass = (&'static str, u32, &'static [(&'static str, usize)]);
const PASSES: [Pass; 11] = [
    ("fog", 1, &[("Light", 0), ("Depth", 1)]),
    ("down", 2, &[("Texture", 3)]),
    ("down", 4, &[("Texture", 4)]),
    ("down", 8, &[("Texture", 5)]),
    ("down", 16, &[("Texture", 6)]),
    ("up", 8, &[("Texture", 7), ("Level", 6)]),
    ("up", 4, &[("Texture", 8), ("Level", 5)]),
    ("up", 2, &[("Texture", 9), ("Level", 4)]),
    ("tone", 1, &[("Texture", 3), ("Bloom", 10)]),
    ("grade", 1, &[("Texture", 11), ("Table", 2)]),
    ("fxaa", 1, &[("Texture", 12)]),
];

/// A multisampled light and depth, painted.
///
/// # Safety
///
/// The context is current.
unsafe fn painted(raw: &Raw) -> crate::Result<[Texture; 2]> {
    let (gl, [width, height]) = (&raw.gl, FULL_HD.map(|side| side as i32));
    // SAFETY: no memory is involved.
    unsafe {
        gl.bind_framebuffer(FRAMEBUFFER, Some(gl.create_framebuffer()?));
        let both = [gl.create_texture()?, gl.create_texture()?];
        let kinds = [
            (RGBA16F, COLOR_ATTACHMENT0),
            (DEPTH_COMPONENT24, DEPTH_ATTACHMENT),
        ];
        for (texture, (format, point)) in both.into_iter().zip(kinds) {
            gl.bind_texture(TEXTURE_2D_MULTISAMPLE, Some(texture));
            gl.tex_image_2d_multisample(
                TEXTURE_2D_MULTISAMPLE,
                4,
                format as i32,
                width,
                height,
                true,
            );
            gl.framebuffer_texture(FRAMEBUFFER, point, Some(texture), 0);
        }
        raw.program(COVER, PAINT)?;
        gl.enable(DEPTH_TEST);
        gl.depth_func(ALWAYS);
        gl.draw_arrays(TRIANGLES, 0, 3);
        gl.disable(DEPTH_TEST);
        Ok(both)
    }
}

pub fn run() -> crate::Result {
    let raw = Raw::new(FULL_HD)?;
    let gl = &raw.gl;
    // SAFETY: the context is current from here on, and each name is of this context.
    unsafe {
        let context = glowline::Context::adopt(|name| raw.driver.address(&name.to_string_lossy()))?;
        let [light, depth] = painted(&raw)?;
        let (mut stack, table, target) = context.scope(|host| {
            let mut stack = Effect::open(&context, format!("{FOLDER}/stack.toml"))?;
            stack.set(
                "Light",
                &host.texture_of::<kind::Multisample>(light.0.get())?,
            )?;
            stack.set(
                "Depth",
                &host.texture_of::<kind::Multisample>(depth.0.get())?,
            )?;
            stack.set("InverseProjection", INVERSE)?;
            let target = glowline::Framebuffer::new(&context, FULL_HD, glowline::Format::Rgba8)?;
            Ok((
                stack,
                open_lut(&context, format!("{FOLDER}/evening.cube"))?,
                target,
            ))
        })?;

        let table = NativeTexture(table.gl_name().try_into()?);
        let mut pictures = vec![
            (TEXTURE_2D_MULTISAMPLE, light, [0; 2]),
            (TEXTURE_2D_MULTISAMPLE, depth, [0; 2]),
            (TEXTURE_3D, table, [0; 2]),
        ];
        let mut passes = Vec::new();
        for (name, shrink, reads) in PASSES {
            let program = raw.program(
                COVER,
                Source::file(format!("{FOLDER}/{name}.frag"))?
                    .expand()?
                    .text(),
            )?;
            let at = |name: &str| gl.get_uniform_location(program, name);
            let [width, height] = pictures[reads[0].1].2;
            gl.uniform_2_f32(at("SourceSize").as_ref(), width as f32, height as f32);
            gl.uniform_matrix_4_f32_slice(at("InverseProjection").as_ref(), false, &INVERSE);
            (0..)
                .zip(reads)
                .for_each(|(unit, (name, _))| gl.uniform_1_i32(at(name).as_ref(), unit));

            let size = FULL_HD.map(|side| (side + shrink / 2) / shrink);
            let (texture, framebuffer) = (raw.texture(size, None)?, gl.create_framebuffer()?);
            let [width, height] = size.map(|side| side as i32);
            if passes.len() < 8 {
                gl.tex_image_2d(
                    TEXTURE_2D,
                    0,
                    RGBA16F as i32,
                    width,
                    height,
                    0,
                    RGBA,
                    FLOAT,
                    PixelUnpackData::Slice(None),
                );
            }
            gl.bind_framebuffer(FRAMEBUFFER, Some(framebuffer));
            gl.framebuffer_texture(FRAMEBUFFER, COLOR_ATTACHMENT0, Some(texture), 0);
            pictures.push((TEXTURE_2D, texture, size));
            passes.push((program, framebuffer, [width, height], reads));
        }
        let mut by_hand = || {
            for &(program, framebuffer, [width, height], reads) in &passes {
                gl.bind_framebuffer(FRAMEBUFFER, Some(framebuffer));
                gl.viewport(0, 0, width, height);
                gl.use_program(Some(program));
                for (unit, &(_, picture)) in (TEXTURE0..).zip(reads) {
                    gl.active_texture(unit);
                    gl.bind_texture(pictures[picture].0, Some(pictures[picture].1));
                }
                gl.draw_arrays(TRIANGLES, 0, 3);
            }
            gl.finish();
            Ok(())
        };
        let mut ours = || {
            Ok(context.scope(|_| {
                stack
                    .render(None, &target, 0.0)
                    .and_then(|()| context.finish())
            })?)
        };
        let [ours, theirs] = race(21, [&mut ours, &mut by_hand])?;
        // One step of rounding before FXAA can turn an edge.
        let (drawn, wanted) = (context.scope(|_| target.read::<u8>())?, raw.read()?);
        let far = drawn
            .iter()
            .zip(&wanted)
            .filter(|(a, b)| a.abs_diff(**b) > 2)
            .count();
        if far > drawn.len() / 1000 {
            same_pixels(&drawn, &wanted, 2)?;
        }
        report(
            "`walk`'s stack at 1080p",
            "The same passes by hand",
            &ours,
            &theirs,
            Some(1.0),
        );
    }
    Ok(())
}
