//! Packed, reversed and compressed texels, and rows that end with their buffer.

use crate::kit::*;

#[test]
fn packed_formats_keep_the_bits_that_they_have() -> Result<()> {
    let gl = gl();
    let drawn = |format: Format, color: &str| -> Result<Vec<f32>> {
        let target = Framebuffer::new(&gl, [1, 1], format)?;
        target.draw(&painter(&gl, "", color), &cover(&gl), &PLAIN)?;
        target.read()
    };
    // Six bits of mantissa in red and green, five in blue, and no sign.
    let floats = drawn(Format::Rg11B10F, "1016.0, -3.0, 1.0 + 1.0 / 128.0, 0")?;
    assert_eq!(floats, [1016.0, 0.0, 1.0, 1.0]);
    let fixed = drawn(Format::Rgb10A2, "1.0 / 1023.0, 514.0 / 1023.0, 2, 0.3")?;
    assert_near(
        &fixed,
        &[1.0 / 1023.0, 514.0 / 1023.0, 1.0, 1.0 / 3.0],
        1e-5,
    );

    let deep = Framebuffer::new(&gl, [1, 1], Format::Depth32FStencil8)?;
    deep.clear_depth(1e-20)?;
    deep.clear_stencil(77)?;
    assert_eq!(
        (deep.read_depth()?[0], deep.read_stencil()?[0]),
        (1e-20, 77)
    );
    deep.texture().unwrap().write(&[0xFFFF_FF05_u32])?;
    assert_eq!((deep.read_depth()?[0], deep.read_stencil()?[0]), (1.0, 5));
    let buffer = Buffer::new(&gl, &[0_u32])?;
    fails(
        Texture::from_buffer(&buffer, Format::Rgb10A2),
        ErrorKind::Invalid,
        &["one size"],
    );
    Ok(())
}

#[test]
fn blue_can_come_first() -> Result<()> {
    let (gl, bgra) = (gl(), Region::default().bgra());
    for format in [Format::Rgba8, Format::Srgba8, Format::Rgba8Ui, Format::Rgb8] {
        let (texture, channels) = (Texture2D::new(&gl, [1, 1], format)?, format.channels());
        texture.write_region(bgra, &[1_u8, 2, 3, 4][..channels])?;
        assert_eq!(texture.read::<u8>()?, [3, 2, 1, 4][..channels]);
        fails(
            texture.write_region(bgra, &[0_u8; 8]),
            ErrorKind::Invalid,
            &["too long"],
        );
    }
    let grey = Texture2D::new(&gl, [1, 1], Format::R8)?;
    fails(
        grey.write_region(bgra, &[0_u8]),
        ErrorKind::Invalid,
        &["no red and blue"],
    );
    Ok(())
}

/// A BC1 block whose colours are these, of 5, 6 and 5 bits. Its left half has the first.
fn bc1(first: u16, second: u16) -> Vec<u8> {
    [
        &first.to_le_bytes()[..],
        &second.to_le_bytes(),
        &[0b0101_0000; 4],
    ]
    .concat()
}

/// A BC4 block of one value, which is also BC3's alpha and half of BC5.
fn bc4(value: u8) -> Vec<u8> {
    vec![value, value, 0, 0, 0, 0, 0, 0]
}

