//! Giving an effect's parameters their values.

use super::handle::Effect;
use super::load::media;
use super::model::definition::Dimension;
use super::model::graph::{Body, PictureSlot};
use super::model::id::TextureId;
use super::model::parameter::{self, Kind, Parameter};
use super::model::parse;
use super::model::wire::{Wire, part_named};
use super::run::AnyTexture;
use super::value::{Given, Value};
use crate::Result;
use crate::assets::lut;
use crate::error::bail;
use crate::files::Allowed;

impl Effect {
    /// Sets a parameter. Letter case does not matter, and in a chain or a scene the part's name can
    /// be left off where only one part has the parameter.
    ///
    /// A texture of any kind, or a video frame, is kept and read anew for each frame. A texture is read with
    /// its own [`Sampling`](crate::Sampling), if it was given one. A picture is uploaded once.
    ///
    /// A uniform that glowline feeds, such as `View` or `iTime`, can be set too, and is then no longer fed.
    /// Its bare name sets it in every link and panel that has it.
    ///
    /// # Errors
    ///
    /// [`UnknownName`](crate::ErrorKind::UnknownName) if no parameter has that name, or several do.
    /// [`TypeMismatch`](crate::ErrorKind::TypeMismatch) for a value of another kind or with another count of
    /// numbers. [`Invalid`](crate::ErrorKind::Invalid) for a number that is not allowed, with the allowed range.
    /// The parameter then keeps its value.
    pub fn set<'a>(&mut self, name: &str, value: impl Into<Value<'a>>) -> Result<()> {
        let Value(given) = value.into();
        if let Given::Numbers(numbers) = &given
            && self.set_fed(name, &|fed| fed.assign(numbers.iter()))?
        {
            return Ok(());
        }
        self.give(self.graph.find(name)?, &given)
    }

    /// Sets a parameter from text as people type it: `0.5` or `0,5`; `1,0.5,0` or `1 0,5 0`; `true`
    /// or `off`; `#rrggbb` or `#rrggbbaa`; a choice's label; or the path of a picture, which plays if
    /// it is animated. A [`Kind::Text`] takes it as it stands.
    ///
    /// A picture can also be `@blur`, the result of the earlier link or panel of that name, or `@input`,
    /// this effect's own input. A `sampler3D` takes a `.cube` file.
    ///
    /// In place of each number there may be a formula, such as `smoothstep(0, 2, TIME)`. The parameter
    /// then follows it from frame to frame, until it is set again.
    ///
    /// # Errors
    ///
    /// Those of [`set`](Self::set). Text that is no value is [`Invalid`](crate::ErrorKind::Invalid), and a
    /// malformed formula is [`Parse`](crate::ErrorKind::Parse). A file may fail to open, as for
    /// [`Picture::open`](crate::Picture::open). A link that is drawn later is
    /// [`Invalid`](crate::ErrorKind::Invalid), and one that closes a cycle is a
    /// [`FeedbackLoop`](crate::ErrorKind::FeedbackLoop).
    pub fn set_text(&mut self, name: &str, value: &str) -> Result<()> {
        if self.set_fed(name, &|fed| parse::assign(fed, value))? {
            return Ok(());
        }
        let index = self.graph.find(name)?;
        let parameter = &self.graph.parameters[index];
        if parameter.kind() == Kind::Picture {
            let (name, value) = (parameter.name().to_owned(), parse::unquoted(value));
            if part_named(value).is_some() {
                return self.give_wire(index, value, None);
            }
            return self.give_file(index, value, None).map_err(|error| {
                error.reworded(format!("`{name}` takes a picture: {}", error.message()))
            });
        }
        self.give_text(index, value)
    }

    /// Sets the fed uniforms of this name, unless a parameter has it, and says whether there were any.
    pub(super) fn set_fed(
        &mut self,
        name: &str,
        set: &dyn Fn(&mut Parameter) -> Result<()>,
    ) -> Result<bool> {
        if parameter::has(&self.graph.parameters, name) {
            return Ok(false);
        }
        self.graph.set_fed(name.trim(), set)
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
            Given::Numbers(numbers) => {
                return self.graph.assign(index, |own| own.assign(numbers.iter()));
            }
            _ if parameter.kind() != Kind::Picture => {
                bail!(
                    TypeMismatch,
                    "`{}` takes {}, not a picture",
                    parameter.name(),
                    parameter.allowed()
                )
            }
            Given::Texture(texture) => AnyTexture::Given(texture.clone()),
            Given::Frame(frame) => AnyTexture::Frame((*frame).clone()),
            Given::Picture(picture) => {
                let dimension = Dimension::of_parameter(parameter);
                AnyTexture::upload(&self.runner.gl, picture, dimension)?
            }
        };
        self.give_texture(index, texture)
    }

    /// Marks a picture parameter as set, frees what it held, and gives its slot for the caller to fill in.
    fn empty_slot(&mut self, index: usize, text: Option<&str>) -> &mut PictureSlot {
        self.review_warnings(index);
        let slot = self.graph.claim_slot(index, text);
        if let Some(id) = slot.set.take() {
            self.runner.textures.remove(&id);
        }
        (slot.wire, slot.buffer) = (None, None);
        slot
    }

    /// Sets a picture parameter to a texture.
    pub(super) fn give_texture(&mut self, index: usize, texture: AnyTexture) -> Result<()> {
        texture.check_for(&self.graph.parameters[index])?;
        // The new texture takes the key of the old one, so that the plan can stand.
        let id = self
            .graph
            .picture(index)
            .set
            .unwrap_or_else(TextureId::next);
        self.empty_slot(index, None).set = Some(id);
        self.runner.textures.insert(id, texture);
        Ok(())
    }

    /// Marks a picture parameter as wired to the part that `text` names, and gives the slot that takes the wire.
    pub(super) fn slot_for_wire(&mut self, index: usize, text: &str) -> Result<&mut PictureSlot> {
        let Parameter {
            name, type_name, ..
        } = &self.graph.parameters[index];
        if type_name != "sampler2D" {
            bail!(
                TypeMismatch,
                "`{name}` is a {type_name}, and a link's result needs a sampler2D"
            );
        }
        Ok(self.empty_slot(index, Some(text)))
    }

    /// Wires a picture parameter to the part that `text` names, unless the `wire` is known already.
    pub(super) fn give_wire(&mut self, index: usize, text: &str, wire: Option<Wire>) -> Result<()> {
        let (graph, reader) = (&self.graph, self.graph.owner(index).0.id);
        let wire = wire.map_or_else(|| graph.wire(reader, part_named(text).unwrap_or(text)), Ok)?;
        graph.check_wire(reader, wire)?;
        self.slot_for_wire(index, text)?.wire = Some(wire);
        self.graph.review_inputs();
        Ok(())
    }

    /// Sets a picture parameter to the buffer or the file of this name, which may stand in a scene file.
    pub(super) fn give_file(
        &mut self,
        index: usize,
        name: &str,
        scene: Option<Allowed>,
    ) -> Result<()> {
        let (node, own) = self.graph.owner(index);
        if let Body::Shader(shader) = &node.body
            && let Some(buffer) = shader.buffer_for(own.name(), name)
        {
            self.empty_slot(index, Some(name)).buffer = Some(buffer);
            return Ok(());
        }
        let path = scene.map_or(name.into(), |scene| scene.beside(name));
        let (gl, dimension) = (&self.runner.gl, Dimension::of_parameter(own));
        let allowed = || scene.map_or(Ok(()), |scene| scene.require(&path));
        let texture = match dimension {
            _ if lut::is_one(&path) => allowed().and_then(|()| lut::open_lut(gl, &path))?.into(),
            Dimension::D2 => allowed().and_then(|()| AnyTexture::open(gl, &path))?,
            _ => AnyTexture::upload(gl, &media::open(&path, dimension, scene)?, dimension)?,
        };
        self.give_texture(index, texture)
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
        self.graph.assign(index, |own| parse::assign(own, text))
    }
}
