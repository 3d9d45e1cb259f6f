//! Every kind of sampler, filters and wrap modes, and texture units.

use crate::kit::*;

fn read(gl: &Context, sampler: &str, expression: &str, texture: impl Into<Sampled>) -> f32 {
    let program = painter(gl, &format!("uniform {sampler} T;"), expression);
    assert!(
        program
            .uniforms()
            .iter()
            .any(|u| u.glsl_type().to_string() == sampler)
    );
    program.set_texture("T", texture).unwrap();
    value(gl, &program)[0]
}

/// Reads texels that count up from 1 through each kind of sampler.
fn every_kind<T: Data + From<u8>>(gl: &Context, prefix: &str, format: Format) -> Result<()> {
    let data = |count: u8| (1..=count).map(T::from).collect::<Vec<T>>();
    let check = |kind: &str, expression: &str, texture: Sampled, wanted: f32| {
        assert_eq!(
            read(gl, &format!("{prefix}sampler{kind}"), expression, texture),
            wanted,
            "{prefix}{kind}"
        );
    };
    macro_rules! texture {
        ($kind:ident, $size:expr, $count:expr) => {
            Sampled::from(&Texture::<kind::$kind>::with_data(
                gl,
                $size,
                format,
                &data($count),
            )?)
        };
    }
    check("1D", "texture(T, 0.75)", texture!(D1, 2, 2), 2.0);
    check(
        "2D",
        "texture(T, vec2(0.25, 0.75))",
        texture!(D2, [2, 2], 4),
        3.0,
    );
    check(
        "3D",
        "texture(T, vec3(0.25, 0.75, 0.75))",
        texture!(D3, [2, 2, 2], 8),
        7.0,
    );
    check(
        "2DRect",
        "texture(T, vec2(1.5, 1.5))",
        texture!(Rectangle, [2, 2], 4),
        4.0,
    );
    check(
        "Cube",
        "texture(T, vec3(0.25, -1, 0.25))",
        texture!(Cube, 4, 96),
        48.0 + 7.0,
    );
    check(
        "1DArray",
        "texture(T, vec2(0.25, 2))",
        texture!(D1Array, [2, 3], 6),
        5.0,
    );
    check(
        "2DArray",
        "texture(T, vec3(0.75, 0.5, 1))",
        texture!(D2Array, [2, 1, 2], 4),
        4.0,
    );
    check(
        "CubeArray",
        "texture(T, vec4(0, 0, 1, 1))",
        texture!(CubeArray, [1, 1, 12], 12),
        11.0,
    );
    let texels = Texture::from_buffer(&Buffer::new(gl, &data(3))?, format)?;
    check(
        "Buffer",
        "texelFetch(T, textureSize(T) - 1)",
        (&texels).into(),
        3.0,
    );

    let flat = TextureMultisample::with_samples(gl, [1, 1], format, 4)?;
    let layers = Texture::<kind::MultisampleArray>::with_samples(gl, [1, 1, 2], format, 4)?;
    Framebuffer::builder(gl)
        .color(&flat)
        .color(layers.level(0).layer(1))
        .build()?
        .clear([9.0; 4])?;
    check("2DMS", "texelFetch(T, ivec2(0), 3)", (&flat).into(), 9.0);
    check(
        "2DMSArray",
        "texelFetch(T, ivec3(0, 0, 1), 2)",
        (&layers).into(),
        9.0,
    );
    Ok(())
}

#[test]
fn int_samplers_of_every_kind_read_their_texels() -> Result<()> {
    every_kind::<i32>(&gl(), "i", Format::R32I)
}

#[test]
fn uint_samplers_of_every_kind_read_their_texels() -> Result<()> {
    every_kind::<u32>(&gl(), "u", Format::R32Ui)
}

#[test]
fn float_samplers_of_every_kind_read_their_texels() -> Result<()> {
    every_kind::<f32>(&gl(), "", Format::R32F)
}

