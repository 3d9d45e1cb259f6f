//! Mipmap levels, with and without immutable storage.

use glow::HasContext;

use crate::kit::*;

/// OpenGL 4.6, 9.4.1.
fn may_be_attached(gl: &Context, texture: &Texture2D, level: i32) -> bool {
    let name = glow::NativeTexture(texture.gl_name().try_into().unwrap());
    let parameters = [
        glow::TEXTURE_IMMUTABLE_FORMAT,
        glow::TEXTURE_BASE_LEVEL,
        glow::TEXTURE_MAX_LEVEL,
    ];
    // SAFETY: it only binds and asks.
    let [immutable, base, top] = unsafe {
        gl.with_glow(|raw| {
            raw.bind_texture(glow::TEXTURE_2D, Some(name));
            parameters.map(|p| raw.get_tex_parameter_i32(glow::TEXTURE_2D, p))
        })
    }
    .unwrap();
    immutable != 0 || (base..=top).contains(&level)
}

#[test]
fn a_pyramid_is_drawn_level_by_level_into_complete_framebuffers() -> Result<()> {
    for gl in [gl(), without_storage()] {
        let program = painter(
            &gl,
            "uniform sampler2D A, T;",
            "texelFetch(T, ivec2(gl_FragCoord.xy) * 2 + 1, 0) + textureSize(T, 0).x + texture(A, uv)",
        );
        program.set_texture("A", &texel(&gl, [100.0; 4]))?;
        let grown = Texture2D::new(&gl, [4, 4], Format::R32F)?;
        grown.generate_mipmaps()?;
        for texture in [Texture2D::with_mipmaps(&gl, [4, 4], Format::R32F)?, grown] {
            texture.write(&(0..16).map(|n| n as f32).collect::<Vec<_>>())?;
            program.set_texture("T", &texture)?;
            let target = |level| {
                Framebuffer::builder(&gl)
                    .color(texture.level(level))
                    .build()
            };
            for (target, below) in [target(1)?, target(2)?].iter().zip(0..) {
                texture.set_level_range(below..=below)?;
                target.draw(&program, &cover(&gl), &PLAIN)?;
            }
            assert_eq!(texture.read_level::<f32>(1)?, [109.0, 111.0, 117.0, 119.0]);
            assert_eq!(texture.read_level::<f32>(2)?, [221.0]);
            texture.write_region(Region::default().level(1), &[1.0_f32; 4])?;
            target(2)?.draw(&program, &cover(&gl), &PLAIN)?;
            assert_eq!(texture.read_level::<f32>(2)?, [103.0]);
            assert!((0..3).all(|level| may_be_attached(&gl, &texture, level)));
        }
    }
    Ok(())
}

#[test]
fn sampling_a_range_of_levels_leaves_the_draws_own_state_alone() -> Result<()> {
    for gl in [gl(), without_storage()] {
        let texture = Texture2D::with_data(&gl, [4, 4], Format::R32F, &[0.5_f32; 16])?;
        texture.generate_mipmaps()?;
        let program = painter(&gl, "uniform sampler2D T;", "texelFetch(T, ivec2(0), 0).r");
        program.set_texture("T", &texture)?;
        let target = Framebuffer::new(&gl, [1, 1], Format::Srgba8)?;
        // 0.5 is 187.5 in sRGB.
        for (state, wanted) in [(PLAIN.discard(), 0..=0), (PLAIN, 187..=188)] {
            texture.set_level_range(1..=2)?;
            target.draw(&program, &cover(&gl), &state)?;
            assert!(wanted.contains(&pixels(&target)[0][0]), "{wanted:?}");
        }
    }
    Ok(())
}

