//! The app's boilerplate: its command line, and a context from glutin with a window or without.

use std::ffi::{CStr, c_void};
use std::num::NonZeroU32;
use std::path::{Path, PathBuf};
use std::time::Instant;

use glow::HasContext;
use glutin::config::{Config, ConfigTemplateBuilder};
use glutin::context::{
    ContextApi, ContextAttributesBuilder, NotCurrentContext, PossiblyCurrentContext, Version,
};
use glutin::display::GetGlDisplay;
use glutin::prelude::*;
use glutin::surface::{Surface, SwapInterval, WindowSurface};
use glutin_winit::{DisplayBuilder, GlWindow};
use raw_window_handle::{HasWindowHandle, RawWindowHandle};
use winit::application::ApplicationHandler;
use winit::dpi::PhysicalSize;
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, EventLoop};
use winit::keyboard::NamedKey;
use winit::window::{Window, WindowId};

pub type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

const USAGE: &str = "Usage: embed_glow [OPTIONS]

  --out FILE  draw one frame to FILE with no display, in place of opening a window
  --time S    the time of that frame, or where the window's clock starts (default 0)
  --size WxH  the size in pixels (default 1280x720)";

pub struct Frame {
    /// Where to draw. `None` is the window.
    pub framebuffer: Option<glow::Framebuffer>,
    pub size: [u32; 2],
    pub time: f64,
}

pub struct App {
    pub gl: glow::Context,
    context: PossiblyCurrentContext,
    screen: Option<Screen>,
    args: Args,
}

struct Screen {
    surface: Surface<WindowSurface>,
    window: Window,
    events: std::cell::Cell<Option<EventLoop<()>>>,
}

impl App {
    /// Makes an OpenGL 4.1 core context, and leaves it current.
    pub fn new() -> Result<Self> {
        env_logger::init_from_env(env_logger::Env::new().default_filter_or("warn"));
        let args = Args::parse().unwrap_or_else(|mistake| {
            eprintln!("error: {mistake}\n\n{USAGE}");
            std::process::exit(2)
        });
        let (context, screen) = match args.out {
            #[cfg(not(any(windows, target_os = "macos")))]
            Some(_) => (without_display()?, None),
            _ => with_window(&args)?,
        };
        let loader = |name: &CStr| context.display().get_proc_address(name);
        // SAFETY: the context is current.
        let gl = unsafe { glow::Context::from_loader_function_cstr(loader) };
        Ok(Self {
            gl,
            context,
            screen,
            args,
        })
    }

    pub fn get_proc_address(&self, name: &CStr) -> *const c_void {
        self.context.display().get_proc_address(name)
    }

    /// Calls `draw` once for `--out`, or else until the window is closed.
    pub fn run(&self, draw: impl FnMut(&Frame) -> Result<()>) -> Result<()> {
        if let Some(out) = &self.args.out {
            return self.save(out, draw);
        }
        let screen = self.screen.as_ref().ok_or("there is no window")?;
        let events = screen.events.take().ok_or("the app has already run")?;
        let mut running = Running {
            app: self,
            screen,
            draw,
            start: Instant::now(),
            result: Ok(()),
        };
        events.run_app(&mut running)?;
        running.result
    }

    fn save(&self, out: &Path, mut draw: impl FnMut(&Frame) -> Result<()>) -> Result<()> {
        use glow::{COLOR_ATTACHMENT0, FRAMEBUFFER, RENDERBUFFER};
        let (gl, Args { size, time, .. }) = (&self.gl, &self.args);
        let [width, height] = size.map(|side| side as i32);
        // SAFETY: the context is current, and `picture` holds four bytes for each pixel that is read.
        let picture = unsafe {
            let (framebuffer, color) = (
                Some(gl.create_framebuffer()?),
                Some(gl.create_renderbuffer()?),
            );
            gl.bind_renderbuffer(RENDERBUFFER, color);
            gl.renderbuffer_storage(RENDERBUFFER, glow::RGBA8, width, height);
            gl.bind_framebuffer(FRAMEBUFFER, framebuffer);
            gl.framebuffer_renderbuffer(FRAMEBUFFER, COLOR_ATTACHMENT0, RENDERBUFFER, color);
            check_framebuffer(gl)?;

            draw(&Frame {
                framebuffer,
                size: *size,
                time: *time,
            })?;

            let mut picture = image::RgbaImage::new(size[0], size[1]);
            let pixels = glow::PixelPackData::Slice(Some(&mut picture));
            gl.bind_framebuffer(FRAMEBUFFER, framebuffer);
            gl.read_pixels(0, 0, width, height, glow::RGBA, glow::UNSIGNED_BYTE, pixels);
            match gl.get_error() {
                glow::NO_ERROR => image::DynamicImage::from(picture),
                error => return Err(format!("GL error {error:#x}").into()),
            }
        };
        let saved = picture.flipv().into_rgb8().save(out);
        Ok(saved.map_err(|error| format!("cannot write {}: {error}", out.display()))?)
    }
}

/// Fails unless the bound framebuffer can be drawn to.
pub fn check_framebuffer(gl: &glow::Context) -> Result<()> {
    // SAFETY: the app's context is current.
    match unsafe { gl.check_framebuffer_status(glow::FRAMEBUFFER) } {
        glow::FRAMEBUFFER_COMPLETE => Ok(()),
        _ => Err("the driver has no framebuffer of that size; try a smaller one".into()),
    }
}

fn create_context(config: &Config, window: Option<RawWindowHandle>) -> Result<NotCurrentContext> {
    let api = ContextApi::OpenGl(Some(Version::new(4, 1)));
    let attributes = ContextAttributesBuilder::new()
        .with_context_api(api)
        .build(window);
    // SAFETY: the window, if there is one, outlives the context.
    Ok(unsafe { config.display().create_context(config, &attributes) }?)
}

