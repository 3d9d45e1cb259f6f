//! The inputs and outputs of one stage.

use std::collections::BTreeMap;
use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use crate::source::syntax::types::Type;
use crate::source::{Diagnostic, Expanded, Location, Node, Setting, Stage, Storage, Syntax};

/// What a shader takes from the stage before it and hands to the next, read from its text.
///
/// ```
/// use glowline::{Source, Stage};
///
/// let text = "#version 410
///     layout(location = 0) in vec2 uv[];
///     layout(location = 1) out mat4 basis;";
/// let interface = Source::from(text).expand()?.interface(Stage::Geometry);
/// assert_eq!(interface.inputs()[0].type_name(), "vec2");
/// assert_eq!(interface.outputs()[0].locations(), Some(1..5));
/// # Ok::<(), glowline::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Interface {
    pub(in crate::source) inputs: Vec<Varying>,
    pub(in crate::source) outputs: Vec<Varying>,
    /// Whether a declaration may have been missed.
    pub(in crate::source) incomplete: bool,
}

/// One input or output of a stage. Each member of an interface block counts as one, and built-in variables such as
/// `gl_Position` are left out.
#[derive(Clone, Debug)]
pub struct Varying {
    name: String,
    type_name: String,
    pub(in crate::source) ty: Type,
    pub(in crate::source) location: Setting,
    pub(in crate::source) component: Setting,
    /// The blending source that a fragment output feeds.
    pub(in crate::source) index: Setting,
    count: Option<u32>,
    pub(in crate::source) block: Option<Arc<BlockInfo>>,
    flat: bool,
    patch: bool,
    /// Whether the stage needs it to be an array with an element for each vertex, and it is not one.
    pub(in crate::source) lacks_array: bool,
    /// Whether only the driver knows if it is declared like this.
    pub(in crate::source) doubtful: bool,
    /// Whether some function is sure to read it.
    pub(in crate::source) is_read: bool,
    declared_at: Location,
}

#[derive(Debug)]
pub(in crate::source) struct BlockInfo {
    pub name: String,
    pub declared_at: Location,
    /// Whether its instance is an array, apart from the dimension that counts vertices.
    pub is_array: bool,
}

impl Expanded {
    /// The inputs and outputs that the text declares when it is compiled as `stage`.
    pub fn interface(&self, stage: Stage) -> Interface {
        let is_unclear = |item: Node| {
            let mut head = item.words().start..item.body().map_or(item.words().end, Node::word);
            item.is(Syntax::Error)
                || item.is_broken()
                || head.any(|at| item.tree.words.is_hidden(at))
        };
        let mut interface = Interface {
            inputs: Vec::new(),
            outputs: Vec::new(),
            incomplete: self.tree().root().children().any(is_unclear),
        };
        for declaration in self.tree().declarations() {
            let Some(is_input) = declaration.is_input_of(stage) else {
                continue;
            };
            let reader = Reader {
                shader: self,
                stage,
                is_input,
                declaration,
            };
            let mut own = reader.varyings();
            own.retain(|varying| !varying.name.starts_with("gl_"));
            match is_input {
                true => interface.inputs.append(&mut own),
                false => interface.outputs.append(&mut own),
            }
        }
        interface
    }
}

impl Node<'_> {
    /// Whether a declaration is of a stage's inputs or of its outputs. `None` if it is of neither.
    pub(crate) fn is_input_of(self, stage: Stage) -> Option<bool> {
        match self.storage()? {
            Storage::In => Some(true),
            Storage::Out => Some(false),
            Storage::Varying => Some(stage != Stage::Vertex),
            _ => None,
        }
    }
}

impl Interface {
    /// Whether no macro or undecided branch hides a declaration, or the type of an output.
    pub(crate) fn is_sure(&self) -> bool {
        let is_known = |output: &Varying| !output.doubtful && output.count.is_some();
        !self.incomplete && self.outputs.iter().all(is_known)
    }

    /// The interface of each stage, with the declarations of all its shaders together.
    pub(super) fn by_stage(shaders: &[(Stage, &Expanded)]) -> BTreeMap<Stage, Self> {
        let mut stages = BTreeMap::<Stage, Self>::new();
        for &(stage, shader) in shaders.iter().filter(|one| one.0 != Stage::Compute) {
            let mut own = shader.interface(stage);
            let join = |all: &mut Self| {
                all.inputs.append(&mut own.inputs);
                all.outputs.append(&mut own.outputs);
                all.incomplete |= own.incomplete;
            };
            stages.entry(stage).and_modify(join).or_insert(own);
        }
        stages
    }

    /// The inputs, in the order of their declarations. Those of the vertex stage are its attributes.
    pub fn inputs(&self) -> &[Varying] {
        &self.inputs
    }

    /// The outputs, in the order of their declarations. Those of the fragment stage are its colours.
    pub fn outputs(&self) -> &[Varying] {
        &self.outputs
    }
}

/// Turns one declaration into varyings.
struct Reader<'a> {
    shader: &'a Expanded,
    stage: Stage,
    is_input: bool,
    declaration: Node<'a>,
}