#[test]
fn blocks_are_decoded_as_their_specifications_say() -> Result<()> {
    use Format::*;
    let gl = gl();
    let red = bc1(0xF800, 0x001F);
    let grey = ((132.0 / 255.0 + 0.055) / 1.055_f32).powf(2.4);
    // Mode 6 has seven bits for each end of each channel, then a low bit for each end.
    let ends = [127, 127, 0, 0, 0, 0, 127, 127]
        .into_iter()
        .zip((7..).step_by(7));
    let bc7 = ends.fold(1_u128 << 6 | 3 << 63, |bits, (end, at)| bits | end << at);
    // This mode has ten bits for each end. The largest stands for the largest half float.
    let bc6 = 3_u128 | 1023 << 5;
    let program = painter(&gl, "uniform sampler2D T;", "texelFetch(T, ivec2(0), 0)");
    for (format, block, wanted) in [
        (Bc1, red.clone(), [1.0, 0.0, 0.0, 1.0]),
        (Bc1Srgb, bc1(0x8000, 0), [grey, 0.0, 0.0, 1.0]),
        (
            Bc2,
            [vec![0x33; 8], red.clone()].concat(),
            [1.0, 0.0, 0.0, 0.2],
        ),
        (
            Bc2Srgb,
            [vec![0x33; 8], bc1(0x8000, 0)].concat(),
            [grey, 0.0, 0.0, 0.2],
        ),
        (Bc3, [bc4(51), red].concat(), [1.0, 0.0, 0.0, 0.2]),
        (
            Bc3Srgb,
            [bc4(51), bc1(0x8000, 0)].concat(),
            [grey, 0.0, 0.0, 0.2],
        ),
        (Bc4, bc4(102), [0.4, 0.0, 0.0, 1.0]),
        (Bc4Signed, bc4(-127_i8 as u8), [-1.0, 0.0, 0.0, 1.0]),
        (Bc5, [bc4(51), bc4(204)].concat(), [0.2, 0.8, 0.0, 1.0]),
        (
            Bc5Signed,
            [bc4(127), bc4(-127_i8 as u8)].concat(),
            [1.0, -1.0, 0.0, 1.0],
        ),
        (Bc6H, bc6.to_le_bytes().into(), [65504.0, 0.0, 0.0, 1.0]),
        (
            Bc6HSigned,
            (3_u128 | 511 << 5).to_le_bytes().into(),
            [65504.0, 0.0, 0.0, 1.0],
        ),
        (Bc7, bc7.to_le_bytes().into(), [1.0, 0.004, 0.004, 1.0]),
        (Bc7Srgb, bc7.to_le_bytes().into(), [1.0, 0.0, 0.0, 1.0]),
    ] {
        let texture = Texture2D::with_data(&gl, [4, 4], format, &block);
        if matches!(format, Bc6H | Bc6HSigned | Bc7 | Bc7Srgb) && texture.is_err() {
            assert!(since(&gl, (4, 2), texture).is_none());
            continue;
        }
        program.set_texture("T", &texture?)?;
        assert_near(&value(&gl, &program), &wanted, 0.005);
    }
    Ok(())
}

#[test]
fn blocks_go_to_levels_layers_and_rectangles() -> Result<()> {
    let gl = gl();
    let blocks = |values: &[u8]| {
        values
            .iter()
            .flat_map(|&value| bc4(value))
            .collect::<Vec<_>>()
    };
    let tiles = TextureArray::with_mipmaps(&gl, [6, 1, 2], Format::Bc4)?;
    tiles.write(&blocks(&[1, 2, 3, 4]))?;
    let corner = Region::default().rect(Rect::new(4, 0, 2, 1)).layers(1..2);
    tiles.write_from(corner, &Buffer::new(&gl, &bc4(9))?)?;
    assert_eq!(tiles.read::<u8>()?, [1, 1, 1, 1, 2, 2, 3, 3, 3, 3, 9, 9]);
    tiles.write_region(Region::default().level(2), &blocks(&[5, 6]))?;
    assert_eq!(tiles.read_level::<u8>(2)?, [5, 6]);
    let cube = TextureCube::with_data(&gl, 1, Format::Bc4, &blocks(&[1, 2, 3, 4, 5, 6]))?;
    assert_eq!(cube.read::<u8>()?, [1, 2, 3, 4, 5, 6]);

    let cut = Region::default().rect(Rect::new(0, 0, 2, 1));
    fails(
        tiles.write_region(cut, &[0_u8; 16]),
        ErrorKind::Invalid,
        &["4x4"],
    );
    fails(
        tiles.write(&[0_u8; 31]),
        ErrorKind::OutOfBounds,
        &["32 bytes"],
    );
    fails(tiles.write(&[0.0_f32; 8]), ErrorKind::TypeMismatch, &["u8"]);
    fails(
        tiles.write_region(Region::default().row_stride(24), &[0_u8; 99]),
        ErrorKind::Invalid,
        &["gaps"],
    );
    fails(
        tiles.generate_mipmaps(),
        ErrorKind::Invalid,
        &["each level"],
    );
    fails(
        Texture1D::new(&gl, 4, Format::Bc4),
        ErrorKind::Invalid,
        &["1D"],
    );
    fails(
        Framebuffer::new(&gl, [4, 4], Format::Bc4),
        ErrorKind::Incomplete,
        &["compressed"],
    );
    fails(
        Renderbuffer::new(&gl, [4, 4], Format::Bc4),
        ErrorKind::Invalid,
        &["compressed"],
    );
    Ok(())
}

