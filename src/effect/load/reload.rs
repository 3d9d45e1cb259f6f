//! Building an effect again from its files.

use crate::Result;
use crate::effect::handle::Effect;
use crate::effect::model::definition::Dimension;
use crate::effect::model::graph::{Body, Node, Setting};
use crate::effect::model::parameter::{Kind, Setter};
use crate::effect::model::{chain, scene};
use crate::error::bail;
use crate::gl::Context;
use crate::source::{Diagnostic, Severity};

impl Effect {
    /// Builds the effect again from its [files](Self::files). On an error it stays as it was.
    ///
    /// What you have set is kept. If the new shader has no place for a value, it comes back with the
    /// first reload that has. Other parameters get their new defaults, and feedback starts again.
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
    let set =
        (from.parameters.iter().enumerate()).filter(|(_, old)| old.set_by == Some(Setter::User));
    let mut settings: Vec<Setting> = set
        .map(|(index, old)| Setting {
            parameter: old.clone(),
            picture: from.picture(index).cloned(),
        })
        .collect();
    for shelved in &from.shelved {
        if settings
            .iter()
            .all(|newer| newer.parameter.name != shelved.parameter.name)
        {
            settings.push(shelved.clone());
        }
    }
    for setting in settings {
        let mut parameters = effect.graph.parameters.iter();
        let index = parameters.position(|new| new.name == setting.parameter.name);
        match index.map(|index| restore(&setting, index, effect)) {
            Some(Ok(())) => continue,
            Some(Err(error)) => {
                let message =
                    format!("{error}; it is at its default until it takes that value again");
                (effect.graph.warnings).push(Diagnostic::new(Severity::Warning, message));
            }
            None => {}
        }
        effect.graph.shelved.push(setting);
    }
}

fn restore(setting: &Setting, index: usize, effect: &mut Effect) -> Result<()> {
    let (old, new) = (&setting.parameter, &effect.graph.parameters[index]);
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
    match (&setting.picture, old.text()) {
        (Some(picture), _) => {
            effect.graph.set_picture(index, picture.clone());
            Ok(())
        }
        (None, Some(buffer)) if old.kind == Kind::Picture => effect.give_file(index, buffer, None),
        (None, Some(text)) => effect.give_text(index, text),
        (None, None) => effect.graph.assign(index, old.value().iter().copied()),
    }
}
