//! A scene drawn into all six faces of a cube map at once, then mirrored in a ball.
//! From Milet's lecture.

#[path = "../support/mod.rs"]
mod support;

use glam::camera::rh::proj::opengl::perspective;
use glam::{Mat4, Vec3, vec3};
use glowline::{DrawState, Format, Framebuffer, Model, Result, TextureCube};
use glowline_macros::program;
use support::props::{self, Prop};
use support::{App, Camera, SOLID, screen};

// The same two fragment shaders draw to the screen and to the cube.
program!(mod lit, "glsl/props/prop.vert", "glsl/props/daylight.frag", glam);
program!(mod sky, "glsl/props/prop.vert", "glsl/props/sky.frag", glam);
program!(mod lit_in_cube, "glsl/cube_map/faces.vert", "glsl/cube_map/faces.geom", "glsl/props/daylight.frag", glam);
program!(mod sky_in_cube, "glsl/cube_map/faces.vert", "glsl/cube_map/faces.geom", "glsl/props/sky.frag", glam);
program!(mod mirror, "glsl/props/prop.vert", "glsl/cube_map/mirror.frag", glam);
program!(mod unfolded, "glsl/props/screen.vert", "glsl/cube_map/unfolded.frag");

const FACE_SIZE: u32 = 512;

fn main() -> Result<()> {
    let mut app = App::new()?;
    let gl = app.gl();
    app.camera = Camera {
        centre: Vec3::NEG_Y * 0.25,
        far: props::FAR,
        ..Camera::new(5.6, 0.0, 15.0)
    };
    app.antialias = true;
    let shape = app.choice('s', "Shape", 0, &["ball", "knot"]);
    let show_faces = app.switch('f', "Faces", true);

    let (ring, dome) = (props::ring(&gl)?, Prop::sky(&gl)?);
    let mirrors = [Model::sphere(96).to_mesh(&gl)?, props::knot(&gl)?]
        .map(|mesh| Prop::new(&mesh, Vec3::ZERO, Vec3::ONE, vec3(0.9, 0.92, 0.95)));

    let (lit, lit_in_cube) = (lit::Program::new(&gl)?, lit_in_cube::Program::new(&gl)?);
    let (sky, sky_in_cube) = (sky::Program::new(&gl)?, sky_in_cube::Program::new(&gl)?);
    let (mirror, unfolded) = (mirror::Program::new(&gl)?, unfolded::Program::new(&gl)?);
    let triangle = screen::triangle(&gl);

    // Attaching whole cubes, not single faces, makes the framebuffer layered.
    let cube = TextureCube::with_mipmaps(&gl, FACE_SIZE, Format::Rgba8)?;
    let depths = TextureCube::new(&gl, FACE_SIZE, Format::Depth24)?;
    let faces = Framebuffer::builder(&gl)
        .color(&cube)
        .depth(&depths)
        .build()?;
    let surroundings = &cube;

    app.run(|frame| {
        // The shapes circle the mirror. The first prop is the floor.
        let mut scene = ring.clone();
        for prop in &mut scene[1..] {
            prop.model = Mat4::from_rotation_y(0.25 * frame.time) * prop.model;
        }

        faces.clear([0.0; 4])?;
        let (projection, eye) = (
            perspective(90_f32.to_radians(), 1.0, 0.1, props::FAR),
            Vec3::ZERO,
        );
        for prop @ &Prop {
            model,
            color,
            checks,
            ..
        } in &scene
        {
            let uniforms = lit_in_cube::Uniforms {
                model,
                projection,
                eye,
                color,
                checks,
            };
            lit_in_cube.draw(&faces, prop.mesh.instances(6), &uniforms, &SOLID)?;
        }
        let uniforms = sky_in_cube::Uniforms {
            model: dome.model,
            projection,
            eye,
        };
        sky_in_cube.draw(&faces, dome.mesh.instances(6), &uniforms, &SOLID)?;
        cube.generate_mipmaps()?;

        let (target, eye) = (&frame.target, frame.camera.eye());
        let view_projection = frame.camera.view_projection(target);
        let ball @ &Prop { model, color, .. } = &mirrors[shape.get() as usize];
        let uniforms = mirror::Uniforms {
            model,
            view_projection,
            eye,
            color,
            surroundings,
        };
        mirror.draw(target, &ball.mesh, &uniforms, &SOLID)?;
        for prop @ &Prop {
            model,
            color,
            checks,
            ..
        } in &scene
        {
            let uniforms = lit::Uniforms {
                model,
                view_projection,
                eye,
                color,
                checks,
            };
            lit.draw(target, &prop.mesh, &uniforms, &SOLID)?;
        }
        let uniforms = sky::Uniforms {
            model: dome.model,
            view_projection,
            eye,
        };
        sky.draw(target, &dome.mesh, &uniforms, &SOLID)?;
        if show_faces.get() {
            let inset = screen::inset(target, 0, 4.0 / 3.0, 0.32)?;
            unfolded.draw(
                &inset,
                &triangle,
                &unfolded::Uniforms { surroundings },
                &DrawState::new(),
            )?;
        }
        Ok(())
    })
}
