//! Bringing the fixed-function state to what a target and a `DrawState` ask for.

use super::draw_state::{OUTPUTS, OutputState};
use super::primitive::{Primitive, last_stage};
use super::{Blend, DrawState, PolygonMode};
use crate::Result;
use crate::error::bail;
use crate::gl::context::{Feature, Gl};
use crate::gl::framebuffer::TargetView;
use crate::gl::program::{Linked, Writes};
use crate::gl::state::{Slot, floats, value};
use crate::gl::{Context, Framebuffer, Program, Rect, Scalar};

/// The last draw that passed its checks, for which the fixed-function state is still set.
pub(crate) struct Raster {
    view: TargetView,
    state: DrawState,
    inputs: DrawInputs,
    given: RasterInputs,
}

/// What those checks take from the shaders and the mesh.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct DrawInputs {
    /// The serial number of the program or the pipeline.
    pub shaders: u32,
    pub primitive: Primitive,
    pub restart: Option<u32>,
}

/// What the fixed-function state takes from them, which many programs have in common.
#[derive(Clone, Copy, PartialEq)]
struct RasterInputs {
    writes: Writes,
    restart: Option<u32>,
}

impl Gl<'_> {
    /// Checks that the target, the state, the stages and the primitive go together, and sets the
    /// fixed-function state. What holds since the last draw is not done again.
    #[inline(always)]
    pub(super) fn set_raster(
        self,
        target: &Framebuffer,
        state: &DrawState,
        programs: &[Program],
        inputs: DrawInputs,
    ) -> Result<()> {
        let given = match &self.0.cache.borrow().raster {
            Some(old) if old.view != target.view || old.state != *state => None,
            Some(old) if old.inputs == inputs => return Ok(()),
            old => old.as_ref().map(|old| old.given),
        };
        self.check_and_set(target, state, programs, inputs, given)
    }

    /// `known` is what the state is set for, if it is so for this target and this `DrawState`.
    #[inline(never)]
    fn check_and_set(
        self,
        target: &Framebuffer,
        state: &DrawState,
        programs: &[Program],
        inputs: DrawInputs,
        known: Option<RasterInputs>,
    ) -> Result<()> {
        let ((last, made), restart) = (last_stage(programs, inputs.primitive)?, inputs.restart);
        let writes = (last.writes).with_colors(programs[programs.len() - 1].0.writes);
        if state.point_size.is_none()
            && !(writes.point_size || state.discard)
            && (made == glow::POINTS || state.polygon_mode == PolygonMode::Point)
        {
            bail!(
                Missing,
                "the draw takes each point's size from `gl_PointSize`, which the shaders do not \
                 write; write it, or use `point_size` in place of `program_point_size`"
            );
        }
        if let Primitive::Patches(vertices) = inputs.primitive {
            self.set_patch(vertices, made, restart.is_some())?;
        }
        let given = RasterInputs { writes, restart };
        if let Some(old) = &mut self.0.cache.borrow_mut().raster
            && known == Some(given)
        {
            old.inputs = inputs;
            return Ok(());
        }
        self.check_raster(&target.view, state)?;
        check_outputs(target, state, writes, &programs[0].0)?;
        self.change_raster(&target.view, state, given);
        self.0.cache.borrow_mut().raster = Some(Raster {
            view: target.view,
            state: *state,
            inputs,
            given,
        });
        Ok(())
    }

    fn change_raster(self, view: &TargetView, state: &DrawState, given: RasterInputs) {
        if !self.0.cache.borrow().neutral {
            self.neutralise();
        }
        let area = view.area;
        let viewport = state.viewport.map_or(area, |rect| rect.within(area));
        let scissor = state
            .scissor
            .map_or(area, |rect| rect.within(area).intersection(area));
        self.bind_for_drawing(view, state.discard);
        let ([x, y], [width, height]) = (viewport.origin(), viewport.size());
        let viewport = floats([x as f32, y as f32, width as f32, height as f32]);
        let one = 1.0_f64.to_bits();
        let depths = value([0, 0, one as u32, (one >> 32) as u32]);
        // Whichever viewport a shader picks is the draw's, as after glViewport.
        let viewports = if given.writes.viewport {
            self.0.limits.viewports()
        } else {
            1
        };
        for index in 0..viewports {
            self.set(Slot::Viewport(index), viewport);
            self.set(Slot::DepthRange(index), depths);
            self.set_scissor(index, view, scissor);
        }

        self.switch(glow::DEPTH_TEST, state.depth_test.is_some());
        if let Some(compare) = state.depth_test {
            self.set(Slot::DepthFunc, value([compare as u32]));
            self.set(Slot::DepthMask, value([state.depth_write.into()]));
        }
        self.switch(glow::DEPTH_CLAMP, state.depth_clamp);
        self.switch(glow::STENCIL_TEST, state.stencil.is_some());
        for (stencil, face) in state.stencil.into_iter().flatten().zip(0..) {
            self.set(Slot::Stencil(face), stencil.mode());
            self.set(Slot::StencilMask(face), value([stencil.write_mask.into()]));
        }
        for output in 0..view.outputs {
            let (blend, mask) = written(view, state, given.writes, output);
            self.set(Slot::ColorMask(output), value(mask.map(u32::from)));
            self.set(Slot::Blending(output), value([blend.is_some().into()]));
            // A host's dual-source factors fail a draw to several outputs even with blending off.
            let mode = blend.or((view.outputs > 1).then_some(Blend::ADD));
            mode.inspect(|blend| self.set(Slot::BlendMode(output), blend.mode()));
            if let Some(blend) = blend.filter(Blend::uses_constant) {
                self.set(Slot::BlendColor, floats(blend.constant));
            }
        }
        let covers = state.alpha_to_coverage && given.writes.channels(0)[3];
        self.switch(glow::SAMPLE_ALPHA_TO_COVERAGE, covers);
        self.switch(glow::PRIMITIVE_RESTART, given.restart.is_some());
        if let Some(index) = given.restart {
            self.set(Slot::RestartIndex, value([index]));
        }

        self.switch(glow::CULL_FACE, state.cull.is_some());
        state
            .cull
            .inspect(|&face| self.set(Slot::CullFace, value([face as u32])));
        self.set(
            Slot::FrontFace,
            value([if state.clockwise { glow::CW } else { glow::CCW }]),
        );
        self.set(Slot::PolygonMode, value([state.polygon_mode as u32; 2]));
        let offset = match state.polygon_mode {
            PolygonMode::Fill => glow::POLYGON_OFFSET_FILL,
            PolygonMode::Line => glow::POLYGON_OFFSET_LINE,
            PolygonMode::Point => glow::POLYGON_OFFSET_POINT,
        };
        self.switch(offset, state.polygon_offset.is_some());
        state
            .polygon_offset
            .inspect(|&offset| self.set(Slot::PolygonOffset, floats(offset)));
        for index in 0..self.0.limits.clip_distances() {
            let clips = index < state.clip_distances && given.writes.clip_distance(index);
            self.set(Slot::ClipDistance(index), value([clips.into()]));
        }
        let size = (state.point_size).or((!given.writes.point_size).then_some(1.0));
        self.switch(glow::PROGRAM_POINT_SIZE, size.is_none());
        size.inspect(|&size| self.set(Slot::PointSize, floats([size])));
        self.set(
            Slot::PatchLevels,
            floats(state.tessellation.unwrap_or([1.0; 6])),
        );
    }

    fn check_raster(self, view: &TargetView, state: &DrawState) -> Result<()> {
        let limits = &self.0.limits;
        if state.depth_test.is_some() && !view.depth {
            bail!(
                Missing,
                "the depth test needs a target with depth; make it with `Framebuffer::with_depth`"
            );
        }
        if state.stencil.is_some() && !view.stencil {
            bail!(
                Missing,
                "the stencil test needs a target with a `Format::Depth24Stencil8` attachment"
            );
        }
        if (state.outputs.as_ref()).is_some_and(|all| all[OUTPUTS] != OutputState::AS_ALL) {
            bail!(
                Limit,
                "only the outputs 0..{OUTPUTS} can have a blend or a colour mask of their own"
            );
        }
        if state.clip_distances > limits.clip_distances() {
            let (most, asked) = (limits.clip_distances(), state.clip_distances);
            bail!(Limit, "the driver has {most} clip distances, not {asked}");
        }
        if let Some(size) = state
            .point_size
            .filter(|size| size.is_nan() || *size <= 0.0)
        {
            bail!(Invalid, "a point's size must be above 0, not {size}");
        }
        let most @ [width, height] = limits.viewport();
        let fits = |rect: &Rect| rect.fits(most) && Rect::from(rect.size()).fits(most);
        if let Some(rect) = state.viewport.filter(|rect| !fits(rect)) {
            bail!(
                Limit,
                "the viewport {rect} is beyond the driver's {width}x{height}"
            );
        }
        Ok(())
    }

    /// Sets the state that clears and blits obey as well as draws.
    pub(crate) fn bind_target(self, view: &TargetView) {
        self.bind_for_drawing(view, false);
        self.set_scissor(0, view, view.area);
        for output in 0..view.outputs {
            let mask = [u32::from(output < view.writable); 4];
            self.set(Slot::ColorMask(output), value(mask));
        }
    }

    fn bind_for_drawing(self, view: &TargetView, discard: bool) {
        self.set(Slot::DrawFramebuffer, value(view.key));
        self.switch(glow::FRAMEBUFFER_SRGB, view.srgb);
        self.switch(glow::RASTERIZER_DISCARD, discard);
        self.switch(glow::DITHER, false);
    }

    fn set_scissor(self, index: u32, view: &TargetView, scissor: Rect) {
        let scissor = view.clip.map_or(scissor, |clip| clip.intersection(scissor));
        // In a scope the test stays on: a host's framebuffer may be larger than we know, and Mesa
        // clips a context's first draw wrongly if the host has it on for another viewport only.
        let clipped = self.0.cache.borrow().is_saving() || scissor != view.size.into();
        self.set(Slot::ScissorTest(index), value([clipped.into()]));
        if clipped {
            self.set(Slot::Scissor(index), value(scissor.words()));
        }
    }

    /// Sets all else that could change what a draw does.
    #[cold]
    fn neutralise(self) {
        for capability in [
            glow::COLOR_LOGIC_OP,
            glow::LINE_SMOOTH,
            glow::POLYGON_SMOOTH,
            glow::SAMPLE_ALPHA_TO_ONE,
            glow::SAMPLE_COVERAGE,
            glow::SAMPLE_MASK,
            glow::SAMPLE_SHADING,
        ] {
            self.switch(capability, false);
        }
        self.switch(glow::MULTISAMPLE, true);
        self.switch(glow::TEXTURE_CUBE_MAP_SEAMLESS, true);
        self.set(Slot::LineWidth, floats([1.0]));
        self.set(Slot::PointOrigin, value([glow::UPPER_LEFT]));
        self.set(Slot::ProvokingVertex, value([glow::LAST_VERTEX_CONVENTION]));
        if self.has(Feature::FixedRestart) {
            self.switch(glow::PRIMITIVE_RESTART_FIXED_INDEX, false);
        }
        self.neutralise_optional();
        self.0.cache.borrow_mut().neutral = true;
    }
}

