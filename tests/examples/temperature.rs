//! `temperature`: from degrees at the vertices to colours at the pixels.

use crate::kit::*;

#[test]
fn the_range_of_temperatures_mixes_the_two_colours() {
    let gl = gl();
    let files = [
        "temperature/temperature.vert",
        "temperature/temperature.frag",
    ];
    let program = stages(&gl, &files).link().unwrap();
    let (coolest, hottest) = (vec3(0.0, 0.25, 1.0), vec3(1.0, 0.5, 0.0));
    program.set("ViewProjection", Mat4::IDENTITY).unwrap();
    program.set("CoolestTemp", 20.0_f32).unwrap();
    program.set("TempRange", 60.0_f32).unwrap();
    program.set("CoolestColor", coolest).unwrap();
    program.set("HottestColor", hottest).unwrap();

    // From 0 degrees at the left to 100 at the right.
    let square = Model::plane(1);
    let degrees: Vec<f32> = square
        .vertices()
        .iter()
        .map(|vertex| 100.0 * vertex.uv[0])
        .collect();
    let degrees = Buffer::new(&gl, &degrees).unwrap();
    let mesh = square
        .to_mesh(&gl)
        .unwrap()
        .attribute("VertexTemp", &degrees)
        .unwrap();
    let target = Framebuffer::new(&gl, [100, 2], Format::Rgba32F).unwrap();
    target.draw(&program, &mesh, &DrawState::new()).unwrap();
    for (place, color) in Shot::from(&Picture::read(&target).unwrap()).pixels() {
        assert_near(
            color,
            coolest.lerp(hottest, ((place.x - 20.0) / 60.0).clamp(0.0, 1.0)),
            1e-4,
        );
    }
}
