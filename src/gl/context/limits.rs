//! What the driver can take.

use glow::HasContext;

macro_rules! limits {
    ($($(#[$doc:meta])* $visibility:vis $name:ident = $parameter:ident since $since:expr;)*) => {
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
            /// `gl` is current, and has that version.
            pub(super) unsafe fn query(gl: &glow::Context, version: (u32, u32)) -> Self {
                let mut viewport = [0; 2];
                // SAFETY: each parameter exists in the version, and has as many values as are read.
                unsafe {
                    gl.get_parameter_i32_slice(glow::MAX_VIEWPORT_DIMS, &mut viewport);
                    Self {
                        $($name: match version >= $since {
                            true => gl.get_parameter_i32(glow::$parameter) as u32,
                            false => 0,
                        },)*
                        work_groups: [0, 1, 2].map(|axis| match version >= (4, 3) {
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
    pub texture_size = MAX_TEXTURE_SIZE since (4, 1);
    /// The side of a 3D texture.
    pub texture_size_3d = MAX_3D_TEXTURE_SIZE since (4, 1);
    /// The side of a cube map.
    pub texture_size_cube = MAX_CUBE_MAP_TEXTURE_SIZE since (4, 1);
    /// The layers of an array texture.
    pub texture_layers = MAX_ARRAY_TEXTURE_LAYERS since (4, 1);
    /// The textures that one draw samples.
    pub texture_units = MAX_COMBINED_TEXTURE_IMAGE_UNITS since (4, 1);
    /// The samples of a pixel.
    pub samples = MAX_SAMPLES since (4, 1);
    /// The colour attachments of a framebuffer.
    pub color_attachments = MAX_COLOR_ATTACHMENTS since (4, 1);
    /// The vertices of a patch.
    pub patch_vertices = MAX_PATCH_VERTICES since (4, 1);
    /// The clip distances of a vertex.
    pub clip_distances = MAX_CLIP_DISTANCES since (4, 1);
    pub(crate) rectangle_size = MAX_RECTANGLE_TEXTURE_SIZE since (4, 1);
    pub(crate) buffer_texels = MAX_TEXTURE_BUFFER_SIZE since (4, 1);
    pub(crate) renderbuffer_size = MAX_RENDERBUFFER_SIZE since (4, 1);
    pub(crate) color_samples = MAX_COLOR_TEXTURE_SAMPLES since (4, 1);
    pub(crate) depth_samples = MAX_DEPTH_TEXTURE_SAMPLES since (4, 1);
    pub(crate) integer_samples = MAX_INTEGER_SAMPLES since (4, 1);
    pub(crate) draw_buffers = MAX_DRAW_BUFFERS since (4, 1);
    pub(crate) uniform_bindings = MAX_UNIFORM_BUFFER_BINDINGS since (4, 1);
    pub(crate) image_units = MAX_IMAGE_UNITS since (4, 2);
    pub(crate) storage_bindings = MAX_SHADER_STORAGE_BUFFER_BINDINGS since (4, 3);
    pub(crate) label_length = MAX_LABEL_LENGTH since (4, 3);
    pub(crate) vertex_stride = MAX_VERTEX_ATTRIB_STRIDE since (4, 4);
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
