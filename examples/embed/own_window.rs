//! glowline in a window of your own, on winit's `ApplicationHandler`. The event loop is the
//! application's, and it draws only when the window asks for it.
//!
//! V turns vsync off and on, and Escape quits.

#[allow(dead_code)]
#[path = "../support/args.rs"]
mod args;

use std::rc::Rc;

use glowline::{
    Buffer, Context, DrawState, DrawSurface, Format, Framebuffer, Mesh, Picture, Primitive,
};
use glowline_macros::program;
use winit::application::ApplicationHandler;
use winit::dpi::PhysicalSize;
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, EventLoop};
use winit::keyboard::{Key, NamedKey};
use winit::window::{Window, WindowId};

program!(mod triangle, "glsl/triangle/triangle.vert", "glsl/triangle/triangle.frag");

type Result<T = ()> = std::result::Result<T, Box<dyn std::error::Error>>;

fn main() -> Result {
    let args = args::Args::parse();
    let size = args.size.unwrap_or([1280, 720]);
    if let Some(out) = args.out {
        let gl = Context::headless()?;
        let target = Framebuffer::new(&gl, size, Format::Rgba8)?;
        Scene::new(&gl)?.draw(&target)?;
        return Ok(Picture::read(&target)?.save(out)?);
    }
    let mut app = App {
        size,
        view: None,
        outcome: Ok(()),
    };
    EventLoop::new()?.run_app(&mut app)?;
    app.outcome
}

struct App {
    size: [u32; 2],
    /// winit makes windows only once the loop runs.
    view: Option<View>,
    outcome: Result,
}

impl ApplicationHandler for App {
    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        if self.view.is_none() {
            let opened = View::open(event_loop, self.size).map(|view| self.view = Some(view));
            self.exit_on_error(event_loop, opened);
        }
    }

    fn window_event(&mut self, event_loop: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        if let Some(view) = &mut self.view {
            let handled = view.handle(event_loop, event);
            self.exit_on_error(event_loop, handled);
        }
    }

    fn exiting(&mut self, _: &ActiveEventLoop) {
        self.view = None;
    }
}

impl App {
    fn exit_on_error(&mut self, event_loop: &ActiveEventLoop, outcome: Result) {
        if outcome.is_err() {
            self.outcome = outcome;
            event_loop.exit();
        }
    }
}

struct View {
    window: Rc<Window>,
    surface: DrawSurface,
    scene: Scene,
    vsync: bool,
}

impl View {
    fn open(event_loop: &ActiveEventLoop, size: [u32; 2]) -> Result<Self> {
        let attributes = Window::default_attributes()
            .with_title("own_window")
            .with_inner_size(PhysicalSize::<u32>::from(size));
        let window = Rc::new(event_loop.create_window(attributes)?);
        let surface = DrawSurface::new(window.clone(), window.inner_size().into())?;
        Ok(Self {
            scene: Scene::new(surface.context())?,
            window,
            surface,
            vsync: true,
        })
    }

    fn handle(&mut self, event_loop: &ActiveEventLoop, event: WindowEvent) -> Result {
        match event {
            WindowEvent::Resized(size) => {
                self.surface.resize(size.into())?;
                self.window.request_redraw();
            }
            // There is no target while the window is minimised. To animate, ask for the next redraw.
            WindowEvent::RedrawRequested => {
                if let Some(target) = self.surface.target()? {
                    self.scene.draw(&target)?;
                    self.surface.swap()?;
                }
            }
            WindowEvent::KeyboardInput { event, .. } if event.state.is_pressed() => {
                match event.logical_key.as_ref() {
                    Key::Named(NamedKey::Escape) => event_loop.exit(),
                    Key::Character("v") => match self.surface.set_vsync(!self.vsync) {
                        Ok(()) => self.vsync = !self.vsync,
                        Err(error) => eprintln!("{error}"),
                    },
                    _ => {}
                }
            }
            WindowEvent::CloseRequested | WindowEvent::Destroyed => event_loop.exit(),
            _ => {}
        }
        Ok(())
    }
}

struct Scene {
    program: triangle::Program,
    mesh: Mesh,
}

impl Scene {
    fn new(gl: &Context) -> glowline::Result<Self> {
        let corners = [[-0.8, -0.8, 0.0], [0.8, -0.8, 0.0], [0.0, 0.8, 0.0]];
        let corners = Buffer::new(gl, &corners.map(|position| triangle::Vertex { position }))?;
        Ok(Self {
            program: triangle::Program::new(gl)?,
            mesh: Mesh::new(gl, Primitive::Triangles).vertices(&corners)?,
        })
    }

    fn draw(&self, target: &Framebuffer) -> glowline::Result<()> {
        target.clear([0.0, 0.0, 0.2, 1.0])?;
        (self.program).draw(target, &self.mesh, &Default::default(), &DrawState::new())
    }
}
