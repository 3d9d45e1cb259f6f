//! Video frames reach a texture at its own depth.

use crate::kit::*;

/// Two rows of these texels, each padded by eight bytes, as they are read back.
fn uploaded<T: Data>(gl: &Context, format: Format, width: u32, row: &[u8]) -> Result<Vec<T>> {
    let texture = Texture2D::new(gl, [width, 2], format)?;
    let frame = [row, &[0xEE; 8], row].concat();
    FrameUploader::new(gl)?.upload(&texture, &frame, row.len() + 8)?;
    texture.read()
}

#[test]
fn a_frame_has_the_textures_own_texels() -> Result<()> {
    let gl = gl();
    let words = [1, 258, 40000, 65535_u16];
    let bytes = words.map(u16::to_ne_bytes).concat();
    for (format, width) in [
        (Format::R16, 4),
        (Format::Rg16, 2),
        (Format::Rgba16, 1),
        (Format::R16Ui, 4),
        (Format::Depth16, 4),
    ] {
        assert_eq!(
            uploaded::<u16>(&gl, format, width, &bytes)?,
            words.repeat(2),
            "{format:?}"
        );
    }
    assert_eq!(
        uploaded::<i8>(&gl, Format::R8I, 2, &[255, 1])?,
        [-1, 1, -1, 1]
    );
    let halves = [0x3C00, 0xC100_u16].map(u16::to_ne_bytes).concat();
    assert_eq!(
        uploaded::<f32>(&gl, Format::R16F, 2, &halves)?,
        [1.0, -2.5].repeat(2)
    );
    assert_eq!(
        uploaded::<f32>(&gl, Format::R32F, 1, &0.1_f32.to_ne_bytes())?,
        [0.1; 2]
    );
    let packed = (1023_u32 | 341 << 10 | 3 << 30).to_ne_bytes();
    let read = uploaded::<f32>(&gl, Format::Rgb10A2, 1, &packed)?;
    assert_near(&read[4..], &[1.0, 1.0 / 3.0, 0.0, 1.0], 1e-5);
    Ok(())
}

#[test]
fn bytes_for_a_deeper_texture_are_refused() -> Result<()> {
    let gl = gl();
    let texture = Texture2D::new(&gl, [4, 2], Format::Rgba16F)?;
    let uploaded = FrameUploader::new(&gl)?.upload(&texture, &[0; 32], 16);
    fails(
        uploaded,
        ErrorKind::OutOfBounds,
        &["take 32", "frame's own format"],
    );
    Ok(())
}
