//! An effect that is ready to draw.

use std::fmt;
use std::path::{Path, PathBuf};

use super::form::{Alpha, Form, Rows};
use super::loader::{Loader, Origin};
use super::model::Definition;
use super::moment::{Frame, Moment};
use super::parameter::{self, Kind, Parameter};
use super::runtime::{Conversion, Kit, Media, Output, Passes, precision};
use super::scene::Layout;
use super::value::{Given, Value};
use super::{chain, text};
use crate::assets::{Model, Picture};
use crate::error::bail;
use crate::gl::{Blend, Context, Framebuffer, Texture2D};
use crate::source::{Diagnostic, Source};
use crate::{Error, Result};

/// A shader with named parameters that draws over a whole target; or a chain or a scene of them.
///
/// Colours are stored values, with no sRGB decoding. Unless told otherwise, alpha is straight and
/// rows are bottom first. After its first frame at a size, an effect allocates and compiles nothing.
///
/// ```
/// use glowline::{Context, Effect, Format, Framebuffer};
///
/// let gl = Context::headless()?;
/// let mut tint = Effect::new(&gl, "#version 410
///     uniform vec3 Tint;
///     out vec4 color;
///     void main() { color = vec4(Tint, 1.0); }")?;
/// tint.set("Tint", [1.0, 0.0, 1.0])?;
///
/// let target = Framebuffer::new(&gl, [1, 1], Format::Rgba8)?;
/// tint.render(None, &target, 0.0)?;
/// assert_eq!(target.read::<u8>()?, [255, 0, 255, 255]);
/// # Ok::<(), glowline::Error>(())
/// ```
pub struct Effect {
    pub(super) gl: Context,
    pub(super) name: String,
    pub(super) description: String,
    pub(super) parameters: Vec<Parameter>,
    /// One for each parameter.
    pub(super) routes: Vec<Route>,
    /// The parameters that take pictures in order.
    pub(super) inputs: Vec<usize>,
    pub(super) body: Body,
    /// A chain's links, or a scene's panels.
    pub(super) parts: Vec<Effect>,
    pub(super) origin: Option<Origin>,
    pub(super) files: Vec<PathBuf>,
    pub(super) warnings: Vec<Diagnostic>,
    pub(super) input_form: Form,
    pub(super) output_form: Form,
    pub(super) blend: Option<Blend>,
    pub(super) last_frame: Option<Frame>,
    /// Only the outermost effect's is used, so all the parts share their scratch targets.
    kit: Option<Box<Kit>>,
}

pub(super) enum Body {
    Passes(Box<Passes>),
    Chain,
    Scene(Layout),
}

/// Where a parameter's value goes.
#[derive(Clone, Copy)]
pub(super) enum Route {
    /// Nowhere: the body reads it from the parameter.
    Own,
    Slot(usize),
    SceneInput,
    Part {
        part: usize,
        parameter: usize,
    },
}

impl Effect {
    /// One of the [`builtins`](super::builtins).
    pub fn builtin(gl: &Context, name: &str) -> Result<Self> {
        Loader::new().builtin(gl, name)
    }

    /// A shader file in any dialect, or a scene's `.toml` file. A [`Loader`] has the options.
    pub fn open(gl: &Context, path: impl AsRef<Path>) -> Result<Self> {
        Loader::new().open(gl, path)
    }

    /// A shader in any dialect, from its text.
    pub fn new(gl: &Context, source: impl Into<Source>) -> Result<Self> {
        Loader::new().source(gl, source)
    }

    /// The built-in's name, or the stem of the file's.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// What it says of itself. It may be empty.
    pub fn description(&self) -> &str {
        &self.description
    }

    /// All that can be set.
    pub fn parameters(&self) -> &[Parameter] {
        &self.parameters
    }

    /// The parameter that [`set`](Self::set) would change.
    pub fn parameter(&self, name: &str) -> Result<&Parameter> {
        Ok(&self.parameters[self.find(name)?])
    }

    /// The names of the pictures that it takes, in order. The first is the input of
    /// [`render`](Self::render). An effect that only generates has none.
    pub fn inputs(&self) -> impl Iterator<Item = &str> {
        self.inputs.iter().map(|&i| self.parameters[i].name())
    }

