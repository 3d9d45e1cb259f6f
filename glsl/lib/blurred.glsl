// For an effect with a float parameter `Sigma`: its picture under a Gaussian of that many pixels.
// The host makes the blurred copy beforehand, at a lower resolution when Sigma is large.
#ifndef GLOWLINE_BLURRED
#define GLOWLINE_BLURRED

uniform sampler2D glowline_Blurred;
// Scale and offset from the picture's coordinates to those of the copy, which has a border.
uniform vec4 glowline_BlurredWindow;
uniform bool glowline_BlurredIsPremultiplied;

vec4 Blurred(vec2 uv) {
    vec2 place = uv * glowline_BlurredWindow.xy + glowline_BlurredWindow.zw;
    vec4 color = textureLod(glowline_Blurred, place, 0.0);
    float weight = glowline_BlurredIsPremultiplied && color.a > 0.0 ? color.a : 1.0;
    return vec4(color.rgb / weight, color.a);
}

#endif
