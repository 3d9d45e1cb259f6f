#version 410 core

// Turns the blended temperature into a colour.

in float Temperature;
in vec3 surfaceNormal;

uniform vec3 CoolestColor, HottestColor;
uniform bool Isotherms, Lit;

out vec4 color;

void main() {
    vec3 paint = mix(CoolestColor, HottestColor, clamp(Temperature, 0.0, 1.0));

    // A line at each tenth of the range, a pixel or two wide however steep the change is.
    float tenths = 10.0 * Temperature;
    float pixels = abs(tenths - round(tenths)) / max(fwidth(tenths), 1e-6);
    if (Isotherms) paint *= 0.55 + 0.45 * smoothstep(0.5, 1.8, pixels);

    if (Lit) paint *= 0.68 + 0.36 * dot(normalize(surfaceNormal), vec3(-0.36, 0.8, 0.48));
    color = vec4(paint, 1.0);
}
