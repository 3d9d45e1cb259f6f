//! Uniforms of every type, and the mistakes that can be made with them.

use std::array::from_fn;

use crate::kit::*;

/// Sets a uniform whose numbers, column by column, should be 1, 2, 3…, and has the shader check each.
fn arrives<T: UniformValue>(gl: &Context, name: &str, uniform: T) {
    let probe = painter(
        gl,
        &format!("uniform {name} u;"),
        "length(vec2(float(u), 1))",
    );
    let glsl_type = probe
        .uniforms()
        .iter()
        .find(|u| u.name() == "u")
        .unwrap()
        .glsl_type();
    assert_eq!(glsl_type.to_string(), name);
    let count = glsl_type.columns() * glsl_type.rows();
    let numbers: Vec<String> = (1..=count).map(|n| n.to_string()).collect();
    let test = format!("u == {name}({}) ? 1 : 0", numbers.join(", "));
    let program = painter(gl, &format!("uniform {name} u;"), &test);
    assert_eq!(value(gl, &program), [0.0; 4], "{name}");
    program.uniform::<T>("u").unwrap().set(uniform);
    assert_eq!(value(gl, &program), [1.0; 4], "{name}");
    assert_eq!(
        program.numbers("u").unwrap(),
        (1..=count).map(|n| n as f64).collect::<Vec<_>>()
    );
}

fn vector<T: From<u8>, const N: usize>() -> [T; N] {
    from_fn(|i| T::from(i as u8 + 1))
}

fn matrix<T: From<u8>, const C: usize, const R: usize>() -> [[T; R]; C] {
    from_fn(|c| from_fn(|r| T::from((c * R + r) as u8 + 1)))
}

#[test]
fn scalars_and_vectors_arrive() {
    let gl = gl();
    macro_rules! family {
        ($($rust:ty, $scalar:literal, $prefix:literal;)*) => {$(
            arrives(&gl, $scalar, <$rust>::from(1_u8));
            arrives(&gl, concat!($prefix, "vec2"), vector::<$rust, 2>());
            arrives(&gl, concat!($prefix, "vec3"), vector::<$rust, 3>());
            arrives(&gl, concat!($prefix, "vec4"), vector::<$rust, 4>());
        )*};
    }
    family!(f32, "float", ""; f64, "double", "d"; i32, "int", "i"; u32, "uint", "u";);
}

#[test]
fn matrices_of_every_shape_arrive() {
    let gl = gl();
    macro_rules! shapes {
        ($($name:literal $c:literal $r:literal,)*) => {$(
            arrives(&gl, $name, matrix::<f32, $c, $r>());
            arrives(&gl, concat!("d", $name), matrix::<f64, $c, $r>());
        )*};
    }
    shapes!("mat2" 2 2, "mat2x3" 2 3, "mat2x4" 2 4, "mat3x2" 3 2, "mat3" 3 3, "mat3x4" 3 4, "mat4x2" 4 2, "mat4x3" 4 3, "mat4" 4 4,);
}

#[test]
fn glam_types_arrive() {
    let gl = gl();
    arrives(&gl, "vec3", glam::vec3(1.0, 2.0, 3.0));
    arrives(&gl, "mat3", glam::Mat3::from_cols_array_2d(&matrix()));
    arrives(&gl, "mat4", glam::Mat4::from_cols_array_2d(&matrix()));
    arrives(&gl, "dmat2", glam::DMat2::from_cols_array_2d(&matrix()));
}

#[test]
fn booleans_arrive_and_doubles_keep_their_precision() -> Result<()> {
    let gl = gl();
    let declared = "uniform bool a; uniform bvec2 b; uniform double d;";
    let program = painter(&gl, declared, "a, b, float((d - 1.0lf) * 1e12lf)");
    program.set("a", true)?;
    program.set("b", [false, true])?;
    program.set("d", 1.0 + 3e-12)?;
    assert_near(&value(&gl, &program), &[1.0, 0.0, 1.0, 3.0], 1e-3);
    Ok(())
}

