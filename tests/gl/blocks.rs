//! Rust structs against std140 and std430 blocks. Offsets are those of the specification's rules.

use crate::kit::*;

layout! {
    struct Tight { position: [f32; 3], color: [f32; 3] }
    struct Short { position: [f32; 3], _a: f32, color: [f32; 3] }
    struct Light { position: [f32; 3], _a: f32, color: [f32; 3], _b: f32 }
    struct ShortLights { count: i32, _a: [f32; 3], lights: [Short; 4] }
    struct Lights { count: i32, _a: [f32; 3], lights: [Light; 4] }
}

const LIGHT: &str = "struct Light { vec3 position; vec3 color; };";

fn light(n: usize) -> Light {
    Light {
        position: [n as f32; 3],
        _a: -1.0,
        color: [10.0 * n as f32; 3],
        _b: -1.0,
    }
}

fn give<T: Data>(gl: &Context, program: &Program, name: &str, len: usize) -> Result<()> {
    program.set_block(name, &Buffer::<T>::zeroed(gl, len)?)
}

#[test]
fn two_vec3s_in_a_row_need_padding_between_them() -> Result<()> {
    let gl = gl();
    let declared = "layout(std140) uniform Lamp { vec3 position; vec3 color; } lamp;";
    let program = painter(&gl, declared, "lamp.color, 0");
    let parts = [
        "`color`",
        "offset 12 in Rust and 16 in GLSL",
        "add 4 bytes",
        "before `color`",
    ];
    fails(
        give::<Tight>(&gl, &program, "Lamp", 1),
        ErrorKind::Layout,
        &parts,
    );
    fails(
        try_value(&gl, &program),
        ErrorKind::Missing,
        &["Lamp", "set_block"],
    );
    let lamp = Short {
        position: [0.0; 3],
        _a: 0.0,
        color: [1.0, 2.0, 3.0],
    };
    program.set_block("Lamp", &Buffer::new(&gl, &[lamp])?)?;
    assert_eq!(value(&gl, &program), [1.0, 2.0, 3.0, 0.0]);
    Ok(())
}

#[test]
fn an_array_of_four_lights_needs_padding_after_each() -> Result<()> {
    let gl = gl();
    let declared =
        format!("{LIGHT} layout(std140) uniform Scene {{ int count; Light lights[4]; }} scene;");
    let program = painter(
        &gl,
        &declared,
        "scene.count, scene.lights[3].color.z, scene.lights[1].position.xy",
    );
    let parts = [
        "lights[1].position",
        "44 in Rust and 48 in GLSL",
        "add 4 bytes",
        "end of `Short`",
    ];
    fails(
        give::<ShortLights>(&gl, &program, "Scene", 1),
        ErrorKind::Layout,
        &parts,
    );
    fails(
        give::<Light>(&gl, &program, "Scene", 1),
        ErrorKind::Layout,
        &["no field for `count`"],
    );
    fails(
        give::<Lights>(&gl, &program, "Scen", 1),
        ErrorKind::UnknownName,
        &["`Scene`"],
    );
    fails(
        give::<Lights>(&gl, &program, "scene", 1),
        ErrorKind::UnknownName,
        &["`Scene`"],
    );
    fails(
        program.set("count", 1),
        ErrorKind::TypeMismatch,
        &["set_block"],
    );
    let scene = Lights {
        count: 4,
        _a: [0.0; 3],
        lights: std::array::from_fn(light),
    };
    program.set_block("Scene", &Buffer::new(&gl, &[scene])?)?;
    assert_eq!(value(&gl, &program), [4.0, 30.0, 1.0, 1.0]);
    Ok(())
}

#[test]
fn a_buffer_can_be_the_one_array_of_a_block() -> Result<()> {
    let gl = gl();
    let declared = format!("{LIGHT} layout(std140) uniform Lights {{ Light lights[4]; }};");
    let program = painter(&gl, &declared, "lights[3].color.x, lights[2].position");
    fails(
        give::<Light>(&gl, &program, "Lights", 3),
        ErrorKind::OutOfBounds,
        &["128 bytes"],
    );
    fails(
        give::<Short>(&gl, &program, "Lights", 8),
        ErrorKind::Layout,
        &["add 4 bytes"],
    );
    let lights = Buffer::new(&gl, &[0, 1, 2, 3].map(light))?;
    program.set_block("Lights", &lights)?;
    assert_eq!(value(&gl, &program), [30.0, 2.0, 2.0, 2.0]);
    lights.stream(&[light(0)])?;
    fails(
        try_value(&gl, &program),
        ErrorKind::OutOfBounds,
        &["Lights"],
    );
    Ok(())
}

