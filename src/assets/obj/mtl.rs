//! Reading MTL files. No fault in one costs the model: it gets a warning.

use std::collections::{HashMap, HashSet};
use std::convert::Infallible;
use std::path::Path;
use std::sync::Arc;

use super::finder::Finder;
use super::words::{self, first_word, shown};
use crate::Result;
use crate::assets::files::read_text;
use crate::assets::material::{Material, key};

const LARGEST_FILE_MIB: u64 = 16;

/// The materials of one OBJ file.
pub(super) struct Library {
    materials: HashMap<String, Arc<Material>>,
    finder: Finder,
    /// The first thing that went wrong.
    fault: Option<String>,
}

impl Library {
    /// Reads the files in `lists`, each of which followed a `mtllib` in the file at `obj`.
    pub fn read(obj: &Path, lists: &[String]) -> Self {
        let mut library = Self {
            materials: HashMap::new(),
            finder: Finder::default(),
            fault: None,
        };
        let folder = obj.parent().unwrap_or(obj);
        let mut seen = HashSet::new();
        for list in lists {
            // By the format, spaces part the names. Exporters write them within a name too.
            let mut paths = vec![library.finder.locate(folder, list)];
            if !paths[0].is_file() {
                paths = list
                    .split_whitespace()
                    .map(|name| library.finder.locate(folder, name))
                    .collect();
                paths.retain(|path| path.is_file());
            }
            if paths.is_empty() {
                library.note(format!(
                    "{}: the materials' file `{}` is missing",
                    obj.display(),
                    shown(list)
                ));
                // Renaming a pair of files leaves the old name inside.
                paths.extend(Some(obj.with_extension("mtl")).filter(|path| path.is_file()));
            }
            paths.retain(|path| seen.insert(path.canonicalize().unwrap_or_else(|_| path.clone())));
            for path in paths {
                if let Err(error) = library.read_file(&path) {
                    library.note(error.message().into());
                }
            }
        }
        library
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

    fn read_file(&mut self, path: &Path) -> Result<()> {
        let text = read_text(path, LARGEST_FILE_MIB)?;
        let folder = path.parent().unwrap_or(path);
        let mut materials = Vec::new();
        let Ok(()) = words::each_statement(&text, |line, keyword, rest| {
            match (key(keyword), materials.last_mut()) {
                (keyword, _) if keyword == "newmtl" => {
                    materials.push(Material::named(words::label(rest)))
                }
                (keyword, Some(material)) if keyword.starts_with("map_") => {
                    let name = words::name(after_options(rest));
                    if !name.is_empty() && keyword != "map_aat" {
                        let picture = self.finder.locate(folder, name);
                        material.textures.insert(keyword, picture);
                    }
                }
                (keyword, Some(material)) if keyword.starts_with(char::is_alphabetic) => {
                    match value(rest) {
                        Some(value) => drop(material.values.insert(keyword, value)),
                        None if ["ka", "kd", "ks", "ke", "ns", "d"].contains(&keyword.as_str()) => {
                            let (path, rest) = (path.display(), shown(rest));
                            self.note(format!("{path}:{line}: `{rest}` is not one number or three, and is left out"));
                        }
                        None => {}
                    }
                }
                _ => {}
            }
            Ok::<(), Infallible>(())
        });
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
