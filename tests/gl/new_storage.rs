//! New storage reads as zero by every way to it, on a driver that fills it with something else.

use glow::HasContext;

use crate::kit::*;
use crate::support::{Gl, poison};

fn poisoned() -> Gl {
    let gl = gl();
    poison::start(&gl);
    gl
}

#[rustfmt::skip]
const DRAWN: [Format; 36] = {
    use Format::*;
    [
        R8, Rg8, Rgb8, Rgba8, Srgba8, R16, Rg16, Rgba16, R16F, Rg16F, Rgba16F, R32F, Rg32F, Rgba32F,
        Rg11B10F, Rgb10A2, Rgb16F, R8I, Rgba8I, R16I, Rgba16I, R32I, Rg32I, Rgba32I, R8Ui, Rgba8Ui, R16Ui,
        Rgba16Ui, R32Ui, Rg32Ui, Rgba32Ui, Depth16, Depth24, Depth32F, Depth24Stencil8, Depth32FStencil8,
    ]
};

fn is(format: Format, start: &str, end: &str) -> bool {
    let name = format!("{format:?}");
    name.starts_with(start) && name.ends_with(end)
}

/// Checks every level, which for depth and stencil reads both.
#[track_caller]
fn assert_zero<K: kind::Plain>(texture: &Texture<K>) {
    let format = texture.format();
    for level in 0..texture.levels() {
        let is_zero = match is(format, "", "I") {
            true => (texture.read_level::<i32>(level).unwrap().iter()).all(|&n| n == 0),
            false => (texture.read_level::<u32>(level).unwrap().iter()).all(|&n| n == 0),
        };
        assert!(is_zero, "level {level} of {texture:?}");
    }
}

fn attached(gl: &Context, format: Format, image: impl Into<Image>) -> Result<Framebuffer> {
    match is(format, "Depth", "") {
        true => Framebuffer::builder(gl).depth(image).build(),
        false => Framebuffer::builder(gl).color(image).build(),
    }
}

fn each_kind(gl: &Context) -> Result<()> {
    fn check<K: kind::Plain>(gl: &Context, size: K::Size, format: Format) -> Result<()> {
        assert_zero(&Texture::<K>::new(gl, size, format)?);
        assert_zero(&Texture::<K>::with_mipmaps(gl, size, format)?);
        if DRAWN.contains(&format) {
            // One layer of one level is attached, and the rest must be zero too.
            let texture = Texture::<K>::with_mipmaps(gl, size, format)?;
            attached(gl, format, texture.level(texture.levels() / 2).layer(0))?;
            assert_zero(&texture);
        }
        Ok(())
    }
    use Format::*;
    for format in DRAWN.into_iter().chain([Srgb8, Rgb16, Rgb32F]) {
        check::<kind::D1>(gl, 9, format)?;
        check::<kind::D2>(gl, [9, 5], format)?;
        check::<kind::Rectangle>(gl, [9, 5], format)?;
        check::<kind::Cube>(gl, 5, format)?;
        check::<kind::D1Array>(gl, [8, 3], format)?;
        check::<kind::D2Array>(gl, [9, 5, 3], format)?;
        check::<kind::CubeArray>(gl, [5, 5, 12], format)?;
        if !is(format, "Depth", "") {
            check::<kind::D3>(gl, [9, 5, 6], format)?;
        }
    }
    let mut blocks = vec![
        Bc1, Bc1Srgb, Bc2, Bc2Srgb, Bc3, Bc3Srgb, Bc4, Bc4Signed, Bc5, Bc5Signed,
    ];
    if gl.version() >= (4, 2) {
        blocks.extend([Bc6H, Bc6HSigned, Bc7, Bc7Srgb]);
    }
    for format in blocks {
        check::<kind::D2>(gl, [9, 5], format)?;
        check::<kind::Cube>(gl, 5, format)?;
        check::<kind::D2Array>(gl, [9, 5, 3], format)?;
    }
    // These take several uploads, of which the last is short.
    check::<kind::D2>(gl, [700, 403], Rgb32F)?;
    check::<kind::D2>(gl, [2047, 1030], Bc1)
}

