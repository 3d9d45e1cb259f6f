//! Keeps a text's own functions apart from the built-in ones of the same name.
//!
//! The built-in may have come with a later version, or the text may overload it, as ES 1.00 allows.
//! Desktop drivers then refuse the definition, or let it hide all the built-in's forms. So the own
//! function gets another name, and under that name the built-in's other forms are defined too.

use std::collections::{BTreeMap, HashSet};

use super::PREFIX;
use super::outline::Outline;
use crate::source::has;

/// Built-in functions, and their forms as letters: the result, then the parameters. `F`, `I` and `M`
/// are float, int and square matrix types of each size, `f` and `i` scalars and `v` is `vec3`.
const BUILT_IN: [(&str, &str); 19] = [
    (
        "radians degrees sin cos tan asin acos sinh cosh tanh asinh acosh atanh exp log exp2 log2 sqrt \
        inversesqrt floor ceil fract trunc round roundEven normalize",
        "FF",
    ),
    ("abs sign", "FF II"),
    ("atan", "FF FFF"),
    ("pow reflect", "FFF"),
    ("mod", "FFF FFf"),
    ("min max", "FFF FFf III IIi"),
    ("step", "FFF FfF"),
    ("clamp", "FFFF FFff IIII IIii"),
    ("mix", "FFFF FFFf"),
    ("smoothstep", "FFFF FffF"),
    ("faceforward", "FFFF"),
    ("refract", "FFFf"),
    ("length", "fF"),
    ("distance dot", "fFF"),
    ("cross", "vvv"),
    ("transpose inverse", "MM"),
    ("determinant", "fM"),
    ("matrixCompMult", "MMM"),
    (
        "any all not equal notEqual lessThan lessThanEqual greaterThan greaterThanEqual dFdx dFdy fwidth \
        noise1 noise2 noise3 noise4 outerProduct modf isnan isinf texture textureSize textureProj \
        textureLod textureOffset textureGrad textureProjLod texelFetch floatBitsToInt floatBitsToUint \
        intBitsToFloat uintBitsToFloat fma frexp ldexp packUnorm2x16 packSnorm2x16 packUnorm4x8 \
        packSnorm4x8 packHalf2x16 packDouble2x32 unpackUnorm2x16 unpackSnorm2x16 unpackUnorm4x8 \
        unpackSnorm4x8 unpackHalf2x16 unpackDouble2x32 bitfieldExtract bitfieldInsert bitfieldReverse \
        bitCount findLSB findMSB uaddCarry usubBorrow umulExtended imulExtended textureGather \
        textureQueryLod textureQueryLevels textureSamples interpolateAtCentroid interpolateAtSample \
        interpolateAtOffset dFdxFine dFdyFine dFdxCoarse dFdyCoarse fwidthFine fwidthCoarse imageSize \
        imageLoad imageStore barrier memoryBarrier atomicAdd anyInvocation allInvocations",
        "",
    ),
];

/// A function of the text's that has a built-in's name.
pub(super) struct Own<'a> {
    /// The offset of its first declaration. Calls before that are the built-in's.
    pub start: usize,
    /// Calls with another number of arguments are the built-in's too.
    pub arities: HashSet<usize>,
    /// The parameters' types in each of its forms.
    signatures: HashSet<Vec<&'a str>>,
    built_in_forms: &'static str,
}

pub(super) fn find<'a>(outline: &'a Outline) -> BTreeMap<&'a str, Own<'a>> {
    let mut found = BTreeMap::new();
    for function in &outline.functions {
        let name = outline.text(function.name);
        let Some((_, built_in_forms)) = BUILT_IN.iter().find(|(names, _)| has(names, name)) else {
            continue;
        };
        let own = found.entry(name).or_insert(Own {
            start: outline.words[function.name].span.start,
            arities: HashSet::new(),
            signatures: HashSet::new(),
            built_in_forms,
        });
        own.arities.insert(function.parameters);
        let first = outline
            .variables
            .partition_point(|one| one.name < function.name);
        let parameters = outline.variables[first..]
            .iter()
            .take(function.parameters.min(3));
        if function.body.is_some() && function.parameters <= 3 {
            let types = parameters.map(|one| {
                if one.dimensions == 0 {
                    outline.text(one.ty.start)
                } else {
                    ""
                }
            });
            own.signatures.insert(types.collect());
        }
    }
    found
}

impl Own<'_> {
    /// Definitions under the new name that call the built-in, for the forms that the text lacks.
    pub fn missing_forms(&self, name: &str) -> String {
        let (mut code, mut defined) = (String::new(), self.signatures.clone());
        let forms = self.built_in_forms.split_ascii_whitespace();
        for form in forms.filter(|form| self.arities.contains(&(form.len() - 1))) {
            for size in 0..4 {
                let types: Vec<_> = form.chars().map(|letter| type_of(letter, size)).collect();
                if defined.insert(types[1..].to_vec()) {
                    let names = &["a", "b", "c"][..types.len() - 1];
                    let parameters = types[1..]
                        .iter()
                        .zip(names)
                        .map(|(ty, name)| format!("{ty} {name}"));
                    let (parameters, names) =
                        (parameters.collect::<Vec<_>>().join(", "), names.join(", "));
                    code += &format!(
                        "{} {PREFIX}{name}({parameters}) {{ return {name}({names}); }}\n",
                        types[0]
                    );
                }
            }
        }
        code
    }
}

fn type_of(letter: char, size: usize) -> &'static str {
    match letter {
        'F' => ["float", "vec2", "vec3", "vec4"][size],
        'I' => ["int", "ivec2", "ivec3", "ivec4"][size],
        'M' => ["mat2", "mat2", "mat3", "mat4"][size],
        'f' => "float",
        'i' => "int",
        _ => "vec3",
    }
}
