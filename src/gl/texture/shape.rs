//! The texture targets of GL, and the rules for their sizes.

use crate::Result;
use crate::error::bail;
use crate::gl::Limits;

/// A kind of texture as a value, in the order of GL's image types.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(unnameable_types, reason = "only sealed traits show it")]
pub enum Shape {
    D1,
    D2,
    D3,
    Rectangle,
    Cube,
    Buffer,
    D1Array,
    D2Array,
    CubeArray,
    Multisample,
    MultisampleArray,
}

use Shape::*;

impl Shape {
    #[rustfmt::skip]
    pub(crate) const ALL: [Shape; 11] =
        [D1, D2, D3, Rectangle, Cube, Buffer, D1Array, D2Array, CubeArray, Multisample, MultisampleArray];

    #[rustfmt::skip]
    fn describe(self) -> (u32, u32, &'static str) {
        use glow::*;
        match self {
            D1 => (TEXTURE_1D, TEXTURE_BINDING_1D, "1D"),
            D2 => (TEXTURE_2D, TEXTURE_BINDING_2D, "2D"),
            D3 => (TEXTURE_3D, TEXTURE_BINDING_3D, "3D"),
            Rectangle => (TEXTURE_RECTANGLE, TEXTURE_BINDING_RECTANGLE, "2DRect"),
            Cube => (TEXTURE_CUBE_MAP, TEXTURE_BINDING_CUBE_MAP, "Cube"),
            Shape::Buffer => (TEXTURE_BUFFER, TEXTURE_BINDING_BUFFER, "Buffer"),
            D1Array => (TEXTURE_1D_ARRAY, TEXTURE_BINDING_1D_ARRAY, "1DArray"),
            D2Array => (TEXTURE_2D_ARRAY, TEXTURE_BINDING_2D_ARRAY, "2DArray"),
            CubeArray => (TEXTURE_CUBE_MAP_ARRAY, TEXTURE_BINDING_CUBE_MAP_ARRAY, "CubeArray"),
            Multisample => (TEXTURE_2D_MULTISAMPLE, TEXTURE_BINDING_2D_MULTISAMPLE, "2DMS"),
            MultisampleArray => (TEXTURE_2D_MULTISAMPLE_ARRAY, TEXTURE_BINDING_2D_MULTISAMPLE_ARRAY, "2DMSArray"),
        }
    }

    pub(crate) fn target(self) -> u32 {
        self.describe().0
    }

    /// The parameter that reads what is bound to the target.
    pub(crate) fn binding(self) -> u32 {
        self.describe().1
    }

    /// What follows `sampler` in GLSL.
    pub(crate) fn suffix(self) -> &'static str {
        self.describe().2
    }

    /// The target that a level is given to. A cube has one for each face.
    pub(crate) fn image_target(self, layer: u32) -> u32 {
        match self {
            Cube => glow::TEXTURE_CUBE_MAP_POSITIVE_X + layer,
            _ => self.target(),
        }
    }

    /// How many axes, from the first, halve with each mipmap level.
    fn halving_axes(self) -> usize {
        match self {
            D1 | D1Array => 1,
            D2 | Cube | D2Array | CubeArray => 2,
            D3 => 3,
            Rectangle | Buffer | Multisample | MultisampleArray => 0,
        }
    }

    /// The axis that layers are counted along.
    pub(crate) fn layer_axis(self) -> Option<usize> {
        match self {
            D1Array => Some(1),
            D3 | Cube | D2Array | CubeArray | MultisampleArray => Some(2),
            D1 | D2 | Rectangle | Buffer | Multisample => None,
        }
    }

    /// The levels of a whole mipmap chain.
    pub(crate) fn levels(self, size: [u32; 3]) -> u32 {
        let longest = size[..self.halving_axes()].iter().max();
        longest.map_or(1, |side| side.max(&1).ilog2() + 1)
    }

    pub(crate) fn level_size(self, mut size: [u32; 3], level: u32) -> [u32; 3] {
        for side in &mut size[..self.halving_axes()] {
            *side = side.checked_shr(level).unwrap_or(0).max(1);
        }
        size
    }

    pub(crate) fn check_size(self, size: [u32; 3], limits: &Limits) -> Result<()> {
        let (side, layers) = (limits.texture_size(), limits.texture_layers());
        let cube = limits.texture_size_cube();
        let most = match self {
            D1 | D2 | Multisample | D2Array | MultisampleArray => [side, side, layers],
            D3 => [limits.texture_size_3d(); 3],
            Rectangle => [limits.rectangle_size(); 3],
            Cube | CubeArray => [cube, cube, layers],
            Buffer => [limits.buffer_texels(); 3],
            D1Array => [side, layers, 1],
        };
        check_sides(size, most, "texture")?;
        if self == CubeArray && (size[0] != size[1] || !size[2].is_multiple_of(6)) {
            bail!(
                Invalid,
                "a cube map array has square faces and six layers for each cube, not {size:?}"
            );
        }
        Ok(())
    }
}

pub(crate) fn check_sides(size: [u32; 3], most: [u32; 3], what: &str) -> Result<()> {
    for ((side, most), name) in size.into_iter().zip(most).zip(["width", "height", "depth"]) {
        if side == 0 || side > most {
            bail!(
                Limit,
                "a {what}'s {name} must be from 1 to {most} on this driver, not {side}"
            );
        }
    }
    Ok(())
}
