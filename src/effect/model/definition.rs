//! The description of a shader effect that every front end lowers to, before anything is compiled.

use std::path::PathBuf;

use super::formula::Expression;
use super::parameter::{Caveat, Kind, Parameter};
use crate::assets::Picture;
use crate::error::bail;
use crate::gl::{Format, GlslType, Sampling};
use crate::source::{Diagnostic, Expanded, Stage};
use crate::{Error, Result};

/// The most passes, and the most targets, in one effect.
pub(crate) const MAX_PASSES: usize = 64;

/// Fails if the effect of this name would have too many passes.
pub(crate) fn check_pass_count(name: &str, count: usize) -> Result<()> {
    if count > MAX_PASSES {
        bail!(
            Limit,
            "an effect may have {MAX_PASSES} passes; `{name}` has {count}"
        );
    }
    Ok(())
}

/// Fails if the effect of this name would take too many pictures.
pub(crate) fn check_slot_count(name: &str, count: usize) -> Result<()> {
    const MAX_SLOTS: usize = 2048;
    if count > MAX_SLOTS {
        bail!(
            Limit,
            "`{name}` takes more than the limit of {MAX_SLOTS} pictures"
        );
    }
    Ok(())
}

/// A shader effect as its front end understands it. Linking adds the parameters and slots that the driver finds.
#[derive(Default)]
pub(crate) struct Definition {
    pub description: String,
    /// Numbers that the user sets. Each goes to the uniform of its name in every program.
    pub parameters: Vec<Parameter>,
    /// Pictures that the user sets. The first positional one is what `render` is given.
    pub slots: Vec<Slot>,
    pub targets: Vec<Target>,
    /// Each program's stages. One with no vertex stage gets one that feeds all its inputs by name.
    pub programs: Vec<Vec<(Stage, Expanded)>>,
    /// The passes run in order. If the last one draws to a target, that is then copied to the output.
    pub passes: Vec<Pass>,
    /// Uniforms that the host feeds in every pass. Names that a program lacks are skipped.
    pub feeds: Vec<(String, Feed)>,
    /// Vertex attributes by name, beside those that [`Semantic::guess`] knows.
    pub attributes: Vec<(String, Semantic)>,
    /// Whether a further picture shows the test card until it is set, and is no error.
    pub has_test_cards: bool,
    pub warnings: Vec<Diagnostic>,
    pub traits: Traits,
}

/// What a front end knows of a shader, and the planner could not tell from its text.
#[derive(Clone, Copy, Default)]
pub(crate) struct Traits {
    /// A built-in has its input averaged where its `ScaleMethod` makes that smaller. It promises an
    /// opaque result while the input is opaque and all its parameters named `…Alpha` are 1.
    pub is_builtin: bool,
    /// Whether it is plain GLSL, which was not written for a host that clamps its result.
    pub is_plain: bool,
    /// Whether a mesh stands on clear rather than on black. Its shader then writes premultiplied colours.
    pub on_clear: bool,
    /// The image that it only passes on, while that has the target's size and nothing fades it.
    pub copies: Option<Image>,
}

impl Definition {
    /// The slot that `render`'s picture goes to.
    pub fn input(&self) -> Option<usize> {
        let can_be_input = |slot: &Slot| slot.positional && slot.dimension == Dimension::D2;
        self.slots.iter().position(can_be_input)
    }

    /// Leaves a slot to be set only by name, so that another may become the input.
    pub fn set_only_by_name(&mut self, slot: usize) {
        self.slots[slot].positional = false;
        let size = self.input_size();
        for (name, feed) in &mut self.feeds {
            if name == "SourceSize" && matches!(feed, Feed::Size(_)) {
                *feed = size.clone();
            }
        }
    }

    /// What `SourceSize` holds.
    pub fn input_size(&self) -> Feed {
        (self.input()).map_or(Feed::Resolution, |slot| Feed::Size(Image::Slot(slot)))
    }
}

