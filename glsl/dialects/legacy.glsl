// What the core profile dropped, in sections. A shader gets only those that it uses.
//
// A section starts with `//:` and the names that it stands in for. THIS is each name in turn, with
// `glowline_` in the place of `gl_`. A section may use those above it.

//: gl_MaxLights gl_MaxClipPlanes gl_MaxTextureUnits gl_MaxTextureCoords
const int THIS = 8;

//: gl_MaxVaryingFloats
const int THIS = gl_MaxVaryingComponents;

//: gl_MaxVertexOutputVectors
const int THIS = gl_MaxVertexOutputComponents / 4;

//: gl_MaxFragmentInputVectors
const int THIS = gl_MaxFragmentInputComponents / 4;

//: gl_MinProgramTexelOffset
// Where the context's GLSL lacks this or the next two, they are the limits that OpenGL promises.
#if __VERSION__ >= 420 || defined GL_ARB_shading_language_420pack
const int THIS = gl_MinProgramTexelOffset;
#else
const int THIS = -8;
#endif

//: gl_MaxProgramTexelOffset
#if __VERSION__ >= 420 || defined GL_ARB_shading_language_420pack
const int THIS = gl_MaxProgramTexelOffset;
#else
const int THIS = 7;
#endif

//: gl_MaxSamples
#if __VERSION__ >= 450
const int THIS = gl_MaxSamples;
#else
const int THIS = 4;
#endif

//: gl_FragData
#if glowline_FRAGMENT && glowline_FRAG_DATA > 0
out vec4 THIS[glowline_FRAG_DATA];
#endif

//: gl_FragColor
#if glowline_FRAG_DATA > 0
#define THIS glowline_FragData[0]
#elif glowline_FRAGMENT
out vec4 THIS;
#endif

//: gl_Vertex gl_MultiTexCoord0 gl_MultiTexCoord1 gl_MultiTexCoord2 gl_MultiTexCoord3 gl_MultiTexCoord4 gl_MultiTexCoord5 gl_MultiTexCoord6 gl_MultiTexCoord7
#if glowline_VERTEX
in vec4 THIS;
#endif

//: gl_Normal
#if glowline_VERTEX
in vec3 THIS;
#endif

//: gl_FogCoord
const float THIS = 0.0;

//: gl_clamped
vec4 THIS(vec4 color) { return clamp(color, 0.0, 1.0); }

//: gl_FrontColor gl_FrontSecondaryColor
#if glowline_VERTEX
out vec4 THIS;
#define THIS_clamp() THIS = glowline_clamped(THIS)
#endif

//: gl_Color
#if glowline_FRAGMENT && glowline_HAS_VERTEX
in vec4 glowline_FrontColor;
#define THIS glowline_FrontColor
#else
const vec4 THIS = vec4(1.0);
#endif

//: gl_SecondaryColor
#if glowline_FRAGMENT && glowline_HAS_VERTEX
in vec4 glowline_FrontSecondaryColor;
#define THIS glowline_FrontSecondaryColor
#else
const vec4 THIS = vec4(0.0, 0.0, 0.0, 1.0);
#endif

//: gl_BackColor gl_BackSecondaryColor gl_ClipVertex
vec4 THIS;  // Two-sided colour and clip planes are off.

//: gl_TexCoord
#if glowline_VERTEX
out vec4 THIS[glowline_TEX_COORDS];
#elif glowline_HAS_VERTEX
in vec4 THIS[glowline_TEX_COORDS];
#else
in vec2 glowline_st;
vec4[8] glowline_allUnits(vec4 st) { return vec4[8](st, st, st, st, st, st, st, st); }
#define THIS glowline_allUnits(vec4(glowline_st, 0.0, 1.0))
#endif

//: gl_FogFragCoord
#if glowline_VERTEX
out float THIS;
#elif glowline_HAS_VERTEX
in float THIS;
#else
const float THIS = 0.0;
#endif

//: gl_ModelViewMatrix gl_ModelViewMatrixInverse gl_ModelViewMatrixTranspose gl_ModelViewMatrixInverseTranspose
uniform mat4 THIS;

