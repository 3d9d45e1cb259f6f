//! Texels in and out, for every kind and format.

use crate::kit::*;

fn round_trip<T: Data + PartialEq + std::fmt::Debug>(
    gl: &Context,
    formats: &[Format],
    number: fn(usize) -> T,
) {
    for &format in formats {
        let data: Vec<T> = (0..3 * 2 * format.channels()).map(number).collect();
        let texture = Texture2D::with_data(gl, [3, 2], format, &data).unwrap();
        assert_eq!(texture.read::<T>().unwrap(), data, "{format:?}");
    }
}

#[test]
fn a_picture_three_pixels_wide_survives_in_every_format() {
    use Format::*;
    let gl = gl();
    round_trip(
        &gl,
        &[R8, Rg8, Rgb8, Rgba8, Srgb8, Srgba8, R8Ui, Rgba8Ui],
        |i| i as u8 * 10 + 1,
    );
    round_trip(
        &gl,
        &[R16, Rg16, Rgb16, Rgba16, R16Ui, Rgba16Ui, Depth16],
        |i| i as u16 * 2001 + 1,
    );
    round_trip(&gl, &[R16F, Rg16F, Rgb16F, Rgba16F], |i| {
        i as f32 * 0.25 - 2.0
    });
    round_trip(&gl, &[R32F, Rg32F, Rgb32F, Rgba32F], |i| {
        i as f32 * 1e5 - 0.1
    });
    round_trip(&gl, &[R8I, Rgba8I], |i| i as i8 - 9);
    round_trip(&gl, &[R16I, Rgba16I], |i| i as i16 * 1000 - 9000);
    round_trip(&gl, &[R32I, Rg32I, Rgba32I], |i| i32::MIN + i as i32);
    round_trip(&gl, &[R32Ui, Rg32Ui, Rgba32Ui, Depth24Stencil8], |i| {
        u32::MAX - 77777 * i as u32
    });
    round_trip(&gl, &[Depth32F], |i| i as f32 / 7.0);
    let depth = Texture2D::with_data(&gl, [1, 1], Depth24, &[0.3_f32]).unwrap();
    assert_near(&depth.read().unwrap(), &[0.3], 1e-6);
}

#[test]
fn a_region_takes_its_rows_a_stride_apart() -> Result<()> {
    let gl = gl();
    let texture = Texture2D::with_data(&gl, [3, 3], Format::R8, &[0_u8; 9])?;
    let region = Region::default().rect(Rect::new(1, 1, 2, 2)).row_stride(5);
    texture.write_region(region, &[1_u8, 2, 9, 9, 9, 3, 4])?;
    assert_eq!(texture.read::<u8>()?, [0, 0, 0, 0, 1, 2, 0, 3, 4]);
    texture.write_from(region, &Buffer::new(&gl, &[5_u8, 6, 9, 9, 9, 7, 8])?)?;
    assert_eq!(texture.read::<u8>()?, [0, 0, 0, 0, 5, 6, 0, 7, 8]);

    // Rows of 3 bytes padded to 4, as in a BMP file.
    let rgb = Texture2D::new(&gl, [1, 2], Format::Rgb8)?;
    rgb.write_region(Region::default().row_stride(4), &[1_u8, 2, 3, 0, 4, 5, 6])?;
    assert_eq!(rgb.read::<[u8; 3]>()?, [[1, 2, 3], [4, 5, 6]]);
    fails(
        rgb.write_region(Region::default().row_stride(5), &[0_u8; 20]),
        ErrorKind::Invalid,
        &["multiple"],
    );

    let cube = TextureCube::with_data(&gl, 1, Format::R8, &[1_u8, 2, 3, 4, 5, 6])?;
    cube.write_region(
        Region::default().layers(2..4).row_stride(2),
        &[30_u8, 0, 40],
    )?;
    assert_eq!(cube.read::<u8>()?, [1, 2, 30, 40, 5, 6]);
    let volume = Texture3D::with_data(&gl, [1, 2, 2], Format::R8, &[0_u8; 4])?;
    volume.write_region(Region::default().layers(1..2), &[7_u8, 8])?;
    assert_eq!(volume.read::<u8>()?, [0, 0, 7, 8]);
    Ok(())
}

