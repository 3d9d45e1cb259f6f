//! `DrawSurface`, in windows that glowline did not make.

use std::rc::Rc;

use glowline::{Context, DrawSurface, ErrorKind, Format, Framebuffer};
use raw_window_handle::{
    DisplayHandle, HandleError, HasDisplayHandle, HasWindowHandle, WindowHandle,
};
use winit::event_loop::EventLoop;

use crate::assert_draws;
use crate::desktop::{assert_smooth, on_each_desktop};
use crate::support::fails;

struct Suspended;

impl HasWindowHandle for Suspended {
    fn window_handle(&self) -> Result<WindowHandle<'_>, HandleError> {
        Err(HandleError::Unavailable)
    }
}

impl HasDisplayHandle for Suspended {
    fn display_handle(&self) -> Result<DisplayHandle<'_>, HandleError> {
        Ok(DisplayHandle::android())
    }
}

#[test]
fn a_window_with_no_handle_is_an_error() {
    let surface = DrawSurface::new(Suspended, [8, 8]);
    fails(surface, ErrorKind::Platform, &["no handle"]);
    let surface = DrawSurface::new(Suspended, [8, u32::MAX]);
    fails(surface, ErrorKind::Limit, &["16384"]);
}

#[test]
#[ignore = "needs a desktop"]
fn a_surface_draws_rests_at_zero_and_keeps_its_window() {
    if !on_each_desktop() {
        return;
    }
    let mut builder = EventLoop::builder();
    #[cfg(windows)]
    winit::platform::windows::EventLoopBuilderExtWindows::with_any_thread(&mut builder, true);
    #[cfg(target_os = "linux")]
    winit::platform::x11::EventLoopBuilderExtX11::with_any_thread(&mut builder, true);
    let event_loop = builder.build().unwrap();
    #[allow(deprecated)]
    let [window, other] = [(); 2].map(|()| {
        let size = winit::dpi::PhysicalSize::new(160, 48);
        let attributes = winit::window::Window::default_attributes().with_inner_size(size);
        Rc::new(event_loop.create_window(attributes).unwrap())
    });

    let mut surface = DrawSurface::new(window.clone(), [160, 48]).unwrap();
    let refused = DrawSurface::with_samples(other.clone(), [160, 48], 100);
    fails(refused, ErrorKind::Unsupported, &["100 samples"]);
    let mut smooth = DrawSurface::with_samples(other.clone(), [160, 48], 3).unwrap();
    assert_smooth(&smooth.target().unwrap().unwrap());
    drop(smooth);
    assert_eq!(Rc::strong_count(&other), 1);

    for size in [[0, 0], [160, 0]] {
        surface.resize(size).unwrap();
        assert!(surface.target().unwrap().is_none());
        surface.swap().unwrap();
    }
    surface.set_vsync(false).unwrap();
    surface.resize([160, 48]).unwrap();
    let target = surface.target().unwrap().unwrap();
    assert_eq!(target.samples(), 0);
    target.clear([0.0, 1.0, 0.0, 1.0]).unwrap();
    assert_draws(&Context::headless().unwrap(), 1);
    assert!(target.read::<[u8; 4]>().unwrap() == [[0, 255, 0, 255]; 160 * 48]);
    surface.swap().unwrap();

    let kept = Framebuffer::new(surface.context(), [1, 1], Format::Rgba8).unwrap();
    let watched = Rc::downgrade(&window);
    drop((surface, target, window, other, event_loop));
    assert_draws(kept.context(), 2);
    assert_eq!(watched.strong_count(), 1);
    drop(kept);
    assert_eq!(watched.strong_count(), 0);
}

#[cfg(target_os = "linux")]
mod linux {
    use std::ffi::{c_int, c_void};
    use std::num::NonZeroU32;
    use std::ptr::NonNull;

    use raw_window_handle::{XcbDisplayHandle, XcbWindowHandle};
    use x11rb::connection::Connection;
    use x11rb::protocol::xproto::{ConnectionExt, WindowClass};
    use x11rb::xcb_ffi::XCBConnection;

    use super::*;
    use crate::desktop::{Weston, draws_resizes_and_quits, under_xvfb};
    use crate::example;
    use crate::screen::Screen;
    use crate::triangle::has_triangle;

