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

use glam::DVec3;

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
    /// Reads all the faces of an OBJ file, with its [parts](Self::parts) and their materials.
    ///
    /// A missing normal is the area-weighted mean of the faces of a smoothing group that meet at
    /// that position. Missing texture coordinates are x and y within the bounding box. A fault that
    /// spoils only one face or a material is a warning in the `log`.
    ///
    /// The OBJ file and its MTL files may name only what lies under their own folders. For pictures
    /// that lie elsewhere there is [`Self::open_with`].
    ///
    /// # Errors
    ///
    /// As for [`Self::open_shape`]. Also [`Invalid`](crate::ErrorKind::Invalid) for naming a file outside those
    /// folders, [`Parse`](crate::ErrorKind::Parse) for names that another encoding than UTF-8 makes unusable, and
    /// [`Limit`](crate::ErrorKind::Limit) for naming MTL files over 100,000 times.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        Self::read(path.as_ref(), Some(&[]))
    }

    /// Reads an OBJ file as [`Self::open`] does, but its files may also name what lies under these folders.
    ///
    /// # Errors
    ///
    /// As for [`Self::open`].
    #[doc(alias = "search_path")]
    pub fn open_with(path: impl AsRef<Path>, search_paths: &[impl AsRef<Path>]) -> Result<Self> {
        let folders = Vec::from_iter(search_paths.iter().map(|one| one.as_ref().to_owned()));
        Self::read(path.as_ref(), Some(&folders))
    }

    /// Reads an OBJ file as [`Self::open`] does, but no MTL file, so each material has only its name.
    ///
    /// # Errors
    ///
    /// [`Io`](crate::ErrorKind::Io) if the file cannot be read, and [`Parse`](crate::ErrorKind::Parse), with the
    /// line, if it is damaged or has no sound face. [`Limit`](crate::ErrorKind::Limit) if it has over 256 MiB,
    /// 5,000,000 triangles, or 100,000 corners in a face.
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
        outline.extend(corners.iter().map(|[at, ..]| file.positions[*at as usize]));
        polygon::cut(&outline, &mut cut);
        for &corner in &cut {
            let [position, uv, normal] = corners[corner as usize];
            let group = file.normal(normal).map_or(face.smoothing, |_| 0);
            let key = [position, uv, normal, group];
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
    let far_centre = far_centre(keys.iter().map(position).map(DVec3::from));
    let centre = far_centre.unwrap_or_default();
    model.vertices.extend(keys.iter().map(|key| Vertex {
        position: [0, 1, 2].map(|axis| (position(key)[axis] - centre[axis]) as f32),
        normal: file.normal(key[2]).unwrap_or_default(),
        uv: uv(key).unwrap_or_default(),
        tangent: [0.0; 4],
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

/// Gives the centre of the bounding box, if the model is [`FAR`] from the origin.
fn far_centre(positions: impl Iterator<Item = DVec3>) -> Option<[f64; 3]> {
    let widen = |(low, high): (DVec3, DVec3), position| (low.min(position), high.max(position));
    let (low, high) = positions.fold((DVec3::MAX, DVec3::MIN), widen);
    let centre = low.midpoint(high);
    (centre.abs().max_element() > FAR * (high - low).max_element()).then(|| centre.into())
}
