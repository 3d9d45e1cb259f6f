//! Steady copies and downloads make no object, and wait once for each frame.

use glowline::*;

use crate::loader::{cost, counted};

#[test]
fn steady_copies_make_nothing_and_read_once() -> Result<()> {
    let gl = counted();
    let smooth = Framebuffer::with_samples(&gl, [30, 40], Format::Rgba8, 4)?;
    let large = Framebuffer::new(&gl, [50, 50], Format::Rgba16F)?;
    let (mut frames, mut pixels) = (FrameDownloader::new(&gl), vec![9; 128 * 40]);
    let mut frame = || {
        smooth.blit_to(&large)?;
        large.region([9, 9].into())?.blit_to(&smooth)?;
        frames.start(&smooth)?;
        frames.finish(&mut pixels, 128).map(drop)
    };
    frame()?;
    let (calls, allocations) = cost(frame);
    let waits = |name: &&String| name.starts_with("glGe") && !name.contains("ResetStatus");
    assert_eq!(
        calls.keys().filter(waits).collect::<Vec<_>>(),
        ["glGetBufferSubData"]
    );
    assert_eq!((calls["glGetBufferSubData"], allocations), (1, 0));
    assert!(
        pixels
            .chunks(128)
            .all(|row| row[..120] == [0; 120] && row[120..] == [9; 8])
    );
    Ok(())
}

#[test]
fn storage_that_is_filled_at_once_is_not_zeroed() -> Result<()> {
    let gl = counted();
    let (calls, _) = cost(|| {
        let given = Texture2D::with_data(&gl, [2, 2], Format::R8, &[1_u8; 4])?;
        let written = Texture2D::new(&gl, [2, 2], Format::R8)?;
        let chain = Texture2D::with_mipmaps(&gl, [2, 2], Format::R8)?;
        let uploaded = Texture2D::new(&gl, [2, 2], Format::R8)?;
        written.write(&[1_u8; 4])?;
        chain.write(&[1_u8; 4])?;
        chain.generate_mipmaps()?;
        FrameUploader::new(&gl)?.upload(&uploaded, &[1; 4], 2)?;
        // The end of a scope zeroes whatever is left.
        gl.scope(|_| Framebuffer::builder(&gl).color(&given).build().map(drop))
    });
    assert_eq!(calls["glTexSubImage2D"], 4);
    assert!(
        !calls.keys().any(|name| name.starts_with("glClear")),
        "{calls:?}"
    );
    let (calls, _) = cost(|| Buffer::new(&gl, &[1_u8; 64]).map(drop));
    assert_eq!(calls["glBufferSubData"], 1);
    let (calls, _) = cost(|| Framebuffer::new(&gl, [2, 2], Format::R8).map(drop));
    assert_eq!(
        (calls["glClearBufferfv"], calls.get("glTexSubImage2D")),
        (1, None)
    );
    Ok(())
}