//: gl_ProjectionMatrix gl_ProjectionMatrixInverse gl_ProjectionMatrixTranspose gl_ProjectionMatrixInverseTranspose
uniform mat4 THIS;

//: gl_ModelViewProjectionMatrix gl_ModelViewProjectionMatrixInverse gl_ModelViewProjectionMatrixTranspose gl_ModelViewProjectionMatrixInverseTranspose
uniform mat4 THIS;

//: gl_NormalMatrix
uniform mat3 THIS;

//: gl_NormalScale
const float THIS = 1.0;

//: gl_TextureMatrix gl_TextureMatrixInverse gl_TextureMatrixTranspose gl_TextureMatrixInverseTranspose
const mat4 THIS[8] = mat4[8](mat4(1), mat4(1), mat4(1), mat4(1), mat4(1), mat4(1), mat4(1), mat4(1));

//: ftransform
#if glowline_VERTEX
vec4 THIS() { return glowline_ModelViewProjectionMatrix * glowline_Vertex; }
#endif

//: gl_ClipPlane gl_TextureEnvColor gl_EyePlaneR gl_EyePlaneQ gl_ObjectPlaneR gl_ObjectPlaneQ
const vec4 THIS[8] = vec4[8](vec4(0), vec4(0), vec4(0), vec4(0), vec4(0), vec4(0), vec4(0), vec4(0));

//: gl_EyePlaneS gl_ObjectPlaneS
const vec4 THIS0 = vec4(1, 0, 0, 0);
const vec4 THIS[8] = vec4[8](THIS0, THIS0, THIS0, THIS0, THIS0, THIS0, THIS0, THIS0);

//: gl_EyePlaneT gl_ObjectPlaneT
const vec4 THIS0 = vec4(0, 1, 0, 0);
const vec4 THIS[8] = vec4[8](THIS0, THIS0, THIS0, THIS0, THIS0, THIS0, THIS0, THIS0);

//: gl_PointParameters
struct THIS {
    float size, sizeMin, sizeMax, fadeThresholdSize;
    float distanceConstantAttenuation, distanceLinearAttenuation, distanceQuadraticAttenuation;
};

//: gl_Point
const glowline_PointParameters THIS = glowline_PointParameters(1.0, 0.0, 1.0, 1.0, 1.0, 0.0, 0.0);

//: gl_FogParameters
struct THIS { vec4 color; float density, start, end, scale; };

//: gl_Fog
/// The colour of the fog.
/// @color
uniform vec4 glowline_FogColor = vec4(0.5, 0.5, 0.5, 1.0);
/// How thick exponential fog is.
uniform float glowline_FogDensity = 0.1;
/// The distances at which linear fog starts and hides everything.
uniform vec2 glowline_FogRange = vec2(1.0, 10.0);
glowline_FogParameters glowline_fog() {
    vec2 range = glowline_FogRange;
    return glowline_FogParameters(glowline_FogColor, glowline_FogDensity, range.x, range.y, 1.0 / (range.y - range.x));
}
#define THIS glowline_fog()

//: gl_MaterialParameters
struct THIS { vec4 emission, ambient, diffuse, specular; float shininess; };

//: gl_material
/// The light that the material gives off.
/// @color
uniform vec4 glowline_MaterialEmission = vec4(0.0, 0.0, 0.0, 1.0);
/// The material's colour in ambient light.
/// @color
uniform vec4 glowline_MaterialAmbient = vec4(0.2, 0.2, 0.2, 1.0);
/// The material's colour in direct light.
/// @color
uniform vec4 glowline_MaterialDiffuse = vec4(0.8, 0.8, 0.8, 1.0);
/// The colour of the material's highlights.
/// @color
uniform vec4 glowline_MaterialSpecular = vec4(0.5, 0.5, 0.5, 1.0);
/// The higher, the smaller the highlights.
/// @slider 0 128
uniform float glowline_MaterialShininess = 32.0;
glowline_MaterialParameters THIS() {
    return glowline_MaterialParameters(glowline_MaterialEmission, glowline_MaterialAmbient,
        glowline_MaterialDiffuse, glowline_MaterialSpecular, glowline_MaterialShininess);
}

