//! The vertex of every model.

// `layout!` implements the unsafe trait `Data`, and checks its conditions itself.
#![allow(unsafe_code)]

crate::layout! {
    /// One vertex of a [`Model`](crate::Model). Each field feeds the attribute of its name.
    #[derive(Debug, PartialEq)]
    #[non_exhaustive]
    pub struct Vertex {
        /// The position in the model's own coordinates.
        pub position: [f32; 3],
        /// The unit vector out of the surface.
        pub normal: [f32; 3],
        /// Texture coordinates, with v = 0 at the bottom of a picture.
        pub uv: [f32; 2],
        /// The unit vector along u, then ±1: v runs along `cross(normal, tangent.xyz) * tangent.w`.
        pub tangent: [f32; 4],
    }
}
