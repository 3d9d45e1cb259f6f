//! A window, and the loop that draws in it.

use std::fmt;
use std::path::PathBuf;
use std::rc::Rc;
use std::time::{Duration, Instant};

use winit::dpi::PhysicalSize;
use winit::event::WindowEvent;
use winit::window::{Fullscreen, WindowAttributes};

use super::cursor::CursorGrab;
use super::event::{Event, InputState, Key};
use super::event_loop::Events;
use super::open::open;
use super::surface::{DrawSurface, LONGEST_SIDE};
use crate::error::bail;
use crate::gl::{Context, Framebuffer};
use crate::{Error, ErrorKind, Result};

/// Keeps the loop from spinning where the driver does not wait for the monitor.
const SHORTEST_FRAME: Duration = Duration::from_millis(2);
/// How long a minimised window sleeps between looks at its events.
const MINIMISED_WAIT: Duration = Duration::from_millis(100);

/// A window with an OpenGL context, and a depth and a stencil buffer.
///
/// All sizes and positions are in physical pixels. Objects made with its context may outlive it.
/// For more than it offers, make the window yourself and give it a [`DrawSurface`].
///
/// ```no_run
/// use glowline::{Event, Key, Window};
///
/// let mut window = Window::new("Pulse", [640, 360])?;
/// while let Some(frame) = window.next_frame()? {
///     if frame.events().contains(&Event::KeyDown(Key::Escape)) {
///         break;
///     }
///     let red = frame.time().sin().abs() as f32;
///     frame.target().clear([red, 0.0, 0.2, 1.0])?;
/// }
/// # Ok::<(), glowline::Error>(())
/// ```
pub struct Window {
    surface: DrawSurface,
    native: Rc<winit::window::Window>,
    events: &'static Events,
    title: String,
    input: InputState,
    capture: CursorGrab,
    /// The last size that was not zero.
    size: [u32; 2],
    /// Whether the size is zero now, which is how Windows minimises.
    empty: bool,
    focused: bool,
    vsync: bool,
    closed: bool,
    /// When the first frame and the latest one were handed out.
    clock: Option<(Instant, Instant)>,
    /// This field is last, so that it drops after the native window.
    _pump: PumpOnDrop,
}

/// One turn of a [`Window`]'s loop: where to draw, and what happened since the last turn.
#[derive(Debug)]
pub struct WindowFrame {
    target: Framebuffer,
    news: FrameEvents,
    time: f64,
}

/// What happened between two frames.
#[derive(Debug, Default)]
struct FrameEvents {
    events: Vec<Event>,
    physical_keys: Vec<Key>,
    motion: [f64; 2],
    files: Vec<PathBuf>,
}

impl WindowFrame {
    /// The window's framebuffer, at its present size. Each frame starts opaque black.
    pub fn target(&self) -> &Framebuffer {
        &self.target
    }

    /// What the user did since the frame before, in order.
    pub fn events(&self) -> &[Event] {
        &self.news.events
    }

    /// Whether the key is down that a US keyboard has as `key`, whatever the user's layout: `'w'`,
    /// `'a'`, `'s'` and `'d'` are the same four places on every keyboard. Shift makes no difference,
    /// so `'W'` is `'w'`, and no key is `'!'`. A tap between two frames counts for one frame.
    #[doc(alias = "glfwGetKey", alias = "physical_key", alias = "scancode")]
    pub fn is_held(&self, key: Key) -> bool {
        self.news.physical_keys.contains(&match key {
            Key::Char(c) => Key::Char(c.to_ascii_lowercase()),
            other => other,
        })
    }

    /// How far the mouse moved since the frame before, right and up, while the cursor was
    /// [captured](Window::set_cursor_captured). It is in the mouse's own units, about pixels.
    pub fn mouse_motion(&self) -> [f32; 2] {
        self.news.motion.map(|distance| distance as f32)
    }

    /// The files that were dropped on the window since the frame before. Under Wayland there are
    /// none, as winit does not take them there.
    pub fn dropped_files(&self) -> &[PathBuf] {
        &self.news.files
    }

    /// Seconds since the first frame.
    pub fn time(&self) -> f64 {
        self.time
    }
}

impl Window {
    /// Opens a window, with a context of the newest core version that the driver has.
    ///
    /// A program may open several, all on one thread. On macOS that must be the main thread.
    ///
    /// # Errors
    ///
    /// [`ErrorKind::Platform`] if there is no display or no OpenGL 4.1, or on the wrong thread.
    /// [`ErrorKind::Limit`] if a side is 0 or over 16,384.
    pub fn new(title: &str, size: [u32; 2]) -> Result<Self> {
        Self::with_samples(title, size, 0)
    }

