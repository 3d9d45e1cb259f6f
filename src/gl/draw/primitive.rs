//! What vertices make, and what the stages of a program take and give.

use crate::Result;
use crate::error::bail;
use crate::gl::Program;
use crate::gl::context::Gl;
use crate::gl::program::Linked;
use crate::gl::state::{Slot, value};
use crate::source::Stage;

/// What the vertices of a mesh make.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Primitive {
    /// A point from each vertex.
    Points,
    /// A line from each two.
    Lines,
    /// A line from each vertex to the next.
    LineStrip,
    /// A line strip that returns to its start.
    LineLoop,
    /// A triangle from each three.
    Triangles,
    /// A triangle from each vertex and the two before it.
    TriangleStrip,
    /// A triangle from each vertex, the one before it and the first.
    TriangleFan,
    /// Lines with a neighbour at each end, for a geometry stage.
    LinesAdjacency,
    /// A line strip with a neighbour at each end.
    LineStripAdjacency,
    /// Triangles with a neighbour across each edge, for a geometry stage.
    TrianglesAdjacency,
    /// A triangle strip with a neighbour across each edge.
    TriangleStripAdjacency,
    /// Patches of this many vertices, for the tessellation stages.
    #[doc(alias = "glPatchParameteri")]
    Patches(u32),
}

impl Primitive {
    /// The GL mode, and the kind of primitive that it gives the next stage.
    #[inline]
    pub(super) fn modes(self) -> (u32, u32) {
        match self {
            Primitive::Points => (glow::POINTS, glow::POINTS),
            Primitive::Lines => (glow::LINES, glow::LINES),
            Primitive::LineStrip => (glow::LINE_STRIP, glow::LINES),
            Primitive::LineLoop => (glow::LINE_LOOP, glow::LINES),
            Primitive::Triangles => (glow::TRIANGLES, glow::TRIANGLES),
            Primitive::TriangleStrip => (glow::TRIANGLE_STRIP, glow::TRIANGLES),
            Primitive::TriangleFan => (glow::TRIANGLE_FAN, glow::TRIANGLES),
            Primitive::LinesAdjacency => (glow::LINES_ADJACENCY, glow::LINES_ADJACENCY),
            Primitive::LineStripAdjacency => (glow::LINE_STRIP_ADJACENCY, glow::LINES_ADJACENCY),
            Primitive::TrianglesAdjacency => (glow::TRIANGLES_ADJACENCY, glow::TRIANGLES_ADJACENCY),
            Primitive::TriangleStripAdjacency => {
                (glow::TRIANGLE_STRIP_ADJACENCY, glow::TRIANGLES_ADJACENCY)
            }
            Primitive::Patches(_) => (glow::PATCHES, glow::PATCHES),
        }
    }
}

/// What a program's tessellation and geometry stages do to primitives, as GL modes.
#[derive(Clone, Copy)]
pub(crate) struct Topology {
    has_control: bool,
    tessellated: Option<u32>,
    /// What the geometry stage takes, and what it gives.
    pub(super) geometry: Option<(u32, u32)>,
}

fn name(mode: u32) -> &'static str {
    match mode {
        glow::POINTS => "points",
        glow::LINES => "lines",
        glow::LINES_ADJACENCY => "lines_adjacency",
        glow::TRIANGLES_ADJACENCY => "triangles_adjacency",
        glow::PATCHES => "patches",
        _ => "triangles",
    }
}

impl Topology {
    pub fn of(gl: Gl<'_>, program: u32, has: impl Fn(Stage) -> bool) -> Topology {
        let ask = |parameter: u32| gl.program_parameter(program, parameter) as u32;
        let tessellated = has(Stage::TessEvaluation).then(|| match ask(glow::TESS_GEN_MODE) {
            _ if ask(glow::TESS_GEN_POINT_MODE) != 0 => glow::POINTS,
            glow::ISOLINES => glow::LINES,
            _ => glow::TRIANGLES,
        });
        let geometry = has(Stage::Geometry).then(|| {
            let gives = match ask(glow::GEOMETRY_OUTPUT_TYPE) {
                glow::POINTS => glow::POINTS,
                glow::LINE_STRIP => glow::LINES,
                _ => glow::TRIANGLES,
            };
            (ask(glow::GEOMETRY_INPUT_TYPE), gives)
        });
        Topology {
            has_control: has(Stage::TessControl),
            tessellated,
            geometry,
        }
    }

    /// What comes out when primitives of `mode` go in.
    pub(super) fn pass(self, mut mode: u32) -> Result<u32> {
        if self.has_control || self.tessellated.is_some() {
            if mode != glow::PATCHES {
                bail!(
                    Invalid,
                    "the program tessellates, and the mesh has {}; use `Primitive::Patches`",
                    name(mode)
                );
            }
            mode = self.tessellated.unwrap_or(mode);
        }
        if let Some((takes, gives)) = self.geometry {
            if mode != takes {
                bail!(
                    Invalid,
                    "the geometry stage takes {} and is given {}; change its `layout(…) in`, or the mesh's primitive",
                    name(takes),
                    name(mode)
                );
            }
            mode = gives;
        }
        Ok(mode)
    }
}

/// The program of the last stage before the fragment's, and the kind of primitive that it gives.
pub(super) fn last_stage(programs: &[Program], primitive: Primitive) -> Result<(&Linked, u32)> {
    let (mut last, mut made) = (&*programs[0].0, primitive.modes().1);
    if !last.has(Stage::Vertex) {
        bail!(
            Invalid,
            "this program has no vertex shader; dispatch it, or put it in a pipeline"
        );
    }
    for program in programs.iter().map(|program| &*program.0) {
        made = program.topology.pass(made)?;
        if program.stages != 1 << Stage::Fragment as u8 {
            last = program;
        }
    }
    Ok((last, made))
}

impl Gl<'_> {
    pub(super) fn set_patch(self, vertices: u32, made: u32, restart: bool) -> Result<()> {
        let most = self.0.limits.patch_vertices();
        if made == glow::PATCHES {
            bail!(
                Invalid,
                "patches need a tessellation evaluation shader; attach one, or draw triangles"
            );
        }
        if vertices == 0 || vertices > most {
            bail!(
                Limit,
                "a patch has 1 to {most} vertices on this driver, not {vertices}"
            );
        }
        if restart {
            bail!(
                Invalid,
                "not every driver restarts patches; draw them without `primitive_restart`"
            );
        }
        self.set(Slot::PatchVertices, value([vertices]));
        Ok(())
    }
}
