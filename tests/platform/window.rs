use std::process::{Command, Stdio};

use glowline::{Context, ErrorKind, Event, Format, Framebuffer, Key, MouseButton, Window};

use crate::screen::{Running, Screen, eventually};
use crate::support::{fails, in_own_process};
use crate::triangle::has_triangle;
use crate::{assert_draws, example};

fn under_xvfb(more: &[(&str, &str)]) -> bool {
    in_own_process(&[&Screen::start().variables()[..], more].concat())
}

fn xdotool(script: &str) -> String {
    let run = Command::new("xdotool")
        .args(script.split(' '))
        .output()
        .unwrap();
    String::from_utf8(run.stdout).unwrap()
}

/// Draws frames until `last` comes, and returns all the events.
fn events_until(window: &mut Window, last: Event) -> Vec<Event> {
    let mut events = Vec::new();
    eventually(&format!("{last:?}"), || {
        let frame = window.next_frame().unwrap().unwrap();
        frame.target().clear([0.0; 4]).unwrap();
        events.extend(frame.events());
        events.contains(&last).then_some(())
    });
    events
}

#[test]
fn with_no_display_a_window_is_an_error_every_time() {
    if in_own_process(&[("DISPLAY", ""), ("WAYLAND_DISPLAY", "")]) {
        for _ in 0..2 {
            fails(
                Window::new("none", [64, 64]),
                ErrorKind::Platform,
                &["no display"],
            );
        }
        fails(Window::new("none", [0, 64]), ErrorKind::Limit, &["0x64"]);
    }
}

#[test]
#[ignore = "needs Xvfb and xdotool"]
fn a_real_window_draws_resizes_and_closes() {
    let screen = Screen::start();
    for close in ["key Escape", "search --name triangle windowclose"] {
        let mut program = screen.spawn(example::command("triangle").args(["--size", "320x200"]));
        let window = screen.window("triangle");
        screen.shows("a small triangle", |shot| has_triangle(shot, [320, 200]));
        for [width, height] in [[701, 433], [90, 150]] {
            screen.xdotool(&format!("windowsize {window} {width} {height}"));
            screen.shows("a resized triangle", |shot| {
                has_triangle(shot, [width, height])
            });
        }
        screen.xdotool(close);
        assert!(program.wait_for_exit().success(), "{close}");
        screen.shows("nothing", |shot| {
            shot.pixel(45, 75) == Some([0.0, 0.0, 0.0, 1.0])
        });
    }
}

#[test]
#[ignore = "needs Xvfb and xdotool"]
fn keys_mouse_and_title() {
    if !under_xvfb(&[]) {
        return;
    }
    let mut window = Window::new("first\0", [200, 100]).unwrap();
    window.set_title("Příliš\0long");
    window.next_frame().unwrap().unwrap();
    let id = xdotool("search --sync --onlyvisible --name long");
    assert_eq!(
        xdotool(&format!("getwindowname {}", id.trim())).trim(),
        "Příliš long"
    );
    xdotool(&format!("windowfocus --sync {} mousemove 30 10", id.trim()));
    events_until(&mut window, Event::MouseMove([30.0, 90.0]));

    xdotool("click 3 keydown shift keydown a keyup shift keyup a key space key F5 key Left");
    let mut events = events_until(&mut window, Event::KeyUp(Key::Left));
    events.retain(|event| !matches!(event, Event::MouseMove(_)));
    events.dedup();
    let mut expected = vec![
        Event::MouseDown(MouseButton::Right, [30.0, 90.0]),
        Event::MouseUp(MouseButton::Right, [30.0, 90.0]),
        Event::KeyDown(Key::Shift),
        Event::KeyDown(Key::Char('A')),
        Event::KeyUp(Key::Shift),
        Event::KeyUp(Key::Char('A')),
    ];
    for key in [Key::Char(' '), Key::Function(5), Key::Left] {
        expected.extend([Event::KeyDown(key), Event::KeyUp(key)]);
    }
    assert_eq!(events, expected);
    xdotool("click 4");
    events_until(&mut window, Event::Wheel(1.0));
}

/// What holds under any window system.
fn windows_and_their_objects() {
    let mut windows = [[120, 80], [64, 48]].map(|size| Window::new("pair", size).unwrap());
    let headless = Context::headless().unwrap();
    for round in 0..3 {
        for (window, size) in windows.iter_mut().zip([[120, 80], [64, 48]]) {
            let frame = window.next_frame().unwrap().unwrap();
            assert_eq!(frame.target().size(), size);
            frame.target().clear([0.0, 1.0, 0.0, 1.0]).unwrap();
            assert_draws(&headless, round);
            assert_eq!(
                frame.target().read::<[u8; 4]>().unwrap()[0],
                [0, 255, 0, 255]
            );
        }
    }
    let elsewhere = std::thread::spawn(|| Window::new("third", [8, 8]).map(drop))
        .join()
        .unwrap();
    assert!(elsewhere.unwrap_err().message().contains("thread"));

    let [mut window, other] = windows;
    drop(other);
    window.set_size([150, 90]).unwrap();
    events_until(&mut window, Event::Resized([150, 90]));
    let frame = window.next_frame().unwrap().unwrap();
    frame.target().clear([1.0; 4]).unwrap();
    assert!(frame.target().read::<[u8; 4]>().unwrap() == [[255; 4]; 150 * 90]);

    let gl = window.context().clone();
    let kept = Framebuffer::new(&gl, [1, 1], Format::Rgba8).unwrap();
    kept.clear([1.0; 4]).unwrap();
    drop(window);
    assert_draws(&headless, 9);
    assert_draws(&gl, 10);
    drop(gl);
    assert_eq!(kept.read::<u8>().unwrap(), [255; 4]);
    // A frame of a window that has gone may fail, but must not crash.
    let _ = frame.target().clear([0.0; 4]);
    assert_draws(Window::new("again", [8, 8]).unwrap().context(), 11);
}

#[test]
#[ignore = "needs Xvfb"]
fn windows_on_x11() {
    if under_xvfb(&[]) {
        windows_and_their_objects();
    }
}

#[test]
#[ignore = "needs Xvfb"]
fn with_no_egl_windows_and_headless_contexts_use_glx() {
    if under_xvfb(&[("__EGL_VENDOR_LIBRARY_FILENAMES", "/dev/null")]) {
        windows_and_their_objects();
    }
}

#[test]
#[ignore = "needs weston"]
fn windows_on_wayland() {
    let folder = tempfile::tempdir().unwrap();
    let weston = Command::new("weston")
        .args("--backend=headless-backend.so --socket=test --idle-time=0 --no-config".split(' '))
        .env("XDG_RUNTIME_DIR", folder.path())
        .stdout(Stdio::null())
        .stderr(Stdio::null())
        .spawn();
    let _weston = Running(weston.expect("weston is installed"));
    let socket = folder.path().join("test");
    eventually("weston listens", || socket.exists().then_some(()));
    if in_own_process(&[
        ("WAYLAND_DISPLAY", socket.to_str().unwrap()),
        ("DISPLAY", ""),
        ("GALLIUM_DRIVER", ""),
    ]) {
        windows_and_their_objects();
    }
}
