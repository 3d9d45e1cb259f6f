//! Reading OBJ files, and making what they leave out.

use std::collections::HashMap;
use std::fs::File;
use std::path::Path;

use super::vector::{Vector, add, cross, dot, normalize, scale, sub};
use super::{Model, Vertex};
use super::{io_error, read_rest};
use crate::error::bail;
use crate::{Error, ErrorKind, Result};

const LARGEST_FILE_MIB: u64 = 256;
const MOST_TRIANGLES: usize = 5_000_000;
/// tobj holds a whole object's faces at over 100 bytes each, so a large one is given in parts.
const FACES_PER_PART: usize = 250_000;
const KINDS: [&str; 3] = ["vertex", "texture coordinate", "normal"];

pub(super) fn open(path: &Path) -> Result<Model> {
    let file = File::open(path).map_err(|error| io_error("read", path, &error))?;
    let mut bytes = Vec::new();
    read_rest(&file, path, LARGEST_FILE_MIB, &mut bytes)?;
    let text = tidy(
        &crate::source::decode(&path.to_string_lossy(), &bytes)?,
        path,
    )?;
    drop(bytes);

    let options = tobj::GPU_LOAD_OPTIONS;
    let no_materials = |_: &Path| Err(tobj::LoadError::OpenFileFailed);
    let parts = match tobj::load_obj_buf(&mut text.as_bytes(), &options, no_materials) {
        Ok((parts, _)) => parts,
        Err(error) => bail!(Parse, "{} is not a valid OBJ file: {error}", path.display()),
    };
    Ok(assemble(parts.into_iter().map(|part| part.mesh)))
}

/// Keeps the geometry alone, checked line by line: tobj gives no line for a mistake, takes `nan`
/// for a number, and loses its place where only some faces have normals.
fn tidy(text: &str, path: &Path) -> Result<String> {
    let mut tidy = Tidy::default();
    let mut continued = String::new();
    for (index, line) in text.lines().enumerate() {
        let line = line.split('#').next().unwrap_or_default().trim_end();
        // Only geometry goes on to the next line: a material's path may end in a backslash.
        let is_geometry = !continued.is_empty() || line.trim_start().starts_with(['v', 'f']);
        continued.extend([line.trim_end_matches('\\'), " "]);
        if is_geometry && line.ends_with('\\') {
            continue;
        }
        tidy.statement(&continued).map_err(|error| {
            let message = format!("{}:{}: {}", path.display(), index + 1, error.message());
            Error::new(error.kind(), message)
        })?;
        continued.clear();
    }
    if tidy.triangles == 0 {
        bail!(
            Parse,
            "{} has no faces (`f` lines). Is it an OBJ file?",
            path.display()
        );
    }
    Ok(tidy.text)
}

#[derive(Default)]
struct Tidy {
    text: String,
    /// How many of each of the `KINDS` have come so far.
    counts: [usize; 3],
    triangles: usize,
    /// Which of the `KINDS` the faces of the present part have, and how many faces that is.
    part: ([bool; 3], usize),
}

impl Tidy {
    fn statement(&mut self, line: &str) -> Result<()> {
        let mut words = line.split_whitespace();
        let (keyword, kind, needed) = match words.next() {
            Some("v") => ("v", 0, 3),
            Some("vt") => ("vt", 1, 1),
            Some("vn") => ("vn", 2, 3),
            Some("f") => return self.face(words),
            _ => return Ok(()),
        };
        self.counts[kind] += 1;
        self.text.push_str(keyword);
        for index in 0..3 {
            let word = match words.next() {
                Some(word) => word,
                None if index >= needed => "0",
                None => bail!(
                    Parse,
                    "a {} needs {needed} numbers, not {index}",
                    KINDS[kind]
                ),
            };
            // Exporters write `nan` for the normal of a flat triangle; that one is made again.
            if !word
                .parse()
                .is_ok_and(|number: f32| number.is_finite() || keyword == "vn")
            {
                let hint = if word.contains(',') {
                    ". Write a decimal point"
                } else {
                    ""
                };
                bail!(Parse, "`{word:.40}` is not a finite number{hint}");
            }
            self.text.extend([" ", word]);
        }
        self.text.push('\n');
        Ok(())
    }

    fn face<'a>(&mut self, corners: impl Iterator<Item = &'a str> + Clone) -> Result<()> {
        let count = corners.clone().count();
        if count < 3 {
            bail!(Parse, "a face needs 3 corners or more, not {count}");
        }
        self.triangles += count - 2;
        if self.triangles > MOST_TRIANGLES {
            bail!(
                Limit,
                "over the limit of {MOST_TRIANGLES} triangles. Simplify the model"
            );
        }
        let mut has = [true; 3];
        for corner in corners.clone() {
            let mut indices = corner.splitn(3, '/');
            for (kind, has) in has.iter_mut().enumerate() {
                match indices.next().unwrap_or_default() {
                    // Some exporters number coordinates and normals that they do not write.
                    index if kind > 0 && (index.is_empty() || self.counts[kind] == 0) => {
                        *has = false
                    }
                    index => self.check_index(index, kind)?,
                }
            }
        }
        if has != self.part.0 || self.part.1 == FACES_PER_PART {
            self.text.push_str("o\n");
            self.part = (has, 0);
        }
        self.part.1 += 1;
        self.text.push('f');
        corners.for_each(|corner| self.text.extend([" ", corner]));
        self.text.push('\n');
        Ok(())
    }

    fn check_index(&self, index: &str, kind: usize) -> Result<()> {
        let (name, count) = (KINDS[kind], self.counts[kind]);
        match index.parse::<isize>() {
            Ok(index) if (1..=count).contains(&index.unsigned_abs()) => Ok(()),
            Ok(_) => Err(Error::new(
                ErrorKind::Parse,
                format!("a face uses {name} {index}, but {count} come before it, counted from 1"),
            )),
            Err(_) => bail!(Parse, "`{index:.40}` is not the number of a {name}"),
        }
    }
}

