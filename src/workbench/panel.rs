//! The panel beside a window's picture.

use std::sync::Arc;

use egui::{Color32, FontFamily, RichText, Ui};

use super::controls::{self, Change};
use super::input::Input;
use super::painter::Painter;
use crate::effect::{Kind, Parameter};
use crate::{Event, Framebuffer, Key, Probe, Rect, Result, Window, WindowFrame};

/// The panel's width in points.
const WIDTH: f32 = 320.0;
/// A smaller picture starts with no panel.
const LEAST_SIDE: u32 = 240;
/// The most characters of a message that are shown.
const MAX_MESSAGE: usize = 6000;

/// What the time line shows and changes.
#[derive(Default)]
pub struct Clock {
    /// The time in seconds.
    pub time: f64,
    /// Whether the time stands still.
    pub is_paused: bool,
}

/// What the user did in one frame.
pub struct Turn {
    /// The part of the window that the panel leaves.
    pub picture: Framebuffer,
    /// The events that the panel did not take.
    pub events: Vec<Event>,
    /// The parameters that were changed.
    pub changes: Vec<Change>,
    /// Whether a change has come to rest, so that the picture is worth a check.
    pub has_settled: bool,
    /// Whether the time is to start again.
    pub restarts: bool,
    /// The pixel that was clicked.
    pub probe_at: Option<[u32; 2]>,
    /// The `--set` options that were copied.
    pub copied: Option<String>,
}

/// Call [`Panel::begin`], draw the picture, and call [`Panel::paint`].
pub struct Panel {
    /// The error and the warnings to show over the picture.
    pub error: Option<String>,
    /// See [`Self::error`].
    pub warnings: String,
    /// A line to show under the time line.
    pub note: Option<String>,
    is_shown: bool,
    probes_on_click: bool,
    /// The heading and the lines of the last probe.
    probe: Option<(String, Vec<String>)>,
    typing: Option<(String, String)>,
    is_changing: bool,
    /// The time at the time line's right end.
    end: f64,
    egui: egui::Context,
    input: Input,
    painter: Painter,
    output: Option<egui::FullOutput>,
    /// Under X11, what was copied lasts only as long as this does.
    clipboard: Option<arboard::Clipboard>,
}

impl Panel {
    /// Opens a window with room for a picture of this size, and the panel.
    pub fn open(title: &str, size: [u32; 2]) -> Result<(Window, Self)> {
        let mut window = Window::new(title, size)?;
        let (egui, mut fonts) = (egui::Context::default(), egui::FontDefinitions::empty());
        for (family, font) in [
            (FontFamily::Proportional, dejavu::sans::regular()),
            (FontFamily::Monospace, dejavu::sans_mono::regular()),
        ] {
            fonts.font_data.insert(
                family.to_string(),
                Arc::new(egui::FontData::from_static(font)),
            );
            fonts
                .families
                .insert(family.clone(), vec![family.to_string()]);
        }
        egui.set_fonts(fonts);
        let mut panel = Self {
            error: None,
            warnings: String::new(),
            note: None,
            is_shown: false,
            probes_on_click: true,
            probe: None,
            typing: None,
            is_changing: false,
            end: 10.0,
            egui,
            input: Input::default(),
            painter: Painter::new(window.context())?,
            output: None,
            clipboard: None,
        };
        panel.fit(&mut window, size)?;
        Ok((window, panel))
    }

    /// Gives the picture another size.
    pub fn fit(&mut self, window: &mut Window, [width, height]: [u32; 2]) -> Result<()> {
        self.is_shown = width.min(height) >= LEAST_SIDE;
        window.set_size([(width + self.width(window)).min(16_384), height])
    }

    fn width(&self, window: &Window) -> u32 {
        u32::from(self.is_shown) * (WIDTH * window.scale_factor() as f32).round() as u32
    }

