//! Copies that GL leaves undefined or refuses, and work that must not depend on what came before.

use crate::kit::*;

fn over(gl: &Context, image: impl Into<Image>) -> Framebuffer {
    Framebuffer::builder(gl).color(image).build().unwrap()
}

#[test]
fn a_blit_within_one_image_must_not_overlap() -> Result<()> {
    let gl = gl();
    let layers = TextureArray::with_data(&gl, [4, 1, 2], Format::R8, &[1_u8, 2, 3, 4, 5, 6, 7, 8])?;
    let [whole, first, second] = [None, Some(0), Some(1)].map(|layer| match layer {
        Some(layer) => over(&gl, layers.level(0).layer(layer)),
        None => over(&gl, &layers),
    });
    let part = |target: &Framebuffer, x: u32| target.region(Rect::new(x, 0, 2, 1)).unwrap();
    fails(
        part(&whole, 0).blit_to(&part(&first, 1)),
        ErrorKind::FeedbackLoop,
        &["overlap"],
    );
    part(&whole, 0).blit_to(&part(&first, 2))?;
    part(&first, 0).blit_to(&part(&second, 1))?;
    assert_eq!(layers.read::<u8>()?, [1, 2, 1, 2, 5, 1, 2, 8]);

    let depth = Renderbuffer::new(&gl, [4, 1], Format::Depth24)?;
    let [a, b] = [(); 2].map(|()| Framebuffer::builder(&gl).depth(&depth).build().unwrap());
    fails(a.blit_depth_to(&b), ErrorKind::FeedbackLoop, &["overlap"]);
    Ok(())
}

#[test]
fn an_enlarged_region_takes_nothing_from_around_it() -> Result<()> {
    let gl = gl();
    let texture = Texture2D::with_data(&gl, [4, 1], Format::R32F, &[99.0_f32, 0.0, 8.0, 99.0])?;
    let large = Framebuffer::new(&gl, [4, 1], Format::R32F)?;
    over(&gl, &texture)
        .region(Rect::new(1, 0, 2, 1))?
        .blit_to(&large)?;
    assert_near(
        &large.texture().unwrap().read()?,
        &[0.0, 2.0, 6.0, 8.0],
        1e-3,
    );
    Ok(())
}

#[test]
fn samples_are_resolved_into_one_attachment_of_several() -> Result<()> {
    let gl = gl();
    let samples = |format| Renderbuffer::with_samples(&gl, [1, 1], format, 4);
    let smooth = Framebuffer::builder(&gl)
        .color(&samples(Format::Rgba8)?)
        .color(&samples(Format::Rgba16F)?)
        .build()?;
    smooth.clear_output(0, [0.2; 4])?;
    smooth.clear_output(1, [3.0; 4])?;
    let [a, b] = [(); 2].map(|()| texel(&gl, [7.0; 4]));
    let flat = Framebuffer::builder(&gl).color(&a).color(&b).build()?;
    smooth.attachment(1)?.blit_to_attachment(&flat, 1)?;
    assert_eq!([a.read::<f32>()?, b.read()?], [[7.0; 4], [3.0; 4]]);
    flat.blit_to_attachment(&flat, 1)?;
    assert_eq!(b.read::<f32>()?, [7.0; 4]);
    fails(
        smooth.blit_to_attachment(&flat, 2),
        ErrorKind::Missing,
        &["attachment 2"],
    );
    // All its outputs are drawn to again.
    flat.clear([1.0; 4])?;
    assert_eq!([a.read::<f32>()?, b.read()?], [[1.0; 4]; 2]);

    let encoded = Framebuffer::with_samples(&gl, [1, 1], Format::Srgba8, 4)?;
    smooth.blit_to(&encoded)?;
    assert_eq!(pixels(&encoded), [[51; 4]]);

    // The way back converts and scales.
    let wide = Framebuffer::new(&gl, [3, 2], Format::Rgba32F)?;
    wide.clear([0.4; 4])?;
    wide.blit_to(&smooth)?;
    for number in 0..2 {
        assert_near(&smooth.attachment(number)?.read()?, &[0.4; 4], 1e-3);
    }
    Ok(())
}

