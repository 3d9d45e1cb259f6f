//! The built-in shapes.

use std::f32::consts::TAU;

use glam::Vec3;

use super::{Model, Part, Vertex};

const MOST_CELLS: u32 = 1024;
const X: Vec3 = Vec3::X;
const Y: Vec3 = Vec3::Y;
const Z: Vec3 = Vec3::Z;

impl Model {
    /// A floor: x and z from -1 to 1, facing up, with u along x and v along -z.
    ///
    /// It has `cells` squares a side (brought within 1 to 1,024). Their diagonals alternate, so
    /// that a displaced grid leans in no direction.
    pub fn grid(cells: u32) -> Self {
        let mut model = Self::empty();
        model.add_square(cells, Y, X, 0.0);
        model
    }

    /// The [`grid`](Self::grid) standing up: x and y from -1 to 1, facing +z.
    pub fn plane(cells: u32) -> Self {
        let mut model = Self::empty();
        model.add_square(cells, Z, X, 0.0);
        model
    }

    /// A cube from -1 to 1, with the whole of a texture on each flat face.
    pub fn cube() -> Self {
        let mut model = Self::empty();
        for side in [1.0, -1.0] {
            model.add_square(1, X * side, Z * -side, 1.0);
            model.add_square(1, Y * side, X, 1.0);
            model.add_square(1, Z * side, X * side, 1.0);
        }
        model
    }

    /// A sphere of radius 1, with `segments` round the equator (brought within 4 to 1,024) and half
    /// as many from pole to pole. The middle of a texture faces +z.
    pub fn sphere(segments: u32) -> Self {
        let segments = segments.clamp(4, MOST_CELLS);
        let mut model = Self::empty();
        model.add_sheet([segments, segments / 2], |u, v| {
            let (outwards, tangent) = round_y(u);
            let (height, radius) = turn((v - 0.5) / 2.0);
            let radius = if v == 0.0 || v == 1.0 { 0.0 } else { radius };
            let normal = outwards * radius + Y * height;
            [normal, normal, tangent]
        });
        model
    }

    /// A ring lying round the y axis, of outer radius 1. `tube` is the radius of its tube (brought
    /// within 0.001 to 0.5), and `segments` is as for a [`sphere`](Self::sphere).
    pub fn torus(tube: f32, segments: u32) -> Self {
        let tube = if tube >= 0.001 { tube.min(0.5) } else { 0.001 };
        let segments = segments.clamp(4, MOST_CELLS);
        let mut model = Self::empty();
        model.add_sheet([segments, (segments / 2).max(3)], |u, v| {
            let (outwards, tangent) = round_y(u);
            let (height, radius) = turn(v.fract() - 0.5);
            let normal = outwards * radius + Y * height;
            [outwards * (1.0 - tube) + normal * tube, normal, tangent]
        });
        model
    }

    fn empty() -> Self {
        Self {
            vertices: Vec::new(),
            indices: Vec::new(),
            parts: vec![Part {
                name: "".into(),
                range: 0..0,
                material: None,
            }],
            centred: None,
        }
    }

    /// Adds a 2 by 2 square, `distance` from the origin along its normal.
    fn add_square(&mut self, cells: u32, normal: Vec3, tangent: Vec3, distance: f32) {
        let upwards = normal.cross(tangent);
        self.add_sheet([cells.clamp(1, MOST_CELLS); 2], |u, v| {
            let within = tangent * (2.0 * u - 1.0) + upwards * (2.0 * v - 1.0);
            [normal * distance + within, normal, tangent]
        });
    }

    /// Adds a surface that gives the position, the normal and the tangent at each (u, v).
    fn add_sheet(&mut self, [columns, rows]: [u32; 2], surface: impl Fn(f32, f32) -> [Vec3; 3]) {
        let first = self.vertices.len() as u32;
        for row in 0..=rows {
            for column in 0..=columns {
                let uv = [column as f32 / columns as f32, row as f32 / rows as f32];
                let [position, normal, tangent] = surface(uv[0], uv[1]);
                self.vertices.push(Vertex {
                    position: position.into(),
                    normal: normal.into(),
                    uv,
                    tangent: tangent.extend(1.0).into(),
                });
            }
        }
        for row in 0..rows {
            for column in 0..columns {
                // The cell's corners, anticlockwise from its bottom left.
                let a = first + row * (columns + 1) + column;
                let (b, c, d) = (a + 1, a + columns + 2, a + columns + 1);
                let halves = match (row + column) % 2 {
                    0 => [[a, b, c], [a, c, d]],
                    _ => [[a, b, d], [b, c, d]],
                };
                for triangle in halves {
                    // At a pole, two corners are one point.
                    let [p, q, r] = triangle.map(|index| self.vertices[index as usize].position);
                    if p != q && q != r && r != p {
                        self.indices.extend(triangle);
                    }
                }
            }
        }
        self.parts[0].range.end = self.indices.len();
    }
}

/// The sine and cosine of a number of whole turns.
fn turn(turns: f32) -> (f32, f32) {
    (turns * TAU).sin_cos()
}

/// The directions away from the y axis and round it. They are exactly equal at u = 0 and 1, so that
/// the seam has no cracks.
fn round_y(u: f32) -> (Vec3, Vec3) {
    let (sin, cos) = turn(u.fract() - 0.5);
    (Vec3::new(sin, 0.0, cos), Vec3::new(cos, 0.0, -sin))
}
