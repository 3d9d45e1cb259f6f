//! The raw glow that the hand-written sides share. Each has a context to itself, and makes it
//! current before it uses it.

use glow::*;

use crate::driver::Driver;

pub const COVER: &str = "#version 410 core
    out vec2 UV;
    void main() {
        UV = vec2(gl_VertexID & 1, gl_VertexID >> 1) * 2;
        gl_Position = vec4(UV * 2 - 1, 0, 1);
    }";

pub const GRAY: &str = "#version 410 core
    in vec2 UV; uniform sampler2D Picture; out vec4 color;
    void main() {
        color = texture(Picture, UV);
        color.rgb = vec3(dot(color.rgb, vec3(0.299, 0.587, 0.114)));
    }";

pub struct Raw {
    pub gl: Context,
    pub driver: Driver,
    size: [i32; 2],
}

impl Raw {
    /// A context with a cleared target of this size and an empty vertex array, both bound.
    pub fn new(size: [u32; 2]) -> crate::Result<Raw> {
        let driver = Driver::new(false)?;
        // SAFETY: the context is current.
        unsafe {
            let gl = Context::from_loader_function(|name| driver.address(name));
            let raw = Raw {
                gl,
                driver,
                size: size.map(|side| side as i32),
            };
            let (gl, color) = (&raw.gl, raw.texture(size, None)?);
            gl.bind_framebuffer(FRAMEBUFFER, Some(gl.create_framebuffer()?));
            gl.framebuffer_texture(FRAMEBUFFER, COLOR_ATTACHMENT0, Some(color), 0);
            gl.viewport(0, 0, raw.size[0], raw.size[1]);
            gl.clear(COLOR_BUFFER_BIT);
            gl.bind_vertex_array(Some(gl.create_vertex_array()?));
            Ok(raw)
        }
    }

    /// It is left bound.
    pub fn texture(
        &self,
        [width, height]: [u32; 2],
        pixels: Option<&[u8]>,
    ) -> crate::Result<Texture> {
        assert!(pixels.is_none_or(|pixels| pixels.len() == (width * height * 4) as usize));
        let (gl, data) = (&self.gl, PixelUnpackData::Slice(pixels));
        // SAFETY: the data has the texture's size.
        unsafe {
            let texture = gl.create_texture()?;
            gl.bind_texture(TEXTURE_2D, Some(texture));
            gl.tex_image_2d(
                TEXTURE_2D,
                0,
                RGBA8 as i32,
                width as i32,
                height as i32,
                0,
                RGBA,
                UNSIGNED_BYTE,
                data,
            );
            gl.tex_parameter_i32(TEXTURE_2D, TEXTURE_MIN_FILTER, LINEAR as i32);
            gl.tex_parameter_i32(TEXTURE_2D, TEXTURE_WRAP_S, CLAMP_TO_EDGE as i32);
            gl.tex_parameter_i32(TEXTURE_2D, TEXTURE_WRAP_T, CLAMP_TO_EDGE as i32);
            Ok(texture)
        }
    }

    /// It is left in use.
    pub fn program(&self, vertex: &str, fragment: &str) -> crate::Result<Program> {
        let gl = &self.gl;
        // SAFETY: no memory is involved.
        unsafe {
            let program = gl.create_program()?;
            for (stage, text) in [(VERTEX_SHADER, vertex), (FRAGMENT_SHADER, fragment)] {
                let shader = gl.create_shader(stage)?;
                gl.shader_source(shader, text);
                gl.compile_shader(shader);
                gl.attach_shader(program, shader);
            }
            gl.link_program(program);
            if !gl.get_program_link_status(program) {
                return Err(gl.get_program_info_log(program).into());
            }
            gl.use_program(Some(program));
            Ok(program)
        }
    }

    /// A vertex array with the corners at location 0. It is left bound.
    pub fn mesh(&self, corners: &[[f32; 2]]) -> crate::Result<VertexArray> {
        let bytes: Vec<u8> = corners
            .as_flattened()
            .iter()
            .flat_map(|n| n.to_ne_bytes())
            .collect();
        let gl = &self.gl;
        // SAFETY: a buffer is bound when the pointer is set.
        unsafe {
            let array = gl.create_vertex_array()?;
            gl.bind_vertex_array(Some(array));
            gl.bind_buffer(ARRAY_BUFFER, Some(gl.create_buffer()?));
            gl.buffer_data_u8_slice(ARRAY_BUFFER, &bytes, STATIC_DRAW);
            gl.enable_vertex_attrib_array(0);
            gl.vertex_attrib_pointer_f32(0, 2, FLOAT, false, 8, 0);
            Ok(array)
        }
    }

    pub fn read_into(&self, pixels: &mut [u8]) {
        let [width, height] = self.size;
        assert_eq!(pixels.len(), (width * height * 4) as usize);
        // SAFETY: the slice has the target's size.
        unsafe {
            (self.gl).read_pixels(
                0,
                0,
                width,
                height,
                RGBA,
                UNSIGNED_BYTE,
                PixelPackData::Slice(Some(pixels)),
            )
        };
    }

    pub fn read(&self) -> crate::Result<Vec<u8>> {
        self.driver.make_current()?;
        let mut pixels = vec![0; (self.size[0] * self.size[1] * 4) as usize];
        self.read_into(&mut pixels);
        Ok(pixels)
    }
}
