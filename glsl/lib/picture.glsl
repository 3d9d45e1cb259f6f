// What the effects on a picture share: the input, how it is scaled, and what shows round it.
#ifndef GLOWLINE_PICTURE
#define GLOWLINE_PICTURE

#include <glowline/surface.glsl>

/// The picture.
uniform sampler2D Texture;

// Fed by the host: the picture's size in pixels.
uniform vec2 SourceSize;

/// How a picture of another size is laid on the target.
/// @choices stretch, fit, fill, pixel
uniform int ScaleMethod = 0;

/// The colour where there is no picture.
/// @color
uniform vec3 MaterialAmbient = vec3(0.05, 0.07, 0.12);

/// Opacity.
/// @range 0 1
uniform float MaterialAlpha = 1.0;

// The fragment's place in the picture. It is outside [0, 1] where the picture does not reach.
#ifndef GLOWLINE_PLACED_BY_VERTEX
vec2 PictureUV() {
    return ResizeUV(SurfaceUV(), SourceSize, TargetSize, ScaleMethod);
}
#else
// For the built-ins the vertex stage has done the same, which spares each pixel three divisions.
in vec2 glowline_PictureUV;
vec2 PictureUV() {
    return glowline_PictureUV;
}
#endif

bool Outside(vec2 uv) {
    return uv != clamp(uv, 0.0, 1.0);
}

// `color` if `uv` is in the picture, else the background.
vec4 OrBackground(vec2 uv, vec4 color) {
    return Outside(uv) ? vec4(MaterialAmbient, MaterialAlpha) : color;
}

// `color` with its alpha times MaterialAlpha.
vec4 Faded(vec4 color) {
    return vec4(color.rgb, color.a * MaterialAlpha);
}

#endif
