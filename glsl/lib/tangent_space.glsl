// Tangent space lies on the surface: x runs along u, y along v, and z along the normal.
#ifndef GLOWLINE_TANGENT_SPACE
#define GLOWLINE_TANGENT_SPACE

// The columns tangent, normal x tangent, normal. `basis * a` takes a direction out of tangent space,
// and `a * basis` takes one into it. `tangent.w` is -1 where the texture is mirrored, else 1.
// Interpolated vectors may be passed as they are: they are made unit and perpendicular here.
mat3 tangentBasis(vec3 normal, vec4 tangent) {
    vec3 n = normalize(normal);
    vec3 t = normalize(tangent.xyz - n * dot(n, tangent.xyz));
    return mat3(t, cross(n, t) * (tangent.w < 0.0 ? -1.0 : 1.0), n);
}

// A unit normal as a normal map stores it: (n + 1) / 2.
vec3 encodeNormal(vec3 normal) {
    return normal * 0.5 + 0.5;
}

// The unit normal in a texel of a normal map.
vec3 decodeNormal(vec3 stored) {
    return normalize(stored * 2.0 - 1.0);
}

#endif
