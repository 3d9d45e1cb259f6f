//! The models that the built-in effect `shape` can show.

use std::path::Path;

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

/// Makes the model of this name, or reads an OBJ file and fits it to the unit sphere.
pub(super) fn open(shape: &str) -> Result<Model> {
    if is_file(shape) {
        #[cfg(feature = "assets")]
        return Ok(Model::open_shape(Path::new(shape))?.fitted());
        #[cfg(not(feature = "assets"))]
        return Err(crate::assets::no_reader(Path::new(shape)));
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
