//! What the stages before the rasteriser put out, caught by transform feedback.

use super::{DrawCall, Explanation, Result, counted, written};
use crate::gl::{Buffer, DrawState, GlslType, Primitive, QueryKind, Scalar};
use crate::source::{Node, Stage};

/// The most vertices of a stage that are looked at, and how many of them are printed.
const MAX_VERTICES: usize = 1 << 16;
const SHOWN: usize = 3;
/// The most outputs that are printed. With `gl_Position` they fit in the 64 numbers that GL promises.
const MAX_OUTPUTS: usize = 8;

/// An output's name, and how many floats it has.
type Output<'a> = (&'a str, usize);

impl DrawCall<'_> {
    /// Returns the first positions that come to the rasteriser.
    pub(super) fn explain_vertices(&self, report: &mut Explanation) -> Result<Vec<[f32; 4]>> {
        let mut positions = Vec::new();
        for stage in [Stage::Vertex, Stage::TessEvaluation, Stage::Geometry] {
            let Some(glsl) = self.program.main_of(stage) else {
                continue;
            };
            let has_position = glsl.tree().may_use("gl_Position");
            let mut outputs = Vec::from_iter(has_position.then_some(("gl_Position", 4)));
            outputs.extend(self.outputs(stage).take(MAX_OUTPUTS));
            // An output that the real program drops may need an attribute that the mesh lacks.
            let (count, numbers) = self.capture(stage, &outputs).or_else(|_| {
                outputs.truncate(has_position.into());
                self.capture(stage, &outputs)
            })?;
            let (name, unit) = match stage {
                Stage::Vertex => ("vertex shader", "vertex"),
                Stage::Geometry => ("geometry shader", self.made_by(stage).0),
                _ => ("tessellation", self.made_by(stage).0),
            };
            if stage == Stage::Vertex {
                report.counts[0] = count;
            }
            report.say(name, counted(count, unit));
            let vertices =
                numbers.chunks_exact(outputs.iter().map(|one| one.1).sum::<usize>().max(1));
            for mut vertex in vertices.clone().take(SHOWN) {
                let values = outputs.iter().map(|&(name, size)| {
                    let numbers = vertex.split_off(..size).unwrap_or_default();
                    format!("{name} = {}", written(numbers.iter().copied()))
                });
                report.say("", Vec::from_iter(values).join(", "));
            }
            positions = Vec::from_iter(
                vertices.filter_map(|one| one.first_chunk().copied().filter(|_| has_position)),
            );
        }
        let state = self.state.discard();
        report.counts[1] = self.measure(QueryKind::PrimitivesGenerated, self.program, &state)?;
        Ok(positions)
    }

    /// The stage's outputs of floats that a later stage may read.
    fn outputs(&self, stage: Stage) -> impl Iterator<Item = Output<'_>> {
        let declarations = self
            .program
            .main_of(stage)
            .into_iter()
            .flat_map(|glsl| glsl.tree().declarations());
        declarations
            .flat_map(Node::variables)
            .filter_map(move |variable| {
                let (name, ty) = (variable.text(), GlslType::from_name(variable.type_name())?);
                let mut later = self
                    .program
                    .sources()
                    .iter()
                    .filter(|source| source.0 > stage);
                let is_read =
                    variable.has("layout") || later.any(|source| source.1.tree().is_used(name));
                let is_plain =
                    ty.scalar() == Some(Scalar::Float) && ty.columns() == 1 && !variable.is_array();
                (variable.is_input_of(stage) == Some(false) && is_read && is_plain)
                    .then_some((name, ty.rows()))
            })
    }

    /// The name of the primitives that leave a stage, and how many vertices each has.
    pub(super) fn made_by(&self, stage: Stage) -> (&'static str, usize) {
        let mut topology = self.program.0.topology;
        topology.geometry.take_if(|_| stage < Stage::Geometry);
        match topology.pass(self.draw.mesh.primitive.modes().1) {
            Ok(glow::POINTS) => ("point", 1),
            Ok(glow::LINES | glow::LINES_ADJACENCY) => ("line", 2),
            _ => ("triangle", 3),
        }
    }

    /// Runs the stages up to `last`. Returns how many primitives leave it, and their first vertices.
    /// The vertex stage is given points, so that its primitives are its vertices.
    fn capture(&self, last: Stage, outputs: &[Output]) -> Result<(u64, Vec<f32>)> {
        let gl = &self.target.context;
        let sources = self
            .program
            .sources()
            .iter()
            .filter(|source| source.0 <= last);
        let names = Vec::from_iter(outputs.iter().map(|output| output.0));
        let program = self
            .program
            .variant(&Vec::from_iter(sources.cloned()), &names)?;
        let (mesh, corners) = match last {
            Stage::Vertex => (self.draw.mesh.with_primitive(Primitive::Points), 1),
            _ => (self.draw.mesh.clone(), self.made_by(last).1),
        };
        let state = DrawState {
            tessellation: self.state.tessellation,
            primitive_restart: self.state.primitive_restart,
            clip_distances: self.state.clip_distances,
            ..DrawState::new().discard()
        };
        let draw = self.draw.of(&mesh);
        let count =
            DrawCall { draw, ..*self }.measure(QueryKind::PrimitivesGenerated, &program, &state)?;
        let stride: usize = outputs.iter().map(|output| output.1).sum();
        let length = count.min((MAX_VERTICES / corners) as u64) as usize * corners * stride;
        if length == 0 {
            return Ok((count, Vec::new()));
        }
        let buffer = Buffer::<f32>::zeroed(gl, length)?;
        self.target.draw(&program, draw.capture(&buffer), &state)?;
        Ok((count, buffer.read()?))
    }
}

