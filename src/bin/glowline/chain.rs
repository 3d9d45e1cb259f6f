//! From the command line's effects and files to one effect with its inputs bound.

use std::path::{Path, PathBuf};

use glowline::effect::{Date, Kind, Moment};
use glowline::{Context, Effect, Format, Model, Result, Texture2D};

use crate::args::{self, Shape};
use crate::ffmpeg::{Decoder, Video};
use crate::media::{self, Given, Media};
use crate::{Outcome, console, fail, misuse};

pub const DEFAULT_SIZE: [u32; 2] = [1280, 720];
const DEFAULT_FPS: f64 = 30.0;

pub struct Chain {
    pub effect: Effect,
    /// The first picture, which the chain is drawn on.
    pub input: Option<Texture2D>,
    /// The size of the first picture, however it was given.
    pub size: Option<[u32; 2]>,
    /// The format of the deepest picture.
    pub format: Format,
    pub clips: Vec<Clip>,
}

/// Where the first input comes from.
#[derive(Clone, Copy, PartialEq)]
pub enum Use {
    /// From the first picture, for one frame.
    Still,
    /// From the first picture, for many frames.
    Animation,
    /// From the caller, so that the pictures go to the further inputs.
    Stream,
}

impl Chain {
    pub fn load(gl: &Context, args: &args::Chain, usage: Use) -> Outcome<Self> {
        let mut inputs = Inputs {
            gl,
            usage,
            textures: Vec::new(),
            clips: Vec::new(),
        };
        let (mut loaders, mut pictures) = (Vec::new(), Vec::new());
        let mut mesh = args.mesh.map(shape);
        for link in &args.links {
            if media::is_named_as_media(&link.effect) {
                let file = link.effect.display();
                misuse!(
                    "the effect comes before its pictures, as in `spiral {file}`. `glowline list` names the built-ins"
                );
            }
            let mut loader = args.preprocessor.loader();
            for path in &link.files {
                match media::open(path, usage != Use::Still)? {
                    Given::Stage(stage, source) => loader = loader.stage(stage, source),
                    Given::Mesh(_) if mesh.is_some() => {
                        misuse!("{} is a second mesh: give one", path.display())
                    }
                    Given::Mesh(model) => mesh = Some(model),
                    Given::Media(media) => pictures.push((path.clone(), inputs.add(path, media)?)),
                }
            }
            loaders.push(loader);
        }

        let mut parts = Vec::new();
        for (link, mut loader) in args.links.iter().zip(loaders) {
            if let Some(mesh) = mesh.take() {
                loader = loader.mesh(mesh);
            }
            let mut effect = loader.find(gl, &link.effect)?;
            console::diagnostics(effect.warnings());
            let mut free: Vec<String> = effect.inputs().map(str::to_owned).collect();
            let first = free.first().cloned();
            for (name, text) in &link.settings {
                let name = inputs.set(&mut effect, name, text)?;
                free.retain(|input| *input != name);
            }
            // The first input of each part is what comes down the chain.
            let takes_chain = first.is_some() && free.first() == first.as_ref();
            free.retain(|input| Some(input) != first.as_ref());
            parts.push(Part {
                effect,
                takes_chain,
                free,
            });
        }

        let input = bind(&mut parts, pictures, usage)?;
        let effects = parts.into_iter().map(|part| part.effect);
        let formats = || inputs.textures.iter().map(Texture2D::format);
        Ok(Self {
            effect: effects
                .reduce(Effect::then)
                .expect("a chain has a first effect"),
            input,
            size: inputs.textures.first().map(Texture2D::size),
            format: [Format::Rgba32F, Format::Rgba16]
                .into_iter()
                .find(|deep| formats().any(|format| format == *deep))
                .unwrap_or(Format::Rgba8),
            clips: inputs.clips,
        })
    }

    pub fn timeline(&self, clock: &args::Clock) -> Timeline {
        let of_video = self.clips.first().and_then(|clip| clip.video.fps);
        let fps = clock.fps.or(of_video).unwrap_or(DEFAULT_FPS);
        Timeline {
            first: (clock.time * fps).round() as u64,
            start: clock.time,
            fps,
            date: clock.date.unwrap_or_else(Date::now),
        }
    }
}

struct Part {
    effect: Effect,
    /// Whether it has a first input that no `--set` has taken.
    takes_chain: bool,
    /// Its further inputs that no `--set` has taken.
    free: Vec<String>,
}

