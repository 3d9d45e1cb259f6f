#version 410 core

// Stage 5, once for each pixel: colours the ground by its height.

layout(location = 0) in vec4 ground;

uniform bool Lit = true; // A wire has no facet to light.

out vec4 color;

const vec3 TO_SUN = vec3(-0.64, 0.6, 0.48);

vec3 colorAt(float height) {
    vec3 c = vec3(0.07, 0.24, 0.48);                                     // deep water
    c = mix(c, vec3(0.2, 0.68, 0.74), smoothstep(-0.16, 0.0, height));   // shallows
    c = mix(c, vec3(0.93, 0.85, 0.62), smoothstep(-0.004, 0.0, height)); // sand
    c = mix(c, vec3(0.42, 0.66, 0.27), smoothstep(0.01, 0.025, height)); // grass
    c = mix(c, vec3(0.17, 0.42, 0.23), smoothstep(0.04, 0.13, height));  // forest
    c = mix(c, vec3(0.52, 0.46, 0.42), smoothstep(0.15, 0.22, height));  // rock
    return mix(c, vec3(1.0), smoothstep(0.31, 0.35, height));            // snow
}

void main() {
    // The steps to the next pixel in x and in y lie in the triangle, so their product is its normal.
    vec3 normal = normalize(cross(dFdx(ground.xyz), dFdy(ground.xyz)));
    float sun = Lit ? max(dot(normal, TO_SUN), 0.0) : 0.8;
    vec3 light = vec3(0.36, 0.42, 0.56) + vec3(0.85, 0.76, 0.6) * sun;
    color = vec4(colorAt(ground.w) * light, 1.0);
}