    /// Like [`Window::new`], with at least this many samples in a pixel.
    ///
    /// # Errors
    ///
    /// Also [`ErrorKind::Unsupported`] if the display does not have so many.
    #[doc(alias = "GLFW_SAMPLES", alias = "multisampling")]
    pub fn with_samples(title: &str, size: [u32; 2], samples: u32) -> Result<Self> {
        let size = checked(size)?;
        let events = Events::get().map_err(|cause| {
            let message =
                format!("cannot open a window: {cause}. Drawing to a file needs no window.");
            Error::new(ErrorKind::Platform, message)
        })?;
        Context::leave_current()?;
        let title = printable(title);
        let attributes = WindowAttributes::default()
            .with_title(&title)
            .with_inner_size(size);
        let (native, windowed) = open(events, attributes, samples)?;
        let size: [u32; 2] = native.inner_size().into();
        let empty = size.contains(&0);
        let size = size.map(|side| side.clamp(1, LONGEST_SIDE));
        let surface = DrawSurface::load(windowed, size)?;
        events.take(native.id());
        Ok(Self {
            focused: native.has_focus(),
            surface,
            native,
            events,
            title,
            input: InputState::default(),
            capture: CursorGrab::default(),
            size,
            empty,
            vsync: true,
            closed: false,
            clock: None,
            _pump: PumpOnDrop(events),
        })
    }

    /// The context that draws to this window.
    pub fn context(&self) -> &Context {
        self.surface.context()
    }

    /// Changes the title. Setting the same one again costs nothing.
    pub fn set_title(&mut self, title: &str) {
        if title != self.title && !self.closed {
            self.title = printable(title);
            self.native.set_title(&self.title);
        }
    }

    /// Asks for another size. If the system grants it, a later frame has it, and an
    /// [`Event::Resized`].
    ///
    /// # Errors
    ///
    /// [`Limit`](crate::ErrorKind::Limit) if a side is 0 or over 16,384.
    pub fn set_size(&mut self, size: [u32; 2]) -> Result<()> {
        let size = checked(size)?;
        // Wayland answers at once, and sends no event.
        if !self.closed
            && let Some(size) = self.native.request_inner_size(size)
        {
            (self.events).post(self.native.id(), WindowEvent::Resized(size));
        }
        Ok(())
    }

    /// Fills the monitor that the window is on, with no border and no change of the monitor's mode,
    /// or goes back. A later frame has the new size, and an [`Event::Resized`].
    pub fn set_fullscreen(&mut self, fullscreen: bool) {
        if !self.closed {
            (self.native).set_fullscreen(fullscreen.then_some(Fullscreen::Borderless(None)));
        }
    }

    /// Whether [`next_frame`](Window::next_frame) waits for the monitor, as it does at first. The
    /// driver's own settings may overrule it.
    ///
    /// # Errors
    ///
    /// [`ErrorKind::Platform`] if the driver gives no choice.
    #[doc(alias = "eglSwapInterval", alias = "glfwSwapInterval")]
    pub fn set_vsync(&mut self, vsync: bool) -> Result<()> {
        self.surface.set_vsync(vsync)?;
        self.vsync = vsync;
        Ok(())
    }

    /// Hides the cursor and keeps it in the window, so that [`WindowFrame::mouse_motion`] can turn a
    /// camera without end, or lets it go. It is free for as long as another window has the keyboard.
    #[doc(alias = "GLFW_CURSOR_DISABLED", alias = "grab")]
    pub fn set_cursor_captured(&mut self, captured: bool) {
        self.capture.wanted = captured;
        if !self.closed {
            self.capture.update(&self.native, self.focused);
        }
    }

    /// The physical pixels to one of the system's logical ones: 2 on a Retina display. It can change
    /// from frame to frame, as the window moves between monitors.
    pub fn scale_factor(&self) -> f64 {
        self.native.scale_factor()
    }