#[test]
fn filters_and_wrap_modes_follow_their_formulas() -> Result<()> {
    let gl = gl();
    let texture = Texture1D::with_data(&gl, 4, Format::R32F, &[0.0_f32, 8.0, 16.0, 24.0])?;
    let program = painter(
        &gl,
        "uniform sampler1D T;",
        "texture(T, 0.3125).r, texture(T, 1.125).r, texture(T, -0.375).r, 0",
    );
    for (sampling, wanted) in [
        (Sampling::LINEAR, [6.0, 24.0, 0.0]),
        (Sampling::MIPMAPPED, [6.0, 24.0, 0.0]),
        (Sampling::NEAREST.wrap(Wrap::Repeat), [8.0, 0.0, 16.0]),
        (Sampling::NEAREST.wrap(Wrap::Mirror), [8.0, 24.0, 8.0]),
        (Sampling::NEAREST.border([0.5; 4]), [8.0, 0.5, 0.5]),
    ] {
        program.set_texture("T", texture.sampled(sampling))?;
        assert_near(&value(&gl, &program)[..3], &wanted, 1e-3);
    }
    program.set_texture("T", &texture)?;
    texture.set_sampling(Sampling::NEAREST);
    assert_eq!(value(&gl, &program)[0], 8.0);

    let encoded = Texture2D::with_data(&gl, [1, 1], Format::Srgb8, &[188_u8; 3])?;
    let linear = ((188.0_f32 / 255.0 + 0.055) / 1.055).powf(2.4);
    assert_near(
        &[read(&gl, "sampler2D", "texture(T, uv)", &encoded)],
        &[linear],
        2e-3,
    );
    Ok(())
}

#[test]
fn shadow_samplers_compare_and_others_read_the_depth() -> Result<()> {
    let gl = gl();
    let depth = Texture2D::with_data(&gl, [1, 1], Format::Depth32F, &[0.5_f32])?;
    let both = "texture(T, vec3(uv, 0.4)) * 10 + texture(T, vec3(uv, 0.6))";
    assert_eq!(read(&gl, "sampler2DShadow", both, &depth), 10.0);
    let greater = depth.sampled(Sampling::NEAREST.compare(Compare::Greater));
    assert_eq!(read(&gl, "sampler2DShadow", both, greater.clone()), 1.0);
    assert_eq!(read(&gl, "sampler2D", "texture(T, uv)", greater), 0.5);
    let cube = TextureCube::with_data(&gl, 1, Format::Depth32F, &[0.5_f32; 6])?;
    assert_eq!(
        read(
            &gl,
            "samplerCubeShadow",
            "texture(T, vec4(1, 0, 0, 0.4))",
            &cube
        ),
        1.0
    );
    Ok(())
}

#[test]
fn a_sampler_needs_a_texture_of_its_kind() -> Result<()> {
    let gl = gl();
    let declared = "uniform sampler2D Pictures[2]; uniform sampler2DShadow Shadow;";
    let expression =
        "texture(Pictures[0], uv).r, texture(Pictures[1], uv).r, texture(Shadow, vec3(0)), 0";
    let program = painter(&gl, declared, expression);
    let (cube, whole) = (
        TextureCube::new(&gl, 1, Format::R8)?,
        Texture2D::new(&gl, [1, 1], Format::R8Ui)?,
    );
    fails(
        program.set_texture("Pictures", &cube),
        ErrorKind::TypeMismatch,
        &["sampler2D", "samplerCube"],
    );
    fails(
        program.set_texture("Pictures", &whole),
        ErrorKind::TypeMismatch,
        &["usampler2D"],
    );
    fails(
        program.set_texture("Shadow", &texel(&gl, [0.0; 4])),
        ErrorKind::TypeMismatch,
        &["sampler2DShadow"],
    );
    program.set_texture(
        "Shadow",
        &Texture2D::with_data(&gl, [1, 1], Format::Depth32F, &[1.0_f32])?,
    )?;
    program.set_texture("Pictures[0]", &texel(&gl, [2.0; 4]))?;
    fails(
        try_value(&gl, &program),
        ErrorKind::Missing,
        &["Pictures[1]"],
    );
    program.sampler("Pictures[1]")?.set(&texel(&gl, [3.0; 4]))?;
    assert_eq!(value(&gl, &program), [2.0, 3.0, 1.0, 0.0]);
    program.unset_textures();
    fails(program.validate(), ErrorKind::Missing, &[]);
    Ok(())
}

#[test]
fn a_layout_binding_is_the_unit_and_other_samplers_get_free_ones() -> Result<()> {
    let gl = gl();
    let declared = "#version 420\nuniform sampler2D A; layout(binding = 0) uniform sampler2D B;
        layout(binding = 5) uniform sampler2D C; uniform sampler2D D;";
    let expression = "texture(A, uv).r, texture(B, uv).r, texture(C, uv).r, texture(D, uv).r";
    let Some(program) = since(&gl, (4, 2), try_painter(&gl, declared, expression)) else {
        return Ok(());
    };
    for (name, number) in [("A", 1.0), ("B", 2.0), ("C", 3.0), ("D", 4.0)] {
        program.set_texture(name, &texel(&gl, [number; 4]))?;
    }
    assert_eq!(value(&gl, &program), [1.0, 2.0, 3.0, 4.0]);
    assert_eq!(
        (program.numbers("B")?, program.numbers("C")?),
        (vec![0.0], vec![5.0])
    );
    Ok(())
}
