//! Loads the command line's effects and files as one effect, with its inputs bound.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use glowline::effect::{Alpha, Kind, Parameter, Rows, VideoFormat, VideoFrame};
use glowline::{Context, Effect, Error, Format, Model, Picture, Result};

use crate::args::{self, BuiltinMesh, Link};
use crate::colors::{ColorSupport, Colors};
use crate::failure::{Outcome, misuse};
use crate::file_name;
use crate::input::{self, InputFile, PictureOrVideo};
use crate::timeline::Timeline;
use crate::video::{Clip, Video};

pub const DEFAULT_SIZE: [u32; 2] = [1280, 720];

pub struct Chain {
    pub effect: Effect,
    /// The first picture, which the chain is drawn on.
    pub input: Option<VideoFrame>,
    /// The size of the first picture, however it was given.
    pub size: Option<[u32; 2]>,
    /// The format of the deepest picture.
    pub format: Format,
    pub clips: Vec<Clip>,
    /// A picture of one pixel, which carries the date and the resolution of the first picture.
    pub original: Option<Picture>,
    /// The file that was given, if no input reads it and it gives only the size.
    pub unread: Option<PathBuf>,
    pub colors: Colors,
    pub timeline: Timeline,
    /// The name of each transition's `progress` that no `--set` has taken.
    pub progresses: Vec<String>,
}

/// What a chain is loaded for. That decides whether animated pictures play, and what the first input gets.
#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    /// One frame is drawn, on the first picture.
    Still,
    /// Many frames are drawn, on the first picture.
    Animation,
    /// The caller gives the first input, so the pictures go to the further inputs.
    Stream,
}

