//! Commands take effect in the order of their calls, though the driver draws later.

use crate::kit::*;

const OLD: [f32; 4] = [1.0, 2.0, 3.0, 4.0];
const NEW: [f32; 4] = [9.0; 4];

#[test]
fn a_draw_sees_a_buffer_as_it_was_at_the_call() -> Result<()> {
    let gl = gl();
    let float_target = || Framebuffer::new(&gl, [1, 1], Format::Rgba32F);
    let nines = float_target()?;
    nines.clear(NEW)?;
    let stages = [(Stage::Vertex, "out vec4 v; void main() { v = vec4(9); }")];
    let (capturing, point) = (
        attach_all(&gl, &stages)?.capture(&["v"]).link()?,
        Mesh::empty(&gl, Primitive::Points, 1),
    );
    let text = "#version 430\nlayout(local_size_x = 1) in; buffer B { vec4 v; }; void main() { v = vec4(9); }";
    let storing = since(&gl, (4, 3), Program::compute(&gl, text));
    for (declaration, expression) in [
        ("layout(std140) uniform B { vec4 v; };", "v"),
        ("uniform samplerBuffer B;", "texelFetch(B, 0)"),
        ("#version 430\nreadonly buffer B { vec4 v; };", "v"),
        (
            "#version 430\nlayout(rgba32f) readonly uniform imageBuffer B;",
            "imageLoad(B, 0)",
        ),
    ] {
        if declaration.starts_with('#') && storing.is_none() {
            continue;
        }
        let program = painter(&gl, declaration, expression);
        for change in [
            "write",
            "stream",
            "grow",
            "read into",
            "capture",
            "dispatch",
        ] {
            let (buffer, target) = (Buffer::new(&gl, &[OLD])?, float_target()?);
            let texture = || Texture::from_buffer(&buffer, Format::Rgba32F);
            match &expression[..1] {
                "t" => program.set_texture("B", &texture()?)?,
                "i" => program.set_image("B", &texture()?)?,
                _ => program.set_block("B", &buffer)?,
            }
            target.draw(&program, &cover(&gl), &PLAIN)?;
            match (change, &storing) {
                ("stream", _) => buffer.stream(&[NEW])?,
                ("grow", _) => buffer.stream(&[NEW; 9])?,
                ("read into", _) => nines.read_to_buffer(&buffer, None)?,
                ("capture", _) => {
                    target.draw(&capturing, point.capture(&buffer), &PLAIN.discard())?
                }
                ("dispatch", Some(storing)) => {
                    storing.set_block("B", &buffer)?;
                    storing.dispatch([1; 3])?;
                }
                _ => buffer.write(0, &[NEW])?,
            }
            assert_eq!(target.read::<f32>()?, OLD, "{declaration}, then {change}");
            assert_eq!(value(&gl, &program), NEW, "{declaration}, after {change}");
        }
    }
    Ok(())
}

#[test]
fn what_a_fragment_stores_is_there_for_all_that_follows() -> Result<()> {
    let gl = gl();
    let storing = try_painter(&gl, "#version 430\nbuffer B { vec4 v; };", "v = vec4(9)");
    let Some(storing) = since(&gl, (4, 3), storing) else {
        return Ok(());
    };
    let target = Framebuffer::new(&gl, [1, 1], Format::Rgba32F)?;
    let stored = || {
        let buffer = Buffer::new(&gl, &[OLD])?;
        storing.set_block("B", &buffer)?;
        target.draw(&storing, &cover(&gl), &PLAIN).map(|()| buffer)
    };
    assert_eq!(stored()?.read()?, [NEW]);

    let buffer = stored()?;
    buffer.write(0, &[[5.0; 4]])?;
    gl.finish()?;
    assert_eq!(buffer.read()?, [[5.0; 4]]);

    let texture = texel(&gl, OLD);
    texture.write_from(Region::default(), &stored()?)?;
    assert_eq!(texture.read::<f32>()?, NEW);

    let vertex =
        "in vec4 a; out vec4 b; void main() { b = a + 1; gl_Position = vec4(0, 0, 0, 1); }";
    let showing = program(&gl, vertex, "in vec4 b; out vec4 c; void main() { c = b; }");
    let mesh = Mesh::new(&gl, Primitive::Points).attribute("a", &stored()?)?;
    target.draw(&showing, &mesh, &PLAIN)?;
    assert_eq!(target.read::<f32>()?, [10.0; 4]);
    Ok(())
}

#[test]
fn a_draw_sees_a_texture_as_it_was_at_the_call() -> Result<()> {
    let gl = gl();
    let program = painter(&gl, "uniform sampler2D T;", "texture(T, uv)");
    let target = Framebuffer::new(&gl, [1, 1], Format::Rgba32F)?;
    let frame = NEW.map(f32::to_ne_bytes).concat();
    for change in ["write", "upload", "clear"] {
        let texture = texel(&gl, OLD);
        program.set_texture("T", &texture)?;
        target.draw(&program, &cover(&gl), &PLAIN)?;
        match change {
            "write" => texture.write(&NEW)?,
            "upload" => FrameUploader::new(&gl)?.upload(&texture, &frame, 16)?,
            _ => Framebuffer::builder(&gl)
                .color(&texture)
                .build()?
                .clear(NEW)?,
        }
        assert_eq!(target.read::<f32>()?, OLD, "{change}");
        assert_eq!(texture.read::<f32>()?, NEW, "{change}");
    }
    Ok(())
}