/// Gives the pictures to the free inputs in order, and returns the one for the head of the chain.
fn bind(
    parts: &mut [Part],
    pictures: Vec<(PathBuf, Texture2D)>,
    usage: Use,
) -> Outcome<Option<Texture2D>> {
    let given = pictures.len();
    let mut pictures = pictures.into_iter();
    let mut input = None;
    if parts[0].takes_chain && usage != Use::Stream {
        input = pictures.next().map(|(_, texture)| texture);
    }
    for Part { effect, free, .. } in parts.iter_mut() {
        for (name, (_, texture)) in free.iter().zip(pictures.by_ref()) {
            effect.set(name, &texture)?;
        }
    }
    let (name, left) = (parts[0].effect.name(), pictures.len());
    match pictures.next() {
        Some((path, _)) if given == 1 && usage != Use::Stream => {
            log::warn!(
                "{name} has no input for {}, so it gives only the size",
                path.display()
            );
        }
        Some((path, _)) => misuse!(
            "{name} has no input left for {}: it takes {} of the {given} pictures given",
            path.display(),
            given - left
        ),
        None => {}
    }
    Ok(input)
}

fn shape(shape: Shape) -> Model {
    match shape {
        Shape::Sphere => Model::sphere(96),
        Shape::Plane => Model::plane(64),
        Shape::Cube => Model::cube(),
        Shape::Torus => Model::torus(0.3, 96),
    }
}

/// The pictures and videos opened so far.
struct Inputs<'a> {
    gl: &'a Context,
    usage: Use,
    textures: Vec<Texture2D>,
    clips: Vec<Clip>,
}

impl Inputs<'_> {
    fn add(&mut self, path: &Path, media: Media) -> Result<Texture2D> {
        let made = match &media {
            Media::Still(picture) => picture.to_texture(self.gl),
            Media::Moving(video) => Texture2D::new(self.gl, video.size, Format::Rgba8),
        };
        let texture = match made {
            Ok(texture) => texture,
            Err(e) => {
                return Err(glowline::Error::new(
                    e.kind(),
                    format!("{}: {e}", path.display()),
                ));
            }
        };
        if let Media::Moving(video) = media {
            self.clips.push(Clip {
                video,
                texture: texture.clone(),
                playing: None,
                frame: Vec::new(),
            });
        }
        self.textures.push(texture.clone());
        Ok(texture)
    }

    /// Applies one `--set`, and returns the parameter's own spelling of its name.
    fn set(&mut self, effect: &mut Effect, name: &str, text: &str) -> Result<String> {
        let parameter = effect.parameter(name)?;
        let (name, path) = (parameter.name().to_owned(), Path::new(text));
        // Opened here, so that it may be a video, and counts towards the size and the depth.
        if parameter.kind() == Kind::Picture && path.exists() {
            let media = media::open_media(path, self.usage != Use::Still)?;
            effect.set(&name, &self.add(path, media)?)?;
        } else {
            effect.set_text(&name, text)?;
        }
        Ok(name)
    }
}

/// The time of each frame. Frames are numbered from time 0, wherever the output starts.
#[derive(Clone, Copy)]
pub struct Timeline {
    /// The number of the frame at `--time`.
    pub first: u64,
    pub start: f64,
    pub fps: f64,
    pub date: Date,
}

impl Timeline {
    pub fn moment(&self, frame: u64) -> Moment {
        let time = self.start + (frame as f64 - self.first as f64) / self.fps;
        Moment::at(time).frame(frame).fps(self.fps).date(self.date)
    }
}

/// A video that plays into a texture.
pub struct Clip {
    pub video: Video,
    texture: Texture2D,
    /// The decoder, and the number of the frame that it gives next.
    playing: Option<(Decoder, u64)>,
    frame: Vec<u8>,
}

impl Clip {
    /// Puts frame `number` in the texture. Past the end it returns false, and the last one stays.
    pub fn show(&mut self, number: u64, fps: f64) -> Result<bool> {
        let (decoder, next) = match &mut self.playing {
            Some(playing) if playing.1 <= number + 1 => playing,
            playing => playing.insert((self.video.frames(fps, number)?, number)),
        };
        let [width, height] = self.video.size.map(|side| side as usize);
        let (is_first, before) = (self.frame.is_empty(), *next);
        self.frame.resize(width * height * 4, 0);
        while *next <= number && decoder.read(&mut self.frame)? {
            *next += 1;
        }
        if *next > before {
            self.texture.write(&self.frame)?;
        } else if is_first {
            let (path, time) = (self.video.path.display(), number as f64 / fps);
            fail!(
                OutOfBounds,
                "{path} ends before frame {number}, at {time:.2} s. Start earlier"
            );
        }
        Ok(*next > number)
    }
}