//: gl_FrontMaterial gl_BackMaterial
#define THIS glowline_material()

//: gl_LightSourceParameters
struct THIS {
    vec4 ambient, diffuse, specular, position, halfVector;
    vec3 spotDirection;
    float spotExponent, spotCutoff, spotCosCutoff;
    float constantAttenuation, linearAttenuation, quadraticAttenuation;
};

//: gl_LightSource
/// The light's ambient colour.
/// @color
uniform vec4 glowline_LightAmbient = vec4(0.2, 0.2, 0.2, 1.0);
/// The light's colour.
/// @color
uniform vec4 glowline_LightDiffuse = vec4(1.0);
/// The light's colour in highlights.
/// @color
uniform vec4 glowline_LightSpecular = vec4(1.0);
uniform vec4 glowline_LightInEyeSpace;
glowline_LightSourceParameters glowline_light(vec4 ambient, vec4 diffuse, vec4 specular, vec4 position) {
    vec4 halfway = vec4(normalize(normalize(position.xyz) + vec3(0, 0, 1)), 1.0);
    return glowline_LightSourceParameters(ambient, diffuse, specular, position, halfway,
        vec3(0, 0, -1), 0.0, 180.0, -1.0, 1.0, 0.0, 0.0);
}
// Light 0 is on, and the others are black.
glowline_LightSourceParameters[8] glowline_lights() {
    const vec4 black = vec4(0, 0, 0, 1);
    glowline_LightSourceParameters off = glowline_light(black, black, black, vec4(0, 0, 1, 0));
    glowline_LightSourceParameters on = glowline_light(
        glowline_LightAmbient, glowline_LightDiffuse, glowline_LightSpecular, glowline_LightInEyeSpace);
    return glowline_LightSourceParameters[8](on, off, off, off, off, off, off, off);
}
#define THIS glowline_lights()

//: gl_LightModelParameters
struct THIS { vec4 ambient; };

//: gl_LightModel
/// The ambient light of the whole scene.
/// @color
uniform vec4 glowline_SceneAmbient = vec4(0.2, 0.2, 0.2, 1.0);
#define THIS glowline_LightModelParameters(glowline_SceneAmbient)

//: gl_LightModelProducts
struct THIS { vec4 sceneColor; };

//: gl_FrontLightModelProduct gl_BackLightModelProduct
glowline_LightModelProducts THIS_value() {
    glowline_MaterialParameters material = glowline_material();
    vec4 color = material.emission + material.ambient * glowline_LightModel.ambient;
    return glowline_LightModelProducts(vec4(color.rgb, material.diffuse.a));
}
#define THIS THIS_value()

//: gl_LightProducts
struct THIS { vec4 ambient, diffuse, specular; };

//: gl_FrontLightProduct gl_BackLightProduct
glowline_LightProducts THIS_of(glowline_LightSourceParameters light) {
    glowline_MaterialParameters material = glowline_material();
    return glowline_LightProducts(
        material.ambient * light.ambient, material.diffuse * light.diffuse, material.specular * light.specular);
}
glowline_LightProducts[8] THIS_value() {
    glowline_LightProducts on = THIS_of(glowline_LightSource[0]), off = THIS_of(glowline_LightSource[1]);
    return glowline_LightProducts[8](on, off, off, off, off, off, off, off);
}
#define THIS THIS_value()

//: texture1D
vec4 THIS(sampler1D s, float p) { return texture(s, p); }
#if glowline_FRAGMENT
vec4 THIS(sampler1D s, float p, float bias) { return texture(s, p, bias); }
#endif

//: texture1DProj
vec4 THIS(sampler1D s, vec2 p) { return textureProj(s, p); }
vec4 THIS(sampler1D s, vec4 p) { return textureProj(s, p); }
#if glowline_FRAGMENT
vec4 THIS(sampler1D s, vec2 p, float bias) { return textureProj(s, p, bias); }
vec4 THIS(sampler1D s, vec4 p, float bias) { return textureProj(s, p, bias); }
#endif