fn assemble(parts: impl Iterator<Item = tobj::Mesh>) -> Model {
    let (mut vertices, mut indices, mut without_uv) = (Vec::new(), Vec::new(), Vec::new());
    for part in parts {
        let first = vertices.len();
        let positions = part.positions.as_chunks::<3>().0;
        let normals = Some(part.normals.as_chunks::<3>().0).filter(|n| n.len() == positions.len());
        let uvs = Some(part.texcoords.as_chunks::<2>().0).filter(|uv| uv.len() == positions.len());
        vertices.extend(positions.iter().enumerate().map(|(index, &position)| {
            Vertex {
                position,
                normal: normals
                    .and_then(|normals| normalize(normals[index]))
                    .unwrap_or_default(),
                uv: uvs.map_or([0.0; 2], |uvs| uvs[index]),
                tangent: [0.0; 4],
            }
        }));
        indices.extend(part.indices.iter().map(|index| index + first as u32));
        without_uv.extend(uvs.is_none().then_some(first..vertices.len()));
    }

    let mut model = Model { vertices, indices };
    let [low, high] = model.bounds();
    for index in without_uv.into_iter().flatten() {
        let vertex = &mut model.vertices[index];
        vertex.uv = [0, 1].map(|axis| {
            let [at, low, high] = [vertex.position, low, high].map(|point| f64::from(point[axis]));
            ((at - low) / (high - low).max(f64::MIN_POSITIVE)) as f32
        });
    }
    make_missing_normals(&mut model);
    make_tangents(&mut model);
    model
}

/// Vertices at one position share their normal, so that seams between patches do not show.
fn make_missing_normals(model: &mut Model) {
    let lacks_normal = |vertex: &Vertex| vertex.normal == [0.0; 3];
    if !model.vertices.iter().any(lacks_normal) {
        return;
    }
    let mut places = HashMap::new();
    let place_of: Vec<usize> = (model.vertices.iter())
        .map(|vertex| {
            // Adding zero makes -0 into 0.
            let next = places.len();
            *places
                .entry(vertex.position.map(|part| (part + 0.0).to_bits()))
                .or_insert(next)
        })
        .collect();
    let mut sums = vec![[0.0; 3]; places.len()];
    for triangle in model.indices.as_chunks::<3>().0 {
        let [a, b, c] = triangle.map(|index| model.vertices[index as usize].position);
        // Its length is twice the triangle's area.
        let weighted = cross(sub(b, a), sub(c, a));
        for &index in triangle {
            let sum = &mut sums[place_of[index as usize]];
            *sum = add(*sum, weighted);
        }
    }
    for (vertex, place) in model.vertices.iter_mut().zip(place_of) {
        if lacks_normal(vertex) {
            vertex.normal = normalize(sums[place]).unwrap_or([0.0, 1.0, 0.0]);
        }
    }
}

fn make_tangents(model: &mut Model) {
    let mut sums = vec![[[0.0; 3]; 2]; model.vertices.len()];
    for triangle in model.indices.as_chunks::<3>().0 {
        let [a, b, c] = triangle.map(|index| &model.vertices[index as usize]);
        let (to_b, to_c) = (sub(b.position, a.position), sub(c.position, a.position));
        let [[bu, bv], [cu, cv]] = [b, c].map(|v| [v.uv[0] - a.uv[0], v.uv[1] - a.uv[1]]);
        // The surface's rates of change along u and v, times the triangle's area in the texture.
        let sign = (bu * cv - cu * bv).signum();
        let along_u = scale(sub(scale(to_b, cv), scale(to_c, bv)), sign);
        let along_v = scale(sub(scale(to_c, bu), scale(to_b, cu)), sign);
        for &index in triangle {
            let [u, v] = &mut sums[index as usize];
            (*u, *v) = (add(*u, along_u), add(*v, along_v));
        }
    }
    for (vertex, [along_u, along_v]) in model.vertices.iter_mut().zip(sums) {
        let normal = vertex.normal;
        let across = |direction: Vector| {
            let direction = normalize(direction)?;
            let across = sub(direction, scale(normal, dot(normal, direction)));
            (dot(across, across) > 1e-4).then(|| normalize(across))?
        };
        // Where the coordinates give no direction, any along the surface will do.
        let tangent = across(along_u)
            .or(across([1.0, 0.0, 0.0]))
            .or(across([0.0, 1.0, 0.0]));
        let [x, y, z] = tangent.unwrap_or_default();
        let mirrored = dot(cross(normal, [x, y, z]), along_v) < 0.0;
        vertex.tangent = [x, y, z, if mirrored { -1.0 } else { 1.0 }];
    }
}
