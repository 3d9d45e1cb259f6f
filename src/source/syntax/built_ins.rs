//! The names that GLSL itself has, in any version from 1.10 to 4.60 and from ES 1.00 to 3.20.

use std::collections::HashSet;
use std::sync::LazyLock;

use super::types::Shape;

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
pub(crate) fn new_texture_function(name: &str) -> Option<String> {
    let rest = name
        .strip_prefix("texture")
        .or(name.strip_prefix("shadow"))?;
    let kinds = ["1D", "2DRect", "2D", "3D", "Cube"];
    let variant = kinds.into_iter().find_map(|kind| rest.strip_prefix(kind))?;
    matches!(variant, "" | "Proj" | "Lod" | "ProjLod").then(|| format!("texture{variant}"))
}

pub(crate) fn is_type(name: &str) -> bool {
    matches!(name, "void" | "atomic_uint")
        || Shape::of(name) != Shape::Other
        || is_opaque_type(name)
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

/// `precision` counts as one, so that `precision highp float;` is a declaration of no variable.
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
