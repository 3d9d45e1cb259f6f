//! Parameters that take any texture, and uniforms that are fed until they are set.

use glowline::*;

use crate::support::{fails, gl};

fn effect(gl: &Context, uniforms: &str, color: &str) -> Effect {
    Effect::new(
        gl,
        format!(
            "#version 410\n{uniforms}\nin vec2 UV; out vec4 c; void main() {{ c = vec4({color}); }}"
        ),
    )
    .unwrap()
}

fn drawn(gl: &Context, effect: &mut Effect) -> [f32; 4] {
    let target = Framebuffer::new(gl, [1, 1], Format::Rgba32F).unwrap();
    effect.render(None, &target, 2.0).unwrap();
    target.read::<[f32; 4]>().unwrap()[0]
}

#[test]
fn every_kind_of_sampler_takes_its_texture() -> Result<()> {
    let gl = gl();
    let mut all = effect(
        &gl,
        "uniform sampler3D Volume; uniform samplerCube Sky; uniform sampler2DArray Stack; uniform usampler2D Ids;
         uniform sampler2DShadow Shadow; uniform sampler2DMS Samples; uniform sampler2DRect Plain; uniform vec3 StackResolution;",
        "texture(Volume, vec3(0.75)).r + texture(Sky, vec3(0, 0, -1)).r, texture(Stack, vec3(0, 0, 1)).r * StackResolution.z,
         float(texture(Ids, UV).r) + texture(Shadow, vec3(UV, 0.75)), texelFetch(Samples, ivec2(0), 1).g + texture(Plain, vec2(1.5, 0)).r",
    );
    let floats = Format::R32F;
    let target = Framebuffer::new(&gl, [1, 1], Format::Rgba8)?;
    fails(
        all.render(None, &target, 0.0),
        ErrorKind::Missing,
        &["never set"],
    );
    all.set(
        "Volume",
        &Texture3D::with_data(&gl, [1, 1, 2], floats, &[1.0_f32, 2.0])?,
    )?;
    all.set(
        "Sky",
        &TextureCube::with_data(&gl, 1, floats, &[0.0_f32, 0.0, 0.0, 0.0, 0.0, 30.0])?,
    )?;
    all.set(
        "Stack",
        &TextureArray::with_data(&gl, [1, 1, 2], floats, &[4.0_f32, 5.0])?,
    )?;
    all.set(
        "Ids",
        &Texture2D::with_data(&gl, [1, 1], Format::R32Ui, &[70_000_u32])?,
    )?;
    let depth = Texture2D::with_data(&gl, [1, 1], Format::Depth32F, &[0.5_f32])?;
    all.set(
        "Shadow",
        depth.sampled(Sampling::NEAREST.compare(Compare::Greater)),
    )?;
    let samples = TextureMultisample::with_samples(&gl, [1, 1], Format::Rgba16F, 4)?;
    Framebuffer::builder(&gl)
        .color(&samples)
        .build()?
        .clear([0.0, 8.0, 0.0, 1.0])?;
    all.set("Samples", &samples)?;
    all.set(
        "Plain",
        &Texture::<kind::Rectangle>::with_data(&gl, [2, 1], floats, &[0.0_f32, 0.5])?,
    )?;
    assert_eq!(drawn(&gl, &mut all), [32.0, 10.0, 70_001.0, 8.5]);

    fails(
        all.set("Ids", &depth),
        ErrorKind::TypeMismatch,
        &["`Ids` is a usampler2D", "needs a sampler2D"],
    );
    fails(
        all.set("Sky", &samples),
        ErrorKind::TypeMismatch,
        &["sampler2DMS"],
    );
    fails(
        all.set("Stack", &Picture::test_card([2, 2])),
        ErrorKind::TypeMismatch,
        &["texture"],
    );
    Ok(())
}

