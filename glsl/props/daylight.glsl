// The light of the outdoor scenes, in linear light.

const vec3 ToSun = normalize(vec3(-0.58, 0.45, -0.68));
const vec3 Sunlight = vec3(1.0, 0.9, 0.74);
const vec3 Zenith = vec3(0.04, 0.22, 0.62);
const vec3 Haze = vec3(0.62, 0.76, 0.9);