#[test]
fn arrays_and_struct_members_keep_their_initialisers_until_set() -> Result<()> {
    let gl = gl();
    let declared = "uniform float w[3] = float[](1, 2, 3); struct L { vec2 at; float power[2]; }; uniform L lights[2];";
    let program = painter(
        &gl,
        declared,
        "w[0] + w[1] * 10 + w[2] * 100, lights[1].at, lights[0].power[1]",
    );
    assert_eq!(program.numbers("w")?, [1.0, 2.0, 3.0]);
    program.set("w[1]", 5.0)?;
    program.set("lights[1].at", [7.0, 8.0])?;
    program
        .uniform::<f32>("lights[0].power")?
        .set_slice(&[4.0, 9.0])?;
    assert_eq!(value(&gl, &program), [351.0, 7.0, 8.0, 9.0]);
    program.set_numbers("w[1]", &[6.0, 7.0])?;
    assert_eq!(value(&gl, &program)[0], 761.0);

    fails(
        program.uniform::<f32>("w")?.set_slice(&[0.0; 4]),
        ErrorKind::OutOfBounds,
        &["3", "4"],
    );
    fails(program.set("w[3]", 0.0), ErrorKind::OutOfBounds, &["w[3]"]);
    fails(
        program.set("lights[1].powr", 0.0),
        ErrorKind::UnknownName,
        &["lights[1].power"],
    );
    fails(
        program.set("lights[1]", 0.0),
        ErrorKind::TypeMismatch,
        &["lights[1]."],
    );
    fails(
        program.set_numbers("lights[1].at", &[1.0]),
        ErrorKind::TypeMismatch,
        &["vec2"],
    );
    Ok(())
}

#[test]
fn mistakes_are_told_from_uniforms_that_were_optimised_out() -> Result<()> {
    let gl = gl();
    let declared =
        "uniform vec4 Tint; uniform float Spare; uniform float Tail[8]; uniform sampler2D Idle;";
    let program = painter(&gl, declared, "Tint + Tail[1]");
    fails(
        program.uniform::<[f32; 3]>("Tint"),
        ErrorKind::TypeMismatch,
        &["vec4", "vec3", "[f32; 3]"],
    );
    fails(
        program.set("Tint", [1, 2, 3, 4]),
        ErrorKind::TypeMismatch,
        &["vec4", "ivec4"],
    );
    fails(
        program.set("tint", 1.0),
        ErrorKind::UnknownName,
        &["did you mean `Tint`"],
    );
    fails(
        program.set("Sparr", 1.0),
        ErrorKind::UnknownName,
        &["did you mean `Spare`"],
    );
    fails(
        program.set("Spare", 1),
        ErrorKind::TypeMismatch,
        &["float", "int"],
    );
    fails(
        program.set("Idle", 0),
        ErrorKind::TypeMismatch,
        &["set_texture"],
    );
    fails(
        program.set_texture("Tint", &texel(&gl, [0.0; 4])),
        ErrorKind::TypeMismatch,
        &["vec4"],
    );
    for name in [
        "",
        "\0",
        "Tint\0",
        "[",
        "Tint[",
        "Tint[0]",
        "Tail[99999999999999999999]x",
        "é",
    ] {
        assert!(program.set(name, [0.0; 4]).is_err(), "{name:?}");
    }

    let spare = program.uniform::<f32>("Spare")?;
    assert!(!spare.is_active());
    spare.set(1.0);
    program.set_texture("Idle", &texel(&gl, [0.0; 4]))?;
    program
        .uniform::<f32>("Tail")?
        .set_slice(&[0.0, 2.0, 0.0, 0.0, 0.0, 0.0, 0.0, 9.0])?;
    program.set("Tail[7]", 1.0)?;
    assert_eq!(value(&gl, &program), [2.0; 4]);
    Ok(())
}