    /// Shows the frame before, and returns the next, or `None` once the user has closed the window.
    ///
    /// It waits for the monitor's refresh. It also waits for as long as the window is minimised,
    /// unless the program has another, so a frame never has a size of zero.
    ///
    /// # Errors
    ///
    /// [`Platform`](crate::ErrorKind::Platform) if the frame before cannot be shown, or the connection to the
    /// display is lost.
    #[doc(alias = "eglSwapBuffers", alias = "SwapBuffers")]
    pub fn next_frame(&mut self) -> Result<Option<WindowFrame>> {
        if self.closed {
            return Ok(None);
        }
        let mut shown = Ok(());
        if let Some((_, latest)) = self.clock {
            shown = self.surface.swap();
            if self.vsync {
                std::thread::sleep(SHORTEST_FRAME.saturating_sub(latest.elapsed()));
            }
        }

        let (old_size, mut news) = (self.size, FrameEvents::default());
        self.read_events(Duration::ZERO, &mut news)?;
        while !self.closed && self.events.open_windows() == 1 && self.is_minimised() {
            self.read_events(MINIMISED_WAIT, &mut news)?;
        }
        if self.closed {
            return Ok(None);
        }
        // The swap's error counts only now, as failing to show a frame in a closed window is no error.
        shown?;
        if self.size != old_size {
            self.surface.resize(self.size)?;
            news.events.push(Event::Resized(self.size));
        }
        news.physical_keys = self.input.take_physical_keys();

        let now = Instant::now();
        let first = self.clock.map_or(now, |(first, _)| first);
        self.clock = Some((first, now));
        Ok(Some(WindowFrame {
            target: self.surface.target()?.expect("the size is never zero"),
            news,
            time: (now - first).as_secs_f64(),
        }))
    }

    /// X11 and macOS keep the size and send no event. Asking X11 takes a round trip, which a window
    /// that has the keyboard is spared.
    fn is_minimised(&self) -> bool {
        self.empty || !self.focused && self.native.is_minimized() == Some(true)
    }

    fn read_events(&mut self, timeout: Duration, news: &mut FrameEvents) -> Result<()> {
        self.events.pump(timeout)?;
        let mut inbox = self.events.take(self.native.id());
        // On macOS, winit drops the events that arise between two turns of its loop, as in `set_size`.
        if cfg!(target_os = "macos") {
            let size = WindowEvent::Resized(self.native.inner_size());
            let focus = WindowEvent::Focused(self.native.has_focus());
            inbox.events.extend([size, focus]);
        }
        let weight = self.capture.weight();
        news.motion = [0, 1].map(|axis| news.motion[axis] + inbox.motion[axis] * weight);
        for event in inbox.events {
            match event {
                WindowEvent::CloseRequested | WindowEvent::Destroyed => self.closed = true,
                WindowEvent::Resized(size) => {
                    self.empty = size.width == 0 || size.height == 0;
                    if !self.empty {
                        self.size = [size.width, size.height].map(|side| side.min(LONGEST_SIDE));
                    }
                }
                WindowEvent::Focused(focused) => {
                    self.focused = focused;
                    if !focused {
                        news.events.extend(self.input.release_keys());
                        // The system may have taken the cursor back, though the focus returns.
                        self.capture.update(&self.native, false);
                    }
                }
                WindowEvent::DroppedFile(path) => news.files.push(path),
                other => (news.events).extend(self.input.translate(&other, self.size[1])),
            }
        }
        (self.capture).update(&self.native, self.focused && !self.closed);
        Ok(())
    }
}

impl Drop for Window {
    fn drop(&mut self) {
        self.events.forget(self.native.id());
        self.capture.update(&self.native, false);
        // SAFETY: the event loop, which is never dropped, keeps the connection open.
        unsafe { self.surface.native.release_window() };
        // Where the context needs the window, that stays until the last of its objects has gone.
        if Rc::strong_count(&self.native) > 1 {
            self.native.set_visible(false);
        }
    }
}

/// The request to close a window reaches the display only when the loop runs.
struct PumpOnDrop(&'static Events);

impl Drop for PumpOnDrop {
    fn drop(&mut self) {
        if !std::thread::panicking() {
            let _ = self.0.pump(Duration::ZERO);
        }
    }
}

impl fmt::Debug for Window {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Window")
            .field("title", &self.title)
            .field("size", &self.size)
            .finish_non_exhaustive()
    }
}

fn checked([width, height]: [u32; 2]) -> Result<PhysicalSize<u32>> {
    if ![width, height]
        .iter()
        .all(|side| (1..=LONGEST_SIDE).contains(side))
    {
        bail!(
            Limit,
            "a window cannot be {width}x{height}: each side is 1 to {LONGEST_SIDE}"
        );
    }
    Ok(PhysicalSize::new(width, height))
}

/// A title that every window system takes: winit panics on a NUL.
fn printable(title: &str) -> String {
    let characters = title.chars().take(500);
    characters
        .map(|c| if c.is_control() { ' ' } else { c })
        .collect()
}
