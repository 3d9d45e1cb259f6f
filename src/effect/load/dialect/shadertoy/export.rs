//! A Shadertoy shader as JSON, in the API's form or the site's.

use super::input::Media;
use super::pass::{
    CHANNELS, CUBE_SIDE, Role, buffer, channel_resolutions, feeds, keep_discarded, program,
    slot_name,
};
use crate::effect::load::dialect::job::{Job, uniforms_of};
use crate::effect::load::dialect::json::{Document, Json};
use crate::effect::load::messages::warning;
use crate::effect::model::definition::{
    Binding, Definition, Dimension, Feed, Image, Pass, Slot, Target, check_slot_count,
};
use crate::effect::model::formula::Expression;
use crate::gl::{Format, Sampling, Wrap};
use crate::source::{Diagnostic, Location};
use crate::{ErrorKind, Result};

/// The ids of buffers A to D in the API and on the site, and the pictures that stand for them.
const BUFFERS: [[&str; 3]; 4] = [
    ["257", "4dXGR8", "buffer00.png"],
    ["258", "XsXGR8", "buffer01.png"],
    ["259", "4sXGR8", "buffer02.png"],
    ["260", "XdfGR8", "buffer03.png"],
];
/// The same three names for Cube A.
const CUBE: [&str; 3] = ["41", "4dX3Rr", "cubemap00.png"];

struct Export<'a> {
    job: &'a Job<'a>,
    document: &'a Document,
    /// Those of the buffers A to D that there are, in order: the letter from 0, the output's id, and the pass.
    buffers: Vec<(usize, Option<String>, &'a Json)>,
    common: Option<&'a Json>,
    /// Cube A's pass, if any pass reads it.
    cube: Option<&'a Json>,
    definition: Definition,
    /// The input that each slot stands for.
    media: Vec<Media<'a>>,
}

pub fn lower(job: &Job) -> Result<Definition> {
    let source = &job.source;
    let place = Location::new(source.name(), source.text());
    let document = Document::new(place, "a Shadertoy export");
    let root = document.parse()?;
    let mut export = Export {
        job,
        document: &document,
        buffers: Vec::new(),
        common: None,
        cube: None,
        definition: Definition {
            feeds: feeds().collect(),
            ..Definition::default()
        },
        media: Vec::new(),
    };
    let shader = export.find_shader(&root)?;
    let image = export.sort_passes(shader)?;
    if let Some(info) = shader.get("info") {
        export.definition.description = match [info.text_of("name"), info.text_of("username")] {
            [name, ""] => name.into(),
            [name, author] => format!("{name}, by {author}"),
        };
    }

    // Image comes first so that its channels keep their names.
    let image = export.pass(image, "Image", Role::Image, None)?;
    let buffers = export.buffers.clone().into_iter();
    let target = |letter: usize| buffer(&format!("Buffer {}", ["A", "B", "C", "D"][letter]));
    let buffers = buffers.map(|(letter, _, json)| (json, Role::Buffer, target(letter)));
    let cube = export.cube.map(|json| (json, Role::Cube, cube()));
    for (index, (json, role, target)) in buffers.chain(cube).enumerate() {
        let pass = export.pass(json, &target.name, role, Some(index))?;
        export.definition.passes.push(pass);
        export.definition.targets.push(target);
    }
    export.definition.passes.push(image);

    let mut definition = export.definition;
    for (slot, media) in export.media.iter().enumerate() {
        if is_read(&definition, slot) {
            media.supply(job, slot, &mut definition)?;
        }
    }
    keep_discarded(definition)
}

/// Cube A's faces, side by side.
fn cube() -> Target {
    Target {
        format: Some(Format::Rgba16F),
        size: [6 * CUBE_SIDE, CUBE_SIDE].map(|side| Some(Expression::Number(side.into()))),
        ..buffer("Cube A")
    }
}

/// Whether the code of a pass names a slot's channel, or asks its size.
fn is_read(definition: &Definition, slot: usize) -> bool {
    definition.passes.iter().any(|pass| {
        let mut bound = (pass.bindings.iter()).filter(|one| one.image == Image::Slot(slot));
        bound.any(|binding| {
            let names = [&*binding.uniform, "iChannelResolution"];
            let uniforms = uniforms_of(&definition.programs[pass.program]);
            uniforms.iter().any(|one| names.contains(&one.name()))
        })
    })
}

