//! Building an effect again from its files.

use super::describe::graph::{Body, Node};
use super::describe::{chain, scene};
use super::handle::Effect;
use super::model::Shape;
use super::parameter::{Kind, Setter};
use crate::Result;
use crate::gl::Context;

impl Effect {
    /// Builds the effect again from its [files](Self::files). On an error it stays as it was.
    ///
    /// What you have set is kept wherever the new shader still takes it. Other parameters get their
    /// new defaults, and feedback starts again.
    pub fn reload(&mut self) -> Result<()> {
        let mut new = rebuilt(self.runner.gl(), &self.graph)?;
        carry_values(&self.graph, &mut new);
        new.blend = self.blend;
        new.last_frame = self.last_frame.filter(|_| !new.has_feedback());
        *self = new;
        Ok(())
    }
}

fn rebuilt(gl: &Context, old: &Node) -> Result<Effect> {
    let parts = || {
        old.parts
            .iter()
            .map(|part| rebuilt(gl, part))
            .collect::<Result<_>>()
    };
    let mut new = match (&old.origin, &old.body) {
        (Some(origin), _) => origin.build(gl)?,
        (None, Body::Scene(layout)) => {
            Effect::of_parts(gl, parts()?, |panels| scene::of(layout.clone(), panels))
        }
        (None, _) => Effect::of_parts(gl, parts()?, chain::of),
    };
    (new.graph.input_form, new.graph.output_form) = (old.input_form, old.output_form);
    Ok(new)
}

/// Gives `effect` what the user has set in `from`.
fn carry_values(from: &Node, effect: &mut Effect) {
    for (i, old) in from
        .parameters
        .iter()
        .enumerate()
        .filter(|(_, old)| old.set_by == Some(Setter::User))
    {
        let to = &mut effect.graph;
        let Some(index) = to.parameters.iter().position(|new| new.name == old.name) else {
            continue;
        };
        let new = &to.parameters[index];
        let takes_it =
            new.kind == Kind::Picture && Shape::of_parameter(new) == Shape::of_parameter(old);
        match from.picture(i) {
            Some(texture) if takes_it => to.set_picture(index, texture.clone()),
            Some(_) => {}
            None => {
                let carried = match old.text() {
                    Some(text) if (old.kind == Kind::Text) == (new.kind == Kind::Text) => {
                        effect.give_text(index, text)
                    }
                    _ => to.assign(index, old.value().iter().copied()),
                };
                if let Err(error) = carried {
                    log::warn!("{error}; it is back at its default");
                }
            }
        }
    }
}
