//! Reads an OBJ file into a model.

mod finder;
mod missing;
mod mtl;
mod polygon;
mod statements;
mod sweep;
mod words;

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use super::{Model, Part, Vertex};
use crate::Result;
use crate::files::read_text;
use mtl::Library;
use statements::{NONE, Statements};

const LARGEST_FILE_MIB: u64 = 256;
/// A model is far when it lies this many times its own size from the origin.
const FAR: f64 = 16.0;

/// What identifies a vertex: the indices of its position, texture coordinate and normal, and the smoothing
/// group if it has no normal.
type VertexKey = [u32; 4];

impl Model {
    /// Reads all the faces of an OBJ file, of at most 256 MiB and 5,000,000 triangles, with its
    /// [parts](Self::parts) and their materials.
    ///
    /// A missing normal is the area-weighted mean of the faces of a smoothing group that meet at
    /// that position. Missing texture coordinates are x and y within the bounding box. A slip that
    /// spoils one face or a material is a warning in the `log`.
    ///
    /// The OBJ file and its MTL files may name only what lies under their own folders. For pictures
    /// that lie elsewhere there is [`Self::open_with`].
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        Self::read(path.as_ref(), Some(&[]))
    }

    /// As [`Self::open`], and its files may also name what lies under these folders.
    #[doc(alias = "search_path")]
    pub fn open_with(path: impl AsRef<Path>, search_paths: &[impl AsRef<Path>]) -> Result<Self> {
        let folders: Vec<_> = search_paths
            .iter()
            .map(|one| one.as_ref().to_owned())
            .collect();
        Self::read(path.as_ref(), Some(&folders))
    }

    /// As [`Self::open`], but no other file is read, so each material has only its name.
    pub fn open_shape(path: impl AsRef<Path>) -> Result<Self> {
        Self::read(path.as_ref(), None)
    }

    /// With no `search_paths`, the MTL files are left alone.
    fn read(path: &Path, search_paths: Option<&[PathBuf]>) -> Result<Self> {
        let text = read_text(path, LARGEST_FILE_MIB)?;
        let file = Statements::read(&text, path)?;
        drop(text);

        let lists = search_paths.map_or(&[][..], |_| &file.libraries);
        let mut library = Library::read(path, lists, search_paths.unwrap_or_default())?;
        let (keys, indices, parts) = triangles(&file, &mut library);
        // With no `mtllib`, a material is only a name.
        if !lists.is_empty() {
            library.warn();
        }
        let mut model = Self {
            vertices: Vec::new(),
            indices,
            parts,
            centred: None,
        };
        add_vertices(&mut model, &file, &keys);
        Ok(model)
    }
}

/// The vertices in the order of their first use, the indices, and the parts.
fn triangles(file: &Statements, library: &mut Library) -> (Vec<VertexKey>, Vec<u32>, Vec<Part>) {
    let (mut keys, mut indices, mut parts) =
        (Vec::<VertexKey>::new(), Vec::new(), Vec::<Part>::new());
    // Most positions have one vertex, which is found with no hashing.
    let (mut firsts, mut others) = (vec![NONE; file.positions.len()], HashMap::new());
    let (mut outline, mut cut, mut label) = (Vec::new(), Vec::new(), NONE);
    for face in file.faces.iter().filter(|face| !face.corners.is_empty()) {
        if face.label != label {
            label = face.label;
            let label = &file.labels[label as usize];
            let (name, material) = (label.name.clone(), library.find(&label.material));
            parts.push(Part {
                name,
                range: indices.len()..indices.len(),
                material,
            });
        }
        let corners = &file.corners[face.corners.start as usize..face.corners.end as usize];
        outline.clear();
        outline.extend(
            corners
                .iter()
                .map(|corner| file.positions[corner[0] as usize]),
        );
        polygon::cut(&outline, &mut cut);
        for &corner in &cut {
            let [position, uv, normal] = corners[corner as usize];
            let has_normal = file
                .normals
                .get(normal as usize)
                .is_some_and(Option::is_some);
            let key = [
                position,
                uv,
                normal,
                if has_normal { 0 } else { face.smoothing },
            ];
            let first = &mut firsts[position as usize];
            let index = match keys.get(*first as usize) {
                Some(other) if *other != key => others.entry(key).or_insert(NONE),
                _ => first,
            };
            if *index == NONE {
                *index = keys.len() as u32;
                keys.push(key);
            }
            indices.push(*index);
        }
        if let Some(part) = parts.last_mut() {
            part.range.end = indices.len();
        }
    }
    (keys, indices, parts)
}

fn add_vertices(model: &mut Model, file: &Statements, keys: &[VertexKey]) {
    let position = |key: &VertexKey| file.positions[key[0] as usize];
    let uv = |key: &VertexKey| file.uvs.get(key[1] as usize).copied().flatten();
    let far_centre = far_centre(keys.iter().map(position));
    let centre = far_centre.unwrap_or_default();
    model.vertices.extend(keys.iter().map(|key| {
        Vertex {
            position: [0, 1, 2].map(|axis| (position(key)[axis] - centre[axis]) as f32),
            normal: file
                .normals
                .get(key[2] as usize)
                .copied()
                .flatten()
                .unwrap_or_default(),
            uv: uv(key).unwrap_or_default(),
            tangent: [0.0; 4],
        }
    }));
    missing::make_uvs(model, (0..keys.len()).filter(|&at| uv(&keys[at]).is_none()));
    missing::make_missing_normals(model, &keys.iter().map(|key| key[3]).collect::<Vec<_>>());
    missing::make_tangents(model);
    if far_centre.is_some() {
        let put_back = |(vertex, key): (&mut Vertex, &VertexKey)| {
            std::mem::replace(&mut vertex.position, position(key).map(|part| part as f32))
        };
        model.centred = Some(model.vertices.iter_mut().zip(keys).map(put_back).collect());
    }
}

/// The centre of the bounding box, if that is `FAR`.
fn far_centre(positions: impl Iterator<Item = [f64; 3]>) -> Option<[f64; 3]> {
    let (mut low, mut high) = ([f64::MAX; 3], [f64::MIN; 3]);
    for position in positions {
        for (axis, part) in position.into_iter().enumerate() {
            (low[axis], high[axis]) = (low[axis].min(part), high[axis].max(part));
        }
    }
    let size = (0..3)
        .map(|axis| high[axis] - low[axis])
        .fold(0.0, f64::max);
    let centre = [0, 1, 2].map(|axis| low[axis].midpoint(high[axis]));
    centre
        .iter()
        .any(|part| part.abs() > FAR * size)
        .then_some(centre)
}
