#version 410 core
// Copies a picture from one convention to another: row order, sRGB, and how alpha is held.

in vec2 UV;

uniform sampler2D Source;
// Scale and offset from the target's coordinates to the source's.
uniform vec4 Window = vec4(1.0, 1.0, 0.0, 0.0);
// These apply in the order they stand in.
uniform bool EncodeSrgb;
uniform bool Unpremultiply;
uniform bool DecodeSrgb;
uniform float Opacity = 1.0;
uniform bool Premultiply;

out vec4 color;

void main() {
    vec4 c = textureLod(Source, UV * Window.xy + Window.zw, 0.0);
    if (EncodeSrgb)
        c.rgb = mix(1.055 * pow(c.rgb, vec3(1.0 / 2.4)) - 0.055, 12.92 * c.rgb,
                    lessThanEqual(c.rgb, vec3(0.0031308)));
    if (Unpremultiply && c.a > 0.0) c.rgb /= c.a;
    if (DecodeSrgb)
        c.rgb = mix(pow((c.rgb + 0.055) / 1.055, vec3(2.4)), c.rgb / 12.92,
                    lessThanEqual(c.rgb, vec3(0.04045)));
    c.a *= Opacity;
    if (Premultiply) {
        c.a = clamp(c.a, 0.0, 1.0);
        c.rgb *= c.a;
    }
    color = c;
}
