//! What the driver can take.

use glow::HasContext;

use super::features::{Feature, Features};

macro_rules! limits {
    ($($(#[$doc:meta])* $visibility:vis $name:ident = $parameter:ident with $feature:ident;)*) => {
        /// The largest sizes and counts of a context. Those of a feature that it lacks are 0.
        #[derive(Clone, Debug)]
        pub struct Limits {
            $($name: u32,)*
            work_groups: [u32; 3],
            viewport: [u32; 2],
        }

        impl Limits {
            /// # Safety
            ///
            /// `gl` is current, and has these features.
            pub(super) unsafe fn query(gl: &glow::Context, features: &Features) -> Self {
                let mut viewport = [0; 2];
                // SAFETY: each parameter comes with its feature, and has as many values as are read.
                unsafe {
                    gl.get_parameter_i32_slice(glow::MAX_VIEWPORT_DIMS, &mut viewport);
                    Self {
                        $($name: match features.has(Feature::$feature) {
                            true => gl.get_parameter_i32(glow::$parameter) as u32,
                            false => 0,
                        },)*
                        work_groups: [0, 1, 2].map(|axis| match features.has(Feature::Compute) {
                            true => gl.get_parameter_indexed_i32(glow::MAX_COMPUTE_WORK_GROUP_COUNT, axis) as u32,
                            false => 0,
                        }),
                        viewport: viewport.map(|side| side as u32),
                    }
                }
            }

            $($(#[$doc])* $visibility fn $name(&self) -> u32 {
                self.$name
            })*
        }
    };
}

limits! {
    /// The side of a 1D or 2D texture.
    pub texture_size = MAX_TEXTURE_SIZE with Floor;
    /// The side of a 3D texture.
    pub texture_size_3d = MAX_3D_TEXTURE_SIZE with Floor;
    /// The side of a cube map.
    pub texture_size_cube = MAX_CUBE_MAP_TEXTURE_SIZE with Floor;
    /// The layers of an array texture.
    pub texture_layers = MAX_ARRAY_TEXTURE_LAYERS with Floor;
    /// The textures that one draw samples.
    pub texture_units = MAX_COMBINED_TEXTURE_IMAGE_UNITS with Floor;
    /// The samples of a pixel.
    pub samples = MAX_SAMPLES with Floor;
    /// The colour attachments of a framebuffer.
    pub color_attachments = MAX_COLOR_ATTACHMENTS with Floor;
    /// The vertices of a patch.
    pub patch_vertices = MAX_PATCH_VERTICES with Floor;
    /// The clip distances of a vertex.
    pub clip_distances = MAX_CLIP_DISTANCES with Floor;
    pub(crate) rectangle_size = MAX_RECTANGLE_TEXTURE_SIZE with Floor;
    pub(crate) buffer_texels = MAX_TEXTURE_BUFFER_SIZE with Floor;
    pub(crate) renderbuffer_size = MAX_RENDERBUFFER_SIZE with Floor;
    pub(crate) color_samples = MAX_COLOR_TEXTURE_SAMPLES with Floor;
    pub(crate) depth_samples = MAX_DEPTH_TEXTURE_SAMPLES with Floor;
    pub(crate) integer_samples = MAX_INTEGER_SAMPLES with Floor;
    pub(crate) draw_buffers = MAX_DRAW_BUFFERS with Floor;
    pub(crate) viewports = MAX_VIEWPORTS with Floor;
    pub(crate) uniform_bindings = MAX_UNIFORM_BUFFER_BINDINGS with Floor;
    pub(crate) uniform_alignment = UNIFORM_BUFFER_OFFSET_ALIGNMENT with Floor;
    pub(crate) storage_alignment = SHADER_STORAGE_BUFFER_OFFSET_ALIGNMENT with StorageBlocks;
    pub(crate) image_samples = MAX_IMAGE_SAMPLES with Images;
    pub(crate) image_units = MAX_IMAGE_UNITS with Images;
    pub(crate) storage_bindings = MAX_SHADER_STORAGE_BUFFER_BINDINGS with StorageBlocks;
    pub(crate) anisotropy = MAX_TEXTURE_MAX_ANISOTROPY with Anisotropy;
    pub(crate) label_length = MAX_LABEL_LENGTH with Debug;
    pub(crate) vertex_stride = MAX_VERTEX_ATTRIB_STRIDE with StrideLimit;
}

impl Limits {
    /// The work groups of a dispatch, along each axis.
    pub fn work_groups(&self) -> [u32; 3] {
        self.work_groups
    }

    pub(crate) fn viewport(&self) -> [u32; 2] {
        self.viewport
    }
}
