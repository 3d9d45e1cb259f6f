//! Reading MTL files. A slip in one gets a warning. A file that it may not name, or names that
//! cannot be told apart, are errors.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::finder::Finder;
use super::words::{self, first_word, shown};
use crate::Result;
use crate::assets::material::{Material, key};
use crate::error::bail;
use crate::files::{Allowed, SAVE_AS_UTF8, UNREADABLE, read_text};

const LARGEST_FILE_MIB: u64 = 16;
/// Each name is looked for on the disk. Files that were joined repeat one, once for each object.
const MOST_NAMES: usize = 100_000;

/// The materials of one OBJ file.
#[derive(Default)]
pub(super) struct Library {
    materials: HashMap<String, Arc<Material>>,
    finder: Finder,
    /// The first thing that went wrong.
    fault: Option<String>,
}

impl Library {
    /// Reads the files in `lists`, each of which followed a `mtllib` in the file at `obj`.
    pub fn read(obj: &Path, lists: &[String], search_paths: &[PathBuf]) -> Result<Self> {
        let mut names = lists
            .iter()
            .flat_map(|list| list.split(char::is_whitespace));
        if names.nth(MOST_NAMES).is_some() {
            let obj = obj.display();
            bail!(
                Limit,
                "{obj} is over the limit of {MOST_NAMES} names after `mtllib`"
            );
        }
        let mut library = Self::default();
        let allowed = Allowed {
            file: Some(obj),
            search_paths,
        };
        let mut seen = HashSet::new();
        for list in lists {
            let paths = library.locate(allowed, list);
            for path in
                paths.map_err(|error| error.reworded(format!("{}: {error}", obj.display())))?
            {
                if !seen.insert(path.canonicalize().unwrap_or_else(|_| path.clone())) {
                    continue;
                }
                match read_text(&path, LARGEST_FILE_MIB) {
                    Ok(text) => library.add(&text, &path, search_paths)?,
                    Err(error) => library.note(error.message().into()),
                }
            }
        }
        Ok(library)
    }

    /// The files that one `mtllib` names.
    fn locate(&mut self, allowed: Allowed, list: &str) -> Result<Vec<PathBuf>> {
        // By the format, spaces part the names. Exporters write them within a name too.
        let whole = self.finder.locate(allowed, list);
        let names = list
            .split_whitespace()
            .map(|name| self.finder.locate(allowed, name));
        let paths = match whole {
            Ok(path) if path.is_file() => return Ok(vec![path]),
            whole => whole.and(names.collect::<Result<Vec<_>>>()),
        };
        let paths =
            paths.map(|paths| Vec::from_iter(paths.into_iter().filter(|path| path.is_file())));
        if paths.as_ref().is_ok_and(|paths| !paths.is_empty()) {
            return paths;
        }
        let obj = allowed.file.unwrap_or(Path::new(""));
        self.note(format!(
            "{}: the materials' file `{}` is missing",
            obj.display(),
            shown(list)
        ));
        // Renaming a pair of files leaves the old name inside.
        let twin = obj.with_extension("mtl");
        allowed.find(&twin)?.map_or(paths, |_| Ok(vec![twin]))
    }

    /// The material that a `usemtl` names, if it names one.
    pub fn find(&mut self, name: &str) -> Option<Arc<Material>> {
        // Blender's word for none.
        if name.is_empty() || name == "(null)" {
            return None;
        }
        if !self.materials.contains_key(name) {
            self.note(format!(
                "no MTL file defines the material `{}`",
                shown(name)
            ));
            self.materials
                .insert(name.into(), Material::named(name).into());
        }
        self.materials.get(name).cloned()
    }

    pub fn warn(self) {
        if let Some(fault) = self.fault {
            log::warn!("{fault}");
        }
    }

    fn note(&mut self, fault: String) {
        self.fault.get_or_insert(fault);
    }

    fn add(&mut self, text: &str, path: &Path, search_paths: &[PathBuf]) -> Result<()> {
        let allowed = Allowed {
            file: Some(path),
            search_paths,
        };
        let (mut materials, mut garbled) = (Vec::new(), HashSet::new());
        words::each_statement(text, |line, keyword, rest| {
            let place = || format!("{}:{line}", path.display());
            match (key(keyword), materials.last_mut()) {
                (keyword, _) if keyword == "newmtl" => {
                    let name = words::label(rest);
                    if name.contains(UNREADABLE)
                        && (!garbled.insert(name.to_owned()) || self.materials.contains_key(name))
                    {
                        bail!(
                            Parse,
                            "{}: this name is in another encoding, and cannot be told from an earlier one. \
                             For this file and the OBJ file alike, {SAVE_AS_UTF8}",
                            place()
                        );
                    }
                    materials.push(Material::named(name))
                }
                (keyword, Some(material)) if keyword.starts_with("map_") => {
                    let name = words::name(after_options(rest));
                    if !name.is_empty() && keyword != "map_aat" {
                        let picture = (self.finder.locate(allowed, name))
                            .map_err(|error| error.reworded(format!("{}: {error}", place())))?;
                        material.textures.insert(keyword, picture);
                    }
                }
                (keyword, Some(material)) if keyword.starts_with(char::is_alphabetic) => {
                    match value(rest) {
                        Some(value) => drop(material.values.insert(keyword, value)),
                        None if ["ka", "kd", "ks", "ke", "ns", "d"].contains(&keyword.as_str()) => {
                            let (place, rest) = (place(), shown(rest));
                            self.note(format!(
                                "{place}: `{rest}` is not one number or three, and is left out"
                            ));
                        }
                        None => {}
                    }
                }
                _ => {}
            }
            Ok(())
        })?;
        for mut material in materials {
            if let Some(clear) = material.number("Tr") {
                material
                    .values
                    .entry("d".into())
                    .or_insert([1.0 - clear; 3]);
            }
            // By the format, the first definition holds.
            self.materials
                .entry(material.name.clone())
                .or_insert(material.into());
        }
        Ok(())
    }
}

fn value(text: &str) -> Option<[f32; 3]> {
    let words = words::uncommented(text).split_whitespace().take(3);
    let numbers = words.map(|word| Some(words::number(word)?.0 as f32).filter(|n| n.is_finite()));
    match numbers.collect::<Option<Vec<_>>>()?[..] {
        [grey] => Some([grey; 3]),
        [red, green, blue] => Some([red, green, blue]),
        _ => None,
    }
}

/// What follows a texture's options, such as `-s 2 2 -clamp on`.
fn after_options(mut text: &str) -> &str {
    loop {
        let (option, mut rest) = first_word(text);
        match option {
            "-o" | "-s" | "-t" | "-mm" => {
                for _ in 0..if option == "-mm" { 2 } else { 3 } {
                    match first_word(rest) {
                        (word, after) if !after.is_empty() && words::number(word).is_some() => {
                            rest = after
                        }
                        _ => break,
                    }
                }
            }
            "-blendu" | "-blendv" | "-bm" | "-boost" | "-cc" | "-clamp" | "-colorspace"
            | "-imfchan" | "-texres" | "-type" => rest = first_word(rest).1,
            _ => return text,
        }
        text = rest;
    }
}
