//! An effect of chapter 8 with no `Effect`: a quad, a texture, its sampling and two shaders. Thesis 8.2.2.
//!
//! It writes `quad.png`, and takes `--picture FILE`, `--size WxH` and `--out FILE`.

use glowline::*;

layout! {
    struct Corner {
        position: [f32; 2],
        uv: [f32; 2],
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    env_logger::init_from_env(env_logger::Env::new().default_filter_or("glowline=warn"));
    let option = |name| std::env::args().skip_while(|word| word != name).nth(1);
    let gl = Context::headless()?;

    let picture = option("--picture").map_or(Ok(Picture::test_card([1280, 720])), Picture::open)?;
    let size = match option("--size")
        .as_ref()
        .and_then(|text| text.split_once('x'))
    {
        Some((width, height)) => [width.parse()?, height.parse()?],
        None => picture.size(),
    };

    // Each corner has a place on the target, from -1 to 1, and a place in the picture, from 0 to 1.
    let corners = [[0.0, 0.0], [1.0, 0.0], [0.0, 1.0], [1.0, 1.0]].map(|uv| Corner {
        position: uv.map(|x| 2.0 * x - 1.0),
        uv,
    });
    let buffer = Buffer::new(&gl, &corners)?; // glBufferData
    let quad = Mesh::new(&gl, Primitive::TriangleStrip).vertices(&buffer)?; // glVertexAttribPointer

    // The varying is declared once, so the two stages cannot disagree about it.
    let varyings = Varyings::new(["vec2 UV"])?;
    let vertex = source!("../../glsl/quad/quad.vert").varyings(Stage::Vertex, &varyings);
    let fragment = source!("../../glsl/quad/twist.frag").varyings(Stage::Fragment, &varyings);
    let program = Program::new(&gl, vertex, fragment)?; // glCompileShader, glLinkProgram

    // The sampling blends between texels, and mirrors the picture beyond its edges.
    let texture = picture.to_texture(&gl)?; // glTexImage2D
    let sampling = Sampling::LINEAR.wrap(Wrap::Mirror); // glSamplerParameteri
    program.set_texture("Picture", texture.sampled(sampling))?; // glBindTexture
    program.set("Twist", 0.8)?; // glUniform1f

    let target = Framebuffer::new(&gl, size, Format::Rgba8)?; // glFramebufferTexture
    target.draw(&program, &quad, &DrawState::new())?; // glDrawArrays

    let out = option("--out").unwrap_or("quad.png".into());
    Picture::read(&target)?.save(&out)?; // glReadPixels
    println!("wrote {out}");
    Ok(())
}
