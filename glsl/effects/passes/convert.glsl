// What a merged program does to a colour between the shaders in it.

vec4 glowline_encoded(vec4 c) {
    return vec4(mix(1.055 * pow(c.rgb, vec3(1.0 / 2.4)) - 0.055, 12.92 * c.rgb,
                    lessThanEqual(c.rgb, vec3(0.0031308))), c.a);
}

vec4 glowline_decoded(vec4 c) {
    return vec4(mix(pow((c.rgb + 0.055) / 1.055, vec3(2.4)), c.rgb / 12.92,
                    lessThanEqual(c.rgb, vec3(0.04045))), c.a);
}

vec4 glowline_unpremultiplied(vec4 c) {
    return vec4(c.rgb / (c.a > 0.0 ? c.a : 1.0), c.a);
}

vec4 glowline_premultiplied(vec4 c) {
    float alpha = clamp(c.a, 0.0, 1.0);
    return vec4(c.rgb * alpha, alpha);
}

// A panel's colour at this opacity over `below`, ready to blend. With an opacity below 0 it stays as it
// is, to be kept.
vec4 glowline_laidOn(vec4 c, float opacity, vec4 below) {
    float alpha = clamp(c.a * opacity, 0.0, 1.0);
    return opacity < 0.0 ? c : below + alpha * (vec4(c.rgb, 1.0) - below);
}