//: texture1DLod
vec4 THIS(sampler1D s, float p, float lod) { return textureLod(s, p, lod); }

//: texture1DProjLod
vec4 THIS(sampler1D s, vec2 p, float lod) { return textureProjLod(s, p, lod); }
vec4 THIS(sampler1D s, vec4 p, float lod) { return textureProjLod(s, p, lod); }

//: texture1DGrad texture1DGradARB
vec4 THIS(sampler1D s, float p, float dx, float dy) { return textureGrad(s, p, dx, dy); }

//: texture1DProjGrad texture1DProjGradARB
vec4 THIS(sampler1D s, vec2 p, float dx, float dy) { return textureProjGrad(s, p, dx, dy); }
vec4 THIS(sampler1D s, vec4 p, float dx, float dy) { return textureProjGrad(s, p, dx, dy); }

//: texture2D
vec4 THIS(sampler2D s, vec2 p) { return texture(s, p); }
#if glowline_FRAGMENT
vec4 THIS(sampler2D s, vec2 p, float bias) { return texture(s, p, bias); }
#endif

//: texture2DProj
vec4 THIS(sampler2D s, vec3 p) { return textureProj(s, p); }
vec4 THIS(sampler2D s, vec4 p) { return textureProj(s, p); }
#if glowline_FRAGMENT
vec4 THIS(sampler2D s, vec3 p, float bias) { return textureProj(s, p, bias); }
vec4 THIS(sampler2D s, vec4 p, float bias) { return textureProj(s, p, bias); }
#endif

//: texture2DLod texture2DLodEXT
vec4 THIS(sampler2D s, vec2 p, float lod) { return textureLod(s, p, lod); }

//: texture2DProjLod texture2DProjLodEXT
vec4 THIS(sampler2D s, vec3 p, float lod) { return textureProjLod(s, p, lod); }
vec4 THIS(sampler2D s, vec4 p, float lod) { return textureProjLod(s, p, lod); }

//: texture2DGradARB texture2DGradEXT texture2DGrad
vec4 THIS(sampler2D s, vec2 p, vec2 dx, vec2 dy) { return textureGrad(s, p, dx, dy); }

//: texture2DProjGradARB texture2DProjGradEXT texture2DProjGrad
vec4 THIS(sampler2D s, vec3 p, vec2 dx, vec2 dy) { return textureProjGrad(s, p, dx, dy); }
vec4 THIS(sampler2D s, vec4 p, vec2 dx, vec2 dy) { return textureProjGrad(s, p, dx, dy); }

//: texture3D
vec4 THIS(sampler3D s, vec3 p) { return texture(s, p); }
#if glowline_FRAGMENT
vec4 THIS(sampler3D s, vec3 p, float bias) { return texture(s, p, bias); }
#endif

//: texture3DProj
vec4 THIS(sampler3D s, vec4 p) { return textureProj(s, p); }
#if glowline_FRAGMENT
vec4 THIS(sampler3D s, vec4 p, float bias) { return textureProj(s, p, bias); }
#endif

//: texture3DLod
vec4 THIS(sampler3D s, vec3 p, float lod) { return textureLod(s, p, lod); }

//: texture3DProjLod
vec4 THIS(sampler3D s, vec4 p, float lod) { return textureProjLod(s, p, lod); }

//: texture3DGradARB texture3DGrad
vec4 THIS(sampler3D s, vec3 p, vec3 dx, vec3 dy) { return textureGrad(s, p, dx, dy); }

//: texture3DProjGrad texture3DProjGradARB
vec4 THIS(sampler3D s, vec4 p, vec3 dx, vec3 dy) { return textureProjGrad(s, p, dx, dy); }

//: textureCube
vec4 THIS(samplerCube s, vec3 p) { return texture(s, p); }
#if glowline_FRAGMENT
vec4 THIS(samplerCube s, vec3 p, float bias) { return texture(s, p, bias); }
#endif

