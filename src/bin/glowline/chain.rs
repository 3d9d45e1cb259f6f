//! From the command line's effects and files to one effect with its inputs bound.

use std::path::{Path, PathBuf};

use glowline::effect::{Date, Kind, Parameter};
use glowline::{Context, Effect, Error, Format, Model, Result, Texture2D};

use crate::args::{self, Shape};
use crate::colors::{Colors, Holds};
use crate::failure::{Outcome, misuse};
use crate::input::{self, InputFile, PictureOrVideo};
use crate::timeline::Timeline;
use crate::video::Clip;
use crate::{console, file_name};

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
    pub colors: Colors,
    /// The name of each transition's `progress` that no `--set` has taken.
    pub progresses: Vec<String>,
}

/// What a chain is loaded for, which says where its first input comes from.
#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    /// From the first picture, for one frame.
    Still,
    /// From the first picture, for many frames.
    Animation,
    /// From the caller, so that the pictures go to the further inputs.
    Stream,
}

impl Chain {
    pub fn load(gl: &Context, args: &args::Chain, purpose: Purpose, holds: Holds) -> Outcome<Self> {
        let chain = Self::load_quietly(gl, args, purpose, holds)?;
        console::diagnostics(chain.effect.warnings());
        Ok(chain)
    }

    /// The same, without showing the effects' warnings.
    pub fn load_quietly(
        gl: &Context,
        args: &args::Chain,
        purpose: Purpose,
        holds: Holds,
    ) -> Outcome<Self> {
        let (mut loaders, mut files) = (Vec::new(), Vec::new());
        let mut mesh = args.mesh.map(shape);
        for link in &args.links {
            if file_name::is_picture_or_video(&link.effect) {
                let file = link.effect.display();
                misuse!(
                    "the effect comes before its pictures, as in `spiral {file}`. `glowline list` names the built-ins"
                );
            }
            let mut loader = args.preprocessor.loader();
            for path in &link.files {
                match input::open(path, purpose != Purpose::Still)? {
                    InputFile::Stage(stage, source) => loader = loader.stage(stage, source),
                    InputFile::Mesh(_) if mesh.is_some() => {
                        misuse!("{} is a second mesh: give one", path.display())
                    }
                    InputFile::Mesh(model) => mesh = Some(model),
                    InputFile::PictureOrVideo(opened) => files.push((path, opened)),
                }
            }
            loaders.push(loader);
        }

        // A scene and `--set` bring pictures that are not known yet.
        let has_more = args.links.iter().any(|link| {
            file_name::extension(&link.effect) == "toml"
                || (link.settings.iter()).any(|(_, text)| Path::new(text).is_file())
        });
        let holds = if has_more { Holds::Srgb } else { holds };
        let mut inputs = Inputs {
            gl,
            purpose,
            colors: Colors::shared(files.iter().map(|(_, opened)| opened), holds),
            textures: Vec::new(),
            clips: Vec::new(),
        };
        let mut pictures = Vec::new();
        for (path, opened) in files {
            pictures.push((path.clone(), inputs.add(path, opened)?));
        }

        let mut parts = Vec::new();
        // For each parameter of the chain, whether it is such a `progress`.
        let mut is_progress = Vec::new();
        for (link, mut loader) in args.links.iter().zip(loaders) {
            if let Some(mesh) = mesh.take() {
                loader = loader.mesh(mesh);
            }
            let mut effect = loader.find(gl, &link.effect)?;
            let mut free: Vec<String> = effect.inputs().map(str::to_owned).collect();
            let is_flat = |name: &&String| effect.parameter(name).is_ok_and(takes_a_texture);
            let first = free.first().filter(is_flat).cloned();
            let mut is_free_transition = free.len() >= 2;
            for (name, text) in &link.settings {
                let name = inputs.set(&mut effect, name, text)?;
                free.retain(|input| *input != name);
                is_free_transition &= name != "progress";
            }
            is_progress.extend(effect.parameters().iter().map(|parameter| {
                // Beside a range, a default is only where a slider starts.
                let has_own_value = parameter.min().is_none() && parameter.value() != [0.0];
                is_free_transition
                    && (parameter.name(), parameter.type_name()) == ("progress", "float")
                    && !has_own_value
            }));
            // The first input of each part is what comes down the chain.
            let takes_chain = first.is_some() && free.first() == first.as_ref();
            free.retain(|input| Some(input) != first.as_ref());
            parts.push(Part {
                effect,
                takes_chain,
                free,
            });
        }

        let input = bind(&mut parts, pictures, purpose)?;
        for part in &mut parts {
            for name in &part.free {
                if let Some(video) = video_for(&part.effect, name) {
                    inputs.set(&mut part.effect, name, &video.to_string_lossy())?;
                }
            }
        }
        let effects = parts.into_iter().map(|part| part.effect);
        let effect = (effects.reduce(Effect::then)).expect("a chain has a first effect");
        let progresses = (effect.parameters().iter().zip(is_progress))
            .filter(|(_, is_progress)| *is_progress)
            .map(|(parameter, _)| parameter.name().to_owned())
            .collect();
        let formats = || inputs.textures.iter().map(Texture2D::format);
        Ok(Self {
            effect,
            progresses,
            input,
            size: inputs.textures.first().map(Texture2D::size),
            format: [Format::Rgba32F, Format::Rgba16]
                .into_iter()
                .find(|deep| formats().any(|format| format == *deep))
                .unwrap_or(Format::Rgba8),
            clips: inputs.clips,
            colors: inputs.colors,
        })
    }

