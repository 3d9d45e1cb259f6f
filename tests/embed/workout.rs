//! Some of everything that glowline does, boiled down to numbers that must not depend on the host.

use glowline::*;

const VERTEX: &str = "#version 410
    in vec2 corner; flat out int last; out float kept;
    layout(std140) uniform Block { vec4 shift; };
    void main() {
        last = gl_VertexID; kept = corner.x + shift.w; gl_PointSize = 3;
        gl_Position = vec4(corner + shift.xy, corner.y * 1.5, 1); gl_ClipDistance[0] = corner.x + 0.7;
    }";
const FRAGMENT: &str = "#version 410
    flat in int last; uniform sampler3D Volume; uniform samplerCube Cube; layout(location = 0) out vec4 color;
    layout(location = 1) out vec4 second;
    void main() {
        // Mesa 25's llvmpipe gives NaN for an anisotropic read that is the same in each pixel.
        vec3 ray = vec3(1, 1 + gl_FragCoord.y / 16, gl_FragCoord.x / 16);
        color = vec4(textureLod(Volume, vec3(0.2), 0).r - 2, texture(Cube, ray).r, last + gl_FragCoord.z, 0.5);
        second = color.wzyx;
    }";
const COMPUTE: &str = "#version 430
    layout(local_size_x = 1) in; layout(r32f) uniform image2D Picture; buffer Numbers { float n; };
    uniform samplerCube Cube;
    layout(binding = 0) uniform atomic_uint Counter;
    void main() { n = imageLoad(Picture, ivec2(0)).r + atomicCounterIncrement(Counter) + textureLod(Cube, vec3(1, 1, 0.2), 0).r; }";

pub struct Workout {
    program: Program,
    compute: Option<Program>,
}

impl Workout {
    pub fn new(gl: &Context, computes: bool) -> Result<Workout> {
        let (vertex, fragment) = (
            Shader::new(gl, Stage::Vertex, VERTEX)?,
            Shader::new(gl, Stage::Fragment, FRAGMENT)?,
        );
        let program = Program::create(gl)?
            .attach(&vertex)
            .attach(&fragment)
            .capture(&["kept"])
            .link()?;
        let compute = computes
            .then(|| Program::compute(gl, COMPUTE))
            .transpose()?;
        Ok(Workout { program, compute })
    }

