//! Each is one small change to a package that compiles, and must stop its build.

use super::package::Package;

const VERTEX: &str = "#version 410 core
in vec2 position;
layout(location = 0) out vec2 uv;
void main() {
    uv = position;
    gl_Position = vec4(position, 0, 1);
}
";

const FRAGMENT: &str = "#version 410 core
#include \"fog.glsl\"
layout(location = 0) in vec2 uv;
uniform vec3 Tint;
uniform sampler2D Albedo;
out vec4 pixel;
void main() {
    pixel = vec4(Tint * texture(Albedo, uv).rgb, fog());
}
";

const INCLUDE: &str = "layout(std140) uniform Fog { float density; };
float fog() { return density; }
";

const MAIN: &str = r#"#![forbid(unsafe_code)]
use glowline::{typed::*, *};
glowline_macros::program!(mod lit, "shaders/lit.vert", "shaders/lit.frag");

fn main() -> Result<()> {
    let gl = Context::headless()?;
    let corners = Buffer::new(&gl, &[lit::Vertex { position: [0.0, 1.0] }])?;
    let mesh = Mesh::new(&gl, Primitive::Points).vertices(&corners)?;
    let texture = TypedTexture::<Rgba32F>::with_data(&gl, [1, 1], &[[0.5_f32; 4]])?;
    let colors = TypedTexture::<Rgba8>::new(&gl, [1, 1])?;
    let depths = TypedTexture::<Depth24>::new(&gl, [1, 1])?;
    let target = Framebuffer::builder(&gl).color(&colors).depth(&depths).build()?.typed::<Rgba8>()?;
    let fog = Buffer::new(&gl, &[lit::Fog { density: 1.0.into() }])?;
    let uniforms = lit::Uniforms { tint: [1.0, 0.5, 0.0], albedo: &texture, fog: &fog };
    lit::Program::new(&gl)?.draw(&target, &mesh, &uniforms, &DrawState::new())?;
    target.read::<[u8; 4]>().map(drop)
}
"#;

fn changed(from: &str, to: &str) -> Package {
    let files = [
        ("main.rs", MAIN),
        ("shaders/lit.vert", VERTEX),
        ("shaders/lit.frag", FRAGMENT),
        ("shaders/fog.glsl", INCLUDE),
    ];
    assert!(files.iter().any(|(_, text)| text.contains(from)), "{from}");
    let package = Package::new(&[]);
    files
        .iter()
        .for_each(|(name, text)| package.write(name, text.replace(from, to)));
    package
}

#[test]
fn with_no_mistake_it_compiles_however_its_files_were_saved() {
    let package = changed("", "");
    assert_eq!(package.errors(), "");
    package.write(
        "shaders/lit.vert",
        format!("\u{feff}{}", VERTEX.replace('\n', "\r\n")),
    );
    let wide = "\u{feff}".encode_utf16().chain(FRAGMENT.encode_utf16());
    package.write(
        "shaders/lit.frag",
        Vec::from_iter(wide.flat_map(u16::to_le_bytes)),
    );
    package.write(
        "shaders/fog.glsl",
        [b"// \xe8\xec\n", INCLUDE.as_bytes()].concat(),
    );
    assert_eq!(package.errors(), "");
}

#[test]
fn a_comment_stays_text() {
    let comment =
        "/// \"] compile_error!(\"x\"); 'a \\\n\n/// ```\n/// panic!()\nuniform vec3 Tint;";
    assert_eq!(changed("uniform vec3 Tint;", comment).errors(), "");
}

macro_rules! mistakes {
    ($($name:ident: $from:literal => $to:literal, $($part:literal),+;)+) => {$(
        #[test]
        fn $name() {
            let errors = changed($from, $to).errors();
            println!("{errors}");
            let first = errors.split("\nerror").next().unwrap();
            $(assert!(first.contains($part), "{:?} is not in the first error", $part);)+
        }
    )+};
}

