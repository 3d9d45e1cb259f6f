//! Ways to run an example, or its GLSL alone, and to predict what it draws.

use std::path::{Path, PathBuf};

pub use glam::{Mat3, Mat4, Vec2, Vec3, Vec3Swizzles, Vec4, Vec4Swizzles, vec2, vec3, vec4};
pub use glowline::*;

pub use crate::support::gl;

/// What the examples clear to.
pub const BACKGROUND: Vec3 = vec3(0.08, 0.09, 0.13);
/// One step of an 8-bit channel.
pub const STEP: f32 = 1.0 / 255.0;

/// A path from the top of the project.
pub fn path(relative: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(relative)
}

/// The files with this extension in a folder, and in the folders within it.
pub fn files(folder: &Path, extension: &str) -> Vec<PathBuf> {
    let entries = std::fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let within = |entry: PathBuf| match entry.is_dir() {
        true => files(&entry, extension),
        false => Vec::from_iter(
            entry
                .extension()
                .is_some_and(|e| e == extension)
                .then_some(entry),
        ),
    };
    entries.flat_map(within).collect()
}

/// A file under `glsl/`.
pub fn glsl(file: &str) -> Source {
    Source::file(path("glsl").join(file)).unwrap()
}

/// Files under `glsl/`, each compiled as the stage that its extension names, ready to link.
pub fn stages(gl: &Context, files: &[&str]) -> UnlinkedProgram {
    files
        .iter()
        .fold(Program::create(gl).unwrap(), |program, file| {
            let stage = Stage::from_path(file).unwrap();
            program.attach(&Shader::new(gl, stage, glsl(file)).unwrap())
        })
}

/// The `vec4` that `expression` gives for each `vec4 x` of `inputs`. `header` comes before `main`, and
/// can include files from under `glsl/`.
pub fn evaluate(gl: &Context, header: &str, expression: &str, inputs: &[Vec4]) -> Vec<Vec4> {
    let text = format!(
        "#version 410 core\n{header}\nin vec4 x; out vec4 result; void main() {{ result = vec4({expression}); }}"
    );
    let source = Source::from(text).search_path(path("glsl"));
    let shader = Shader::new(gl, Stage::Vertex, source).unwrap();
    let program = Program::create(gl).unwrap().attach(&shader);
    let program = program.capture(&["result"]).link().unwrap();
    let inputs = Buffer::new(gl, inputs).unwrap();
    let mesh = Mesh::new(gl, Primitive::Points)
        .attribute("x", &inputs)
        .unwrap();
    capture(gl, &program, &mesh, inputs.len())
}

/// The first `count` vertices that a program made with `capture` puts out.
pub fn capture<T: Data>(gl: &Context, program: &Program, mesh: &Mesh, count: usize) -> Vec<T> {
    let results = Buffer::zeroed(gl, count).unwrap();
    let target = Framebuffer::new(gl, [1, 1], Format::Rgba8).unwrap();
    target
        .draw(program, mesh.capture(&results), &DrawState::new().discard())
        .unwrap();
    results.read().unwrap()
}

/// An example's picture, or a pane of it. Places are in pixels from the bottom left.
#[derive(Clone, PartialEq)]
pub struct Shot {
    pub size: [u32; 2],
    pixels: Vec<Vec3>,
}

impl Shot {
    /// Runs the example with `--out`. `settings` are words such as `Level=4 Yaw=0 --time=2 a.obj`.
    pub fn of(name: &str, [width, height]: [u32; 2], settings: &str) -> Shot {
        let size = format!("{width}x{height}");
        let mut args = vec!["--size", &size];
        for word in settings.split_whitespace() {
            args.extend((word.contains('=') && !word.starts_with('-')).then_some("--set"));
            args.push(word);
        }
        Shot::from(&crate::example::draw(name, &args))
    }

    fn from_fn(size: [u32; 2], color: impl Fn(u32, u32) -> Vec3) -> Shot {
        let pixels = (0..size[0] * size[1])
            .map(|i| color(i % size[0], i / size[0]))
            .collect();
        Shot { size, pixels }
    }

    /// The colour of the pixel that `place` is in.
    #[track_caller]
    pub fn at(&self, place: Vec2) -> Vec3 {
        let [x, y] = place
            .floor()
            .to_array()
            .map(|x| u32::try_from(x as i64).unwrap());
        assert!(x < self.size[0] && y < self.size[1], "{place} is outside");
        self.pixels[(y * self.size[0] + x) as usize]
    }