    pub fn timeline(&self, clock: &args::Clock) -> Timeline {
        let of_video = self.clips.first().and_then(|clip| clip.video.pace.fps);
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

/// Gives the pictures to the free inputs in order, and returns the one for the head of the chain. Inputs that get
/// none stay free.
fn bind(
    parts: &mut [Part],
    pictures: Vec<(PathBuf, Texture2D)>,
    purpose: Purpose,
) -> Outcome<Option<Texture2D>> {
    let given = pictures.len();
    let mut pictures = pictures.into_iter();
    let mut input = None;
    if parts[0].takes_chain && purpose != Purpose::Stream {
        input = pictures.next().map(|(_, texture)| texture);
        let Part { effect, free, .. } = &mut parts[0];
        let first = effect.inputs().next().unwrap_or_default().to_owned();
        let mut notes = effect.warnings().iter().flat_map(|warning| warning.notes());
        let has_stand_in = notes.any(|note| note.starts_with(&format!("`{first}`")));
        drop(notes);
        match &input {
            // Only a picture that is set takes its stand-in out of the warning.
            Some(texture) if has_stand_in => effect.set(&first, texture)?,
            Some(_) => {}
            None => free.push(first),
        }
    }
    for Part { effect, free, .. } in parts.iter_mut() {
        let filled = free.len().min(pictures.len());
        for (name, (path, texture)) in free.drain(..filled).zip(pictures.by_ref()) {
            match takes_a_texture(effect.parameter(&name)?) {
                true => effect.set(&name, &texture)?,
                false => effect.set_text(&name, &path.to_string_lossy())?,
            }
        }
    }
    let (name, left) = (parts[0].effect.name(), pictures.len());
    match pictures.next() {
        Some((path, _)) if given == 1 && purpose != Purpose::Stream => {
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

/// Cube maps and volumes are made from the file itself.
fn takes_a_texture(parameter: &Parameter) -> bool {
    parameter.kind() == Kind::Picture && parameter.type_name() == "sampler2D"
}

/// The video that an export names for an input, if it was found. The library does not play it.
fn video_for(effect: &Effect, input: &str) -> Option<PathBuf> {
    let doc = effect.parameter(input).ok()?.doc();
    let is_it = |file: &&PathBuf| {
        file_name::is_video(file)
            && doc.contains(&*file.file_name().unwrap_or_default().to_string_lossy())
    };
    effect.files().iter().find(is_it).cloned()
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
    purpose: Purpose,
    colors: Colors,
    textures: Vec<Texture2D>,
    clips: Vec<Clip>,
}

impl Inputs<'_> {
    fn add(&mut self, path: &Path, opened: PictureOrVideo) -> Result<Texture2D> {
        let named = |e: Error| Error::new(e.kind(), format!("{}: {e}", path.display()));
        let texture = match opened {
            PictureOrVideo::Picture(mut picture) => {
                if self.colors.profile.is_none() {
                    picture = picture.into_srgb();
                }
                picture.to_texture(self.gl).map_err(named)?
            }
            PictureOrVideo::Video(video) => {
                let format = if video.format.is_deep() {
                    Format::Rgba16
                } else {
                    Format::Rgba8
                };
                let texture = Texture2D::new(self.gl, video.size, format).map_err(named)?;
                let keeps_colors = self.colors.tags.is_some();
                self.clips
                    .push(Clip::new(video, texture.clone(), keeps_colors));
                texture
            }
        };
        self.textures.push(texture.clone());
        Ok(texture)
    }

    /// Applies one `--set`, and returns the parameter's own spelling of its name.
    fn set(&mut self, effect: &mut Effect, name: &str, text: &str) -> Outcome<String> {
        let parameter = effect.parameter(name)?;
        let (name, path) = (parameter.name().to_owned(), Path::new(text));
        if text.is_empty() && parameter.kind() != Kind::Text {
            misuse!("`{name}` needs a value. Write Name=value, in quotes if it has spaces");
        }
        // Opened here, so that it may be a video, and counts towards the size and the depth.
        if takes_a_texture(parameter) && path.exists() {
            let opened = input::open_picture_or_video(path, self.purpose != Purpose::Still)?;
            effect.set(&name, &self.add(path, opened)?)?;
        } else {
            effect.set_text(&name, text)?;
        }
        Ok(name)
    }
}
