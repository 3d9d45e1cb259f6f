//! An example's life: read the command line, get a context, declare knobs, draw.

use std::cell::{Cell, RefCell};
use std::ops::RangeInclusive;
use std::path::Path;
use std::rc::Rc;

use glowline::workbench::{self, Panel, Report};
use glowline::{Context, Format, Framebuffer, Model, Picture, Probe, Result, Texture2D, Window};

use super::args::{self, Args, NAME};
use super::effect::Staged;
use super::knobs::{Control, Knob, Scale};
use super::{BACKGROUND, Camera, Frame, PerSize};

const DEFAULT_SIZE: [u32; 2] = [1280, 720];

pub struct App {
    /// Set it before [`App::run`] to choose where the camera starts.
    pub camera: Camera,
    /// Set it before [`App::run`] to smooth the edges of triangles, with four samples a pixel.
    pub antialias: bool,
    pub(super) args: Args,
    pub(super) controls: Vec<Control>,
    pub(super) staged: Option<Rc<RefCell<Staged>>>,
    gl: Context,
    /// `None` with `--out`.
    window: Option<(Window, Panel)>,
    multisampled: PerSize<Framebuffer>,
}

impl App {
    /// Opens a window, or with `--out` makes a headless context.
    pub fn new() -> Result<Self> {
        let args = Args::parse();
        let (gl, window) = if args.out.is_some() {
            (Context::headless()?, None)
        } else {
            workbench::read_checkout();
            let window = Panel::open(NAME, args.size.unwrap_or(DEFAULT_SIZE))
                .inspect_err(|_| eprintln!("To draw with no window, add `--out {NAME}.png`."))?;
            (window.0.context().clone(), Some(window))
        };
        Ok(Self {
            camera: Camera::default(),
            antialias: false,
            args,
            controls: Vec::new(),
            staged: None,
            gl,
            window,
            multisampled: PerSize::new(),
        })
    }

    pub fn gl(&self) -> Context {
        self.gl.clone()
    }

    /// The next picture on the command line, if there is one.
    pub fn picture(&mut self) -> Result<Option<Picture>> {
        self.args.take_file(false).map(Picture::open).transpose()
    }

    /// The next picture on the command line as a texture, or else the test card at `card_size`.
    pub fn texture(&mut self, card_size: [u32; 2]) -> Result<Texture2D> {
        let picture = self
            .picture()?
            .unwrap_or_else(|| Picture::test_card(card_size));
        picture.to_texture(&self.gl)
    }

    /// The OBJ file on the command line, fitted to a sphere of radius 1, or else `fallback`.
    pub fn model(&mut self, fallback: Model) -> Result<Model> {
        match self.args.take_file(true) {
            Some(path) => Ok(Model::open_shape(path)?.fitted()),
            None => Ok(fallback),
        }
    }

    /// A knob that `key` turns on and off.
    pub fn switch(&mut self, key: char, name: &str, default: bool) -> Knob<bool> {
        self.knob(key, name, Scale::Switch, default.into(), |value| {
            value != 0.0
        })
    }

    /// A knob that `key` raises, and lowers with Shift.
    pub fn number(
        &mut self,
        key: char,
        name: &str,
        default: f32,
        range: RangeInclusive<f32>,
    ) -> Knob<f32> {
        let scale = Scale::Number((*range.start()).into()..=(*range.end()).into());
        self.knob(key, name, scale, default.into(), |value| value as f32)
    }

    /// As [`App::number`], in steps of one.
    pub fn whole(
        &mut self,
        key: char,
        name: &str,
        default: i32,
        range: RangeInclusive<i32>,
    ) -> Knob<i32> {
        let scale = Scale::Whole((*range.start()).into()..=(*range.end()).into());
        self.knob(key, name, scale, default.into(), |value| value as i32)
    }

    /// A knob that `key` takes through `labels`. Its value is the place of the chosen one.
    pub fn choice(&mut self, key: char, name: &str, default: i32, labels: &[&str]) -> Knob<i32> {
        let scale = Scale::Choice(
            (0..)
                .zip(labels.iter().map(|&label| label.into()))
                .collect(),
        );
        self.knob(key, name, scale, default.into(), |value| value as i32)
    }

