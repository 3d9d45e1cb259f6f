//! An effect that is ready to draw.

use std::cell::OnceCell;
use std::fmt;
use std::path::PathBuf;

use super::inspect::Shown;
use super::load::media;
use super::model::definition::Dimension;
use super::model::form::{Alpha, Form, Rows};
use super::model::graph::{Body, Node};
use super::model::parameter::{Kind, Parameter};
use super::model::parse;
use super::model::texture::TextureId;
use super::model::{caveats, chain};
use super::moment::{Frame, Moment};
use super::plan::{Ends, Planner};
use super::run::AnyTexture;
use super::run::Runner;
use super::value::{Given, Value};
use crate::Result;
use crate::error::bail;
use crate::files::Allowed;
use crate::gl::{Blend, Context, Framebuffer, Texture2D};
use crate::source::Diagnostic;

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
    pub(super) graph: Node,
    pub(super) planner: Box<Planner>,
    pub(super) runner: Box<Runner>,
    pub(super) blend: Option<Blend>,
    pub(super) last_frame: Option<Frame>,
    pub(super) shown: Option<Shown>,
    /// The graph's warnings and those about unset parameters. The list is made when it is asked for.
    warnings: OnceCell<Vec<Diagnostic>>,
    #[cfg(feature = "watch")]
    pub(super) watch: Option<crate::watcher::Watch>,
}

impl Effect {
    /// The built-in's name, or the stem of the file's.
    pub fn name(&self) -> &str {
        &self.graph.name
    }

    /// The description that the effect's file gives. It may be empty.
    pub fn description(&self) -> &str {
        &self.graph.description
    }

    /// All that can be set.
    pub fn parameters(&self) -> &[Parameter] {
        &self.graph.parameters
    }

    /// The parameter that [`set`](Self::set) would change.
    pub fn parameter(&self, name: &str) -> Result<&Parameter> {
        Ok(&self.graph.parameters[self.graph.find(name)?])
    }

    /// The names of the pictures that it takes, in order. The first is the input of
    /// [`render`](Self::render). An effect that only generates has none.
    pub fn inputs(&self) -> impl Iterator<Item = &str> {
        self.graph
            .inputs
            .iter()
            .map(|&i| self.graph.parameters[i].name())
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
        self.give(self.graph.find(name)?, &value.into().0)
    }

    /// Sets a parameter from text as people type it: `0.5` or `0,5`; `1,0.5,0` or `1 0,5 0`; `true`
    /// or `off`; `#rrggbb` or `#rrggbbaa`; a choice's label; or the path of a picture, which plays if
    /// it is animated. A
    /// [`Kind::Text`] takes it as it stands.
    ///
    /// In place of each number there may be a formula, such as `smoothstep(0, 2, TIME)`. The parameter
    /// then follows it from frame to frame, until it is set again.
    pub fn set_text(&mut self, name: &str, value: &str) -> Result<()> {
        let index = self.graph.find(name)?;
        let parameter = &self.graph.parameters[index];
        if parameter.kind() == Kind::Picture {
            let (name, value) = (parameter.name().to_owned(), parse::unquoted(value));
            return self.give_file(index, value, None).map_err(|error| {
                error.reworded(format!("`{name}` takes a picture: {}", error.message()))
            });
        }
        self.give_text(index, value)
    }