/// What is wrong with all these positions, and the way out.
pub(super) fn misplaced(positions: &[[f32; 4]]) -> Option<(String, &'static str)> {
    const CAMERA: &str = "a camera looks down -z, so move the mesh to a z below 0, and multiply in the order projection * view * model";
    const RANGE: &str =
        "x, y and z must each lie between -w and w; check the matrices and their order";
    const PLANES: &str = "z must lie between -w and w; check the projection's near and far planes, and the order of the matrices";
    type Test = fn(&[f32; 4]) -> bool;
    let causes: [(Test, &str, &str); 11] = [
        (
            |p| p.iter().any(|x| !x.is_finite()),
            "with a NaN or an infinity",
            "look for a division by 0, or a `normalize` of nothing",
        ),
        (
            |p| *p == [0.0; 4],
            "with w = 0, at (0, 0, 0, 0)",
            "a matrix of zeroes does this",
        ),
        (
            |p| p[3] == 0.0,
            "with w = 0",
            "a point has w = 1, as in `vec4(position, 1.0)`; w = 0 is a direction",
        ),
        (|p| p[3] <= 0.0, "behind the camera, with w below 0", CAMERA),
        (
            |p| p[2] < -p[3],
            "behind the camera or its near plane",
            CAMERA,
        ),
        (|p| p[2] > p[3], "beyond the far plane", PLANES),
        (|p| p[0] < -p[3], "left of the view", RANGE),
        (|p| p[0] > p[3], "right of the view", RANGE),
        (|p| p[1] < -p[3], "below the view", RANGE),
        (|p| p[1] > p[3], "above the view", RANGE),
        (
            |p| p[..3].iter().any(|x| x.abs() > p[3]),
            "outside the view",
            RANGE,
        ),
    ];
    let (_, how, help) = causes
        .into_iter()
        .find(|cause| !positions.is_empty() && positions.iter().all(cause.0))?;
    let first = if positions.len() > MAX_VERTICES - 3 {
        "the first "
    } else {
        ""
    };
    Some((
        format!(
            "{first}{}, all {how}",
            counted(positions.len() as u64, "vertex")
        ),
        help,
    ))
}
