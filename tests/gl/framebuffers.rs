//! Attachments, views, blits, sRGB, and targets that are incomplete.

use crate::kit::*;

#[test]
fn outputs_go_to_the_attachments_that_they_are_mapped_to() -> Result<()> {
    let gl = gl();
    let (real, whole) = (
        Texture2D::new(&gl, [1, 1], Format::Rg16F)?,
        Renderbuffer::new(&gl, [1, 1], Format::R32Ui)?,
    );
    let untouched = texel(&gl, [7.0; 4]);
    let builder = Framebuffer::builder(&gl)
        .color(&untouched)
        .color_at(5, &whole)
        .color_at(3, &real);
    let target = builder.outputs(&[3, 5]).build()?;
    drop(whole);
    target.clear_output(1, [4e9; 4])?;
    assert_eq!(target.attachment(5)?.read::<u32>()?[0], 4_000_000_000);
    let fragment = "layout(location = 0) out vec2 a; layout(location = 1) out uint b; void main() { a = vec2(1.5, -2); b = 77u; }";
    target.draw(&program(&gl, COVER, fragment), &cover(&gl), &PLAIN)?;
    assert_eq!(real.read::<f32>()?, [1.5, -2.0]);
    assert_eq!(target.attachment(5)?.read::<u32>()?[0], 77);
    assert_eq!(target.read::<f32>()?, [7.0; 4]);
    assert_eq!(
        target.attachment(3)?.texture().unwrap().gl_name(),
        real.gl_name()
    );
    fails(target.attachment(1), ErrorKind::Missing, &["attachment 1"]);
    Ok(())
}

#[test]
fn a_level_a_layer_or_a_face_is_drawn_to_alone() -> Result<()> {
    let gl = gl();
    let fill = |image: Image| {
        Framebuffer::builder(&gl)
            .color(image)
            .build()?
            .clear([1.0; 4])
    };
    let cube = TextureCube::with_data(&gl, 1, Format::R8, &[0_u8; 6])?;
    fill(cube.level(0).layer(4))?;
    assert_eq!(cube.read::<u8>()?, [0, 0, 0, 0, 255, 0]);
    let volume = Texture3D::with_data(&gl, [4; 3], Format::R8, &[0_u8; 64])?;
    volume.generate_mipmaps()?;
    fill(volume.level(1).layer(1))?;
    assert_eq!(
        volume.read_level::<u8>(1)?,
        [0, 0, 0, 0, 255, 255, 255, 255]
    );
    assert_eq!(volume.read::<u8>()?, [0; 64]);
    fails(
        fill(volume.level(1).layer(2)),
        ErrorKind::OutOfBounds,
        &["layer 2"],
    );
    fails(fill(volume.level(3)), ErrorKind::OutOfBounds, &["level 3"]);
    Ok(())
}

#[test]
fn a_geometry_stage_routes_to_the_layers() -> Result<()> {
    let gl = gl();
    let layers = TextureArray::new(&gl, [1, 1, 3], Format::R32I)?;
    let geometry = "layout(triangles, invocations = 3) in; layout(triangle_strip, max_vertices = 3) out; flat out int n;
        void main() {
            for (int i = 0; i < 3; i++) { gl_Layer = 2 - gl_InvocationID; n = gl_InvocationID; gl_Position = gl_in[i].gl_Position; EmitVertex(); }
        }";
    let fragment = "flat in int n; out int o; void main() { o = n + 10; }";
    let stages = [
        (Stage::Vertex, COVER),
        (Stage::Geometry, geometry),
        (Stage::Fragment, fragment),
    ];
    let target = Framebuffer::builder(&gl).color(&layers).build()?;
    target.draw(&attach_all(&gl, &stages)?.link()?, &cover(&gl), &PLAIN)?;
    assert_eq!(layers.read::<i32>()?, [12, 11, 10]);
    Ok(())
}

#[test]
fn a_level_cannot_be_sampled_while_it_is_drawn_to() -> Result<()> {
    let gl = gl();
    let texture = Texture2D::with_mipmaps(&gl, [2, 2], Format::R32F)?;
    texture.write(&[1.0_f32, 2.0, 3.0, 4.0])?;
    let program = painter(
        &gl,
        "uniform sampler2D T;",
        "texelFetch(T, ivec2(1), 0) * 2",
    );
    program.set_texture("T", &texture)?;
    let upper = Framebuffer::builder(&gl).color(texture.level(1)).build()?;
    fails(
        upper.draw(&program, &cover(&gl), &PLAIN),
        ErrorKind::FeedbackLoop,
        &["`T`", "level 1"],
    );
    texture.set_level_range(0..=0)?;
    upper.draw(&program, &cover(&gl), &PLAIN)?;
    assert_eq!(texture.read_level::<f32>(1)?, [8.0]);
    Ok(())
}

