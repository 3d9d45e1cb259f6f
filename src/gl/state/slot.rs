//! Each piece of GL state that glowline touches: how to read it and how to write it.

use std::num::NonZeroU32;

use glow::HasContext;

use crate::gl::context::{Feature, Gl};
use crate::gl::texture::Shape;

/// The arguments of the call that sets a slot. An object is its name, then its serial number.
pub(crate) type SlotValue = [u32; 6];

#[inline]
pub(crate) fn value<const N: usize>(words: [u32; N]) -> SlotValue {
    std::array::from_fn(|i| if i < N { words[i] } else { 0 })
}

pub(crate) fn floats<const N: usize>(numbers: [f32; N]) -> SlotValue {
    value(numbers.map(f32::to_bits))
}

/// Where GL has a value per viewport or draw buffer, a slot is one of them, so that the host's
/// others stay untouched.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Slot {
    Program,
    Pipeline,
    VertexArray,
    ReadFramebuffer,
    Renderbuffer,
    TransformFeedback,
    ActiveTexture,
    Buffer(u32),
    /// A buffer at a target and an index. After the object come the offset and the size, two words each.
    BufferAt(u32, u32),
    Texture(Shape, u32),
    Sampler(u32),
    /// After the object come the level, twice the layer (plus 1 if layered), the access and the format.
    Image(u32),
    PixelStore(u32),
    DrawFramebuffer,
    Enabled(u32),
    ClipDistance(u32),
    Viewport(u32),
    DepthRange(u32),
    ScissorTest(u32),
    Scissor(u32),
    Blending(u32),
    /// The value is the source and destination factors for colour, those for alpha, and both equations.
    BlendMode(u32),
    BlendColor,
    ColorMask(u32),
    DepthFunc,
    DepthMask,
    /// Face 0 is the front. The value is the function, the reference, the mask and the three operations.
    Stencil(u32),
    StencilMask(u32),
    CullFace,
    FrontFace,
    PolygonMode,
    PolygonOffset,
    PointSize,
    PointOrigin,
    LineWidth,
    PatchVertices,
    RestartIndex,
    PatchLevels,
    ProvokingVertex,
    ClipControl,
    /// The index is glClampColor's target.
    ClampColor(u32),
    PointParameter(u32),
    // The rest are the compatibility profile's.
    PixelTransfer(u32),
    EdgeFlag,
    LodBias(u32),
}

/// Targets, with the parameter that reads each. The first three are also indexed.
const BUFFERS: [(u32, u32); 10] = [
    (glow::UNIFORM_BUFFER, glow::UNIFORM_BUFFER_BINDING),
    (
        glow::SHADER_STORAGE_BUFFER,
        glow::SHADER_STORAGE_BUFFER_BINDING,
    ),
    (
        glow::ATOMIC_COUNTER_BUFFER,
        glow::ATOMIC_COUNTER_BUFFER_BINDING,
    ),
    (glow::ARRAY_BUFFER, glow::ARRAY_BUFFER_BINDING),
    (glow::TEXTURE_BUFFER, glow::TEXTURE_BUFFER_BINDING),
    (glow::PIXEL_PACK_BUFFER, glow::PIXEL_PACK_BUFFER_BINDING),
    (glow::PIXEL_UNPACK_BUFFER, glow::PIXEL_UNPACK_BUFFER_BINDING),
    (
        glow::DRAW_INDIRECT_BUFFER,
        glow::DRAW_INDIRECT_BUFFER_BINDING,
    ),
    (
        glow::TRANSFORM_FEEDBACK_BUFFER,
        glow::TRANSFORM_FEEDBACK_BUFFER_BINDING,
    ),
    (glow::QUERY_BUFFER, glow::QUERY_BUFFER_BINDING),
];

const RANGES: [[u32; 2]; 3] = [
    [glow::UNIFORM_BUFFER_START, glow::UNIFORM_BUFFER_SIZE],
    [
        glow::SHADER_STORAGE_BUFFER_START,
        glow::SHADER_STORAGE_BUFFER_SIZE,
    ],
    [
        glow::ATOMIC_COUNTER_BUFFER_START,
        glow::ATOMIC_COUNTER_BUFFER_SIZE,
    ],
];