impl Reader<'_> {
    fn varyings(&self) -> Vec<Varying> {
        let outer = self.declaration;
        let Some(block) = outer.block() else {
            let mut list = Vec::from_iter(outer.variables().map(|one| self.varying(one, true)));
            // Drivers differ on what one location means for several names.
            if list.len() > 1 && outer.layout("location") != Setting::Absent {
                list.iter_mut()
                    .for_each(|varying| varying.location = Setting::Unknown);
            }
            return list;
        };
        let instance = outer.variables().next();
        let mut ty = instance.unwrap_or(outer).declared_type();
        let is_patch = outer.has("patch") || block.members().any(|member| member.has("patch"));
        let lacks_array = self.drop_vertex_index(&mut ty, is_patch);
        let info = Arc::new(BlockInfo {
            name: block.text().to_owned(),
            declared_at: self.shader.place_of(block),
            is_array: !ty.lengths.is_empty(),
        });
        let instance_is_read = instance.map(is_read);
        let (mut list, mut next) = (Vec::new(), outer.layout("location"));
        for member in block.children_of(Syntax::Declaration) {
            if member.layout("location") != Setting::Absent {
                next = member.layout("location");
            }
            for variable in member.variables() {
                let mut varying = self.varying(variable, false);
                varying.location = next;
                if next != Setting::Absent {
                    next = varying
                        .locations()
                        .map_or(Setting::Unknown, |taken| Setting::Is(taken.end));
                }
                list.push(Varying {
                    block: Some(info.clone()),
                    lacks_array,
                    is_read: instance_is_read.unwrap_or(varying.is_read),
                    ..varying
                });
            }
        }
        list
    }

    fn varying(&self, variable: Node, is_loose: bool) -> Varying {
        let has = |qualifier: &str| variable.has(qualifier) || self.declaration.has(qualifier);
        let (mut ty, patch) = (variable.declared_type(), has("patch"));
        let lacks_array = is_loose && self.drop_vertex_index(&mut ty, patch);
        let count = match ty.numeric() {
            // An attribute's column takes one location however wide it is.
            Some(numeric) if self.is_input && self.stage == Stage::Vertex => {
                ty.elements().and_then(|n| n.checked_mul(numeric.columns))
            }
            _ => ty.locations(),
        };
        Varying {
            name: variable.text().to_owned(),
            type_name: ty.to_string(),
            ty,
            location: variable.layout("location"),
            component: variable.layout("component"),
            index: variable.layout("index"),
            count,
            block: None,
            flat: has("flat"),
            patch,
            lacks_array,
            doubtful: !self.declaration.is_certain(),
            is_read: is_read(variable),
            declared_at: self.shader.place_of(variable),
        }
    }

    /// Takes off the dimension that counts vertices, where the stage has one. Returns whether it was missing.
    fn drop_vertex_index(&self, ty: &mut Type, is_patch: bool) -> bool {
        let is_arrayed = if self.is_input {
            self.stage.has_arrayed_inputs()
        } else {
            self.stage == Stage::TessControl
        };
        if !is_arrayed || is_patch {
            return false;
        }
        ty.lengths.drain(..ty.lengths.len().min(1)).count() == 0
    }
}

/// Whether some expression is sure to use a variable. `invariant a;` does not count as a use.
fn is_read(variable: Node) -> bool {
    let reads = |outer: Node| !matches!(outer.syntax(), Syntax::Declaration | Syntax::Error);
    (variable.uses()).any(|name| name.is_certain() && name.parent().is_some_and(reads))
}

impl Varying {
    /// The name of the variable or block member.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The type, such as `vec3` or `float[4]`, without the dimension that counts a primitive's vertices.
    pub fn type_name(&self) -> &str {
        &self.type_name
    }

    /// Its `layout(location)`, or the one that follows from its block's. `None` if the linker chooses, or macros hide it.
    pub fn location(&self) -> Option<u32> {
        self.location.value()
    }

    /// Whether it is sure to have no `layout(location)`.
    pub(crate) fn is_unplaced(&self) -> bool {
        self.location == Setting::Absent && !self.doubtful
    }

    /// How many locations it takes: 4 for a `mat4`, 2 for a `dvec4`, for an array its length times its element's.
    ///
    /// In an array of blocks, it is the count for one block. `None` where macros hide it.
    pub fn location_count(&self) -> Option<u32> {
        self.count
    }

    /// The locations that it spans, if both [`Self::location`] and [`Self::location_count`] are known.
    pub fn locations(&self) -> Option<Range<u32>> {
        let first = self.location()?;
        Some(first..first.checked_add(self.count?)?)
    }

    /// Its `layout(component)`, which lets small varyings share a location.
    pub fn component(&self) -> Option<u32> {
        self.component.value()
    }

    /// The name of the interface block that it is a member of.
    pub fn block(&self) -> Option<&str> {
        self.block.as_ref().map(|block| block.name.as_str())
    }

    /// Whether it is `flat`, and so is not interpolated.
    pub fn is_flat(&self) -> bool {
        self.flat
    }

    /// Whether it is `patch`, and so has one value for a whole patch.
    pub fn is_patch(&self) -> bool {
        self.patch
    }

    /// The place of its name in its declaration.
    pub fn declared_at(&self) -> &Location {
        &self.declared_at
    }

    /// An error at its declaration, which shows its type and its locations.
    pub(super) fn error(&self, message: String) -> Diagnostic {
        let error = Diagnostic::error(message).at(self.declared_at.clone());
        error.with_label(self.to_string())
    }
}

/// Prints like `flat ivec2 cell (location 3)`.
impl fmt::Display for Varying {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let patch = if self.patch { "patch " } else { "" };
        let flat = if self.flat { "flat " } else { "" };
        let block = self
            .block()
            .map_or(String::new(), |name| format!("{name}."));
        write!(f, "{patch}{flat}{} {block}{}", self.type_name, self.name)?;
        match (self.locations(), self.location()) {
            (Some(taken), _) if taken.len() > 1 => {
                write!(f, " (locations {} to {})", taken.start, taken.end - 1)
            }
            (_, Some(location)) => write!(f, " (location {location})"),
            _ => Ok(()),
        }
    }
}
