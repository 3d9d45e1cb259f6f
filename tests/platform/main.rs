//! Contexts and windows, and what the examples share.

#[path = "../support/example.rs"]
mod example;
#[path = "../support/screen.rs"]
mod screen;
#[path = "../support/mod.rs"]
mod support;

#[cfg(all(target_os = "linux", target_env = "gnu"))]
mod current;
mod desktop;
mod headless;
mod knobs;
mod triangle;
// macOS has windows on the main thread only, and tests run on others.
#[cfg(not(target_os = "macos"))]
mod surface;
#[cfg(not(target_os = "macos"))]
mod window;
#[cfg(windows)]
mod windows;
#[cfg(target_os = "linux")]
mod wine;
#[cfg(target_os = "linux")]
mod x11;

/// Clears a new target and reads it back.
fn assert_draws(gl: &glowline::Context, red: u8) {
    let target = glowline::Framebuffer::new(gl, [2, 2], glowline::Format::Rgba8).unwrap();
    target
        .clear([f32::from(red) / 255.0, 0.0, 1.0, 1.0])
        .unwrap();
    assert_eq!(target.read::<[u8; 4]>().unwrap(), [[red, 0, 255, 255]; 4]);
    gl.check().unwrap();
}
