//! Textures and framebuffers with their formats in their types.

use glowline::typed::*;
use glowline::*;

use crate::support::{fails, gl};

#[test]
fn a_target_reads_back_with_its_own_channels() -> Result<()> {
    let gl = gl();
    // An odd width shows any padding of rows.
    let one = TypedFramebuffer::<R8>::new(&gl, [3, 2])?;
    one.clear([0.2; 4])?;
    one.region(Rect::new(2, 1, 1, 1))?.clear([1.0; 4])?;
    assert_eq!(one.read()?, [51, 51, 51, 51, 51, 255]);
    assert_eq!(one.texture().unwrap().read()?, one.read()?);

    let two = TypedFramebuffer::<Rg16F>::with_depth(&gl, [1, 2])?;
    two.clear([0.5, -2.0, 9.0, 9.0])?;
    assert_eq!(two.read()?, [[0.5, -2.0]; 2]);
    Ok(())
}

#[test]
fn each_kind_of_texel_comes_back() -> Result<()> {
    let gl = gl();
    macro_rules! round_trip {
        ($($format:ident $texel:expr),+) => {$(
            let texture = TypedTexture::<$format>::with_data(&gl, [3, 2], &[$texel; 6])?;
            assert_eq!(texture.read()?, [$texel; 6], "{:?}", texture.format());
        )+};
    }
    round_trip!(R8 7, Rg8 [1, 2], Rgb8 [1, 2, 3], Rgba8 [1, 2, 3, 4], Srgb8 [1, 2, 3], Srgba8 [1, 2, 3, 4]);
    round_trip!(R16 999, Rg16 [1, 999], Rgb16 [1, 2, 999], Rgba16 [1, 2, 3, 999], Rgb10A2 [0, 65535, 0, 65535]);
    round_trip!(R16F 0.5, Rg16F [0.5, 2.0], Rgb16F [0.5, 2.0, -1.0], Rgba16F [0.5; 4], Rg11B10F [0.5, 2.0, 4.0]);
    round_trip!(R32F 0.1, Rg32F [0.1, 2.0], Rgb32F [0.1, 2.0, -1.0], Rgba32F [0.1; 4]);
    round_trip!(R8I -1, Rgba8I [-1; 4], R16I -999, Rgba16I [-999; 4], R32I -99999, Rg32I [-1, 1], Rgba32I [-1; 4]);
    round_trip!(R8Ui 1, Rgba8Ui [1; 4], R16Ui 999, Rgba16Ui [999; 4], R32Ui 99999, Rg32Ui [2, 1], Rgba32Ui [1; 4]);
    round_trip!(Depth16 999, Depth24 1.0, Depth32F 0.25, Depth24Stencil8 0xffff_ff07, Depth32FStencil8 0xffff_ff07);
    Ok(())
}

#[test]
fn the_way_to_a_typed_object_is_checked() -> Result<()> {
    let gl = gl();
    let cube = TextureCube::new(&gl, 2, Format::Rgba16F)?;
    assert_eq!(cube.typed::<Rgba16F>()?.gl_name(), cube.gl_name());
    fails(
        cube.typed::<Rgba8>(),
        ErrorKind::TypeMismatch,
        &["Rgba16F, not Rgba8"],
    );

    let (colors, ids) = (
        TypedTexture::<Rgba8>::new(&gl, [2, 2])?,
        TypedTexture::<R32Ui>::new(&gl, [2, 2])?,
    );
    let depths = TypedTexture::<Depth24>::new(&gl, [2, 2])?;
    let both = Framebuffer::builder(&gl)
        .color(&colors)
        .color(&ids)
        .depth(&depths)
        .build()?;
    both.typed::<(Rgba8, R32Ui)>()?;
    fails(
        both.typed::<(R32Ui, Rgba8)>(),
        ErrorKind::TypeMismatch,
        &["[Rgba8, R32Ui]"],
    );
    fails(both.typed::<Rgba8>(), ErrorKind::TypeMismatch, &["tuple"]);
    Framebuffer::builder(&gl)
        .depth(&depths)
        .build()?
        .typed::<Depth24>()?;
    Ok(())
}
