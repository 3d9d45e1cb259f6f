// What the other libraries' sides of the benchmarks share. See benches/src/peer.rs.
//
// Each reads one frame of WIDTH x HEIGHT from stdin. Then it answers `d` by drawing a frame and writing
// one byte, and `r` with the frame's bytes.

#include <epoxy/egl.h>
#include <epoxy/gl.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { WIDTH = 1920, HEIGHT = 1080, PIXELS = WIDTH * HEIGHT };

static unsigned char given[4 * PIXELS], drawn[4 * PIXELS];

static void require(bool holds, const char *what) {
    if (!holds) {
        fprintf(stderr, "the other library's side cannot %s\n", what);
        exit(1);
    }
}

static void start(size_t bytes) {
    EGLDisplay display = eglGetPlatformDisplayEXT(EGL_PLATFORM_SURFACELESS_MESA, NULL, NULL);
    require(eglInitialize(display, NULL, NULL) && eglBindAPI(EGL_OPENGL_API), "start EGL");
    const EGLint wanted[] = {EGL_CONTEXT_MAJOR_VERSION, 4, EGL_CONTEXT_MINOR_VERSION, 1, EGL_NONE};
    EGLContext context = eglCreateContext(display, NULL, EGL_NO_CONTEXT, wanted);
    require(eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, context), "make a context");
    require(fread(given, bytes, 1, stdin) == 1, "read the picture");
}

// `read` fills `drawn`, and gives the number of bytes.
static void serve(void (*draw)(void), size_t (*read)(void)) {
    for (int order; (order = getchar()) != EOF; fflush(stdout)) {
        if (order == 'd') {
            draw();
            glFinish();
            putchar('.');
        } else {
            fwrite(drawn, read(), 1, stdout);
        }
    }
}