/// A picture that comes from outside the effect.
pub(crate) struct Slot {
    /// The parameter's name, which need not be a uniform's.
    pub name: String,
    pub doc: String,
    pub dimension: Dimension,
    /// Whether pictures given in order go here, rather than only by name.
    pub positional: bool,
    pub fallback: Fallback,
    pub caveat: Option<Caveat>,
    /// See [`Parameter::video`].
    pub video: Option<PathBuf>,
}

impl Slot {
    /// A positional slot that shows the test card.
    pub fn new(name: impl Into<String>, dimension: Dimension) -> Self {
        Self {
            name: name.into(),
            doc: String::new(),
            dimension,
            positional: true,
            fallback: Fallback::TestCard,
            caveat: None,
            video: None,
        }
    }

    pub fn parameter(&self) -> Parameter {
        let type_name = self.dimension.sampler();
        Parameter {
            doc: self.doc.clone(),
            caveat: self.caveat.clone(),
            video: self.video.clone(),
            ..Parameter::new(&self.name, Kind::Picture, type_name, Vec::new())
        }
    }
}

/// The kind of texture that a slot's picture is made into.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Dimension {
    /// `sampler1D`: the picture's middle row.
    D1,
    D2,
    /// `samplerCube`: a strip of six squares, or else a panorama.
    Cube,
    /// `sampler3D`: a strip of square slices, or else one slice.
    D3,
    /// Any other sampler, which takes only a texture.
    Other(GlslType),
}

impl Dimension {
    /// The GLSL type that reads it.
    pub fn sampler(self) -> String {
        match self {
            Self::D1 => "sampler1D".into(),
            Self::D2 => "sampler2D".into(),
            Self::Cube => "samplerCube".into(),
            Self::D3 => "sampler3D".into(),
            Self::Other(sampler) => sampler.to_string(),
        }
    }

    /// The kind of texture that a picture parameter is made into.
    pub fn of_parameter(parameter: &Parameter) -> Self {
        Self::of_sampler(parameter.type_name()).unwrap_or(Self::D2)
    }

    pub fn of_sampler(type_name: &str) -> Option<Self> {
        Some(match type_name {
            "sampler1D" => Self::D1,
            "sampler2D" => Self::D2,
            "samplerCube" => Self::Cube,
            "sampler3D" => Self::D3,
            other => Self::Other(GlslType::from_name(other).filter(|one| one.is_sampler())?),
        })
    }
}

/// What a slot shows until the user sets it.
pub(crate) enum Fallback {
    /// The input shows the test card. Reading another such slot fails, unless [`Definition::has_test_cards`].
    TestCard,
    /// A picture that the front end makes, such as silence for an audio input.
    Picture(Picture),
    /// A 2D picture's file, which may be animated. It is read when the effect is built.
    File(PathBuf),
    /// This fragment stage draws the picture, at this size, on loading. A cube map or a volume is a strip.
    Drawn(Expanded, [u32; 2]),
    /// An index into [`Definition::targets`], which is read as by [`Image::Target`].
    Target(usize),
    /// Media that cannot be shown: what it is, and why not. The effect builds, and `render` fails with
    /// those words and the option that supplies a picture.
    Missing(String),
    /// A Shadertoy channel that may be a picture or any target. It is `only_buffer` if all the open
    /// slots that have no picture are of one `channel`. Otherwise `render` fails with `refusal`.
    Open {
        channel: usize,
        only_buffer: Option<usize>,
        refusal: Error,
    },
}

/// A texture that passes draw to. It starts transparent black, also after a reset.
///
/// A pass reads what was last drawn to it: in this frame, or else in the one before. A pass may read
/// its own target. Linking works out from the order of passes which targets are feedback.
///
/// One that a `samplerCube` reads is the six faces side by side, each with its first row at the bottom.
#[derive(Default)]
pub(crate) struct Target {
    pub name: String,
    /// `None` is the output's precision: 8 bits, 16 bits or float.
    pub format: Option<Format>,
    /// Formulas for the width and height, which are rounded down to at least 1. `None` is the output's.
    pub size: [Option<Expression>; 2],
    /// Whether it keeps its pixels between frames. If not, a read before its pass sees transparent black.
    pub persistent: bool,
    /// Whether each pixel of its feedback keeps its place when the size changes, as on Shadertoy. If
    /// not, the picture is stretched, as ISF has it.
    pub keeps_pixels: bool,
    /// Whether a pass reads what it held in the frame before. Linking works out this and the fields below.
    pub is_feedback: bool,
    /// Whether a pass reads it while drawing to it, which takes two textures.
    pub is_double: bool,
    pub has_mipmaps: bool,
    /// Whether it is read as a cube map.
    pub is_cube: bool,
}

