#version 410 core

// In place of OpenGL 1's unit for transform and lighting. The comments name what used to set each value.

#include <glowline/lighting.glsl>

in vec3 position;
in vec3 normal;
in vec2 uv;

uniform int Units; // How many are on, after the transform.

uniform mat4 ModelView, Projection;           // glLoadMatrix
const vec3 ToLight = vec3(-0.48, 0.6, 0.64);  // glLight: white, far away, and in the eye's space
const float Ambient = 0.2;                    // glLightModel
const float Specular = 0.8, Shininess = 40;   // glMaterial. The surface itself is white

out vec3 primary;
out vec3 secondary;
out vec2 surfaceUV;
out float eyeDistance;

void main() {
    vec4 seen = ModelView * vec4(position, 1.0);
    gl_Position = Projection * seen;
    eyeDistance = abs(seen.z);
    surfaceUV = uv;

    primary = vec3(1.0);
    secondary = vec3(0.0);
    if (Units >= 1) {
        // Light was only ever worked out at vertices, and by default for an eye far away along +z.
        vec3 n = normalize(transpose(inverse(mat3(ModelView))) * normal);
        float facing = lambert(n, ToLight);
        primary = vec3(min(Ambient + 0.8 * facing, 1.0));
        if (facing > 0.0) secondary = vec3(Specular * blinnPhong(n, ToLight, vec3(0, 0, 1), Shininess));
    }
}