#[test]
fn the_poison_reaches_new_storage() -> Result<()> {
    let gl = poisoned();
    let mut texel = [0; 4];
    // SAFETY: the texture is the test's own, and has one texel.
    unsafe {
        gl.with_glow(|raw| {
            use glow::*;
            raw.bind_texture(TEXTURE_2D, raw.create_texture().ok());
            let none = PixelUnpackData::Slice(None);
            raw.tex_image_2d(
                TEXTURE_2D,
                0,
                RGBA8 as i32,
                1,
                1,
                0,
                RGBA,
                UNSIGNED_BYTE,
                none,
            );
            let into = PixelPackData::Slice(Some(&mut texel));
            raw.get_tex_image(TEXTURE_2D, 0, RGBA, UNSIGNED_BYTE, into);
        })
    }?;
    assert!(!texel.contains(&0), "{texel:?}");
    Ok(())
}

#[test]
fn every_kind_format_level_and_layer() -> Result<()> {
    each_kind(&poisoned())
}

#[test]
fn the_same_with_no_immutable_storage() -> Result<()> {
    let gl = without_storage();
    poison::start(&gl);
    each_kind(&gl)
}

#[test]
fn around_a_partial_write_and_in_later_levels() -> Result<()> {
    let gl = poisoned();
    let layers = TextureArray::new(&gl, [2, 1, 3], Format::R8)?;
    let texel = Region::default().layers(1..2).rect(Rect::new(1, 0, 1, 1));
    layers.write_region(texel, &[7_u8])?;
    assert_eq!(layers.read::<u8>()?, [0, 0, 0, 7, 0, 0]);

    let [drawn, idle] = [(); 2].map(|()| Texture2D::new(&gl, [1, 1], Format::R8).unwrap());
    let builder = Framebuffer::builder(&gl).color(&idle).color(&drawn);
    assert_eq!(pixels(&builder.outputs(&[1]).build()?), [[0, 0, 0, 255]]);

    let grown = Texture2D::new(&gl, [4, 4], Format::Rgba8)?;
    grown.generate_mipmaps()?;
    assert_eq!(grown.levels(), 3);
    grown.set_level_range(1..=2)?;
    assert_zero(&grown);

    // What was written or generated is not zeroed afterwards, and what was not is.
    let chain = Texture1D::with_mipmaps(&gl, 8, Format::R8)?;
    chain.write_region(Region::default().level(1), &[200_u8; 4])?;
    chain.set_level_range(1..=2)?;
    chain.generate_mipmaps()?;
    value(&gl, &painter(&gl, "", "1"));
    let first = |level| chain.read_level::<u8>(level).unwrap()[0];
    assert_eq!([0, 1, 2, 3].map(first), [0, 200, 200, 0]);
    Ok(())
}

#[test]
fn as_shaders_see_it() -> Result<()> {
    let gl = poisoned();
    let program = painter(
        &gl,
        "uniform sampler2D T;",
        "texelFetch(T, ivec2(1), 1) + 1",
    );
    program.set_texture("T", &Texture2D::with_mipmaps(&gl, [4, 4], Format::Rgba8)?)?;
    let target = Framebuffer::new(&gl, [1, 1], Format::Rgba32F)?;
    target.draw(&program, &cover(&gl), &PLAIN)?;
    assert_eq!(target.read::<f32>()?, [1.0; 4]);

    let program = painter(
        &gl,
        "uniform sampler2DMSArray T;",
        "texelFetch(T, ivec3(1), 3) + 1",
    );
    let samples = Texture::<kind::MultisampleArray>::with_samples(&gl, [2; 3], Format::Rgba8, 4)?;
    program.set_texture("T", &samples)?;
    assert_eq!(value(&gl, &program), [1.0; 4]);

    let text = "#version 430\nlayout(local_size_x = 1) in; layout(r32ui) uniform uimage2D I;
        void main() { imageAtomicAdd(I, ivec2(1, 0), 1u); }";
    if let Some(program) = since(&gl, (4, 3), Program::compute(&gl, text)) {
        let counts = Texture2D::new(&gl, [2, 1], Format::R32Ui)?;
        program.set_image("I", &counts)?;
        program.dispatch([3, 1, 1])?;
        assert_eq!(counts.read::<u32>()?, [0, 3]);
    }
    Ok(())
}