mistakes! {
    a_uniform_renamed: "Tint" => "Hue", "has no field named `tint`";
    a_wrong_vector_size: "[1.0, 0.5, 0.0]" => "[1.0, 0.5]", "expected an array with a size of 3, found one with a size of 2";
    a_uniform_never_set: "tint: [1.0, 0.5, 0.0]," => "", "missing field `tint`";
    a_sampler_never_set: "albedo: &texture," => "", "missing field `albedo`";
    bytes_for_floats: "[0.5_f32; 4]" => "[5_u8; 4]", "expected `f32`, found `u8`";
    a_wrong_number_of_channels: "[0.5_f32; 4]" => "[0.5_f32; 3]", "size of 4, found one with a size of 3";
    integers_for_a_float_sampler: "Rgba32F>::with_data(&gl, [1, 1], &[[0.5_f32; 4]])" => "R32Ui>::new(&gl, [1, 1])", "does not see", "R32Ui` as `f32`";
    colours_for_a_shadow_sampler: "sampler2D Albedo" => "sampler2DShadow Albedo", "does not see", "Shadow`";
    a_flat_texture_for_a_cube: "sampler2D Albedo" => "samplerCube Albedo", "Cube", "cannot read";
    depth_as_a_colour_attachment: ".color(&colors)" => ".color(&depths)", "Depth24", "colour";
    colours_as_a_depth_attachment: ".depth(&depths)" => ".depth(&colors)", "Rgba8", "depth";
    words_read_from_bytes: "read::<[u8; 4]>" => "read::<u32>", "a texel of", "Rgba8` is not a `u32`";
    integers_drawn_to_floats: "out vec4 pixel" => "out uvec4 pixel", "does not see", "Rgba8` as `u32`";
    an_output_with_no_attachment: "out vec4 pixel" => "layout(location = 0) out vec4 pixel; layout(location = 1) out vec4 more", "(f32, f32)";
    stages_swapped: r#""shaders/lit.vert", "shaders/lit.frag""# => r#""shaders/lit.frag", "shaders/lit.vert""#, "the stages are swapped";
    stages_named_wrongly: r#""shaders/lit.vert""# => r#"vertex("shaders/lit.frag")"#, "named as a fragment shader";
    a_block_changed_in_the_glsl: "{ float density; }" => "{ vec3 color; float density; }", "missing field `color`";
    a_varyings_type_changed: "out vec2 uv" => "out vec3 uv", "shaders/lit.frag:3", "shaders/lit.vert:3", "vec3";
    a_varyings_location_changed: "0) in vec2 uv" => "1) in vec2 uv", "shaders/lit.frag:3", "location";
    a_syntax_error: "uv = position;" => "uv = position", "shaders/lit.vert:5", "`;`";
    an_undeclared_name: "return density" => "return densty", "shaders/fog.glsl:2", "`densty`", "`density`";
    an_undeclared_function: "fog());" => "saturate(1.0));", "shaders/lit.frag:8", "`saturate`";
    another_stages_variable: "pixel = vec4(" => "gl_Position = vec4(", "shaders/lit.frag:8", "gl_Position";
    an_attribute_renamed: "in vec2 position;" => "in vec2 place;\n#define position place", "has no field named `position`";
    a_missing_file: "program!(mod lit, \"shaders/lit.vert" => "program!(mod lit, \"shaders/lid.vert", "shaders/lid.vert";
    a_missing_include: "\"fog.glsl\"" => "\"fogg.glsl\"", "shaders/lit.frag:2", "fog.glsl";
    no_main: "void main() {\n    uv" => "void mian() {\n    uv", "void main()";
    an_unknown_instance: "lit.frag\");" => "lit.frag\", per_instance(place));", "`place`", "position";
    an_array_past_the_limit: "uniform vec3 Tint;" => "uniform vec3 Tint; uniform sampler2D Many[2000000000];", "limit of 20000";
}