    /// The centre and the colour of every pixel.
    pub fn pixels(&self) -> impl Iterator<Item = (Vec2, Vec3)> {
        let width = self.size[0];
        let centre = move |i: u32| vec2((i % width) as f32, (i / width) as f32) + 0.5;
        (0..).map(centre).zip(self.pixels.iter().copied())
    }

    /// Equal panes, in reading order.
    pub fn grid(&self, columns: u32, rows: u32) -> Vec<Shot> {
        let size = [self.size[0] / columns, self.size[1] / rows];
        assert_eq!([size[0] * columns, size[1] * rows], self.size);
        let pane = |i: u32| {
            let (left, bottom) = (i % columns * size[0], (rows - 1 - i / columns) * size[1]);
            Shot::from_fn(size, |x, y| {
                self.at(vec2((left + x) as f32, (bottom + y) as f32))
            })
        };
        (0..columns * rows).map(pane).collect()
    }

    /// Equal panes, from left to right.
    pub fn panes<const N: usize>(&self) -> [Shot; N] {
        let panes = self.grid(N as u32, 1);
        std::array::from_fn(|i| panes[i].clone())
    }

    /// The largest difference from `other` in any channel.
    pub fn difference(&self, other: &Shot) -> f32 {
        assert_eq!(self.size, other.size);
        let pairs = self.pixels.iter().zip(&other.pixels);
        pairs
            .map(|(a, b)| (*a - *b).abs().max_element())
            .fold(0.0, f32::max)
    }
}

impl From<&Picture> for Shot {
    fn from(picture: &Picture) -> Shot {
        let [_, height] = picture.size();
        Shot::from_fn(picture.size(), |x, y| {
            Vec4::from(picture.pixel(x, height - 1 - y).unwrap()).xyz()
        })
    }
}

/// The examples' camera, worked out with no matrices. It sees 45° across a pane's shorter side.
pub struct View {
    pub eye: Vec3,
    /// Its right, up and back.
    axes: Mat3,
    middle: Vec2,
    /// In pixels.
    focal_length: f32,
}

impl View {
    /// Looks at the origin. The angles are in degrees.
    pub fn new([width, height]: [u32; 2], distance: f32, yaw: f32, pitch: f32) -> View {
        let (yaw, pitch) = (yaw.to_radians(), pitch.to_radians());
        let back = vec3(
            yaw.sin() * pitch.cos(),
            pitch.sin(),
            yaw.cos() * pitch.cos(),
        );
        let right = vec3(yaw.cos(), 0.0, -yaw.sin());
        let middle = vec2(width as f32, height as f32) / 2.0;
        View {
            eye: back * distance,
            axes: Mat3::from_cols(right, back.cross(right), back),
            middle,
            focal_length: middle.min_element() / 22.5_f32.to_radians().tan(),
        }
    }

    /// Where a point of the world shows.
    pub fn project(&self, point: Vec3) -> Vec2 {
        let seen = self.axes.transpose() * (point - self.eye);
        self.middle + seen.xy() * self.focal_length / -seen.z
    }

    /// The direction from the eye through a place in the pane.
    pub fn ray(&self, place: Vec2) -> Vec3 {
        (self.axes * (place - self.middle).extend(-self.focal_length)).normalize()
    }

    /// The point that shows at `place` of the unit sphere round the origin.
    pub fn on_sphere(&self, place: Vec2) -> Option<Vec3> {
        let ray = self.ray(place);
        let nearest = self.eye - ray * self.eye.dot(ray);
        let half_chord = (1.0 - nearest.length_squared()).sqrt();
        half_chord.is_finite().then(|| nearest - ray * half_chord)
    }

    /// The point that shows at `place` of the plane through the origin with this normal.
    pub fn on_plane(&self, place: Vec2, normal: Vec3) -> Vec3 {
        let ray = self.ray(place);
        self.eye - ray * self.eye.dot(normal) / ray.dot(normal)
    }
}

/// Checks two vectors or arrays, component by component.
#[track_caller]
pub fn assert_near<const N: usize>(
    got: impl Into<[f32; N]>,
    wanted: impl Into<[f32; N]>,
    tolerance: f32,
) {
    let (got, wanted) = (got.into(), wanted.into());
    let near = got
        .iter()
        .zip(wanted)
        .all(|(a, b)| (a - b).abs() <= tolerance);
    assert!(near, "{got:?} is not within {tolerance} of {wanted:?}");
}
