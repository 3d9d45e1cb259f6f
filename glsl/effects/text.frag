#version 410 core
//! Any Unicode text, on a plain or a clear background.
// Thesis 7.1. The host sets the text by these parameters, and gives the share of each pixel that it covers.

/// The font's size, as a part of the height.
/// @range 0 4
uniform float Size = 0.5;

/// What becomes of a long text: it wraps and gets smaller, wraps and is cut off, breaks only where it
/// breaks itself, or does that and repeats sideways.
/// @choices shrink, wrap, lines, crawl
uniform int Fit = 0;

/// Where each line stands.
/// @choices left, center, right
uniform int Align = 1;

/// Where the lines stand together.
/// @choices top, middle, bottom
uniform int VerticalAlign = 1;

/// The room kept clear at the sides, and at the top and bottom, as parts of the height.
/// @range 0 64
uniform vec2 Margin = vec2(0.1, 0.0);

/// How many heights it has moved: to the left if it crawls, else up.
uniform float Scroll = 0.0;

/// Gives all digits one width, so that a clock or a score stands still.
uniform bool Tabular = false;

/// The letters' colour. Emoji keep their own colours, and take only its alpha.
/// @color
uniform vec4 Color = vec4(1.0);

/// The colour behind them.
/// @color
uniform vec4 Background = vec4(0.0);

// Its corner has a texel for each pixel of the target. Where alpha is 1, red is the share that letters cover.
// A text with emoji has any other alpha where there is ink: the texel is then its colour and its transparency.
uniform sampler2D glowline_Lettering;
uniform vec2 TargetSize;

in vec2 UV;
out vec4 color;

void main() {
    ivec2 pixel = ivec2(min(UV * TargetSize, TargetSize - 0.5));
    vec4 texel = texelFetch(glowline_Lettering, pixel, 0);
    vec4 letters = texel.a < 1.0 ? vec4(texel.rgb, 1.0 - texel.a) : vec4(Color.rgb, texel.r);
    float ink = Color.a * letters.a;
    float alpha = mix(Background.a, 1.0, ink);
    // A clear pixel takes the letters' colour, so that no filter finds black there.
    color = vec4(mix(Background.rgb, letters.rgb, alpha > 0.0 ? ink / alpha : 1.0), alpha);
}
