#version 410 core
in float amount;
out float result;

void main() {
    result = amount;
}