#[test]
fn bad_sizes_and_data_are_refused() -> Result<()> {
    let gl = gl();
    let (most, format) = (gl.limits().texture_size(), Format::Rgba8);
    fails(
        Texture2D::new(&gl, [0, 4], format),
        ErrorKind::Limit,
        &["width", "not 0"],
    );
    fails(
        Texture2D::new(&gl, [4, most + 1], format),
        ErrorKind::Limit,
        &["height", &most.to_string()],
    );
    fails(
        Texture3D::new(&gl, [1, 1, u32::MAX], format),
        ErrorKind::Limit,
        &["depth"],
    );
    fails(
        Renderbuffer::new(&gl, [u32::MAX, 1], format),
        ErrorKind::Limit,
        &["width"],
    );
    fails(
        TextureMultisample::with_samples(&gl, [1, 1], format, 999),
        ErrorKind::Limit,
        &["999"],
    );
    fails(
        Texture::<kind::CubeArray>::new(&gl, [2, 2, 5], format),
        ErrorKind::Invalid,
        &["six"],
    );
    fails(
        Texture3D::new(&gl, [1; 3], Format::Depth24),
        ErrorKind::Invalid,
        &["depth"],
    );

    let texture = Texture2D::new(&gl, [2, 2], format)?;
    fails(
        texture.write(&[0_u8; 15]),
        ErrorKind::OutOfBounds,
        &["too short", "16", "15"],
    );
    fails(
        texture.write(&[0_u8; 17]),
        ErrorKind::Invalid,
        &["too long"],
    );
    fails(
        texture.write(&[[0_u8; 3]; 8]),
        ErrorKind::TypeMismatch,
        &["4 channels"],
    );
    fails(
        texture.write(&[0.0_f64; 16]),
        ErrorKind::TypeMismatch,
        &["f64"],
    );
    fails(
        texture.write_from(Region::default(), &Buffer::new(&gl, &[0_u8; 15])?),
        ErrorKind::OutOfBounds,
        &[],
    );
    for region in [
        Region::default().rect(Rect::new(1, 0, 2, 1)),
        Region::default().rect(Rect::new(u32::MAX, 0, 2, 1)),
        Region::default().layers(0..2),
        Region::default().level(1),
        Region::default().row_stride(4),
        Region::default().row_stride(usize::MAX),
        Region::default().row_stride(60),
    ] {
        fails(
            texture.write_region(region, &[0_u8; 64]),
            ErrorKind::OutOfBounds,
            &[],
        );
    }
    fails(
        Texture2D::new(&gl, [1, 1], Format::R32I)?.read::<f32>(),
        ErrorKind::TypeMismatch,
        &["i32"],
    );
    Ok(())
}

#[test]
fn mipmaps_are_means_and_can_be_hidden() -> Result<()> {
    let gl = gl();
    let texture = Texture2D::with_data(&gl, [4, 1], Format::R32F, &[0.0_f32, 2.0, 4.0, 10.0])?;
    texture.generate_mipmaps()?;
    assert_eq!((texture.levels(), texture.level_size(1)), (3, [2, 1]));
    assert_eq!(texture.read_level::<f32>(1)?, [1.0, 7.0]);
    let program = painter(
        &gl,
        "uniform sampler2D T;",
        "textureLod(T, vec2(0), 9).r, textureLod(T, vec2(0), 0).r, 0, 0",
    );
    program.set_texture("T", &texture)?;
    assert_eq!(value(&gl, &program), [4.0, 0.0, 0.0, 0.0]);
    texture.set_level_range(1..=1)?;
    assert_eq!(value(&gl, &program), [1.0, 1.0, 0.0, 0.0]);
    fails(
        texture.set_level_range(0..=3),
        ErrorKind::OutOfBounds,
        &["level 3"],
    );
    fails(
        Texture2D::new(&gl, [2, 2], Format::R8Ui)?.generate_mipmaps(),
        ErrorKind::Invalid,
        &["averaged"],
    );
    Ok(())
}
