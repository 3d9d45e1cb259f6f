// Movit's side. Its argument names the work: `heavy` or `cheap`, the filters of benches/src/merged.rs
// with the same values; `blur` and a radius; or `nv12`.
//
// The picture is declared linear and premultiplied, so that Movit adds no conversions, and it is uploaded once.

#include "peer.h"

#include <movit/blur_effect.h>
#include <movit/effect_chain.h>
#include <movit/flat_input.h>
#include <movit/init.h>
#include <movit/lift_gamma_gain_effect.h>
#include <movit/multiply_effect.h>
#include <movit/saturation_effect.h>
#include <movit/vignette_effect.h>
#include <movit/ycbcr_input.h>

using namespace movit;

static EffectChain *chain;
static GLuint target;

static GLuint make_target() {
    GLuint texture, framebuffer;
    glGenTextures(1, &texture);
    glBindTexture(GL_TEXTURE_2D, texture);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, WIDTH, HEIGHT, 0, GL_RGBA, GL_UNSIGNED_BYTE, nullptr);
    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glFramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, texture, 0);
    return framebuffer;
}

static void multiply(float red, float green, float blue) {
    const float factor[] = {red, green, blue, 1.0f};
    require(chain->add_effect(new MultiplyEffect)->set_vec4("factor", factor), "multiply");
}

static void saturate(float by) {
    require(chain->add_effect(new SaturationEffect)->set_float("saturation", by), "saturate");
}

static void add_filters(bool are_heavy) {
    multiply(0.95f, 0.9f, 0.8f);
    saturate(0.7f);
    if (are_heavy) {
        const float lift[] = {0.05f, 0.05f, 0.05f}, gamma[] = {0.9f, 0.9f, 0.9f}, gain[] = {0.95f, 0.95f, 0.95f};
        Effect *grade = chain->add_effect(new LiftGammaGainEffect);
        require(grade->set_vec3("lift", lift) && grade->set_vec3("gamma", gamma) && grade->set_vec3("gain", gain), "grade");
        Effect *vignette = chain->add_effect(new VignetteEffect);
        require(vignette->set_float("inner_radius", 0.3f) && vignette->set_float("radius", 1.0f), "vignette");
    } else {
        multiply(1.0f, 0.95f, 0.9f);
        saturate(0.9f);
    }
    multiply(0.9f, 0.9f, 0.95f);
}

int main(int, char **args) {
    const bool is_video = !strcmp(args[1], "nv12");
    start(is_video ? PIXELS * 3 / 2 : PIXELS * 4);
    require(init_movit(SHADER_DIR, MOVIT_DEBUG_OFF), "start");

    const ImageFormat format = {COLORSPACE_sRGB, GAMMA_LINEAR};
    chain = new EffectChain(WIDTH, HEIGHT);
    if (is_video) {
        const YCbCrFormat coding = {YCBCR_REC_709, false, 256, 2, 2, 0.0f, 0.5f, 0.0f, 0.5f};
        auto *input = new YCbCrInput(format, coding, WIDTH, HEIGHT, YCBCR_INPUT_SPLIT_Y_AND_CBCR);
        input->set_pixel_data(0, given);
        input->set_pixel_data(1, given + PIXELS);
        chain->add_input(input);
    } else {
        auto *input = new FlatInput(format, FORMAT_RGBA_PREMULTIPLIED_ALPHA, GL_UNSIGNED_BYTE, WIDTH, HEIGHT);
        input->set_pixel_data(given);
        chain->add_input(input);
    }
    if (!strcmp(args[1], "blur")) {
        require(chain->add_effect(new BlurEffect)->set_float("radius", atof(args[2])), "blur");
    } else if (!is_video) {
        add_filters(!strcmp(args[1], "heavy"));
    }
    chain->add_output(format, OUTPUT_ALPHA_FORMAT_PREMULTIPLIED);
    // Movit takes its rows top first, so this gives them back in the order they came in.
    chain->set_output_origin(OUTPUT_ORIGIN_TOP_LEFT);
    chain->finalize();

    target = make_target();
    serve([] { chain->render_to_fbo(target, WIDTH, HEIGHT); },
          [] {
              glBindFramebuffer(GL_FRAMEBUFFER, target);
              glReadPixels(0, 0, WIDTH, HEIGHT, GL_RGBA, GL_UNSIGNED_BYTE, drawn);
              return sizeof drawn;
          });
}
