//! What a scope lends of glowline's own objects stays the same object, and follows it.

use crate::kit::*;

#[test]
fn a_lent_framebuffer_never_reaches_another_of_its_name() -> Result<()> {
    let gl = gl();
    let (white, elsewhere) = (painter(&gl, "", "1"), target(&gl, 1, 1));
    let check = |stale: &Framebuffer| {
        let next = target(&gl, 1, 1);
        next.clear([0.0, 1.0, 0.0, 1.0])?;
        for result in [
            stale.clear([1.0; 4]),
            stale.clear_depth(0.0),
            stale.draw(&white, &cover(&gl), &PLAIN),
            stale.read::<u8>().map(drop),
            stale.blit_to(&elsewhere),
            stale.blit_depth_to(&elsewhere),
            elsewhere.blit_to(stale),
            FrameDownloader::new(&gl).start(stale),
        ] {
            fails(result, ErrorKind::OutsideScope, &["again in each scope"]);
        }
        assert_eq!(pixels(&next), [GREEN]);
        Ok(())
    };
    let bound = || {
        let own = target(&gl, 1, 1);
        own.clear([0.0; 4]).map(|()| own)
    };
    let own = bound()?;
    let kept = gl.scope(|host| host.framebuffer([1, 1].into()))?;
    drop(own);
    check(&kept)?;

    let own = bound()?;
    gl.scope(|host| {
        let lent = host.framebuffer([1, 1].into())?;
        check(&kept)?;
        lent.clear([1.0, 0.0, 0.0, 1.0])?;
        assert_eq!(pixels(&own), [RED]);
        drop(own);
        check(&lent)
    })
}

#[test]
fn a_borrowed_texture_follows_its_owners_level_range() -> Result<()> {
    for make in [gl, without_storage] {
        let gl = make();
        let own = Texture2D::with_mipmaps(&gl, [8, 8], Format::R32F)?;
        for level in 0..4 {
            let texels = vec![level as f32; 64 >> (2 * level)];
            own.write_region(Region::default().level(level), &texels)?;
        }
        let borrowed = gl.scope(|host| host.texture(own.gl_name()))?;
        let attached = Framebuffer::builder(&gl).color(&borrowed).build()?;
        let expression = "textureLod(T, uv, 0).r, textureLod(T, uv, 9).r, textureSize(T, 0)";
        let program = painter(&gl, "uniform sampler2D T;", expression);
        program.set_texture("T", borrowed.sampled(Sampling::MIPMAPPED))?;
        for (base, top) in [(1, 2), (2, 2), (0, 3), (1, 3)] {
            own.set_level_range(base..=top)?;
            let side = 8 >> base;
            let wanted = [base, top, side, side].map(|n| n as f32);
            assert_eq!(value(&gl, &program), wanted);
            let again = gl.scope(|host| host.texture(own.gl_name()))?;
            for handle in [&borrowed, &again] {
                assert_eq!(
                    (handle.size(), handle.levels()),
                    ([side; 2], top - base + 1)
                );
                assert_eq!(
                    handle.read::<f32>()?,
                    vec![base as f32; (side * side) as usize]
                );
            }
        }
        let draw_to = |level| {
            let target = Framebuffer::builder(&gl).color(own.level(level)).build()?;
            target.draw(&program, &cover(&gl), &PLAIN)
        };
        fails(draw_to(1), ErrorKind::FeedbackLoop, &["level 1"]);
        draw_to(0)?;
        assert_eq!(own.read::<f32>()?, [1.0; 64]);
        borrowed.write(&[7.0_f32; 16])?;
        assert_eq!(own.read_level::<f32>(1)?, [7.0; 16]);
        fails(
            attached.clear([0.0; 4]),
            ErrorKind::Invalid,
            &["base level", "again"],
        );
    }
    Ok(())
}