    /// Lists a probe's steps.
    pub fn set_probe(&mut self, [x, y]: [u32; 2], probe: Result<Probe>) {
        let (mut lines, mut file) = (Vec::new(), "");
        lines.extend(probe.iter().flat_map(Probe::notes).cloned());
        for step in probe.iter().flat_map(Probe::steps) {
            // The panel has no room for a file's name on every line, nor for its folders.
            let place = step.location();
            if std::mem::replace(&mut file, place.file()) != file {
                lines.extend(file.rsplit(['/', '\\']).next().map(str::to_owned));
            }
            lines.push(format!("{:>4} {step:.3}", place.line()));
        }
        let heading = match &probe {
            Ok(probe) if probe.count() == 0 => "nothing to list".to_owned(),
            Ok(probe) => format!("{} of {} steps", probe.steps().len(), probe.count()),
            Err(error) => error.to_string(),
        };
        self.probe = Some((format!("At {x},{y}: {heading}"), lines));
    }

    /// Takes the frame's events, and lays the panel out.
    pub fn begin<'a>(
        &mut self,
        window: &Window,
        frame: &WindowFrame,
        parameters: impl IntoIterator<Item = &'a Parameter>,
        clock: &mut Clock,
    ) -> Result<Turn> {
        self.is_shown ^= frame.events().contains(&Event::KeyDown(Key::Function(1)));
        let ([width, height], scale) = (frame.target().size(), window.scale_factor() as f32);
        let size = [width.saturating_sub(self.width(window)).max(1), height];
        let mut turn = Turn {
            picture: frame.target().region(Rect::from(size))?,
            events: frame.events().to_vec(),
            changes: Vec::new(),
            has_settled: false,
            restarts: false,
            probe_at: None,
            copied: None,
        };
        if !self.is_shown {
            return Ok(turn);
        }
        let shares = self.input.share(&self.egui, frame.events(), size, scale);
        turn.events = shares.of_picture;
        // The pointer is at a pixel's top left corner.
        let pixel = |[x, y]: [f32; 2]| {
            [
                (x as u32).min(size[0] - 1),
                ((y - 0.5) as u32).min(height - 1),
            ]
        };
        turn.probe_at = shares.click.filter(|_| self.probes_on_click).map(pixel);
        let mut input = egui::RawInput {
            screen_rect: Some(egui::Rect::from_min_size(
                egui::Pos2::ZERO,
                egui::vec2(width as f32, height as f32) / scale,
            )),
            max_texture_side: Some(window.context().limits().texture_size() as usize),
            time: Some(frame.time()),
            events: shares.of_egui,
            ..Default::default()
        };
        input
            .viewports
            .entry(input.viewport_id)
            .or_default()
            .native_pixels_per_point = Some(scale);
        let parameters = Vec::from_iter(
            parameters
                .into_iter()
                .filter(|one| one.kind() != Kind::Picture),
        );
        let time = clock.time;
        self.output = Some(self.egui.clone().run(input, |egui| {
            egui::SidePanel::right("panel")
                .exact_width(WIDTH)
                .resizable(false)
                .show(egui, |ui| {
                    self.time_line(ui, clock, &mut turn);
                    self.parameters(ui, &parameters, &mut turn);
                    self.probe(ui);
                });
            self.messages(egui::vec2(size[0] as f32, height as f32) / scale);
        }));
        self.is_changing |= !turn.changes.is_empty() || clock.time != time;
        turn.has_settled = !self.egui.is_using_pointer() && std::mem::take(&mut self.is_changing);
        Ok(turn)
    }

    /// Draws the panel, and the messages over the picture.
    pub fn paint(&mut self, frame: &WindowFrame) -> Result<()> {
        let Some(output) = self.output.take() else {
            return Ok(());
        };
        let primitives = self.egui.tessellate(output.shapes, output.pixels_per_point);
        self.painter.paint(
            frame.target(),
            output.pixels_per_point,
            &primitives,
            output.textures_delta,
        )
    }

    fn time_line(&mut self, ui: &mut Ui, clock: &mut Clock, turn: &mut Turn) {
        ui.add_space(6.0);
        ui.horizontal(|ui| {
            let button = egui::Button::new(if clock.is_paused { "Play" } else { "Pause" });
            clock.is_paused ^= ui.add_sized([52.0, 18.0], button).clicked();
            turn.restarts = ui.button("Restart").clicked();
            ui.checkbox(&mut self.probes_on_click, "Click to probe");
        });
        if clock.time > self.end {
            self.end = 2.0 * clock.time.round();
        }
        ui.spacing_mut().slider_width = 230.0;
        let mut time = clock.time;
        let slider =
            egui::Slider::new(&mut time, 0.0..=self.end).clamping(egui::SliderClamping::Never);
        if ui.add(slider.fixed_decimals(2).suffix(" s")).changed() && time.abs() <= 1e9 {
            (clock.time, clock.is_paused) = (time, true);
        }
        ui.spacing_mut().slider_width = 100.0;
        self.note.iter().for_each(|note| _ = ui.label(note));
        ui.separator();
    }

    fn parameters(&mut self, ui: &mut Ui, parameters: &[&Parameter], turn: &mut Turn) {
        if ui.button("Copy as --set").clicked() {
            let options = controls::as_options(parameters);
            self.clipboard = self
                .clipboard
                .take()
                .or_else(|| arboard::Clipboard::new().ok());
            // With no clipboard, the caller's print of the options is the copy.
            _ = self
                .clipboard
                .as_mut()
                .map(|clipboard| clipboard.set_text(&options));
            turn.copied = Some(options);
        }
        let height = ui.available_height() * if self.probe.is_some() { 0.5 } else { 1.0 };
        egui::ScrollArea::vertical()
            .max_height(height)
            .auto_shrink([false, true])
            .show(ui, |ui| {
                let grid = egui::Grid::new("parameters")
                    .min_col_width(120.0)
                    .max_col_width(170.0)
                    .striped(true);
                grid.show(ui, |ui| {
                    for parameter in parameters {
                        turn.changes
                            .extend(controls::control(ui, parameter, &mut self.typing));
                        ui.end_row();
                    }
                });
            });
    }

    fn probe(&mut self, ui: &mut Ui) {
        let Some((heading, lines)) = &self.probe else {
            return;
        };
        ui.separator();
        ui.label(heading);
        let area = egui::ScrollArea::both().id_salt("probe").auto_shrink(false);
        area.show_rows(
            ui,
            ui.text_style_height(&egui::TextStyle::Monospace),
            lines.len(),
            |ui, rows| {
                lines[rows].iter().for_each(|line| {
                    _ = ui.add(egui::Label::new(RichText::new(line).monospace()).extend())
                });
            },
        );
    }

    fn messages(&self, picture: egui::Vec2) {
        let (text, color, share) = match &self.error {
            Some(error) => (error, Color32::from_rgb(255, 150, 140), 0.6),
            None if self.warnings.is_empty() => return,
            None => (&self.warnings, Color32::from_rgb(250, 220, 130), 0.35),
        };
        let text = RichText::new(text[..text.floor_char_boundary(MAX_MESSAGE)].trim_end())
            .monospace()
            .color(color);
        let area = egui::Area::new("messages".into()).anchor(egui::Align2::LEFT_BOTTOM, [0.0; 2]);
        area.interactable(false)
            .fade_in(false)
            .show(&self.egui, |ui| {
                egui::Frame::new()
                    .fill(Color32::from_black_alpha(220))
                    .inner_margin(6)
                    .show(ui, |ui| {
                        ui.set_max_size(
                            egui::vec2(picture.x - 12.0, picture.y * share).max(egui::Vec2::ZERO),
                        );
                        egui::ScrollArea::vertical()
                            .show(ui, |ui| ui.add(egui::Label::new(text).selectable(false)));
                    });
            });
    }
}