    /// Sets a parameter. Letter case does not matter, and in a chain or a scene the part's name can
    /// be left off where only one part has the parameter.
    ///
    /// A texture is kept, and read anew for each frame. A picture is uploaded once.
    ///
    /// # Errors
    ///
    /// An unknown name suggests the nearest. A bad value gives the allowed range, and changes nothing.
    pub fn set<'a>(&mut self, name: &str, value: impl Into<Value<'a>>) -> Result<()> {
        self.give(self.find(name)?, &value.into().0)
    }

    /// Sets a parameter from text as people type it: `0.5` or `0,5`; `1,0.5,0` or `1 0,5 0`; `true`
    /// or `off`; `#rrggbb` or `#rrggbbaa`; a choice's label; or the path of a picture.
    pub fn set_text(&mut self, name: &str, value: &str) -> Result<()> {
        let index = self.find(name)?;
        let parameter = &self.parameters[index];
        if parameter.kind() == Kind::Picture {
            let picture = Picture::open(text::unquoted(value)).map_err(|error| {
                Error::new(
                    error.kind(),
                    format!("`{}` takes a picture: {error}", parameter.name()),
                )
            })?;
            return self.give(index, &Given::Picture(&picture));
        }
        self.give(index, &Value::from(&text::numbers(parameter, value)?).0)
    }

    /// Draws one frame over all of `target`, which may be a region or a host's framebuffer.
    ///
    /// `input` is a `&Texture2D`, or `None` for a test card. It is neither kept nor changed, and a
    /// picture that was [`set`](Self::set) by name takes its place. `moment` is the time in seconds
    /// as an `f64`, or a [`Moment`].
    pub fn render<'a>(
        &mut self,
        input: impl Into<Option<&'a Texture2D>>,
        target: &Framebuffer,
        moment: impl Into<Moment>,
    ) -> Result<()> {
        let frame = Frame::after(self.last_frame.as_ref(), moment.into())?;
        let (input, drawn_to) = (input.into(), target.texture());
        if input
            .zip(drawn_to)
            .is_some_and(|(input, drawn_to)| input.gl_name() == drawn_to.gl_name())
        {
            bail!(
                FeedbackLoop,
                "`{}` cannot draw over its own input; give it another target",
                self.name
            );
        }
        if target.size().contains(&0) {
            return Ok(());
        }
        // Draws alone would not notice that other code has switched contexts.
        self.gl.enter()?;
        // Shaders write stored values, which an sRGB target must not encode again.
        let target = &target.with_srgb(false);
        let mut kit = self
            .kit
            .take()
            .unwrap_or_else(|| Box::new(Kit::new(&self.gl)));
        let drawn = self.draw(
            input,
            Output {
                target,
                blend: self.blend,
            },
            &frame,
            &mut kit,
        );
        kit.end_frame();
        self.kit = Some(kit);
        drawn.map(|()| self.last_frame = Some(frame))
    }

    /// A chain in which `next` works on this effect's result.
    ///
    /// Each parameter's name gains its effect's, as in `spiral.Falloff`; a second `spiral` is
    /// `spiral2`. What passes between them has the target's size, and the precision of the input
    /// or the target, whichever is higher.
    #[must_use]
    pub fn then(self, next: Effect) -> Effect {
        chain::join(self, next)
    }

    /// Says how the input of [`render`](Self::render) is held. Any form but the default costs a pass.
    pub fn set_input_form(&mut self, rows: Rows, alpha: Alpha) {
        self.input_form = Form { rows, alpha };
    }

    /// Says how the target is to be written. Any form but the default costs a pass.
    pub fn set_output_form(&mut self, rows: Rows, alpha: Alpha) {
        self.output_form = Form { rows, alpha };
    }

    /// Blends the result with what the target holds. With `None`, the default, it replaces it.
    pub fn set_blend(&mut self, blend: Option<Blend>) {
        self.blend = blend;
    }

    /// What the compiler and glowline had to say about a shader that works nonetheless.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// The files that it was built from: shaders, includes, scenes and the pictures that they name.
    pub fn files(&self) -> &[PathBuf] {
        &self.files
    }

    /// Whether a frame depends on the frames before it, which then have to be rendered first.
    pub fn has_feedback(&self) -> bool {
        matches!(&self.body, Body::Passes(passes) if passes.has_feedback())
            || self.parts.iter().any(Self::has_feedback)
    }

    /// Forgets the frames so far, so that the next is frame 0. Parameters keep their values.
    pub fn reset(&mut self) {
        self.last_frame = None;
        self.parts.iter_mut().for_each(Self::reset);
        if let Body::Passes(passes) = &mut self.body {
            passes.reset();
        }
    }

    pub(super) fn empty(gl: &Context, name: String, body: Body) -> Self {
        Self {
            gl: gl.clone(),
            name,
            description: String::new(),
            parameters: Vec::new(),
            routes: Vec::new(),
            inputs: Vec::new(),
            body,
            parts: Vec::new(),
            origin: None,
            files: Vec::new(),
            warnings: Vec::new(),
            input_form: Form::default(),
            output_form: Form::default(),
            blend: None,
            last_frame: None,
            kit: None,
        }
    }

    pub(super) fn link(
        gl: &Context,
        name: String,
        mut definition: Definition,
        mesh: Option<&Model>,
    ) -> Result<Self> {
        let passes = Passes::link(gl, &name, &mut definition, mesh)?;
        let mut effect = Self::empty(gl, name, Body::Passes(Box::new(passes)));
        for parameter in definition.parameters {
            effect.add(parameter, Route::Own);
        }
        let input = definition.slots.iter().position(|slot| slot.can_be_input());
        for (i, slot) in definition.slots.iter().enumerate() {
            let index = effect.add(slot.parameter(), Route::Slot(i));
            match input {
                Some(input) if input == i => effect.inputs.insert(0, index),
                _ if slot.positional => effect.inputs.push(index),
                _ => {}
            }
        }
        effect.description = definition.description;
        effect.warnings = definition.warnings;
        effect.add_files(definition.files);
        Ok(effect)
    }

    pub(super) fn add(&mut self, parameter: Parameter, route: Route) -> usize {
        self.parameters.push(parameter);
        self.routes.push(route);
        self.routes.len() - 1
    }

    pub(super) fn add_files(&mut self, files: impl IntoIterator<Item = PathBuf>) {
        for file in files {
            if !self.files.contains(&file) {
                self.files.push(file);
            }
        }
    }

    /// Takes in a link or a panel, with its parameters under `label`. Returns the index of the first.
    pub(super) fn add_part(&mut self, label: &str, mut part: Effect) -> usize {
        let first = self.parameters.len();
        for (i, parameter) in part.parameters.iter().enumerate() {
            let mut parameter = parameter.clone();
            parameter.name = format!("{label}.{}", parameter.name);
            self.add(
                parameter,
                Route::Part {
                    part: self.parts.len(),
                    parameter: i,
                },
            );
        }
        self.add_files(part.files.iter().cloned());
        self.warnings.extend_from_slice(&part.warnings);
        part.kit = None;
        self.parts.push(part);
        first
    }

    pub(super) fn find(&self, name: &str) -> Result<usize> {
        parameter::find(&self.parameters, name, &self.name)
    }

    pub(super) fn give(&mut self, index: usize, given: &Given) -> Result<()> {
        let parameter = &mut self.parameters[index];
        let media = match given {
            Given::Numbers(numbers) => {
                parameter.assign(numbers.iter())?;
                return match self.routes[index] {
                    Route::Part { part, parameter } => self.parts[part].give(parameter, given),
                    _ => Ok(()),
                };
            }
            _ if parameter.kind() != Kind::Picture => {
                bail!(
                    TypeMismatch,
                    "`{}` takes {}, not a picture",
                    parameter.name(),
                    parameter.allowed()
                )
            }
            Given::Texture(texture) => Media::live(texture, parameter)?,
            Given::Picture(picture) => Media::upload(&self.gl, picture, parameter.shape())?,
        };
        self.hold(index, media);
        Ok(())
    }

    /// Sets a picture parameter.
    pub(super) fn hold(&mut self, index: usize, media: Media) {
        self.parameters[index].is_set = true;
        match (self.routes[index], &mut self.body) {
            (Route::Part { part, parameter }, _) => self.parts[part].hold(parameter, media),
            (Route::Slot(slot), Body::Passes(passes)) => passes.hold(slot, media),
            (Route::SceneInput, Body::Scene(layout)) => layout.input = Some(media),
            _ => {}
        }
    }

    /// What a picture parameter was set to.
    pub(super) fn held(&self, index: usize) -> Option<&Media> {
        match (self.routes[index], &self.body) {
            (Route::Part { part, parameter }, _) => self.parts[part].held(parameter),
            (Route::Slot(slot), Body::Passes(passes)) => passes.held(slot),
            (Route::SceneInput, Body::Scene(layout)) => layout.input.as_ref(),
            _ => None,
        }
    }

    /// Draws the body, between the conversions from and to the host's forms.
    pub(super) fn draw(
        &mut self,
        input: Option<&Texture2D>,
        output: Output,
        frame: &Frame,
        kit: &mut Kit,
    ) -> Result<()> {
        let converted = match input.filter(|_| !self.inputs.is_empty()) {
            Some(input) => kit.as_shaders_read(input, self.input_form)?,
            None => None,
        };
        let input = converted.as_ref().map(|canvas| &canvas.texture).or(input);

        // A scene is put together with premultiplied alpha, so it does its own converting.
        if self.output_form == Form::default() || matches!(self.body, Body::Scene(_)) {
            self.draw_body(input, output, frame, kit)?;
        } else {
            let result = kit.scratch(output.target.size(), precision(input, output.target))?;
            self.draw_body(input, Output::replacing(&result.target), frame, kit)?;
            kit.convert(
                &result.texture,
                output,
                Conversion::between(Form::default(), self.output_form),
            )?;
        }
        for event in self
            .parameters
            .iter_mut()
            .filter(|parameter| parameter.kind == Kind::Event)
        {
            event.value.fill(0.0);
        }
        Ok(())
    }

    fn draw_body(
        &mut self,
        input: Option<&Texture2D>,
        output: Output,
        frame: &Frame,
        kit: &mut Kit,
    ) -> Result<()> {
        match &mut self.body {
            Body::Passes(passes) => passes.draw(&self.parameters, input, output, frame, kit),
            Body::Chain => chain::draw(&mut self.parts, input, output, frame, kit),
            Body::Scene(_) => self.draw_scene(input, output, frame, kit),
        }
    }
}

impl fmt::Debug for Effect {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Effect")
            .field("name", &self.name)
            .finish_non_exhaustive()
    }
}
