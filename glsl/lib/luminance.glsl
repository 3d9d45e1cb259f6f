#ifndef GLOWLINE_LUMINANCE
#define GLOWLINE_LUMINANCE

// The brightness of a stored colour, with the weights of ITU-R BT.601.
float luminance(vec3 color) {
    return dot(color, vec3(0.299, 0.587, 0.114));
}

#endif
