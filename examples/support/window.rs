//! An example in its window: the panel, the keys, reloading and probing.

use glowline::effect::Watcher;
use glowline::workbench::{Change, Clock, EditedPrograms, Panel, Turn};
use glowline::{Event, Key, Result, Window};

use super::App;
use super::app::Draw;
use super::knobs::Control;

impl App {
    pub(super) fn show(&mut self, mut window: Window, mut panel: Panel, draw: Draw) -> Result<()> {
        eprintln!("Drag and scroll to move a 3D camera, and click to probe a pixel.");
        eprintln!("Space pauses, F1 hides or shows the panel, and Escape quits.");
        let (gl, staged) = (self.gl(), self.staged.clone());
        let watcher = staged
            .as_ref()
            .map(|staged| Watcher::new(&staged.borrow().effect));
        let (mut watcher, mut programs) = (watcher.transpose()?, EditedPrograms::default());
        let mut clock = Clock {
            time: self.args.time,
            is_paused: false,
        };
        let (mut last_time, mut drag, mut load_error, mut is_new) = (0.0, None, None, true);

        while let Some(frame) = window.next_frame()? {
            let knobs = Vec::from_iter(self.controls.iter().map(Control::parameter));
            let held = staged.as_ref().map(|staged| staged.borrow());
            let parameters = held.iter().flat_map(|staged| staged.effect.parameters());
            let turn = panel.begin(&window, &frame, knobs.iter().chain(parameters), &mut clock)?;
            drop(held);
            turn.changes.iter().for_each(|change| self.change(change));
            turn.copied.iter().for_each(|options| println!("{options}"));
            for &event in &turn.events {
                match event {
                    Event::KeyDown(Key::Escape) => return Ok(()),
                    Event::KeyDown(Key::Char(' ')) => clock.is_paused ^= true,
                    Event::KeyDown(Key::Char(key)) => {
                        self.controls.iter().for_each(|control| control.press(key));
                    }
                    _ => self.camera.follow(event, &mut drag),
                }
            }
            let elapsed = frame.time() - std::mem::replace(&mut last_time, frame.time());
            if turn.restarts {
                clock.time = self.args.time;
            } else if !clock.is_paused {
                clock.time += elapsed;
            }

            let is_due = std::mem::take(&mut is_new) || turn.has_settled;
            let mut work = || self.draw_turn(&turn, &mut panel, is_due, clock.time, draw);
            let (drawn, reloaded) = match staged.as_ref().zip(watcher.as_mut()) {
                Some((staged, watcher)) => {
                    let drawn = work();
                    let staged = &mut *staged.borrow_mut();
                    let polled = watcher.poll(&mut staged.effect);
                    staged.checks.with_builtins |= matches!(polled, Ok(true));
                    (drawn, polled.map(|has| has.then_some(())).transpose())
                }
                None => programs.draw(&gl, work),
            };
            if let Some(reloaded) = reloaded {
                load_error = reloaded.err().map(|error| error.to_string());
                is_new = load_error.is_none();
            }
            // A save can bring an error that shows only in drawing, and the next save can mend it.
            let error = match drawn {
                Err(error) if frame.time() == 0.0 => return Err(error),
                drawn => load_error
                    .clone()
                    .or(drawn.err().map(|error| error.to_string())),
            };
            if let Some(error) = error.as_ref().filter(|_| error != panel.error) {
                eprintln!("error: {error}");
            }
            panel.error = error;
            panel.paint(&frame)?;
        }
        Ok(())
    }

    fn change(&self, change: &Change) {
        if let Change::Numbers(name, numbers) = change
            && let Some(control) = self.controls.iter().find(|control| control.name == *name)
        {
            control.value.set(numbers[0]);
        } else if let Some(Err(error)) = self
            .staged
            .as_ref()
            .map(|staged| change.apply(&mut staged.borrow_mut().effect))
        {
            eprintln!("error: {error}");
        }
    }

    /// Draws the picture, with the probe that was asked for, and a check if one `is_due`.
    fn draw_turn(
        &mut self,
        turn: &Turn,
        panel: &mut Panel,
        is_due: bool,
        time: f64,
        draw: Draw,
    ) -> Result<()> {
        let (fault, probe) = self.draw_frame(&turn.picture, time, is_due, turn.probe_at, draw)?;
        if let Some(fault) = fault.as_ref().filter(|fault| fault.brief != panel.warnings) {
            eprintln!("{}", fault.full);
        }
        if is_due || fault.is_some() {
            panel.warnings = fault.map(|fault| fault.brief).unwrap_or_default();
        }
        if let Some((pixel, probe)) = turn.probe_at.zip(probe) {
            panel.set_probe(pixel, probe);
        }
        Ok(())
    }
}