#[rustfmt::skip]
const STENCIL: [[u32; 6]; 2] = [
    [glow::STENCIL_FUNC, glow::STENCIL_REF, glow::STENCIL_VALUE_MASK,
     glow::STENCIL_FAIL, glow::STENCIL_PASS_DEPTH_FAIL, glow::STENCIL_PASS_DEPTH_PASS],
    [glow::STENCIL_BACK_FUNC, glow::STENCIL_BACK_REF, glow::STENCIL_BACK_VALUE_MASK,
     glow::STENCIL_BACK_FAIL, glow::STENCIL_BACK_PASS_DEPTH_FAIL, glow::STENCIL_BACK_PASS_DEPTH_PASS],
];

const EDGE_FLAG: u32 = 0x0B43;
const TEXTURE_FILTER_CONTROL: u32 = 0x8500;

const FACES: [u32; 2] = [glow::FRONT, glow::BACK];

fn buffer_row(target: u32) -> usize {
    let row = BUFFERS.iter().position(|buffer| buffer.0 == target);
    row.expect("every buffer target in use is in the table")
}

fn wide(low: u32, high: u32) -> u64 {
    u64::from(low) | u64::from(high) << 32
}

fn halves(number: u64) -> [u32; 2] {
    [number as u32, (number >> 32) as u32]
}

impl Slot {
    pub(super) const ROWS: usize = 17;
    pub(super) const SINGLES: usize = 24;
    /// The row of the slots whose index is a GL enumerant, and which are looked up by it.
    pub(super) const SPARSE: usize = Self::ROWS;

    /// The row and index of the slot in the cache.
    #[inline(always)]
    pub(super) fn position(self) -> (usize, usize) {
        let (row, index) = match self {
            Slot::Buffer(target) => (1, buffer_row(target) as u32),
            Slot::BufferAt(target, index) => (2, index * 3 + buffer_row(target) as u32),
            Slot::Texture(shape, unit) => (3, unit * Shape::ALL.len() as u32 + shape as u32),
            Slot::Sampler(unit) => (4, unit),
            Slot::Image(unit) => (5, unit),
            Slot::PixelStore(parameter)
            | Slot::PixelTransfer(parameter)
            | Slot::PointParameter(parameter)
            | Slot::ClampColor(parameter) => (Self::SPARSE, parameter),
            Slot::Enabled(capability) => (Self::SPARSE, capability),
            Slot::ClipDistance(index) => (6, index),
            Slot::Blending(index) => (7, index),
            Slot::BlendMode(index) => (8, index),
            Slot::ColorMask(index) => (9, index),
            Slot::Stencil(face) => (10, face),
            Slot::StencilMask(face) => (11, face),
            Slot::LodBias(unit) => (12, unit),
            Slot::Viewport(index) => (13, index),
            Slot::DepthRange(index) => (14, index),
            Slot::ScissorTest(index) => (15, index),
            Slot::Scissor(index) => (16, index),
            Slot::Program => (0, 0),
            Slot::Pipeline => (0, 1),
            Slot::VertexArray => (0, 2),
            Slot::ReadFramebuffer => (0, 3),
            Slot::Renderbuffer => (0, 4),
            Slot::TransformFeedback => (0, 5),
            Slot::ActiveTexture => (0, 6),
            Slot::DrawFramebuffer => (0, 7),
            Slot::BlendColor => (0, 8),
            Slot::DepthFunc => (0, 9),
            Slot::DepthMask => (0, 10),
            Slot::CullFace => (0, 11),
            Slot::FrontFace => (0, 12),
            Slot::PolygonMode => (0, 13),
            Slot::PolygonOffset => (0, 14),
            Slot::PointSize => (0, 15),
            Slot::PointOrigin => (0, 16),
            Slot::LineWidth => (0, 17),
            Slot::PatchVertices => (0, 18),
            Slot::PatchLevels => (0, 19),
            Slot::ProvokingVertex => (0, 20),
            Slot::ClipControl => (0, 21),
            Slot::EdgeFlag => (0, 22),
            Slot::RestartIndex => (0, 23),
        };
        (row, index as usize)
    }