//: textureCubeLod textureCubeLodEXT
vec4 THIS(samplerCube s, vec3 p, float lod) { return textureLod(s, p, lod); }

//: textureCubeGradARB textureCubeGradEXT textureCubeGrad
vec4 THIS(samplerCube s, vec3 p, vec3 dx, vec3 dy) { return textureGrad(s, p, dx, dy); }

//: texture2DRect
// An effect's pictures are plain textures, so rectangle and shadow samplers become plain ones.
vec4 THIS(sampler2D s, vec2 p) { return texture(s, p / vec2(textureSize(s, 0))); }

//: texture2DRectProj
vec4 THIS(sampler2D s, vec3 p) { return glowline_texture2DRect(s, p.xy / p.z); }
vec4 THIS(sampler2D s, vec4 p) { return glowline_texture2DRect(s, p.xy / p.w); }

//: texture2DRectGrad texture2DRectGradARB texture2DRectOffset texture2DRectGradOffset
// A rectangle has one level, so derivatives choose nothing.
vec4 THIS(sampler2D s, vec2 p, vec2 dx, vec2 dy) { return glowline_texture2DRect(s, p); }
vec4 THIS(sampler2D s, vec2 p, ivec2 by) { return glowline_texture2DRect(s, p + vec2(by)); }
vec4 THIS(sampler2D s, vec2 p, vec2 dx, vec2 dy, ivec2 by) { return THIS(s, p, by); }

//: texture2DRectProjGrad texture2DRectProjGradARB texture2DRectProjOffset texture2DRectProjGradOffset
vec4 THIS(sampler2D s, vec3 p, ivec2 by) { return glowline_texture2DRect(s, p.xy / p.z + vec2(by)); }
vec4 THIS(sampler2D s, vec4 p, ivec2 by) { return THIS(s, p.xyw, by); }
vec4 THIS(sampler2D s, vec3 p, vec2 dx, vec2 dy) { return THIS(s, p, ivec2(0)); }
vec4 THIS(sampler2D s, vec4 p, vec2 dx, vec2 dy) { return THIS(s, p, ivec2(0)); }
vec4 THIS(sampler2D s, vec3 p, vec2 dx, vec2 dy, ivec2 by) { return THIS(s, p, by); }
vec4 THIS(sampler2D s, vec4 p, vec2 dx, vec2 dy, ivec2 by) { return THIS(s, p, by); }

//: texture1DArray
vec4 THIS(sampler1DArray s, vec2 p) { return texture(s, p); }
#if glowline_FRAGMENT
vec4 THIS(sampler1DArray s, vec2 p, float bias) { return texture(s, p, bias); }
#endif

//: texture1DArrayLod
vec4 THIS(sampler1DArray s, vec2 p, float lod) { return textureLod(s, p, lod); }

//: texture2DArray
vec4 THIS(sampler2DArray s, vec3 p) { return texture(s, p); }
#if glowline_FRAGMENT
vec4 THIS(sampler2DArray s, vec3 p, float bias) { return texture(s, p, bias); }
#endif

//: texture2DArrayLod
vec4 THIS(sampler2DArray s, vec3 p, float lod) { return textureLod(s, p, lod); }

//: texture1DArrayGrad texture2DArrayGrad
vec4 THIS(sampler1DArray s, vec2 p, float dx, float dy) { return textureGrad(s, p, dx, dy); }
vec4 THIS(sampler2DArray s, vec3 p, vec2 dx, vec2 dy) { return textureGrad(s, p, dx, dy); }

//: texture1DOffset texture2DOffset texture3DOffset texture1DArrayOffset texture2DArrayOffset
// An offset must be a constant, so no function can pass it on.
#define THIS textureOffset

//: texture1DProjOffset texture2DProjOffset texture3DProjOffset
#define THIS textureProjOffset

//: texture1DLodOffset texture2DLodOffset texture3DLodOffset texture1DArrayLodOffset texture2DArrayLodOffset
#define THIS textureLodOffset

