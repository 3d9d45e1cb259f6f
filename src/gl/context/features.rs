//! What a context can do beyond OpenGL 4.1. Nothing else may go by the version: NVIDIA's driver
//! gives a host that asks for 3.3 exactly that number, and all its extensions.

use super::{Context, Gl};
use crate::Result;
use crate::error::bail;

/// The version of a feature that is only ever an extension.
const NEVER: (u32, u32) = (u32::MAX, 0);

struct Row {
    /// The feature's name in messages, as a plural.
    what: &'static str,
    since: (u32, u32),
    /// Any one of these extensions gives the feature. A colon is followed by the suffix of its functions.
    extensions: &'static str,
    /// An extension counts only if the loader has these.
    functions: &'static str,
}

macro_rules! features {
    ($($name:ident: $what:literal, $since:expr, $extensions:literal, $functions:literal;)*) => {
        /// Something that a context has by its version or by an extension.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum Feature {
            $($name,)*
        }

        const TABLE: &[(Feature, Row)] = &[$((
            Feature::$name,
            Row { what: $what, since: $since, extensions: $extensions, functions: $functions },
        )),*];
    };
}

features! {
    Floor: "core functions", (4, 1), "", "";
    AtomicCounters: "atomic counters", (4, 2), "ARB_shader_atomic_counters", "GetActiveAtomicCounterBufferiv";
    BaseInstance: "commands with a first instance", (4, 2), "ARB_base_instance", "";
    BlockStorage: "strides of compressed blocks", (4, 2), "ARB_compressed_texture_pixel_storage", "";
    Bptc: "BC6H and BC7 textures", (4, 2), "ARB_texture_compression_bptc", "";
    Images: "image uniforms", (4, 2), "ARB_shader_image_load_store", "BindImageTexture MemoryBarrier";
    SampleCounts: "sample counts of a format", (4, 2), "ARB_internalformat_query", "GetInternalformativ";
    TextureStorage: "immutable textures", (4, 2), "ARB_texture_storage", "TexStorage1D TexStorage2D TexStorage3D";
    Compute: "compute shaders", (4, 3), "ARB_compute_shader", "DispatchCompute";
    ConservativeQueries: "conservative queries", (4, 3), "ARB_ES3_compatibility", "";
    Debug: "debug messages and labels", (4, 3), "KHR_debug", "DebugMessageCallback ObjectLabel";
    FixedRestart: "restarts at the largest index", (4, 3), "ARB_ES3_compatibility", "";
    ProgramInterface: "queries of a program's resources", (4, 3), "ARB_program_interface_query", "GetProgramInterfaceiv GetProgramResourceiv GetProgramResourceName";
    StorageBlocks: "storage blocks", (4, 3), "ARB_shader_storage_buffer_object", "ShaderStorageBlockBinding GetProgramResourceiv";
    EnhancedLayouts: "capture layouts in a shader", (4, 4), "ARB_enhanced_layouts", "GetProgramResourceiv";
    QueryBuffer: "query buffers", (4, 4), "ARB_query_buffer_object AMD_query_buffer_object", "";
    StrideLimit: "limits on a vertex's stride", (4, 4), "", "";
    ClipControl: "other clip volumes", (4, 5), "ARB_clip_control", "ClipControl";
    DirectAccess: "questions about unbound textures", (4, 5), "ARB_direct_state_access", "GetTextureParameteriv";
    ResetStatus: "reports of resets", (4, 5), "KHR_robustness ARB_robustness:ARB", "GetGraphicsResetStatus";
    TextureBarrier: "texture barriers", (4, 5), "ARB_texture_barrier NV_texture_barrier:NV", "TextureBarrier";
    Anisotropy: "anisotropic filters", (4, 6), "ARB_texture_filter_anisotropic EXT_texture_filter_anisotropic", "";
    OffsetClamp: "clamped polygon offsets", (4, 6), "ARB_polygon_offset_clamp EXT_polygon_offset_clamp:EXT", "PolygonOffsetClamp";
    Compatibility: "fixed-function stages", NEVER, "ARB_compatibility", "";
    DepthBounds: "depth bounds", NEVER, "EXT_depth_bounds_test", "";
    Imaging: "colour tables and convolutions", NEVER, "ARB_imaging", "";
    PackInvert: "inverted reads", NEVER, "MESA_pack_invert", "";
    S3tc: "BC1, BC2 and BC3 textures", NEVER, "EXT_texture_compression_s3tc", "";
    S3tcSrgb: "sRGB BC1, BC2 and BC3 textures", NEVER, "EXT_texture_sRGB EXT_texture_compression_s3tc_srgb", "";
}

