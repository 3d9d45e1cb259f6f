//! Running an effect, whose parameters the panel shows.

use std::cell::RefCell;
use std::rc::Rc;

use glowline::effect::{Date, Moment};
use glowline::workbench::{Checks, Report};
use glowline::{Effect, Framebuffer, Probe, Result, Texture2D};

use super::{App, args};

/// An example's effect, which the window and the drawing share.
pub struct Staged {
    pub effect: Effect,
    pub checks: Checks,
    /// The pixel of the window to probe in this frame.
    pub probe_at: Option<[u32; 2]>,
    /// What this frame's probe and checks have found.
    pub probe: Option<Result<Probe>>,
    pub fault: Option<Report>,
}

impl Staged {
    /// Draws to the window, or to a pane of it.
    pub fn render(
        &mut self,
        input: Option<&Texture2D>,
        pane: &Framebuffer,
        moment: Moment,
    ) -> Result<()> {
        let area = pane.area();
        let within = |[x, y]: [u32; 2]| Some([x.checked_sub(area.x)?, y.checked_sub(area.y)?]);
        if let Some(pixel @ [x, y]) = self.probe_at.and_then(within)
            && x < area.width
            && y < area.height
        {
            self.probe = Some(self.effect.probe(input, pane, moment, pixel));
        }
        let found = self
            .checks
            .render(&mut self.effect, input, pane, moment, false)?;
        self.fault = self.fault.take().or(found);
        Ok(())
    }
}

impl App {
    /// Draws `effect` in each frame, on the picture from the command line or else the test card.
    /// `--set` takes what `glowline render` does, and also `Date=2026-01-01T10:09:35`.
    pub fn run_effect(mut self, effect: Effect) -> Result<()> {
        let picture = self
            .picture()?
            .map(|picture| picture.to_texture(&self.gl()))
            .transpose()?;
        self.run_effect_on(effect, picture)
    }

    /// As [`App::run_effect`], on a texture of the example's choice.
    pub fn run_effect_on(mut self, effect: Effect, input: Option<Texture2D>) -> Result<()> {
        let date = self
            .args
            .take_setting("Date")
            .map(|date| date.parse())
            .transpose()?;
        let date = date.unwrap_or_else(Date::now);
        let staged = self.stage(effect);
        self.run(|frame| {
            let moment = Moment::at(frame.clock).date(date);
            staged
                .borrow_mut()
                .render(input.as_ref(), &frame.target, moment)
        })
    }

    /// Gives `effect` all the settings that are left, and puts its parameters on the panel.
    pub(super) fn stage(&mut self, mut effect: Effect) -> Rc<RefCell<Staged>> {
        for (name, text) in std::mem::take(&mut self.args.settings) {
            effect
                .set_text(&name, &text)
                .unwrap_or_else(|error| args::misuse(error.message()));
        }
        let staged = Staged {
            effect,
            checks: Checks::default(),
            probe_at: None,
            probe: None,
            fault: None,
        };
        self.staged.insert(Rc::new(RefCell::new(staged))).clone()
    }
}
