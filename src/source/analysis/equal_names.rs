//! Apple's linker is reported to pair a program's varyings by name, even where their locations pair
//! them otherwise. So every driver is given both ends of a varying under one name.

use std::collections::{BTreeMap, HashMap};

use crate::Result;
use crate::source::{Edits, Expanded, Interface, Node, Stage, Syntax, Varying};

/// The new names of the varyings whose two ends have the same location and different names.
#[derive(Default)]
pub(crate) struct EqualNames(BTreeMap<Stage, HashMap<String, String>>);

impl EqualNames {
    pub fn of(shaders: &[(Stage, &Expanded)]) -> Self {
        let stages = Interface::by_stage(shaders);
        let place = |varying: &Varying| {
            let location = varying.location().filter(|_| varying.block().is_none())?;
            let component = varying.component().unwrap_or(0);
            Some((location, component, varying.is_patch()))
        };
        let mut names = Self::default();
        for ((&from, earlier), (&to, later)) in stages.iter().zip(stages.iter().skip(1)) {
            let placed = earlier.outputs.iter().filter_map(|o| Some((place(o)?, o)));
            let outputs: HashMap<_, _> = placed.collect();
            for input in &later.inputs {
                if let Some(place @ (location, component, patch)) = place(input)
                    && let Some(output) = outputs.get(&place).filter(|o| o.name() != input.name())
                {
                    let patch = if patch { "p" } else { "v" };
                    let new = format!("glowline_{}_{location}_{component}{patch}", from as u8);
                    for (stage, old) in [(from, output.name()), (to, input.name())] {
                        (names.0.entry(stage).or_default()).insert(old.to_owned(), new.clone());
                    }
                }
            }
        }
        names
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The shader with the new names, if it has any to change.
    pub fn apply(&self, stage: Stage, shader: &Expanded) -> Result<Option<Expanded>> {
        let Some(names) = self.0.get(&stage) else {
            return Ok(None);
        };
        // Another shader of the stage may use the same word for something else.
        let own = shader.interface(stage);
        let declared = own.inputs.iter().chain(&own.outputs).map(Varying::name);
        let names: HashMap<_, _> = declared
            .filter_map(|old| Some((old, names.get(old)?)))
            .collect();
        let mut edits = Edits::new(shader);
        // Members and the keys of a layout are names of another kind, which the program's reflection shows.
        let is_other = |node: Node| match node.syntax() {
            Syntax::Field | Syntax::LayoutItem => true,
            _ => node.declaration().unwrap_or(node).member_of().is_some(),
        };
        for (old, new) in &names {
            edits.rename(old, new, is_other);
        }
        (!names.is_empty()).then(|| edits.finish()).transpose()
    }

    /// An output of `stage`, or a part of one such as `weights[1]`, under its new name.
    pub fn output(&self, stage: Stage, path: &str) -> String {
        let (root, rest) = path.split_at(path.find(['.', '[']).unwrap_or(path.len()));
        let new = self.0.get(&stage).and_then(|names| names.get(root));
        format!("{}{rest}", new.map_or(root, String::as_str))
    }

    /// A driver's log, with each varying under the name that the later stage gives it.
    pub fn restore(&self, log: &str) -> String {
        let names = self.0.values().rev().flatten();
        names.fold(log.to_owned(), |log, (old, new)| log.replace(new, old))
    }
}
