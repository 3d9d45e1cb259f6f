//! A fragment shader's text in the form in which the planner merges it with others.
//!
//! It is a template, in which `$` stands for a prefix that keeps its global names apart from
//! those of other parts. No name of a user's starts with a digit, so those added here do:
//!
//! | Name | Holds |
//! | --- | --- |
//! | `$0scale`, `$0shift` | From the framebuffer's `gl_FragCoord` to the one that the shader is to see |
//! | `$0input`, `$0size` | The input's colour at this pixel, and its size |
//! | `$0texture` and so on | Functions that read the input upside down |
//! | `$0weighs` | Whether `Sampled` has to weigh colours by their alpha |

/// The varying of `glowline/picture.glsl`.
pub(crate) const PICTURE_UV: &str = "glowline_PictureUV";

/// A shader's text as a template.
pub(crate) struct Inline {
    pub version: u32,
    pub extensions: Vec<String>,
    /// The type and the name of each input. `code` does not declare them.
    pub varyings: Vec<(String, String)>,
    /// The name of its `vec4` output, which `code` does not declare.
    pub output: String,
    pub code: String,
    /// The same with `$0input` for the input, if it reads that only at its own pixel when both have
    /// one size.
    pub own_pixel_code: Option<String>,
    /// The same for an input that may be upside down, if all its reads can be told apart.
    pub flipping_code: Option<String>,
    /// Whether it compares neighbouring pixels, which depends on how they fall in a framebuffer.
    pub has_derivatives: bool,
    /// Whether it has a loop, other than the four rounds of `Sampled`.
    pub has_loops: bool,
    /// Whether its alpha is always 1.
    pub is_opaque: bool,
    /// Whether it reads through `Sampled`.
    pub weighs: bool,
}
