//! An effect as an egui widget. This is the file to copy.
//!
//! A paint callback must be `Send + Sync`, and glowline's objects are neither, as they belong to the
//! context's thread. eframe paints on the thread that runs the UI, so a `SendWrapper` bridges the two:
//! it checks the thread at run time, and needs no `unsafe`.

use std::cell::RefCell;
use std::path::PathBuf;
use std::rc::Rc;
use std::sync::Arc;

use eframe::{egui, egui_glow};
use glowline::effect::{Loader, Moment};
use glowline::{Blend, Context, Effect, Host, Picture, Rect, Result};
use send_wrapper::SendWrapper;

/// What the UI and the paint callback share.
pub struct View {
    gl: Context,
    /// The effect's inputs, in order.
    pictures: Vec<Picture>,
    /// A built-in's name or a file. It is loaded in the next paint callback, where the context is
    /// sure to be current.
    pub wanted: Option<PathBuf>,
    /// Its numbers can be read and set at any time: that takes no GL call.
    pub effect: Option<Effect>,
    pub error: Option<String>,
}

impl View {
    pub fn new(creation: &eframe::CreationContext, pictures: Vec<Picture>) -> Result<Self> {
        let loader = creation.get_proc_address.as_deref();
        let loader = loader.expect("eframe is built with its glow backend alone");
        // SAFETY: eframe has one context. It is current now and in every paint callback, which is the
        // only place where a scope is opened.
        let gl = unsafe { Context::adopt(loader) }?;
        Ok(Self {
            gl,
            pictures,
            wanted: None,
            effect: None,
            error: None,
        })
    }

    /// Fills the rest of `ui` with the effect.
    pub fn show(view: &Rc<RefCell<Self>>, ui: &mut egui::Ui) {
        let (rect, response) = ui.allocate_exact_size(ui.available_size(), egui::Sense::drag());
        let mut moment = Moment::at(ui.input(|input| input.time));
        if let Some(at) = response.interact_pointer_pos().or(response.hover_pos()) {
            let pixels =
                egui::vec2(at.x - rect.left(), rect.bottom() - at.y) * ui.pixels_per_point();
            let held = response.is_pointer_button_down_on();
            moment = moment.pointer([pixels.x.into(), pixels.y.into()], held);
        }

        let view = SendWrapper::new(Rc::clone(view));
        let callback = Arc::new(egui_glow::CallbackFn::new(move |info, _| {
            let area = whole_area(&info);
            let mut view = view.borrow_mut();
            if let Err(error) = view.gl.clone().scope(|host| view.paint(host, area, moment)) {
                view.error = Some(error.to_string());
            }
        }));
        ui.painter().add(egui::PaintCallback { rect, callback });
        ui.ctx().request_repaint();
    }

    fn paint(&mut self, host: &Host, area: Rect, moment: Moment) -> Result<()> {
        if let Some(wanted) = self.wanted.take() {
            (self.effect, self.error) = (None, None);
            let effect = self.effect.insert(Loader::new().find(&self.gl, wanted)?);
            effect.set_blend(Some(Blend::ALPHA));
            let inputs: Vec<_> = effect.inputs().map(String::from).collect();
            for (name, picture) in inputs.iter().zip(&self.pictures) {
                effect.set(name, picture)?;
            }
        }
        let Some(effect) = &mut self.effect else {
            return Ok(());
        };
        // egui has set the scissor box to the part that shows.
        let target = host.framebuffer(area)?.clipped(host.scissor()?);
        effect.render(None, &target, moment)
    }
}

/// The widget's pixels. The viewport that egui sets is cut at the window's edge, and would squeeze it.
fn whole_area(info: &egui::PaintCallbackInfo) -> Rect {
    let pixels = info.viewport * info.pixels_per_point;
    let (min, max) = (pixels.min.round(), pixels.max.round());
    let (size, bottom) = (max - min, info.screen_size_px[1] as f32 - max.y);
    Rect::signed(min.x as i32, bottom as i32, size.x as u32, size.y as u32)
}

#[test]
fn a_widget_over_the_windows_corner_keeps_its_size() {
    let viewport = egui::Rect::from_min_size([-10.0, 80.0].into(), [50.0, 40.0].into());
    let info = egui::PaintCallbackInfo {
        viewport,
        clip_rect: viewport,
        pixels_per_point: 2.0,
        screen_size_px: [200, 200],
    };
    assert_eq!(whole_area(&info), Rect::signed(-20, -40, 100, 80));
}