#[test]
fn strides_matrices_and_types_are_checked() -> Result<()> {
    layout! {
        struct Packed { weights: [f32; 2], _a: [f32; 6], turn: [[f32; 4]; 3], on: u32 }
        struct Narrow { weights: [[f32; 4]; 2], turn: [[f32; 3]; 3], _a: [f32; 3], on: u32 }
        struct Real { weights: [[f32; 4]; 2], turn: [[f32; 4]; 3], on: f32 }
        struct Right { weights: [[f32; 4]; 2], turn: [[f32; 4]; 3], on: u32 }
    }
    let gl = gl();
    let declared = "layout(std140) uniform A { float weights[2]; mat3 turn; bool on; };
        layout(std140) uniform B { vec4 v; } b[2]; uniform Unused { float x; };";
    let program = painter(
        &gl,
        declared,
        "weights[1], turn[2][1], on, b[0].v.x + b[1].v.y",
    );
    fails(
        give::<Packed>(&gl, &program, "A", 1),
        ErrorKind::Layout,
        &["4 bytes apart in Rust and 16"],
    );
    fails(
        give::<Narrow>(&gl, &program, "A", 1),
        ErrorKind::Layout,
        &["mat3", "[[f32; 4]; 3]"],
    );
    fails(
        give::<Real>(&gl, &program, "A", 1),
        ErrorKind::Layout,
        &["bool", "u32"],
    );
    let right = Right {
        weights: [[1.0; 4], [2.0; 4]],
        turn: [[0.0; 4], [0.0; 4], [0.0, 3.0, 0.0, 0.0]],
        on: 1,
    };
    program.set_block("A", &Buffer::new(&gl, &[right])?)?;
    program.set_block("B[0]", &Buffer::new(&gl, &[[4.0_f32; 4]])?)?;
    program.set_block("B[1]", &Buffer::new(&gl, &[[50.0_f32; 4]])?)?;
    program.set_block("Unused", &Buffer::new(&gl, &[[0.0_f32; 4]])?)?;
    assert_eq!(value(&gl, &program), [2.0, 3.0, 1.0, 54.0]);
    Ok(())
}

#[test]
fn storage_blocks_follow_std430_and_take_their_length_from_the_buffer() -> Result<()> {
    let gl = gl();
    let declared = format!(
        "#version 430\n{LIGHT} layout(std430, binding = 3) buffer Lights {{ Light lights[]; }};
         layout(std430) buffer Numbers {{ float numbers[]; }};"
    );
    let expression = "lights.length(), lights[2].color.x, numbers.length(), numbers[1]";
    let Some(program) = since(&gl, (4, 3), try_painter(&gl, &declared, expression)) else {
        return Ok(());
    };
    let parts = ["28 bytes apart in Rust and 32", "add 4 bytes"];
    fails(
        give::<Short>(&gl, &program, "Lights", 5),
        ErrorKind::Layout,
        &parts,
    );
    fails(
        give::<u32>(&gl, &program, "Numbers", 5),
        ErrorKind::Layout,
        &["float", "u32"],
    );
    program.set_block("Lights", &Buffer::new(&gl, &[0, 1, 2, 3, 4].map(light))?)?;
    program.set_block("Numbers", &Buffer::new(&gl, &[7.0_f32, 8.0, 9.0])?)?;
    assert_eq!(value(&gl, &program), [5.0, 20.0, 3.0, 8.0]);
    let lights = program
        .blocks()
        .iter()
        .find(|block| block.name() == "Lights")
        .unwrap();
    assert_eq!((lights.kind(), lights.binding()), (BlockKind::Storage, 3));
    Ok(())
}

#[test]
fn a_block_needs_no_data_for_the_padding_at_its_end() -> Result<()> {
    let gl = gl();
    let program = painter(
        &gl,
        "layout(std140) uniform B { vec3 tint; }; uniform samplerBuffer S;",
        "tint, textureSize(S)",
    );
    let tint = Buffer::new(&gl, &[[1.0_f32, 2.0, 3.0]])?;
    program.set_block("B", &tint)?;
    program.set_texture(
        "S",
        &Texture::from_buffer(&Buffer::new(&gl, &[0_u8; 5])?, Format::R8)?,
    )?;
    assert_eq!(value(&gl, &program), [1.0, 2.0, 3.0, 5.0]);
    // It also works for a buffer that a texture shows, in either order.
    program.set_texture("S", &Texture::from_buffer(&tint, Format::R32F)?)?;
    assert_eq!(value(&gl, &program)[..3], [1.0, 2.0, 3.0]);
    tint.stream(&[[4.0, 5.0, 6.0]])?;
    assert_eq!(value(&gl, &program)[..3], [4.0, 5.0, 6.0]);
    Ok(())
}

