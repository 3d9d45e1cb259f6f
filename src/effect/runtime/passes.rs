//! One frame of a linked effect.

use super::blur::{Blurred, blur};
use super::feed::{Supply, Variables};
use super::kit::{Canvas, Conversion, Kit, Output, precision, rgba, with_headroom};
use super::media::Media;
use super::targets::{self, Store};
use crate::Result;
use crate::effect::model::{Binding, Feed, Image};
use crate::effect::moment::{Frame, Keys};
use crate::effect::parameter::Parameter;
use crate::error::bail;
use crate::gl::{
    Compare, DrawState, Format, Framebuffer, Mesh, Program, Sampled, SamplerUniform, Texture2D,
};

const MESH_BACKGROUND: [f32; 4] = [0.0, 0.0, 0.0, 1.0];
/// The most that every OpenGL 4 driver has.
const MESH_SAMPLES: u32 = 4;

pub(crate) struct Passes {
    pub(super) steps: Vec<Step>,
    pub(super) stores: Vec<Store>,
    pub(super) sockets: Vec<Socket>,
    /// The socket that `render`'s picture goes to.
    pub(super) input: Option<usize>,
    /// The parameter `Sigma`, if a pass reads [`Image::Blurred`].
    pub(super) sigma: Option<usize>,
    /// If a pass reads it, with the keys that it shows.
    pub(super) keyboard: Option<(Texture2D, [Keys; 3])>,
    /// Room for the largest uniform.
    pub(super) numbers: Vec<f64>,
}

/// A slot, with what is in it.
pub(super) struct Socket {
    pub name: String,
    /// Whether a pass reads it or its size.
    pub is_used: bool,
    pub held: Option<Media>,
    /// If there is none, the test card serves, unless the shader came without the media that it names.
    pub fallback: Option<Media>,
    pub missing: Option<String>,
    /// Set only during a frame.
    pub now: Option<Media>,
}

/// A pass, linked.
pub(super) struct Step {
    pub program: Program,
    pub mesh: Mesh,
    pub bounds: [[f32; 3]; 2],
    pub target: Option<usize>,
    pub on_mesh: bool,
    /// What a mesh is drawn to first, for its depth and its smooth edges.
    pub multisampled: Option<Framebuffer>,
    /// Whether it writes every pixel.
    pub covers: bool,
    /// Whether its result depends on where its target lies in a framebuffer.
    pub knows_its_place: bool,
    pub wires: Vec<Wire>,
    pub taps: Vec<Tap>,
}

/// An active uniform, and where its numbers come from.
pub(super) struct Wire {
    pub name: String,
    pub count: usize,
    pub rows: usize,
    pub feed: Feed,
}

/// An active sampler.
pub(super) struct Tap {
    pub sampler: SamplerUniform,
    pub binding: Binding,
    /// For [`Image::Blank`].
    pub blank: Option<Media>,
    /// A slot's picture flipped, decoded or with mipmaps: its own texture is never changed.
    pub copy: Option<Canvas>,
    pub copy_is_current: bool,
}

impl Passes {
    pub fn has_feedback(&self) -> bool {
        self.stores.iter().any(|store| store.is_feedback)
    }

    pub fn reset(&mut self) {
        self.stores
            .iter_mut()
            .filter(|store| store.target.persistent)
            .for_each(Store::forget);
    }

    pub fn hold(&mut self, slot: usize, media: Media) {
        self.sockets[slot].held = Some(media);
        self.steps
            .iter_mut()
            .flat_map(|step| &mut step.taps)
            .for_each(|tap| tap.copy_is_current = false);
    }

    pub fn held(&self, slot: usize) -> Option<&Media> {
        self.sockets[slot].held.as_ref()
    }

    pub fn draw(
        &mut self,
        parameters: &[Parameter],
        input: Option<&Texture2D>,
        output: Output,
        frame: &Frame,
        kit: &mut Kit,
    ) -> Result<()> {
        let variables = Variables {
            parameters,
            frame,
            size: output.target.size(),
        };
        let drawn = self
            .plug_in(input, variables.size, kit)
            .and_then(|()| self.run(&variables, output, kit));
        // The input may be a host's, and must not be kept.
        self.sockets.iter_mut().for_each(|socket| socket.now = None);
        self.steps
            .iter()
            .for_each(|step| step.program.unset_textures());
        drawn
    }

    fn plug_in(&mut self, input: Option<&Texture2D>, size: [u32; 2], kit: &mut Kit) -> Result<()> {
        for (i, socket) in self
            .sockets
            .iter_mut()
            .enumerate()
            .filter(|(_, socket)| socket.is_used)
        {
            let given = input
                .filter(|_| self.input == Some(i))
                .cloned()
                .map(Media::Live);
            socket.now = Some(
                match (
                    socket
                        .held
                        .clone()
                        .or(given)
                        .or_else(|| socket.fallback.clone()),
                    &socket.missing,
                ) {
                    (Some(media), _) => media,
                    (None, None) => kit.test_card(size)?,
                    (None, Some(media)) => bail!(
                        Missing,
                        "`{0}` reads {media}, which did not come with the shader; supply a picture with `--set {0}=FILE`, or `Effect::set`",
                        socket.name
                    ),
                },
            );
        }
        Ok(())
    }

