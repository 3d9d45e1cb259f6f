//! Each rule of the strict driver fires, on raw calls that spoil a draw which keeps them all.

use glow::{HasContext, PixelUnpackData};

use crate::kit::*;
use crate::support::strict::{Rule, take};

const VERTEX: &str = "in float x; out float y; uniform Block { vec4 offset[2]; };
    void main() { y = x; gl_Position = offset[1] + x; }";
const FRAGMENT: &str =
    "uniform sampler2D T; uniform samplerCube C; layout(location = 0) out vec4 color[2];
    void main() { color[0] = texture(T, vec2(0)); color[1] = texture(C, vec3(1)); }";

/// A new 4x4 texture of one level, bound to the active unit.
///
/// # Safety
///
/// There are 16 texels, if any.
unsafe fn texture(raw: &glow::Context, code: u32, texels: Option<&[u8]>) -> Option<glow::Texture> {
    let format = if code == glow::R8UI {
        glow::RED_INTEGER
    } else {
        glow::RED
    };
    // SAFETY: the caller gives enough texels.
    unsafe {
        let (texture, texels) = (raw.create_texture().ok(), PixelUnpackData::Slice(texels));
        raw.bind_texture(glow::TEXTURE_2D, texture);
        raw.tex_image_2d(
            glow::TEXTURE_2D,
            0,
            code as i32,
            4,
            4,
            0,
            format,
            glow::UNSIGNED_BYTE,
            texels,
        );
        texture
    }
}