    pub(super) fn knob<T>(
        &mut self,
        key: char,
        name: &str,
        scale: Scale,
        default: f64,
        convert: fn(f64) -> T,
    ) -> Knob<T> {
        let value = Rc::new(Cell::new(default));
        let control = Control {
            key,
            name: name.into(),
            scale,
            default,
            value: value.clone(),
        };
        if let Some(text) = self.args.take_setting(name) {
            control.set(&text);
        }
        self.controls.push(control);
        Knob { value, convert }
    }

    /// Calls `draw` for each frame until the window closes, or once for `--out`.
    pub fn run(mut self, mut draw: impl FnMut(&Frame) -> Result<()>) -> Result<()> {
        self.finish_args();
        match (self.window.take(), self.args.out.take()) {
            (Some((window, panel)), _) => self.show(window, panel, &mut draw),
            (None, out) => self.save(&out.unwrap_or_default(), &mut draw),
        }
    }

    /// Gives the camera its settings, and refuses what is then left over.
    fn finish_args(&mut self) {
        let Camera {
            yaw,
            pitch,
            distance,
            ..
        } = &mut self.camera;
        for (name, value) in [("Yaw", yaw), ("Pitch", pitch), ("Distance", distance)] {
            if let Some(text) = self.args.take_setting(name) {
                let wrong = || args::misuse(&format!("{name} is a number, not `{text}`"));
                *value = args::number(&text).unwrap_or_else(wrong) as f32;
            }
        }
        if let Some((name, _)) = self.args.settings.first() {
            let known: String = self
                .controls
                .iter()
                .map(|knob| knob.name.clone() + ", ")
                .collect();
            args::misuse(&format!(
                "{NAME} has no {name}. It has {known}Yaw, Pitch and Distance"
            ));
        }
        if let Some(file) = self.args.files.first() {
            args::misuse(&format!("{NAME} has no use for {}", file.display()));
        }
    }

    fn save(&mut self, out: &Path, draw: Draw) -> Result<()> {
        let size = self.args.size.unwrap_or(DEFAULT_SIZE);
        let target = Framebuffer::with_depth(&self.gl, size, Format::Rgba8)?;
        let (fault, _) = self.draw_frame(&target, self.args.time, true, None, draw)?;
        fault.iter().for_each(|fault| eprintln!("{}", fault.full));
        self.gl.check()?;
        Picture::read(&target)?.save(out)
    }

    /// Returns what a check has found, if one `is_due`, and the probe of a pixel.
    pub(super) fn draw_frame(
        &mut self,
        output: &Framebuffer,
        clock: f64,
        is_due: bool,
        probe_at: Option<[u32; 2]>,
        draw: Draw,
    ) -> Result<(Option<Report>, Option<Result<Probe>>)> {
        let target = if self.antialias {
            self.multisampled.get(output.size(), |size| {
                Framebuffer::with_samples(&self.gl, size, Format::Rgba8, 4)
            })?
        } else {
            output
        };
        target.clear(BACKGROUND)?;
        let frame = Frame {
            target: target.clone(),
            camera: self.camera,
            time: clock as f32,
            clock,
        };
        let found = match (&self.staged, probe_at) {
            (Some(staged), _) => {
                staged.borrow_mut().probe_at = probe_at;
                if is_due {
                    staged.borrow_mut().checks.restart();
                }
                draw(&frame)?;
                let staged = &mut *staged.borrow_mut();
                (staged.fault.take(), staged.probe.take())
            }
            (None, Some(pixel)) => (
                None,
                Some(workbench::probe_draws(target, pixel, || draw(&frame))?),
            ),
            (None, None) if is_due => (workbench::check_draws(&self.gl, || draw(&frame))?, None),
            (None, None) => draw(&frame).map(|()| (None, None))?,
        };
        if self.antialias {
            target.blit_to(output)?;
        }
        Ok(found)
    }
}

pub(super) type Draw<'a> = &'a mut dyn FnMut(&Frame) -> Result<()>;