#[test]
fn reflection_lists_attributes_uniforms_blocks_and_outputs() {
    let gl = gl();
    let program = program(
        &gl,
        "layout(location = 5) in vec3 p; layout(location = 1) in mat2 m;
         layout(std140) uniform Camera { float near; mat4 view; } camera;
         void main() { gl_Position = camera.view * vec4(m * p.xy, camera.near, gl_VertexID); }",
        "uniform ivec2 steps[3]; layout(location = 2) out uvec2 id; layout(location = 0) out vec4 colors[2];
         void main() { id = uvec2(steps[2]); colors[0] = colors[1] = vec4(1); }",
    );
    let show = |list: &[Variable]| -> Vec<String> {
        list.iter()
            .map(|v| format!("{} {} {:?}", v.glsl_type(), v.name(), v.array_len()))
            .collect()
    };
    let locations = |list: &[Variable]| list.iter().map(Variable::location).collect::<Vec<_>>();
    assert_eq!(show(program.attributes()), ["mat2 m None", "vec3 p None"]);
    assert_eq!(locations(program.attributes()), [1, 5]);
    assert_eq!(show(program.uniforms()), ["ivec2 steps Some(3)"]);
    assert_eq!(
        show(program.outputs()),
        ["vec4 colors Some(2)", "uvec2 id None"]
    );
    assert_eq!(locations(program.outputs()), [0, 2]);
    let [block] = program.blocks() else { panic!() };
    assert_eq!(
        (block.name(), block.kind(), block.size()),
        ("Camera", BlockKind::Uniform, 80)
    );
    let members: Vec<_> = block
        .members()
        .iter()
        .map(|m| (m.name(), m.offset()))
        .collect();
    assert_eq!(members, [("near", 0), ("view", 16)]);
}

#[test]
#[allow(clippy::needless_borrows_for_generic_args)]
fn arrays_slices_and_references_are_set_by_name() -> Result<()> {
    let gl = gl();
    let declared = "uniform float w[5]; uniform vec3 p[3]; uniform mat3 m; uniform bool on[2]; uniform float x;";
    let program = painter(&gl, declared, "w[1] + w[4], p[2].z + x, m[2][1], on[1]");
    let numbers: Vec<f32> = (1..=9_u8).map(f32::from).collect();
    program.set("w", [1.0, 2.0, 3.0, 4.0, 5.0])?;
    program.set(
        "p",
        &[
            glam::Vec3::ZERO,
            glam::Vec3::ZERO,
            glam::vec3(0.0, 0.0, 6.0),
        ],
    )?;
    program.set("m", &numbers)?;
    program.set("on", [false, true])?;
    assert_eq!(value(&gl, &program), [7.0, 6.0, 8.0, 1.0]);
    program.set("w[1]", &numbers[5..7])?;
    program.set("w[3]", [10.0_f32, 20.0])?;
    program.set("p[1]", vec![[0.0, 0.0, 0.0], [0.0, 0.0, 30.0]])?;
    program.set("m", &glam::Mat3::IDENTITY)?;
    program.set("x", &0.5)?;
    assert_eq!(value(&gl, &program), [26.0, 30.5, 0.0, 1.0]);
    program.uniform::<[[f32; 3]; 3]>("p")?.set(matrix());
    assert_eq!(
        program.numbers("p")?,
        program
            .set("m", matrix::<f64, 3, 3>())
            .and(program.numbers("m"))?
    );

    fails(
        program.set("w", &numbers),
        ErrorKind::OutOfBounds,
        &["5", "9"],
    );
    fails(
        program.set("w[3]", [0.0; 3]),
        ErrorKind::OutOfBounds,
        &["2", "3"],
    );
    fails(
        program.set("x", [0.0; 2]),
        ErrorKind::TypeMismatch,
        &["float", "vec2"],
    );
    fails(
        program.set("m", &numbers[..8]),
        ErrorKind::TypeMismatch,
        &["mat3", "8 of"],
    );
    fails(
        program.set("p", [[0.0; 2]; 3]),
        ErrorKind::TypeMismatch,
        &["vec3"],
    );
    fails(
        program.set("p", glam::Mat3::IDENTITY),
        ErrorKind::TypeMismatch,
        &["vec3"],
    );
    fails(
        program.set("w", [1; 5]),
        ErrorKind::TypeMismatch,
        &["float", "i32"],
    );
    Ok(())
}

