#version 410 core
flat in int own;
out int id;

void main() {
    id = own;
}