    /// Whether the slot is none of those that a target and a `DrawState` decide.
    pub(super) fn is_binding(self) -> bool {
        use Slot::*;
        matches!(
            self,
            Program
                | Pipeline
                | VertexArray
                | ReadFramebuffer
                | ActiveTexture
                | PixelStore(_)
                | PixelTransfer(_)
                | LodBias(_)
        ) || (1..=5).contains(&self.position().0)
    }

    /// Reads the slot. Texture and sampler slots need their unit to be the active one.
    pub(super) fn query(self, gl: Gl<'_>) -> SlotValue {
        let extra = &gl.0.extra;
        // SAFETY: the context is current, and no parameter here has more values than its buffer.
        unsafe {
            let one = |parameter: u32| gl.get_parameter_i32(parameter) as u32;
            let single = |parameter: u32| value([one(parameter)]);
            let at = |parameter: u32, i: u32| gl.get_parameter_indexed_i32(parameter, i) as u32;
            let reals = |parameter: u32| {
                let mut numbers = [0.0; 4];
                gl.get_parameter_f32_slice(parameter, &mut numbers);
                numbers
            };
            match self {
                Slot::Program => single(glow::CURRENT_PROGRAM),
                Slot::Pipeline => single(glow::PROGRAM_PIPELINE_BINDING),
                Slot::VertexArray => single(glow::VERTEX_ARRAY_BINDING),
                Slot::DrawFramebuffer => single(glow::DRAW_FRAMEBUFFER_BINDING),
                Slot::ReadFramebuffer => single(glow::READ_FRAMEBUFFER_BINDING),
                Slot::Renderbuffer => single(glow::RENDERBUFFER_BINDING),
                Slot::TransformFeedback => single(glow::TRANSFORM_FEEDBACK_BINDING),
                Slot::ActiveTexture => {
                    value([one(glow::ACTIVE_TEXTURE).wrapping_sub(glow::TEXTURE0)])
                }
                Slot::Buffer(target) => single(BUFFERS[buffer_row(target)].1),
                Slot::BufferAt(target, index) => {
                    let row = buffer_row(target);
                    let [start, size] =
                        RANGES[row].map(|p| halves(gl.get_parameter_indexed_i64(p, index) as u64));
                    let name = at(BUFFERS[row].1, index);
                    [name, 0, start[0], start[1], size[0], size[1]]
                }
                Slot::Texture(shape, _) => single(shape.binding()),
                Slot::Sampler(_) => single(glow::SAMPLER_BINDING),
                Slot::Image(unit) => [
                    at(glow::IMAGE_BINDING_NAME, unit),
                    0,
                    at(glow::IMAGE_BINDING_LEVEL, unit),
                    at(glow::IMAGE_BINDING_LAYER, unit) << 1
                        | at(glow::IMAGE_BINDING_LAYERED, unit),
                    at(glow::IMAGE_BINDING_ACCESS, unit),
                    at(glow::IMAGE_BINDING_FORMAT, unit),
                ],
                Slot::PixelStore(parameter) => single(parameter),
                Slot::Enabled(capability) => value([gl.is_enabled(capability).into()]),
                Slot::ClipDistance(i) => value([gl.is_enabled(glow::CLIP_DISTANCE0 + i).into()]),
                Slot::Viewport(i) => {
                    let mut numbers = [0.0; 4];
                    (extra.GetFloati_v)(glow::VIEWPORT, i, numbers.as_mut_ptr());
                    floats(numbers)
                }
                Slot::DepthRange(i) => {
                    let mut range = [0.0; 2];
                    (extra.GetDoublei_v)(glow::DEPTH_RANGE, i, range.as_mut_ptr());
                    let [near, far] = range.map(|end: f64| halves(end.to_bits()));
                    value([near[0], near[1], far[0], far[1]])
                }
                Slot::ScissorTest(i) => value([(extra.IsEnabledi)(glow::SCISSOR_TEST, i).into()]),
                Slot::Scissor(i) => {
                    let mut numbers = [0; 4];
                    (extra.GetIntegeri_v)(glow::SCISSOR_BOX, i, numbers.as_mut_ptr());
                    value(numbers.map(|number| number as u32))
                }
                Slot::Blending(i) => value([(extra.IsEnabledi)(glow::BLEND, i).into()]),
                Slot::BlendMode(i) => [
                    glow::BLEND_SRC_RGB,
                    glow::BLEND_DST_RGB,
                    glow::BLEND_SRC_ALPHA,
                    glow::BLEND_DST_ALPHA,
                    glow::BLEND_EQUATION_RGB,
                    glow::BLEND_EQUATION_ALPHA,
                ]
                .map(|parameter| at(parameter, i)),
                Slot::BlendColor => floats(reals(glow::BLEND_COLOR)),
                Slot::ColorMask(i) => {
                    let mut mask = [0; 4];
                    (extra.GetBooleani_v)(glow::COLOR_WRITEMASK, i, mask.as_mut_ptr());
                    value(mask.map(u32::from))
                }
                Slot::DepthFunc => single(glow::DEPTH_FUNC),
                Slot::DepthMask => single(glow::DEPTH_WRITEMASK),
                // Masks are read as 64 bits, because a driver may clamp them to fit an int.
                Slot::Stencil(face) => {
                    STENCIL[face as usize].map(|p| gl.get_parameter_i64(p) as u32)
                }
                Slot::StencilMask(face) => {
                    let masks = [glow::STENCIL_WRITEMASK, glow::STENCIL_BACK_WRITEMASK];
                    value([gl.get_parameter_i64(masks[face as usize]) as u32])
                }
                Slot::CullFace => single(glow::CULL_FACE_MODE),
                Slot::FrontFace => single(glow::FRONT_FACE),
                Slot::PolygonMode => {
                    // Core drivers may give one value for both faces.
                    let mut modes = [0; 2];
                    gl.get_parameter_i32_slice(glow::POLYGON_MODE, &mut modes);
                    let back = modes[usize::from(gl.has(Feature::Compatibility))];
                    value([modes[0] as u32, back as u32])
                }
                Slot::PolygonOffset => floats([
                    reals(glow::POLYGON_OFFSET_FACTOR)[0],
                    reals(glow::POLYGON_OFFSET_UNITS)[0],
                    match gl.has(Feature::OffsetClamp) {
                        true => reals(glow::POLYGON_OFFSET_CLAMP)[0],
                        false => 0.0,
                    },
                ]),
                Slot::PointSize => floats(reals(glow::POINT_SIZE)),
                Slot::PointOrigin => single(glow::POINT_SPRITE_COORD_ORIGIN),
                Slot::LineWidth => floats(reals(glow::LINE_WIDTH)),
                Slot::RestartIndex => {
                    value([gl.get_parameter_i64(glow::PRIMITIVE_RESTART_INDEX) as u32])
                }
                Slot::PatchVertices => single(glow::PATCH_VERTICES),
                Slot::PatchLevels => {
                    let [a, b, c, d] = reals(glow::PATCH_DEFAULT_OUTER_LEVEL);
                    let [e, f, ..] = reals(glow::PATCH_DEFAULT_INNER_LEVEL);
                    floats([a, b, c, d, e, f])
                }
                Slot::ProvokingVertex => single(glow::PROVOKING_VERTEX),
                Slot::ClipControl => value([glow::CLIP_ORIGIN, glow::CLIP_DEPTH_MODE].map(one)),
                Slot::ClampColor(target) => single(target),
                Slot::PointParameter(parameter) | Slot::PixelTransfer(parameter) => {
                    floats(reals(parameter))
                }
                Slot::EdgeFlag => single(EDGE_FLAG),
                Slot::LodBias(_) => {
                    let mut bias: f32 = 0.0;
                    (extra.GetTexEnvfv)(TEXTURE_FILTER_CONTROL, glow::TEXTURE_LOD_BIAS, &mut bias);
                    floats([bias])
                }
            }
        }
    }