/// Makes the calls that break `rule`, if any, with all bound as for a good draw of one point.
#[rustfmt::skip]
fn spoil(raw: &glow::Context, rule: Option<Rule>, program: glow::Program) {
    use glow::*;
    let black = Some(&[0; 16][..]);
    // SAFETY: every buffer is as long as its call reaches, and Mesa keeps a draw inside its buffers.
    unsafe {
        let buffer = |target: u32, size: i32| {
            let buffer = raw.create_buffer().ok();
            raw.bind_buffer(target, buffer);
            raw.buffer_data_size(target, size, STATIC_DRAW);
            buffer
        };
        let attach = |side: u32, point: u32, texture: Option<glow::Texture>, level: i32| {
            raw.framebuffer_texture_2d(side, COLOR_ATTACHMENT0 + point, TEXTURE_2D, texture, level)
        };
        let sampling = |parameter: u32, to: u32| raw.tex_parameter_i32(TEXTURE_2D, parameter, to as i32);
        let blit = |x: i32| raw.blit_framebuffer(0, 0, 2, 2, x, 0, x + 2, 2, COLOR_BUFFER_BIT, NEAREST);
        let read = |x: i32, into| raw.read_pixels(x, 0, 1, 2, RGBA, UNSIGNED_BYTE, into);

        raw.use_program(Some(program));
        let cube = raw.get_uniform_location(program, "C");
        raw.uniform_1_i32(cube.as_ref(), 1);
        raw.active_texture(TEXTURE1);
        raw.bind_texture(TEXTURE_CUBE_MAP, raw.create_texture().ok());
        for face in TEXTURE_CUBE_MAP_POSITIVE_X..=TEXTURE_CUBE_MAP_NEGATIVE_Z {
            raw.tex_image_2d(face, 0, R8 as i32, 1, 1, 0, RED, UNSIGNED_BYTE, PixelUnpackData::Slice(black));
        }
        raw.active_texture(TEXTURE0);
        raw.bind_framebuffer(FRAMEBUFFER, raw.create_framebuffer().ok());
        let drawn = [0, 1].map(|_| texture(raw, RGBA8, black));
        (0..2).for_each(|point| attach(FRAMEBUFFER, point, drawn[point as usize], 0));
        raw.draw_buffers(&[COLOR_ATTACHMENT0, COLOR_ATTACHMENT1]);
        let sampled = texture(raw, R8, black);
        sampling(TEXTURE_MIN_FILTER, NEAREST);
        let block = buffer(UNIFORM_BUFFER, 32);
        raw.bind_buffer_base(UNIFORM_BUFFER, 0, block);
        raw.bind_vertex_array(raw.create_vertex_array().ok());
        let (vertices, x) = (buffer(ARRAY_BUFFER, 8), raw.get_attrib_location(program, "x").unwrap());
        raw.enable_vertex_attrib_array(x);
        raw.vertex_attrib_pointer_f32(x, 1, FLOAT, false, 4, 0);

        match rule {
            None => {
                blit(2);
                read(3, PixelPackData::Slice(Some(&mut [0; 8])));
            }
            Some(Rule::AttributeAlignment) => {
                buffer(ARRAY_BUFFER, 12);
                raw.vertex_attrib_pointer_f32(x, 1, FLOAT, false, 4, 1);
            }
            Some(Rule::VertexRange) => {
                buffer(ELEMENT_ARRAY_BUFFER, 1);
                raw.buffer_sub_data_u8_slice(ELEMENT_ARRAY_BUFFER, 0, &[2]);
                raw.draw_elements(POINTS, 1, UNSIGNED_BYTE, 0);
            }
            Some(Rule::BlockSize) => raw.bind_buffer_range(UNIFORM_BUFFER, 0, block, 0, 16),
            Some(Rule::SharedUnit) => raw.uniform_1_i32(cube.as_ref(), 0),
            Some(Rule::LastRow) => {
                buffer(PIXEL_PACK_BUFFER, 12);
                raw.pixel_store_i32(PACK_ROW_LENGTH, 2);
                read(0, PixelPackData::BufferOffset(0));
            }
            Some(Rule::CompressedTarget) => {
                raw.bind_texture(TEXTURE_CUBE_MAP_ARRAY, raw.create_texture().ok());
                let (code, none) = (COMPRESSED_RED_RGTC1 as i32, PixelUnpackData::Slice(None));
                raw.tex_image_3d(TEXTURE_CUBE_MAP_ARRAY, 0, code, 4, 4, 6, 0, RED, UNSIGNED_BYTE, none);
            }
            Some(Rule::Unwritten) => {
                texture(raw, R8, None);
                sampling(TEXTURE_MIN_FILTER, NEAREST);
            }
            Some(Rule::BorderRange) => {
                sampling(TEXTURE_WRAP_T, CLAMP_TO_BORDER);
                raw.tex_parameter_f32_slice(TEXTURE_2D, TEXTURE_BORDER_COLOR, &[2.0; 4]);
            }
            Some(Rule::IncompleteTexture) => sampling(TEXTURE_MIN_FILTER, LINEAR_MIPMAP_LINEAR),
            Some(Rule::InvalidImage) => {
                raw.generate_mipmap(TEXTURE_2D);
                sampling(TEXTURE_MAX_LEVEL, 0);
                raw.bind_image_texture(0, sampled, 1, false, 0, READ_WRITE, R8);
                return raw.use_program(None);
            }
            Some(Rule::FeedbackLoop) => attach(FRAMEBUFFER, 0, sampled, 0),
            Some(Rule::AttachedLevel) => {
                raw.bind_texture(TEXTURE_2D, drawn[0]);
                raw.generate_mipmap(TEXTURE_2D);
                sampling(TEXTURE_MAX_LEVEL, 0);
                attach(FRAMEBUFFER, 0, drawn[0], 1);
                raw.bind_texture(TEXTURE_2D, sampled);
            }
            Some(Rule::SamplerType) => {
                texture(raw, R8UI, black);
                [TEXTURE_MIN_FILTER, TEXTURE_MAG_FILTER].into_iter().for_each(|f| sampling(f, NEAREST));
            }
            Some(Rule::CaptureInUse) => {
                raw.bind_buffer_base(TRANSFORM_FEEDBACK_BUFFER, 0, vertices);
                raw.begin_transform_feedback(POINTS);
                raw.draw_arrays(POINTS, 0, 1);
                raw.end_transform_feedback();
            }
            Some(Rule::Output) => {
                attach(FRAMEBUFFER, 1, texture(raw, R8UI, black), 0);
                raw.bind_texture(TEXTURE_2D, sampled);
            }
            Some(Rule::AttachedTwice) => attach(FRAMEBUFFER, 1, drawn[0], 0),
            Some(Rule::ClearType) => raw.clear_buffer_i32_slice(COLOR, 1, &[0; 4]),
            Some(Rule::ReadOutside) => read(4, PixelPackData::Slice(Some(&mut [0; 8]))),
            Some(Rule::BlitOverlap) => blit(1),
            Some(Rule::MultisampleBlit) => {
                let samples = raw.create_renderbuffer().ok();
                raw.bind_renderbuffer(RENDERBUFFER, samples);
                raw.renderbuffer_storage_multisample(RENDERBUFFER, 4, RGBA16F, 4, 4);
                raw.bind_framebuffer(DRAW_FRAMEBUFFER, raw.create_framebuffer().ok());
                raw.framebuffer_renderbuffer(DRAW_FRAMEBUFFER, COLOR_ATTACHMENT0, RENDERBUFFER, samples);
                blit(0);
            }
        }
        raw.draw_arrays(POINTS, 1, 1);
        raw.pixel_store_i32(PACK_ROW_LENGTH, 0);
        raw.bind_buffer(PIXEL_PACK_BUFFER, None);
    }
}

