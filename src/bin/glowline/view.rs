//! `glowline view`.

use std::collections::VecDeque;
use std::path::PathBuf;

use glowline::effect::Moment;
use glowline::workbench::{self, Checks, Clock, Files, Panel};
use glowline::{
    Context, ErrorKind, Event, Framebuffer, Key, MouseButton, Picture, Result, Watcher, Window,
};

use crate::args::{VIEW_KEYS, View};
use crate::chain::{Chain, DEFAULT_SIZE, Purpose};
use crate::colors::ColorSupport;
use crate::failure::{Failure, Outcome};
use crate::timeline::Timeline;
use crate::{console, interrupt};

const LARGEST_WINDOW: [u32; 2] = [1600, 900];
const RADIANS_PER_PIXEL: f64 = 0.008;

pub fn run(args: &View) -> Outcome {
    interrupt::clean_up_on_signal();
    workbench::read_checkout();
    let (mut window, mut panel) = Panel::open("glowline", args.size.unwrap_or(DEFAULT_SIZE))
        .inspect_err(|_| {
            console::say("note: `glowline render` draws to a file, and needs no display");
        })?;
    let gl = window.context().clone();
    let Some(mut chain) = load(args, &mut window, &mut panel)? else {
        return Ok(());
    };
    console::diagnostics(chain.effect.warnings());
    if let (None, Some(size)) = (args.size, chain.size) {
        panel.fit(&mut window, shrunk_to_fit(size, LARGEST_WINDOW))?;
    }
    let mut watcher = Watcher::default();
    let mut controls = Controls::new(chain.timeline);
    let mut checks = Checks::new(args.show.clone());
    let (mut load_error, mut draw_error, mut fault) = (None, None, None);
    console::say(VIEW_KEYS);

    while let Some(frame) = window.next_frame()? {
        match watcher.poll(&mut chain.effect) {
            Ok(false) => {}
            Ok(true) => {
                console::reloaded(&chain.effect);
                (load_error, fault, checks.with_builtins) = (None, None, true);
                checks.restart();
                // Feedback has been cleared, and shaders fill it in their frame 0.
                controls.frame.take_if(|_| chain.effect.has_feedback());
            }
            Err(error) => {
                console::error(&error);
                load_error = Some(error.to_string());
            }
        }
        let mut turn = panel.begin(
            &window,
            &frame,
            chain.effect.parameters(),
            &mut controls.clock,
        )?;
        for change in &turn.changes {
            _ = change.apply(&mut chain.effect).inspect_err(console::error);
        }
        if turn.has_settled {
            checks.restart();
        }
        turn.copied.into_iter().try_for_each(console::print)?;
        (turn.events).extend(turn.restarts.then_some(Event::KeyDown(Key::Char('r'))));
        let pressed = |key| turn.events.contains(&Event::KeyDown(key));
        if pressed(Key::Escape) {
            break;
        }
        if pressed(Key::Char('r')) {
            chain.effect.reset();
        }
        let moment = controls.advance(frame.time(), &turn.events);
        controls.play(&mut chain)?;
        let (effect, input, had_range) = (&mut chain.effect, &chain.input, panel.note.is_some());
        // A save can bring an error that shows only in drawing, and the next save can mend it.
        let error = match checks.render(effect, input, &turn.picture, moment, false) {
            Err(error) if frame.time() == 0.0 => return Err(error.into()),
            Err(error) => Some(error.to_string()),
            Ok(found) => {
                let news = found.iter().filter(|_| found != fault);
                news.for_each(|found| console::say(&found.full));
                fault = found.or(fault).filter(|_| checks.has_found());
                None
            }
        };
        if let Some(error) = error.as_ref().filter(|_| error != draw_error) {
            console::say(format_args!("error: {error}"));
        }
        draw_error = error;
        if let Some(pixel) = turn.probe_at {
            panel.set_probe(pixel, effect.probe(input, &turn.picture, moment, pixel));
        }
        panel.note = checks.range();
        if !had_range && let Some(range) = &panel.note {
            console::say(range);
        }
        panel.error = load_error.clone().or(draw_error.clone());
        // Only warnings about a line of the shader cover the picture. One about a stand-in picture does not.
        let warnings = effect.warnings().iter().filter(|one| one.line().is_some());
        panel.warnings =
            workbench::brief(warnings) + fault.as_ref().map_or("", |fault| &fault.brief);
        panel.paint(&frame)?;
        if pressed(Key::Char('s')) {
            match screenshot(&gl, &mut chain, turn.picture.size(), moment) {
                Ok(path) => console::say(format_args!("saved {}", path.display())),
                Err(error) => console::error(&error),
            }
        }
        let mut title = format!("glowline: {}", chain.effect.name());
        if controls.clock.is_paused {
            title += &format!(", paused at {:.3} s", controls.clock.time);
        }
        if panel.error.is_some() {
            title += " (error)";
        }
        window.set_title(&title);
    }
    Ok(())
}

