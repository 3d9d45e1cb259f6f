//! Makes the texture coordinates, normals and tangents that an OBJ file leaves out.

use std::collections::HashMap;

use glam::{DVec3, Vec3};

use crate::assets::model::exact;
use crate::assets::{Model, Vertex};

/// Gives the vertices at these `places` their x and y within the bounding box.
pub(super) fn make_uvs(model: &mut Model, places: impl Iterator<Item = usize>) {
    let [low, high] = model.bounds();
    for place in places {
        let vertex = &mut model.vertices[place];
        vertex.uv = [0, 1].map(|axis| {
            let [at, low, high] = [vertex.position, low, high].map(|point| f64::from(point[axis]));
            ((at - low) / (high - low).max(f64::MIN_POSITIVE)) as f32
        });
    }
}

/// Vertices at one position and in one of the smoothing `groups` share their normal, so that seams
/// between patches do not show.
pub(super) fn make_missing_normals(model: &mut Model, groups: &[u32]) {
    let lacks_normal = |vertex: &Vertex| vertex.normal == [0.0; 3];
    if !model.vertices.iter().any(lacks_normal) {
        return;
    }
    let mut places = HashMap::new();
    let place_of: Vec<usize> = (model.vertices.iter().zip(groups))
        .map(|(vertex, group)| {
            // Adding zero makes -0 into 0.
            let next = places.len();
            *places
                .entry((vertex.position.map(|part| (part + 0.0).to_bits()), group))
                .or_insert(next)
        })
        .collect();
    let mut sums = vec![DVec3::ZERO; places.len()];
    for triangle in model.indices.as_chunks::<3>().0 {
        let [a, b, c] = triangle.map(|index| exact(model.vertices[index as usize].position));
        // The length of this normal is twice the triangle's area.
        let weighted = (b - a).cross(c - a);
        for &index in triangle {
            sums[place_of[index as usize]] += weighted;
        }
    }
    for (vertex, place) in model.vertices.iter_mut().zip(place_of) {
        if lacks_normal(vertex) {
            vertex.normal = sums[place].normalize_or(DVec3::Y).as_vec3().into();
        }
    }
}

pub(super) fn make_tangents(model: &mut Model) {
    let mut sums = vec![[Vec3::ZERO; 2]; model.vertices.len()];
    for triangle in model.indices.as_chunks::<3>().0 {
        let [a, b, c] = triangle.map(|index| &model.vertices[index as usize]);
        let [to_b, to_c] = [b, c].map(|v| Vec3::from(v.position) - Vec3::from(a.position));
        let [[bu, bv], [cu, cv]] = [b, c].map(|v| [v.uv[0] - a.uv[0], v.uv[1] - a.uv[1]]);
        // The surface's rates of change along u and v, times the triangle's area in the texture.
        let sign = (bu * cv - cu * bv).signum();
        for &index in triangle {
            let [along_u, along_v] = &mut sums[index as usize];
            *along_u += (to_b * cv - to_c * bv) * sign;
            *along_v += (to_c * bu - to_b * cu) * sign;
        }
    }
    for (vertex, [along_u, along_v]) in model.vertices.iter_mut().zip(sums) {
        let normal = exact(vertex.normal);
        let across = |direction: DVec3| {
            let across = direction.try_normalize()?.reject_from_normalized(normal);
            (across.length_squared() > 1e-4).then(|| across.normalize())
        };
        // Where the coordinates give no direction, any along the surface will do.
        let tangent = [along_u.as_dvec3(), DVec3::X, DVec3::Y]
            .into_iter()
            .find_map(across);
        let tangent = tangent.unwrap_or_default();
        let mirrored = normal.cross(tangent).dot(along_v.as_dvec3()) < 0.0;
        let handedness = if mirrored { -1.0 } else { 1.0 };
        vertex.tangent = tangent.as_vec3().extend(handedness).into();
    }
}
