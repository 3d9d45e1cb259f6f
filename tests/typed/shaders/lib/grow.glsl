uniform float Growth = BASE;
uniform float OfAnotherProgram;
float grow(float x) { return x * Growth; }
float another() { return OfAnotherProgram; }
