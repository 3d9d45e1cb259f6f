#version 410 core
// The light's pass needs only the depth, which OpenGL stores without being asked.

void main() {}