/// The blend and the mask of an output. What the shader leaves out would be undefined, so is masked.
fn written(
    view: &TargetView,
    state: &DrawState,
    writes: Writes,
    output: u32,
) -> (Option<Blend>, [bool; 4]) {
    let ((blend, mask), has) = (state.of_output(output as usize), writes.channels(output));
    let mask = [0, 1, 2, 3].map(|channel| output < view.writable && mask[channel] && has[channel]);
    (blend.filter(|_| mask != [false; 4]), mask)
}

/// Checks the fragment stage's outputs against the attachments behind them, and their blends.
fn check_outputs(
    target: &Framebuffer,
    state: &DrawState,
    writes: Writes,
    program: &Linked,
) -> Result<()> {
    if state.discard {
        return Ok(());
    }
    let mask = |output: u32| written(&target.view, state, writes, output).1;
    let collide = |&(a, b): &(u32, u32)| (0..4).any(|channel| mask(a)[channel] && mask(b)[channel]);
    if let Some((a, b)) = target.outputs_to_one_image().find(collide) {
        bail!(
            FeedbackLoop,
            "the outputs {a} and {b} go to one image, which would get either; attach another level, \
             layer or texture"
        );
    }
    let has_floats = (target.output_formats()).any(|format| format.scalar() == Scalar::Float);
    let mut constant = None;
    for (format, output) in target.output_formats().zip(0..) {
        let (blend, mask) = written(&target.view, state, writes, output);
        let (takes, gives) = (format.scalar(), writes.scalar(output));
        if let Some(gives) = gives.filter(|&gives| gives != takes && mask != [false; 4]) {
            let (gives, takes) = (gives.vector(), takes.vector());
            bail!(
                TypeMismatch,
                "the fragment shader's output {output} is like a {gives}, and the {format:?} \
                 attachment behind it takes a {takes}; change one of them"
            );
        }
        let Some(blend) = blend else { continue };
        if blend.uses_source_alpha() && takes == Scalar::Float && !writes.channels(output)[3] {
            bail!(
                TypeMismatch,
                "the blend needs the alpha of the fragment shader's output {output}, which has \
                 none; make it a vec4"
            );
        }
        if takes != Scalar::Float {
            // One blend for all outputs can be meant for the others.
            if state.has_own_blend(output as usize) || !has_floats {
                bail!(
                    TypeMismatch,
                    "output {output} cannot be blended, as {format:?} holds integers; draw it with \
                     no blend, or to a format of floats"
                );
            }
            let message = format_args!(
                "output {output} is not blended, as {format:?} holds integers; say so with `blend_output`"
            );
            program.warn_once("integer blend", message);
        }
        let own = blend.constant.map(f32::to_bits);
        if blend.uses_constant() && *constant.get_or_insert(own) != own {
            bail!(
                Invalid,
                "the outputs' blends have different constants, and GL has one for all; make them equal"
            );
        }
    }
    let least = u32::from(writes.least_clip_distances);
    if state.clip_distances < least && clips_by_all(&target.context, state.clip_distances) {
        bail!(
            Unsupported,
            "the shaders write `gl_ClipDistance[{}]`, which the draw leaves off and this driver clips \
             by regardless; draw with `clip_distances({least})`, and write 1.0 to clip nothing",
            least - 1
        );
    }
    if let Some(index) = (0..state.clip_distances).find(|&index| !writes.clip_distance(index)) {
        let message = format_args!(
            "the shaders do not write `gl_ClipDistance[{index}]`, so it clips nothing"
        );
        program.warn_once("clip distance", message);
    }
    Ok(())
}

/// Whether the driver, against the specification, clips by every distance that is written, with only
/// this many switched on.
fn clips_by_all(context: &Context, switched_on: u32) -> bool {
    let renderer = context.renderer();
    renderer.starts_with("zink") || (switched_on == 0 && renderer.starts_with("llvmpipe"))
}