impl Chain {
    /// Loads the chain. The caller shows the effect's warnings.
    pub fn load(
        gl: &Context,
        args: &args::ChainArgs,
        purpose: Purpose,
        holds: ColorSupport,
    ) -> Outcome<Self> {
        let (mut loaders, mut files) = (Vec::new(), Vec::new());
        let mut mesh = args.mesh.map(builtin_model);
        for link in &args.links {
            if file_name::is_picture_or_video(&link.effect) {
                let file = link.effect.display();
                misuse!(
                    "the effect comes before its pictures, as in `spiral {file}`. `glowline list` names the built-ins"
                );
            }
            let mut loader = args.preprocessor.loader().test_cards();
            if link.effect.is_file() {
                let (name, value) = args::unseen_macro();
                loader = loader.define(name, value);
            }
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

        let (mut parts, mut set, mut of_chain) = (Vec::new(), Vec::new(), Vec::new());
        for (link, mut loader) in args.links.iter().zip(loaders) {
            if let Some(mesh) = mesh.take() {
                loader = loader.mesh(mesh);
            }
            let (effect, mut link) = (loader.find(gl, &link.effect)?, link.clone());
            // A name such as `spiral.Falloff`, as the panel copies it, may belong to any effect of a chain.
            of_chain.extend(link.settings.extract_if(.., |(name, _)| {
                args.links.len() > 1 && name.contains('.') && effect.parameter(name).is_err()
            }));
            let (part, pictures) = LoadedLink::new(effect, &link, purpose)?;
            set.extend(pictures.into_iter().map(|picture| (parts.len(), picture)));
            parts.push(part);
        }

        // A file that no input takes gives only the size.
        let reads_files = parts[0].takes_chain || parts.iter().any(|part| !part.free.is_empty());
        let read = if reads_files { &files[..] } else { &[] };
        let unread = files
            .first()
            .filter(|_| !reads_files)
            .map(|(path, _)| path.to_path_buf());
        let opened = (read.iter().map(|(_, opened)| opened))
            .chain(set.iter().map(|(_, (.., opened))| opened));
        let has_test_card = files.is_empty() && parts[0].takes_chain;
        let has_srgb = has_test_card || parts.iter().any(|part| part.has_srgb);
        let mut inputs = Inputs {
            gl,
            colors: Colors::shared(opened, if has_srgb { ColorSupport::Srgb } else { holds }),
            size: None,
            format: Format::Rgba8,
            clips: Vec::new(),
            original: None,
        };
        let mut pictures = Vec::new();
        for (path, opened) in files {
            pictures.push((path.clone(), inputs.add(path, opened)?));
        }
        for (part, (name, path, opened)) in set {
            parts[part].effect.set(&name, &inputs.add(&path, opened)?)?;
        }
        let input = bind(&mut parts, pictures, purpose)?;
        for part in &mut parts {
            for (name, path) in part.videos() {
                let video = input::open_picture_or_video(&path, purpose != Purpose::Still)?;
                part.effect.set(&name, &inputs.add(&path, video)?)?;
            }
        }
        // Joining renames the parameters, but keeps their order.
        let roles: Vec<_> = parts.iter().flat_map(LoadedLink::roles).collect();
        let effects = parts.into_iter().map(|part| part.effect);
        let mut effect = (effects.reduce(Effect::then)).expect("a chain has a first effect");
        let mut progresses = Vec::new();
        for (parameter, (wire, is_progress)) in effect.parameters().iter().zip(roles) {
            of_chain.extend(wire.map(|wire| (parameter.name().to_owned(), wire)));
            progresses.extend(is_progress.then(|| parameter.name().to_owned()));
        }
        for (name, text) in &of_chain {
            effect.set_text(name, text)?;
            progresses.retain(|progress| progress != name);
        }
        let of_video = inputs.clips.first().and_then(|clip| clip.video.pace.fps);
        Ok(Self {
            effect,
            progresses,
            format: inputs.format,
            input,
            size: inputs.size,
            clips: inputs.clips,
            original: inputs.original,
            unread,
            colors: inputs.colors,
            timeline: Timeline::new(args, of_video),
        })
    }

    /// The first video, whose times, sound and notes the output takes.
    pub fn video(&self) -> Option<&Video> {
        self.clips.first().map(|clip| &clip.video)
    }
}

/// One effect of the chain, before it is joined to the others.
struct LoadedLink {
    effect: Effect,
    /// Whether it has a first input that no `--set` has taken.
    takes_chain: bool,
    /// Its further inputs that no `--set` has taken.
    free: Vec<String>,
    /// Whether it has two inputs or more, and no `--set` has given its `progress`.
    is_free_transition: bool,
    /// Whether it has pictures or colours of its own, which are sRGB.
    has_srgb: bool,
    /// The settings such as `Name=@blur`, which name an earlier effect's result and must wait for the whole chain.
    wires: BTreeMap<String, String>,
}

/// A parameter's name, and the file that `--set` gives it.
type SetPicture = (String, PathBuf, PictureOrVideo);

impl LoadedLink {
    /// Applies the link's settings. Flat pictures are only opened, so that they may be videos, and
    /// count towards the size, the depth and the colours.
    fn new(mut effect: Effect, link: &Link, purpose: Purpose) -> Outcome<(Self, Vec<SetPicture>)> {
        let mut free: Vec<String> = effect.inputs().map(str::to_owned).collect();
        let is_flat = |name: &&String| effect.parameter(name).is_ok_and(takes_a_texture);
        let first = free.first().filter(is_flat).cloned();
        let (mut is_free_transition, mut pictures) = (free.len() >= 2, Vec::new());
        let mut wires = BTreeMap::new();
        let is_built_in_generator = effect.files().is_empty() && free.is_empty();
        let mut has_srgb = file_name::extension(&link.effect) == "toml"
            || is_built_in_generator
            || (effect.files().iter()).any(|file| file_name::is_picture_or_video(file))
            || effect.parameters().iter().any(|one| one.video().is_some());
        for (name, text) in &link.settings {
            // A uniform that glowline feeds, such as the time, is not among the parameters.
            let Ok(parameter) = effect.parameter(name) else {
                effect.set_text(name, text)?;
                continue;
            };
            let (name, path) = (parameter.name().to_owned(), Path::new(text));
            if text.is_empty() && parameter.kind() != Kind::Text {
                misuse!("`{name}` needs a value. Write Name=value, in quotes if it has spaces");
            }
            free.retain(|input| *input != name);
            is_free_transition &= name != "progress";
            pictures.retain(|(earlier, ..): &SetPicture| *earlier != name);
            wires.remove(&name);
            if takes_a_texture(parameter) && text.starts_with('@') && !text.contains('.') {
                wires.insert(name, text.clone());
            } else if takes_a_texture(parameter) && path.exists() && !file_name::is_shader(path) {
                let opened = input::open_picture_or_video(path, purpose != Purpose::Still)?;
                pictures.push((name, path.to_owned(), opened));
            } else {
                has_srgb |= parameter.kind() == Kind::Picture && !takes_a_texture(parameter);
                effect.set_text(&name, text)?;
            }
        }
        // The first input of each part is what comes down the chain.
        let takes_chain = first.is_some() && free.first() == first.as_ref();
        free.retain(|input| Some(input) != first.as_ref());
        let part = Self {
            effect,
            takes_chain,
            free,
            is_free_transition,
            has_srgb,
            wires,
        };
        Ok((part, pictures))
    }

