//! Building a program again from its files.

use std::collections::HashMap;

use super::block::BlockRange;
use super::uniform::decode;
use super::{Linked, Program};
use crate::gl::{Image, Sampled};
use crate::source::{Diagnostic, Expanded, Severity, Stage};
use crate::watcher::{Reload, Watch};
use crate::{Error, ErrorKind, Result};

/// What was given to a name of a program.
#[derive(Clone)]
pub(super) enum Given {
    Numbers(Vec<f64>),
    Texture(Sampled),
    Image(Image),
    Block(BlockRange),
}

/// The shelf keeps what a program has been given and has no use for, as a later text may use it.
pub(super) type Shelf = HashMap<String, Given>;

impl Program {
    /// Compiles and links the program again, from what its files hold now.
    ///
    /// Its uniforms, textures and buffers are kept, even through texts that have no use for them. Clones,
    /// and what [`uniform`](Self::uniform) and [`sampler`](Self::sampler) gave, stay with the old
    /// program, so look those up again.
    ///
    /// # Errors
    ///
    /// [`Io`](crate::ErrorKind::Io) if a file cannot be read, and those of [`Program::new`]. The program then stays
    /// as it was.
    pub fn reload(&mut self) -> Result<()> {
        let reread = |(stage, glsl): &(Stage, Expanded)| Ok((*stage, glsl.reread()?));
        let stages: Result<Vec<_>> = self.0.sources.iter().map(reread).collect();
        *self = self.with_texts(&stages?)?;
        Ok(())
    }

    /// Links other texts as this program was linked, and gives the result all that this was given.
    pub(crate) fn with_texts(&self, stages: &[(Stage, Expanded)]) -> Result<Program> {
        let mut unlinked = Program::compile(&self.0.object.context, stages)?;
        (unlinked.separable, unlinked.captured) = (self.0.separable, self.0.captured.clone());
        let mut new = unlinked.link()?;
        let misfits = new.take_values(self);
        if let Some(linked) = std::rc::Rc::get_mut(&mut new.0) {
            for error in misfits
                .iter()
                .filter(|error| error.kind() != ErrorKind::UnknownName)
            {
                let message = format!("{error}; what it was given is kept until it fits again");
                linked
                    .warnings
                    .push(Diagnostic::new(Severity::Warning, message));
            }
        }
        Ok(new)
    }

    /// Takes the uniforms, textures and buffers that `from` was given. Those that do not fit go on the
    /// shelf, and their errors are returned.
    pub(crate) fn take_values(&self, from: &Program) -> Vec<Error> {
        let mut misfits = Vec::new();
        for (name, given) in from.0.given() {
            let outcome = match &given {
                Given::Numbers(numbers) => self.set_leading_numbers(&name, numbers),
                Given::Texture(texture) => self.set_texture(&name, texture.clone()),
                Given::Image(image) => self.set_image(&name, image.clone()),
                Given::Block(range) => self.give(&name, range.clone()),
            };
            if let Err(error) = outcome {
                misfits.push(error);
                self.0.shelf.borrow_mut().insert(name, given);
            }
        }
        misfits
    }
}

impl Linked {
    /// Lists all that the program has been given. The shelf comes first, as the rest is newer.
    fn given(&self) -> Vec<(String, Given)> {
        let (values, resources) = (self.values.borrow(), self.resources.borrow());
        let mut all = Vec::from_iter(self.shelf.borrow().clone());
        all.sort_by(|a, b| a.0.cmp(&b.0));
        for (index, uniform) in self.uniforms.iter().enumerate() {
            // A uniform that still has its initialiser gets that of the new text.
            if let Some(scalar) = uniform.glsl_type().scalar()
                && values.was_changed(index)
            {
                let numbers = decode(scalar, values.get(index)).collect();
                all.push((uniform.name().to_owned(), Given::Numbers(numbers)));
            }
        }
        for slot in &resources.samplers {
            let texture = slot.given.own().map(Given::Texture);
            all.extend(texture.map(|given| (self.name_of(slot), given)));
        }
        for slot in &resources.images {
            let image = slot.given.image.clone().map(Given::Image);
            all.extend(image.map(|given| (self.name_of(slot), given)));
        }
        for (block, slot) in self.blocks.iter().zip(&resources.buffers) {
            let range = slot.given.clone().map(Given::Block);
            all.extend(range.map(|given| (block.name().to_owned(), given)));
        }
        all
    }

    /// Keeps what was given to a name that is not in use, if the program has files that may come to use it.
    #[cold]
    pub(super) fn shelve(&self, name: &str, given: Given) {
        let has_files = self
            .sources
            .iter()
            .any(|(_, glsl)| !glsl.files().is_empty());
        if has_files {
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
        let looks = self.0.sources.iter().flat_map(|(_, glsl)| glsl.looks());
        let first = || Watch::of(looks.cloned().collect());
        visit(self.0.watch.borrow_mut().get_or_insert_with(first));
    }

    fn reload_if_due(&mut self) -> Result<bool> {
        self.reload().map(|()| true)
    }
}
