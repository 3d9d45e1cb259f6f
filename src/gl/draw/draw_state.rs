//! The fixed-function settings of a draw.

use super::{Blend, Compare, Stencil};
use crate::gl::Rect;

/// A side of a triangle. The front is the one whose vertices run anticlockwise.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[repr(u16)]
pub enum Face {
    /// The front.
    Front = glow::FRONT as u16,
    /// The back.
    Back = glow::BACK as u16,
}

/// What is drawn of a triangle.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[repr(u16)]
pub enum PolygonMode {
    /// Its inside.
    Fill = glow::FILL as u16,
    /// Its edges.
    Line = glow::LINE as u16,
    /// Its corners.
    Point = glow::POINT as u16,
}

/// All that a draw depends on besides its program, mesh and target. Nothing carries over from one
/// draw to the next. The default fills the whole target with no tests and no blending.
///
/// ```
/// # use glowline::*;
/// const SOLID: DrawState = DrawState::new().depth_test(Compare::Less).cull(Face::Back);
/// const GLASS: DrawState = SOLID.depth_write(false).blend(Blend::ALPHA);
/// ```
#[doc(alias = "glEnable", alias = "glDisable")]
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use = "each method returns a new state"]
pub struct DrawState {
    pub(super) depth_test: Option<Compare>,
    pub(super) depth_write: bool,
    /// The stencil tests for front and for back faces.
    pub(super) stencil: Option<[Stencil; 2]>,
    pub(super) blend: Option<Blend>,
    pub(super) cull: Option<Face>,
    pub(super) clockwise: bool,
    pub(super) viewport: Option<Rect>,
    pub(super) scissor: Option<Rect>,
    pub(super) color_mask: [bool; 4],
    pub(super) polygon_mode: PolygonMode,
    pub(super) polygon_offset: Option<[f32; 2]>,
    pub(super) clip_distances: u32,
    pub(super) point_size: Option<f32>,
    pub(super) tessellation: Option<[f32; 6]>,
    pub(super) discard: bool,
    pub(super) depth_clamp: bool,
    pub(super) alpha_to_coverage: bool,
    pub(super) primitive_restart: bool,
    /// Each output's own settings. The last entry stands for all outputs past those that can be set.
    pub(super) outputs: Option<[OutputState; OUTPUTS + 1]>,
}

/// The outputs that can have settings of their own: as many as every driver has.
pub(super) const OUTPUTS: usize = 8;

/// Where one output of the fragment shader differs from the rest.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct OutputState {
    blend: Option<Option<Blend>>,
    mask: Option<[bool; 4]>,
}

impl OutputState {
    pub const AS_ALL: OutputState = OutputState {
        blend: None,
        mask: None,
    };
}

impl Default for DrawState {
    #[inline]
    fn default() -> DrawState {
        DrawState::new()
    }
}

impl DrawState {
    /// The default state. Unlike `default`, it can be used in constants.
    #[inline]
    pub const fn new() -> DrawState {
        DrawState {
            depth_test: None,
            depth_write: true,
            stencil: None,
            blend: None,
            cull: None,
            clockwise: false,
            viewport: None,
            scissor: None,
            color_mask: [true; 4],
            polygon_mode: PolygonMode::Fill,
            polygon_offset: None,
            clip_distances: 0,
            point_size: Some(1.0),
            tessellation: None,
            discard: false,
            depth_clamp: false,
            alpha_to_coverage: false,
            primitive_restart: false,
            outputs: None,
        }
    }

    /// Keeps the fragments whose depth compares so with the stored one, and stores theirs. The
    /// target must have depth.
    #[doc(alias = "glDepthFunc")]
    pub const fn depth_test(mut self, compare: Compare) -> DrawState {
        self.depth_test = Some(compare);
        self
    }

    /// Whether fragments that pass the depth test store their depth.
    #[doc(alias = "glDepthMask")]
    pub const fn depth_write(self, depth_write: bool) -> DrawState {
        DrawState {
            depth_write,
            ..self
        }
    }

    /// Draws what lies nearer than the near plane or beyond the far one, at that plane's depth,
    /// rather than clipping it.
    #[doc(alias = "GL_DEPTH_CLAMP")]
    pub const fn depth_clamp(mut self) -> DrawState {
        self.depth_clamp = true;
        self
    }

    /// A stencil test for all faces. The target must have a stencil.
    pub const fn stencil(self, stencil: Stencil) -> DrawState {
        self.stencil_each(stencil, stencil)
    }

    /// One stencil test for front faces and another for back faces.
    #[doc(alias = "glStencilFuncSeparate", alias = "glStencilOpSeparate")]
    pub const fn stencil_each(mut self, front: Stencil, back: Stencil) -> DrawState {
        self.stencil = Some([front, back]);
        self
    }

    /// Blends into every colour attachment.
    pub const fn blend(mut self, blend: Blend) -> DrawState {
        self.blend = Some(blend);
        self
    }

    /// Blends, or with `None` does not, into the attachment behind one of the fragment shader's
    /// outputs, 0 to 7, whatever [`blend`](DrawState::blend) says for the rest.
    #[doc(alias = "glBlendFunci", alias = "glEnablei")]
    pub const fn blend_output(mut self, output: usize, blend: Option<Blend>) -> DrawState {
        self.output(output).blend = Some(blend);
        self
    }

