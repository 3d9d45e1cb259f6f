// libplacebo's side: NV12 to the format in its first argument, `rgba` or `nv12`.
//
// It has its fast settings and clears nothing. The second argument says what its own textures between passes
// are: `float`, `8-bit` or `none`.

#include "peer.h"

#include <libplacebo/opengl.h>
#include <libplacebo/renderer.h>

static pl_gpu gpu;
static pl_renderer renderer;
static struct pl_frame from, to;
static struct pl_render_params settings;

static struct pl_plane plane(const char *format, int shrink, int first, const void *bytes) {
    pl_fmt found = pl_find_named_fmt(gpu, format);
    struct pl_plane made = {.components = found->num_components, .component_mapping = {first, first + 1, 2, 3}};
    made.texture = pl_tex_create(gpu, pl_tex_params(.w = WIDTH / shrink, .h = HEIGHT / shrink, .format = found,
        .sampleable = true, .renderable = true, .host_readable = true, .initial_data = bytes));
    require(made.texture, "make a texture");
    return made;
}

static struct pl_frame nv12(void) {
    struct pl_frame frame = {
        .num_planes = 2,
        .planes = {plane("r8", 1, 0, given), plane("rg8", 2, 1, given + PIXELS)},
        .repr = pl_color_repr_hdtv,
        .color = pl_color_space_bt709,
    };
    pl_frame_set_chroma_location(&frame, PL_CHROMA_LEFT);
    return frame;
}

static void draw(void) {
    // It cannot draw everything with no textures of its own. The benchmark then takes another setting.
    if (!pl_render_image(renderer, &from, &to, &settings)) exit(1);
}

static size_t read_planes(void) {
    size_t length = 0;
    for (int i = 0; i < to.num_planes; i++) {
        pl_tex texture = to.planes[i].texture;
        require(pl_tex_download(gpu, pl_tex_transfer_params(.tex = texture, .ptr = drawn + length)), "read");
        length += texture->params.w * texture->params.h * texture->params.format->texel_size;
    }
    return length;
}

int main(int count, char **args) {
    start(PIXELS * 3 / 2);
    pl_opengl gl = pl_opengl_create(NULL, pl_opengl_params(.allow_software = true));
    require(count == 3 && gl, "start");
    gpu = gl->gpu;
    renderer = pl_renderer_create(NULL, gpu);
    from = nv12();
    to = !strcmp(args[1], "nv12") ? nv12() : (struct pl_frame){
        .num_planes = 1, .planes = {plane("rgba8", 1, 0, NULL)}, .repr = pl_color_repr_rgb, .color = from.color};
    settings = pl_render_fast_params;
    settings.skip_target_clearing = true;
    settings.force_low_bit_depth_fbos = !strcmp(args[2], "8-bit");
    settings.disable_fbos = !strcmp(args[2], "none");
    serve(draw, read_planes);
}
