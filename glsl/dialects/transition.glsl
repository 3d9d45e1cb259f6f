// What gl-transitions gives a transition. `progress` and `ratio` are declared unless it does so itself.

/// The picture at the start.
uniform sampler2D glowline_from;
/// The picture at the end.
uniform sampler2D glowline_to;

in vec2 glowline_surfaceUv;
out vec4 glowline_color;

vec4 getFromColor(vec2 uv) { return texture(glowline_from, uv); }
vec4 getToColor(vec2 uv) { return texture(glowline_to, uv); }