    #[test]
    #[ignore = "needs Xvfb and xdotool"]
    fn the_example_runs_on_x11() {
        let command = example::command("own_window");
        draws_resizes_and_quits(&Screen::start(), command, "own_window");
    }

    /// Weston shows its desktop in a window on X11, and its kiosk makes ours fill that.
    #[test]
    #[ignore = "needs Xvfb, xdotool and weston"]
    fn the_example_runs_on_wayland() {
        let screen = Screen::start();
        let options = "--backend=x11-backend.so --use-pixman --shell=kiosk-shell.so \
                       --width=500 --height=400";
        screen.xdotool("mousemove 700 500");
        let weston = Weston::start(options, &screen.variables());
        let mut command = example::command("own_window");
        command.args(["--size", "320x200"]).envs(weston.variables());
        let mut program = crate::screen::Running(command.spawn().unwrap());
        screen.shows("the triangle", |shot| has_triangle(shot, [500, 400]));
        screen.xdotool("search --onlyvisible --class weston windowfocus --sync sleep 0.2");
        screen.xdotool("key v key Escape");
        assert!(program.wait_for_exit().success());
    }

    /// A window with no toolkit, on a connection that closes with it.
    struct Bare(XCBConnection, c_int, XcbWindowHandle);

    impl Bare {
        fn new(names_its_visual: bool) -> Bare {
            let (x, screen) = XCBConnection::connect(None).unwrap();
            let (root, id) = (&x.setup().roots[screen], x.generate_id().unwrap());
            let (class, plain) = (WindowClass::INPUT_OUTPUT, Default::default());
            x.create_window(0, id, root.root, 0, 0, 8, 8, 0, class, 0, &plain)
                .unwrap();
            x.map_window(id).unwrap().check().unwrap();
            let mut handle = XcbWindowHandle::new(NonZeroU32::new(id).unwrap());
            handle.visual_id = NonZeroU32::new(root.root_visual).filter(|_| names_its_visual);
            Bare(x, screen as c_int, handle)
        }
    }

    impl HasWindowHandle for Bare {
        fn window_handle(&self) -> Result<WindowHandle<'_>, HandleError> {
            // SAFETY: the window lasts as long as the connection.
            Ok(unsafe { WindowHandle::borrow_raw(self.2.into()) })
        }
    }

    impl HasDisplayHandle for Bare {
        fn display_handle(&self) -> Result<DisplayHandle<'_>, HandleError> {
            let connection = NonNull::<c_void>::new(self.0.get_raw_xcb_connection());
            // SAFETY: the connection is open for as long as `self`.
            Ok(unsafe {
                DisplayHandle::borrow_raw(XcbDisplayHandle::new(connection, self.1).into())
            })
        }
    }

    /// Each connection is likely to be at the address of the last.
    #[test]
    #[ignore = "needs Xvfb"]
    fn a_toolkit_can_close_its_connection_and_open_another() {
        if !under_xvfb(&[]) {
            return;
        }
        for round in 0..8 {
            let mut surface = DrawSurface::new(Bare::new(false), [8, 8]).unwrap();
            let target = surface.target().unwrap().unwrap();
            target.clear([1.0; 4]).unwrap();
            assert_eq!(target.read::<u8>().unwrap(), [255; 256], "{round}");
            surface.swap().unwrap();
        }
    }

    /// Each multisampled format is given a visual of its own. Mesa would take it for any window.
    #[test]
    #[ignore = "needs Xvfb"]
    fn samples_are_refused_rather_than_taken_from_another_visual() {
        let preload = crate::support::preload();
        if !under_xvfb(&[("LD_PRELOAD", &preload), ("GLOWLINE_TEST_VISUALS", "1")]) {
            return;
        }
        let refused = DrawSurface::with_samples(Bare::new(true), [8, 8], 4);
        let parts = ["4 samples", "Framebuffer::with_samples"];
        fails(refused, ErrorKind::Unsupported, &parts);
        let mut plain = DrawSurface::new(Bare::new(true), [8, 8]).unwrap();
        assert_eq!(plain.target().unwrap().unwrap().samples(), 0);
        let mut unnamed = DrawSurface::with_samples(Bare::new(false), [8, 8], 4).unwrap();
        assert_eq!(unnamed.target().unwrap().unwrap().samples(), 4);
    }
}
