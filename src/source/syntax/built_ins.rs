//! The names that GLSL itself has, in any version from 1.10 to 4.60 and from ES 1.00 to 3.20.

use std::collections::HashSet;
use std::sync::LazyLock;

use super::types::Numeric;
use crate::source::{Stage, has};

/// The functions of the core profile, with spaces between them.
pub(in crate::source) const FUNCTIONS: &str = "radians degrees sin cos tan asin acos atan sinh cosh tanh asinh acosh \
    atanh pow exp log exp2 log2 sqrt inversesqrt abs sign floor trunc round roundEven ceil fract mod modf min max clamp \
    mix step smoothstep isnan isinf floatBitsToInt floatBitsToUint intBitsToFloat uintBitsToFloat fma frexp ldexp \
    packUnorm2x16 packSnorm2x16 packUnorm4x8 packSnorm4x8 packHalf2x16 packDouble2x32 unpackUnorm2x16 unpackSnorm2x16 \
    unpackUnorm4x8 unpackSnorm4x8 unpackHalf2x16 unpackDouble2x32 length distance dot cross normalize faceforward \
    reflect refract matrixCompMult outerProduct transpose determinant inverse lessThan lessThanEqual greaterThan \
    greaterThanEqual equal notEqual any all not uaddCarry usubBorrow umulExtended imulExtended bitfieldExtract \
    bitfieldInsert bitfieldReverse bitCount findLSB findMSB textureSize textureQueryLod textureQueryLevels \
    textureSamples texture textureProj textureLod textureOffset texelFetch texelFetchOffset textureProjOffset \
    textureLodOffset textureProjLod textureProjLodOffset textureGrad textureGradOffset textureProjGrad \
    textureProjGradOffset textureGather textureGatherOffset textureGatherOffsets atomicCounter atomicCounterIncrement \
    atomicCounterDecrement atomicCounterAdd atomicCounterSubtract atomicCounterMin atomicCounterMax atomicCounterAnd \
    atomicCounterOr atomicCounterXor atomicCounterExchange atomicCounterCompSwap atomicAdd atomicMin atomicMax \
    atomicAnd atomicOr atomicXor atomicExchange atomicCompSwap imageSize imageSamples imageLoad imageStore \
    imageAtomicAdd imageAtomicMin imageAtomicMax imageAtomicAnd imageAtomicOr imageAtomicXor imageAtomicExchange \
    imageAtomicCompSwap EmitVertex EndPrimitive EmitStreamVertex EndStreamPrimitive dFdx dFdy dFdxFine dFdyFine \
    dFdxCoarse dFdyCoarse fwidth fwidthFine fwidthCoarse interpolateAtCentroid interpolateAtSample interpolateAtOffset \
    noise1 noise2 noise3 noise4 barrier memoryBarrier memoryBarrierAtomicCounter memoryBarrierBuffer \
    memoryBarrierShared memoryBarrierImage groupMemoryBarrier anyInvocation allInvocations allInvocationsEqual";

/// Whether the core profile has a function of this name.
pub(crate) fn is_function(name: &str) -> bool {
    static ALL: LazyLock<HashSet<&str>> = LazyLock::new(|| FUNCTIONS.split(' ').collect());
    ALL.contains(name)
}

/// What replaced an old texture function: `texture` for `texture2D`, `textureLod` for `textureCubeLod`.
pub(in crate::source) fn new_texture_function(name: &str) -> Option<String> {
    let rest = name
        .strip_prefix("texture")
        .or(name.strip_prefix("shadow"))?;
    let kinds = ["1D", "2DRect", "2D", "3D", "Cube"];
    let variant = kinds.into_iter().find_map(|kind| rest.strip_prefix(kind))?;
    matches!(variant, "" | "Proj" | "Lod" | "ProjLod").then(|| format!("texture{variant}"))
}

pub(crate) fn is_type(name: &str) -> bool {
    matches!(name, "void" | "atomic_uint") || Numeric::of(name).is_some() || is_opaque_type(name)
}

/// Whether it is a sampler or an image.
pub(crate) fn is_opaque_type(name: &str) -> bool {
    let starts = [
        "sampler", "isampler", "usampler", "image", "iimage", "uimage",
    ];
    let rest = starts
        .into_iter()
        .find_map(|start| name.strip_prefix(start));
    rest.is_some_and(|rest| {
        let rest = rest.strip_suffix("Shadow").unwrap_or(rest);
        let rest = rest.strip_suffix("Array").unwrap_or(rest);
        matches!(
            rest,
            "1D" | "2D" | "3D" | "Cube" | "2DRect" | "2DMS" | "Buffer" | "ExternalOES"
        )
    })
}

/// `precision` counts as a qualifier, so that `precision highp float;` is a declaration of no variable.
#[rustfmt::skip]
pub(super) fn is_qualifier(word: &str) -> bool {
    matches!(
        word,
        "const" | "in" | "out" | "inout" | "attribute" | "varying" | "uniform" | "buffer" | "shared"
            | "centroid" | "sample" | "patch" | "flat" | "smooth" | "noperspective" | "invariant" | "precise"
            | "precision" | "highp" | "mediump" | "lowp" | "unsigned" | "layout" | "subroutine"
            | "coherent" | "volatile" | "restrict" | "readonly" | "writeonly"
    )
}

