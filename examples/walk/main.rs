//! A first-person walk through a model of several materials, with shadows, a sky box, instancing,
//! multisampling, and a floating-point target under the effects of `glsl/walk/stack.toml`.
//!
//! It takes an OBJ file in metres, on the command line or dropped on the window. `--set` takes the
//! `X`, `Z`, `Yaw` and `Pitch` that the title shows.

#[allow(dead_code)] // Nothing here moves by itself, so `--time` is not read.
#[path = "../support/args.rs"]
mod args;
mod courtyard;
mod scene;
mod walker;

use glowline::{Context, Event, Format, Framebuffer, Key, Picture, Result, Watcher, Window};
use scene::Scene;

fn main() -> Result<()> {
    let mut args = args::Args::parse();
    let mut walker = walker::Walker([1.6, 7.5, 16.0, 5.0]);
    for (name, value) in ["X", "Z", "Yaw", "Pitch"].iter().zip(&mut walker.0) {
        if let Some(text) = args.take_setting(name) {
            let wrong = || args::misuse(&format!("{name} is a number, not `{text}`"));
            *value = args::number(&text).unwrap_or_else(wrong) as f32;
        }
    }
    let model = args.take_file(true);
    if !args.settings.is_empty() || !args.files.is_empty() {
        args::misuse("walk takes one OBJ file, and the settings X, Z, Yaw and Pitch");
    }
    let load = |gl: &Context| match &model {
        Some(path) => Scene::new(gl, path),
        None => {
            let folder = tempfile::tempdir()?;
            Scene::new(gl, &courtyard::write(gl, folder.path())?)
        }
    };
    let size = args.size.unwrap_or([1280, 720]);

    if let Some(out) = &args.out {
        let gl = Context::headless()?;
        let target = Framebuffer::new(&gl, size, Format::Rgba8)?;
        load(&gl)?.draw(walker.view(), &target)?;
        return Picture::read(&target)?.save(out);
    }

    let mut window = Window::new("walk", size)?;
    let gl = window.context().clone();
    glowline::workbench::read_checkout();
    let mut scene = load(&gl)?;
    eprintln!("W, A, S and D walk, and Shift runs. Click to look round with the mouse.");
    eprintln!("F11 fills the screen. Escape frees the mouse, and then quits.");

    let (mut captured, mut fullscreen, mut last_time) = (false, false, 0.0);
    while let Some(frame) = window.next_frame()? {
        for event in frame.events() {
            match event {
                Event::MouseDown(..) => captured = true,
                Event::KeyDown(Key::Escape) if captured => captured = false,
                Event::KeyDown(Key::Escape) => return Ok(()),
                Event::KeyUp(Key::Function(11)) => fullscreen = !fullscreen,
                _ => continue,
            }
            window.set_cursor_captured(captured);
            window.set_fullscreen(fullscreen);
        }
        let mut dropped = frame.dropped_files().iter();
        let opened = dropped.try_for_each(|file| Scene::new(&gl, file).map(|new| scene = new));
        if let Err(error) = opened.and(Watcher::default().poll(&mut scene.effects)) {
            eprintln!("{error}");
        }
        walker.follow(&frame, (frame.time() - last_time) as f32);
        last_time = frame.time();

        let [x, z, yaw, pitch] = walker.0;
        let title = format!("walk X={x:.3} Z={z:.3} Yaw={yaw:.3} Pitch={pitch:.3}");
        window.set_title(&title);
        scene.draw(walker.view(), frame.target())?;
    }
    Ok(())
}