/// Loads the chain, and waits for as long as its files have a mistake. `None` means that the user has quit.
fn load(args: &View, window: &mut Window, panel: &mut Panel) -> Outcome<Option<Chain>> {
    use ErrorKind::{Compile, Link, Parse, Source, Varying};
    loop {
        let gl = window.context();
        let (loaded, mut files) =
            Files::of(|| Chain::load(gl, &args.chain, Purpose::Animation, ColorSupport::Srgb));
        let error = match loaded {
            Err(Failure::Error(error))
                if matches!(error.kind(), Compile | Link | Varying | Source | Parse) =>
            {
                error
            }
            loaded => return loaded.map(Some),
        };
        console::error(&error);
        panel.error = Some(error.to_string());
        window.set_title("glowline: waiting for a save (error)");
        while !files.have_changed() {
            let Some(frame) = window.next_frame()? else {
                return Ok(None);
            };
            panel.begin(window, &frame, [], &mut Clock::default())?;
            panel.paint(&frame)?;
            if frame.events().contains(&Event::KeyDown(Key::Escape)) {
                return Ok(None);
            }
        }
    }
}

fn shrunk_to_fit(size: [u32; 2], bounds: [u32; 2]) -> [u32; 2] {
    let factors = [0, 1].map(|axis| f64::from(bounds[axis]) / f64::from(size[axis]));
    let factor = factors[0].min(factors[1]).min(1.0);
    size.map(|side| ((f64::from(side) * factor).round() as u32).max(1))
}

/// Draws the same moment again, which leaves feedback where it is, and saves it under a new name.
fn screenshot(gl: &Context, chain: &mut Chain, size: [u32; 2], moment: Moment) -> Result<PathBuf> {
    let target = Framebuffer::new(gl, size, chain.format)?;
    chain.effect.render(&chain.input, &target, moment)?;
    let names = (1_u64..).map(|number| PathBuf::from(format!("glowline-{number:04}.png")));
    let path = { names }.find(|path| !path.exists()).unwrap_or_default();
    Picture::read(&target)?.save(&path)?;
    Ok(path)
}

/// The clock, the camera and the input that the shader sees.
struct Controls {
    timeline: Timeline,
    /// The keys, the pointer and the date.
    input: Moment,
    /// Events that have not reached `input` yet.
    unseen: VecDeque<Event>,
    clock: Clock,
    /// `None` until the first frame.
    frame: Option<u64>,
    window_time: f64,
    drag: Option<[f32; 2]>,
    /// The camera's yaw, pitch and zoom.
    orbit: [f64; 3],
    /// The time at which each video last started.
    video_starts: Vec<f64>,
}

impl Controls {
    fn new(timeline: Timeline) -> Self {
        Self {
            timeline,
            input: Moment::at(0.0).date(timeline.date),
            unseen: VecDeque::new(),
            clock: Clock {
                time: timeline.start,
                is_paused: false,
            },
            frame: None,
            window_time: 0.0,
            drag: None,
            orbit: [0.0, 0.0, 1.0],
            video_starts: Vec::new(),
        }
    }

