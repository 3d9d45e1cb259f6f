//! The models that the effect `shape` knows by name.

use std::path::Path;

use super::parameter::Parameter;
use crate::Result;
use crate::assets::Model;
use crate::error::bail;
use crate::source::nearest;

type Maker = fn() -> Model;

const SHAPES: [(&str, Maker); 4] = [
    ("sphere", || Model::sphere(64)),
    ("plane", || Model::plane(32)),
    ("cube", Model::cube),
    ("torus", || Model::torus(0.3, 64)),
];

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

/// A named one as it is, or an OBJ file fitted to the unit sphere.
pub(crate) fn open(shape: &str) -> Result<Model> {
    if is_file(shape) {
        return Ok(Model::open_shape(Path::new(shape))?.fitted());
    }
    let names = SHAPES.map(|(name, _)| name);
    match SHAPES
        .iter()
        .find(|(name, _)| name.eq_ignore_ascii_case(shape))
    {
        Some((_, make)) => Ok(make()),
        None => bail!(
            UnknownName,
            "there is no shape {shape:?}.{} Give an .obj file, or one of {}",
            nearest(shape, names).map_or(String::new(), |near| format!(" Did you mean `{near}`?")),
            names.join(", ")
        ),
    }
}