#[test]
fn a_region_confines_clears_draws_and_reads() -> Result<()> {
    let gl = gl();
    let target = target(&gl, 5, 3);
    let region = target.region(Rect::new(1, 1, 3, 2))?;
    region.clear([1.0; 4])?;
    assert_eq!(picture(&target), ".###. .###. .....");
    let inner = region.region(Rect::new(1, 0, 2, 1))?;
    inner.draw(&painter(&gl, "", "uv.x, 0, 0, 1"), &cover(&gl), &PLAIN)?;
    assert_eq!(pixels(&inner), [[64, 0, 0, 255], [191, 0, 0, 255]]);
    let wide = PLAIN.viewport(Rect::new(1, 0, 9, 9));
    inner.draw(&painter(&gl, "", "0"), &cover(&gl), &wide)?;
    assert_eq!(picture(&target), ".###. .##.. .....");
    fails(
        region.region(Rect::new(1, 0, 3, 1)),
        ErrorKind::OutOfBounds,
        &["3x2"],
    );
    fails(
        region.read_into(&mut [0_u8; 23], None),
        ErrorKind::OutOfBounds,
        &["24 bytes"],
    );
    Ok(())
}

#[test]
fn blits_scale_and_resolve() -> Result<()> {
    let gl = gl();
    let two = Texture2D::with_data(&gl, [2, 1], Format::R32F, &[0.0_f32, 8.0])?;
    let (small, large) = (
        Framebuffer::builder(&gl).color(&two).build()?,
        Framebuffer::new(&gl, [4, 1], Format::R32F)?,
    );
    small.blit_to(&large)?;
    assert_near(
        &large.texture().unwrap().read()?,
        &[0.0, 2.0, 6.0, 8.0],
        1e-3,
    );
    small.blit_filtered(&large, Filter::Nearest)?;
    assert_eq!(
        large.texture().unwrap().read::<f32>()?,
        [0.0, 0.0, 8.0, 8.0]
    );
    fails(
        small.blit_to(&Framebuffer::new(&gl, [2, 1], Format::R8I)?),
        ErrorKind::TypeMismatch,
        &["R8I"],
    );
    fails(small.blit_to(&small), ErrorKind::FeedbackLoop, &["overlap"]);

    // An edge through the middle of a pixel covers half its samples.
    let smooth = Framebuffer::with_samples(&gl, [3, 1], Format::Rgba8, 4)?;
    let left = "void main() { gl_Position = vec4(vec2[](vec2(0, -9), vec2(0, 9), vec2(-9, 0))[gl_VertexID], 0.5, 1); }";
    let white = program(&gl, left, "out vec4 c; void main() { c = vec4(1); }");
    smooth.draw(&white, &cover(&gl), &PLAIN.depth_test(Compare::Less))?;
    let (same, other) = (
        target(&gl, 3, 1),
        Framebuffer::new(&gl, [1, 1], Format::Rgba16F)?,
    );
    smooth.blit_to(&same)?;
    smooth.blit_to(&other)?;
    let reds = |f: &Framebuffer| {
        f.read::<[f32; 4]>()
            .unwrap()
            .iter()
            .map(|p| p[0])
            .collect::<Vec<_>>()
    };
    assert_near(&reds(&same), &[1.0, 0.5, 0.0], 0.01);
    assert_near(&reds(&smooth), &[1.0, 0.5, 0.0], 0.01);
    assert_near(&reds(&other), &[0.5], 0.01);
    fails(smooth.read_depth(), ErrorKind::Invalid, &["blit_depth_to"]);
    smooth.blit_depth_to(&same)?;
    let depths = same.read_depth()?;
    assert_near(&[depths[0], depths[2]], &[0.75, 1.0], 1e-5);
    Ok(())
}

#[test]
fn one_srgb_rule_serves_clears_and_draws() -> Result<()> {
    let gl = gl();
    let encoded = ((1.055 * 0.2_f64.powf(1.0 / 2.4) - 0.055) * 255.0).round() as u8;
    let (srgb, plain) = (
        Framebuffer::new(&gl, [1, 1], Format::Srgba8)?,
        target(&gl, 1, 1),
    );
    for (target, red) in [
        (srgb.clone(), encoded),
        (srgb.with_srgb(false), 51),
        (plain.with_srgb(true), 51),
    ] {
        target.clear([0.2; 4])?;
        let cleared = pixels(&target)[0];
        target.clear([0.0; 4])?;
        target.draw(&painter(&gl, "", "0.2"), &cover(&gl), &PLAIN)?;
        for pixel in [cleared, pixels(&target)[0]] {
            assert!(
                pixel[0].abs_diff(red) <= 1 && pixel[3] == 51,
                "{pixel:?} for {red}"
            );
        }
    }
    srgb.clear([0.2; 4])?;
    srgb.blit_to(&plain)?;
    assert_eq!(pixels(&plain), pixels(&srgb));
    Ok(())
}