//: texture1DProjLodOffset texture2DProjLodOffset texture3DProjLodOffset
#define THIS textureProjLodOffset

//: texture1DGradOffset texture2DGradOffset texture3DGradOffset texture1DArrayGradOffset texture2DArrayGradOffset
#define THIS textureGradOffset

//: texture1DProjGradOffset texture2DProjGradOffset texture3DProjGradOffset
#define THIS textureProjGradOffset

//: texelFetch1D texelFetch2D texelFetch3D texelFetch1DArray texelFetch2DArray texelFetchBuffer
#define THIS texelFetch

//: texelFetch1DOffset texelFetch2DOffset texelFetch3DOffset texelFetch1DArrayOffset texelFetch2DArrayOffset
#define THIS texelFetchOffset

//: texelFetch2DRect texelFetch2DRectOffset
vec4 THIS(sampler2D s, ivec2 p) { return texelFetch(s, p, 0); }
vec4 THIS(sampler2D s, ivec2 p, ivec2 by) { return THIS(s, p + by); }

//: textureSize1D textureSize2D textureSize3D textureSizeCube textureSize1DArray textureSize2DArray textureSizeBuffer
// These are functions, since old texts often have a variable called `textureSize`.
int THIS(sampler1D s, int lod) { return textureSize(s, lod); }
ivec2 THIS(sampler2D s, int lod) { return textureSize(s, lod); }
ivec3 THIS(sampler3D s, int lod) { return textureSize(s, lod); }
ivec2 THIS(samplerCube s, int lod) { return textureSize(s, lod); }
ivec2 THIS(sampler1DArray s, int lod) { return textureSize(s, lod); }
ivec3 THIS(sampler2DArray s, int lod) { return textureSize(s, lod); }
int THIS(samplerBuffer s) { return textureSize(s); }

//: textureSize2DRect
ivec2 THIS(sampler2D s) { return textureSize(s, 0); }
ivec2 THIS(sampler2D s, int lod) { return THIS(s); }

//: truncate
#define THIS trunc

//: gl_lit
// The picture's red is the depth. Shadow lookups read level 0, whatever level they ask for.
vec4 THIS(float depth, vec4 texel) { return vec4(vec3(clamp(depth, 0.0, 1.0) <= texel.r), 1.0); }

//: shadow1D shadow1DLod
vec4 THIS(sampler1D s, vec3 p) { return glowline_lit(p.z, textureLod(s, p.x, 0.0)); }
vec4 THIS(sampler1D s, vec3 p, float level) { return THIS(s, p); }

//: shadow1DProj shadow1DProjLod
vec4 THIS(sampler1D s, vec4 p) { return glowline_shadow1D(s, p.xyz / p.w); }
vec4 THIS(sampler1D s, vec4 p, float level) { return THIS(s, p); }

//: shadow2D shadow2DLod
vec4 THIS(sampler2D s, vec3 p) { return glowline_lit(p.z, textureLod(s, p.xy, 0.0)); }
vec4 THIS(sampler2D s, vec3 p, float level) { return THIS(s, p); }

//: shadow2DProj shadow2DProjLod
vec4 THIS(sampler2D s, vec4 p) { return glowline_shadow2D(s, p.xyz / p.w); }
vec4 THIS(sampler2D s, vec4 p, float level) { return THIS(s, p); }

//: shadow2DRect
vec4 THIS(sampler2D s, vec3 p) { return glowline_lit(p.z, glowline_texture2DRect(s, p.xy)); }

//: shadow2DRectProj
vec4 THIS(sampler2D s, vec4 p) { return glowline_shadow2DRect(s, p.xyz / p.w); }

//: shadow2DEXT
float THIS(sampler2D s, vec3 p) { return glowline_shadow2D(s, p).r; }

//: shadow2DProjEXT
float THIS(sampler2D s, vec4 p) { return glowline_shadow2DProj(s, p).r; }

//: shadow1DGrad shadow1DGradARB shadow2DGrad shadow2DGradARB
vec4 THIS(sampler1D s, vec3 p, float dx, float dy) { return glowline_shadow1D(s, p); }
vec4 THIS(sampler2D s, vec3 p, vec2 dx, vec2 dy) { return glowline_shadow2D(s, p); }

