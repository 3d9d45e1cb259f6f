//! Building an effect again from its files.

use super::messages::warning;
use crate::Result;
use crate::effect::handle::Effect;
use crate::effect::model::definition::Dimension;
use crate::effect::model::graph::{Body, Node, PictureSlot, SavedValue};
use crate::effect::model::parameter::{Kind, Parameter, Setter};
use crate::effect::model::wire::Wire;
use crate::effect::model::{chain, parse, scene};
use crate::effect::run::{AnyTexture, Runner};
use crate::error::bail;

impl Effect {
    /// Builds the effect again from its [files](Self::files).
    ///
    /// What you have set is kept. If the new shader has no place for a value, it comes back with the
    /// first reload that has. Other parameters get their new defaults, and feedback starts again.
    ///
    /// # Errors
    ///
    /// Those of [`Effect::open`]. The effect then stays as it was.
    pub fn reload(&mut self) -> Result<()> {
        let mut new = rebuilt(&self.runner, &self.graph)?;
        carry_values(self, &mut new);
        new.blend = self.blend;
        new.last_frame = self.last_frame.filter(|_| !new.has_feedback());
        *self = new;
        Ok(())
    }
}

#[cfg(feature = "watch")]
impl crate::Reload for Effect {
    fn watch(&mut self, visit: &mut dyn FnMut(&mut crate::watcher::Watch)) {
        let first = || crate::watcher::Watch::of(self.graph.looks.clone());
        visit(self.watch.get_or_insert_with(first));
    }

    fn reload_if_due(&mut self) -> Result<bool> {
        self.reload().map(|()| true)
    }
}

/// Builds a node and its parts again. `runner` is the one that holds the textures of `old`.
fn rebuilt(runner: &Runner, old: &Node) -> Result<Effect> {
    let gl = &runner.gl;
    let parts = old.parts.iter().map(|part| rebuilt(runner, part));
    let parts = || parts.collect::<Result<_>>();
    let mut new = match (&old.origin, &old.body) {
        (Some(origin), _) => origin.build(gl)?,
        (None, Body::Scene(spec)) => {
            let mut new = Effect::of_parts(gl, parts()?, |panels| scene::of(spec.clone(), panels));
            for id in spec.panels.iter().filter_map(|panel| panel.picture) {
                new.runner.textures.insert(id, runner.textures[&id].clone());
            }
            new
        }
        (None, _) => Effect::of_parts(gl, parts()?, chain::of),
    };
    let graph = &mut new.graph;
    (graph.input_form, graph.output_form) = (old.input_form, old.output_form);
    (graph.id, graph.scale, graph.format) = (old.id, old.scale, old.format);
    Ok(new)
}

/// Gives `effect` what the user has set in `from`.
fn carry_values(from: &Effect, effect: &mut Effect) {
    let (from, textures) = (&from.graph, &from.runner.textures);
    let own = (from.parameters.iter().enumerate()).map(|(i, old)| (old.clone(), from.picture(i)));
    let fed = (from.all_fed().into_iter()).map(|old| (old, PictureSlot::default()));
    let mut values: Vec<_> = own
        .chain(fed)
        .filter(|(old, _)| old.set_by == Some(Setter::User))
        .map(|(parameter, picture)| SavedValue { parameter, picture })
        .collect();
    for unplaced in &from.unplaced {
        let name = &unplaced.parameter.name;
        if values.iter().all(|newer| newer.parameter.name != *name) {
            values.push(unplaced.clone());
        }
    }
    for saved in values {
        let picture = saved.picture.set.map(|id| textures[&id].clone());
        match restore(&saved, picture.clone(), effect) {
            Ok(true) => continue,
            Ok(false) => {}
            Err(error) => {
                let message =
                    format!("{error}; it is at its default until it takes that value again");
                effect.graph.warnings.push(warning(message));
            }
        }
        (effect.runner.textures).extend(saved.picture.set.zip(picture));
        effect.graph.unplaced.push(saved);
    }
}

/// Sets the parameter or the fed uniform that has a saved value's name, and says whether there is one.
fn restore(saved: &SavedValue, picture: Option<AnyTexture>, effect: &mut Effect) -> Result<bool> {
    let (old, wire) = (&saved.parameter, saved.picture.wire);
    let set_numbers = |new: &mut Parameter| match old.text() {
        Some(formulas) => parse::assign(new, formulas),
        None => new.assign(old.value().iter().copied()),
    };
    let mut parameters = effect.graph.parameters.iter();
    let Some(index) = parameters.position(|new| new.name == old.name) else {
        return effect.set_fed(&old.name, &set_numbers);
    };
    let new = &effect.graph.parameters[index];
    let is_alike = |kind| (old.kind == kind) == (new.kind == kind);
    if !is_alike(Kind::Picture)
        || !is_alike(Kind::Text)
        || Dimension::of_parameter(old) != Dimension::of_parameter(new)
    {
        bail!(
            TypeMismatch,
            "`{}` was set as a {}, and is now a {}",
            old.name,
            old.type_name,
            new.type_name
        );
    }
    match (picture, old.text()) {
        (Some(picture), _) => effect.give_texture(index, picture),
        // A link of a chain that was joined in Rust keeps its id. One of a file is found by its name.
        (None, Some(text)) if wire.is_some() => {
            let is_there = |&(Wire::InputOf(id) | Wire::ResultOf(id)): &Wire| {
                effect.graph.path_to(id).is_some()
            };
            effect.give_wire(index, text, wire.filter(is_there))
        }
        (None, Some(buffer)) if old.kind == Kind::Picture => effect.give_file(index, buffer, None),
        (None, Some(text)) => effect.give_text(index, text),
        (None, None) => effect.graph.assign(index, set_numbers),
    }?;
    Ok(true)
}