#[cfg(not(any(windows, target_os = "macos")))]
fn without_display() -> Result<PossiblyCurrentContext> {
    use glutin::api::egl::{device::Device, display::Display};
    use glutin::config::ConfigSurfaceTypes;

    let on_device = |device: Device| {
        let template = ConfigTemplateBuilder::new().with_surface_type(ConfigSurfaceTypes::empty());
        // SAFETY: neither call is given a native display or a window.
        let config = unsafe {
            let display = Display::with_device(&device, None).ok()?;
            display.find_configs(template.build()).ok()?.next()?
        };
        match create_context(&Config::Egl(config), None).ok()? {
            NotCurrentContext::Egl(context) => context.make_current_surfaceless().ok(),
            _ => None,
        }
    };
    let context = Device::query_devices()?.find_map(on_device);
    Ok(PossiblyCurrentContext::Egl(
        context.ok_or("no EGL device has OpenGL 4.1")?,
    ))
}

/// Where there is no EGL, `--out` comes here too, and the window stays hidden.
fn with_window(args: &Args) -> Result<(PossiblyCurrentContext, Option<Screen>)> {
    let events =
        EventLoop::new().map_err(|_| "there is no display; draw to a file with --out FILE")?;
    let attributes = Window::default_attributes()
        .with_title("embed_glow")
        .with_inner_size(PhysicalSize::<u32>::from(args.size))
        .with_visible(args.out.is_none());
    let (window, config) = DisplayBuilder::new()
        .with_window_attributes(Some(attributes))
        .build(&events, ConfigTemplateBuilder::new(), |configs| {
            let plainest = configs.min_by_key(|config| config.num_samples());
            plainest.expect("glutin offers at least one")
        })?;
    let window = window.ok_or("the window did not open")?;
    let context = create_context(&config, Some(window.window_handle()?.as_raw()))?;
    let attributes = window.build_surface_attributes(Default::default())?;
    // SAFETY: `Screen` drops the surface before the window.
    let surface = unsafe { config.display().create_window_surface(&config, &attributes) }?;
    let context = context.make_current(&surface)?;
    // Not every driver can wait for the monitor.
    let _ = surface.set_swap_interval(&context, SwapInterval::Wait(NonZeroU32::MIN));
    let events = Some(events).into();
    Ok((
        context,
        Some(Screen {
            surface,
            window,
            events,
        }),
    ))
}

struct Running<'a, F> {
    app: &'a App,
    screen: &'a Screen,
    draw: F,
    start: Instant,
    result: Result<()>,
}

impl<F: FnMut(&Frame) -> Result<()>> Running<'_, F> {
    fn redraw(&mut self) -> Result<()> {
        let Screen {
            surface, window, ..
        } = self.screen;
        let size: [u32; 2] = window.inner_size().into();
        if size.contains(&0) {
            return Ok(());
        }
        window.resize_surface(surface, &self.app.context);
        let time = self.app.args.time + self.start.elapsed().as_secs_f64();
        (self.draw)(&Frame {
            framebuffer: None,
            size,
            time,
        })?;
        surface.swap_buffers(&self.app.context)?;
        window.request_redraw();
        Ok(())
    }
}

impl<F: FnMut(&Frame) -> Result<()>> ApplicationHandler for Running<'_, F> {
    fn resumed(&mut self, _: &ActiveEventLoop) {
        self.screen.window.request_redraw();
    }

    fn window_event(&mut self, events: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        match event {
            WindowEvent::CloseRequested => events.exit(),
            WindowEvent::KeyboardInput { event, .. } if event.logical_key == NamedKey::Escape => {
                events.exit()
            }
            WindowEvent::Resized(_) => self.screen.window.request_redraw(),
            WindowEvent::RedrawRequested => {
                if let Err(error) = self.redraw() {
                    self.result = Err(error);
                    events.exit();
                }
            }
            _ => {}
        }
    }
}

struct Args {
    out: Option<PathBuf>,
    time: f64,
    size: [u32; 2],
}

impl Args {
    fn parse() -> Result<Self> {
        let mut args = Self {
            out: None,
            time: 0.0,
            size: [1280, 720],
        };
        let mut words = std::env::args_os().skip(1);
        while let Some(word) = words.next() {
            let word = word.to_string_lossy();
            let (option, joined) = match word.split_once('=') {
                Some((option, value)) => (option, Some(value.into())),
                None => (&*word, None),
            };
            let value = joined.or_else(|| words.next());
            let text = value
                .as_ref()
                .and_then(|value| value.to_str())
                .unwrap_or_default();
            match option {
                "--out" | "-o" => args.out = Some(value.ok_or("--out takes a file")?.into()),
                "--time" => args.time = seconds(text).ok_or("--time takes seconds, such as 1.5")?,
                "--size" => args.size = size(text).ok_or("--size takes WxH, such as 640x360")?,
                "--help" | "-h" => {
                    println!("{USAGE}");
                    std::process::exit(0)
                }
                _ => return Err(format!("there is no option {option}").into()),
            }
        }
        Ok(args)
    }
}

fn seconds(text: &str) -> Option<f64> {
    text.replace(',', ".")
        .parse()
        .ok()
        .filter(|time: &f64| time.is_finite())
}

fn size(text: &str) -> Option<[u32; 2]> {
    let side = |text: &str| {
        text.parse::<u16>()
            .ok()
            .filter(|&side| side > 0)
            .map(u32::from)
    };
    let (width, height) = text.split_once(['x', 'X'])?;
    Some([side(width)?, side(height)?])
}