impl Target {
    /// A target of the output's size that keeps its pixels from frame to frame.
    pub fn persistent(name: impl Into<String>, format: Option<Format>) -> Self {
        Self {
            name: name.into(),
            format,
            persistent: true,
            ..Self::default()
        }
    }
}

#[derive(Clone, Default)]
pub(crate) struct Pass {
    /// An index into [`Definition::programs`]. Passes may share a program.
    pub program: usize,
    /// An index into [`Definition::targets`]. `None` is the output; such a pass is dropped unless it is last.
    pub target: Option<usize>,
    /// Draws the user's mesh (else a sphere) with a depth test, rather than a quad over [-1, 1]².
    pub on_mesh: bool,
    /// Samplers that the program lacks are skipped. An active one that no binding names becomes a
    /// positional slot, as any other active uniform that nothing feeds becomes a parameter.
    pub bindings: Vec<Binding>,
    /// These uniforms are fed in this pass only. They win over [`Definition::feeds`].
    pub feeds: Vec<(String, Feed)>,
}

/// What a sampler uniform reads.
#[derive(Clone)]
pub(crate) struct Binding {
    pub uniform: String,
    pub image: Image,
    /// The kind of sampler that the uniform is. Linking fills it in.
    pub dimension: Dimension,
    pub sampling: Sampling,
    /// Whether mipmaps are to be made. Set it with a `sampling` that uses them.
    pub mipmaps: bool,
    /// Puts a slot's top row at v = 0, as Shadertoy does with `vflip` off.
    pub upside_down: bool,
    /// Decodes a slot's colours from sRGB.
    pub decode_srgb: bool,
}

impl Binding {
    /// A binding that reads bilinearly, clamped and upright.
    pub fn new(uniform: impl Into<String>, image: Image) -> Self {
        Self {
            uniform: uniform.into(),
            image,
            dimension: Dimension::D2,
            sampling: Sampling::LINEAR,
            mipmaps: false,
            upside_down: false,
            decode_srgb: false,
        }
    }
}

/// An image that a sampler can read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Image {
    /// An index into [`Definition::slots`].
    Slot(usize),
    /// An index into [`Definition::targets`].
    Target(usize),
    /// 256 × 3 red texels, by JavaScript key code. The rows are held, pressed in this frame, and toggled.
    Keyboard,
    /// One transparent black texel, of whichever kind the sampler is.
    Blank,
    /// One opaque black texel, as a `sampler2D` with no texture reads in WebGL.
    Black,
    /// The input under a Gaussian of the parameter `Sigma`, for `glowline/blurred.glsl`.
    Blurred,
    /// The letters of the built-in `text`, in the form that its shader describes.
    Lettering,
}

/// The parameters that say how [`Image::Lettering`] is set.
pub(crate) const LETTERING: [&str; 8] = [
    "Size",
    "Fit",
    "Align",
    "VerticalAlign",
    "Margin",
    "Scroll",
    "Tabular",
    "Color",
];