    /// Covers a share of each pixel's samples that follows the alpha of output 0, so that cut-outs
    /// get smooth edges with no sorting. It does nothing unless the target is multisampled.
    #[doc(alias = "GL_SAMPLE_ALPHA_TO_COVERAGE")]
    pub const fn alpha_to_coverage(mut self) -> DrawState {
        self.alpha_to_coverage = true;
        self
    }

    /// Starts a new strip, fan or loop at each index that is the largest of its type, such as
    /// `u16::MAX`.
    #[doc(alias = "glPrimitiveRestartIndex", alias = "GL_PRIMITIVE_RESTART")]
    pub const fn primitive_restart(mut self) -> DrawState {
        self.primitive_restart = true;
        self
    }

    /// Drops the triangles that show this face.
    #[doc(alias = "glCullFace")]
    pub const fn cull(mut self, face: Face) -> DrawState {
        self.cull = Some(face);
        self
    }

    /// Whether the front is the side whose vertices run clockwise, as in a mirror.
    #[doc(alias = "glFrontFace")]
    pub const fn clockwise(self, clockwise: bool) -> DrawState {
        DrawState { clockwise, ..self }
    }

    /// Maps clip space to this rectangle of the target, rather than to all of it. It is the same for
    /// every `gl_ViewportIndex`, as the scissor is.
    #[doc(alias = "glViewport")]
    pub const fn viewport(mut self, rect: Rect) -> DrawState {
        self.viewport = Some(rect);
        self
    }

    /// Leaves the target alone outside this rectangle.
    #[doc(alias = "glScissor")]
    pub const fn scissor(mut self, rect: Rect) -> DrawState {
        self.scissor = Some(rect);
        self
    }

    /// Which of red, green, blue and alpha are written.
    #[doc(alias = "glColorMask")]
    pub const fn color_mask(self, color_mask: [bool; 4]) -> DrawState {
        DrawState { color_mask, ..self }
    }

    /// Which channels one of the fragment shader's outputs, 0 to 7, writes, whatever
    /// [`color_mask`](DrawState::color_mask) says for the rest.
    #[doc(alias = "glColorMaski")]
    pub const fn color_mask_output(mut self, output: usize, mask: [bool; 4]) -> DrawState {
        self.output(output).mask = Some(mask);
        self
    }

    /// What is drawn of each triangle. Lines are one pixel wide: core OpenGL has no others.
    #[doc(alias = "glPolygonMode", alias = "wireframe")]
    pub const fn polygon_mode(self, polygon_mode: PolygonMode) -> DrawState {
        DrawState {
            polygon_mode,
            ..self
        }
    }

    /// Pushes triangles back by `factor` times their slope, plus `units` of the depth's precision.
    #[doc(alias = "glPolygonOffset")]
    pub const fn polygon_offset(mut self, factor: f32, units: f32) -> DrawState {
        self.polygon_offset = Some([factor, units]);
        self
    }

    /// Clips by this many elements of `gl_ClipDistance`, from the first. Make it as many as the
    /// shaders write: fewer is an error on those of Mesa's drivers that would clip by all regardless.
    #[doc(alias = "GL_CLIP_DISTANCE0")]
    pub const fn clip_distances(self, clip_distances: u32) -> DrawState {
        DrawState {
            clip_distances,
            ..self
        }
    }

    /// The side of a point in pixels. It starts at 1.
    #[doc(alias = "glPointSize")]
    pub const fn point_size(mut self, size: f32) -> DrawState {
        self.point_size = Some(size);
        self
    }

    /// Takes the side of each point from `gl_PointSize`, which shaders that draw points must then write.
    #[doc(alias = "GL_PROGRAM_POINT_SIZE")]
    pub const fn program_point_size(mut self) -> DrawState {
        self.point_size = None;
        self
    }

    /// The tessellation levels for a program that has no control stage to set them. They start at 1.
    #[doc(alias = "glPatchParameterfv")]
    pub const fn tessellation_levels(mut self, outer: [f32; 4], inner: [f32; 2]) -> DrawState {
        self.tessellation = Some([outer[0], outer[1], outer[2], outer[3], inner[0], inner[1]]);
        self
    }

    /// Stops before rasterising, for a draw that only captures vertices or counts primitives.
    #[doc(alias = "GL_RASTERIZER_DISCARD")]
    pub const fn discard(mut self) -> DrawState {
        self.discard = true;
        self
    }

    const fn output(&mut self, output: usize) -> &mut OutputState {
        if self.outputs.is_none() {
            self.outputs = Some([OutputState::AS_ALL; OUTPUTS + 1]);
        }
        let all = self.outputs.as_mut().expect("it was just set");
        &mut all[if output < OUTPUTS { output } else { OUTPUTS }]
    }

    /// The blend and the colour mask that hold for an output.
    pub(super) fn of_output(&self, output: usize) -> (Option<Blend>, [bool; 4]) {
        let own = self.outputs.as_ref().and_then(|all| all.get(output));
        let own = own.unwrap_or(&OutputState::AS_ALL);
        (
            own.blend.unwrap_or(self.blend),
            own.mask.unwrap_or(self.color_mask),
        )
    }

    /// Whether `blend_output` was called for the output.
    pub(super) fn has_own_blend(&self, output: usize) -> bool {
        let own = self.outputs.as_ref().and_then(|all| all.get(output));
        own.is_some_and(|own| own.blend.is_some())
    }

    /// Whether the draw may change the target's depth or stencil.
    pub(in crate::gl) fn writes_depth_stencil(&self) -> bool {
        let stencil = self.stencil.iter().flatten().any(Stencil::writes);
        !self.discard && (stencil || self.depth_test.is_some() && self.depth_write)
    }
}
