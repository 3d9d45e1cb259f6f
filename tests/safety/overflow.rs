//! Sizes and offsets that do not fit a driver's 32 bits. The large vectors here are address space of
//! which only a few pages are touched.

use glowline::*;

use crate::support::{fails, gl, since};

#[test]
fn rows_and_layers_that_lie_gigabytes_apart() -> Result<()> {
    let gl = gl();
    // Of six rows, the layers of two are over 2 GiB apart at the first stride. At the others several
    // rows or layers go in a call, and the last is over 2 GiB from the first.
    for stride in [1_080_000_000, 500_000_000, 440_000_000] {
        let mut data = vec![0_u8; 5 * stride + 4];
        let rows: Vec<[u8; 4]> = (1..=6).map(|row| [row, 10 + row, 20 + row, 30]).collect();
        for (row, texel) in rows.iter().enumerate() {
            data[row * stride..][..4].copy_from_slice(texel);
        }
        let swapped: Vec<_> = rows.iter().map(|&[b, g, r, a]| [r, g, b, a]).collect();
        // A driver copies the one format, and converts to the other.
        for format in [Format::Rgba8, Format::Rgba16] {
            fn written<K: kind::Plain>(
                texture: Result<Texture<K>>,
                stride: usize,
                data: &[u8],
            ) -> Result<Vec<[u8; 4]>> {
                let texture = texture?;
                texture.write_region(Region::default().row_stride(stride).bgra(), data)?;
                texture.read()
            }
            for read in [
                written(Texture3D::new(&gl, [1, 2, 3], format), stride, &data)?,
                written(TextureArray::new(&gl, [1, 3, 2], format), stride, &data)?,
                written(TextureArray::new(&gl, [1, 1, 6], format), stride, &data)?,
                written(TextureCube::new(&gl, 1, format), stride, &data)?,
                written(
                    Texture::<kind::D1Array>::new(&gl, [1, 6], format),
                    stride,
                    &data,
                )?,
                written(Texture2D::new(&gl, [1, 6], format), stride, &data)?,
            ] {
                assert_eq!(read, swapped, "{format:?}, {stride}");
            }
            let column = Texture2D::with_data(&gl, [1, 6], format, &rows)?;
            let mut into = vec![0_u8; data.len()];
            (Framebuffer::builder(&gl).color(&column).build()?)
                .read_into(&mut into, Some(stride))?;
            assert!((0..6).all(|row| into[row * stride..][..4] == rows[row]));
        }
    }
    let (texture, beyond) = (Texture2D::new(&gl, [1, 2], Format::R8)?, 1 << 31);
    let region = Region::default().row_stride(beyond);
    let written = texture.write_region(region, &vec![0_u8; beyond + 1]);
    fails(written, ErrorKind::OutOfBounds, &["row stride"]);
    Ok(())
}

#[test]
fn a_level_that_comes_to_2_gib_is_not_read_whole() -> Result<()> {
    let gl = gl();
    let layers = TextureArray::new(&gl, [16384, 8192, 2], Format::Bc1)?;
    fails(
        layers.read::<f32>(),
        ErrorKind::Limit,
        &["2 GiB", "framebuffer"],
    );
    Ok(())
}

#[test]
fn more_work_groups_than_a_driver_can_count() -> Result<()> {
    let gl = gl();
    let text = "#version 430\nlayout(local_size_x = 1) in; void main() {}";
    if let Some(program) = since(&gl, (4, 3), Program::compute(&gl, text)) {
        for groups in [[65535, 65535, 1], [2048, 2048, 1024], [65535; 3]] {
            fails(
                program.dispatch(groups),
                ErrorKind::Limit,
                &["in all", "split"],
            );
        }
        program.dispatch([65535, 65535, 0])?;
    }
    Ok(())
}

#[test]
fn a_buffer_texture_follows_its_buffer_up_to_the_drivers_limit() -> Result<()> {
    let gl = gl();
    let buffer = Buffer::new(&gl, &[0_u8; 4])?;
    let texture = Texture::from_buffer(&buffer, Format::R8)?;
    let program = Program::new(
        &gl,
        "#version 410\nvoid main() { gl_Position = vec4(0, 0, 0, 1); }",
        "#version 410\nuniform samplerBuffer T; out float size; void main() { size = textureSize(T); }",
    )?;
    program.set_texture("T", &texture)?;
    let target = Framebuffer::new(&gl, [1, 1], Format::R32F)?;
    let draw = || {
        target.draw(
            &program,
            &Mesh::empty(&gl, Primitive::Points, 1),
            &DrawState::new(),
        )
    };
    buffer.stream(&[0; 7])?;
    draw()?;
    assert_eq!((texture.size(), target.read::<f32>()?[0]), (7, 7.0));
    // SAFETY: only a limit is read.
    let most = unsafe {
        gl.with_glow(|raw| glow::HasContext::get_parameter_i32(raw, glow::MAX_TEXTURE_BUFFER_SIZE))
    }?;
    // Where the limit is beyond that of a buffer, the buffer refuses.
    let grown = buffer.stream(&vec![0; most as usize + 1]);
    fails(grown.and_then(|()| draw()), ErrorKind::Limit, &["split"]);
    Ok(())
}

#[test]
fn rectangles_at_the_ends_of_their_numbers() -> Result<()> {
    let gl = gl();
    let program = Program::new(
        &gl,
        "#version 410\nvoid main() { gl_Position = vec4(vec2(gl_VertexID & 1, gl_VertexID >> 1) * 4 - 1, 0, 1); }",
        "#version 410\nout vec4 c; void main() { c = vec4(1); }",
    )?;
    let (triangle, most) = (Mesh::empty(&gl, Primitive::Triangles, 3), u32::MAX);
    for (rect, inside) in [
        (Rect::new(most, most, most, most), [0, 0, 0]),
        (Rect::new(1, 0, most, most), [0, 255, 255]),
        (
            Rect::signed(i32::MIN, i32::MIN, (1 << 31) + 1, most),
            [255, 0, 0],
        ),
    ] {
        let target = || Framebuffer::new(&gl, [3, 1], Format::R8);
        let (drawn, cleared, blitted) = (target()?, target()?, target()?);
        drawn.draw(&program, &triangle, &DrawState::new().scissor(rect))?;
        cleared.clipped(rect).clear([1.0; 4])?;
        cleared.blit_to(&blitted.clipped(rect))?;
        for target in [&drawn, &cleared, &blitted] {
            assert_eq!(target.texture().unwrap().read::<u8>()?, inside, "{rect}");
        }
        let written =
            (drawn.texture().unwrap()).write_region(Region::default().rect(rect), &[0_u8; 3]);
        fails(written, ErrorKind::OutOfBounds, &["not inside"]);
        let state = DrawState::new().viewport(rect);
        fails(
            drawn.draw(&program, &triangle, &state),
            ErrorKind::Limit,
            &["viewport"],
        );
        fails(drawn.region(rect), ErrorKind::OutOfBounds, &["region"]);
        fails(
            gl.scope(|host| host.framebuffer(rect)),
            ErrorKind::Limit,
            &["area"],
        );
    }
    Ok(())
}