/// Numbers from the host. They are cut, or padded with zeros, to fit the uniform, and converted to its
/// type, so `Resolution` serves a `vec2` and a `vec3` alike.
#[derive(Clone)]
pub(crate) enum Feed {
    Constant(Vec<f64>),
    /// A formula, which is evaluated in f64 for each frame.
    Expression(Expression),
    /// Several feeds one after another, each fitted to the given count, for arrays and odd vectors. None of
    /// them is a parameter.
    List(Vec<(Feed, usize)>),
    /// The value of [`Definition::parameters`]`[i]`, for a uniform of another name.
    Parameter(usize),
    /// The feed applies until the user sets the parameter of this index, whose value applies from then on.
    Unless(usize, Box<Feed>),
    /// The time in seconds.
    Time,
    /// The seconds since the frame before.
    Delta,
    /// The seconds since the frame before, but 0 in frame 0.
    Elapsed,
    /// The frame's number, counted from 0.
    FrameNumber,
    FrameRate,
    /// The time counted in frames of a fixed length, which is the host's if it gave one.
    TimeInFrames,
    FrameLength,
    /// The year, the month (January is `first_month`), the day and the seconds since midnight.
    Date {
        first_month: u8,
    },
    /// The width and height of the pass's target, and then 1.
    Resolution,
    /// The image's width, height and depth.
    Size(Image),
    /// The reciprocals of the image's width and height.
    Texel(Image),
    /// The pointer in the output's pixels from the bottom left, then 1 while the button is held.
    Pointer,
    /// The pointer from 0 to 1. It is in the middle if the host gives none.
    PointerNormalized,
    /// Shadertoy's `iMouse`: the last place dragged to, then the place of the click, its x negative
    /// once the button is up and its y negative after the click's first frame.
    Drag,
    /// A matrix, by columns. A smaller one gets the upper left part, so a normal matrix is
    /// `View`, inverted and transposed. All are the identity in a pass that is not on a mesh.
    Matrix {
        of: Transform,
        inverse: bool,
        transpose: bool,
    },
    /// The orbit camera's place in the world, then 1.
    Camera,
    /// The light's place, then 1.
    Light {
        eye_space: bool,
    },
    /// A corner of the box round what is drawn, in its own coordinates.
    Bounds {
        max: bool,
    },
    /// The scale and offset from the input's coordinates to those of [`Image::Blurred`].
    BlurWindow,
    BlurIsPremultiplied,
}

impl Feed {
    /// A rectangle at the origin: 0, 0, and the width and height of `size`.
    pub fn rect(size: Self) -> Self {
        Self::List(vec![(Self::Constant(Vec::new()), 2), (size, 2)])
    }

    /// A matrix that is neither inverted nor transposed.
    pub fn matrix(of: Transform) -> Self {
        Self::Matrix {
            of,
            inverse: false,
            transpose: false,
        }
    }
}

/// The matrices of the orbit camera.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Transform {
    /// The identity. Meshes are fitted to the view beforehand.
    Model,
    /// It serves as the model-view matrix too.
    View,
    Projection,
    ViewProjection,
}

/// What a vertex attribute is fed, as a `vec4` that GL cuts to fit.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Semantic {
    /// The position's x, y and z, and then 1.
    Position,
    /// The normal's x, y and z, and then 0.
    Normal,
    /// The texture coordinates, and then 0 and 1.
    Uv,
    /// The tangent's x, y and z, and then its handedness.
    Tangent,
    Constant([f32; 4]),
}

impl Semantic {
    /// What a stage's input is given where no vertex stage of the user's writes it.
    pub fn of_varying(name: &str) -> Self {
        Self::guess(name).unwrap_or(Self::Uv)
    }

    /// What an attribute or a varying of this name usually holds.
    pub fn guess(name: &str) -> Option<Self> {
        // The `tex` of `vertex` has nothing to do with textures.
        let name = name.to_ascii_lowercase().replace("vertex", "vert");
        let has = |words: &[&str]| words.iter().any(|word| name.contains(word));
        match () {
            () if has(&["uv", "tex", "coord"]) || name == "st" || name.ends_with("_st") => {
                Some(Self::Uv)
            }
            () if has(&["tangent"]) => Some(Self::Tangent),
            () if has(&["norm"]) => Some(Self::Normal),
            () if has(&["col"]) => Some(Self::Constant([1.0; 4])),
            () => has(&["pos", "vert"]).then_some(Self::Position),
        }
    }
}
