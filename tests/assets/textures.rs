use glowline::{
    Context, DrawState, ErrorKind, Format, Framebuffer, Mesh, Picture, Primitive, Program,
};

use crate::assert_near;
use crate::support::{self, fails};

/// The value of `expression`, once `set` has given the program its `Map`.
fn sampled(gl: &Context, sampler: &str, expression: &str, set: impl Fn(&Program)) -> [f32; 4] {
    let vertex = "#version 410
        void main() { gl_Position = vec4(gl_VertexID / 2 * 4 - 1, gl_VertexID % 2 * 4 - 1, 0, 1); }";
    let fragment = format!(
        "#version 410\nuniform {sampler} Map; out vec4 c; void main() {{ c = {expression}; }}"
    );
    let program = Program::new(gl, vertex, fragment).unwrap();
    set(&program);
    let target = Framebuffer::new(gl, [1, 1], Format::Rgba32F).unwrap();
    let mesh = Mesh::empty(gl, Primitive::Triangles, 3);
    target.draw(&program, &mesh, &DrawState::default()).unwrap();
    Picture::read(&target).unwrap().pixel(0, 0).unwrap()
}

#[test]
fn an_srgb_texture_is_read_as_linear_light() {
    let gl = support::gl();
    let bytes = Picture::from_rgba8([1, 1], vec![128, 188, 255, 51]).unwrap();
    let floats = Picture::from_fn([1, 1], |_, _| bytes.pixel(0, 0).unwrap()).unwrap();
    for (format, expected) in [
        (Format::Srgba8, [0.2159, 0.5029, 1.0, 0.2]),
        (Format::Srgb8, [0.2159, 0.5029, 1.0, 1.0]),
        (Format::R8, [0.502, 0.0, 0.0, 1.0]),
    ] {
        for picture in [&bytes, &floats] {
            let texture = picture.to_texture_as(&gl, format).unwrap();
            let set = |program: &Program| program.set_texture("Map", &texture).unwrap();
            assert_near(
                sampled(&gl, "sampler2D", "texture(Map, vec2(0.5))", set),
                expected,
                0.003,
            );
        }
    }
}

#[test]
fn six_pictures_make_a_sky_box_that_is_upright() {
    let gl = support::gl();
    let faces = [0.0, 0.2, 0.4, 0.6, 0.8, 1.0]
        .map(|face| Picture::from_fn([2, 2], |u, v| [u, v, face, 1.0]).unwrap());
    let cube = Picture::cube_map(&gl, faces.each_ref(), Format::Rgba8).unwrap();
    // The top right quarter of each face, by the specification's table of cube map faces.
    for (direction, face) in [
        ("2, 1, -1", 0.0),
        ("-2, 1, 1", 0.2),
        ("1, 2, -1", 0.4),
        ("1, -2, 1", 0.6),
        ("1, 1, 2", 0.8),
        ("-1, 1, -2", 1.0),
    ] {
        let set = |program: &Program| program.set_texture("Map", &cube).unwrap();
        let found = sampled(
            &gl,
            "samplerCube",
            &format!("texture(Map, vec3({direction}))"),
            set,
        );
        assert_near(found, [0.75, 0.75, face, 1.0], 0.01);
    }
    let (mut faces, wide) = (faces.each_ref(), Picture::test_card([4, 2]));
    faces[3] = &wide;
    fails(
        Picture::cube_map(&gl, faces, Format::Rgba8),
        ErrorKind::Invalid,
        &["-y", "4x2"],
    );
}

#[test]
fn pixels_are_not_taken_for_compressed_blocks() {
    let gl = support::gl();
    // This one has as many bytes as its blocks would.
    let (row, face) = (Picture::test_card([256, 1]), Picture::test_card([8, 8]));
    let (kind, parts) = (ErrorKind::TypeMismatch, ["compressed blocks"]);
    fails(row.to_texture_as(&gl, Format::Bc3), kind, &parts);
    fails(
        Picture::cube_map(&gl, [&face; 6], Format::Bc1),
        kind,
        &parts,
    );
}

#[test]
fn a_packed_target_is_read_at_a_depth_that_holds_it() {
    let gl = support::gl();
    for (format, color) in [
        (Format::Rg11B10F, [6.0, 0.5, 0.0, 1.0]),
        (Format::Rgb10A2, [2.0 / 1023.0, 1.0, 0.0, 1.0]),
    ] {
        let picture = Picture::from_fn([1, 1], |_, _| color).unwrap();
        let texture = picture.to_texture_as(&gl, format).unwrap();
        let target = Framebuffer::builder(&gl).color(&texture).build().unwrap();
        assert_near(
            Picture::read(&target).unwrap().pixel(0, 0).unwrap(),
            color,
            1e-4,
        );
    }
}