/// Whether it is a keyword that begins a statement in every version.
pub(in crate::source) fn begins_statement(word: &str) -> bool {
    matches!(
        word,
        "if" | "else" | "for" | "while" | "do" | "return" | "discard"
    )
}

/// Whether it ends in a vendor's capitals, as the names that extensions bring do.
pub(in crate::source) fn is_of_extension(name: &str) -> bool {
    let vendors = [
        "ARB", "EXT", "KHR", "OES", "NV", "AMD", "INTEL", "ARM", "QCOM",
    ];
    vendors.iter().any(|vendor| name.ends_with(vendor))
}

/// Keywords and reserved words other than the types of samplers and images, by the version from which they are no names.
const RESERVED: [(u32, &str); 4] = [
    (
        150,
        "asm class union enum typedef template this packed goto switch default case inline noinline \
        volatile public static extern external interface long short double half fixed unsigned \
        input output hvec2 hvec3 hvec4 dvec2 dvec3 dvec4 fvec2 fvec3 fvec4 sizeof cast namespace \
        using centroid invariant flat smooth noperspective layout common partition active filter \
        superp highp mediump lowp row_major precision uint uvec2 uvec3 uvec4 mat2x2 mat2x3 mat2x4 mat3x2 mat3x3 mat3x4 \
        mat4x2 mat4x3 mat4x4",
    ),
    (
        400,
        "sample patch subroutine precise dmat2 dmat3 dmat4 dmat2x2 dmat2x3 dmat2x4 dmat3x2 dmat3x3 \
        dmat3x4 dmat4x2 dmat4x3 dmat4x4",
    ),
    (
        420,
        "coherent restrict readonly writeonly resource atomic_uint",
    ),
    (430, "buffer shared"),
];

/// The words that can be no names in a version.
pub(in crate::source) fn reserved_words<'a>(version: u32) -> impl Iterator<Item = &'a str> {
    let lists = RESERVED.iter().filter(move |(since, _)| *since <= version);
    lists.flat_map(|(_, list)| list.split_ascii_whitespace())
}

/// Whether some version or profile has a function or a constructor of this name.
pub(crate) fn is_callable(name: &str) -> bool {
    is_function(name)
        || is_type(name)
        || name == "ftransform"
        || new_texture_function(name).is_some()
}

/// The variables of the core profile, after the stages that have them. Each letter of [`STAGES`] stands for one.
const VARIABLES: [(&str, &str); 13] = [
    (
        "v",
        "gl_VertexID gl_InstanceID gl_DrawID gl_BaseVertex gl_BaseInstance",
    ),
    ("veg", "gl_Position gl_PointSize"),
    ("vegf", "gl_ClipDistance gl_CullDistance"),
    ("ceg", "gl_in"),
    ("c", "gl_out"),
    (
        "ce",
        "gl_TessLevelOuter gl_TessLevelInner gl_PatchVerticesIn",
    ),
    ("e", "gl_TessCoord"),
    ("cg", "gl_InvocationID"),
    ("cegf", "gl_PrimitiveID"),
    ("g", "gl_PrimitiveIDIn"),
    ("gf", "gl_Layer gl_ViewportIndex"),
    (
        "f",
        "gl_FragCoord gl_FrontFacing gl_PointCoord gl_FragDepth gl_SampleID gl_SamplePosition gl_SampleMaskIn \
        gl_SampleMask gl_HelperInvocation",
    ),
    (
        "x",
        "gl_GlobalInvocationID gl_LocalInvocationID gl_LocalInvocationIndex gl_WorkGroupID gl_WorkGroupSize \
        gl_NumWorkGroups",
    ),
];
/// A letter for each stage, in the pipeline's order.
const STAGES: &str = "vcegfx";

/// The names of the core profile's variables.
pub(in crate::source) fn variables<'a>() -> impl Iterator<Item = &'a str> {
    VARIABLES
        .iter()
        .flat_map(|(_, names)| names.split_ascii_whitespace())
}

pub(in crate::source) fn is_variable(name: &str) -> bool {
    variables().any(|one| one == name)
}

/// Whether a stage has this variable of the core profile. It is `None` if no stage has it.
pub(in crate::source) fn is_in_stage(name: &str, stage: Stage) -> Option<bool> {
    let (letters, _) = VARIABLES.iter().find(|(_, names)| has(names, name))?;
    Some(letters.contains(STAGES.chars().nth(stage as usize)?))
}

/// Whether a name looks like that of a built-in constant, of a variable that every stage has, or of a
/// variable that the core profile dropped.
pub(in crate::source) fn is_constant_or_old(name: &str) -> bool {
    let starts = "Max Min DepthRange NumSamples ModelView ProjectionMatrix TextureMatrix NormalMatrix NormalScale \
        MultiTexCoord Light FrontMaterial BackMaterial FrontLight BackLight EyePlane ObjectPlane Fog";
    let whole = "Vertex Normal Color SecondaryColor FrontColor BackColor FrontSecondaryColor BackSecondaryColor \
        TexCoord TextureEnvColor ClipVertex ClipPlane Point FragColor FragData";
    let rest = name.strip_prefix("gl_").unwrap_or_default();
    has(whole, rest)
        || starts
            .split_ascii_whitespace()
            .any(|start| rest.starts_with(start))
}
