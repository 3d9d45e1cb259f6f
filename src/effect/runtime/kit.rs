//! What all the parts of an effect share: scratch targets, test cards and the helper passes.

use std::rc::Rc;

use super::blur::Blurrer;
use super::media::Media;
use crate::Result;
use crate::assets::Picture;
use crate::effect::form::{Alpha, Form, Rows};
use crate::error::bail;
use crate::gl::{
    Blend, Context, DrawState, Format, Framebuffer, Mesh, Primitive, Program, Sampling, Texture2D,
};
use crate::source::Source;

/// The most memory in one effect's targets, and in any one scratch target.
pub(super) const MAX_MIB: u64 = 1280;
/// How many frames a scratch target or a test card is kept for after its last use.
const KEPT_FRAMES: u8 = 4;

/// A texture that can be drawn to.
pub(crate) struct Canvas {
    pub texture: Texture2D,
    pub target: Framebuffer,
}

impl Canvas {
    /// It starts transparent black.
    pub(super) fn new(gl: &Context, size: [u32; 2], format: Format) -> Result<Self> {
        let mib = mebibytes(size, format);
        if mib > MAX_MIB {
            let [width, height] = size;
            bail!(
                Limit,
                "a {width}x{height} step of the effect takes {mib} MiB, over the limit of {MAX_MIB} MiB"
            );
        }
        let texture = Texture2D::new(gl, size, format)?;
        let target = Framebuffer::builder(gl).color(&texture).build()?;
        target.clear_color([0.0; 4])?;
        Ok(Self { texture, target })
    }

    pub(super) fn is(&self, size: [u32; 2], format: Format) -> bool {
        self.texture.size() == size && self.texture.format() == format
    }
}

pub(super) fn mebibytes([width, height]: [u32; 2], format: Format) -> u64 {
    let bytes = match rgba(format) {
        Format::Rgba8 => 4,
        Format::Rgba32F => 16,
        _ => 8,
    };
    (u64::from(width) * u64::from(height)).saturating_mul(bytes) >> 20
}

/// The four-channel format that holds the same values.
pub(super) fn rgba(format: Format) -> Format {
    use Format::*;
    match format {
        R16 | Rg16 | Rgb16 | Rgba16 => Rgba16,
        R16F | Rg16F | Rgb16F | Rgba16F => Rgba16F,
        R32F | Rg32F | Rgb32F | Rgba32F => Rgba32F,
        _ => Rgba8,
    }
}

/// The format between two steps: it loses nothing that the input has or the target can hold.
pub(crate) fn precision(input: Option<&Texture2D>, target: &Framebuffer) -> Format {
    match [input.map(Texture2D::format), target.format()]
        .map(|format| format.map_or(Format::Rgba8, rgba))
    {
        [Format::Rgba8, other] | [other, Format::Rgba8] => other,
        [one, other] if one == other => one,
        _ => Format::Rgba32F,
    }
}

/// A format in which colours of that precision survive being multiplied by a small alpha.
pub(crate) fn with_headroom(format: Format) -> Format {
    if rgba(format) == Format::Rgba8 {
        Format::Rgba16F
    } else {
        Format::Rgba32F
    }
}

/// Where a result goes.
#[derive(Clone, Copy)]
pub(crate) struct Output<'a> {
    pub target: &'a Framebuffer,
    pub blend: Option<Blend>,
}

impl<'a> Output<'a> {
    pub fn replacing(target: &'a Framebuffer) -> Self {
        Self {
            target,
            blend: None,
        }
    }

    pub(super) fn state(&self) -> DrawState {
        self.blend
            .map_or(DrawState::new(), |blend| DrawState::new().blend(blend))
    }
}

/// The uniforms of `convert.frag`.
#[derive(Clone, Copy)]
pub(crate) struct Conversion {
    pub window: [f32; 4],
    pub unpremultiply: bool,
    pub decode_srgb: bool,
    pub opacity: f32,
    pub premultiply: bool,
}

impl Conversion {
    pub const NONE: Self = Self {
        window: [1.0, 1.0, 0.0, 0.0],
        unpremultiply: false,
        decode_srgb: false,
        opacity: 1.0,
        premultiply: false,
    };

    pub fn between(from: Form, to: Form) -> Self {
        Self {
            unpremultiply: (from.alpha, to.alpha) == (Alpha::Premultiplied, Alpha::Straight),
            premultiply: (from.alpha, to.alpha) == (Alpha::Straight, Alpha::Premultiplied),
            ..Self::flipping((from.rows == Rows::TopFirst) != (to.rows == Rows::TopFirst))
        }
    }

    pub(super) fn flipping(flip: bool) -> Self {
        if flip {
            Self {
                window: [1.0, -1.0, 0.0, 1.0],
                ..Self::NONE
            }
        } else {
            Self::NONE
        }
    }
}

/// A fragment shader of `glsl/effects/passes` that reads one texture, `Source`.
pub(super) struct Helper {
    pub program: Program,
    triangle: Mesh,
}

