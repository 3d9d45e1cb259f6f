//! Giving an effect's parameters their values.

use super::handle::Effect;
use super::load::media;
use super::model::definition::Dimension;
use super::model::fed::Outcome;
use super::model::graph::Body;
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
    /// An unknown name suggests the nearest. A bad value gives the allowed range, and changes nothing.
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
        let outcome = self.graph.set_fed(name.trim(), set);
        if !matches!(outcome, Ok(Outcome::NotFound | Outcome::Changed)) {
            self.planner.forget();
        }
        Ok(outcome? != Outcome::NotFound)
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
            Given::Texture(texture) => AnyTexture::Given(texture.clone()),
            Given::Frame(frame) => AnyTexture::Frame((*frame).clone()),
            Given::Picture(picture) => AnyTexture::upload(
                self.runner.gl(),
                picture,
                Dimension::of_parameter(parameter),
            )?,
        };
        self.give_texture(index, texture)
    }

    /// Sets a picture parameter to a texture.
    pub(super) fn give_texture(&mut self, index: usize, texture: AnyTexture) -> Result<()> {
        texture.check_for(&self.graph.parameters[index])?;
        self.runner
            .textures
            .insert(self.graph.set_picture(index), texture);
        Ok(())
    }

    /// Wires a picture parameter to the part that `text` names, unless the `wire` is known already.
    pub(super) fn give_wire(&mut self, index: usize, text: &str, wire: Option<Wire>) -> Result<()> {
        self.review_warnings(index);
        let graph = &mut self.graph;
        let reader = graph.owner(index).0.id;
        let wire = wire.map_or_else(|| graph.wire(reader, part_named(text).unwrap_or(text)), Ok)?;
        graph.check_wire(reader, wire)?;
        let earlier = graph.picture(index).and_then(|slot| slot.set);
        graph.set_wire(index, text)?.wire = Some(wire);
        earlier.and_then(|id| self.runner.textures.remove(&id));
        graph.review_inputs();
        Ok(())
    }

    /// Sets a picture parameter to the buffer or the file of this name, which may stand in a scene file.
    pub(super) fn give_file(
        &mut self,
        index: usize,
        name: &str,
        scene: Option<Allowed>,
    ) -> Result<()> {
        self.review_warnings(index);
        let earlier = self.graph.picture(index).and_then(|slot| slot.set);
        if self.graph.set_buffer(index, name) {
            earlier.and_then(|id| self.runner.textures.remove(&id));
            return Ok(());
        }
        let path = scene.map_or(name.into(), |scene| scene.beside(name));
        let gl = self.runner.gl();
        let texture = match Dimension::of_parameter(&self.graph.parameters[index]) {
            _ if lut::is_one(&path) => {
                scene.map_or(Ok(()), |scene| scene.require(&path))?;
                lut::open_lut(gl, &path)?.into()
            }
            Dimension::D2 => {
                scene.map_or(Ok(()), |scene| scene.require(&path))?;
                AnyTexture::open(gl, &path)?
            }
            dimension => AnyTexture::upload(gl, &media::open(&path, dimension, scene)?, dimension)?,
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
        self.graph.assign_text(index, text)
    }
}