    fn advance(&mut self, window_time: f64, events: &[Event]) -> Moment {
        let mut step = None;
        for &event in events {
            match event {
                Event::KeyDown(Key::Char(' ')) => self.clock.is_paused = !self.clock.is_paused,
                Event::KeyDown(Key::Char('.')) => {
                    self.clock.is_paused = true;
                    *step.get_or_insert(0.0) += 1.0 / self.timeline.fps;
                }
                Event::KeyDown(Key::Char('r')) => {
                    (self.clock.time, self.frame) = (self.timeline.start, None);
                    self.video_starts.clear();
                }
                _ => {}
            }
        }
        // The release of a key or a button waits for the next frame, or the shader would never see a quick tap.
        self.unseen.extend(events);
        let mut pressed = false;
        while let Some(event) = self.unseen.pop_front_if(|event| {
            !(pressed && matches!(event, Event::KeyUp(_) | Event::MouseUp(..)))
        }) {
            pressed |= matches!(event, Event::KeyDown(_) | Event::MouseDown(..));
            self.follow(event);
        }
        let elapsed = window_time - std::mem::replace(&mut self.window_time, window_time);
        let is_running = !self.clock.is_paused;
        let frame = match (self.frame, if is_running { Some(elapsed) } else { step }) {
            (None, _) => 0,
            (Some(frame), None) => frame,
            (Some(frame), Some(seconds)) => {
                self.clock.time += seconds;
                frame + 1
            }
        };
        self.frame = Some(frame);
        let [yaw, pitch, zoom] = self.orbit;
        self.input
            .time(self.clock.time)
            .frame(frame)
            .orbit(yaw, pitch, zoom)
    }

    fn follow(&mut self, event: Event) {
        let [yaw, pitch, zoom] = &mut self.orbit;
        let pointer = match event {
            Event::MouseDown(MouseButton::Left, at) => *self.drag.insert(at),
            Event::MouseUp(MouseButton::Left, at) => {
                self.drag = None;
                at
            }
            Event::MouseMove(at) => {
                if let Some(from) = &mut self.drag {
                    *yaw -= f64::from(at[0] - from[0]) * RADIANS_PER_PIXEL;
                    *pitch =
                        (*pitch - f64::from(at[1] - from[1]) * RADIANS_PER_PIXEL).clamp(-1.5, 1.5);
                    *from = at;
                }
                at
            }
            Event::Wheel(notches) => {
                *zoom = (*zoom * 0.9_f64.powf(notches.into())).clamp(0.1, 10.0);
                return;
            }
            Event::KeyDown(key) | Event::KeyUp(key) => {
                if let Some(code) = browser_code(key) {
                    self.input = self.input.key(code, matches!(event, Event::KeyDown(_)));
                }
                return;
            }
            _ => return,
        };
        self.input = self
            .input
            .pointer(pointer.map(f64::from), self.drag.is_some());
    }

    /// Brings each video to the present time. One that has ended starts again.
    fn play(&mut self, chain: &mut Chain) -> Result<()> {
        let fps = self.timeline.fps;
        self.video_starts.resize(chain.clips.len(), 0.0);
        for (clip, start) in chain.clips.iter_mut().zip(&mut self.video_starts) {
            if !clip.show(self.clock.time - *start, fps)? {
                *start = self.clock.time;
            }
        }
        Ok(())
    }
}

/// The code that a browser gives a key, which is what Shadertoy's shaders test for.
fn browser_code(key: Key) -> Option<u8> {
    const PUNCTUATION: [(&str, u8); 2] = [(";=,-./`", 186), ("[\\]'", 219)];
    Some(match key {
        Key::Char(c) if c.is_ascii_alphanumeric() || c == ' ' => c.to_ascii_uppercase() as u8,
        Key::Char(c) => PUNCTUATION
            .iter()
            .find_map(|(row, first)| Some(first + row.find(c)? as u8))?,
        Key::Backspace => 8,
        Key::Tab => 9,
        Key::Enter => 13,
        Key::Shift => 16,
        Key::Control => 17,
        Key::Alt => 18,
        Key::PageUp => 33,
        Key::PageDown => 34,
        Key::End => 35,
        Key::Home => 36,
        Key::Left => 37,
        Key::Up => 38,
        Key::Right => 39,
        Key::Down => 40,
        Key::Delete => 46,
        Key::Function(number) => 111 + number,
        _ => return None,
    })
}
