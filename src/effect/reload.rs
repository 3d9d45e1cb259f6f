//! Building an effect again from its files.

use super::chain;
use super::instance::{Body, Effect};
use super::parameter::Kind;
use super::value::Value;
use crate::Result;

impl Effect {
    /// Builds the effect again from its [files](Self::files). On an error it stays as it was.
    ///
    /// What you have set is kept wherever the new shader still takes it. Other parameters get their
    /// new defaults, and feedback starts again.
    pub fn reload(&mut self) -> Result<()> {
        let mut new = self.rebuilt()?;
        for (i, old) in self
            .parameters
            .iter()
            .enumerate()
            .filter(|(_, old)| old.is_set)
        {
            let Some(index) = new.parameters.iter().position(|new| new.name == old.name) else {
                continue;
            };
            let parameter = &new.parameters[index];
            match self.held(i) {
                Some(media)
                    if parameter.kind == Kind::Picture && parameter.shape() == old.shape() =>
                {
                    new.hold(index, media.clone());
                }
                Some(_) => {}
                None => {
                    if let Err(error) = new.give(index, &Value::from(old.value()).0) {
                        log::warn!("{error}; it is back at its default");
                    }
                }
            }
        }
        new.last_frame = self.last_frame.filter(|_| !new.has_feedback());
        *self = new;
        Ok(())
    }

    fn rebuilt(&self) -> Result<Effect> {
        let mut parts = self.parts.iter().map(Self::rebuilt);
        let mut new = match (&self.origin, &self.body) {
            (Some(origin), _) => origin.build(&self.gl)?,
            (None, Body::Scene(layout)) => layout
                .clone()
                .with_panels(&self.gl, parts.collect::<Result<_>>()?),
            (None, _) => {
                let first = parts
                    .next()
                    .expect("only chains and scenes have no origin")?;
                chain::of(first, parts.collect::<Result<Vec<_>>>()?)
            }
        };
        (new.input_form, new.output_form, new.blend) =
            (self.input_form, self.output_form, self.blend);
        Ok(new)
    }
}