#[derive(Clone, Copy)]
pub(crate) struct Features {
    present: u64,
    /// What follows the names of each feature's functions.
    suffixes: [&'static str; TABLE.len()],
}

impl Features {
    /// `profile` is `GL_CONTEXT_PROFILE_MASK`. `listed` and `loads` say whether an extension, and a
    /// function, is there. Neither is given the prefix of its name.
    pub(super) fn find(
        version: (u32, u32),
        profile: u32,
        listed: impl Fn(&str) -> bool,
        mut loads: impl FnMut(&str) -> bool,
    ) -> Features {
        let (mut present, mut suffixes) = (0, [""; TABLE.len()]);
        for (feature, row) in TABLE {
            let extension = || {
                let all = row.extensions.split_whitespace();
                let mut all = all.map(|name| name.split_once(':').unwrap_or((name, "")));
                let found = all.find(|(name, suffix)| {
                    let mut functions = row.functions.split_whitespace();
                    listed(name) && functions.all(|name| loads(&format!("{name}{suffix}")))
                });
                found.map(|(_, suffix)| suffix)
            };
            // A context that was made in the old way may name no profile at all.
            let suffix = match feature {
                Feature::Compatibility | Feature::Imaging
                    if profile & glow::CONTEXT_CORE_PROFILE_BIT != 0 =>
                {
                    None
                }
                Feature::Compatibility if profile != 0 => Some(""),
                _ => (version >= row.since).then_some("").or_else(extension),
            };
            present |= u64::from(suffix.is_some()) << *feature as u32;
            suffixes[*feature as usize] = suffix.unwrap_or_default();
        }
        Features { present, suffixes }
    }

    #[inline]
    pub(super) fn has(&self, feature: Feature) -> bool {
        self.present >> feature as u32 & 1 != 0
    }

    pub(super) fn suffix(&self, feature: Feature) -> &'static str {
        self.suffixes[feature as usize]
    }
}

impl Gl<'_> {
    #[inline]
    pub(crate) fn has(self, feature: Feature) -> bool {
        self.0.features.has(feature)
    }
}

impl Context {
    #[inline]
    pub(crate) fn has(&self, feature: Feature) -> bool {
        self.0.features.has(feature)
    }

    /// Fails on a context that lacks the feature, saying what would give it.
    pub(crate) fn need(&self, feature: Feature) -> Result<()> {
        if self.has(feature) {
            return Ok(());
        }
        let (row, (major, minor)) = (&TABLE[feature as usize].1, self.version());
        let Row { what, since, .. } = row;
        let extension = row.extensions.split([' ', ':']).next().unwrap_or_default();
        if *since == NEVER {
            bail!(
                Unsupported,
                "{what} need GL_{extension}, which this driver lacks"
            );
        }
        let instead = match extension {
            "" => String::new(),
            name => format!(", and no GL_{name}"),
        };
        bail!(
            Unsupported,
            "{what} need OpenGL {}.{}; this context has {major}.{minor}{instead}",
            since.0,
            since.1
        );
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_extension_counts_with_its_functions_and_their_suffix() {
        let listed = [
            "EXT_polygon_offset_clamp",
            "ARB_clip_control",
            "ARB_compatibility",
        ];
        let find = |profile| {
            let loads = |name: &str| name == "PolygonOffsetClampEXT";
            Features::find((4, 2), profile, |name| listed.contains(&name), loads)
        };
        let features = find(0);
        assert!(features.has(Feature::Images) && !features.has(Feature::Compute));
        assert!(features.has(Feature::OffsetClamp) && !features.has(Feature::ClipControl));
        assert_eq!(features.suffix(Feature::OffsetClamp), "EXT");
        let compatible = [0, 1, 2].map(|profile| find(profile).has(Feature::Compatibility));
        assert_eq!(compatible, [true, false, true]);
    }
}
