//! A window, and the loop that draws in it.

use std::fmt;
use std::rc::Rc;
use std::time::{Duration, Instant};

use winit::dpi::PhysicalSize;
use winit::event::WindowEvent;
use winit::window::{WindowAttributes, WindowId};

use super::event::{Event, Input};
use super::event_loop::Events;
use super::surface::Windowed;
use super::{Native, no_context};
use crate::error::bail;
use crate::gl::{Context, Framebuffer};
use crate::{Error, ErrorKind, Result};

/// The longest side that can be asked for.
const LONGEST_SIDE: u32 = 16_384;
/// Keeps the loop from spinning where the driver does not wait for the monitor.
const SHORTEST_FRAME: Duration = Duration::from_millis(2);
/// How long a minimised window sleeps between looks at its events.
const NAP: Duration = Duration::from_millis(100);

/// A window with an OpenGL context, and a depth and a stencil buffer.
///
/// All sizes and positions are in physical pixels. Objects made with its context may outlive it.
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
    gl: Context,
    native: Rc<Windowed>,
    events: &'static Events,
    id: WindowId,
    title: String,
    input: Input,
    size: [u32; 2],
    minimised: bool,
    closed: bool,
    /// When the first frame and the latest one were handed out.
    clock: Option<(Instant, Instant)>,
}

/// One turn of a [`Window`]'s loop: where to draw, and what happened since the last turn.
#[derive(Debug)]
pub struct WindowFrame {
    target: Framebuffer,
    events: Vec<Event>,
    time: f64,
}

impl WindowFrame {
    /// The window's framebuffer, at its present size. Its old contents are undefined.
    pub fn target(&self) -> &Framebuffer {
        &self.target
    }

    /// What the user did since the frame before, in order.
    pub fn events(&self) -> &[Event] {
        &self.events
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
        let native = Rc::new(Windowed::new(events, attributes).map_err(no_context)?);
        let (id, size) = native
            .with_window(|window| (window.id(), window.inner_size().into()))
            .expect("a new window is open");
        // SAFETY: every address is passed on as it is.
        let gl = unsafe { native.clone().load(&mut |_, address| address) }?;
        native.wait_for_refresh();
        events.take(id);
        Ok(Self {
            gl,
            native,
            events,
            id,
            title,
            input: Input::default(),
            size,
            minimised: size.contains(&0),
            closed: false,
            clock: None,
        })
    }

    /// The context that draws to this window.
    pub fn context(&self) -> &Context {
        &self.gl
    }

    /// Changes the title. Setting the same one again costs nothing.
    pub fn set_title(&mut self, title: &str) {
        if title != self.title && !self.closed {
            self.title = printable(title);
            self.native
                .with_window(|window| window.set_title(&self.title));
        }
    }

    /// Asks for another size. If the system grants it, a later frame has it, and an
    /// [`Event::Resized`].
    pub fn set_size(&mut self, size: [u32; 2]) -> Result<()> {
        let size = checked(size)?;
        // Wayland answers at once, and sends no event.
        if !self.closed
            && let Some(Some(size)) = self
                .native
                .with_window(|window| window.request_inner_size(size))
        {
            self.events.post(self.id, WindowEvent::Resized(size));
        }
        Ok(())
    }

    /// Shows the frame before, and returns the next, or `None` once the user has closed the window.
    ///
    /// It waits for the monitor's refresh, and for as long as the window is minimised.
    #[doc(alias = "eglSwapBuffers", alias = "SwapBuffers")]
    pub fn next_frame(&mut self) -> Result<Option<WindowFrame>> {
        if self.closed {
            return Ok(None);
        }
        let mut shown = Ok(());
        if let Some((_, latest)) = self.clock {
            self.gl.enter()?;
            shown = self.native.present();
            std::thread::sleep(SHORTEST_FRAME.saturating_sub(latest.elapsed()));
        }

        let (old_size, mut events) = (self.size, Vec::new());
        self.read_events(Duration::ZERO, &mut events)?;
        while self.minimised && !self.closed {
            self.read_events(NAP, &mut events)?;
        }
        if self.closed {
            return Ok(None);
        }
        // Only now, since failing to show a frame in a window that has just gone is no error.
        shown?;
        if self.size != old_size {
            self.gl.enter()?;
            self.native.resize(self.size);
            if self.clock.is_none() {
                // Mesa looks at a window's size again only after a swap.
                Framebuffer::window(&self.gl, self.size)?.clear([0.0, 0.0, 0.0, 1.0])?;
                self.native.present()?;
            }
            events.push(Event::Resized(self.size));
        }

        let now = Instant::now();
        let first = self.clock.map_or(now, |(first, _)| first);
        self.clock = Some((first, now));
        Ok(Some(WindowFrame {
            target: Framebuffer::window(&self.gl, self.size)?,
            events,
            time: (now - first).as_secs_f64(),
        }))
    }

    fn read_events(&mut self, timeout: Duration, events: &mut Vec<Event>) -> Result<()> {
        self.events.pump(timeout)?;
        for event in self.events.take(self.id) {
            match event {
                WindowEvent::CloseRequested | WindowEvent::Destroyed => self.closed = true,
                WindowEvent::Resized(size) => {
                    self.minimised = size.width == 0 || size.height == 0;
                    if !self.minimised {
                        self.size = size.into();
                    }
                }
                WindowEvent::Focused(false) => events.extend(self.input.release_keys()),
                other => events.extend(self.input.translate(&other, self.size[1])),
            }
        }
        Ok(())
    }
}

impl Drop for Window {
    fn drop(&mut self) {
        self.events.forget(self.id);
        self.native.close();
        // The request to close reaches the display only when the loop runs.
        if !std::thread::panicking() {
            let _ = self.events.pump(Duration::ZERO);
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
