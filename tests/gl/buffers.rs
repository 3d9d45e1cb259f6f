//! Buffers on their own, pixel buffers, queries and fences.

use std::time::Duration;

use crate::kit::*;

#[test]
fn a_buffer_is_updated_streamed_and_read_back() -> Result<()> {
    let gl = gl();
    let buffer = Buffer::<u16>::zeroed(&gl, 4)?;
    buffer.write(1, &[7, 8])?;
    assert_eq!(buffer.read()?, [0, 7, 8, 0]);
    buffer.stream(&[1, 2, 3, 4, 5, 6])?;
    let mut tail = [0; 2];
    buffer.read_into(4, &mut tail)?;
    assert_eq!((tail, buffer.len()), ([5, 6], 6));
    buffer.stream(&[])?;
    assert!(buffer.is_empty() && buffer.read()?.is_empty());
    Ok(())
}

#[test]
fn sizes_and_ranges_are_checked() -> Result<()> {
    let gl = gl();
    fails(Buffer::<f32>::new(&gl, &[]), ErrorKind::Limit, &["empty"]);
    fails(
        Buffer::<[f32; 0]>::zeroed(&gl, 4),
        ErrorKind::Limit,
        &["empty"],
    );
    fails(
        Buffer::<f32>::zeroed(&gl, 1 << 29),
        ErrorKind::Limit,
        &["2 GiB"],
    );
    fails(
        Buffer::<f32>::zeroed(&gl, usize::MAX),
        ErrorKind::Limit,
        &["2 GiB"],
    );
    let buffer = Buffer::new(&gl, &[1_u8, 2, 3])?;
    fails(
        buffer.write(2, &[0, 0]),
        ErrorKind::OutOfBounds,
        &["buffer of 3"],
    );
    fails(buffer.write(usize::MAX, &[0]), ErrorKind::OutOfBounds, &[]);
    fails(
        buffer.read_into(1, &mut [0; 3]),
        ErrorKind::OutOfBounds,
        &[],
    );
    assert_eq!(buffer.read()?, [1, 2, 3]);
    Ok(())
}

#[test]
fn frames_go_up_and_come_back_in_order_with_a_row_stride() -> Result<()> {
    let gl = gl();
    let texture = Texture2D::new(&gl, [3, 2], Format::Rgba8)?;
    let source = Framebuffer::builder(&gl).color(&texture).build()?;
    let (mut up, mut down) = (FrameUploader::new(&gl)?, FrameDownloader::new(&gl));
    let frame = |n: u8| (0..20 + 12).map(|i| i + n * 50).collect::<Vec<u8>>();
    for n in 0..3 {
        up.upload(&texture, &frame(n), 20)?;
        down.start(&source)?;
    }
    fails(
        up.upload(&texture, &frame(0)[1..], 20),
        ErrorKind::OutOfBounds,
        &["32 bytes", "31"],
    );
    fails(
        up.upload(&texture, &frame(0), 8),
        ErrorKind::OutOfBounds,
        &["stride"],
    );
    fails(
        down.finish(&mut [0; 23], 12),
        ErrorKind::OutOfBounds,
        &["24 bytes"],
    );
    gl.finish()?;
    assert!((0..1000).any(|_| {
        std::thread::sleep(Duration::from_millis(1));
        down.is_ready().unwrap()
    }));
    for (n, stride) in [(0, 12), (1, 16), (2, 20)] {
        let mut back = vec![255; stride + 12];
        assert_eq!(down.finish(&mut back, stride)?, [3, 2]);
        assert_eq!(
            back,
            [&frame(n)[..12], &vec![255; stride - 12], &frame(n)[20..]].concat()
        );
    }
    fails(
        down.finish(&mut [0; 24], 12),
        ErrorKind::Invalid,
        &["start"],
    );
    Ok(())
}

#[test]
fn queries_count_samples_primitives_and_time() -> Result<()> {
    let gl = gl();
    let (target, program, mesh) = (target(&gl, 5, 3), painter(&gl, "", "1"), cover(&gl));
    let samples = Query::new(&gl, QueryKind::SamplesPassed)?;
    let any = Query::new(&gl, QueryKind::AnySamplesPassed)?;
    let made = Query::new(&gl, QueryKind::PrimitivesGenerated)?;
    fails(samples.result(), ErrorKind::Invalid, &["measure"]);
    samples.measure(|| made.measure(|| target.draw(&program, mesh.instances(2), &PLAIN)))?;
    assert_eq!((samples.result()?, made.result()?), (30, 2));
    assert!(samples.is_ready()?);
    any.measure(|| target.draw(&program, &mesh, &PLAIN.depth_test(Compare::Never)))?;
    assert_eq!(any.result()?, 0);
    fails(
        samples.measure(|| any.measure(|| Ok(()))),
        ErrorKind::Invalid,
        &["already running"],
    );

    let timer = Query::new(&gl, QueryKind::TimeElapsed)?;
    timer.measure(|| target.draw(&program, mesh.instances(500), &PLAIN))?;
    assert!(timer.result()? > 0);
    assert!(Fence::new(&gl)?.wait(Duration::MAX)?);
    Ok(())
}
