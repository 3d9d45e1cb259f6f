//! The graph: a shader, a chain or a scene, with the values of its parameters.

use std::path::PathBuf;
use std::rc::Rc;

use super::form::Form;
use super::model::Definition;
use super::origin::Origin;
use super::parameter::{self, Kind, Parameter};
use super::shader::Shader;
use super::text;
use crate::Result;
use crate::effect::texture::AnyTexture;
use crate::gl::Texture2D;
use crate::source::Diagnostic;

/// An effect, or a part of one.
pub(crate) struct Node {
    pub name: String,
    pub description: String,
    pub body: Body,
    /// A chain's links, or a scene's panels.
    pub parts: Vec<Node>,
    /// Its own, then a copy of those of each part.
    pub parameters: Vec<Parameter>,
    /// One for each parameter.
    destinations: Vec<Destination>,
    /// The parameters that take pictures in order.
    pub inputs: Vec<usize>,
    /// A shader's slots, or a scene's live input.
    pub pictures: Vec<PictureSlot>,
    /// How often a text of its own was set. What is kept of its picture depends on that too.
    pub texts_set: u64,
    pub input_form: Form,
    pub output_form: Form,
    /// Chains, and scenes that were built in Rust, have none.
    pub origin: Option<Origin>,
    pub files: Vec<PathBuf>,
    pub warnings: Vec<Diagnostic>,
}

pub(crate) enum Body {
    Shader(Rc<Shader>),
    Chain,
    Scene(Layout),
}

/// All of a scene but its panels' effects, as it was built.
#[derive(Clone)]
pub(crate) struct Layout {
    pub background: [f64; 4],
    pub places: Vec<Place>,
}

/// All of a panel but its effect, as it was built.
#[derive(Clone, Debug)]
pub(crate) struct Place {
    pub name: String,
    pub rect: [f64; 4],
    pub opacity: f64,
    pub picture: Option<Texture2D>,
}

/// The value of a picture parameter.
#[derive(Default)]
pub(crate) struct PictureSlot {
    pub set: Option<AnyTexture>,
    /// If there is none, the test card serves, unless the shader came without the media that it names.
    pub fallback: Option<AnyTexture>,
}

/// Where a parameter's value goes.
#[derive(Clone, Copy)]
pub(crate) enum Destination {
    /// Nowhere: it is read from the parameter.
    Own,
    /// An index into [`Node::pictures`].
    Picture(usize),
    Part {
        part: usize,
        parameter: usize,
    },
}

impl Node {
    pub fn new(name: String, body: Body) -> Self {
        Self {
            name,
            description: String::new(),
            body,
            parts: Vec::new(),
            parameters: Vec::new(),
            destinations: Vec::new(),
            inputs: Vec::new(),
            pictures: Vec::new(),
            texts_set: 0,
            input_form: Form::default(),
            output_form: Form::default(),
            origin: None,
            files: Vec::new(),
            warnings: Vec::new(),
        }
    }

    /// A leaf, from the definition as linking has completed it.
    pub fn of_shader(shader: Shader, definition: Definition, pictures: Vec<PictureSlot>) -> Self {
        let input = shader.input;
        let mut node = Self::new(shader.name.clone(), Body::Shader(Rc::new(shader)));
        for parameter in definition.parameters {
            node.add(parameter, Destination::Own);
        }
        for (i, slot) in definition.slots.iter().enumerate() {
            let index = node.add(slot.parameter(), Destination::Picture(i));
            if input == Some(i) {
                node.inputs.insert(0, index);
            } else if slot.positional {
                node.inputs.push(index);
            }
        }
        node.pictures = pictures;
        node.description = definition.description;
        node.warnings = definition.warnings;
        node.add_files(definition.files);
        node
    }

    pub fn add(&mut self, parameter: Parameter, destination: Destination) -> usize {
        self.parameters.push(parameter);
        self.destinations.push(destination);
        self.destinations.len() - 1
    }

    pub fn add_files(&mut self, files: impl IntoIterator<Item = PathBuf>) {
        for file in files {
            if !self.files.contains(&file) {
                self.files.push(file);
            }
        }
    }

    /// Takes in a link or a panel, with its parameters under `label`. Returns the index of the first.
    pub fn add_part(&mut self, label: &str, node: Node) -> usize {
        let (first, part) = (self.parameters.len(), self.parts.len());
        for (parameter, own) in node.parameters.iter().enumerate() {
            let mut copy = own.clone();
            copy.name = format!("{label}.{}", own.name);
            self.add(copy, Destination::Part { part, parameter });
        }
        self.add_files(node.files.iter().cloned());
        self.warnings.extend_from_slice(&node.warnings);
        self.parts.push(node);
        first
    }

    pub fn find(&self, name: &str) -> Result<usize> {
        parameter::find(&self.parameters, name, &self.name)
    }

    /// Sets a parameter that takes numbers.
    pub fn assign(
        &mut self,
        index: usize,
        numbers: impl ExactSizeIterator<Item = f64> + Clone,
    ) -> Result<()> {
        self.parameters[index].assign(numbers)?;
        self.hand_down(index);
        Ok(())
    }

    /// Sets a parameter that takes no picture, as people type it.
    pub fn assign_text(&mut self, index: usize, typed: &str) -> Result<()> {
        text::assign(&mut self.parameters[index], typed)?;
        self.hand_down(index);
        Ok(())
    }

    /// Gives a parameter's new value to the part whose parameter it is.
    fn hand_down(&mut self, index: usize) {
        let own = &self.parameters[index];
        match self.destinations[index] {
            Destination::Part { part, parameter } => {
                self.parts[part].parameters[parameter].copy_value(own);
                self.parts[part].hand_down(parameter);
            }
            _ if own.kind == Kind::Text => self.texts_set += 1,
            _ => {}
        }
    }

    /// The node whose own parameter this is, and the parameter there.
    pub fn owner(&self, index: usize) -> (&Node, &Parameter) {
        match self.destinations[index] {
            Destination::Part { part, parameter } => self.parts[part].owner(parameter),
            _ => (self, &self.parameters[index]),
        }
    }

    /// Brings the parameters that follow time up to date.
    pub fn follow(&mut self, time: f64, daytime: f64) {
        for parameter in &mut self.parameters {
            parameter.follow(time, daytime);
        }
        for part in &mut self.parts {
            part.follow(time, daytime);
        }
    }

    /// Sets a picture parameter.
    pub fn set_picture(&mut self, index: usize, texture: AnyTexture) {
        self.parameters[index].set_by = Some(parameter::Setter::User);
        match self.destinations[index] {
            Destination::Part { part, parameter } => {
                self.parts[part].set_picture(parameter, texture)
            }
            Destination::Picture(slot) => self.pictures[slot].set = Some(texture),
            Destination::Own => {}
        }
    }

    /// What a picture parameter was set to.
    pub fn picture(&self, index: usize) -> Option<&AnyTexture> {
        match self.destinations[index] {
            Destination::Part { part, parameter } => self.parts[part].picture(parameter),
            Destination::Picture(slot) => self.pictures[slot].set.as_ref(),
            Destination::Own => None,
        }
    }

    pub fn has_feedback(&self) -> bool {
        matches!(&self.body, Body::Shader(shader) if shader.has_feedback())
            || self.parts.iter().any(Self::has_feedback)
    }

    /// Turns off the switches that last for one frame.
    pub fn end_events(&mut self) {
        for event in self
            .parameters
            .iter_mut()
            .filter(|one| one.kind == Kind::Event)
        {
            event.value.fill(0.0);
        }
        self.parts.iter_mut().for_each(Self::end_events);
    }
}