#[test]
fn plain_numbers_fill_a_block_with_no_gaps_or_with_an_open_end() -> Result<()> {
    let gl = gl();
    let camera = painter(
        &gl,
        "layout(std140) uniform B { mat4 a; mat4 b; };",
        "a[3][3], b[0].xyz",
    );
    camera.set_block("B", &Buffer::new(&gl, &[[[1.0_f32; 4]; 4], [[2.0; 4]; 4]])?)?;
    assert_eq!(value(&gl, &camera), [1.0, 2.0, 2.0, 2.0]);
    fails(
        give::<f32>(&gl, &camera, "B", 31),
        ErrorKind::OutOfBounds,
        &["128 bytes"],
    );
    fails(give::<u32>(&gl, &camera, "B", 32), ErrorKind::Layout, &[]);
    let gap = painter(
        &gl,
        "layout(std140) uniform B { float a; vec3 b; };",
        "a, b",
    );
    fails(give::<f32>(&gl, &gap, "B", 8), ErrorKind::Layout, &[]);

    let declared = "#version 430\nlayout(std430) buffer B { uint count; uint data[]; };";
    if let Some(list) = since(
        &gl,
        (4, 3),
        try_painter(&gl, declared, "count, data[0], data[3], data.length()"),
    ) {
        list.set_block("B", &Buffer::new(&gl, &[9_u32, 1, 2, 3, 4])?)?;
        assert_eq!(value(&gl, &list), [9.0, 1.0, 4.0, 4.0]);
        fails(give::<f32>(&gl, &list, "B", 5), ErrorKind::Layout, &[]);
        fails(
            give::<u32>(&gl, &list, "B", 1),
            ErrorKind::OutOfBounds,
            &["8 bytes"],
        );
    }
    Ok(())
}

#[test]
fn ranges_of_one_buffer_serve_as_blocks() -> Result<()> {
    let gl = gl();
    let numbers = Buffer::new(&gl, &(0..200_u8).map(f32::from).collect::<Vec<_>>())?;
    let program = painter(
        &gl,
        "layout(std140) uniform B { float a; float b; };",
        "a, b, 0, 0",
    );
    for start in [128, 0, 64] {
        program.set_block_range("B", &numbers, start..start + 2)?;
        assert_eq!(
            value(&gl, &program)[..2],
            [start as f32, start as f32 + 1.0]
        );
    }
    // SAFETY: a query.
    let alignment = unsafe {
        gl.with_glow(|raw| {
            glow::HasContext::get_parameter_i32(raw, glow::UNIFORM_BUFFER_OFFSET_ALIGNMENT)
        })?
    };
    if alignment > 4 {
        let parts = ["byte 4", &format!("multiples of {alignment}"), "256"];
        fails(
            program.set_block_range("B", &numbers, 1..3),
            ErrorKind::Layout,
            &parts,
        );
    }
    let declared = "#version 430\nlayout(std430) buffer B { float n[]; };";
    if let Some(open) = since(
        &gl,
        (4, 3),
        try_painter(&gl, declared, "n[0], n[4], n.length(), 0"),
    ) {
        open.set_block_range("B", &numbers, 64..69)?;
        assert_eq!(value(&gl, &open), [64.0, 68.0, 5.0, 0.0]);
    }
    Ok(())
}

#[test]
fn an_open_array_after_nested_arrays_of_structs_has_its_whole_length() -> Result<()> {
    let gl = crate::support::gl();
    let text = "#version 430
        layout(local_size_x = 1) in;
        struct Inner { float a[2]; };
        struct Middle { Inner inner[3]; };
        struct Other { float b[3]; };
        struct Outer { Other other[2]; float c[3]; };
        layout(std430) buffer All { Middle middle[3]; Outer outer[3]; float rest[]; };
        void main() { rest[0] = rest.length(); }";
    let Some(program) = crate::support::since(&gl, (4, 3), Program::compute(&gl, text)) else {
        return Ok(());
    };
    let start = 3 * 6 + 3 * 9;
    let buffer = Buffer::<f32>::zeroed(&gl, start + 100)?;
    program.set_block("All", &buffer)?;
    program.dispatch([1; 3])?;
    assert_eq!(buffer.read()?[start], 100.0);
    Ok(())
}
