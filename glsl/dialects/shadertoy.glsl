// What runs before and after `mainImage`. The uniforms that a pass uses are declared above this.

in vec2 glowline_surfaceUv;
out vec4 glowline_output;

vec4 glowline_color;
vec2 glowline_place;

void glowline_begin() {
    glowline_color = vec4(0.0);
    glowline_place = glowline_PLACE;
}

void glowline_end() {
    glowline_output = vec4(glowline_color.rgb, glowline_ALPHA(glowline_color.a));
}
