#version 410 core

// A slide projector: the texture coordinate is where the point would show to a camera in its place.

in vec3 surfacePosition;
in vec3 surfaceNormal;
in vec3 base;

uniform sampler2D Texture;
uniform mat4 Projector; // Its view and projection.
uniform vec3 ProjectorPosition;

out vec4 color;

void main() {
    // From clip space, -w to w, to 0 to w. textureProj then divides by w.
    vec4 clip = Projector * vec4(surfacePosition, 1.0);
    vec3 slide = textureProj(Texture, vec3(0.5 * (clip.xy + clip.w), clip.w)).rgb;

    // The sums work just as well behind the projector, and on the far side of things. Light does not.
    bool reached = clip.w > 0.0 && dot(surfaceNormal, ProjectorPosition - surfacePosition) > 0.0;
    color = vec4(0.3 * base + (reached ? 0.9 * slide : vec3(0.0)), 1.0);
}