    /// Draws one frame over all of `target`, which may be a region or a host's framebuffer.
    ///
    /// `input` is a `&Texture2D`, or `None` for a test card. It is neither kept nor changed, and a
    /// picture that was [`set`](Self::set) by name takes its place. `moment` is the time in seconds
    /// as an `f64`, or a [`Moment`].
    ///
    /// # Errors
    ///
    /// [`Missing`](crate::ErrorKind::Missing) if a further picture is read that was never set.
    pub fn render<'a>(
        &mut self,
        input: impl Into<Option<&'a Texture2D>>,
        target: &Framebuffer,
        moment: impl Into<Moment>,
    ) -> Result<()> {
        let frame = Frame::after(self.last_frame.as_ref(), moment.into())?;
        let input = input.into();
        if input
            .zip(target.texture())
            .is_some_and(|(input, drawn_to)| input.is(&drawn_to))
        {
            bail!(
                FeedbackLoop,
                "`{}` cannot draw over its own input; give it another target",
                self.name()
            );
        }
        if target.size().contains(&0) {
            return Ok(());
        }
        let drawn = self.prepare(input, target, &frame).and_then(|()| {
            self.runner
                .run(self.planner.plan(), self.planner.values(), target)
        });
        // The input may be a host's, and must not be kept beyond its frame.
        self.runner.textures.remove(&TextureId::INPUT);
        drawn?;
        self.graph.end_events();
        self.last_frame = Some(frame);
        Ok(())
    }

    /// The passes that [`render`](Self::render) would draw with these arguments, and why two
    /// are not one. It draws nothing. The text is for people, and its wording may change.
    pub fn plan<'a>(
        &mut self,
        input: impl Into<Option<&'a Texture2D>>,
        target: &Framebuffer,
        moment: impl Into<Moment>,
    ) -> Result<String> {
        let frame = Frame::after(self.last_frame.as_ref(), moment.into())?;
        if target.size().contains(&0) {
            return Ok(String::new());
        }
        let prepared = self.prepare(input.into(), target, &frame);
        self.runner.textures.remove(&TextureId::INPUT);
        prepared.map(|()| self.planner.plan().to_string())
    }

    /// A chain in which `next` works on this effect's result.
    ///
    /// Each parameter's name gains its effect's, as in `spiral.Falloff`; a second `spiral` is
    /// `spiral2`. What passes between them has the target's size, and the precision of the input
    /// or the target, whichever is higher.
    #[must_use]
    pub fn then(self, next: Effect) -> Effect {
        let (mut runner, blend) = (self.runner, next.blend);
        runner.adopt(*next.runner);
        Self {
            blend,
            ..Self::of(chain::join(self.graph, next.graph), runner)
        }
    }

    /// Says how the input of [`render`](Self::render) is held.
    pub fn set_input_form(&mut self, rows: Rows, alpha: Alpha) {
        self.graph.input_form = Form { rows, alpha };
    }

    /// Says how the target is to be written.
    pub fn set_output_form(&mut self, rows: Rows, alpha: Alpha) {
        self.graph.output_form = Form { rows, alpha };
    }

    /// Blends the result with what the target holds. With `None`, the default, it replaces it.
    pub fn set_blend(&mut self, blend: Option<Blend>) {
        self.blend = blend;
    }

    /// What the compiler and glowline had to say about a shader that works nonetheless. A warning
    /// about a stand-in, or about a uniform that nothing feeds, goes once that parameter is set.
    pub fn warnings(&self) -> &[Diagnostic] {
        let graph = &self.graph;
        self.warnings
            .get_or_init(|| [&graph.warnings[..], &caveats::warnings(&graph.parameters)].concat())
    }

    /// The files that it was built from: shaders, includes, scenes and the pictures that they name.
    pub fn files(&self) -> &[PathBuf] {
        &self.graph.files
    }

    /// Whether a frame depends on the frames before it, which then have to be rendered first.
    pub fn has_feedback(&self) -> bool {
        self.graph.has_feedback()
    }

    /// Forgets the frames so far, so that the next is frame 0. Parameters keep their values.
    pub fn reset(&mut self) {
        self.last_frame = None;
        self.runner.reset();
    }

    pub(super) fn of(graph: Node, runner: Box<Runner>) -> Self {
        Self {
            graph,
            planner: Box::default(),
            runner,
            blend: None,
            last_frame: None,
            shown: None,
            warnings: OnceCell::new(),
            #[cfg(feature = "watch")]
            watch: None,
        }
    }

    /// A chain or a scene, which `join` makes of the parts' graphs.
    pub(super) fn of_parts(
        gl: &Context,
        parts: Vec<Effect>,
        join: impl FnOnce(Vec<Node>) -> Node,
    ) -> Self {
        let (mut runner, mut graphs) = (Box::new(Runner::new(gl)), Vec::new());
        for part in parts {
            runner.adopt(*part.runner);
            graphs.push(part.graph);
        }
        Self::of(join(graphs), runner)
    }

    /// Drops the cached warnings if setting this parameter will end one of them.
    fn review_warnings(&mut self, index: usize) {
        let parameter = &self.graph.parameters[index];
        if parameter.caveat.is_some() && parameter.set_by.is_none() {
            self.warnings.take();
        }
    }

    pub(super) fn give(&mut self, index: usize, given: &Given) -> Result<()> {
        self.review_warnings(index);
        let parameter = &self.graph.parameters[index];
        let texture = match given {
            Given::Numbers(numbers) => return self.graph.assign(index, numbers.iter()),
            _ if parameter.kind() != Kind::Picture => {
                bail!(
                    TypeMismatch,
                    "`{}` takes {}, not a picture",
                    parameter.name(),
                    parameter.allowed()
                )
            }
            Given::Texture(texture) => AnyTexture::given(texture, parameter)?,
            Given::Picture(picture) => AnyTexture::upload(
                self.runner.gl(),
                picture,
                Dimension::of_parameter(parameter),
            )?,
        };
        self.give_texture(index, texture);
        Ok(())
    }

    /// Sets a picture parameter to a texture.
    pub(super) fn give_texture(&mut self, index: usize, texture: AnyTexture) {
        self.runner
            .textures
            .insert(self.graph.set_picture(index), texture);
    }

    /// Sets a picture parameter to the buffer or the file of this name, which may stand in a scene file.
    pub(super) fn give_file(
        &mut self,
        index: usize,
        name: &str,
        scene: Option<Allowed>,
    ) -> Result<()> {
        self.review_warnings(index);
        let earlier = self.graph.picture(index);
        if self.graph.set_buffer(index, name) {
            earlier.and_then(|id| self.runner.textures.remove(&id));
            return Ok(());
        }
        let path = scene.map_or(name.into(), |scene| scene.beside(name));
        let gl = self.runner.gl();
        let texture = match Dimension::of_parameter(&self.graph.parameters[index]) {
            Dimension::D2 => {
                scene.map_or(Ok(()), |scene| scene.require(&path))?;
                AnyTexture::open(gl, &path)?
            }
            dimension => AnyTexture::upload(gl, &media::open(&path, dimension, scene)?, dimension)?,
        };
        self.give_texture(index, texture);
        Ok(())
    }

    /// Sets a parameter that takes no picture.
    pub(super) fn give_text(&mut self, index: usize, text: &str) -> Result<()> {
        self.review_warnings(index);
        let (node, own) = self.graph.owner(index);
        if let (Body::Shader(shader), Kind::Text) = (&node.body, own.kind())
            && own.text() != Some(text)
        {
            self.runner.set_text(shader.id, own.name(), text)?;
        }
        self.graph.assign_text(index, text)
    }

    /// Plans a frame, and compiles what the plan needs.
    pub(super) fn prepare(
        &mut self,
        input: Option<&Texture2D>,
        target: &Framebuffer,
        frame: &Frame,
    ) -> Result<()> {
        // Draws alone would not notice that other code has switched contexts.
        self.runner.gl().enter()?;
        self.graph.follow(frame.time, frame.date.parts()[3]);
        let (textures, infos) = (&mut self.runner.textures, self.planner.textures());
        textures.extend(input.map(|input| (TextureId::INPUT, AnyTexture::D2(input.clone()))));
        infos.clear();
        let mut look_at = |id| {
            textures[&id].play(frame.time)?;
            infos.insert(id, textures[&id].info(target));
            Ok(())
        };
        let input = input.map(|_| TextureId::INPUT);
        input.map_or(Ok(()), &mut look_at)?;
        self.graph.each_texture(&mut look_at)?;
        let ends = Ends {
            input,
            size: target.size(),
            format: target.format(),
            is_off_origin: target.area().origin() != [0, 0],
            blend: self.blend,
        };
        // Each refusal keeps at least one more shader as it was written, so this ends.
        while self.planner.update(&self.graph, &ends, frame) {
            let compiled = self.runner.compile(self.planner.plan());
            if matches!(compiled, Ok(true)) {
                break;
            }
            self.planner.forget();
            compiled?;
        }
        Ok(())
    }
}

impl fmt::Debug for Effect {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Effect")
            .field("name", &self.graph.name)
            .finish_non_exhaustive()
    }
}
