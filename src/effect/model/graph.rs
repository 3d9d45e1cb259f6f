//! The graph: a shader, a chain or a scene, with the values of its parameters.

use std::collections::HashSet;
use std::path::PathBuf;
use std::rc::Rc;

use super::definition::{Definition, Image};
use super::form::Form;
use super::id::{NodeId, TextureId};
use super::origin::Origin;
use super::parameter::{self, Kind, Parameter};
use super::shader::Shader;
use super::wire::Wire;
use crate::Result;
use crate::files::Look;
use crate::gl::Format;
use crate::source::Diagnostic;

/// An effect, or a part of one.
#[derive(Default)]
pub(crate) struct Node {
    pub id: NodeId,
    pub name: String,
    /// Its name as a part, which its parameters' names start with there.
    pub label: String,
    pub description: String,
    pub body: Body,
    /// A chain's links, or a scene's panels.
    pub parts: Vec<Node>,
    /// The node's own parameters come first, and then a copy of each part's.
    pub parameters: Vec<Parameter>,
    /// The uniforms of a shader that were set, and so are no longer fed.
    pub fed: Vec<Parameter>,
    /// Where the value of each parameter goes.
    routes: Vec<Route>,
    /// The parameters that take pictures in order.
    pub inputs: Vec<usize>,
    /// A shader's slots, or a scene's live input.
    pub pictures: Vec<PictureSlot>,
    /// How often one of its text parameters was set. A change of this makes its cached picture stale.
    pub texts_set: u64,
    pub input_form: Form,
    pub output_form: Form,
    /// The user may have its result drawn at a multiple of the usual size, and held in a format of their choice.
    pub scale: Option<f64>,
    pub format: Option<Format>,
    /// What it was loaded from. Chains, and scenes that were built in Rust, have no origin.
    pub origin: Option<Origin>,
    /// Every path that building it read or looked for, and the files among them that it read.
    pub looks: Vec<Look>,
    pub files: Vec<PathBuf>,
    /// The user's values for which a reload found no parameter. A later reload may find one.
    pub unplaced: Vec<SavedValue>,
    pub warnings: Vec<Diagnostic>,
}

#[derive(Default)]
pub(crate) enum Body {
    Shader(Rc<Shader>),
    #[default]
    Chain,
    Scene(SceneSpec),
}

/// A scene's background and panels, with the values that they were built with.
#[derive(Clone)]
pub(crate) struct SceneSpec {
    pub background: [f64; 4],
    pub panels: Vec<PanelSpec>,
}

/// A panel's name, place and picture, with the values that it was built with.
#[derive(Clone, Debug)]
pub(crate) struct PanelSpec {
    pub name: String,
    pub rect: [f64; 4],
    pub opacity: f64,
    pub picture: Option<TextureId>,
}

/// The value of a picture parameter.
#[derive(Clone, Copy, Default)]
pub(crate) struct PictureSlot {
    pub set: Option<TextureId>,
    pub wire: Option<Wire>,
    /// The target that an open channel was set to, in place of a picture.
    pub buffer: Option<usize>,
    /// What it shows until it is set. With none, the [`SlotUse`](super::shader::SlotUse) decides.
    pub fallback: Option<TextureId>,
}

impl PictureSlot {
    pub fn is_set(&self) -> bool {
        self.set.is_some() || self.wire.is_some()
    }
}

/// A parameter with its value, which may be a picture.
#[derive(Clone)]
pub(crate) struct SavedValue {
    pub parameter: Parameter,
    pub picture: PictureSlot,
}

#[derive(Clone, Copy)]
pub(crate) enum Route {
    /// The value stays in the parameter, where the planner reads it.
    Own,
    /// An index into [`Node::pictures`].
    Picture(usize),
    Part {
        part: usize,
        parameter: usize,
    },
}

impl Node {
    /// Makes a leaf of a shader and of its definition, as linking has completed that.
    pub fn of_shader(shader: Shader, definition: Definition, pictures: Vec<PictureSlot>) -> Self {
        let input = shader.input;
        let mut node = Self {
            name: shader.name.clone(),
            description: definition.description,
            body: Body::Shader(Rc::new(shader)),
            pictures,
            warnings: definition.warnings,
            ..Self::default()
        };
        for parameter in definition.parameters {
            node.add(parameter, Route::Own);
        }
        for (i, slot) in definition.slots.iter().enumerate() {
            let index = node.add(slot.parameter(), Route::Picture(i));
            if input == Some(i) {
                node.inputs.insert(0, index);
            } else if slot.positional {
                node.inputs.push(index);
            }
        }
        node
    }

    pub fn add(&mut self, parameter: Parameter, route: Route) -> usize {
        self.parameters.push(parameter);
        self.routes.push(route);
        self.routes.len() - 1
    }

    /// Records the paths that the node does not know yet.
    pub fn add_looks(&mut self, mut looks: Vec<Look>) {
        let known: HashSet<_> = self.looks.iter().map(|look| &look.path).collect();
        looks.retain(|look| !known.contains(&look.path));
        let read = looks.iter().filter(|look| look.was_read);
        self.files.extend(read.map(|look| look.path.clone()));
        self.looks.extend(looks);
    }