//: shadow1DProjGrad shadow1DProjGradARB shadow2DProjGrad shadow2DProjGradARB
vec4 THIS(sampler1D s, vec4 p, float dx, float dy) { return glowline_shadow1DProj(s, p); }
vec4 THIS(sampler2D s, vec4 p, vec2 dx, vec2 dy) { return glowline_shadow2DProj(s, p); }

//: shadow1DOffset shadow1DProjOffset
vec4 THIS(sampler1D s, vec3 p, int by) { return glowline_shadow1D(s, p + vec3(by, 0, 0) / textureSize(s, 0)); }
vec4 THIS(sampler1D s, vec4 p, int by) { return THIS(s, p.xyz / p.w, by); }
vec4 THIS(sampler1D s, vec3 p, int by, float bias) { return THIS(s, p, by); }
vec4 THIS(sampler1D s, vec4 p, int by, float bias) { return THIS(s, p, by); }

//: shadow2DOffset shadow2DProjOffset
vec4 THIS(sampler2D s, vec3 p, ivec2 by) { return glowline_shadow2D(s, p + vec3(vec2(by) / textureSize(s, 0), 0)); }
vec4 THIS(sampler2D s, vec4 p, ivec2 by) { return THIS(s, p.xyz / p.w, by); }
vec4 THIS(sampler2D s, vec3 p, ivec2 by, float bias) { return THIS(s, p, by); }
vec4 THIS(sampler2D s, vec4 p, ivec2 by, float bias) { return THIS(s, p, by); }

//: shadow1DLodOffset shadow1DProjLodOffset shadow1DGradOffset shadow1DProjGradOffset
vec4 THIS(sampler1D s, vec3 p, float lod, int by) { return glowline_shadow1DOffset(s, p, by); }
vec4 THIS(sampler1D s, vec4 p, float lod, int by) { return glowline_shadow1DOffset(s, p, by); }
vec4 THIS(sampler1D s, vec3 p, float dx, float dy, int by) { return glowline_shadow1DOffset(s, p, by); }
vec4 THIS(sampler1D s, vec4 p, float dx, float dy, int by) { return glowline_shadow1DOffset(s, p, by); }

//: shadow2DLodOffset shadow2DProjLodOffset shadow2DGradOffset shadow2DProjGradOffset
vec4 THIS(sampler2D s, vec3 p, float lod, ivec2 by) { return glowline_shadow2DOffset(s, p, by); }
vec4 THIS(sampler2D s, vec4 p, float lod, ivec2 by) { return glowline_shadow2DOffset(s, p, by); }
vec4 THIS(sampler2D s, vec3 p, vec2 dx, vec2 dy, ivec2 by) { return glowline_shadow2DOffset(s, p, by); }
vec4 THIS(sampler2D s, vec4 p, vec2 dx, vec2 dy, ivec2 by) { return glowline_shadow2DOffset(s, p, by); }

//: shadow2DRectGrad shadow2DRectGradARB shadow2DRectOffset shadow2DRectGradOffset
vec4 THIS(sampler2D s, vec3 p, vec2 dx, vec2 dy) { return glowline_shadow2DRect(s, p); }
vec4 THIS(sampler2D s, vec3 p, ivec2 by) { return glowline_shadow2DRect(s, p + vec3(by, 0)); }
vec4 THIS(sampler2D s, vec3 p, vec2 dx, vec2 dy, ivec2 by) { return THIS(s, p, by); }

//: shadow2DRectProjGrad shadow2DRectProjGradARB shadow2DRectProjOffset shadow2DRectProjGradOffset
vec4 THIS(sampler2D s, vec4 p, vec2 dx, vec2 dy) { return glowline_shadow2DRectProj(s, p); }
vec4 THIS(sampler2D s, vec4 p, ivec2 by) { return glowline_shadow2DRect(s, p.xyz / p.w + vec3(by, 0)); }
vec4 THIS(sampler2D s, vec4 p, vec2 dx, vec2 dy, ivec2 by) { return THIS(s, p, by); }

