/*{ "IMPORTED": { "flat_color": { "PATH": "flat.png" } } }*/
varying vec4 tint;
void main() { gl_FragColor = tint * IMG_NORM_PIXEL(flat_color, vec2(0.5)); }