impl Helper {
    pub fn new(gl: &Context, fragment: Source) -> Result<Self> {
        let program = Program::new(
            gl,
            crate::source!("../../../glsl/effects/passes/screen.vert"),
            fragment,
        )?;
        Ok(Self {
            program,
            triangle: Mesh::empty(gl, Primitive::Triangles, 3),
        })
    }

    pub fn draw(&self, source: &Texture2D, sampling: Sampling, output: Output) -> Result<()> {
        self.program
            .set_texture("Source", source.sampled(sampling))?;
        let drawn = output
            .target
            .draw(&self.program, &self.triangle, &output.state());
        self.program.unset_textures();
        drawn
    }
}

/// Each thing is made when it is first needed.
pub(crate) struct Kit {
    pub(super) gl: Context,
    /// With the frames since its last use. One is free while nobody else holds it.
    scratch: Vec<(Rc<Canvas>, u8)>,
    cards: Vec<(([u32; 2], Media), u8)>,
    converter: Option<Helper>,
    pub(super) blurrer: Option<Rc<Blurrer>>,
}

impl Kit {
    pub fn new(gl: &Context) -> Self {
        Self {
            gl: gl.clone(),
            scratch: Vec::new(),
            cards: Vec::new(),
            converter: None,
            blurrer: None,
        }
    }

    /// A target with arbitrary contents. It is the caller's until it is dropped.
    pub fn scratch(&mut self, size: [u32; 2], format: Format) -> Result<Rc<Canvas>> {
        let mut entries = self.scratch.iter_mut();
        if let Some((canvas, idle)) =
            entries.find(|(canvas, _)| Rc::strong_count(canvas) == 1 && canvas.is(size, format))
        {
            *idle = 0;
            return Ok(canvas.clone());
        }
        // A scene of many panels, each of its own size, must not keep them all.
        let held: u64 = self
            .scratch
            .iter()
            .map(|(canvas, _)| mebibytes(canvas.texture.size(), canvas.texture.format()))
            .sum();
        if held + mebibytes(size, format) > MAX_MIB {
            self.scratch
                .retain(|(canvas, _)| Rc::strong_count(canvas) > 1);
        }
        let canvas = Rc::new(Canvas::new(&self.gl, size, format)?);
        self.scratch.push((canvas.clone(), 0));
        Ok(canvas)
    }

    /// Of the target's shape, and its size if that is not huge.
    pub fn test_card(&mut self, size: [u32; 2]) -> Result<Media> {
        if let Some(((_, card), idle)) = self
            .cards
            .iter_mut()
            .find(|((made_for, _), _)| *made_for == size)
        {
            *idle = 0;
            return Ok(card.clone());
        }
        let shrink = size[0].max(size[1]).div_ceil(4096).max(1);
        let card =
            Media::Still(Picture::test_card(size.map(|side| side / shrink)).to_texture(&self.gl)?);
        self.cards.push(((size, card.clone()), 0));
        Ok(card)
    }

    pub fn end_frame(&mut self) {
        fn age<T>(entries: &mut Vec<(T, u8)>) {
            entries.retain_mut(|(_, idle)| {
                *idle += 1;
                *idle <= KEPT_FRAMES
            });
        }
        age(&mut self.scratch);
        age(&mut self.cards);
    }

    /// Draws `source` over the whole output. An sRGB texture gives its stored values.
    pub fn convert(
        &mut self,
        source: &Texture2D,
        output: Output,
        conversion: Conversion,
    ) -> Result<()> {
        let converter = match &mut self.converter {
            Some(converter) => converter,
            empty => empty.insert(Helper::new(
                &self.gl,
                crate::source!("../../../glsl/effects/passes/convert.frag"),
            )?),
        };
        let program = &converter.program;
        program.set("Window", conversion.window)?;
        program.set("EncodeSrgb", source.format().is_srgb())?;
        program.set("Unpremultiply", conversion.unpremultiply)?;
        program.set("DecodeSrgb", conversion.decode_srgb)?;
        program.set("Opacity", conversion.opacity)?;
        program.set("Premultiply", conversion.premultiply)?;
        // With one texel to each pixel, rounding must not let its neighbours in.
        let is_pixel_for_pixel = (0..2).all(|i| {
            let texels = |part: f32| part * source.size()[i] as f32;
            let (across, start) = (
                texels(conversion.window[i].abs()),
                texels(conversion.window[i + 2]),
            );
            (across - output.target.size()[i] as f32).abs() < 0.01
                && (start - start.round()).abs() < 0.01
        });
        converter.draw(
            source,
            if is_pixel_for_pixel {
                Sampling::NEAREST
            } else {
                Sampling::LINEAR
            },
            output,
        )
    }

    /// A copy of `input` with stored values, straight alpha and its bottom row first, if it is not so already.
    pub fn as_shaders_read(&mut self, input: &Texture2D, form: Form) -> Result<Option<Rc<Canvas>>> {
        if form == Form::default() && !input.format().is_srgb() {
            return Ok(None);
        }
        let copy = self.scratch(input.size(), rgba(input.format()))?;
        self.convert(
            input,
            Output::replacing(&copy.target),
            Conversion::between(form, Form::default()),
        )?;
        Ok(Some(copy))
    }
}