    /// Writes a slot that [`Gl::bind`] serves. Where the slot is known, this is the bare GL call.
    #[inline(always)]
    pub(super) fn rebind(self, gl: Gl<'_>, object: u32) {
        let name = NonZeroU32::new(object);
        // SAFETY: the context is current, and the object is its own.
        unsafe {
            match self {
                Slot::Program => gl.use_program(name.map(glow::NativeProgram)),
                Slot::VertexArray => gl.bind_vertex_array(name.map(glow::NativeVertexArray)),
                Slot::Texture(shape, _) => {
                    gl.bind_texture(shape.target(), name.map(glow::NativeTexture));
                }
                Slot::Sampler(unit) => gl.bind_sampler(unit, name.map(glow::NativeSampler)),
                _ => unreachable!("draws bind no {self:?}"),
            }
        }
    }

    /// Writes the slot. A texture slot needs its unit to be the active one.
    pub(super) fn apply(self, gl: Gl<'_>, v: SlotValue) {
        let extra = &gl.0.extra;
        let name = NonZeroU32::new(v[0]);
        let (on, f) = (v[0] != 0, v.map(f32::from_bits));
        // SAFETY: the context is current. The values are the host's own, or were checked by the
        // object that asks for them, and the only pointers are to arrays of the length that GL reads.
        unsafe {
            let switch = |capability: u32| match on {
                true => gl.enable(capability),
                false => gl.disable(capability),
            };
            let switch_at = |capability: u32, index: u32| match on {
                true => gl.enable_draw_buffer(capability, index),
                false => gl.disable_draw_buffer(capability, index),
            };
            let framebuffer = name.map(glow::NativeFramebuffer);
            let buffer = name.map(glow::NativeBuffer);
            match self {
                Slot::Program | Slot::VertexArray | Slot::Texture(..) | Slot::Sampler(_) => {
                    self.rebind(gl, v[0])
                }
                Slot::Pipeline => (extra.BindProgramPipeline)(v[0]),
                Slot::DrawFramebuffer => gl.bind_framebuffer(glow::DRAW_FRAMEBUFFER, framebuffer),
                Slot::ReadFramebuffer => gl.bind_framebuffer(glow::READ_FRAMEBUFFER, framebuffer),
                Slot::Renderbuffer => {
                    gl.bind_renderbuffer(glow::RENDERBUFFER, name.map(glow::NativeRenderbuffer));
                }
                Slot::TransformFeedback => gl.bind_transform_feedback(
                    glow::TRANSFORM_FEEDBACK,
                    name.map(glow::NativeTransformFeedback),
                ),
                Slot::ActiveTexture => gl.active_texture(glow::TEXTURE0.wrapping_add(v[0])),
                Slot::Buffer(target) => gl.bind_buffer(target, buffer),
                Slot::BufferAt(target, index) => match (wide(v[2], v[3]), wide(v[4], v[5])) {
                    (start, size @ 1..) if on => {
                        (extra.BindBufferRange)(target, index, v[0], start as isize, size as isize);
                    }
                    _ => gl.bind_buffer_base(target, index, buffer),
                },
                Slot::Image(unit) => {
                    let (texture, level) = (name.map(glow::NativeTexture), v[2] as i32);
                    let (layered, layer) = (v[3] & 1 == 1, (v[3] >> 1) as i32);
                    gl.bind_image_texture(unit, texture, level, layered, layer, v[4], v[5]);
                }
                Slot::PixelStore(parameter) => gl.pixel_store_i32(parameter, v[0] as i32),
                Slot::Enabled(capability) => switch(capability),
                Slot::ClipDistance(index) => switch(glow::CLIP_DISTANCE0 + index),
                Slot::Viewport(index) => {
                    gl.viewport_f32_slice(index, 1, &[[f[0], f[1], f[2], f[3]]])
                }
                Slot::DepthRange(index) => {
                    let range = [wide(v[0], v[1]), wide(v[2], v[3])].map(f64::from_bits);
                    gl.depth_range_f64_slice(index, 1, &[range]);
                }
                Slot::ScissorTest(index) => switch_at(glow::SCISSOR_TEST, index),
                Slot::Scissor(index) => {
                    gl.scissor_slice(index, 1, &[[0, 1, 2, 3].map(|i| v[i] as i32)])
                }
                Slot::Blending(index) => switch_at(glow::BLEND, index),
                Slot::BlendMode(index) => {
                    gl.blend_func_separate_draw_buffer(index, v[0], v[1], v[2], v[3]);
                    // The advanced equations of KHR_blend_equation_advanced have no separate form.
                    match v[4] == v[5] {
                        true => gl.blend_equation_draw_buffer(index, v[4]),
                        false => gl.blend_equation_separate_draw_buffer(index, v[4], v[5]),
                    }
                }
                Slot::BlendColor => gl.blend_color(f[0], f[1], f[2], f[3]),
                Slot::ColorMask(index) => {
                    gl.color_mask_draw_buffer(index, on, v[1] != 0, v[2] != 0, v[3] != 0);
                }
                Slot::DepthFunc => gl.depth_func(v[0]),
                Slot::DepthMask => gl.depth_mask(on),
                Slot::Stencil(face) => {
                    gl.stencil_func_separate(FACES[face as usize], v[0], v[1] as i32, v[2]);
                    gl.stencil_op_separate(FACES[face as usize], v[3], v[4], v[5]);
                }
                Slot::StencilMask(face) => gl.stencil_mask_separate(FACES[face as usize], v[0]),
                Slot::CullFace => gl.cull_face(v[0]),
                Slot::FrontFace => gl.front_face(v[0]),
                Slot::PolygonMode if v[0] == v[1] => gl.polygon_mode(glow::FRONT_AND_BACK, v[0]),
                Slot::PolygonMode => (0..2).for_each(|i| gl.polygon_mode(FACES[i], v[i])),
                Slot::PolygonOffset if gl.has(Feature::OffsetClamp) => {
                    (extra.PolygonOffsetClamp)(f[0], f[1], f[2])
                }
                Slot::PolygonOffset => gl.polygon_offset(f[0], f[1]),
                Slot::PointSize => (extra.PointSize)(f[0]),
                Slot::PointOrigin => {
                    (extra.PointParameteri)(glow::POINT_SPRITE_COORD_ORIGIN, v[0] as i32);
                }
                Slot::LineWidth => gl.line_width(f[0]),
                Slot::RestartIndex => (extra.PrimitiveRestartIndex)(v[0]),
                Slot::PatchVertices => gl.patch_parameter_i32(glow::PATCH_VERTICES, v[0] as i32),
                Slot::PatchLevels => {
                    (extra.PatchParameterfv)(glow::PATCH_DEFAULT_OUTER_LEVEL, f.as_ptr());
                    (extra.PatchParameterfv)(glow::PATCH_DEFAULT_INNER_LEVEL, f[4..].as_ptr());
                }
                Slot::ProvokingVertex => (extra.ProvokingVertex)(v[0]),
                Slot::ClipControl => (extra.ClipControl)(v[0], v[1]),
                Slot::ClampColor(target) => (extra.ClampColor)(target, v[0]),
                Slot::PointParameter(parameter) => (extra.PointParameterf)(parameter, f[0]),
                Slot::PixelTransfer(parameter) => (extra.PixelTransferf)(parameter, f[0]),
                Slot::EdgeFlag => (extra.EdgeFlag)(on.into()),
                Slot::LodBias(_) => {
                    (extra.TexEnvf)(TEXTURE_FILTER_CONTROL, glow::TEXTURE_LOD_BIAS, f[0])
                }
            }
        }
    }
}
