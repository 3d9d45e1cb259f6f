//! What an MTL file says of a surface.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

/// The material of a [`Part`](super::Part): its statements in the MTL file, by their keywords, in
/// either letter case. Each is `None` if the file does not give it.
#[derive(Clone, Debug)]
pub struct Material {
    pub(super) name: String,
    /// The numbers of each keyword. A single number is stored three times.
    pub(super) values: BTreeMap<String, [f32; 3]>,
    pub(super) textures: BTreeMap<String, PathBuf>,
}

impl Material {
    /// The name after `newmtl`.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// A colour, such as `Kd` (diffuse), `Ks` (specular), `Ka` (ambient) or `Ke` (emitted).
    pub fn color(&self, keyword: &str) -> Option<[f32; 3]> {
        self.values.get(&key(keyword)).copied()
    }

    /// A number, such as `Ns` (shininess) or `d` (opacity; 1 − `Tr` where only that is given).
    pub fn number(&self, keyword: &str) -> Option<f32> {
        self.color(keyword).map(|[number, ..]| number)
    }

    /// A picture's path, ready for [`Picture::open`](super::Picture::open), such as `map_Kd`,
    /// `map_Ks`, `map_d`, `norm` or `map_Bump` (which is also `bump`). The picture is not read.
    pub fn texture_path(&self, keyword: &str) -> Option<&Path> {
        self.textures.get(&key(keyword)).map(PathBuf::as_path)
    }

    pub(super) fn named(name: &str) -> Self {
        Self {
            name: name.into(),
            values: BTreeMap::new(),
            textures: BTreeMap::new(),
        }
    }
}

/// Normalises a keyword, so that each has one spelling.
pub(super) fn key(keyword: &str) -> String {
    match keyword.to_ascii_lowercase() {
        short if ["bump", "disp", "decal", "refl", "norm"].contains(&short.as_str()) => {
            format!("map_{short}")
        }
        keyword => keyword,
    }
}