//: shadowCube shadowCubeGrad
vec4 THIS(samplerCube s, vec4 p) { return glowline_lit(p.w, textureLod(s, p.xyz, 0.0)); }
vec4 THIS(samplerCube s, vec4 p, vec3 dx, vec3 dy) { return THIS(s, p); }

//: shadow1DArray shadow1DArrayLod shadow1DArrayGrad
// An effect has no picture for an array, so these keep their samplers, and it is refused if it reads one.
vec4 THIS(sampler1DArrayShadow s, vec3 p) { return vec4(vec3(textureLod(s, p, 0.0)), 1.0); }
vec4 THIS(sampler1DArrayShadow s, vec3 p, float level) { return THIS(s, p); }
vec4 THIS(sampler1DArrayShadow s, vec3 p, float dx, float dy) { return THIS(s, p); }

//: shadow1DArrayOffset
vec4 THIS(sampler1DArrayShadow s, vec3 p, int by) {
    return glowline_shadow1DArray(s, p + vec3(by, 0, 0) / textureSize(s, 0).x);
}
vec4 THIS(sampler1DArrayShadow s, vec3 p, int by, float bias) { return THIS(s, p, by); }

//: shadow1DArrayLodOffset shadow1DArrayGradOffset
vec4 THIS(sampler1DArrayShadow s, vec3 p, float lod, int by) { return glowline_shadow1DArrayOffset(s, p, by); }
vec4 THIS(sampler1DArrayShadow s, vec3 p, float dx, float dy, int by) { return THIS(s, p, 0.0, by); }

//: shadow2DArray shadow2DArrayGrad shadow2DArrayOffset shadow2DArrayGradOffset
vec4 THIS(sampler2DArrayShadow s, vec4 p) { return vec4(vec3(texture(s, p)), 1.0); }
vec4 THIS(sampler2DArrayShadow s, vec4 p, vec2 dx, vec2 dy) { return THIS(s, p); }
vec4 THIS(sampler2DArrayShadow s, vec4 p, ivec2 by) { return THIS(s, p + vec4(vec2(by) / textureSize(s, 0).xy, 0, 0)); }
vec4 THIS(sampler2DArrayShadow s, vec4 p, vec2 dx, vec2 dy, ivec2 by) { return THIS(s, p, by); }

//: packSnorm2x16
// ES 3.00 has this and the next three. Desktop GLSL has them from 4.20.
uint THIS(vec2 v) {
    uvec2 bits = uvec2(ivec2(round(clamp(v, -1.0, 1.0) * 32767.0))) & 0xffffu;
    return bits.x | bits.y << 16;
}

//: unpackSnorm2x16
vec2 THIS(uint bits) { return max(vec2(ivec2(bits << 16, bits) >> 16) / 32767.0, -1.0); }

//: packHalf2x16
uint glowline_toHalf(float x) {
    uint bits = floatBitsToUint(abs(x));
    uint normal = min((bits - 0x38000000u + 0xfffu + (bits >> 13 & 1u)) >> 13, 0x7c00u);
    uint size = isnan(x) ? 0x7e00u : bits < 0x38800000u ? uint(roundEven(abs(x) * 16777216.0)) : normal;
    return floatBitsToUint(x) >> 16 & 0x8000u | size;
}
uint THIS(vec2 v) { return glowline_toHalf(v.x) | glowline_toHalf(v.y) << 16; }

//: unpackHalf2x16
float glowline_fromHalf(uint bits) {
    uint size = bits & 0x7fffu;
    uint normal = (size << 13) + (size < 0x7c00u ? 0x38000000u : 0x70000000u);
    float x = size < 0x400u ? float(size) / 16777216.0 : uintBitsToFloat(normal);
    return (bits & 0x8000u) == 0u ? x : -x;
}
vec2 THIS(uint bits) { return vec2(glowline_fromHalf(bits), glowline_fromHalf(bits >> 16)); }