    pub fn run(&self, gl: &Context) -> Result<Vec<f32>> {
        let (program, mut numbers) = (&self.program, Vec::new());
        let volume = Texture3D::with_data(
            gl,
            [3; 3],
            Format::R16,
            &(0..27).map(|n| n * 999).collect::<Vec<u16>>(),
        )?;
        volume.generate_mipmaps()?;
        program.set_texture("Volume", &volume)?;
        let cube = TextureCube::with_data(gl, 1, Format::R8, &[0_u8, 50, 100, 150, 200, 250])?;
        // Before any draw, which would set state for it.
        if let Some(compute) = &self.compute {
            let (picture, out) = (
                Texture2D::new(gl, [1, 1], Format::R32F)?,
                Buffer::new(gl, &[3.0_f32])?,
            );
            picture.write_from(Region::default(), &out)?;
            compute.set_image("Picture", &picture)?;
            compute.set_texture("Cube", &cube)?;
            compute.set_block("Numbers", &out)?;
            compute.set_block("Counter", &Buffer::new(gl, &[20_u32])?)?;
            compute.dispatch([1; 3])?;
            numbers = out.read()?;
        }
        program.set_texture("Cube", cube.sampled(Sampling::LINEAR.anisotropy(4)))?;
        program.set_block_range(
            "Block",
            &Buffer::new(gl, &[[0.1_f32, 0.0, 0.0, 4.0]; 17])?,
            16..17,
        )?;
        let corners = Buffer::new(gl, &[[-1.0_f32, -1.0], [1.0, -0.8], [0.0, 1.0]])?;
        let mesh = Mesh::new(gl, Primitive::Triangles)
            .attribute("corner", &corners)?
            .indices(&Buffer::new(gl, &[0_u8, 1, 2])?)?;

        let smooth = Framebuffer::with_samples(gl, [5, 5], Format::Rgba16F, 4)?;
        smooth.clear([0.25; 4])?;
        let state = (DrawState::new()
            .depth_test(Compare::Less)
            .cull(Face::Back)
            .clip_distances(1))
        .stencil(Stencil::new(Compare::Equal, 0).on_pass(StencilOp::Increment))
        .blend(Blend::new(Factor::Constant, Equation::Add, Factor::One).constant([0.5; 4]))
        .polygon_offset(0.0, 1.0)
        .primitive_restart();
        let (samples, kept) = (
            Query::new(gl, QueryKind::SamplesPassed)?,
            Buffer::<f32>::zeroed(gl, 3)?,
        );
        let commands = Buffer::new(gl, &[[3, 1, 0, 0, 0]])?;
        samples
            .measure(|| smooth.draw(program, mesh.indirect(&commands).capture(&kept), &state))?;
        let flat = Framebuffer::with_depth(gl, [5, 5], Format::Rgba16F)?;
        smooth.blit_to(&flat)?;
        smooth.blit_depth_to(&flat)?;
        let dots = DrawState::new()
            .program_point_size()
            .depth_clamp()
            .alpha_to_coverage()
            .blend_output(0, Some(Blend::ADD))
            .color_mask_output(0, [true, false, true, true])
            .clip_distances(1)
            .scissor(Rect::new(3, 0, 2, 2));
        flat.draw(program, &mesh.with_primitive(Primitive::Points), &dots)?;

        let image = |format| Texture2D::with_data(gl, [5, 5], format, &[[0.25_f32; 3]; 25]);
        let pair = Framebuffer::builder(gl)
            .color(&image(Format::Rg11B10F)?)
            .color(&image(Format::Rg11B10F)?)
            .build()?;
        let each = (DrawState::new().clip_distances(1))
            .blend_output(1, Some(Blend::ADD))
            .color_mask_output(1, [true, false, true, true]);
        pair.draw(program, &mesh, &each)?;
        numbers.extend([pair.read::<f32>()?, pair.attachment(1)?.read()?].concat());

        let through = Buffer::<f32>::zeroed(gl, 100)?;
        flat.read_to_buffer(&through, None)?;
        numbers.extend(
            [
                flat.read()?,
                through.read()?,
                flat.read_depth()?,
                kept.read()?,
                volume.read_level(1)?,
            ]
            .concat(),
        );
        numbers.extend(flat.read_stencil()?.into_iter().map(f32::from));
        let blocks = Texture2D::with_data(gl, [5, 1], Format::Bc4, &[[99_u8; 8], [7; 8]])?;
        let reversed = Texture2D::new(gl, [1, 1], Format::Rgb10A2)?;
        reversed.write_region(Region::default().bgra(), &[0.1_f32, 0.5, 0.9, 1.0])?;
        Framebuffer::builder(gl)
            .color(&reversed)
            .build()?
            .blit_to_attachment(&smooth, 0)?;
        numbers.extend([blocks.read::<f32>()?, smooth.read()?].concat());

        // New storage is zeroed by uploads or by clears, and neither may go by the host's state.
        let uploaded = TextureArray::with_mipmaps(gl, [5, 5, 2], Format::Bc1)?;
        let cleared = TextureArray::new(gl, [5, 5, 2], Format::Rgba16F)?;
        let depth = Texture2D::new(gl, [5, 5], Format::Depth24Stencil8)?;
        let layer = Framebuffer::builder(gl).color(cleared.level(0).layer(1));
        let stencils = layer.depth(&depth).build()?.read_stencil()?;
        let new: [Vec<f32>; 3] = [uploaded.read_level(1)?, cleared.read()?, depth.read()?];
        assert!(new.concat().iter().all(|&n| n == 0.0) && stencils == [0; 25]);
        numbers.push(samples.result()? as f32);
        Ok(numbers)
    }
}