    /// Takes in a link or a panel, with its parameters under `label`. Returns the index of the first.
    pub fn add_part(&mut self, label: &str, mut node: Node) -> usize {
        let (first, part) = (self.parameters.len(), self.parts.len());
        for (parameter, own) in node.parameters.iter().enumerate() {
            let mut copy = own.clone();
            copy.name = format!("{label}.{}", own.name);
            self.add(copy, Route::Part { part, parameter });
        }
        for mut saved in std::mem::take(&mut node.unplaced) {
            saved.parameter.name.insert_str(0, &format!("{label}."));
            self.unplaced.push(saved);
        }
        self.add_looks(node.looks.clone());
        self.warnings.extend_from_slice(&node.warnings);
        node.label = label.into();
        self.parts.push(node);
        first
    }

    pub fn find(&self, name: &str) -> Result<usize> {
        parameter::find(&self.parameters, name, &self.name)
    }

    /// Has `set` give a new value to a parameter that takes no picture.
    pub fn assign(
        &mut self,
        index: usize,
        set: impl FnOnce(&mut Parameter) -> Result<()>,
    ) -> Result<()> {
        set(&mut self.parameters[index])?;
        self.hand_down(index);
        Ok(())
    }

    /// Gives a parameter's new value to the part whose parameter it is.
    fn hand_down(&mut self, index: usize) {
        let own = &self.parameters[index];
        match self.routes[index] {
            Route::Part { part, parameter } => {
                self.parts[part].parameters[parameter].copy_value(own);
                self.parts[part].hand_down(parameter);
            }
            _ if own.kind == Kind::Text => self.texts_set += 1,
            _ => {}
        }
    }

    /// The node whose own parameter this is, and the parameter there.
    pub fn owner(&self, index: usize) -> (&Node, &Parameter) {
        match self.routes[index] {
            Route::Part { part, parameter } => self.parts[part].owner(parameter),
            _ => (self, &self.parameters[index]),
        }
    }

    /// Brings the parameters that follow time up to date.
    pub fn follow(&mut self, time: f64, daytime: f64) {
        for parameter in self.parameters.iter_mut().chain(&mut self.fed) {
            parameter.follow(time, daytime);
        }
        for part in &mut self.parts {
            part.follow(time, daytime);
        }
    }

    /// Calls `visit` with each texture that a slot or a panel shows now.
    pub fn each_texture(&self, visit: &mut impl FnMut(TextureId) -> Result<()>) -> Result<()> {
        let panels = match &self.body {
            Body::Scene(spec) => &spec.panels[..],
            _ => &[],
        };
        let slots = self.pictures.iter();
        let of_slots = slots.filter_map(|slot| slot.set.or(slot.fallback));
        let of_panels = panels.iter().filter_map(|panel| panel.picture);
        of_slots.chain(of_panels).try_for_each(&mut *visit)?;
        let mut parts = self.parts.iter();
        parts.try_for_each(|part| part.each_texture(visit))
    }

    /// Marks a picture parameter as set, with this text, and gives its slot for the caller to fill in.
    pub fn claim_slot(&mut self, index: usize, text: Option<&str>) -> &mut PictureSlot {
        let own = &mut self.parameters[index];
        (own.set_by, own.text) = (Some(parameter::Setter::User), text.map(Into::into));
        match self.routes[index] {
            Route::Part { part, parameter } => self.parts[part].claim_slot(parameter, text),
            Route::Picture(slot) => &mut self.pictures[slot],
            Route::Own => unreachable!("every picture parameter has a slot"),
        }
    }

    /// The node that has a picture parameter's slot, and the slot's index there.
    pub fn slot_of(&self, index: usize) -> Option<(&Node, usize)> {
        match self.routes[index] {
            Route::Part { part, parameter } => self.parts[part].slot_of(parameter),
            Route::Picture(slot) => Some((self, slot)),
            Route::Own => None,
        }
    }

    /// What a picture parameter was set to. For any other parameter, the slot is empty.
    pub fn picture(&self, index: usize) -> PictureSlot {
        let slot = self.slot_of(index).map(|(node, slot)| node.pictures[slot]);
        slot.unwrap_or_default()
    }

    /// The forms in which it reads its input and writes its result.
    pub fn forms(&self) -> [Form; 2] {
        [self.input_form, self.output_form]
    }

    pub fn has_own_surface(&self) -> bool {
        self.scale.is_some() || self.format.is_some()
    }

    /// Whether its result stays within what its chain's precision holds.
    pub fn clamps(&self) -> bool {
        match &self.body {
            Body::Shader(shader) => !shader.traits.is_plain,
            Body::Chain => self.parts.last().is_none_or(Self::clamps),
            Body::Scene(_) => true,
        }
    }

    /// Whether it only passes its own input on.
    pub fn is_copy(&self) -> bool {
        matches!(&self.body, Body::Shader(shader) if shader.traits.copies == Some(Image::Slot(0)) && shader.passes[0].inline.is_ok())
            && !(self.has_own_surface() || self.pictures[0].is_set())
            && self.fed.is_empty()
    }

    pub fn has_feedback(&self) -> bool {
        matches!(&self.body, Body::Shader(shader) if shader.has_feedback())
            || self.parts.iter().any(Self::has_feedback)
    }

    /// Turns off the switches that last for one frame.
    pub fn end_events(&mut self) {
        for parameter in &mut self.parameters {
            if parameter.kind == Kind::Event {
                parameter.value.fill(0.0);
            }
        }
        self.parts.iter_mut().for_each(Self::end_events);
    }
}