#[test]
fn incomplete_targets_are_explained() -> Result<()> {
    let gl = gl();
    let start = || Framebuffer::builder(&gl);
    let (color, depth) = (
        Texture2D::new(&gl, [2, 2], Format::Rgba8)?,
        Texture2D::new(&gl, [2, 2], Format::Depth24)?,
    );
    let (smooth, cube) = (
        Renderbuffer::with_samples(&gl, [2, 2], Format::Depth24, 4)?,
        TextureCube::new(&gl, 2, Format::R8)?,
    );
    for (builder, words) in [
        (start(), "needs an attachment"),
        (start().color(&depth), "needs a colour format"),
        (start().depth(&color), "needs a depth format"),
        (start().color(&color).depth(&smooth), "samples"),
        (start().color(&cube).depth(&depth), "layers"),
        (start().color(&color).outputs(&[1]), "nothing is attached"),
        (start().color(&color).outputs(&[0, 0]), "two outputs"),
    ] {
        fails(builder.build(), ErrorKind::Incomplete, &[words]);
    }
    fails(
        start().color_at(usize::MAX, &color).color(&color).build(),
        ErrorKind::Limit,
        &["attachments"],
    );

    let shadow = Framebuffer::new(&gl, [1, 1], Format::Depth32F)?;
    shadow.draw(
        &program(&gl, COVER, "void main() {}"),
        &cover(&gl),
        &PLAIN.depth_test(Compare::Less),
    )?;
    assert_eq!(shadow.texture().unwrap().read::<f32>()?, [0.5]);
    fails(shadow.read::<u8>(), ErrorKind::Missing, &["no colour"]);
    fails(shadow.clear_stencil(1), ErrorKind::Missing, &["no stencil"]);
    Ok(())
}

#[test]
fn a_clipped_view_hides_pixels_without_moving_the_picture() -> Result<()> {
    let gl = gl();
    let whole = target(&gl, 5, 2);
    let wide = whole.clipped(Rect::new(2, 0, u32::MAX, 9));
    let view = wide.region(Rect::new(1, 0, 4, 2))?.clipped([4, 1].into());
    assert_eq!(view.size(), [4, 2]);

    let ramp = painter(&gl, "", "uv.x * 8.0 / 255.0, 0, 0, 1");
    view.draw(&ramp, &cover(&gl), &PLAIN)?;
    assert_eq!(picture(&whole), "..... ..##.");
    assert_eq!(pixels(&whole)[2..4], [[3, 0, 0, 255], [5, 0, 0, 255]]);

    view.clear([1.0, 0.0, 0.0, 1.0])?;
    assert_eq!(pixels(&whole)[1..5], [CLEAR, RED, RED, CLEAR]);
    let green = target(&gl, 1, 1);
    green.clear([0.0, 1.0, 0.0, 1.0])?;
    green.blit_to(&view)?;
    view.clipped(Rect::new(0, 1, 1, 1)).clear([1.0; 4])?;
    assert_eq!(pixels(&whole)[1..5], [CLEAR, GREEN, GREEN, CLEAR]);
    assert_eq!(picture(&whole), "..... ..##.");

    whole.draw(&ramp, &cover(&gl), &PLAIN)?;
    assert_eq!(picture(&whole), "##### #####");
    Ok(())
}

#[test]
fn the_hosts_scissor_box_counts_only_while_its_test_is_on() -> Result<()> {
    use glow::HasContext;
    let gl = gl();
    // SAFETY: only the scissor state is set.
    unsafe { gl.with_glow(|raw| raw.scissor(-1, 2, 4, 5)) }?;
    let Rect {
        x,
        y,
        width,
        height,
        ..
    } = gl.scope(|host| host.scissor())?;
    assert!([x, y] == [0, 0] && width.min(height) >= 16384);
    // SAFETY: as above.
    unsafe { gl.with_glow(|raw| raw.enable(glow::SCISSOR_TEST)) }?;
    let scissor = gl.scope(|host| {
        target(&gl, 1, 1).clipped([1, 1].into()).clear([1.0; 4])?;
        host.scissor()
    })?;
    assert_eq!(scissor, Rect::new(0, 2, 3, 5));
    Ok(())
}
