//! GLSL's own names, for help on errors. Each list is words with spaces between.

use crate::source::has;

pub(in crate::source) const FUNCTIONS: &str = "radians degrees sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh pow exp \
    log exp2 log2 sqrt inversesqrt abs sign floor trunc round roundEven ceil fract mod modf min max clamp mix step \
    smoothstep isnan isinf floatBitsToInt floatBitsToUint intBitsToFloat uintBitsToFloat fma frexp ldexp \
    packUnorm2x16 packSnorm2x16 packUnorm4x8 packSnorm4x8 packHalf2x16 unpackUnorm2x16 unpackSnorm2x16 unpackUnorm4x8 \
    unpackSnorm4x8 unpackHalf2x16 length distance dot cross normalize faceforward reflect refract matrixCompMult \
    outerProduct transpose determinant inverse lessThan lessThanEqual greaterThan greaterThanEqual equal notEqual any \
    all not bitfieldExtract bitfieldInsert bitfieldReverse bitCount findLSB findMSB texture textureSize textureProj \
    textureLod textureOffset textureGrad textureGather textureQueryLod textureQueryLevels texelFetch texelFetchOffset \
    dFdx dFdy fwidth EmitVertex EndPrimitive barrier memoryBarrier imageLoad imageStore imageSize atomicAdd";

pub(in crate::source) const VARIABLES: &str = "gl_Position gl_PointSize gl_ClipDistance gl_VertexID gl_InstanceID gl_FragCoord \
    gl_FrontFacing gl_PointCoord gl_FragDepth gl_PrimitiveID gl_PrimitiveIDIn gl_Layer gl_ViewportIndex gl_InvocationID \
    gl_in gl_out gl_TessCoord gl_TessLevelOuter gl_TessLevelInner gl_PatchVerticesIn gl_SampleID gl_GlobalInvocationID \
    gl_LocalInvocationID gl_LocalInvocationIndex gl_WorkGroupID gl_NumWorkGroups true false";

/// Those of GLSL 1.20 that the core profile dropped, and that old shaders use most.
pub(in crate::source) const OLD_VARIABLES: &str = "gl_Vertex gl_Normal gl_Color gl_SecondaryColor gl_MultiTexCoord0 \
    gl_MultiTexCoord1 gl_MultiTexCoord2 gl_MultiTexCoord3 gl_MultiTexCoord4 gl_MultiTexCoord5 gl_MultiTexCoord6 \
    gl_MultiTexCoord7 gl_TexCoord gl_FrontColor gl_BackColor gl_FragColor gl_FragData gl_ModelViewMatrix \
    gl_ProjectionMatrix gl_ModelViewProjectionMatrix gl_NormalMatrix gl_TextureMatrix gl_LightSource gl_LightModel \
    gl_FrontMaterial gl_BackMaterial gl_FogCoord gl_FogFragCoord";

pub(in crate::source) const TYPES: &str = "void float double int uint bool vec2 vec3 vec4 ivec2 ivec3 ivec4 uvec2 uvec3 uvec4 bvec2 \
    bvec3 bvec4 dvec2 dvec3 dvec4 mat2 mat3 mat4 sampler1D sampler2D sampler3D samplerCube sampler2DArray \
    sampler2DShadow isampler2D usampler2D image2D";

/// Keywords that begin a global declaration.
pub(in crate::source) const STORAGE: &str = "uniform in out const attribute varying layout";

/// Keywords that a name may follow without being declared by them.
pub(in crate::source) const CONTROL: &str = "return else do case if for while switch";

/// Keywords and reserved words that people take for ordinary names.
pub(in crate::source) const RESERVED: &str = "sample patch subroutine precise buffer shared coherent volatile restrict readonly \
    writeonly resource smooth flat noperspective centroid invariant precision common partition active filter packed \
    input output half fixed long short unsigned superp class union enum typedef template this goto inline noinline \
    public static extern external interface sizeof cast namespace using asm default";

pub(crate) fn is_built_in_function(name: &str) -> bool {
    has(FUNCTIONS, name)
}

/// What GLSL calls a function or type of C or HLSL.
pub(in crate::source) fn foreign(name: &str) -> Option<&'static str> {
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

/// What replaced an old texture function: `texture` for `texture2D`, `textureLod` for `textureCubeLod`.
pub(in crate::source) fn new_texture_function(name: &str) -> Option<String> {
    let rest = name
        .strip_prefix("texture")
        .or_else(|| name.strip_prefix("shadow"))?;
    let variant = ["1D", "2DRect", "2D", "3D", "Cube"]
        .into_iter()
        .find_map(|kind| rest.strip_prefix(kind))?;
    matches!(variant, "" | "Proj" | "Lod" | "ProjLod").then(|| format!("texture{variant}"))
}

/// What to write for a built-in variable that the core profile dropped.
pub(in crate::source) fn dropped(name: &str) -> Option<&'static str> {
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