#[test]
fn hiding_levels_keeps_every_texel() -> Result<()> {
    use Format::*;
    let gl = gl();
    for format in [Rgb8, Srgba8, Rg16, Rgb16F, Rgba32F, Rg11B10F, Rgb10A2] {
        let data: Vec<f32> = (0..24 * format.channels())
            .map(|n| n as f32 / 99.0)
            .collect();
        let cube = TextureCube::with_data(&gl, 2, format, &data)?;
        cube.generate_mipmaps()?;
        let before = [cube.read::<f32>()?, cube.read_level(1)?];
        cube.set_level_range(1..=1)?;
        assert_eq!(
            [cube.read::<f32>()?, cube.read_level(1)?],
            before,
            "{format:?}"
        );
    }
    Ok(())
}

#[test]
fn every_level_of_an_array_of_odd_rows_is_generated() -> Result<()> {
    // With no immutable storage Mesa cannot be brought to do it, and Mesa always has that.
    let gl = gl();
    for width in [3, 6, 33].into_iter().filter(|_| gl.version() >= (4, 2)) {
        let shades = |width: u32| {
            [200_u8, 100]
                .map(|shade| vec![shade; width as usize])
                .concat()
        };
        let rows =
            Texture::<kind::D1Array>::with_data(&gl, [width, 2], Format::R8, &shades(width))?;
        rows.generate_mipmaps()?;
        for level in 0..rows.levels() {
            assert_eq!(rows.read_level::<u8>(level)?, shades(width >> level));
        }
    }
    Ok(())
}

#[test]
fn every_level_of_a_small_array_is_generated() -> Result<()> {
    for gl in [gl(), without_storage()] {
        for size in [[2, 2, 2], [4, 2, 3], [64, 1, 4], [1, 16, 2]] {
            let shades = |[width, height, layers]: [u32; 3]| -> Vec<u8> {
                let all = 0..width * height * layers;
                all.map(|n| 200 + (n / (width * height)) as u8).collect()
            };
            for make in [TextureArray::new, TextureArray::with_mipmaps] {
                let tiles = make(&gl, size, Format::R8)?;
                tiles.write(&shades(size))?;
                tiles.generate_mipmaps()?;
                for level in 0..tiles.levels() {
                    let wanted = shades(tiles.level_size(level));
                    assert_eq!(tiles.read_level::<u8>(level)?, wanted, "{size:?}");
                }
            }
        }
    }
    Ok(())
}

#[test]
fn anisotropy_keeps_stripes_that_are_squeezed_along_their_length() -> Result<()> {
    let gl = gl();
    let stripes: Vec<u8> = (0..64 * 64)
        .map(|n| if n % 8 < 4 { 255 } else { 0 })
        .collect();
    let texture = Texture2D::with_data(&gl, [64, 64], Format::R8, &stripes)?;
    texture.generate_mipmaps()?;
    // A pixel is one texel wide and 16 high, so trilinear filtering takes the grey of level 4.
    let program = painter(&gl, "uniform sampler2D T;", "texture(T, uv).r");
    let target = target(&gl, 64, 4);
    let contrast = |sampling: Sampling| -> Result<u8> {
        program.set_texture("T", texture.sampled(sampling))?;
        target.draw(&program, &cover(&gl), &PLAIN)?;
        let pixels = pixels(&target);
        Ok(pixels[64 + 17][0].abs_diff(pixels[64 + 21][0]))
    };
    assert!(contrast(Sampling::MIPMAPPED)? <= 2);
    assert!(contrast(Sampling::MIPMAPPED.anisotropy(200))? >= 128);
    Ok(())
}

#[test]
fn an_integer_texture_has_an_integer_border() -> Result<()> {
    let gl = gl();
    let sampling = Sampling::LINEAR
        .border([-7.0, 300.0, 0.0, 1.0])
        .anisotropy(4);
    for (format, sampler, wanted) in [(Format::Rg32I, "i", -7.0), (Format::Rg32Ui, "u", 0.0)] {
        let declared = format!("uniform {sampler}sampler2D T;");
        let program = painter(&gl, &declared, "texture(T, uv - 5)");
        program.set_texture(
            "T",
            Framebuffer::new(&gl, [1, 1], format)?
                .texture()
                .unwrap()
                .sampled(sampling),
        )?;
        assert_eq!(value(&gl, &program)[..2], [wanted, 300.0]);
    }
    Ok(())
}