#[test]
#[cfg(feature = "mint")]
fn mint_types_arrive() -> Result<()> {
    let gl = gl();
    arrives(&gl, "vec3", mint::Vector3::from(vector::<f32, 3>()));
    arrives(&gl, "ivec2", mint::Point2::from(vector::<i32, 2>()));
    arrives(
        &gl,
        "mat4",
        mint::ColumnMatrix4::from(matrix::<f32, 4, 4>()),
    );
    arrives(
        &gl,
        "mat3x2",
        mint::RowMatrix2x3::from([[1.0_f32, 3.0, 5.0], [2.0, 4.0, 6.0]]),
    );
    let program = painter(&gl, "layout(std140) uniform B { mat2x4 m; };", "m[1]");
    program.set_block(
        "B",
        &Buffer::new(&gl, &[mint::ColumnMatrix4x2::from(matrix::<f32, 2, 4>())])?,
    )?;
    assert_eq!(value(&gl, &program), [5.0, 6.0, 7.0, 8.0]);
    Ok(())
}

#[test]
fn a_sampler_behind_a_branch_needs_no_texture_and_reads_as_black() -> Result<()> {
    let gl = gl();
    let fetches = [
        ("sampler1D", "texture(S, 0.5)"),
        ("sampler2D", "texture(S, uv)"),
        ("isampler3D", "texture(S, vec3(0))"),
        ("usampler2DRect", "texture(S, uv)"),
        ("samplerCube", "texture(S, vec3(1))"),
        ("isamplerBuffer", "texelFetch(S, 0)"),
        ("sampler1DArray", "texture(S, uv)"),
        (
            "sampler2DArrayShadow",
            "vec4(texture(S, vec4(0.5)), 0, 0, 1)",
        ),
        ("samplerCubeArray", "texture(S, vec4(1))"),
        ("sampler2DMS", "texelFetch(S, ivec2(0), 0)"),
        ("sampler2DMSArray", "texelFetch(S, ivec3(0), 0)"),
    ];
    for (sampler, fetch) in fetches {
        let declared = format!("uniform sampler2D First; uniform {sampler} S; uniform bool On;");
        let program = painter(
            &gl,
            &declared,
            &format!("On ? vec4({fetch}) : texture(First, uv)"),
        );
        program.set_texture("First", &texel(&gl, [3.0; 4]))?;
        let said = logged(|| try_value(&gl, &program).map(|drawn| assert_eq!(drawn, [3.0; 4])));
        assert!(said.len() == 1 && said[0].contains("`S`"), "{said:?}");
        program.set("On", true)?;
        assert_eq!(value(&gl, &program), [0.0, 0.0, 0.0, 1.0], "{sampler}");
    }
    Ok(())
}

#[test]
fn a_function_of_the_users_can_pass_on_values_and_attribute_names() -> glowline::Result<()> {
    use glowline::*;

    fn set(program: &Program, weights: impl UniformValues) -> Result<()> {
        program.set("Weights", weights)
    }
    fn alias(mesh: Mesh, other: impl NameOrLocation) -> Result<Mesh> {
        mesh.alias("x", other)
    }
    let gl = crate::support::gl();
    let vertex = "#version 410
        uniform float Weights[3]; layout(location = 2) in float at;
        void main() { gl_Position = vec4(Weights[0], Weights[1], Weights[2], at); }";
    let program = Program::new(&gl, vertex, "#version 410\nvoid main() {}")?;
    set(&program, vec![0.5_f64, 1.5, 2.5])?;
    assert_eq!(program.numbers("Weights")?, [0.5, 1.5, 2.5]);
    let mesh = Mesh::new(&gl, Primitive::Points).attribute("x", &Buffer::new(&gl, &[1.0_f32])?)?;
    alias(mesh, 2)?.gl_name(&program).map(drop)
}
