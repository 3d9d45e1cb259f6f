//! What the parameters of the built-in effect `shape` say about its model.

use super::parameter::Parameter;

pub(crate) fn is_file(shape: &str) -> bool {
    shape.contains(['.', '/', '\\'])
}

/// Whether `shape` with these parameters is closed, not turned inside out, and wholly before the eye.
pub(crate) fn shows_only_front_faces(parameters: &[Parameter]) -> bool {
    let named = |name: &str| parameters.iter().find(|one| one.name == name);
    let numbers = |name| named(name).map_or(&[][..], |one| &one.value);
    let is_closed = |shape: &str| ["sphere", "cube", "torus"].contains(&shape);
    let placing = ["Scale", "Bend", "Position", "Perspective"].map(numbers);
    let [&[x, y, z], &[0.0], &[_, _, forwards], &[perspective]] = placing else {
        return false;
    };
    // `shape.vert` clips at a depth of 64, and just before the eye.
    let nearest = forwards + x.hypot(y).hypot(z);
    named("Shape")
        .and_then(Parameter::text)
        .is_some_and(is_closed)
        && x * y * z > 0.0
        && nearest * (perspective + 1.0 / 64.0) < 1.0
}
