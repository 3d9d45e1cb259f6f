//! The ways in which one stage hands values to the next: by name, by location, and through built-in
//! variables. Thesis section 6.2.

#[path = "../support/mod.rs"]
mod support;

use glowline::{Blend, Buffer, DrawState, Mesh, Model, Primitive, Result};
use glowline_macros::program;

program!(mod by_name, "glsl/varyings/by_name.vert", "glsl/varyings/by_name.frag", glam);
program!(mod by_location, "glsl/varyings/by_location.vert", "glsl/varyings/by_location.frag", glam);
program!(mod between, "glsl/varyings/by_location.vert", "glsl/varyings/between.geom", "glsl/varyings/by_location.frag", glam);
program!(mod beads, "glsl/varyings/beads.vert", "glsl/varyings/beads.frag", glam);
program!(mod clipped, "glsl/varyings/clipped.vert", "glsl/varyings/clipped.frag", glam);
program!(mod balls, "glsl/varyings/balls.vert", "glsl/varyings/balls.frag", glam);

const CAPTIONS: [&str; 6] = [
    "By name",
    "By location",
    "Geometry stage between",
    "gl_InstanceID, gl_PointSize",
    "gl_ClipDistance, gl_FrontFacing",
    "gl_FragDepth, gl_FragCoord",
];

fn main() -> Result<()> {
    let mut app = support::App::new()?;
    let gl = app.gl();
    app.camera = support::Camera::new(3.75, 0.0, 0.0);
    app.antialias = true;
    let shrink = app.number('s', "Shrink", 0.55, 0.0..=1.0);
    let clip = app.number('c', "Clip", 0.5, -1.0..=1.0);
    let bulge = app.switch('b', "Bulge", true);
    let labels = app.labels()?;

    let corners = [
        ([-1.1, -0.9], [1.0, 0.2, 0.2]),
        ([1.1, -0.9], [0.2, 0.4, 1.0]),
        ([0.0, 1.0], [0.3, 1.0, 0.3]),
    ];
    let corners = corners.map(|(position, paint)| by_name::Vertex { position, paint });
    let triangle = Mesh::new(&gl, Primitive::Triangles).vertices(&Buffer::new(&gl, &corners)?)?;
    let arm = Mesh::empty(&gl, Primitive::Points, 8);
    let sphere = Model::sphere(64).to_mesh(&gl)?;
    let square = Mesh::empty(&gl, Primitive::TriangleStrip, 4);

    let (by_name, by_location) = (by_name::Program::new(&gl)?, by_location::Program::new(&gl)?);
    let (between, beads) = (between::Program::new(&gl)?, beads::Program::new(&gl)?);
    let (clipped, balls) = (clipped::Program::new(&gl)?, balls::Program::new(&gl)?);

    let flat = DrawState::new();
    let sized = flat.program_point_size().blend(Blend::ALPHA); // GL_PROGRAM_POINT_SIZE
    let cut = support::SOLID.clip_distances(1); // GL_CLIP_DISTANCE0

    app.run(|frame| {
        let panes = frame.grid(3, 2)?;
        let view_projection = frame.camera.view_projection(&panes[0]);
        let uniforms = by_name::Uniforms { view_projection };
        by_name.draw(&panes[0], &triangle, &uniforms, &flat)?;
        let uniforms = by_location::Uniforms { view_projection };
        by_location.draw(&panes[1], &triangle, &uniforms, &flat)?;
        let uniforms = between::Uniforms {
            view_projection,
            shrink: shrink.get(),
        };
        between.draw(&panes[2], &triangle, &uniforms, &flat)?;
        let uniforms = beads::Uniforms {
            view_projection,
            pane_height: panes[3].size()[1] as f32,
            time: frame.time,
        };
        beads.draw(&panes[3], arm.instances(8), &uniforms, &sized)?;
        let uniforms = clipped::Uniforms {
            view_projection,
            clip: clip.get(),
        };
        clipped.draw(&panes[4], &sphere, &uniforms, &cut)?;
        let uniforms = balls::Uniforms {
            view_projection,
            bulge: bulge.get(),
        };
        balls.draw(&panes[5], square.instances(3), &uniforms, &support::SOLID)?;
        (panes.iter().zip(CAPTIONS)).try_for_each(|(pane, name)| labels.draw(pane, name))
    })
}
