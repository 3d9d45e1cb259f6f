//! Cutting a face into triangles.

use earcut::Earcut;

use super::sweep;

/// Cutting ears copes with any outline, but from about this many corners on it is slower than a sweep.
const MANY: usize = 256;

/// Replaces `triangles` with three indices into `corners` for each triangle, in the face's winding.
pub(super) fn cut(corners: &[[f64; 3]], triangles: &mut Vec<u32>) {
    triangles.clear();
    if corners.len() > 3 {
        let flat = flatten(corners);
        // A fan is right if none of its triangles folds back.
        let folds = (flat.windows(2)).any(|pair| area(flat[0], pair[0], pair[1]) < 0.0);
        if folds && corners.len() == 4 {
            // The quad is cut along its other diagonal. Cutting ears would leave a hole where a quad is
            // twisted.
            triangles.extend([1, 2, 3, 1, 3, 0]);
        } else if folds {
            let swept = (flat.len() >= MANY).then(|| sweep::cut(&flat)).flatten();
            match swept.filter(|swept| covers_once(&flat, swept)) {
                Some(swept) => *triangles = swept,
                None => Earcut::new().earcut(flat.iter().copied(), &[], triangles),
            }
            for triangle in triangles.as_chunks_mut::<3>().0 {
                let [a, b, c] = triangle.map(|corner| flat[corner as usize]);
                if area(a, b, c) < 0.0 {
                    triangle.swap(1, 2);
                }
            }
        }
    }
    if triangles.is_empty() {
        triangles.extend((2..corners.len() as u32).flat_map(|last| [0, last - 1, last]));
    }
}

/// Whether the triangles have the face's area between them.
fn covers_once(flat: &[[f64; 2]], triangles: &[u32]) -> bool {
    let face: f64 = (flat.windows(2).map(|pair| area(flat[0], pair[0], pair[1]))).sum();
    let areas = triangles.as_chunks::<3>().0.iter().map(|triangle| {
        let [a, b, c] = triangle.map(|corner| flat[corner as usize]);
        area(a, b, c).abs()
    });
    (areas.sum::<f64>() - face).abs() <= face * 1e-9
}

/// The face seen along the axis that shows most of it, from the side where it runs anticlockwise.
fn flatten(corners: &[[f64; 3]]) -> Vec<[f64; 2]> {
    let seen =
        |corner: &[f64; 3], axes: [usize; 2]| axes.map(|axis| corner[axis] - corners[0][axis]);
    let areas = [[0, 1], [1, 2], [2, 0]].map(|axes| {
        let fan = corners
            .windows(2)
            .map(|pair| area([0.0; 2], seen(&pair[0], axes), seen(&pair[1], axes)));
        (fan.sum::<f64>(), axes)
    });
    let larger =
        |a: (f64, [usize; 2]), b: (f64, [usize; 2])| if b.0.abs() > a.0.abs() { b } else { a };
    let (area, [x, y]) = areas.into_iter().fold(areas[0], larger);
    let axes = if area < 0.0 { [y, x] } else { [x, y] };
    corners.iter().map(|corner| seen(corner, axes)).collect()
}

/// Twice a triangle's area, which is positive if it runs anticlockwise.
pub(super) fn area(a: [f64; 2], b: [f64; 2], c: [f64; 2]) -> f64 {
    (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])
}
