//! The stages of the pipeline.

use std::fmt;
use std::path::Path;

/// A programmable stage. Stages compare in the order in which they run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Stage {
    /// Runs once for each vertex.
    #[doc(alias = "GL_VERTEX_SHADER")]
    Vertex,
    /// Decides how finely each patch is divided.
    #[doc(alias = "GL_TESS_CONTROL_SHADER")]
    TessControl,
    /// Places each vertex that tessellation makes.
    #[doc(alias = "GL_TESS_EVALUATION_SHADER")]
    TessEvaluation,
    /// Turns each primitive into none, one or several.
    #[doc(alias = "GL_GEOMETRY_SHADER")]
    Geometry,
    /// Colours each fragment.
    #[doc(alias = "GL_FRAGMENT_SHADER")]
    Fragment,
    /// Runs alone, outside the drawing pipeline. Needs OpenGL 4.3.
    #[doc(alias = "GL_COMPUTE_SHADER")]
    Compute,
}

impl Stage {
    /// The stage that a file's extension stands for, in either letter case. A final `.glsl` is skipped.
    ///
    /// ```
    /// use glowline::Stage;
    ///
    /// assert_eq!(Stage::from_path("water.vert"), Some(Stage::Vertex));
    /// assert_eq!(Stage::from_path("Spiral.FragmentShader"), Some(Stage::Fragment));
    /// assert_eq!(Stage::from_path("terrain.tese.glsl"), Some(Stage::TessEvaluation));
    /// assert_eq!(Stage::from_path("noise.glsl"), None);
    /// ```
    pub fn from_path(path: impl AsRef<Path>) -> Option<Self> {
        let name = path.as_ref().file_name()?.to_string_lossy().to_lowercase();
        let (_, extension) = name
            .strip_suffix(".glsl")
            .unwrap_or(&name)
            .rsplit_once('.')?;
        Some(match extension {
            "vert" | "vs" | "vsh" | "glslv" | "vertex" | "vertexshader" => Self::Vertex,
            "tesc" | "tcs" => Self::TessControl,
            "tese" | "tes" => Self::TessEvaluation,
            "geom" | "gs" | "gsh" | "geometry" | "geometryshader" => Self::Geometry,
            "frag" | "fs" | "fsh" | "glslf" | "fragment" | "fragmentshader" => Self::Fragment,
            "comp" | "cs" | "csh" | "compute" | "computeshader" => Self::Compute,
            _ => return None,
        })
    }

    /// Whether the stage sees its inputs as arrays with an element for each vertex.
    pub(in crate::source) fn has_arrayed_inputs(self) -> bool {
        matches!(
            self,
            Self::TessControl | Self::TessEvaluation | Self::Geometry
        )
    }
}

impl fmt::Display for Stage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Vertex => "vertex",
            Self::TessControl => "tessellation control",
            Self::TessEvaluation => "tessellation evaluation",
            Self::Geometry => "geometry",
            Self::Fragment => "fragment",
            Self::Compute => "compute",
        })
    }
}
