//! The app's own drawing, in raw glow: a field of pillars, multisampled and resolved into a texture.

use glow::HasContext;

use crate::app::{self, Result};

const VERTEX: &str = include_str!("../../../glsl/embed/pillars.vert");
const FRAGMENT: &str = include_str!("../../../glsl/embed/pillars.frag");
/// Pillars along a side of the field.
const SIDE: i32 = 31;
const HAZE: [f32; 3] = [0.09, 0.06, 0.2];

pub struct Scene<'a> {
    gl: &'a glow::Context,
    time: Option<glow::UniformLocation>,
    aspect: Option<glow::UniformLocation>,
    size: [i32; 2],
    /// Colour and depth.
    samples: [glow::Renderbuffer; 2],
    multisampled: glow::Framebuffer,
    texture: glow::Texture,
    resolved: glow::Framebuffer,
}

impl<'a> Scene<'a> {
    pub fn new(gl: &'a glow::Context) -> Result<Self> {
        // SAFETY: the app's context is current, and no call is given a pointer.
        unsafe {
            let program = gl.create_program()?;
            for (stage, text) in [
                (glow::VERTEX_SHADER, VERTEX),
                (glow::FRAGMENT_SHADER, FRAGMENT),
            ] {
                let shader = gl.create_shader(stage)?;
                gl.shader_source(shader, text);
                gl.compile_shader(shader);
                if !gl.get_shader_compile_status(shader) {
                    return Err(gl.get_shader_info_log(shader).into());
                }
                gl.attach_shader(program, shader);
            }
            gl.link_program(program);
            if !gl.get_program_link_status(program) {
                return Err(gl.get_program_info_log(program).into());
            }

            // Set once, and relied on for every frame.
            let uniform = |name| gl.get_uniform_location(program, name);
            gl.use_program(Some(program));
            gl.uniform_1_i32(uniform("Side").as_ref(), SIDE);
            gl.uniform_3_f32_slice(uniform("Haze").as_ref(), &HAZE);
            gl.bind_vertex_array(Some(gl.create_vertex_array()?));
            gl.clear_color(HAZE[0], HAZE[1], HAZE[2], 1.0);
            gl.enable(glow::DEPTH_TEST);
            gl.enable(glow::CULL_FACE);

            Ok(Self {
                gl,
                time: uniform("Time"),
                aspect: uniform("Aspect"),
                size: [0; 2],
                samples: [gl.create_renderbuffer()?, gl.create_renderbuffer()?],
                multisampled: gl.create_framebuffer()?,
                texture: gl.create_texture()?,
                resolved: gl.create_framebuffer()?,
            })
        }
    }

    /// Draws a frame, and returns the texture that holds it.
    pub fn draw(&mut self, size: [u32; 2], time: f64) -> Result<glow::Texture> {
        let (gl, size) = (self.gl, size.map(|side| side as i32));
        if size != self.size {
            self.resize(size)?;
        }
        // SAFETY: the context is current, and the vertex shader reads no buffer.
        unsafe {
            gl.bind_framebuffer(glow::FRAMEBUFFER, Some(self.multisampled));
            gl.clear(glow::COLOR_BUFFER_BIT | glow::DEPTH_BUFFER_BIT);
            gl.uniform_1_f32(self.time.as_ref(), time as f32);
            gl.draw_arrays_instanced(glow::TRIANGLES, 0, 30, SIDE * SIDE);
        }
        self.blit(self.multisampled, Some(self.resolved));
        Ok(self.texture)
    }

    /// Copies the frame to the bottom left of `target`, which stays bound.
    pub fn copy_to(&self, target: Option<glow::Framebuffer>) {
        self.blit(self.resolved, target);
    }

    fn blit(&self, from: glow::Framebuffer, to: Option<glow::Framebuffer>) {
        let (gl, [w, h]) = (self.gl, self.size);
        // SAFETY: the context is current.
        unsafe {
            gl.bind_framebuffer(glow::READ_FRAMEBUFFER, Some(from));
            gl.bind_framebuffer(glow::DRAW_FRAMEBUFFER, to);
            gl.blit_framebuffer(
                0,
                0,
                w,
                h,
                0,
                0,
                w,
                h,
                glow::COLOR_BUFFER_BIT,
                glow::NEAREST,
            );
        }
    }

    fn resize(&mut self, size @ [width, height]: [i32; 2]) -> Result<()> {
        use glow::{COLOR_ATTACHMENT0, DEPTH_ATTACHMENT, FRAMEBUFFER, RENDERBUFFER, TEXTURE_2D};
        let gl = self.gl;
        self.size = size;
        // SAFETY: the context is current, and no call is given a pointer.
        unsafe {
            gl.viewport(0, 0, width, height);
            gl.uniform_1_f32(self.aspect.as_ref(), width as f32 / height as f32);

            gl.bind_framebuffer(FRAMEBUFFER, Some(self.multisampled));
            for (buffer, format, point) in [
                (self.samples[0], glow::RGBA8, COLOR_ATTACHMENT0),
                (self.samples[1], glow::DEPTH_COMPONENT24, DEPTH_ATTACHMENT),
            ] {
                gl.bind_renderbuffer(RENDERBUFFER, Some(buffer));
                gl.renderbuffer_storage_multisample(RENDERBUFFER, 4, format, width, height);
                gl.framebuffer_renderbuffer(FRAMEBUFFER, point, RENDERBUFFER, Some(buffer));
            }
            app::check_framebuffer(gl)?;

            let (texture, format) = (Some(self.texture), glow::RGBA8 as i32);
            let (bytes, none) = (glow::UNSIGNED_BYTE, glow::PixelUnpackData::Slice(None));
            gl.bind_texture(TEXTURE_2D, texture);
            gl.tex_image_2d(
                TEXTURE_2D,
                0,
                format,
                width,
                height,
                0,
                glow::RGBA,
                bytes,
                none,
            );
            gl.bind_framebuffer(FRAMEBUFFER, Some(self.resolved));
            gl.framebuffer_texture_2d(FRAMEBUFFER, COLOR_ATTACHMENT0, TEXTURE_2D, texture, 0);
        }
        app::check_framebuffer(gl)
    }
}
