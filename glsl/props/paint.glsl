// A prop's own colour, in linear light.

uniform vec3 Color;
// How much darker every other square of a floor is. It is 0 for other props.
uniform float Checks;

vec3 paint(vec3 position) {
    // A square wave along x and one along z, flattened where a pixel spans much of a square.
    vec2 wave = 1.0 - 2.0 * abs(mod(position.xz + 0.5, 2.0) - 1.0);
    vec2 pixel = fwidth(position.xz) + 1e-6;
    vec2 square = clamp(wave / pixel, -1.0, 1.0) * (1.0 - smoothstep(0.3, 1.0, pixel));
    return Color * (1.0 - Checks * (0.5 + 0.5 * square.x * square.y));
}