#[test]
fn a_texture_is_read_with_the_sampling_that_it_was_given() -> Result<()> {
    let gl = gl();
    let reads =
        "textureLod(Noise, vec2(1.25, 0.5), 0).r, textureLod(Noise, vec2(0.25, 0.5), 1).r, 0, 1";
    let mut effect = effect(&gl, "uniform sampler2D Noise;", reads);
    // An sRGB texture is read through a copy.
    for format in [Format::Rgba8, Format::Srgba8] {
        let noise = Texture2D::with_data(&gl, [2, 1], format, &[[0_u8, 0, 0, 255], [255; 4]])?;
        effect.set("Noise", &noise)?;
        assert_eq!(drawn(&gl, &mut effect)[..2], [1.0, 0.0]);
        noise.generate_mipmaps()?;
        noise.set_sampling(Sampling::MIPMAPPED.wrap(Wrap::Repeat));
        let [wrapped, mean, ..] = drawn(&gl, &mut effect);
        assert!(
            wrapped == 0.0 && (mean - 0.5).abs() < 0.01,
            "{format:?}: {wrapped}, {mean}"
        );
    }
    Ok(())
}

#[test]
fn a_fed_name_that_has_two_types_changes_no_link() -> Result<()> {
    let gl = gl();
    let first = effect(&gl, "uniform mat4 View;", "View[0].x, 0, 0, 0");
    let uniforms = "uniform sampler2D T; uniform mat3 View;";
    let mut chain = first.then(effect(&gl, uniforms, "texture(T, UV).rgb, View[0].x"));
    let before = drawn(&gl, &mut chain);
    let both = chain.set("View", [7.0; 16]);
    fails(both, ErrorKind::TypeMismatch, &["different types"]);
    assert_eq!(drawn(&gl, &mut chain), before);
    chain.set("shader.View", [7.0; 16])?;
    assert_eq!(drawn(&gl, &mut chain)[0], 7.0);
    Ok(())
}

#[test]
fn all_that_is_fed_can_be_set_in_every_link_and_outlives_a_reload() -> Result<()> {
    let gl = gl();
    let uniforms =
        "uniform mat4 View, Projection; uniform vec3 CameraPosition; uniform float u_time;";
    let first = effect(&gl, uniforms, "View[3].x, CameraPosition.y, u_time, 0");
    let second = effect(
        &gl,
        "uniform sampler2D T; uniform mat4 View;",
        "texture(T, UV).rgb, View[0].y",
    );
    let mut chain = first.then(second);
    assert_eq!(drawn(&gl, &mut chain), [0.0, 0.0, 2.0, 0.0]);
    chain.set("view", std::array::from_fn::<f32, 16, _>(|i| i as f32))?;
    chain.set("Projection", [0.0; 16])?;
    chain.set("shader.CameraPosition", [0.0, 7.0, 0.0])?;
    chain.set_text("u_time", "3 * TIME")?;
    fails(
        chain.set("View", 1.0),
        ErrorKind::TypeMismatch,
        &["mat4", "16 numbers"],
    );
    fails(
        chain.set("shader2.u_time", 1.0),
        ErrorKind::UnknownName,
        &["u_time"],
    );
    assert_eq!(drawn(&gl, &mut chain), [12.0, 7.0, 6.0, 1.0]);
    chain.reload()?;
    assert_eq!(drawn(&gl, &mut chain), [12.0, 7.0, 6.0, 1.0]);

    let mut toy = Effect::new(
        &gl,
        "void mainImage(out vec4 c, vec2 p) { c = vec4(iTime, iMouse.z, iFrame, 1); }",
    )?;
    toy.set("iTime", 9.0)?;
    toy.set("iMouse", [1.0, 2.0, 3.0, 4.0])?;
    toy.set("iFrame", 5)?;
    assert_eq!(drawn(&gl, &mut toy), [9.0, 3.0, 5.0, 1.0]);
    Ok(())
}

#[test]
fn a_size_that_is_set_undoes_the_proof_that_rested_on_it() -> Result<()> {
    let gl = gl();
    let reader = effect(
        &gl,
        "uniform sampler2D T; uniform vec2 TargetSize;",
        "texture(T, gl_FragCoord.xy / TargetSize)",
    );
    let mut chain = effect(&gl, "", "gl_FragCoord.x").then(reader);
    let target = Framebuffer::new(&gl, [2, 1], Format::Rgba32F)?;
    for (width, right) in [(None, 1.5), (Some(6.0), 0.5)] {
        width.map_or(Ok(()), |width| chain.set("TargetSize", [width, 1.0]))?;
        chain.render(None, &target, 0.0)?;
        assert_eq!(target.read::<[f32; 4]>()?[1][0], right);
    }
    Ok(())
}