    fn run(&mut self, variables: &Variables, output: Output, kit: &mut Kit) -> Result<()> {
        let Self {
            steps,
            stores,
            sockets,
            keyboard,
            numbers,
            ..
        } = self;
        let frame = variables.frame;
        let input = self.input.and_then(|i| sockets[i].now.as_ref()?.flat());
        let format = precision(input, output.target);
        let is_new = targets::fit(&kit.gl, stores, variables, format)?;

        let blurred = match input.zip(self.sigma) {
            Some((input, sigma)) => blur(kit, input, variables.parameters[sigma].value[0], format)?,
            None => Blurred::NOT,
        };
        if let Some((texture, shown)) = keyboard.as_mut().filter(|(_, shown)| *shown != frame.keys)
        {
            texture.write(&std::array::from_fn::<u8, 768, _>(|i| {
                255 * u8::from(frame.keys[i / 256].has(i % 256))
            }))?;
            *shown = frame.keys;
        }

        for step in steps.iter_mut() {
            let store = step.target.map(|i| &stores[i]);
            if frame.paused && !is_new && store.is_some_and(|store| store.is_feedback) {
                continue;
            }
            let output = store.map_or(output, |store| Output::replacing(&store.next().target));

            for tap in &mut step.taps {
                let sampling = tap.binding.sampling;
                let texture = match tap.binding.image {
                    Image::Slot(i) => sockets[i]
                        .now
                        .as_ref()
                        .map(|media| tap.adapt(media, kit))
                        .transpose()?,
                    Image::Target(i) => Some(stores[i].latest().texture.sampled(sampling)),
                    Image::Keyboard => keyboard
                        .as_ref()
                        .map(|(texture, _)| texture.sampled(sampling)),
                    Image::Blank => tap.blank.as_ref().map(|blank| blank.sampled(sampling)),
                    Image::Blurred => {
                        let copy = blurred.canvas.as_ref().map(|canvas| &canvas.texture);
                        copy.or(input).map(|texture| texture.sampled(sampling))
                    }
                };
                texture.map_or(Ok(()), |texture| tap.sampler.set(texture))?;
            }

            let size_of = |image| match image {
                Image::Slot(i) => sockets[i].now.as_ref().map_or([0; 3], Media::size),
                Image::Target(i) => {
                    let [width, height] = stores[i].latest().texture.size();
                    [width, height, 1]
                }
                Image::Keyboard => [256, 3, 1],
                Image::Blank | Image::Blurred => [0; 3],
            };
            let resolution = output.target.size();
            let supply = Supply {
                variables,
                resolution,
                on_mesh: step.on_mesh,
                bounds: step.bounds,
                blurred: &blurred,
                size_of: &size_of,
            };
            for wire in &step.wires {
                let numbers = &mut numbers[..wire.count];
                numbers.fill(0.0);
                supply.fill(&wire.feed, numbers, wire.rows);
                step.program.set_numbers(&wire.name, numbers)?;
            }

            let keeps_the_rest = store.is_some_and(|store| store.target.persistent);
            step.draw(
                output,
                keeps_the_rest,
                store.map_or(format, |store| store.next().texture.format()),
                kit,
            )?;
            step.target.map_or(Ok(()), |i| stores[i].drawn())?;
        }

        match steps.last().and_then(|step| step.target) {
            Some(i) => kit.convert(&stores[i].latest().texture, output, Conversion::NONE),
            None => Ok(()),
        }
    }
}

impl Step {
    fn draw(
        &mut self,
        output: Output,
        keeps_the_rest: bool,
        format: Format,
        kit: &mut Kit,
    ) -> Result<()> {
        let (size, area) = (output.target.size(), output.target.area());
        let would_be_misled = self.knows_its_place && (area.x, area.y) != (0, 0);
        if !self.on_mesh && !would_be_misled {
            return self.draw_flat(output, keeps_the_rest);
        }
        let result = kit.scratch(size, format)?;
        if self.on_mesh {
            self.multisampled
                .take_if(|target| target.size() != size || target.format() != Some(format));
            let target = match &mut self.multisampled {
                Some(target) => target,
                empty => empty.insert(Framebuffer::with_samples(
                    &kit.gl,
                    size,
                    format,
                    MESH_SAMPLES,
                )?),
            };
            target.clear(MESH_BACKGROUND)?;
            target.draw(
                &self.program,
                &self.mesh,
                &DrawState::new().depth_test(Compare::Less),
            )?;
            target.blit_to(&result.target)?;
        } else {
            self.draw_flat(Output::replacing(&result.target), false)?;
        }
        kit.convert(&result.texture, output, Conversion::NONE)
    }

    fn draw_flat(&self, output: Output, keeps_the_rest: bool) -> Result<()> {
        if !self.covers && !keeps_the_rest && output.blend.is_none() {
            output.target.clear_color([0.0; 4])?;
        }
        output
            .target
            .draw(&self.program, &self.mesh, &output.state())
    }
}

impl Tap {
    /// The picture as the binding wants it.
    fn adapt(&mut self, media: &Media, kit: &mut Kit) -> Result<Sampled> {
        let Binding {
            sampling,
            mipmaps,
            upside_down,
            decode_srgb,
            ..
        } = self.binding;
        let Some(texture) = media
            .flat()
            .filter(|texture| mipmaps || upside_down || decode_srgb || texture.format().is_srgb())
        else {
            return Ok(media.sampled(sampling));
        };
        let format = if decode_srgb {
            with_headroom(texture.format())
        } else {
            rgba(texture.format())
        };
        self.copy.take_if(|copy| !copy.is(texture.size(), format));
        let is_still = matches!(media, Media::Still(_));
        let is_current = self.copy_is_current && is_still && self.copy.is_some();
        let copy = match &mut self.copy {
            Some(copy) => copy,
            empty => empty.insert(Canvas::new(&kit.gl, texture.size(), format)?),
        };
        if !is_current {
            kit.convert(
                texture,
                Output::replacing(&copy.target),
                Conversion {
                    decode_srgb,
                    ..Conversion::flipping(upside_down)
                },
            )?;
            if mipmaps {
                copy.texture.generate_mipmaps()?;
            }
            self.copy_is_current = is_still;
        }
        Ok(copy.texture.sampled(sampling))
    }
}
