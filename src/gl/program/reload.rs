//! Building a program again from its files.

use std::collections::HashMap;

use super::block::BlockRange;
use super::{Linked, Program};
use crate::Result;
use crate::gl::{Image, Sampled, Shader};
use crate::source::{Diagnostic, Expanded, Severity, Stage};
use crate::watcher::{Reload, Watch};

/// What was given to a name of a program.
#[derive(Clone)]
pub(super) enum Given {
    Numbers(Vec<f64>),
    Texture(Sampled),
    Image(Image),
    Block(BlockRange),
}

/// What a program has been given and has no place for. A later text may have one.
pub(super) type Shelf = HashMap<String, Given>;

impl Program {
    /// Compiles and links the program again, from what its files hold now. On an error it stays as it was.
    ///
    /// Its uniforms, textures and buffers are kept, even through texts that have no use for them. Clones,
    /// and what [`uniform`](Self::uniform) and [`sampler`](Self::sampler) gave, stay with the old
    /// program, so look those up again.
    pub fn reload(&mut self) -> Result<()> {
        let stages = self
            .0
            .sources
            .iter()
            .map(|(stage, glsl)| Ok((*stage, glsl.reread()?)));
        let new = self.with_texts(&stages.collect::<Result<Vec<_>>>()?)?;
        *self = new;
        Ok(())
    }

    /// A program of other texts that is linked as this one was, and has been given the same.
    pub(crate) fn with_texts(&self, stages: &[(Stage, Expanded)]) -> Result<Program> {
        let (old, context) = (&*self.0, &self.0.object.context);
        let mut program = Program::create(context)?
            .capture(&Vec::from_iter(old.captured.iter().map(String::as_str)));
        if old.separable {
            program = program.separable();
        }
        for (stage, glsl) in stages {
            program = program.attach(&Shader::new(context, *stage, glsl.clone())?);
        }
        let (mut new, mut warnings) = (program.link()?, Vec::new());
        for (name, given) in self.given()? {
            let outcome = match &given {
                Given::Numbers(numbers) => new.set_leading_numbers(&name, numbers),
                Given::Texture(texture) => new.set_texture(&name, texture.clone()),
                Given::Image(image) => new.set_image(&name, image.clone()),
                Given::Block(range) => new.give(&name, range.clone()),
            };
            if let Err(error) = outcome {
                let message = format!("{error}; what it was given is kept until it fits again");
                let is_gone = error.kind() == crate::ErrorKind::UnknownName;
                warnings.extend((!is_gone).then(|| Diagnostic::new(Severity::Warning, message)));
                new.0.shelf.borrow_mut().insert(name, given);
            }
        }
        if let Some(linked) = std::rc::Rc::get_mut(&mut new.0) {
            linked.warnings.append(&mut warnings);
        }
        Ok(new)
    }

    /// All that it has been given, the oldest first.
    fn given(&self) -> Result<Vec<(String, Given)>> {
        let (own, resources) = (&*self.0, self.0.resources.borrow());
        let mut all = Vec::from_iter(own.shelf.borrow().clone());
        all.sort_by(|a, b| a.0.cmp(&b.0));
        // A uniform that still has its initialiser gets the new one.
        for (index, uniform) in own.uniforms.iter().enumerate() {
            if uniform.glsl_type().scalar().is_some() && own.values.borrow().was_changed(index) {
                all.push((
                    uniform.name().to_owned(),
                    Given::Numbers(self.numbers(uniform.name())?),
                ));
            }
        }
        let textures = resources
            .samplers
            .iter()
            .map(|slot| (own.name_of(slot), slot.given.own().map(Given::Texture)));
        let images = resources.images.iter().map(|slot| {
            (
                own.name_of(slot),
                slot.given.image.clone().map(Given::Image),
            )
        });
        let blocks = (own.blocks.iter().zip(&resources.buffers)).map(|(block, slot)| {
            (
                block.name().to_owned(),
                slot.given.clone().map(Given::Block),
            )
        });
        all.extend(
            textures
                .chain(images)
                .chain(blocks)
                .filter_map(|(name, given)| Some((name, given?))),
        );
        Ok(all)
    }
}

impl Linked {
    /// Keeps what was given to a name that is not in use, if the program has files that may come to use it.
    #[cold]
    pub(super) fn shelve(&self, name: &str, given: Given) {
        if self
            .sources
            .iter()
            .any(|(_, glsl)| !glsl.files().is_empty())
        {
            let mut shelf = self.shelf.borrow_mut();
            match shelf.get_mut(name) {
                Some(kept) => *kept = given,
                None => drop(shelf.insert(name.to_owned(), given)),
            }
        }
    }

    /// Numbers are kept in any case, as a probe brings their uniforms back. Only the first time allocates.
    #[cold]
    pub(super) fn shelve_numbers(&self, name: &str, numbers: impl Iterator<Item = f64>) {
        let mut shelf = self.shelf.borrow_mut();
        if let Some(Given::Numbers(kept)) = shelf.get_mut(name) {
            kept.clear();
            kept.extend(numbers);
        } else {
            shelf.insert(name.to_owned(), Given::Numbers(numbers.collect()));
        }
    }
}

impl Reload for Program {
    fn watch(&mut self, visit: &mut dyn FnMut(&mut Watch)) {
        let first = || {
            Watch::of(
                self.0
                    .sources
                    .iter()
                    .flat_map(|(_, glsl)| glsl.looks())
                    .cloned()
                    .collect(),
            )
        };
        visit(self.0.watch.borrow_mut().get_or_insert_with(first));
    }

    fn reload_if_due(&mut self) -> Result<bool> {
        self.reload().map(|()| true)
    }
}
