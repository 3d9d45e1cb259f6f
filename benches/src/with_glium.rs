//! The small draws in glium, with its checks of the current context and its debug output off.

use std::ffi::c_void;
use std::rc::Rc;

use glium::backend::{Backend, Context};
use glium::framebuffer::SimpleFrameBuffer;
use glium::index::{NoIndices, PrimitiveType};
use glium::texture::{MipmapsOption, RawImage2d, UncompressedFloatFormat};
use glium::{
    Program, Surface, SwapBuffersError, Texture2d, VertexBuffer, implement_vertex, uniform,
};

use crate::Result;
use crate::draws::{CORNERS, FLAT, Item, PLACED, SIZE};
use crate::driver::Driver;

struct Headless(Rc<Driver>);

// SAFETY: `Glium` makes the driver's context current before each use.
unsafe impl Backend for Headless {
    fn swap_buffers(&self) -> std::result::Result<(), SwapBuffersError> {
        Ok(())
    }

    unsafe fn get_proc_address(&self, symbol: &str) -> *const c_void {
        self.0.address(symbol)
    }

    fn get_framebuffer_dimensions(&self) -> (u32, u32) {
        SIZE.into()
    }

    fn resize(&self, _: (u32, u32)) {}

    fn is_current(&self) -> bool {
        true
    }

    unsafe fn make_current(&self) {}
}

#[derive(Clone, Copy)]
struct Vertex {
    corner: [f32; 2],
}

implement_vertex!(Vertex, corner);

pub struct Glium {
    program: Program,
    vertices: VertexBuffer<Vertex>,
    color: Texture2d,
    context: Rc<Context>,
    driver: Rc<Driver>,
}

impl Glium {
    pub fn new(hollow: bool) -> Result<Glium> {
        let driver = Rc::new(Driver::new(hollow)?);
        let ignore = glium::debug::DebugCallbackBehavior::Ignore;
        // SAFETY: the context is current, and in its initial state.
        let context = unsafe { Context::new(Headless(driver.clone()), false, ignore) }?;
        let (format, levels) = (UncompressedFloatFormat::U8U8U8U8, MipmapsOption::NoMipmap);
        let color = Texture2d::empty_with_format(&context, format, levels, SIZE[0], SIZE[1])?;
        color.as_surface().clear_color(0.0, 0.0, 0.0, 0.0);
        Ok(Glium {
            program: Program::from_source(&context, PLACED, FLAT, None)?,
            vertices: VertexBuffer::new(&context, &CORNERS.map(|corner| Vertex { corner }))?,
            color,
            context,
            driver,
        })
    }

    pub fn draw(&self, items: &[Item]) -> Result {
        self.driver.make_current()?;
        let mut target = SimpleFrameBuffer::new(&self.context, &self.color)?;
        let (triangles, state) = (NoIndices(PrimitiveType::TrianglesList), Default::default());
        for &(place, tint) in items {
            target.draw(
                &self.vertices,
                triangles,
                &self.program,
                &uniform! { Place: place, Tint: tint },
                &state,
            )?;
        }
        self.context.finish();
        Ok(())
    }

    pub fn read(&self) -> Result<Vec<u8>> {
        self.driver.make_current()?;
        Ok(self.color.read::<RawImage2d<'_, u8>>().data.into_owned())
    }
}

impl Drop for Glium {
    fn drop(&mut self) {
        let _ = self.driver.make_current();
    }
}
