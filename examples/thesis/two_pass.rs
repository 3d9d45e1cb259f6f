//! A blur by rows and then by columns, through a framebuffer and with no `Effect`. Thesis 8.2.5.
//!
//! It writes `two_pass.png`, and takes `--picture FILE`, `--size WxH` and `--out FILE`.

use glowline::*;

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
    let texture = picture.to_texture(&gl)?; // glTexImage2D

    let uvs = [[0.0_f32, 0.0], [1.0, 0.0], [0.0, 1.0], [1.0, 1.0]];
    let positions = uvs.map(|uv| uv.map(|x| 2.0 * x - 1.0));
    let quad = Mesh::new(&gl, Primitive::TriangleStrip)
        .attribute("position", &Buffer::new(&gl, &positions)?)?
        .attribute("uv", &Buffer::new(&gl, &uvs)?)?;

    // One program serves both passes. Only its picture and its direction change.
    let varyings = Varyings::new(["vec2 UV"])?;
    let vertex = source!("../../glsl/quad/quad.vert").varyings(Stage::Vertex, &varyings);
    let fragment = source!("../../glsl/two_pass/line.frag").varyings(Stage::Fragment, &varyings);
    let program = Program::new(&gl, vertex, fragment)?;
    program.set("Sigma", size[1] as f32 / 90.0)?;

    // The first pass draws into a texture. Floats keep what rounding to 8 bits would lose.
    let rows = Texture2D::new(&gl, size, Format::Rgba16F)?; // glTexImage2D
    let between = Framebuffer::builder(&gl).color(&rows).build()?; // glFramebufferTexture
    program.set_texture("Picture", texture.sampled(Sampling::LINEAR))?;
    program.set("Step", [1.0 / size[0] as f32, 0.0])?;
    between.draw(&program, &quad, &DrawState::new())?; // glBindFramebuffer, glDrawArrays

    // The second pass reads that texture.
    let target = Framebuffer::new(&gl, size, Format::Rgba8)?;
    program.set_texture("Picture", rows.sampled(Sampling::LINEAR))?;
    program.set("Step", [0.0, 1.0 / size[1] as f32])?;
    target.draw(&program, &quad, &DrawState::new())?;

    let out = option("--out").unwrap_or("two_pass.png".into());
    Picture::read(&target)?.save(&out)?; // glReadPixels
    println!("wrote {out}");
    Ok(())
}
