//! Moves a text to a version that a core context compiles.

use std::collections::BTreeMap;

use super::{PREFIX, preprocessing};
use crate::Result;
use crate::source::lexer::{Kind, Lexer};
use crate::source::{Expanded, Version, has};

/// The oldest GLSL that every core context takes.
const OLDEST: u32 = 150;

/// Extensions of old GLSL and of ES whose features are core, or are supplied by `legacy`.
const ABSORBED: &str = "GL_OES_standard_derivatives GL_OES_texture_3D GL_OES_sample_variables \
    GL_OES_EGL_image_external GL_OES_EGL_image_external_essl3 GL_OES_shader_io_blocks \
    GL_OES_geometry_shader GL_OES_tessellation_shader GL_OES_gpu_shader5 GL_EXT_shader_io_blocks \
    GL_EXT_geometry_shader GL_EXT_tessellation_shader GL_EXT_gpu_shader5 GL_EXT_shader_texture_lod \
    GL_EXT_frag_depth GL_EXT_draw_buffers GL_EXT_shadow_samplers GL_EXT_texture_array \
    GL_EXT_gpu_shader4 GL_ARB_texture_rectangle GL_ARB_draw_buffers GL_ARB_shader_texture_lod \
    GL_ARB_uniform_buffer_object GL_ARB_compatibility GL_EXT_separate_shader_objects";

/// What a text was written in, and what it is compiled as.
pub(super) struct Change {
    pub from: Option<Version>,
    pub to: u32,
}

impl Change {
    pub fn new(from: Option<Version>, newest: u32) -> Self {
        let to = match from {
            // A number that no GLSL has is left for the driver to refuse.
            Some(from) if !from.es && from.number > 460 => from.number,
            Some(from) if !from.es && from.number >= OLDEST => from.number.min(newest),
            _ => newest,
        };
        Self { from, to }
    }

    /// Whether the text is ES, or older than core GLSL.
    pub fn is_upward(&self) -> bool {
        self.from.is_none_or(|from| from.es || from.number < OLDEST)
    }

    /// Whether it is compiled as another version or profile than its own.
    pub fn moves(&self) -> bool {
        (self.from).is_none_or(|from| from.number != self.to || from.es || from.compatibility)
    }

    /// Whether it is GLSL 1.10, which a text with no `#version` is by the standard.
    pub fn is_from_110(&self) -> bool {
        self.from.is_none_or(|from| from.number == 110)
    }

    pub fn may_be_from_a_browser(&self) -> bool {
        self.from.is_none_or(|from| from.es)
    }

    pub fn apply(&self, shader: &Expanded) -> Result<Expanded> {
        let is_malformed = shader.version_span().is_some() && shader.declared_version().is_none();
        if is_malformed {
            return Ok(shader.clone());
        }
        let mut rewrite = shader.rewrite();
        for (directive, _) in shader.directives() {
            let mut words = Lexer::new(directive.rest)
                .significant()
                .map(|word| word.text);
            match (
                directive.name,
                [(); 3].map(|()| words.next().unwrap_or_default()),
            ) {
                // An effect's `layout(binding)` works without this extension, and the driver reports any
                // other use of it.
                ("extension", [name @ "GL_ARB_shading_language_420pack", _, "require"]) => {
                    rewrite.replace(directive.span, format!("#extension {name} : enable"));
                }
                _ if !self.moves() => {}
                ("extension", [name, ..]) if has(ABSORBED, name) => {
                    rewrite.replace(directive.span, "")
                }
                // The pragma is removed as the qualifier is, or the two ends of a varying would differ.
                ("pragma", ["STDGL", "invariant", _]) => rewrite.replace(directive.span, ""),
                _ => {}
            }
        }
        if !self.moves() {
            return rewrite.finish();
        }
        rewrite.version(self.to.to_string());
        let mut macros = BTreeMap::new();
        for token in Lexer::new(shader.text()).filter(|token| token.kind == Kind::Identifier) {
            if let Some(value) = self.predefined(token.text) {
                let name = format!("{PREFIX}{}", token.text.trim_matches('_'));
                rewrite.replace(token.span(), &name);
                macros.insert(name, value);
            }
        }
        preprocessing::join_lines(shader, &mut rewrite);
        if self.may_be_from_a_browser() {
            preprocessing::as_in_a_browser(shader, &mut rewrite);
        }
        let lines = macros
            .iter()
            .map(|(name, value)| format!("#define {name} {value}\n"));
        let mut lines: String = lines.collect();
        if self.to < 420 {
            for extension in ["420pack", "packing"] {
                let name = format!("GL_ARB_shading_language_{extension}");
                lines += &format!("#ifdef {name}\n#extension {name} : enable\n#endif\n");
            }
        }
        rewrite.directives("<version>", &lines);
        rewrite.finish()
    }

    /// The value that a predefined macro had where the text was written.
    fn predefined(&self, name: &str) -> Option<u32> {
        match name {
            _ if !self.is_upward() || !name.starts_with(['G', '_']) => None,
            "__VERSION__" => self.from.map(|from| from.number),
            "GL_ES" => self.from.filter(|from| from.es).map(|_| 1),
            "GL_FRAGMENT_PRECISION_HIGH" => Some(1),
            // Only part of this one is core, so a text that can do without it had better.
            "GL_EXT_gpu_shader4" => None,
            _ => has(ABSORBED, name).then_some(1),
        }
    }
}
