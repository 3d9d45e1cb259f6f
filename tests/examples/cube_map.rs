//! `cube_map`: each face's orientation, and what the mirror shows.

use glam::camera::rh::proj::opengl::perspective;

use crate::kit::*;

#[test]
fn one_draw_fills_each_face_as_the_specification_lays_it_out() -> Result<()> {
    let (gl, eye) = (gl(), vec3(3.0, -2.0, 5.0));
    let fragment = "#version 410 core
        in vec3 WorldPosition; out vec4 color; void main() { color = vec4(WorldPosition, 1); }";
    let program = stages(&gl, &["cube_map/faces.vert", "cube_map/faces.geom"])
        .attach(&Shader::new(&gl, Stage::Fragment, fragment)?)
        .link()?;
    program.set("Model", Mat4::from_translation(eye))?;
    program.set("Eye", eye)?;
    program.set(
        "Projection",
        perspective(90_f32.to_radians(), 1.0, 0.1, 10.0),
    )?;
    let cube = TextureCube::new(&gl, 4, Format::Rgba32F)?;
    let faces = Framebuffer::builder(&gl).color(&cube).build()?;
    faces.clear([0.0; 4])?;
    faces.draw(
        &program,
        Model::cube().to_mesh(&gl)?.instances(6),
        &DrawState::new(),
    )?;

    let texels = cube.read::<Vec4>()?;
    assert_eq!(texels.len(), 6 * 16);
    for (i, texel) in texels.into_iter().enumerate() {
        let [s, t] = [i % 4, i / 4 % 4].map(|place| (place as f32 - 1.5) / 2.0);
        // The specification's table for choosing a cube map's image, solved for the direction.
        let directions = [
            [1.0, -t, -s],
            [-1.0, -t, s],
            [s, 1.0, t],
            [s, -1.0, -t],
            [s, -t, 1.0],
            [-s, -t, -1.0],
        ];
        assert_near(texel.xyz() - eye, directions[i / 16], 1e-3);
    }
    Ok(())
}

#[test]
fn the_ball_mirrors_each_thing_in_its_own_direction() {
    let size = [240, 240];
    let shot = Shot::of("cube_map", size, "Faces=off Distance=4 Yaw=0 Pitch=25");
    let mut view = View::new(size, 4.0, 0.0, 25.0);
    view.eye.y -= 0.25;
    let mirrored = |towards: Vec3| {
        let misses = shot.pixels().filter_map(|(place, color)| {
            let bounced = view.ray(place).reflect(view.on_sphere(place)?);
            Some((bounced.distance(towards.normalize()), color))
        });
        misses.min_by(|a, b| a.0.total_cmp(&b.0)).unwrap().1
    };
    let red = mirrored(vec3(2.5, -0.5, 0.0));
    assert!(red.x > 1.8 * red.y.max(red.z), "{red}");
    let purple = mirrored(vec3(-2.5, -0.58, 0.0));
    assert!(purple.z > purple.x && purple.x > 1.3 * purple.y, "{purple}");
    let green = mirrored(vec3(-1.25, -0.67, 2.165));
    assert!(green.y > 1.8 * green.x, "{green}");
    // Two neighbouring squares of the floor.
    let [dark, pale] = [0.5, -0.5].map(|x| mirrored(vec3(x, -1.0, 0.5)));
    assert!(pale.x > 1.2 * dark.x, "{pale} and {dark}");
}
