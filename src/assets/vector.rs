//! The little vector algebra that meshes and maps need, so that `assets` does without glam.

pub(super) type Vector = [f32; 3];

pub(super) fn add(a: Vector, b: Vector) -> Vector {
    [a[0] + b[0], a[1] + b[1], a[2] + b[2]]
}

pub(super) fn sub(a: Vector, b: Vector) -> Vector {
    [a[0] - b[0], a[1] - b[1], a[2] - b[2]]
}

pub(super) fn scale(a: Vector, factor: f32) -> Vector {
    [a[0] * factor, a[1] * factor, a[2] * factor]
}

pub(super) fn dot(a: Vector, b: Vector) -> f32 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

pub(super) fn cross(a: Vector, b: Vector) -> Vector {
    [
        a[1] * b[2] - a[2] * b[1],
        a[2] * b[0] - a[0] * b[2],
        a[0] * b[1] - a[1] * b[0],
    ]
}

/// In doubles, where the squares of no float overflow or vanish.
pub(super) fn length(a: Vector) -> f64 {
    let [x, y, z] = [f64::from(a[0]), f64::from(a[1]), f64::from(a[2])];
    (x * x + y * y + z * z).sqrt()
}

/// `None` if the vector has no direction.
pub(super) fn normalize(a: Vector) -> Option<Vector> {
    let length = length(a);
    let part = |value: f32| (f64::from(value) / length) as f32;
    length
        .is_normal()
        .then(|| [part(a[0]), part(a[1]), part(a[2])])
}
