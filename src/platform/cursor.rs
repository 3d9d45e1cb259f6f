//! Capturing the cursor, which each system does its own way.

use winit::dpi::PhysicalPosition;
use winit::error::ExternalError;
use winit::window::{CursorGrabMode, Window};

#[derive(Default)]
pub(super) struct CursorGrab {
    pub(super) wanted: bool,
    held: bool,
    confined: bool,
}

impl CursorGrab {
    /// How much of the motion that the system reports counts.
    pub(super) fn weight(&self) -> f64 {
        match (self.held, self.confined) {
            (false, _) => 0.0,
            (true, false) => 1.0,
            // X11 sends each motion twice then: to the client that has the grab, and to all that listen.
            (true, true) => 0.5,
        }
    }

    /// Takes the cursor or lets it go. It is held only while the window has the keyboard, or under
    /// X11 the user could reach no other. A refusal, as while another program holds the cursor,
    /// leaves it to the next call.
    pub(super) fn update(&mut self, window: &Window, focused: bool) {
        let wanted = self.wanted && focused;
        if wanted == self.held {
            return;
        }
        if !wanted {
            let _ = window.set_cursor_grab(CursorGrabMode::None);
        } else {
            // Windows and macOS lock it where it is, and a click there may be on another window.
            if cfg!(any(windows, target_os = "macos")) {
                let size = window.inner_size();
                let middle = PhysicalPosition::new(size.width / 2, size.height / 2);
                let _ = window.set_cursor_position(middle);
            }
            // X11 cannot lock it, and macOS cannot confine it.
            let locked = window.set_cursor_grab(CursorGrabMode::Locked);
            self.confined = cfg!(unix) && locked.is_err();
            match locked.or_else(|_| window.set_cursor_grab(CursorGrabMode::Confined)) {
                Ok(()) => {}
                Err(ExternalError::NotSupported(_)) => {
                    self.confined = false;
                    log::warn!("this window system cannot keep the cursor in a window");
                }
                Err(_) => return,
            }
        }
        window.set_cursor_visible(!wanted);
        self.held = wanted;
    }
}
