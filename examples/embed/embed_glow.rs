//! Effects in an app that was written on raw glow and glutin. On the left is the app's own scene, and
//! on the right the same texture through a chain of effects.
//!
//! All of glowline is between the marks. The app sets its GL state once, and never learns of it.

#[path = "embed_glow/app.rs"]
mod app;
#[path = "embed_glow/scene.rs"]
mod scene;

fn main() -> app::Result<()> {
    let app = app::App::new()?;
    let mut scene = scene::Scene::new(&app.gl)?;

    // >>> glowline
    use glowline::{Context, Effect, Rect};
    // SAFETY: the app has one context, which is current from here to the end.
    let gl = unsafe { Context::adopt(|name| app.get_proc_address(name)) }?;
    let load = |name| gl.scope(|_| Effect::builtin(&gl, name));
    let mut chain = load("edges")?.then(load("spiral")?);
    chain.set("Falloff", true)?;
    // <<< glowline

    app.run(|frame| {
        let [width, height] = [frame.size[0].div_ceil(2), frame.size[1]];
        let texture = scene.draw([width, height], frame.time)?;
        scene.copy_to(frame.framebuffer);

        // >>> glowline
        gl.scope(|host| {
            let input = host.texture(texture.0.get())?;
            let right = host.framebuffer(Rect::new(frame.size[0] - width, 0, width, height))?;
            chain.render(&input, &right, frame.time)
        })?;
        // <<< glowline

        Ok(())
    })
}