    /// Gives each parameter's wire, and whether the parameter is a transition's free `progress`.
    fn roles(&self) -> impl Iterator<Item = (Option<String>, bool)> {
        self.effect.parameters().iter().map(|one| {
            let is_progress = (one.name(), one.type_name()) == ("progress", "float");
            let wire = self.wires.get(one.name()).cloned();
            (wire, self.is_free_transition && is_progress)
        })
    }

    /// The videos that its shader names for pictures that nothing else has taken. The library plays none.
    fn videos(&self) -> Vec<(String, PathBuf)> {
        let is_free = |name: &str| {
            // A panel's input is its scene's.
            !name.contains('.')
                && (self.free.iter().any(|free| free == name)
                    || self.effect.inputs().all(|input| input != name))
        };
        let free = (self.effect.parameters().iter()).filter(|one| is_free(one.name()));
        free.filter_map(|one| Some((one.name().to_owned(), one.video()?.to_owned())))
            .collect()
    }
}

/// Gives the pictures to the free inputs in order, and returns the one for the head of the chain. Inputs that get
/// none stay free.
fn bind(
    parts: &mut [LoadedLink],
    pictures: Vec<(PathBuf, VideoFrame)>,
    purpose: Purpose,
) -> Outcome<Option<VideoFrame>> {
    let given = pictures.len();
    let mut pictures = pictures.into_iter();
    let mut input = None;
    if parts[0].takes_chain && purpose != Purpose::Stream {
        input = pictures.next().map(|(_, texture)| texture);
        let LoadedLink { effect, free, .. } = &mut parts[0];
        let first = effect.inputs().next().unwrap_or_default().to_owned();
        match &input {
            // The warning about a stand-in goes only once its parameter is set.
            Some(texture) if effect.parameter(&first)?.has_stand_in() => {
                effect.set(&first, texture)?
            }
            Some(_) => {}
            None => free.push(first),
        }
    }
    for LoadedLink { effect, free, .. } in parts.iter_mut() {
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

/// Whether a parameter takes a 2D texture. The effect itself makes cube maps and volumes, from the file.
fn takes_a_texture(parameter: &Parameter) -> bool {
    parameter.kind() == Kind::Picture && parameter.type_name() == "sampler2D"
}

fn builtin_model(builtin_model: BuiltinMesh) -> Model {
    match builtin_model {
        BuiltinMesh::Sphere => Model::sphere(96),
        BuiltinMesh::Plane => Model::plane(64),
        BuiltinMesh::Cube => Model::cube(),
        BuiltinMesh::Torus => Model::torus(0.3, 96),
    }
}

/// The pictures and videos opened so far.
struct Inputs<'a> {
    gl: &'a Context,
    colors: Colors,
    /// The size of the first, and the format of the deepest.
    size: Option<[u32; 2]>,
    format: Format,
    clips: Vec<Clip>,
    original: Option<Picture>,
}

impl Inputs<'_> {
    fn add(&mut self, path: &Path, opened: PictureOrVideo) -> Result<VideoFrame> {
        let named = |e: Error| Error::new(e.kind(), format!("{}: {e}", path.display()));
        let (frame, format) = match opened {
            PictureOrVideo::Picture(mut picture) => {
                if self.size.is_none() {
                    self.original = Some(Picture::test_card([1, 1]).with_metadata_of(&picture));
                }
                if self.colors.profile.is_none() {
                    picture = picture.into_srgb();
                }
                let texture = picture.to_texture(self.gl).map_err(named)?;
                let format = VideoFormat::named("rgba")?.form(Rows::BottomFirst, Alpha::Straight);
                let frame = VideoFrame::from_textures(format, [&texture])?;
                (frame, picture.format())
            }
            PictureOrVideo::Video(video) => {
                let depth = video.format.depth();
                let clip = Clip::new(self.gl, video, self.colors.tags.is_some()).map_err(named)?;
                let planes = clip.planes.clone();
                self.clips.push(clip);
                (planes, depth)
            }
        };
        self.size.get_or_insert(frame.size());
        if self.format == Format::Rgba8 || format == Format::Rgba32F {
            self.format = format;
        }
        Ok(frame)
    }
}
