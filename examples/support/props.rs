//! Things to fill a 3D scene with. Their GLSL is in `glsl/props`.

use std::f32::consts::TAU;

use glam::{Mat4, Quat, Vec3, vec3};
use glowline::{Buffer, Context, Mesh, Model, Primitive, Result};

use super::App;

pub const WHITE: Vec3 = vec3(0.8, 0.78, 0.74);
pub const RED: Vec3 = vec3(0.85, 0.09, 0.04);
pub const YELLOW: Vec3 = vec3(0.95, 0.56, 0.04);

/// A mesh with a place and a colour, in linear light.
#[derive(Clone)]
pub struct Prop {
    pub mesh: Mesh,
    pub model: Mat4,
    pub color: Vec3,
    pub checks: f32,
}

impl Prop {
    pub fn new(mesh: &Mesh, centre: Vec3, scale: Vec3, color: Vec3) -> Self {
        Self {
            mesh: mesh.clone(),
            model: Mat4::from_translation(centre) * Mat4::from_scale(scale),
            color,
            checks: 0.0,
        }
    }

    /// A level plane that reaches to the horizon.
    pub fn level(gl: &Context, height: f32) -> Result<Self> {
        let grid = Model::grid(16).to_mesh(gl)?;
        Ok(Self::new(
            &grid,
            Vec3::Y * height,
            Vec3::splat(HORIZON),
            WHITE,
        ))
    }

    /// A sphere round the whole scene, for `sky.frag`. The camera must see as far as [`FAR`].
    pub fn sky(gl: &Context) -> Result<Self> {
        let sphere = Model::sphere(16).to_mesh(gl)?;
        Ok(Self::new(&sphere, Vec3::ZERO, Vec3::splat(HORIZON), WHITE))
    }

    /// The prop turned about its own centre.
    fn turned(&self, turn: Quat) -> Self {
        let model = self.model * Mat4::from_quat(turn);
        Self {
            model,
            ..self.clone()
        }
    }
}

const HORIZON: f32 = 150.0;
/// A far plane that takes in the sky.
pub const FAR: f32 = 2.0 * HORIZON;

/// A chequered floor at y = -1, and six shapes standing on it in a ring round the origin.
pub fn ring(gl: &Context) -> Result<Vec<Prop>> {
    let cube = Model::cube().to_mesh(gl)?;
    let ball = Model::sphere(48).to_mesh(gl)?;
    let torus = Model::torus(0.3, 48).to_mesh(gl)?;
    // Each one's mesh, half its width and height, and its colour.
    let shapes = [
        (&ball, 0.5, 0.5, RED),
        (&cube, 0.28, 0.85, vec3(0.06, 0.24, 0.85)),
        (&torus, 0.62, 0.62, YELLOW),
        (&ball, 0.42, 0.42, vec3(0.45, 0.14, 0.7)),
        (&cube, 0.33, 0.33, vec3(0.05, 0.5, 0.42)),
        (&torus, 0.5, 0.5, vec3(0.9, 0.2, 0.35)),
    ];
    let mut props = vec![Prop {
        checks: 0.55,
        ..Prop::level(gl, -1.0)?
    }];
    for (index, (mesh, width, height, color)) in shapes.into_iter().enumerate() {
        let angle = index as f32 / 6.0 * TAU;
        let centre = vec3(2.5 * angle.cos(), height - 1.0, -2.5 * angle.sin());
        // A torus lies flat until it is stood on its rim.
        let upright = Quat::from_rotation_x(TAU / 4.0);
        props.push(Prop::new(mesh, centre, vec3(width, height, width), color).turned(upright));
    }
    Ok(props)
}

/// The [`ring`], with a white [`knot`] in its middle.
pub fn still_life(gl: &Context) -> Result<Vec<Prop>> {
    let mut props = ring(gl)?;
    let knot = Prop::new(&knot(gl)?, Vec3::NEG_Y * 0.12, Vec3::splat(1.2), WHITE);
    props.push(knot.turned(Quat::from_rotation_y(-0.4)));
    Ok(props)
}

/// A trefoil knot that faces +z and fits a sphere of radius 1. It has positions and normals.
pub fn knot(gl: &Context) -> Result<Mesh> {
    const ALONG: u32 = 240;
    const ROUND: u32 = 32;
    let curve = |t: f32| {
        let (x, y) = (
            t.sin() + 2.0 * (2.0 * t).sin(),
            t.cos() - 2.0 * (2.0 * t).cos(),
        );
        vec3(x, -y, 1.3 * (3.0 * t).sin()) * 0.27
    };
    let (mut positions, mut normals, mut indices) = (Vec::new(), Vec::new(), Vec::new());
    for i in 0..ALONG {
        let t = i as f32 / ALONG as f32 * TAU;
        let forwards = (curve(t + 0.01) - curve(t - 0.01)).normalize();
        let sideways = forwards.cross(Vec3::Z).normalize();
        for j in 0..ROUND {
            let normal = Quat::from_axis_angle(forwards, j as f32 / ROUND as f32 * TAU) * sideways;
            positions.push(curve(t) + 0.17 * normal);
            normals.push(normal);
            let corners = [(0, 0), (0, 1), (1, 1), (0, 0), (1, 1), (1, 0)];
            indices.extend(corners.map(|(di, dj)| (i + di) % ALONG * ROUND + (j + dj) % ROUND));
        }
    }
    Mesh::new(gl, Primitive::Triangles)
        .attribute("position", &Buffer::new(gl, &positions)?)?
        .attribute("normal", &Buffer::new(gl, &normals)?)?
        .indices(&Buffer::new(gl, &indices)?)
}

impl App {
    /// The OBJ file on the command line, fitted to a sphere of radius 1, or else the [`knot`].
    /// With it comes the y of its lowest point.
    pub fn model_or_knot(&mut self) -> Result<(Mesh, f32)> {
        let Some(path) = self.args.take_file(true) else {
            return Ok((knot(&self.gl())?, -0.73));
        };
        let model = Model::open_shape(path)?.fitted();
        Ok((model.to_mesh(&self.gl())?, model.bounds()[0][1]))
    }
}
