//! Any glowline effect in an eframe app, with controls made from its parameters.

mod controls;
mod view;

use std::cell::RefCell;
use std::path::PathBuf;
use std::process::ExitCode;
use std::rc::Rc;

use eframe::egui;
use glowline::Picture;
use glowline::effect::builtins;
use view::View;

const USAGE: &str = "Usage: embed_egui [EFFECT [PICTURE...]]

EFFECT is a built-in's name (default spiral), a shader file or a scene. The pictures are its inputs.";

fn main() -> ExitCode {
    let mut args = std::env::args_os().skip(1).map(PathBuf::from);
    let effect = args.next().unwrap_or_else(|| "spiral".into());
    if matches!(effect.to_str(), Some("--help" | "-h")) {
        println!("{USAGE}");
    } else if let Err(error) = run(effect, args) {
        eprintln!("error: {error}");
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}

fn run(
    effect: PathBuf,
    pictures: impl Iterator<Item = PathBuf>,
) -> Result<(), Box<dyn std::error::Error>> {
    let pictures = pictures.map(Picture::open).collect::<Result<_, _>>()?;
    let options = eframe::NativeOptions {
        viewport: egui::ViewportBuilder::default().with_inner_size([1200.0, 680.0]),
        ..Default::default()
    };
    let create: eframe::AppCreator = Box::new(|creation| {
        let mut view = View::new(creation, pictures)?;
        view.wanted = Some(effect.clone());
        let view = Rc::new(RefCell::new(view));
        Ok(Box::new(App {
            view,
            first: effect,
        }))
    });
    Ok(eframe::run_native("embed_egui", options, create)?)
}

struct App {
    view: Rc<RefCell<View>>,
    /// The effect that was named on the command line.
    first: PathBuf,
}

impl eframe::App for App {
    fn clear_color(&self, _: &egui::Visuals) -> [f32; 4] {
        [0.0, 0.0, 0.0, 1.0]
    }

    fn ui(&mut self, ui: &mut egui::Ui, _: &mut eframe::Frame) {
        egui::Panel::left("controls")
            .exact_size(320.0)
            .resizable(false)
            .show(ui, |ui| {
                egui::ScrollArea::both()
                    .auto_shrink(false)
                    .show(ui, |ui| self.side_panel(ui));
            });
        let error = self.view.borrow().error.clone();
        if let Some(error) = error {
            egui::Panel::bottom("error").show(ui, |ui| {
                ui.label(
                    egui::RichText::new(error)
                        .monospace()
                        .color(ui.visuals().error_fg_color),
                );
            });
        }
        egui::CentralPanel::no_frame().show(ui, |ui| View::show(&self.view, ui));
    }
}

impl App {
    fn side_panel(&self, ui: &mut egui::Ui) {
        let view = &mut *self.view.borrow_mut();
        let shown = view.effect.as_ref().map_or("", |effect| effect.name());
        ui.add_space(6.0);
        let list = egui::ComboBox::from_label("Effect")
            .width(200.0)
            .height(400.0);
        list.selected_text(shown).show_ui(ui, |ui| {
            let file = Some(self.first.as_path()).filter(|path| path.is_file());
            for path in builtins()
                .iter()
                .map(|builtin| builtin.name().as_ref())
                .chain(file)
            {
                let name = path.file_stem().unwrap_or_default().to_string_lossy();
                if ui.selectable_label(name == shown, name.as_ref()).clicked() {
                    view.wanted = Some(path.to_owned());
                }
            }
        });
        ui.separator();
        if let Some(effect) = &mut view.effect {
            if let Some(set) = controls::show(ui, effect) {
                view.error = set.err().map(|error| error.to_string());
            }
            ui.separator();
            ui.add(egui::Label::new(effect.description()).wrap());
        }
    }
}
