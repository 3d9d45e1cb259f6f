//! An effect several times over, in labelled panes: at later moments, or with other settings.

use glam::{UVec2, Vec2};
use glowline::{Effect, Format, Framebuffer, Rect, Result};

use super::{App, PerSize};

/// What one pane changes.
pub enum Pane {
    /// Seconds ahead of the clock.
    Later(f64),
    /// A caption, and values for parameters.
    With(&'static str, Vec<(&'static str, f64)>),
}

pub struct Sheet {
    pub columns: u32,
    /// In reading order.
    pub panes: Vec<Pane>,
    /// Each pane shows only the part of the whole frame round this (u, v), pixel for pixel.
    pub detail: Option<Vec2>,
}

impl Sheet {
    pub fn new(columns: u32, panes: impl IntoIterator<Item = Pane>) -> Self {
        Self {
            columns,
            panes: panes.into_iter().collect(),
            detail: None,
        }
    }

    fn varies(&self, parameter: &str) -> bool {
        let is_it = |(name, _): &(&str, f64)| name.eq_ignore_ascii_case(parameter);
        (self.panes.iter()).any(|pane| matches!(pane, Pane::With(_, set) if set.iter().any(is_it)))
    }
}

impl App {
    /// As [`App::run_effect`], with a knob that shows `sheet`. It starts on, unless the command
    /// line sets something that the panes would override.
    pub fn compare_effect(mut self, effect: Effect, sheet: Sheet) -> Result<()> {
        let is_free = !(self.args.settings.iter()).any(|(name, _)| sheet.varies(name));
        let compare = self.switch('v', "Compare", is_free);
        let labels = self.labels()?;
        let gl = self.gl();
        let input = self.picture()?.map(|picture| picture.to_texture(&gl));
        let input = input.transpose()?;
        let staged = self.stage(effect);

        let mut wholes = PerSize::new();
        self.run(|frame| {
            let staged = &mut *staged.borrow_mut();
            if !compare.get() {
                return staged.render(input.as_ref(), &frame.target, frame.clock.into());
            }
            let rows = (sheet.panes.len() as u32).div_ceil(sheet.columns);
            for (tile, pane) in frame.tiles(sheet.columns, rows)?.iter().zip(&sheet.panes) {
                let mut own_values = Vec::new();
                let (caption, time) = match pane {
                    Pane::Later(seconds) => {
                        let time = frame.clock + seconds;
                        (format!("t = {time:.1} s"), time)
                    }
                    Pane::With(caption, settings) => {
                        for &(name, value) in settings {
                            own_values
                                .push((name, staged.effect.parameter(name)?.value().to_vec()));
                            staged.effect.set(name, value)?;
                        }
                        (caption.to_string(), frame.clock)
                    }
                };
                let target = &labels.clear_of(tile, false)?;
                if let Some(middle) = sheet.detail {
                    let whole = wholes.get(frame.target.size(), |size| {
                        Framebuffer::new(&gl, size, Format::Rgba8)
                    })?;
                    staged.effect.render(input.as_ref(), whole, time)?;
                    let [all, part] = [whole, target].map(|frame| UVec2::from(frame.size()));
                    let corner = (middle * all.as_vec2()).as_uvec2().saturating_sub(part / 2);
                    let corner = corner.min(all - part);
                    let detail = Rect::new(corner.x, corner.y, part.x, part.y);
                    whole.region(detail)?.blit_to(target)?;
                } else {
                    staged.render(input.as_ref(), target, time.into())?;
                }
                for (name, value) in own_values {
                    staged.effect.set(name, &value[..])?;
                }
                labels.draw(tile, &caption)?;
            }
            Ok(())
        })
    }
}
