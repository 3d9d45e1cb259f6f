//! What the programs that `program!` declares are made of. None of it is part of the API.

// It is public only for the code that the macro writes.
#![allow(missing_docs, clippy::missing_errors_doc)]

use std::cell::RefMut;
use std::path::{Path, PathBuf};

use super::uniform::ResolvedName;
use super::uniform_cache::UniformCache;
use super::{Program, SamplerUniform, UniformValue};
use crate::Result;
use crate::error::bail;
use crate::files::{self, decode};
use crate::gl::data::bytes;
use crate::gl::{Context, Sampled};
use crate::source::{Expanded, Signature, Source, Stage};
use crate::watcher::{Reload, Watch};

/// What a program is built from. Its paths start at its package's folder.
#[derive(Clone, Copy, Debug)]
pub struct Recipe<'a> {
    pub stages: &'a [(Stage, &'a str)],
    /// Each of those files, and each that they include.
    pub files: &'a [(&'a str, &'a [u8])],
    pub search_paths: &'a [&'a str],
    pub defines: &'a [(&'a str, &'a str)],
    /// The package's name and, in a debug build, its folder.
    pub package: (&'a str, Option<&'a str>),
    /// The names of the uniforms and of the samplers, in the order that they are set in.
    pub names: [&'a str; 2],
}

impl Recipe<'_> {
    fn prepare(&self, source: Source, folder: &Path) -> Source {
        let source = (self.search_paths.iter())
            .fold(source, |source, path| source.search_path(folder.join(path)));
        (self.defines.iter()).fold(source, |source, (name, value)| source.define(*name, value))
    }

    /// One of the stages, from the text that is built in.
    pub fn source(&self, index: usize) -> Source {
        // The macro has decoded these same bytes.
        let texts = || {
            self.files
                .iter()
                .map(|(name, bytes)| (*name, decode(name, bytes).unwrap_or_default().0))
        };
        let name = self.stages[index].1;
        let main = Source::new(
            name,
            texts().find(|file| file.0 == name).unwrap_or_default().1,
        );
        self.prepare(
            texts().fold(main, |source, (name, text)| source.embed(name, text)),
            Path::new(""),
        )
    }

    pub fn built_in(&self) -> Result<Vec<(Stage, Expanded)>> {
        let stages = self.stages.iter().enumerate();
        stages
            .map(|(index, (stage, _))| Ok((*stage, self.source(index).expand()?)))
            .collect()
    }

    pub fn on_disk(&self, folder: &Path) -> Result<Vec<(Stage, Expanded)>> {
        let read = |name: &str| {
            self.prepare(Source::file(folder.join(name))?, folder)
                .expand()
        };
        self.stages
            .iter()
            .map(|(stage, name)| Ok((*stage, read(name)?)))
            .collect()
    }

    /// The package's folder while its program is being developed: when Cargo runs it, or it is a debug build.
    fn folder(&self) -> Option<PathBuf> {
        let (name, built_in) = self.package;
        let is_own = std::env::var_os("CARGO_PKG_NAME").is_some_and(|running| running == name);
        let of_cargo = std::env::var_os("CARGO_MANIFEST_DIR").filter(|_| is_own);
        (built_in.map(PathBuf::from).or(of_cargo.map(PathBuf::from)))
            .filter(|folder| folder.is_dir())
    }

    /// Fails unless the types that were made from the built-in text fit these texts too.
    fn check(&self, stages: &[(Stage, Expanded)]) -> Result<()> {
        let built_in = self.built_in()?;
        if !are_equal(stages, &built_in) && Signature::of(stages)? != Signature::of(&built_in)? {
            let names = Vec::from_iter(self.stages.iter().map(|(_, name)| *name)).join(", ");
            bail!(
                TypeMismatch,
                "these shaders have other uniforms, blocks, attributes or outputs than {names} had when \
                 their Rust types were made; build again"
            );
        }
        Ok(())
    }
}

fn are_equal(a: &[(Stage, Expanded)], b: &[(Stage, Expanded)]) -> bool {
    fn texts(stages: &[(Stage, Expanded)]) -> impl Iterator<Item = (Stage, &str)> {
        stages.iter().map(|(stage, glsl)| (*stage, glsl.text()))
    }
    texts(a).eq(texts(b))
}

/// A program, with each name of its recipe looked up.
#[derive(Clone)]
pub struct Resolved {
    pub program: Program,
    recipe: &'static Recipe<'static>,
    values: Vec<ResolvedName>,
    samplers: Vec<SamplerUniform>,
    watch: Watch,
}

impl Resolved {
    pub fn new(context: &Context, recipe: &'static Recipe) -> Result<Self> {
        let program = Program::compile(context, &recipe.built_in()?)?;
        Self::resolve(program.link()?, recipe)
    }

    pub fn from_linked(program: Program, recipe: &'static Recipe) -> Result<Self> {
        let mut stages = program.0.sources.clone();
        stages.sort_by_key(|(stage, _)| *stage);
        recipe.check(&stages)?;
        Self::resolve(program, recipe)
    }

    fn resolve(program: Program, recipe: &'static Recipe) -> Result<Self> {
        let [values, samplers] = recipe.names.map(str::split_ascii_whitespace);
        Ok(Self {
            values: values
                .map(|name| program.find(name))
                .collect::<Result<_>>()?,
            samplers: samplers
                .map(|name| program.sampler(name))
                .collect::<Result<_>>()?,
            program,
            recipe,
            // The files may have changed since the build.
            watch: Watch::due(),
        })
    }

    #[inline]
    pub fn setter(&self) -> Setter<'_> {
        Setter {
            cache: self.program.0.values.borrow_mut(),
            values: self.values.iter(),
            samplers: self.samplers.iter(),
        }
    }
}

impl Reload for Resolved {
    fn watch(&mut self, visit: &mut dyn FnMut(&mut Watch)) {
        visit(&mut self.watch);
    }

    fn reload_if_due(&mut self) -> Result<bool> {
        let Some(folder) = self.recipe.folder() else {
            return Ok(false);
        };
        (self.recipe.stages.iter()).for_each(|(_, name)| files::note_read(&folder.join(name)));
        let stages = self.recipe.on_disk(&folder)?;
        if are_equal(&stages, &self.program.0.sources) {
            return Ok(false);
        }
        self.recipe.check(&stages)?;
        *self = Self::resolve(self.program.with_texts(&stages)?, self.recipe)?;
        Ok(true)
    }
}

/// Takes the uniforms and the samplers, each in the order of the recipe's names.
pub struct Setter<'a> {
    cache: RefMut<'a, UniformCache>,
    values: std::slice::Iter<'a, ResolvedName>,
    samplers: std::slice::Iter<'a, SamplerUniform>,
}

impl Setter<'_> {
    #[inline(always)]
    pub fn value<T: UniformValue>(&mut self, value: T) {
        if let Some(&ResolvedName {
            uniform: Some(uniform),
            offset,
            ..
        }) = self.values.next()
        {
            self.cache
                .put_bytes(uniform, offset, bytes(&[value.store()]));
        }
    }

    #[inline(always)]
    pub fn texture(&mut self, texture: Sampled) -> Result<()> {
        self.samplers
            .next()
            .map_or(Ok(()), |sampler| sampler.set(texture))
    }
}
