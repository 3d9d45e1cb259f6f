//! A host's planes, rectangle textures and mipmaps, as an effect's pictures and targets.

use glow::*;
use glowline::effect::{VideoFormat, VideoFrame};
use glowline::{Effect, ErrorKind, Format, Framebuffer, Result, Sampling, kind};

use crate::raw::{self, App};
use crate::support::fails;

fn new_texture(target: u32) -> u32 {
    let mut name = 0_u32;
    gl!(GenTextures(1, &raw mut name));
    gl!(BindTexture(target, name));
    name
}

/// Gives the bound texture a square level of one or two channels.
fn fill(target: u32, level: u32, side: usize, texels: &[u8]) {
    let (internal, format) = if texels.len() == side * side {
        (R8, RED)
    } else {
        (RG8, RG)
    };
    raw::plain_transfers();
    gl!(PixelStorei(UNPACK_ALIGNMENT, 1));
    gl!(TexImage2D(
        target,
        level,
        internal,
        side as u32,
        side as u32,
        0,
        format,
        UNSIGNED_BYTE,
        texels.as_ptr()
    ));
}

#[test]
fn rectangle_planes_go_in_and_come_out() -> Result<()> {
    let app = App::new();
    let planes = |luma: &[u8], chroma: &[u8]| {
        [(2, luma), (1, chroma)].map(|(side, texels)| {
            let name = new_texture(TEXTURE_RECTANGLE);
            fill(TEXTURE_RECTANGLE, 0, side, texels);
            name
        })
    };
    let (from, to) = (
        planes(&[60, 100, 140, 180], &[120, 140]),
        planes(&[0; 4], &[0; 2]),
    );
    app.adopted.scope(|host| {
        let frame = |names: [u32; 2]| {
            let [luma, chroma] = names.map(|name| host.texture_of::<kind::Rectangle>(name));
            VideoFrame::from_textures(VideoFormat::named("nv12")?, [&luma?, &chroma?])
        };
        Effect::builtin(&app.adopted, "grayscale")?.render(&frame(from)?, &frame(to)?, 0.0)
    })?;
    // `grayscale` weighs as BT.601 does, so it keeps the luma.
    for (name, wanted) in to.into_iter().zip([&[60, 100, 140, 180][..], &[128; 2]]) {
        let mut texels = [0_u8; 16];
        gl!(BindTexture(TEXTURE_RECTANGLE, name));
        gl!(PixelStorei(PACK_ALIGNMENT, 1));
        gl!(GetTexImage(
            TEXTURE_RECTANGLE,
            0,
            if wanted.len() == 4 { RED } else { RG },
            UNSIGNED_BYTE,
            texels.as_mut_ptr()
        ));
        assert_eq!(&texels[..wanted.len()], wanted);
    }
    Ok(())
}

#[test]
fn a_hosts_cube_map_is_read_with_the_mipmaps_that_it_has() -> Result<()> {
    let app = App::new();
    let (gl, sky) = (&app.adopted, new_texture(TEXTURE_CUBE_MAP));
    let faces = TEXTURE_CUBE_MAP_POSITIVE_X..TEXTURE_CUBE_MAP_POSITIVE_X + 6;
    let read = || {
        gl.scope(|host| {
            let text = "#version 410\nuniform samplerCube Sky; out vec4 c; void main() { c = textureLod(Sky, vec3(1, 0, 0), 1); }";
            let (mut effect, target) = (Effect::new(gl, text)?, Framebuffer::new(gl, [1, 1], Format::Rgba8)?);
            effect.set("Sky", host.texture_of::<kind::Cube>(sky)?.sampled(Sampling::MIPMAPPED))?;
            effect.render(None, &target, 0.0)?;
            Ok(target.read::<u8>()?[0])
        })
    };
    fill(faces.start, 0, 2, &[10; 4]);
    fails(read(), ErrorKind::Missing, &["faces that differ"]);
    faces.clone().for_each(|face| fill(face, 0, 2, &[10; 4]));
    assert_eq!(read()?, 10);
    faces.for_each(|face| fill(face, 1, 1, &[20]));
    assert_eq!(read()?, 20);
    Ok(())
}

#[test]
fn a_hosts_cube_map_is_an_image_only_if_its_own_filter_finds_its_levels() -> Result<()> {
    let app = App::new();
    if app.adopted.version() < (4, 3) {
        return Ok(());
    }
    let name = new_texture(TEXTURE_CUBE_MAP);
    (0..6).for_each(|face| fill(TEXTURE_CUBE_MAP_POSITIVE_X + face, 0, 2, &[0; 4]));
    let give = || {
        app.adopted.scope(|host| {
            let text = "#version 430
                layout(local_size_x = 1) in; layout(r8) uniform imageCube Sky;
                void main() { imageStore(Sky, ivec3(0), vec4(1)); }";
            let program = glowline::Program::compute(&app.adopted, text)?;
            program.set_image("Sky", &host.texture_of::<kind::Cube>(name)?)
        })
    };
    fails(give(), ErrorKind::Incomplete, &["`Sky`"]);
    gl!(TexParameteri(TEXTURE_CUBE_MAP, TEXTURE_MIN_FILTER, NEAREST));
    give()
}