#[test]
fn renderbuffers_and_samples() -> Result<()> {
    let gl = poisoned();
    for format in DRAWN {
        let images: [Image; 3] = [
            (&Renderbuffer::new(&gl, [3, 2], format)?).into(),
            (&Renderbuffer::with_samples(&gl, [3, 2], format, 4)?).into(),
            (&TextureMultisample::with_samples(&gl, [3, 2], format, 4)?).into(),
        ];
        for image in images {
            let (from, to) = (
                attached(&gl, format, image)?,
                Framebuffer::new(&gl, [3, 2], format)?,
            );
            to.clear([1.0; 4])?;
            if is(format, "Depth", "Stencil8") {
                to.clear_stencil(9)?;
            }
            match is(format, "Depth", "") {
                true => from.blit_depth_to(&to)?,
                false => from.blit_to(&to)?,
            }
            assert_zero(&to.texture().unwrap());
        }
    }
    Ok(())
}

#[test]
fn as_raw_calls_see_it() -> Result<()> {
    let gl = poisoned();
    let buffer = Buffer::new(&gl, &[7_u8; 3])?;
    let storage = || {
        let name = buffer.gl_name().try_into().ok().map(glow::NativeBuffer);
        // SAFETY: the buffer is only read, as far as it reaches.
        unsafe {
            gl.with_glow(|raw| {
                const TARGET: u32 = glow::COPY_READ_BUFFER;
                raw.bind_buffer(TARGET, name);
                let mut all =
                    vec![9; raw.get_buffer_parameter_i32(TARGET, glow::BUFFER_SIZE) as usize];
                raw.get_buffer_sub_data(TARGET, 0, &mut all);
                all
            })
        }
    };
    assert_eq!(storage()?, [&[7; 3][..], &[0; 29]].concat());
    buffer.stream(&[8; 40])?;
    assert_eq!(storage()?, [&[8; 40][..], &[0; 24]].concat());
    assert_eq!(Buffer::<u8>::zeroed(&gl, 70)?.read()?, [0; 70]);

    // Asking for the name among raw calls must leave their bindings alone.
    let (texture, mut texel) = (Texture2D::new(&gl, [1, 1], Format::Rgba8)?, [9; 4]);
    // SAFETY: the texture is only read, and has one texel.
    unsafe {
        gl.with_glow(|raw| {
            use glow::*;
            raw.active_texture(TEXTURE3);
            raw.bind_texture(
                TEXTURE_2D,
                texture.gl_name().try_into().ok().map(NativeTexture),
            );
            assert_eq!(raw.get_parameter_i32(ACTIVE_TEXTURE) as u32, TEXTURE3);
            let into = PixelPackData::Slice(Some(&mut texel));
            raw.get_tex_image(TEXTURE_2D, 0, RGBA, UNSIGNED_BYTE, into);
        })
    }?;
    assert_eq!(texel, [0; 4]);
    Ok(())
}

#[test]
#[cfg(all(target_os = "linux", feature = "window", feature = "assets"))]
#[ignore = "needs Xvfb"]
fn each_frame_of_a_window_starts_black() -> Result<()> {
    use crate::support::{in_own_process, is_own_process};
    if !is_own_process() {
        in_own_process(&crate::screen::Screen::start().variables());
        return Ok(());
    }
    let mut window = Window::new("black", [8, 8])?;
    for _ in 0..4 {
        let frame = window.next_frame()?.unwrap();
        assert_eq!(pixels(frame.target()), [[0, 0, 0, 255]; 64]);
        frame.target().clear([1.0; 4])?;
    }
    Ok(())
}