#[test]
#[ignore = "needs a driver that survives a draw out of range"]
fn each_rule_fires_on_the_calls_that_break_it_on_mesa() -> Result<()> {
    let gl = gl();
    // Mesa itself objects to a few of these.
    gl.set_debug_output(false).ok();
    let stages = [(Stage::Vertex, VERTEX), (Stage::Fragment, FRAGMENT)];
    let drawing = attach_all(&gl, &stages)?.capture(&["y"]).link()?;
    let text = "#version 430\nlayout(local_size_x = 1) in; layout(r8) uniform image2D I;
        void main() { imageStore(I, ivec2(0), vec4(1)); }";
    let storing = since(&gl, (4, 3), Program::compute(&gl, text));
    let native = |program: &Program| glow::NativeProgram(program.gl_name().try_into().unwrap());
    for rule in [None]
        .into_iter()
        .chain(Rule::ALL.iter().copied().map(Some))
    {
        let storing = match &storing {
            _ if rule != Some(Rule::InvalidImage) => None,
            None => continue,
            Some(program) => Some(native(program)),
        };
        // SAFETY: the calls change no storage of glowline's.
        let error = unsafe {
            gl.with_glow(|raw| {
                spoil(raw, rule, native(&drawing));
                if storing.is_some() {
                    raw.use_program(storing);
                    raw.dispatch_compute(1, 1, 1);
                }
                raw.get_error()
            })
        }?;
        // A mistake can break further rules.
        let mut broken: Vec<Rule> = take().into_iter().map(|broken| broken.0).collect();
        broken.retain(|&other| rule != Some(Rule::SharedUnit) || other == Rule::SharedUnit);
        assert_eq!(broken, Vec::from_iter(rule));
        assert!(rule.is_some() || error == glow::NO_ERROR);
        println!("{rule:?}: Mesa's own error is {error:#x}");
    }
    Ok(())
}

#[test]
#[should_panic(expected = "breaks Unwritten (OpenGL 4.6, 8.5.3")]
fn a_broken_rule_fails_its_test() {
    read_unwritten(&gl());
}

fn read_unwritten(gl: &glowline::Context) {
    use glow::*;
    // SAFETY: the objects are the test's own, and there is room for the one pixel.
    let read = unsafe {
        gl.with_glow(|raw| {
            let unwritten = texture(raw, RGBA8, None);
            raw.bind_framebuffer(FRAMEBUFFER, raw.create_framebuffer().ok());
            raw.framebuffer_texture_2d(FRAMEBUFFER, COLOR_ATTACHMENT0, TEXTURE_2D, unwritten, 0);
            raw.read_pixels(
                0,
                0,
                1,
                1,
                RGBA,
                UNSIGNED_BYTE,
                PixelPackData::Slice(Some(&mut [0; 4])),
            );
        })
    };
    read.unwrap();
}

#[test]
#[cfg(all(target_os = "linux", target_env = "gnu"))]
fn a_broken_rule_ends_another_process() {
    const MARK: &str = "GLOWLINE_TEST_PRELOADED";
    if std::env::var_os(MARK).is_some() {
        return read_unwritten(&Context::headless().unwrap());
    }
    let mut command = crate::support::strict_command(std::env::current_exe().unwrap());
    command.args([std::thread::current().name().unwrap(), "--exact"]);
    let run = command.env(MARK, "1").output().unwrap();
    let said = String::from_utf8_lossy(&run.stderr);
    assert!(
        !run.status.success() && said.contains("breaks Unwritten"),
        "{said}"
    );
}
