//! GLSL's own names, for help on errors. Each list is words with spaces between.

/// The variables of GLSL 1.20 that the core profile dropped, and that old shaders use most.
pub(super) const OLD_VARIABLES: &str = "gl_Vertex gl_Normal gl_Color gl_SecondaryColor gl_MultiTexCoord0 \
    gl_MultiTexCoord1 gl_MultiTexCoord2 gl_MultiTexCoord3 gl_MultiTexCoord4 gl_MultiTexCoord5 gl_MultiTexCoord6 \
    gl_MultiTexCoord7 gl_TexCoord gl_FrontColor gl_BackColor gl_FragColor gl_FragData gl_ModelViewMatrix \
    gl_ProjectionMatrix gl_ModelViewProjectionMatrix gl_NormalMatrix gl_TextureMatrix gl_LightSource gl_LightModel \
    gl_FrontMaterial gl_BackMaterial gl_FogCoord gl_FogFragCoord";

pub(super) const TYPES: &str = "void float double int uint bool vec2 vec3 vec4 ivec2 ivec3 ivec4 uvec2 uvec3 uvec4 bvec2 \
    bvec3 bvec4 dvec2 dvec3 dvec4 mat2 mat3 mat4 sampler1D sampler2D sampler3D samplerCube sampler2DArray \
    sampler2DShadow isampler2D usampler2D image2D";

/// Keywords that begin a global declaration.
pub(super) const STORAGE: &str = "uniform in out const attribute varying layout";

/// What GLSL calls a function or type of C or HLSL.
pub(super) fn foreign(name: &str) -> Option<&'static str> {
    Some(match name {
        "lerp" => "mix",
        "frac" => "fract",
        "fmod" => "mod",
        "fabs" => "abs",
        "atan2" => "atan(y, x)",
        "rsqrt" => "inversesqrt",
        "ln" => "log",
        "ddx" => "dFdx",
        "ddy" => "dFdy",
        "tex2D" => "texture",
        "saturate" => "clamp(x, 0.0, 1.0)",
        "float2" => "vec2",
        "float3" => "vec3",
        "float4" => "vec4",
        "float3x3" => "mat3",
        "float4x4" => "mat4",
        _ => return None,
    })
}

/// What to write for a built-in variable that the core profile dropped.
pub(super) fn dropped(name: &str) -> Option<&'static str> {
    Some(match name {
        "gl_FragColor" | "gl_FragData" => "declare `out vec4 color;` and write to that",
        "gl_Vertex" | "gl_Normal" | "gl_Color" => "declare an `in` variable for it",
        "gl_TexCoord" | "gl_FrontColor" => "pass it in an `out` and an `in` variable of your own",
        "ftransform" => "multiply the position by a `uniform mat4` of your own",
        _ if name.starts_with("gl_MultiTexCoord") => "declare an `in` variable for it",
        _ if name.starts_with("gl_")
            && ["Matrix", "Light", "Material"]
                .iter()
                .any(|part| name.contains(part)) =>
        {
            "declare a `uniform` for it"
        }
        _ => return None,
    })
}
