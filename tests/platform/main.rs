//! Contexts and windows, and what the examples share.

#[path = "../support/example.rs"]
mod example;
#[path = "../support/screen.rs"]
mod screen;

mod headless;
mod triangle;
#[cfg(target_os = "linux")]
mod window;

use std::process::Command;

/// Runs the calling test again in a process of its own, set up by `prepare`, and checks that it
/// passes there. It returns true in that process, where the test goes on to do its work.
#[cfg(target_os = "linux")]
fn in_own_process<Kept>(prepare: impl FnOnce(&mut Command) -> Kept) -> bool {
    const MARK: &str = "GLOWLINE_TEST_CHILD";
    if std::env::var_os(MARK).is_some() {
        return true;
    }
    let mut command = Command::new(std::env::current_exe().unwrap());
    command.arg(std::thread::current().name().unwrap());
    command
        .args(["--exact", "--include-ignored", "--nocapture"])
        .env(MARK, "1");
    command.env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY");
    let _kept = prepare(&mut command);
    let run = command.output().unwrap();
    let [said, complained] = [&run.stdout, &run.stderr].map(|text| String::from_utf8_lossy(text));
    print!("{said}{complained}");
    assert!(
        run.status.success() && said.contains("1 passed"),
        "{}",
        run.status
    );
    false
}

/// Clears a new target and reads it back.
fn assert_draws(gl: &glowline::Context, red: u8) {
    let target = glowline::Framebuffer::new(gl, [2, 2], glowline::Format::Rgba8).unwrap();
    target
        .clear([f32::from(red) / 255.0, 0.0, 1.0, 1.0])
        .unwrap();
    assert_eq!(target.read::<[u8; 4]>().unwrap(), [[red, 0, 255, 255]; 4]);
    gl.check().unwrap();
}