#[test]
fn a_pixel_buffer_may_end_with_its_last_pixel() -> Result<()> {
    let (gl, padded) = (gl(), Region::default().row_stride(3));
    let numbers = |layers: u8| (0..layers * 6 - 1).collect::<Vec<u8>>();
    let wanted = |layers: u8| {
        numbers(layers)
            .into_iter()
            .filter(|n| n % 3 < 2)
            .collect::<Vec<_>>()
    };
    let volume = Texture3D::new(&gl, [2, 2, 2], Format::R8)?;
    volume.write_from(padded, &Buffer::new(&gl, &numbers(2))?)?;
    assert_eq!(volume.read::<u8>()?, wanted(2));
    let cube = TextureCube::new(&gl, 2, Format::R8)?;
    cube.write_from(padded, &Buffer::new(&gl, &numbers(6))?)?;
    assert_eq!(cube.read::<u8>()?, wanted(6));

    let target = Framebuffer::new(&gl, [1, 2], Format::Rgba8)?;
    let frame = [1, 2, 3, 4, 0, 0, 0, 0, 5, 6, 7, 8];
    FrameUploader::new(&gl)?.upload(&target.texture().unwrap(), &frame, 8)?;
    let buffer = Buffer::<u8>::zeroed(&gl, 12)?;
    target.read_to_buffer(&buffer, Some(8))?;
    assert_eq!(buffer.read()?, frame);
    Ok(())
}

#[test]
fn a_pod_fills_a_block_of_its_size() -> Result<()> {
    #[derive(Clone, Copy)]
    #[repr(C)]
    struct Tint([f32; 3], u32);
    // SAFETY: it is four numbers with no gap.
    unsafe impl reexports::bytemuck::Zeroable for Tint {}
    // SAFETY: as above.
    unsafe impl reexports::bytemuck::Pod for Tint {}
    let gl = gl();
    let declared = "layout(std140) uniform B { vec3 tint; uint count; };";
    let program = painter(&gl, declared, "tint, count");
    program.set_block(
        "B",
        &Buffer::new(&gl, PodData::slice(&[Tint([1.0, 2.0, 3.0], 4)]))?,
    )?;
    assert_eq!(value(&gl, &program), [1.0, 2.0, 3.0, 4.0]);
    let short = Buffer::new(&gl, &[PodData(0_u64)])?;
    fails(
        cover(&gl).vertices(&short),
        ErrorKind::TypeMismatch,
        &["`interleaved`"],
    );
    fails(
        program.set_block("B", &short),
        ErrorKind::OutOfBounds,
        &["16 bytes"],
    );
    let unpadded = Buffer::new(&gl, &[PodData([1.0_f32, 2.0, 3.0]); 4])?;
    fails(
        program.set_block("B", &unpadded),
        ErrorKind::Layout,
        &["reach 16 bytes", "has 12"],
    );
    // The padding at a block's end needs no data.
    let program = painter(&gl, "layout(std140) uniform B { vec3 tint; };", "tint, 1");
    program.set_block_range("B", &unpadded, 0..1)?;
    assert_eq!(value(&gl, &program), [1.0, 2.0, 3.0, 1.0]);
    Ok(())
}
