//! The kinds of [`Texture`](crate::Texture), one for each kind of GLSL sampler.

use super::Shape;
use crate::gl::sealed;

/// A kind of texture. The trait is sealed.
pub trait Kind: sealed::Kind {
    /// The type of its size: `u32`, `[u32; 2]` or `[u32; 3]`.
    type Size: sealed::Size;
}

/// A kind whose texels can be written and read back: all but multisample and buffer textures.
pub trait Plain: Kind {}

/// A kind with several samples in a texel.
pub trait Multisampled: Kind {}

impl sealed::Size for u32 {
    fn to_box(self) -> [u32; 3] {
        [self, 1, 1]
    }

    fn from_box(size: [u32; 3]) -> u32 {
        size[0]
    }
}

impl<const N: usize> sealed::Size for [u32; N] {
    fn to_box(self) -> [u32; 3] {
        [0, 1, 2].map(|axis| self.get(axis).copied().unwrap_or(1))
    }

    fn from_box(size: [u32; 3]) -> Self {
        std::array::from_fn(|axis| size[axis])
    }
}

macro_rules! kinds {
    ($($(#[$doc:meta])* $name:ident: $size:ty $(, $class:ident)?;)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug)]
        pub enum $name {}

        impl sealed::Kind for $name {
            const SHAPE: Shape = Shape::$name;
        }

        impl Kind for $name {
            type Size = $size;
        }

        $(impl $class for $name {})?
    )*};
}

kinds! {
    /// For `sampler1D`. Its size is the width.
    D1: u32, Plain;
    /// For `sampler2D`. Its size is the width and the height.
    D2: [u32; 2], Plain;
    /// For `sampler3D`. Its size is the width, the height and the depth.
    D3: [u32; 3], Plain;
    /// For `sampler2DRect`, which counts in texels and has no mipmaps.
    Rectangle: [u32; 2], Plain;
    /// For `samplerCube`. Its size is the side of a face. Its layers are +x, −x, +y, −y, +z, −z.
    Cube: u32, Plain;
    /// For `samplerBuffer`. Its size is the number of texels.
    Buffer: u32;
    /// For `sampler1DArray`. Its size is the width and the layers, which are transferred as rows.
    D1Array: [u32; 2], Plain;
    /// For `sampler2DArray`. Its size is the width, the height and the layers.
    D2Array: [u32; 3], Plain;
    /// For `samplerCubeArray`. Its size is the side twice, then the layers, six for each cube.
    CubeArray: [u32; 3], Plain;
    /// For `sampler2DMS`. Its size is the width and the height.
    Multisample: [u32; 2], Multisampled;
    /// For `sampler2DMSArray`. Its size is the width, the height and the layers.
    MultisampleArray: [u32; 3], Multisampled;
}
