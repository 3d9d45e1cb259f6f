// Reads of an input whose rows may be the other way up. A template: see src/effect/model/inline.rs.
vec2 $0flipped(vec2 uv) { return vec2(uv.x, uv.y * $0flip.x + $0flip.y); }
vec4 $0texture(sampler2D s, vec2 uv) { return texture(s, $0flipped(uv)); }
vec4 $0texture(sampler2D s, vec2 uv, float bias) { return texture(s, $0flipped(uv), bias); }
vec4 $0textureLod(sampler2D s, vec2 uv, float level) { return textureLod(s, $0flipped(uv), level); }
vec4 $0texelFetch(sampler2D s, ivec2 at, int level) {
    return texelFetch(s, ivec2(at.x, $0flip.x < 0.0 ? textureSize(s, level).y - 1 - at.y : at.y), level);
}
