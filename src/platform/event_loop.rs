//! The process's one event loop, shared by all its windows.

use std::cell::{Cell, RefCell};
use std::collections::HashMap;
use std::panic::{self, AssertUnwindSafe};
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use winit::application::ApplicationHandler;
use winit::event::{DeviceEvent, DeviceId, WindowEvent};
use winit::event_loop::{ActiveEventLoop, EventLoop};
use winit::platform::pump_events::{EventLoopExtPumpEvents, PumpStatus};
use winit::window::WindowId;

use crate::Result;
use crate::error::bail;

/// Why no further thread can have a loop. winit allows one attempt in a process's life.
static REFUSAL: Mutex<Option<String>> = Mutex::new(None);

thread_local! {
    static OURS: Cell<Option<&'static Events>> = const { Cell::new(None) };
}

/// The event loop is never dropped: it could not be made again, and drivers keep pointers into its
/// connection.
pub(super) struct Events {
    pub(super) event_loop: RefCell<EventLoop<()>>,
    inboxes: RefCell<Inboxes>,
}

/// What a window has yet to read.
#[derive(Default)]
pub(super) struct Inbox {
    pub(super) events: Vec<WindowEvent>,
    /// How far the mouse itself has moved, right and up. That comes for no window in particular.
    pub(super) motion: [f64; 2],
}

/// An inbox for each open window.
#[derive(Default)]
struct Inboxes(HashMap<WindowId, Inbox>);

impl ApplicationHandler for Inboxes {
    fn resumed(&mut self, _: &ActiveEventLoop) {}

    fn window_event(&mut self, _: &ActiveEventLoop, window: WindowId, event: WindowEvent) {
        if let Some(inbox) = self.0.get_mut(&window) {
            inbox.events.push(event);
        }
    }

    fn device_event(&mut self, _: &ActiveEventLoop, _: DeviceId, event: DeviceEvent) {
        if let DeviceEvent::MouseMotion { delta: (x, y) } = event {
            for Inbox { motion, .. } in self.0.values_mut() {
                *motion = [motion[0] + x, motion[1] - y];
            }
        }
    }
}

impl Events {
    /// This thread's loop, started on first use. The error is the cause alone.
    pub(super) fn get() -> Result<&'static Self, String> {
        if let Some(events) = OURS.get() {
            return Ok(events);
        }
        if !thread_may_have_windows() {
            return Err("macOS allows windows on the main thread only".into());
        }
        let mut refusal = REFUSAL.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(cause) = &*refusal {
            return Err(cause.clone());
        }
        let event_loop = start().inspect_err(|cause| *refusal = Some(cause.clone()))?;
        *refusal = Some("all windows must be on the thread that opened the first".into());
        let events: &Self = Box::leak(Box::new(Self {
            event_loop: RefCell::new(event_loop),
            inboxes: RefCell::default(),
        }));
        // macOS makes proper windows only once the application has launched.
        events.pump(Duration::ZERO).map_err(|e| e.to_string())?;
        OURS.set(Some(events));
        Ok(events)
    }

    /// Delivers pending events to the inboxes, waiting at most `timeout` for the first.
    pub(super) fn pump(&self, timeout: Duration) -> Result<()> {
        let inboxes = &mut *self.inboxes.borrow_mut();
        let mut event_loop = self.event_loop.borrow_mut();
        match event_loop.pump_app_events(Some(timeout), inboxes) {
            PumpStatus::Continue => {}
            PumpStatus::Exit(0) => {
                let inboxes = inboxes.0.values_mut();
                inboxes.for_each(|inbox| inbox.events.push(WindowEvent::CloseRequested));
            }
            PumpStatus::Exit(_) => bail!(Platform, "the connection to the display was lost"),
        }
        Ok(())
    }

    /// Empties a window's inbox. The first call starts collecting for it.
    pub(super) fn take(&self, window: WindowId) -> Inbox {
        std::mem::take(self.inboxes.borrow_mut().0.entry(window).or_default())
    }

    pub(super) fn post(&self, window: WindowId, event: WindowEvent) {
        self.inboxes
            .borrow_mut()
            .0
            .entry(window)
            .or_default()
            .events
            .push(event);
    }

    pub(super) fn open_windows(&self) -> usize {
        self.inboxes.borrow().0.len()
    }

    pub(super) fn forget(&self, window: WindowId) {
        self.inboxes.borrow_mut().0.remove(&window);
    }
}

fn start() -> Result<EventLoop<()>, String> {
    let mut builder = EventLoop::builder();
    #[cfg(windows)]
    winit::platform::windows::EventLoopBuilderExtWindows::with_any_thread(&mut builder, true);
    #[cfg(all(unix, not(target_os = "macos")))]
    {
        let is_set = |name| std::env::var_os(name).is_some_and(|value| !value.is_empty());
        if !["DISPLAY", "WAYLAND_DISPLAY", "WAYLAND_SOCKET"]
            .into_iter()
            .any(is_set)
        {
            return Err("there is no display (neither DISPLAY nor WAYLAND_DISPLAY is set)".into());
        }
        // The setting is shared with Wayland.
        winit::platform::x11::EventLoopBuilderExtX11::with_any_thread(&mut builder, true);
    }
    // winit panics where a keyboard library or an X extension is missing.
    match panic::catch_unwind(AssertUnwindSafe(|| builder.build())) {
        Ok(Ok(event_loop)) => Ok(event_loop),
        Ok(Err(winit::error::EventLoopError::RecreationAttempt)) => Err(
            "this program runs winit itself: make the window there, and give it a `DrawSurface`"
                .into(),
        ),
        Ok(Err(error)) => Err(format!(
            "the display does not answer ({}). {LIBRARY_ADVICE}",
            without_location(&error.to_string())
        )),
        Err(_) => Err(format!("the window system did not start. {LIBRARY_ADVICE}")),
    }
}

const LIBRARY_ADVICE: &str = if cfg!(any(windows, target_os = "macos")) {
    "Run the program in a desktop session"
} else {
    "Check DISPLAY or WAYLAND_DISPLAY, and on Debian or Ubuntu \
     `apt install libxkbcommon-x11-0 libxcursor1 libxi6 libwayland-client0`"
};

/// winit's errors start with the place in its own source, which is of no use to a user.
pub(super) fn without_location(message: &str) -> &str {
    let rest = message.strip_prefix("os error at ");
    rest.and_then(|rest| rest.split_once(": "))
        .map_or(message, |(_, cause)| cause)
}

#[cfg(target_os = "macos")]
fn thread_may_have_windows() -> bool {
    unsafe extern "C" {
        safe fn pthread_main_np() -> std::ffi::c_int;
    }
    pthread_main_np() == 1
}

#[cfg(not(target_os = "macos"))]
fn thread_may_have_windows() -> bool {
    true
}