/// The first of these members that is there: the API and the site name some differently.
fn either<'a>(json: &'a Json, keys: [&str; 2]) -> &'a str {
    keys.into_iter()
        .find_map(|key| json.get(key)?.text())
        .unwrap_or_default()
}

fn kind_of(input: &Json) -> &str {
    either(input, ["ctype", "type"])
}

fn address_of(input: &Json) -> &str {
    either(input, ["src", "filepath"])
}

fn id(json: &Json) -> Option<String> {
    json.get("id")?.label()
}

/// Whether an input has one of these ids or file names.
fn is_known_as(input: &Json, names: &[&str]) -> bool {
    let (id, file) = (id(input), address_of(input).rsplit('/').next());
    names
        .iter()
        .any(|&name| id.as_deref() == Some(name) || file == Some(name))
}

fn is_cube_a(input: &Json) -> bool {
    kind_of(input) == "cubemap" && is_known_as(input, &CUBE)
}

impl<'a> Export<'a> {
    fn warn(&mut self, warning: Diagnostic) {
        self.definition.warnings.push(warning);
    }

    fn find_shader(&mut self, root: &'a Json) -> Result<&'a Json> {
        if let Some(error) = root.get("Error") {
            let message = format!(
                "in place of a shader, Shadertoy sent: {}",
                root.text_of("Error")
            );
            return Err(self.document.malformed(error, message));
        }
        let list = root.get("shaders").unwrap_or(root).items();
        if let Some(second) = list.get(1) {
            let message = format!(
                "the file holds {} shaders, and only the first is run",
                list.len()
            );
            self.warn(warning(message).at(self.document.locate(second).part(0..1)));
        }
        let shader = list.first().unwrap_or(root);
        Ok(shader.get("Shader").unwrap_or(shader))
    }

    /// Notes the buffers and Common, and returns Image.
    fn sort_passes(&mut self, shader: &'a Json) -> Result<&'a Json> {
        let mut image = None;
        for pass in shader.items_of("renderpass") {
            let place = pass.get("type").unwrap_or(pass);
            let is_new = match pass.text_of("type") {
                "image" => image.replace(pass).is_none(),
                "common" => self.common.replace(pass).is_none(),
                "buffer" => self.add_buffer(pass),
                "cubemap" => self.cube.replace(pass).is_none(),
                "sound" => {
                    self.warn(warning("the sound pass is not run"));
                    true
                }
                _ => {
                    let message = "a pass's `type` is image, buffer, common, sound or cubemap";
                    return Err(self.document.malformed(place, message));
                }
            };
            if !is_new {
                let error = Diagnostic::error(
                    "a shader has one Image, one Common, one Cube A and at most four buffers",
                );
                return Err(self.document.error(ErrorKind::Limit, place, error));
            }
        }
        let passes = shader.items_of("renderpass").iter();
        let mut inputs = passes.flat_map(|pass| pass.items_of("inputs"));
        if self.cube.take_if(|_| !inputs.any(is_cube_a)).is_some() {
            self.warn(warning("the cube pass is not run, as no pass reads it"));
        }
        self.buffers.sort_by_key(|(letter, ..)| *letter);
        image.ok_or_else(|| {
            self.document
                .malformed(shader, "there is no `renderpass` of the type `image`")
        })
    }

    fn add_buffer(&mut self, pass: &'a Json) -> bool {
        let output = pass.items_of("outputs").first().and_then(id);
        let by_id =
            (output.as_deref()).and_then(|id| BUFFERS.iter().position(|ids| ids.contains(&id)));
        let by_name = [" A", " B", " C", " D"]
            .iter()
            .position(|end| pass.text_of("name").ends_with(end));
        let mut letters = by_name.into_iter().chain(by_id).chain(0..4);
        let letter = letters.find(|letter| self.buffers.iter().all(|(taken, ..)| taken != letter));
        self.buffers
            .extend(letter.map(|letter| (letter, output, pass)));
        letter.is_some()
    }

    fn pass(
        &mut self,
        json: &'a Json,
        name: &str,
        role: Role,
        target: Option<usize>,
    ) -> Result<Pass> {
        let mut bindings = CHANNELS.map(|uniform| Binding::new(uniform, Image::Black));
        let face = Feed::Constant(vec![CUBE_SIDE.into(), CUBE_SIDE.into(), 1.0]);
        let mut sizes = [Image::Black; 4].map(Feed::Size);
        let mut dimensions = [Dimension::D2; 4];
        for input in json.items_of("inputs") {
            let channel = input.get("channel").and_then(Json::number);
            let Some(channel) = (0..4).find(|&n| channel == Some(n as f64)) else {
                let message = "an input's `channel` is 0, 1, 2 or 3";
                return Err(self.document.malformed(input, message));
            };
            let image = self.image(input, name, CHANNELS[channel])?;
            (dimensions[channel], sizes[channel]) = match image {
                Image::Slot(slot) => (self.definition.slots[slot].dimension, Feed::Size(image)),
                _ if is_cube_a(input) => (Dimension::Cube, face.clone()),
                _ => (Dimension::D2, Feed::Size(image)),
            };
            bindings[channel] = binding(CHANNELS[channel], image, input);
        }

        let Some(code) = json.get("code").and_then(Json::text) else {
            return Err(self
                .document
                .malformed(json, format!("{name} has no `code`")));
        };
        let file = &self.job.source;
        let source = match self.common {
            // The empty first string gives the whole its name.
            Some(common) => (file
                .piece(name, "")
                .then(file.piece("Common", common.text_of("code"))))
            .then(file.piece(name, code)),
            None => file.piece(name, code),
        };
        let mut feeds = vec![channel_resolutions(sizes)];
        if role == Role::Cube {
            feeds.push(("iResolution".into(), face));
        }
        let stages = program(self.job, &source.expand()?, dimensions, role)?;
        self.definition.programs.push(stages);
        Ok(Pass {
            program: self.definition.programs.len() - 1,
            target,
            on_mesh: role == Role::Image && self.job.has_mesh,
            feeds,
            bindings: bindings.into(),
        })
    }

    fn image(&mut self, input: &'a Json, pass: &str, channel: &str) -> Result<Image> {
        let (kind, address) = (kind_of(input), address_of(input));
        let dimension = match kind {
            "keyboard" => return Ok(Image::Keyboard),
            "buffer" => {
                let (buffers, id) = (|| self.buffers.iter(), id(input));
                let by_id = buffers().position(|(_, output, _)| id.is_some() && *output == id);
                let by_letter =
                    || buffers().position(|&(letter, ..)| is_known_as(input, &BUFFERS[letter]));
                return Ok(by_id.or_else(by_letter).map_or(Image::Blank, Image::Target));
            }
            "cubemap" if is_cube_a(input) => {
                return Ok(self
                    .cube
                    .map_or(Image::Blank, |_| Image::Target(self.buffers.len())));
            }
            "cubemap" => Dimension::Cube,
            "volume" => Dimension::D3,
            "texture" | "video" | "webcam" | "music" | "musicstream" | "mic" => Dimension::D2,
            _ => {
                return Err(self
                    .document
                    .malformed(input, format!("`{kind}` is no kind of input")));
            }
        };
        let is_flipped = input.get("sampler").is_some_and(|one| one.is_on("vflip"));
        let is_mirrored = dimension == Dimension::Cube && is_flipped;
        let media = Media {
            kind,
            address,
            is_mirrored,
        };
        let shared = self.media.iter().position(|known| *known == media);
        if let Some(slot) = shared.filter(|_| !address.is_empty()) {
            return Ok(Image::Slot(slot));
        }

        let slots = &mut self.definition.slots;
        check_slot_count(&self.job.name, slots.len() + 1)?;
        let name = slot_name(slots, pass, channel);
        slots.push(Slot {
            doc: format!("In {pass}, {}.", media.describe()),
            positional: !media.is_sound(),
            ..Slot::new(&name, dimension)
        });
        self.media.push(media);
        Ok(Image::Slot(slots.len() - 1))
    }
}

fn binding(uniform: &str, image: Image, input: &Json) -> Binding {
    let mut binding = Binding::new(uniform, image);
    let Some(sampler) = input.get("sampler") else {
        return binding;
    };
    binding.mipmaps = sampler.text_of("filter") == "mipmap" && image != Image::Keyboard;
    let filter = match sampler.text_of("filter") {
        "nearest" => Sampling::NEAREST,
        _ if binding.mipmaps => Sampling::MIPMAPPED,
        _ => Sampling::LINEAR,
    };
    binding.sampling = filter.wrap(match sampler.text_of("wrap") {
        "repeat" => Wrap::Repeat,
        "mirror" => Wrap::Mirror,
        _ => Wrap::Clamp,
    });
    if matches!(kind_of(input), "texture" | "video" | "webcam") {
        binding.upside_down = sampler.get("vflip").is_some() && !sampler.is_on("vflip");
        binding.decode_srgb = sampler.is_on("srgb");
    }
    binding
}