#[test]
fn an_empty_target_takes_everything_and_does_nothing() -> Result<()> {
    let gl = gl();
    let (full, program) = (target(&gl, 1, 1), painter(&gl, "", "1"));
    for size in [[0, 0], [5, 0]] {
        for empty in [
            Framebuffer::with_depth(&gl, size, Format::Rgba8)?,
            Framebuffer::with_samples(&gl, size, Format::Rgba16F, 4)?,
        ] {
            assert_eq!(empty.size(), size);
            empty.clear([1.0; 4])?;
            empty.draw(&program, &cover(&gl), &PLAIN.depth_test(Compare::Less))?;
            empty.blit_to(&full).and(full.blit_to(&empty))?;
            empty.blit_depth_to(&full)?;
            assert!(pixels(&empty).is_empty());
            let mut frames = FrameDownloader::new(&gl);
            frames.start(&empty)?;
            assert_eq!(frames.finish(&mut [], 20)?, size);
        }
    }
    assert_eq!(pixels(&full), [CLEAR]);
    assert_eq!(Framebuffer::new(&gl, [0, 3], Format::R8)?.size(), [0, 3]);
    Ok(())
}

#[test]
fn an_integer_is_cleared_to_the_nearest_that_it_holds() -> Result<()> {
    let target = Framebuffer::new(&gl(), [1, 1], Format::Rgba8I)?;
    target.clear([300.0, -300.0, 5.0, f32::NAN])?;
    assert_eq!(target.read::<i32>()?, [127, -128, 5, 0]);
    target.context().check()
}

#[test]
fn no_blit_clear_or_transfer_depends_on_the_call_before_it() -> Result<()> {
    let gl = gl();
    let outcome = |before: &dyn Fn() -> Result<()>| -> Result<Vec<f32>> {
        let source = Framebuffer::with_samples(&gl, [3, 2], Format::Srgba8, 4)?;
        let (copy, half) = (target(&gl, 3, 2), target(&gl, 2, 1));
        let texture = Texture2D::new(&gl, [3, 2], Format::Srgb8)?;
        let buffer = Buffer::<f32>::zeroed(&gl, 24)?;
        let steps: [&dyn Fn() -> Result<()>; 9] = [
            &|| source.clear([0.2, 0.4, 0.6, 0.8]),
            // In the other order, zink 22.3 forgets the region.
            &|| source.clear_stencil(0xA5),
            &|| source.region(Rect::new(1, 0, 1, 2))?.clear_depth(0.25),
            &|| source.blit_to(&copy),
            &|| source.blit_depth_to(&copy),
            &|| copy.blit_to(&half),
            &|| texture.write(&(0..18).map(|n| n * 14).collect::<Vec<u8>>()),
            &|| texture.generate_mipmaps(),
            &|| source.read_to_buffer(&buffer, None),
        ];
        steps
            .iter()
            .try_for_each(|step| before().and_then(|()| step()))?;
        let reads: [&dyn Fn() -> Result<Vec<f32>>; 6] = [
            &|| half.read(),
            &|| copy.read_depth(),
            &|| Ok(copy.read_stencil()?.into_iter().map(f32::from).collect()),
            &|| texture.read(),
            &|| texture.read_level(1),
            &|| buffer.read(),
        ];
        let all = reads.iter().map(|read| before().and_then(|()| read()));
        Ok(all.collect::<Result<Vec<_>>>()?.concat())
    };
    let wanted = outcome(&|| Ok(()))?;
    assert_near(
        &wanted[8..17],
        &[1.0, 0.25, 1.0, 1.0, 0.25, 1.0, 165.0, 165.0, 165.0],
        1e-6,
    );

    let other = Framebuffer::with_depth(&gl, [2, 2], Format::Srgba8)?;
    let (program, mesh) = (painter(&gl, "", "1"), cover(&gl));
    for state in [
        PLAIN.discard(),
        PLAIN.color_mask([false; 4]).scissor(Rect::new(1, 1, 1, 1)),
        PLAIN
            .depth_test(Compare::Never)
            .depth_write(false)
            .stencil(Stencil::new(Compare::Never, 1).masks(0, 0)),
        PLAIN
            .blend(Blend::ADD)
            .cull(Face::Front)
            .polygon_mode(PolygonMode::Line)
            .clip_distances(2),
    ] {
        assert_eq!(
            outcome(&|| other.draw(&program, &mesh, &state))?,
            wanted,
            "{state:?}"
        );
    }
    let buffer = Buffer::<u8>::zeroed(&gl, 64)?;
    let transfers = || {
        other.read_to_buffer(&buffer, Some(32))?;
        (other.texture().unwrap()).write_from(Region::default().row_stride(12), &buffer)
    };
    assert_eq!(outcome(&transfers)?, wanted);
    Ok(())
}
